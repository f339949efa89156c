/* One set of options, with the schemas and the catalog that were loaded under it. Configurations
 * that have the same options share a cache. For one thread at a time. */
#pragma once

#include "discover/catalog.h"
#include "load/load.h"
#include "profile/profile.h"

/* What these point at outlives the cache. */
typedef struct SchemaCacheOptions {
    const ResolverOptions *resolver;
    const SchemaOptions *schema;
    const char *catalog; /* NULL for none */
    /* "master" or "1.N.M"; NULL if the public sources of Kubernetes' schemas are not to be asked.
     */
    const char *kubernetes_version;
    Profile profile;
} SchemaCacheOptions;

/* The outcome of loading a schema or a catalog. It lives as long as its cache. */
typedef struct LoadedSchema {
    const Program *program; /* NULL if it cannot be used */
    Text name;              /* for messages; no credentials */
    Miss miss;              /* why it cannot be used */
    Text cause;             /* the same in words: the first of its errors */
    Problems *problems;     /* all its errors and warnings; two spellings of a schema share them */
} LoadedSchema;

typedef struct SchemaCache {
    SchemaCacheOptions options;
    Resolver *resolver;
    Loader *loader;
    Map by_location, by_source; /* to a LoadedSchema */
    LIST(Problems *) problems;
    LoadedSchema *catalog_outcome; /* NULL until it has been tried */
    Source *catalog_source;
    Catalog *catalog;
    Arena arena;
} SchemaCache;

/* Who named a schema, which decides how far it is trusted and what is expected of it. */
typedef enum NamedBy {
    NAMED_BY_OPERAND, /* it may be a pipe, and its origin gets --header */
    NAMED_BY_FILE,    /* a rule or a declaration */
    NAMED_BY_GUESS,   /* it is no mistake of the user's if it lets everything pass */
} NamedBy;

/* NULL, with a problem, if the options are wrong. */
SchemaCache *schema_cache_new(const SchemaCacheOptions *options, Problems *problems);
void schema_cache_free(SchemaCache *cache);

/* The schema at a path or URL. However it is spelt, it is compiled once.
 * A failure is remembered too. */
const LoadedSchema *schema_cache_load(SchemaCache *cache, Text location, NamedBy named_by);

/* A schema that is a part of a document in memory, as in a CustomResourceDefinition. */
typedef struct EmbeddedSchema {
    Place place; /* of the text */
    Text text;   /* of the whole document */
    Syntax syntax;
    Text pointer;
    bool is_closed; /* its objects refuse the members that they do not declare */
} EmbeddedSchema;

/* Loads it as Kubernetes would, once for each address. */
const LoadedSchema *schema_cache_load_embedded(SchemaCache *cache, const EmbeddedSchema *schema);

/* Whether --skip-unavailable excuses the failure to load it. */
bool schema_cache_excuses(const SchemaCache *cache, const LoadedSchema *loaded);

/* NULL if the options name none, or if it cannot be used, as `catalog_outcome` then explains. */
Catalog *schema_cache_catalog(SchemaCache *cache);

/* The absolute URL of a catalog's entry. Empty text if a catalog from the network names anything
 * but an http or https URL, since it must not make jsv read local files. */
Text schema_cache_entry_url(const SchemaCache *cache, Arena *arena, const CatalogEntry *entry);
