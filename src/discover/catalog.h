/* A catalog in SchemaStore's format: which file names have which schema. */
#pragma once

#include "resolver/resolver.h"

#define DEFAULT_CATALOG "https://www.schemastore.org/api/json/catalog.json"

typedef struct CatalogEntry {
    Text name, url; /* the URL is as it is written */
    size_t number;  /* in the catalog's order */
} CatalogEntry;

/* Two are enough to know that a match is ambiguous; the rest are for the message. */
typedef struct CatalogMatches {
    CatalogEntry entries[8];
    size_t count;
} CatalogMatches;

typedef struct Catalog Catalog;

/* `source` outlives the catalog. NULL, with a problem, if it is no catalog. */
Catalog *catalog_new(Source *source, Problems *problems);
void catalog_free(Catalog *catalog);

/* The entries for `path`, in the catalog's order, with no URL twice. */
CatalogMatches catalog_match(Catalog *catalog, Text path);
