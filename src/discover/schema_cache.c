/* A schema is remembered twice: by its spelling, which saves opening it again, and by its source
 * and fragment, which saves compiling it again. Failures are remembered too. */
#include "discover/schema_cache.h"

#include "resolver/url.h"

SchemaCache *schema_cache_new(const SchemaCacheOptions *options, Problems *problems) {
    Resolver *resolver = resolver_new(options->resolver, problems);
    if (!resolver)
        return NULL;
    SchemaCache *cache = NEW(SchemaCache);
    *cache =
        (SchemaCache){.options = *options, .resolver = resolver, .loader = loader_new(resolver)};
    return cache;
}

void schema_cache_free(SchemaCache *cache) {
    catalog_free(cache->catalog);
    loader_free(cache->loader);
    resolver_free(cache->resolver);
    map_free(&cache->by_location);
    map_free(&cache->by_source);
    arena_free(&cache->arena);
    free(cache);
}

static LoadedSchema *new_loaded(SchemaCache *cache, Text location) {
    LoadedSchema *loaded = ARENA_NEW(&cache->arena, LoadedSchema);
    loaded->name =
        uri_split(location).authority.data ? url_shown(&cache->arena, location) : location;
    return loaded;
}

LoadedSchema *schema_cache_load(SchemaCache *cache, Text location, Problems *problems) {
    LoadedSchema *loaded = map_get(&cache->by_location, location);
    if (loaded)
        return loaded;
    location = arena_copy(&cache->arena, location);
    Text fragment;
    Source *source = resolver_follow(cache->resolver, location.data, &fragment, problems);
    Text identity = arena_printf(&cache->arena, "%p#%.*s", (void *)source, TEXT_ARGS(fragment));
    if (!source) {
        loaded = new_loaded(cache, location);
    } else if (!(loaded = map_get(&cache->by_source, identity))) {
        loaded = *map_slot(&cache->by_source, identity) = new_loaded(cache, location);
        loaded->program =
            loader_load(cache->loader, source, fragment, cache->options.schema, problems);
    }
    return *map_slot(&cache->by_location, location) = loaded;
}

Catalog *schema_cache_catalog(SchemaCache *cache, Problems *problems) {
    if (cache->has_tried_catalog)
        return cache->catalog;
    cache->has_tried_catalog = true;
    const char *location = cache->options.catalog;
    Text fragment;
    /* A catalog's origin is not one that --header is meant for, but a user may give it as a pipe.
     */
    cache->catalog_source = (strstr(location, "://") ? resolver_follow : resolver_open)(
        cache->resolver, location, &fragment, problems);
    if (cache->catalog_source)
        cache->catalog = catalog_new(cache->catalog_source, problems);
    return cache->catalog;
}

LoadedSchema *schema_cache_load_entry(SchemaCache *cache, const CatalogEntry *entry,
                                      Problems *problems) {
    Source *catalog = cache->catalog_source;
    Text uri = uri_resolve(&cache->arena, catalog->uri, entry->url);
    if (catalog->origin != ORIGIN_NETWORK || uri_is_http(uri))
        return schema_cache_load(cache, uri, problems);
    problems_add(problems, STATUS_BAD_SCHEMA, (Place){.file = catalog->name},
                 "a catalog from the network may name only http and https URLs");
    return new_loaded(cache, uri);
}
