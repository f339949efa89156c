/* A schema is remembered twice: by its spelling, which saves opening it again, and by its source
 * and fragment, which saves compiling it again. Failures are remembered too. */
#include "discover/schema_cache.h"

#include "resolver/url.h"

Scope *scope_new(const ScopeOptions *options, Problems *problems) {
    Resolver *resolver = resolver_new(options->resolver, problems);
    if (!resolver)
        return NULL;
    Scope *scope = NEW(Scope);
    *scope = (Scope){.options = *options, .resolver = resolver, .loader = loader_new(resolver)};
    return scope;
}

void scope_free(Scope *scope) {
    catalog_free(scope->catalog);
    loader_free(scope->loader);
    resolver_free(scope->resolver);
    map_free(&scope->by_location);
    map_free(&scope->by_source);
    arena_free(&scope->arena);
    free(scope);
}

static Loaded *new_loaded(Scope *scope, Text location) {
    Loaded *loaded = ARENA_NEW(&scope->arena, Loaded);
    loaded->name =
        uri_split(location).authority.data ? url_shown(&scope->arena, location) : location;
    return loaded;
}

Loaded *scope_load(Scope *scope, Text location, Problems *problems) {
    Loaded *loaded = map_get(&scope->by_location, location);
    if (loaded)
        return loaded;
    location = arena_copy(&scope->arena, location);
    Text fragment;
    Source *source = resolver_follow(scope->resolver, location.data, &fragment, problems);
    Text identity = arena_printf(&scope->arena, "%p#%.*s", (void *)source, TEXT_ARGS(fragment));
    if (!source) {
        loaded = new_loaded(scope, location);
    } else if (!(loaded = map_get(&scope->by_source, identity))) {
        loaded = *map_slot(&scope->by_source, identity) = new_loaded(scope, location);
        loaded->program =
            loader_load(scope->loader, source, fragment, scope->options.schema, problems);
    }
    return *map_slot(&scope->by_location, location) = loaded;
}

Catalog *scope_catalog(Scope *scope, Problems *problems) {
    if (scope->has_tried_catalog)
        return scope->catalog;
    scope->has_tried_catalog = true;
    const char *location = scope->options.catalog;
    Text fragment;
    /* A catalog's origin is not one that --header is meant for, but a user may give it as a pipe.
     */
    scope->catalog_source = (strstr(location, "://") ? resolver_follow : resolver_open)(
        scope->resolver, location, &fragment, problems);
    if (scope->catalog_source)
        scope->catalog = catalog_new(scope->catalog_source, problems);
    return scope->catalog;
}

Loaded *scope_load_entry(Scope *scope, const CatalogEntry *entry, Problems *problems) {
    Source *catalog = scope->catalog_source;
    Text uri = uri_resolve(&scope->arena, catalog->uri, entry->url);
    if (catalog->origin != ORIGIN_NETWORK || uri_is_http(uri))
        return scope_load(scope, uri, problems);
    problems_add(problems, STATUS_BAD_SCHEMA, (Place){.file = catalog->name},
                 "a catalog from the network may name only http and https URLs");
    return new_loaded(scope, uri);
}
