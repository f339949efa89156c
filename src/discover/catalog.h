/* A catalog in SchemaStore's format: which file names have which schema. */
#pragma once

#include "resolver/resolver.h"

#define DEFAULT_CATALOG "https://www.schemastore.org/api/json/catalog.json"

typedef struct CatalogEntry {
    Text name, url; /* the URL is as it is written */
    size_t number;  /* in the catalog's order */
} CatalogEntry;

/* How much of a path a pattern spells out. */
typedef struct Specificity {
    size_t folders;    /* that it names without a wildcard */
    size_t characters; /* that are no wildcard */
    bool names_file;   /* it says more of the file's name than the extension */
    bool has_wildcard; /* in the file's name */
} Specificity;

typedef struct CatalogMatch {
    const CatalogEntry *entry;
    Specificity specificity;
} CatalogMatch;

/* Two are enough to know that a match is ambiguous; the rest are for the message. */
typedef struct CatalogMatches {
    CatalogMatch items[8];
    size_t count;
} CatalogMatches;

/* For one thread at a time. */
typedef struct Catalog Catalog;

/* `source` outlives the catalog. NULL, with a problem, if it is no catalog. */
Catalog *catalog_new(Source *source, Problems *problems);
void catalog_free(Catalog *catalog);

/* The entries for `path` than which none is more specific, in the catalog's order, with no URL
 * twice. A pattern is more specific if it names more parts of the path: two folders, as for a
 * workflow, outrank a file's name. One folder against a file's name is a tie. */
CatalogMatches catalog_match(Catalog *catalog, Text path);

/* Whether some pattern ends in exactly this file name. */
bool catalog_has_name(const Catalog *catalog, Text name);
