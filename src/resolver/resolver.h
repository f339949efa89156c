/* From a URI to a document: built in, mapped, on disk, cached or fetched. */
#pragma once

#include "base/hook.h"
#include "document/position.h"
#include "syntax/reader.h"

typedef struct UriMapping {
    Text prefix;
    Text target; /* a folder, a file or a URL */
} UriMapping;

/* Everything that these point at outlives the resolver. */
typedef struct ResolverOptions {
    LIST(const char *) refs;
    LIST(UriMapping) mappings;
    Hook command; /* --resolver */
    bool offline, no_cache, netrc;
    double cache_ttl, timeout; /* seconds */
    const char *cacert;
    LIST(const char *) headers; /* each "Name: value" or "@FILE" */
    LIST(const char *) header_origins;
    size_t max_fetches;
    size_t max_fetch_size;
    const char *encoding; /* tried for a local file that is not UTF-8 */
    ReadOptions read;
} ResolverOptions;

ResolverOptions resolver_defaults(void);

typedef enum Origin { ORIGIN_BUILT_IN, ORIGIN_LOCAL, ORIGIN_NETWORK } Origin;

/* A document that has been read. It lives as long as its resolver, which reads each only once. */
typedef struct Source {
    Text uri;  /* its base URI, unless it has an `$id`: absolute, in normal form, no fragment */
    Text name; /* for messages: a path as the user would write it, or a URL without credentials */
    Origin origin;
    bool offered; /* by --ref, --map or --resolver, so that a schema from the network may use it */
    Document document;
    Locator locator;
} Source;

/* Where a value or key of the source is. For one thread at a time. */
Place source_place(Source *source, const Value *value);

typedef struct Resolver Resolver;

/* Does no I/O but reading header files and looking that each --ref exists. NULL, with a problem, if
 * one does not, or if the options are wrong. */
Resolver *resolver_new(const ResolverOptions *options, Problems *problems);
void resolver_free(Resolver *resolver);

/* Reads a SCHEMA operand: a path, a URL or "-". Sets `*fragment` to what follows its "#", or to
 * empty text. NULL, with a problem, if it cannot be had. */
Source *resolver_open(Resolver *resolver, const char *operand, Text *fragment, Problems *problems);

/* The same, for a path or URL that the user did not type, such as a file's own `$schema` or the
 * default catalog. Its origin does not become one that gets --header, and a path must name a
 * regular file, so that "-" or a pipe cannot make the run wait. */
Source *resolver_follow(Resolver *resolver, const char *location, Text *fragment,
                        Problems *problems);

/* The meta-schema with this URI, with or without "#" and with http or https, or NULL. */
Source *resolver_built_in(Resolver *resolver, Text uri);

/* One of jsv's own schemas, by its path within schemas/, or NULL. */
Source *resolver_embedded(Resolver *resolver, const char *path);

/* The `index`-th document that --ref names, or NULL after the last. The first call reads them all.
 * The caller finds their `$id`s. */
Source *resolver_offered(Resolver *resolver, size_t index, Problems *problems);

/* What asks for a document. */
typedef struct Referrer {
    Source *source;     /* may be NULL, for a URI that the user gave */
    Text id;            /* the absolute `$id` of that source's root, or empty */
    const Value *value; /* the `$ref` or `$schema` in that source, which a failure names */
} Referrer;

/* Finds the document at `uri`, which is absolute, in normal form and has no fragment, by trying in
 * turn: the built-in ones, --map, the referrer's neighbour on disk, --resolver, the cache, and the
 * file system or network. NULL, with a problem that says what was tried, if it cannot be had. */
Source *resolver_find(Resolver *resolver, Text uri, const Referrer *referrer, Problems *problems);

/* A source whose root is `value`, a part of `within`, such as a schema in a test file. It has the
 * same URI, name and positions. */
Source *resolver_adopt(Resolver *resolver, Source *within, const Value *value);
