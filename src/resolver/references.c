/* The URLs that a fetched document seems to refer to, so that they can be fetched ahead. This is
 * only a guess: what a schema really needs is decided when it is compiled. */
#include "resolver/internal.h"

static Text absolute(Arena *arena, Text base, const Value *string) {
    return uri_without_fragment(uri_resolve(arena, base, value_text(string)));
}

/* The string that the key at `value` has, if it is a key of this name that leads out of the
 * document. */
static const Value *outward_string(const Value *value, const Value *end, const char *name) {
    bool is_match = value + 1 < end && value->kind == KIND_STRING &&
                    text_is(value_text(value), name) && value_is(value + 1, KIND_STRING) &&
                    !text_starts_with(value_text(value + 1), TEXT("#"));
    return is_match ? value + 1 : NULL;
}

void source_add_references(const Source *source, Arena *arena, Urls *urls) {
    const Value *root = source->document.values, *end = value_next(root), *string;
    Text base = uri_without_fragment(uri_resolve(arena, source->uri, source_declared_id(source)));
    Map known = {0};
    *map_slot(&known, base) = urls;
    for (const Value *value = root; value < end; value++)
        if ((string = outward_string(value, end, "$id")) ||
            (string = outward_string(value, end, "id")))
            *map_slot(&known, absolute(arena, base, string)) = urls;
    for (const Value *value = root; value < end; value++) {
        if (!(string = outward_string(value, end, "$ref")))
            continue;
        Text url = absolute(arena, base, string);
        void **slot = map_slot(&known, url);
        if (!*slot)
            LIST_PUSH(*urls, url);
        *slot = urls;
    }
    map_free(&known);
}
