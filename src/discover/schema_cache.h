/* One set of options in `jsv check`, with the schemas and the catalog that were loaded under it.
 * Configurations that have the same options share a scope. */
#pragma once

#include "discover/catalog.h"
#include "load/load.h"

/* What these point at outlives the scope. */
typedef struct ScopeOptions {
    const ResolverOptions *resolver;
    const SchemaOptions *schema;
    const char *catalog; /* NULL for none */
} ScopeOptions;

typedef struct Scope {
    ScopeOptions options;
    Resolver *resolver;
    Loader *loader;
    Map by_location, by_source; /* to what was loaded */
    bool has_tried_catalog;
    Source *catalog_source;
    Catalog *catalog;
    Arena arena;
} Scope;

typedef struct Loaded {
    const Program *program; /* NULL if the schema is at fault */
    Text name;              /* for messages; no credentials */
    bool was_used;          /* for the caller, so that it speaks of a failure once */
} Loaded;

/* NULL, with a problem, if the options are wrong. */
Scope *scope_new(const ScopeOptions *options, Problems *problems);
void scope_free(Scope *scope);

/* The schema at a path or URL, which ends with a NUL. However it is spelt, it is compiled once,
 * and only that adds to `problems`. */
Loaded *scope_load(Scope *scope, Text location, Problems *problems);

/* NULL if it cannot be had, for which only the first call adds a problem. */
Catalog *scope_catalog(Scope *scope, Problems *problems);

Loaded *scope_load_entry(Scope *scope, const CatalogEntry *entry, Problems *problems);
