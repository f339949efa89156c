/* Any URIs will do so long as they differ, because the bundle corrects each reference that would
 * miss. These are chosen so that few need it. */
#include "transform/portable.h"

#include "base/path.h"
#include "resolver/url.h"

#define LOCAL_BASE "https://bundle.invalid/"

const Resource *resource_document(const Resource *resource) {
    while (resource->parent)
        resource = resource->parent;
    return resource;
}

/* The folder to which `uri` makes `shared` shrink. It never shrinks to the top, since a path from
 * there would be an absolute one. */
static Text share_folder(Text shared, Text uri) {
    Text folder = shared.length ? shared : path_folder(uri);
    while (!text_starts_with(uri, folder))
        folder = path_parent(folder);
    return folder.length > TEXT("file:///").length ? folder : shared;
}

static Text preferred_uri(Arena *arena, Text uri, Text shared, Text operand) {
    if (is_local_uri(uri)) {
        Text folder = shared.length && text_starts_with(uri, shared) ? shared : path_folder(uri);
        return arena_printf(arena, LOCAL_BASE "%.*s", TEXT_ARGS(text_from(uri, folder.length)));
    }
    /* The query of the URL that the user gave may be a token. */
    return url_without_user(
        arena, text_equal(uri, operand) ? text_slice(uri, 0, text_find(uri, '?')) : uri);
}

Text *portable_uris(Arena *arena, Resolver *resolver, const ResourceList *resources) {
    Text shared = {0}, *uris = ARENA_ARRAY(arena, Text, resources->count);
    FOR_LIST (resource, *resources)
        if (is_local_uri((*resource)->uri))
            shared = share_folder(shared, (*resource)->uri);
    Map taken = {0};
    for (size_t i = 0; i < resources->count; i++) {
        Text uri = preferred_uri(arena, resources->items[i]->uri, shared,
                                 resources->items[0]->source->uri);
        /* Two documents may claim one `$id`. The later gets a query, which moves no relative path.
         */
        while (map_get(&taken, uri) || (i && resolver_built_in(resolver, uri)))
            uri = arena_printf(arena, "%.*s%ccopy=%zu", TEXT_ARGS(uri),
                               uri_split(uri).query.data ? '&' : '?', i);
        *map_slot(&taken, uri) = uris;
        uris[i] = uri;
    }
    map_free(&taken);
    return uris;
}
