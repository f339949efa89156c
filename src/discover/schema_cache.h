/* One set of options in `jsv check`, with the schemas and the catalog that were loaded under it.
 * Configurations that have the same options share a scope. */
#pragma once

#include "discover/catalog.h"
#include "load/load.h"

/* What these point at outlives the scope. */
typedef struct SchemaCacheOptions {
    const ResolverOptions *resolver;
    const SchemaOptions *schema;
    const char *catalog; /* NULL for none */
} SchemaCacheOptions;

typedef struct SchemaCache {
    SchemaCacheOptions options;
    Resolver *resolver;
    Loader *loader;
    Map by_location, by_source; /* to what was loaded */
    bool has_tried_catalog;
    Source *catalog_source;
    Catalog *catalog;
    Arena arena;
} SchemaCache;

typedef struct LoadedSchema {
    const Program *program; /* NULL if the schema is at fault */
    Text name;              /* for messages; no credentials */
    bool was_used;          /* for the caller, so that it speaks of a failure once */
} LoadedSchema;

/* NULL, with a problem, if the options are wrong. */
SchemaCache *schema_cache_new(const SchemaCacheOptions *options, Problems *problems);
void schema_cache_free(SchemaCache *cache);

/* The schema at a path or URL, which ends with a NUL. However it is spelt, it is compiled once,
 * and only that adds to `problems`. */
LoadedSchema *schema_cache_load(SchemaCache *cache, Text location, Problems *problems);

/* NULL if it cannot be had, for which only the first call adds a problem. */
Catalog *schema_cache_catalog(SchemaCache *cache, Problems *problems);

LoadedSchema *schema_cache_load_entry(SchemaCache *cache, const CatalogEntry *entry,
                                      Problems *problems);
