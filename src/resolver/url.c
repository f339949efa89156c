/* A query has no standard place for a secret, so those are known by how their names end. */
#include "resolver/url.h"

#include "resolver/sha256.h"

#define QUERY_DIGEST "?query-sha256="

static const char *const SECRET_NAMES[] = {
    "token", "signature", "sig", "secret", "password", "credential", "apikey", "api_key", "api-key",
};

Text url_without_user(Arena *arena, Text url) {
    Uri parts = uri_split(url);
    Text user = uri_split_authority(parts.authority).user;
    if (!user.data)
        return arena_copy(arena, url);
    size_t start = (size_t)(parts.authority.data - url.data);
    return arena_printf(arena, "%.*s%.*s", TEXT_ARGS(text_slice(url, 0, start)),
                        TEXT_ARGS(text_from(url, start + user.length + 1)));
}

bool ends_with_ignoring_case(Text text, const char *ending) {
    size_t length = strlen(ending);
    return text.length >= length &&
           text_equal_ignoring_case(text_from(text, text.length - length), text_of(ending));
}

static bool is_secret(Text name) {
    for (size_t i = 0; i < COUNT_OF(SECRET_NAMES); i++)
        if (ends_with_ignoring_case(name, SECRET_NAMES[i]))
            return true;
    return false;
}

Text url_shown(Arena *arena, Text url) {
    url = url_without_user(arena, url);
    Text rest = text_from(url, text_find(url, '?'));
    if (!rest.length)
        return url;
    Buffer shown = {0};
    buffer_add(&shown, text_slice(url, 0, url.length - rest.length));
    while (rest.length) {
        Text field = text_slice(rest, 0, text_find(text_from(rest, 1), '&') + 1);
        Text name = text_slice(field, 0, text_find(field, '='));
        if (name.length < field.length && is_secret(name))
            buffer_printf(&shown, "%.*s=***", TEXT_ARGS(name));
        else
            buffer_add(&shown, field);
        rest = text_from(rest, field.length);
    }
    url = arena_copy(arena, buffer_text(&shown));
    buffer_free(&shown);
    return url;
}

Text url_for_lock(Arena *arena, Text url) {
    url = url_shown(arena, url);
    size_t start = text_find(url, '?');
    if (start == url.length || text_starts_with(text_from(url, start), TEXT(QUERY_DIGEST)))
        return url;
    Buffer digest = {0};
    sha256_add(&digest, url);
    url = arena_printf(arena, "%.*s" QUERY_DIGEST "%.16s", TEXT_ARGS(text_slice(url, 0, start)),
                       buffer_string(&digest));
    buffer_free(&digest);
    return url;
}

Text url_origin(Arena *arena, Text url) {
    Uri parts = uri_split(url_without_user(arena, url));
    return arena_printf(arena, "%.*s://%.*s", TEXT_ARGS(parts.scheme), TEXT_ARGS(parts.authority));
}
