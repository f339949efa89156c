/* Secrets are chosen afresh for each request from its origin alone. libcurl would send any header
 * but Authorization and Cookie on to wherever a redirect leads. */
#include "resolver/credentials.h"

#include "base/file.h"
#include "input/input.h"
#include "resolver/sha256.h"
#include "resolver/url.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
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
        Text line = text_trim(text_take_line(&rest));
        if (line.length && line.data[0] != '#' && !add_header(credentials, line, place, problems))
            return false;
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
    credentials->netrc = options->netrc;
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

/* "user:password", "user", or empty text. */
static Text user_of(Text url) {
    return uri_split_authority(uri_split(url).authority).user;
}

void credentials_keep_password(Credentials *credentials, Text url) {
    Arena *arena = &credentials->arena;
    if (user_of(url).length)
        *map_slot(&credentials->passwords, url_origin(arena, url)) =
            (void *)arena_copy(arena, user_of(url)).data;
}

void credentials_trust(Credentials *credentials, Text url) {
    credentials_keep_password(credentials, url);
    *map_slot(&credentials->trusted, url_origin(&credentials->arena, url)) = credentials;
}

static const char *decoded(Arena *arena, Text text) {
    Buffer bytes = {0};
    uri_add_decoded(&bytes, text);
    text = arena_copy(arena, buffer_text(&bytes));
    buffer_free(&bytes);
    return text.data;
}

void credentials_apply(const Credentials *credentials, Arena *arena, Text url, Request *request) {
    request->url = url_without_user(arena, url).data;
    request->netrc = credentials->netrc;
    Text origin = url_origin(arena, url);
    if (map_get(&credentials->trusted, origin)) {
        FOR_LIST (header, credentials->headers)
            LIST_PUSH(request->headers, *header);
    }
    const char *kept = map_get(&credentials->passwords, origin);
    Text user = user_of(url).length || !kept ? user_of(url) : text_of(kept);
    if (!user.length)
        return;
    size_t colon = text_find(user, ':');
    request->user = decoded(arena, text_slice(user, 0, colon));
    if (colon < user.length || !credentials->netrc) {
        request->password = decoded(arena, text_from(user, colon + 1));
        return;
    }
    /* libcurl looks a user up in netrc only if the URL names it. */
    Text scheme = uri_split(origin).scheme;
    request->url = arena_printf(arena, "%.*s://%.*s@%s", TEXT_ARGS(scheme), TEXT_ARGS(user),
                                request->url + scheme.length + strlen("://"))
                       .data;
}

/* libcurl picks the entry, so all of the file counts, if any of it could apply to the origin. */
static void add_netrc(Buffer *sent, Arena *arena, Text origin) {
    const char *named = getenv("NETRC"), *home = getenv("HOME");
    const char *path =
        named && *named ? named : arena_printf(arena, "%s/.netrc", home ? home : "").data;
    struct stat status;
    Buffer netrc = {0};
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
        file_read_whole(path, &netrc);
    const char *host =
        arena_copy(arena, uri_split_authority(uri_split(origin).authority).host).data;
    if (strcasestr(buffer_string(&netrc), host) || strcasestr(netrc.data, "default"))
        buffer_add(sent, buffer_text(&netrc));
    buffer_free(&netrc);
}

Text credentials_digest(const Credentials *credentials, Arena *arena, Text url, Text origins) {
    Buffer sent = {0};
    while (origins.length) {
        Text origin = text_slice(origins, 0, text_find(origins, ' '));
        origins = text_from(origins, origin.length + 1);
        Request request = {0};
        credentials_apply(credentials, arena, origin, &request);
        FOR_LIST (header, request.headers)
            buffer_printf(&sent, "%s\n", *header);
        free(request.headers.items);
        if (request.user)
            buffer_printf(&sent, "%s:%s\n", request.user, request.password ? request.password : "");
        if (request.netrc && !request.password)
            add_netrc(&sent, arena, origin);
    }
    Buffer digest = {0};
    if (sent.length) {
        buffer_add(&sent, url_without_user(arena, url));
        sha256_add(&digest, buffer_text(&sent));
    }
    Text kept = arena_copy(arena, buffer_text(&digest));
    buffer_free(&sent);
    buffer_free(&digest);
    return kept;
}

bool credentials_named_in(const Credentials *credentials, Text vary) {
    FOR_LIST (header, credentials->headers)
        if (field_lists(vary, (Text){*header, strcspn(*header, ":")}))
            return true;
    return (credentials->passwords.count || credentials->netrc) &&
           field_lists(vary, TEXT("Authorization"));
}
