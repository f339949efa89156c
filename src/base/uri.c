/* The normal form is that of RFC 3986, section 6.2: scheme and host in lower case, no default port,
 * no dot segments, and one spelling for each escape. What a URI cannot hold, such as a space or a
 * letter outside ASCII, is escaped, so an IRI and its URI are the same text. */
#include "base/uri.h"

#define SUB_DELIMITERS "!$&'()*+,;="

static bool is_one_of(char byte, const char *set) {
    return byte && strchr(set, byte);
}

static bool is_unreserved(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || is_one_of(byte, "-._~");
}

/* Removes and returns the start of `*text`, up to the first of the `stops`. */
static Text take_until(Text *text, const char *stops) {
    size_t length = 0;
    while (length < text->length && !is_one_of(text->data[length], stops))
        length++;
    Text taken = text_slice(*text, 0, length);
    *text = text_from(*text, length);
    return taken;
}

static bool take_prefix(Text *text, Text prefix) {
    bool found = text_starts_with(*text, prefix);
    if (found)
        *text = text_from(*text, prefix.length);
    return found;
}

/* scheme = ALPHA *( ALPHA / DIGIT / "+" / "-" / "." ), and then ":" */
static size_t scheme_length(Text text) {
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.data[i];
        if (!ascii_is_letter(byte) && !(i && (ascii_is_digit(byte) || is_one_of(byte, "+-."))))
            return byte == ':' ? i : 0;
    }
    return 0;
}

/* URI-reference = [ scheme ":" ] [ "//" authority ] path [ "?" query ] [ "#" fragment ] */
Uri uri_split(Text text) {
    Uri uri = {0};
    size_t length = scheme_length(text);
    if (length) {
        uri.scheme = text_slice(text, 0, length);
        text = text_from(text, length + 1);
    }
    if (take_prefix(&text, TEXT("//")))
        uri.authority = take_until(&text, "/?#");
    uri.path = take_until(&text, "?#");
    if (take_prefix(&text, TEXT("?")))
        uri.query = take_until(&text, "#");
    if (take_prefix(&text, TEXT("#")))
        uri.fragment = text;
    return uri;
}

/* The length of `text` up to and with its last `byte`, or 0 if it has none. */
static size_t length_through_last(Text text, char byte) {
    while (text.length && text.data[text.length - 1] != byte)
        text.length--;
    return text.length;
}

/* authority = [ userinfo "@" ] host [ ":" port ] */
Authority uri_split_authority(Text authority) {
    Authority parts = {0};
    size_t at = length_through_last(authority, '@');
    if (at)
        parts.user = text_slice(authority, 0, at - 1);
    parts.host = text_from(authority, at);
    size_t colon = length_through_last(parts.host, ':');
    if (colon > length_through_last(parts.host, ']')) {
        parts.port = text_from(parts.host, colon);
        parts.host = text_slice(parts.host, 0, colon - 1);
    }
    return parts;
}

/* Reads the byte or the escape at `*at`, and moves past it. Returns whether it was an escape. */
static bool take_byte(Text text, size_t *at, char *byte) {
    *byte = text.data[(*at)++];
    if (*byte != '%' || text.length - *at < 2)
        return false;
    int high = ascii_hex_value(text.data[*at]), low = ascii_hex_value(text.data[*at + 1]);
    if (high < 0 || low < 0)
        return false;
    *byte = (char)(high << 4 | low);
    *at += 2;
    return true;
}

static void add_byte(Buffer *out, char byte, const char *kept) {
    static const char HEX[] = "0123456789ABCDEF";
    char escape[] = {'%', HEX[(uint8_t)byte >> 4], HEX[byte & 15]};
    if (is_unreserved(byte) || is_one_of(byte, kept))
        buffer_add_byte(out, byte);
    else
        buffer_add(out, (Text){escape, sizeof escape});
}

static void add_encoded(Buffer *out, Text text, const char *kept) {
    for (size_t i = 0; i < text.length; i++)
        add_byte(out, text.data[i], kept);
}

void uri_add_fragment(Buffer *out, Text pointer) {
    add_encoded(out, pointer, SUB_DELIMITERS ":@/?");
}

void uri_add_path(Buffer *out, Text path) {
    add_encoded(out, path, SUB_DELIMITERS ":@/");
}

void uri_add_decoded(Buffer *out, Text text) {
    char byte;
    for (size_t at = 0; at < text.length; buffer_add_byte(out, byte))
        take_byte(text, &at, &byte);
}

