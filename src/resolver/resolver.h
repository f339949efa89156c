/* From a URI to a document: built in, mapped, on disk, vendored, cached or fetched. */
#pragma once

#include "base/hook.h"
#include "document/position.h"
#include "resolver/dead_hosts.h"
#include "resolver/vendor_store.h"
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
    bool strict; /* comments in a JSON document are an error, not a warning */
    const char
        *rejects; /* the file that --rejects will overwrite, which may be no schema; or NULL */
    /* If set, local files are opened through this, which returns as open() does. */
    int (*open_file)(void *context, const char *path);
    void *open_context;
    /* What the resolvers of one run share. Either may be NULL. */
    DeadHosts *dead_hosts;
    VendorStore *vendored;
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

/* Whether the two were read from one file, though perhaps under different base URIs. */
bool source_is_same_file(const Source *a, const Source *b);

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

/* The meta-schema with this URI, with or without "#" and with http or https, or NULL. The URI with
 * no version, "http://json-schema.org/schema", gives 2020-12's. */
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
 * turn: the built-in ones, --map, the referrer's neighbour on disk, the vendored folder,
 * --resolver, the cache, and the file system or network. NULL, with a problem that says what was
 * tried, if it cannot be had. */
Source *resolver_find(Resolver *resolver, Text uri, const Referrer *referrer, Problems *problems);

/* The file that `uri` means from where the referrer is on disk: its neighbour, or the file that a
 * "file:" URI names. NULL, with no problem, if there is no usable one or --map has its own answer.
 * The warnings of a file that is read for the first time are added to `warnings`. */
Source *resolver_find_nearby(Resolver *resolver, Text uri, const Referrer *referrer,
                             Problems *warnings);

typedef enum Miss {
    MISS_AT_FAULT,    /* the document is unusable, or is forbidden, or a limit was reached */
    MISS_ABSENT,      /* there is none: no such file, no such `$id`, or HTTP 404 */
    MISS_UNREACHABLE, /* there may be one: --offline, a server that is down, or access denied */
} Miss;

/* Why the latest resolver_open, resolver_follow or resolver_find to return NULL did so. */
Miss resolver_last_miss(const Resolver *resolver);

/* Whether resolver_follow would open a connection for this location. */
bool resolver_needs_network(Resolver *resolver, Text location);

/* Fetches side by side those of `locations`, as resolver_follow takes them, that need the network,
 * and then what those refer to. It returns when all are in, and reports nothing: that is left to
 * the later calls that ask for each. */
void resolver_prefetch(Resolver *resolver, const Text *locations, size_t count);

/* A local source from a copy of `text`, which stands at `origin` in the file `name`: one document
 * of several, or one from a pipe. NULL, with a problem, if it is malformed. */
Source *resolver_keep(Resolver *resolver, Text name, Text text, Position origin, Syntax syntax,
                      Problems *problems);

/* A source whose root is `value`, a part of `within`, such as a schema in a test file. It has the
 * same URI, name and positions. */
Source *resolver_adopt(Resolver *resolver, Source *within, const Value *value);
