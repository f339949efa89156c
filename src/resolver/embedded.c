/* The built-in documents, each parsed when it is first asked for. The folders of schemas/ mirror
 * the meta-schemas' URIs, so no table is needed to get from one to the other. */
#include "resolver/embedded.h"

#include "resolver/internal.h"

#define HOST "://json-schema.org/"
#define V1_PATH "v1/schema.json"

static const EmbeddedFile *file_named(Text stem, const char *extension) {
    for (size_t i = 0; i < EMBEDDED_FILE_COUNT; i++) {
        Text path = text_of(EMBEDDED_FILES[i].path);
        if (text_starts_with(path, stem) && text_is(text_from(path, stem.length), extension))
            return &EMBEDDED_FILES[i];
    }
    return NULL;
}

static Text uri_of(Arena *arena, Text path) {
    if (text_find(path, '/') == path.length)
        return arena_printf(arena, "urn:jsv:%.*s", TEXT_ARGS(path));
    if (text_is(path, V1_PATH))
        return TEXT("https" HOST "v1");
    Text stem = text_slice(path, 0, path.length - strlen(".json"));
    return arena_printf(arena, "%s%.*s",
                        ascii_is_digit(path.data[0]) ? "https" HOST "draft/" : "http" HOST,
                        TEXT_ARGS(stem));
}

static Source *load(Resolver *resolver, const EmbeddedFile *file) {
    if (!file)
        return NULL;
    void **slot = map_slot(&resolver->embedded, map_address(file));
    if (!*slot) {
        Problems problems = {0};
        Search search = search_begin(resolver, &problems);
        Text uri = uri_of(&resolver->arena, text_of(file->path));
        StoredSource *stored = source_new(resolver, uri, uri, ORIGIN_BUILT_IN);
        *slot = source_parse(&search, stored, file->contents, SYNTAX_JSON);
        problems_free(&problems);
    }
    return *slot;
}

Source *resolver_embedded(Resolver *resolver, const char *path) {
    return load(resolver, file_named(text_of(path), ""));
}

Source *resolver_built_in(Resolver *resolver, Text uri) {
    Text rest = text_from(uri_without_fragment(uri), text_find(uri, ':'));
    if (!uri_is_http(uri) || uri_fragment(uri).length)
        return NULL;
    if (text_is(rest, HOST "schema"))
        return resolver_embedded(resolver, "2020-12/schema.json");
    if (text_is(rest, HOST "v1") || text_is(rest, HOST "v1/2026"))
        return resolver_embedded(resolver, V1_PATH);
    if (!text_starts_with(rest, TEXT(HOST "draft")))
        return NULL;
    Text stem = text_from(rest, strlen(HOST));
    if (text_starts_with(stem, TEXT("draft/2")))
        stem = text_from(stem, strlen("draft/"));
    return load(resolver, file_named(stem, ".json"));
}
