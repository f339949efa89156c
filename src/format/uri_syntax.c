/* The strict grammars of URIs (RFC 3986), IRIs (RFC 3987) and URI templates (RFC 6570). Each part
 * is a run of one character set, so checking is one pass that skips from delimiter to delimiter. */
#include "base/utf8.h"
#include "format/characters.h"
#include "format/checks.h"

/* What is allowed beyond ASCII. */
typedef enum Repertoire { ASCII_ONLY, UNICODE, UNICODE_AND_PRIVATE_USE } Repertoire;

/* RFC 3987's ucschar and iprivate. */
static bool is_in_repertoire(uint32_t code_point, Repertoire repertoire) {
    static const struct {
        uint32_t first, last;
        Repertoire needed;
    } RANGES[] = {
        {0xA0, 0xD7FF, UNICODE},
        {0xE000, 0xF8FF, UNICODE_AND_PRIVATE_USE},
        {0xF900, 0xFDCF, UNICODE},
        {0xFDF0, 0xFFEF, UNICODE},
        {0x10000, 0xDFFFF, UNICODE},
        {0xE1000, 0xEFFFF, UNICODE},
        {0xF0000, CODE_POINT_MAX, UNICODE_AND_PRIVATE_USE},
    };
    bool ends_plane = (code_point & 0xFFFF) > 0xFFFD;
    for (size_t i = 0; i < COUNT_OF(RANGES); i++)
        if (code_point >= RANGES[i].first && code_point <= RANGES[i].last)
            return !ends_plane && repertoire >= RANGES[i].needed;
    return false;
}

/* The length of the percent-escape or the non-ASCII character at `at`, or 0. */
static size_t extra_length(Text text, size_t at, Repertoire repertoire) {
    if (text.data[at] == '%')
        return is_in_set(peek(text, at + 1), SET_HEX) && is_in_set(peek(text, at + 2), SET_HEX) ? 3
                                                                                                : 0;
    uint32_t code_point;
    size_t length = utf8_decode(text_from(text, at), &code_point);
    return length && is_in_repertoire(code_point, repertoire) ? length : 0;
}

/* part = {character of the set | "%" hex hex | character of the repertoire} */
static ALWAYS_INLINE size_t skip_part(Text text, size_t at, CharacterSet set,
                                      Repertoire repertoire) {
    for (size_t length;; at += length) {
        at = skip_set(text, at, set);
        uint8_t byte = peek(text, at);
        length = byte == '%' || byte >= 0x80 ? extra_length(text, at, repertoire) : 0;
        if (!length)
            return at;
    }
}

/* ip-literal = ipv6 | "v" hex {hex} "." user-character {user-character} */
static bool is_ip_literal(Text text) {
    if (ascii_lower(peek(text, 0)) != 'v')
        return is_ipv6(text);
    size_t dot = skip_set(text, 1, SET_HEX);
    return dot > 1 && peek(text, dot) == '.' && dot + 1 < text.length &&
           skip_set(text, dot + 1, SET_USER) == text.length;
}

/* authority = [user "@"] ("[" ip-literal "]" | host) [":" {digit}]
 * Stops early at anything malformed. */
static ALWAYS_INLINE size_t skip_authority(Text text, size_t start, Repertoire repertoire) {
    size_t at = skip_part(text, start, SET_HOST, repertoire);
    size_t user_end = peek(text, at) == ':' ? skip_part(text, at, SET_USER, repertoire) : at;
    if (peek(text, user_end) == '@') {
        start = user_end + 1;
        at = skip_part(text, start, SET_HOST, repertoire);
    }
    if (at == start && peek(text, at) == '[') {
        size_t close = at + text_find(text_from(text, at), ']');
        if (close < text.length && is_ip_literal(text_slice(text, at + 1, close)))
            at = close + 1;
    }
    return peek(text, at) == ':' ? skip_set(text, at + 1, SET_DIGIT) : at;
}

/* scheme = letter {letter | digit | "+" | "-" | "."}
 * Returns its length with the colon, or 0 if there is none. */
static ALWAYS_INLINE size_t scheme_length(Text text) {
    size_t end = ascii_is_letter(peek(text, 0)) ? skip_set(text, 1, SET_SCHEME) : 0;
    return end && peek(text, end) == ':' ? end + 1 : 0;
}

/* reference = [scheme ":"] ["/" "/" authority] path ["?" query] ["#" fragment] */
static bool is_reference(Text text, Repertoire repertoire, bool needs_scheme) {
    size_t at = scheme_length(text);
    if (!at && needs_scheme)
        return false;
    if (peek(text, at) == '/' && peek(text, at + 1) == '/') {
        at = skip_authority(text, at + 2, repertoire);
        uint8_t next = peek(text, at);
        if (next != '/' && next != '?' && next != '#')
            return at == text.length;
    } else if (!at) {
        at = skip_part(text, 0, SET_FIRST_SEGMENT, repertoire);
        if (peek(text, at) == ':')
            return false;
    }
    at = skip_part(text, at, SET_PATH, repertoire);
    if (peek(text, at) == '?')
        at = skip_part(text, at + 1, SET_QUERY,
                       repertoire == UNICODE ? UNICODE_AND_PRIVATE_USE : ASCII_ONLY);
    if (peek(text, at) == '#')
        at = skip_part(text, at + 1, SET_QUERY, repertoire);
    return at == text.length;
}

bool is_uri(Text text) {
    return is_reference(text, ASCII_ONLY, true);
}

bool is_uri_reference(Text text) {
    return is_reference(text, ASCII_ONLY, false);
}

bool is_iri(Text text) {
    return is_reference(text, UNICODE, true);
}

bool is_iri_reference(Text text) {
    return is_reference(text, UNICODE, false);
}

/* variable = name {"." name} ["*" | ":" 1 to 9999] */
static bool take_variable(Text text, size_t *at) {
    for (;; ++*at) {
        size_t start = *at;
        *at = skip_part(text, start, SET_VARIABLE, ASCII_ONLY);
        if (*at == start)
            return false;
        if (peek(text, *at) != '.')
            break;
    }
    if (peek(text, *at) != ':') {
        *at += peek(text, *at) == '*';
        return true;
    }
    size_t digits = *at + 1;
    *at = skip_set(text, digits, SET_DIGIT);
    return *at > digits && *at - digits <= 4 && text.data[digits] != '0';
}

/* expression = "{" [operator] variable {"," variable} "}" */
static bool take_expression(Text text, size_t *at) {
    if (peek(text, (*at)++) != '{')
        return false;
    *at += is_in_set(peek(text, *at), SET_OPERATOR);
    while (take_variable(text, at)) {
        uint8_t next = peek(text, (*at)++);
        if (next != ',')
            return next == '}';
    }
    return false;
}

/* template = {literal | expression} */
bool is_uri_template(Text text) {
    size_t at = 0;
    while ((at = skip_part(text, at, SET_LITERAL, UNICODE_AND_PRIVATE_USE)) < text.length)
        if (!take_expression(text, &at))
            return false;
    return true;
}
