/* Loads each schema once. It is remembered by its spelling, which saves opening it again, and by
 * its source and fragment, which saves compiling it again. */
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
    if (!cache)
        return;
    catalog_free(cache->catalog);
    loader_free(cache->loader);
    resolver_free(cache->resolver);
    FOR_LIST (problems, cache->problems)
        problems_free(*problems);
    free(cache->problems.items);
    map_free(&cache->by_location);
    map_free(&cache->by_source);
    arena_free(&cache->arena);
    free(cache);
}

/* `location` ends with a NUL, and lives as long as the cache. */
static LoadedSchema *new_outcome(SchemaCache *cache, Text location) {
    LoadedSchema *loaded = ARENA_NEW(&cache->arena, LoadedSchema);
    loaded->name =
        uri_split(location).authority.data ? url_shown(&cache->arena, location) : location;
    loaded->problems = ARENA_NEW(&cache->arena, Problems);
    LIST_PUSH(cache->problems, loaded->problems);
    return loaded;
}

static void set_cause(SchemaCache *cache, LoadedSchema *loaded) {
    FOR_LIST (problem, loaded->problems->list) {
        if (!problem->status)
            continue;
        Place place = problem->place;
        Buffer cause = {0};
        buffer_add(&cause, place.file);
        if (place.position.line)
            buffer_printf(&cause, ":%zu:%zu", place.position.line, place.position.column);
        buffer_printf(&cause, "%s%.*s", cause.length ? ": " : "", TEXT_ARGS(problem->message));
        loaded->cause = arena_copy(&cache->arena, buffer_text(&cause));
        buffer_free(&cause);
        return;
    }
}

static Source *open_source(SchemaCache *cache, LoadedSchema *loaded, Text location, bool is_typed,
                           Text *fragment) {
    Source *source = (is_typed ? resolver_open : resolver_follow)(cache->resolver, location.data,
                                                                  fragment, loaded->problems);
    if (!source)
        loaded->miss = resolver_last_miss(cache->resolver);
    return source;
}

static void compile(SchemaCache *cache, LoadedSchema *loaded, Source *source, Text fragment,
                    NamedBy named_by) {
    Text identity = arena_printf(&cache->arena, "%p#%.*s", (void *)source, TEXT_ARGS(fragment));
    const LoadedSchema *same = map_get(&cache->by_source, identity);
    if (same) {
        loaded->program = same->program;
        loaded->problems = same->problems;
        return;
    }
    *map_slot(&cache->by_source, identity) = loaded;
    const Program *program =
        loader_load(cache->loader, source, fragment, cache->options.schema, loaded->problems);
    bool must_constrain = named_by != NAMED_BY_GUESS && source->origin != ORIGIN_BUILT_IN;
    if (program && (!must_constrain || program_check_constrains(program, loaded->problems)))
        loaded->program = program;
}

const LoadedSchema *schema_cache_load(SchemaCache *cache, Text location, NamedBy named_by) {
    LoadedSchema *loaded = map_get(&cache->by_location, location);
    if (loaded)
        return loaded;
    location = arena_copy(&cache->arena, location);
    loaded = *map_slot(&cache->by_location, location) = new_outcome(cache, location);
    Text fragment;
    Source *source = open_source(cache, loaded, location, named_by == NAMED_BY_OPERAND, &fragment);
    if (source)
        compile(cache, loaded, source, fragment, named_by);
    set_cause(cache, loaded);
    return loaded;
}

const LoadedSchema *schema_cache_load_embedded(SchemaCache *cache, const EmbeddedSchema *schema) {
    LoadedSchema *loaded = map_get(&cache->by_source, map_address(schema));
    if (loaded)
        return loaded;
    loaded = *map_slot(&cache->by_source, map_address(schema)) =
        new_outcome(cache, schema->place.file);
    SchemaOptions options = *cache->options.schema;
    options.dialect = OPENAPI_3_0;
    options.required_dialect = DIALECT_NONE;
    options.kubernetes = true;
    options.closed_objects = schema->is_closed;
    Source *source = resolver_keep(cache->resolver, schema->place.file, schema->text,
                                   schema->place.position, schema->syntax, loaded->problems);
    const Value *root = source ? value_at(source->document.values, schema->pointer) : NULL;
    if (root)
        loaded->program = loader_load(cache->loader, resolver_adopt(cache->resolver, source, root),
                                      TEXT(""), &options, loaded->problems);
    set_cause(cache, loaded);
    return loaded;
}

bool schema_cache_excuses(const SchemaCache *cache, const LoadedSchema *loaded) {
    return cache->options.schema->skip_unavailable && loaded->miss != MISS_AT_FAULT;
}

Catalog *schema_cache_catalog(SchemaCache *cache) {
    if (cache->catalog_outcome || !cache->options.catalog)
        return cache->catalog;
    Text location = text_of(cache->options.catalog), fragment;
    LoadedSchema *outcome = cache->catalog_outcome = new_outcome(cache, location);
    /* --header is not meant for a catalog's origin, but a user may give a catalog as a pipe. */
    cache->catalog_source =
        open_source(cache, outcome, location, !text_contains(location, TEXT("://")), &fragment);
    if (cache->catalog_source)
        cache->catalog = catalog_new(cache->catalog_source, outcome->problems);
    set_cause(cache, outcome);
    return cache->catalog;
}

Text schema_cache_entry_url(const SchemaCache *cache, Arena *arena, const CatalogEntry *entry) {
    Text url = uri_resolve(arena, cache->catalog_source->uri, entry->url);
    return cache->catalog_source->origin != ORIGIN_NETWORK || uri_is_http(url) ? url : TEXT("");
}