/* A delimiter stays as it was, escaped or not, since the two may differ in meaning. */
static void add_normal(Buffer *out, Text text) {
    char byte;
    for (size_t at = 0; at < text.length;) {
        bool escaped = take_byte(text, &at, &byte);
        add_byte(out, byte, escaped ? "" : SUB_DELIMITERS ":@/?");
    }
}

static void add_lower_case(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++)
        buffer_add_byte(out, (char)ascii_lower(text.data[i]));
}

static bool has_scheme(const Uri *uri, const char *scheme) {
    return text_equal_ignoring_case(uri->scheme, text_of(scheme));
}

static const char *default_port(const Uri *uri) {
    return has_scheme(uri, "https") ? "443" : has_scheme(uri, "http") ? "80" : NULL;
}

static void add_authority(Buffer *out, const Uri *uri) {
    Authority parts = uri_split_authority(uri->authority);
    buffer_add_string(out, "//");
    if (parts.user.data) {
        buffer_add(out, parts.user);
        buffer_add_byte(out, '@');
    }
    add_lower_case(out, parts.host);
    if (!parts.port.data)
        return;
    bool is_default =
        !parts.port.length || (default_port(uri) && text_is(parts.port, default_port(uri)));
    /* A host with a colon of its own would be split there the next time. */
    if (!is_default || uri_split_authority(parts.host).port.data) {
        buffer_add_byte(out, ':');
        buffer_add(out, parts.port);
    }
}

/* RFC 3986, section 5.2.4, but a path without a leading "/" never gains one. */
static void add_without_dots(Buffer *out, Text path) {
    if (take_prefix(&path, TEXT("/")))
        buffer_add_byte(out, '/');
    size_t root = out->length;
    for (bool more = true; more;) {
        Text segment = take_until(&path, "/");
        more = take_prefix(&path, TEXT("/"));
        if (text_is(segment, "..")) {
            if (out->length > root)
                out->length = root + length_through_last(
                                         text_slice(buffer_text(out), root, out->length - 1), '/');
        } else if (!text_is(segment, ".")) {
            buffer_add(out, segment);
            if (more)
                buffer_add_byte(out, '/');
        }
    }
}

static void add_uri(Buffer *out, const Uri *uri) {
    if (uri->scheme.data) {
        add_lower_case(out, uri->scheme);
        buffer_add_byte(out, ':');
    }
    if (uri->authority.data)
        add_authority(out, uri);
    else if (text_starts_with(uri->path, TEXT("//")))
        buffer_add_string(out, "/."); /* or the path would be read as an authority */
    buffer_add(out, uri->path);
    if (uri->query.data) {
        buffer_add_byte(out, '?');
        add_normal(out, uri->query);
    }
    if (uri->fragment.data) {
        buffer_add_byte(out, '#');
        buffer_add(out, uri->fragment);
    }
}

/* RFC 3986, section 5.2.2. Returns the part of the base's path that goes before the target's. */
static Text inherit(Uri *target, const Uri *base) {
    if (target->scheme.data)
        return TEXT("");
    target->scheme = base->scheme;
    if (target->authority.data)
        return TEXT("");
    target->authority = base->authority;
    if (text_starts_with(target->path, TEXT("/")))
        return TEXT("");
    if (!target->path.length) {
        if (!target->query.data)
            target->query = base->query;
        return base->path;
    }
    if (base->authority.data && !base->path.length)
        return TEXT("/");
    return text_slice(base->path, 0, length_through_last(base->path, '/'));
}

/* "http://a" is "http://a/", and "file:/a" and "file://localhost/a" are "file:///a". */
static void apply_scheme_rules(Uri *uri) {
    if (default_port(uri) && uri->authority.data && !uri->path.length)
        uri->path = TEXT("/");
    if (has_scheme(uri, "file") && text_starts_with(uri->path, TEXT("/")) &&
        (!uri->authority.data || text_equal_ignoring_case(uri->authority, TEXT("localhost")) ||
         text_equal_ignoring_case(uri->authority, TEXT("localhost:"))))
        uri->authority = TEXT("");
}

Text uri_resolve(Arena *arena, Text base, Text reference) {
    Uri target = uri_split(reference), parent = uri_split(base);
    Buffer merged = {0}, path = {0}, out = {0};
    add_normal(&merged, inherit(&target, &parent));
    add_normal(&merged, target.path);
    add_without_dots(&path, buffer_text(&merged));
    target.path = buffer_text(&path);
    apply_scheme_rules(&target);
    add_uri(&out, &target);
    Text result = arena_copy(arena, buffer_text(&out));
    buffer_free(&merged);
    buffer_free(&path);
    buffer_free(&out);
    return result;
}
