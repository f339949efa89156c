/* Secrets are chosen afresh for each request from its origin alone. libcurl would send any header
 * but Authorization and Cookie on to wherever a redirect leads. */
#include "resolver/credentials.h"

#include "input/input.h"
#include "resolver/url.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { LARGEST_HEADER_FILE = 1 << 20 };

/* field-line = token ":" field-value. Returns what is wrong with it, or NULL. */
static const char *header_fault(Text header) {
    size_t colon = text_find(header, ':');
    if (colon == 0 || colon == header.length)
        return "a header is written \"Name: value\"";
    for (size_t i = 0; i < header.length; i++) {
        uint8_t byte = (uint8_t)header.data[i];
        if (byte < ' ' && byte != '\t')
            return "a header cannot hold a line break or a control character";
        if (i < colon && !ascii_is_letter(byte) && !ascii_is_digit(byte) &&
            !strchr("!#$%&'*+-.^_`|~", byte))
            return "a header's name cannot hold spaces or separators";
    }
    return NULL;
}

static bool add_header(Credentials *credentials, Text header, Place place, Problems *problems) {
    const char *fault = header_fault(header);
    if (fault) {
        problems_add(problems, STATUS_BAD_USAGE, place, "--header: %s", fault);
        return false;
    }
    const char *copy = arena_copy(&credentials->arena, header).data;
    LIST_PUSH(credentials->headers, copy);
    return true;
}

static bool add_lines(Credentials *credentials, Text rest, Text file, Problems *problems) {
    for (Place place = {file, FILE_START}; rest.length; place.position.line++) {
        size_t end = text_find(rest, '\n');
        Text line = text_trim(text_slice(rest, 0, end));
        if (line.length && line.data[0] != '#' && !add_header(credentials, line, place, problems))
            return false;
        rest = text_from(rest, end + 1);
    }
    return true;
}

static bool add_header_file(Credentials *credentials, const char *path, Problems *problems) {
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        problems_add(problems, STATUS_BAD_USAGE, (Place){0}, "--header: cannot read %s: %s", path,
                     strerror(errno));
        return false;
    }
    Input *input = input_new(fd, NULL);
    Buffer text = {0};
    bool is_read = input_read_all(input, &text, LARGEST_HEADER_FILE);
    if (!is_read)
        problems_add(problems, STATUS_BAD_USAGE, (Place){0}, "--header: cannot read %s: %s", path,
                     input_error_is_limit(input) ? strerror(EFBIG) : input_error(input));
    is_read = is_read && add_lines(credentials, buffer_text(&text), text_of(path), problems);
    buffer_free(&text);
    input_free(input);
    close(fd);
    return is_read;
}

bool credentials_read(Credentials *credentials, const ResolverOptions *options,
                      Problems *problems) {
    for (size_t i = 0; i < options->headers.count; i++) {
        const char *header = options->headers.items[i];
        if (*header == '@' ? !add_header_file(credentials, header + 1, problems)
                           : !add_header(credentials, text_of(header), (Place){0}, problems))
            return false;
    }
    for (size_t i = 0; i < options->header_origins.count; i++) {
        Text url =
            uri_resolve(&credentials->arena, TEXT(""), text_of(options->header_origins.items[i]));
        if (!uri_is_http(url) || !uri_split(url).authority.length) {
            problems_add(problems, STATUS_BAD_USAGE, (Place){0},
                         "--header-origin takes a URL that starts with http:// or https://");
            return false;
        }
        credentials_trust(credentials, url);
    }
    return true;
}

void credentials_free(Credentials *credentials) {
    free(credentials->headers.items);
    map_free(&credentials->trusted);
    map_free(&credentials->passwords);
    arena_free(&credentials->arena);
}

/* Returns the origin. */
static Text keep_password(Credentials *credentials, Text url) {
    Text origin = url_origin(&credentials->arena, url);
    Text user = uri_split_authority(uri_split(url).authority).user;
    if (user.length)
        *map_slot(&credentials->passwords, origin) =
            (void *)arena_copy(&credentials->arena, user).data;
    return origin;
}

void credentials_trust(Credentials *credentials, Text url) {
    *map_slot(&credentials->trusted, keep_password(credentials, url)) = credentials;
}

static const char *decoded(Arena *arena, Text text) {
    Buffer bytes = {0};
    uri_add_decoded(&bytes, text);
    text = arena_copy(arena, buffer_text(&bytes));
    buffer_free(&bytes);
    return text.data;
}

void credentials_apply(Credentials *credentials, Text url, Request *request) {
    Arena *arena = &credentials->arena;
    request->url = url_without_user(arena, url).data;
    Text origin = keep_password(credentials, url);
    if (map_get(&credentials->trusted, origin)) {
        FOR_LIST (header, credentials->headers)
            LIST_PUSH(request->headers, *header);
    }
    const char *kept = map_get(&credentials->passwords, origin);
    if (kept) {
        Text user = text_of(kept);
        size_t colon = text_find(user, ':');
        request->user = decoded(arena, text_slice(user, 0, colon));
        request->password = decoded(arena, text_from(user, colon + 1));
    }
}
