/* A document as a server gave it, to a source. */
#pragma once

#include "resolver/http.h"
#include "resolver/internal.h"

/* Why a URL cannot be had. */
typedef struct UrlMiss {
    Failure failure;
    Place place; /* in the document, if it came but is unusable */
    Miss kind;
    bool is_offline; /* it was not asked for */
} UrlMiss;

/* One attempt to get a URL. */
typedef struct UrlLookup {
    Resolver *resolver;
    Problems *problems;
    Text url;
    Text uri; /* the base URI if --map led here, else empty */
    UrlMiss miss;
} UrlLookup;

/* Returns NULL. */
static inline StoredSource *url_lookup_fail(UrlLookup *lookup, Failure failure) {
    lookup->miss = (UrlMiss){.failure = failure};
    return NULL;
}

/* Unpacks, converts and parses the copy. NULL, with the lookup's `miss` set, if it is unusable. */
StoredSource *copy_read(UrlLookup *lookup, const Copy *copy);
