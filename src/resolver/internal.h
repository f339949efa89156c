/* What the resolver's files share. Each way of finding a document is a function that takes a
 * Search. One that finds nothing leaves a note, and the next is tried; one that finds something
 * unusable ends the search with a problem. */
#pragma once

#include "base/map.h"
#include "base/uri.h"
#include "resolver/resolver.h"

#include <sys/stat.h>

typedef struct Remote Remote;

/* A source with what only the resolver needs. Every Source is the start of one of these. */
typedef struct StoredSource {
    Source source;
    Text path;        /* of its file, or empty if it has no neighbours */
    Buffer bytes;     /* empty if the text belongs to something else */
    Text inode;       /* its file_identity, or empty */
    Position start;   /* of its text in its file */
    Syntax syntax;    /* that it was read in */
    bool is_recorded; /* for `jsv vendor` */
} StoredSource;

struct Resolver {
    ResolverOptions options;
    Arena arena;
    LIST(StoredSource *) stored;
    Map embedded; /* by the address of the EmbeddedFile */
    Map files;    /* by device and inode, and by those with a base URI */
    Map answers;  /* of --resolver, by URI */
    Map vendored; /* by SHA-256 and base URI */
    size_t accepted_answers;
    Text folder; /* the current one, as a path that ends in "/"; empty until it is needed */
    bool has_read_refs;
    LIST(Source *) refs;
    Remote *remote;
    Miss last_miss;
};

typedef LIST(Text) Urls;

typedef struct Search {
    Resolver *resolver;
    Problems *problems;
    Buffer notes; /* what was tried, for the message if nothing is found */
    /* STATUS_OK while the search may go on. Otherwise `is_reported` says whether there is a problem
     * for it already, or whether the notes are still to become one. */
    Status failure;
    bool is_reported;
    Miss miss;         /* if nothing is found */
    bool was_mirrored; /* --map gave a folder for the URI, which lacks it */
    /* Set for a trial, which reads nothing and only adds here the URL that would be fetched. */
    Urls *wanted;
} Search;

/* search.c */

Search search_begin(Resolver *resolver, Problems *problems);

/* Both return NULL. After the second, nothing more is tried. */
PRINTF_LIKE(2, 3) StoredSource *search_note(Search *search, const char *format, ...);
PRINTF_LIKE(3, 4) StoredSource *search_fail(Search *search, Status status, const char *format, ...);

/* Fails for a fault at a place in a document that was found. Returns NULL. */
StoredSource *search_refuse(Search *search, Status status, Place place, Text message);

/* Ends a trial that has met what would answer it. Returns NULL. */
StoredSource *search_stop(Search *search);

/* Ends a search. If nothing was found, that is a problem at `place`: `what`, then the notes. */
Source *search_finish(Search *search, StoredSource *found, Place place, Text what);

/* source.c */

/* A source with no document yet, which lives as long as the resolver. */
StoredSource *source_new(Resolver *resolver, Text uri, Text name, Origin origin);

/* May be called early, and again. */
void source_free(StoredSource *stored);

/* Reads `text`, which is padded and lives as long as the source. SYNTAX_UNKNOWN means that the
 * text itself must tell. Returns `stored`, or NULL after ending the search with a problem. */
StoredSource *source_parse(Search *search, StoredSource *stored, Text text, Syntax syntax);

/* What the root gives as its `$id`, or as draft 4's `id`, or empty text. */
Text source_declared_id(const Source *source);

/* references.c */

/* Appends, each once, the other documents that its `$ref`s name. */
void source_add_references(const Source *source, Arena *arena, Urls *urls);

/* file.c */

/* How a path came to be asked for. Only the user may name a pipe or a device. */
typedef enum Requester { REQUESTER_USER, REQUESTER_DOCUMENT } Requester;

/* Reads the file at `path`, which ends with a NUL and is also its name. Its base URI is `uri`, or
 * its own if that is empty. A missing file is a note. */
StoredSource *file_read(Search *search, Text path, Text uri, Requester requester);
StoredSource *file_read_standard_input(Search *search);

/* The same for a "file:" URI. */
StoredSource *file_find(Search *search, Text uri);

/* Appends a URI's path, or a part of one, as a file's path. False if it has an escaped "/" or NUL,
 * which no file's name can hold. */
bool file_add_path(Buffer *out, Text uri_path);

/* The device and inode, as a key for a Map. */
Text file_identity(Arena *arena, const struct stat *status);

/* mapping.c */

/* A mapping that leads to a URL is a mirror on the network, so the vendored folder comes first. */
StoredSource *find_mapped(Search *search, Text uri);
StoredSource *find_neighbour(Search *search, Text uri, const Referrer *referrer);

/* vendored.c */

/* Whether this is `jsv vendor`, and whether the last one left a copy of `uri`. */
bool is_vendoring(const Resolver *resolver);
bool was_vendored(Resolver *resolver, Text uri);

StoredSource *find_vendored(Search *search, Text uri);

/* For `jsv vendor`, notes what a search for `uri` came to. Returns `found`, or the copy from the
 * last time if the document is out of reach. */
StoredSource *record_vendored(Search *search, Text uri, StoredSource *found);

/* refs.c */

/* They are read only when a reference needs them, but a mistyped one is a problem at once. */
bool refs_exist(const ResolverOptions *options, Problems *problems);

/* remote.c */

/* NULL, with a problem, if the options are wrong. */
Remote *remote_new(const ResolverOptions *options, Problems *problems);
void remote_free(Remote *remote);

/* Lets the origin of a URL that the user gave have --header and that URL's credentials. */
void remote_trust(Remote *remote, Text url);

/* From the cache or the network. Its base URI is `uri`, or where it was found if that is empty. */
StoredSource *remote_find(Search *search, Text url, Text uri);

/* Whether remote_find would have to ask the server. */
bool remote_must_fetch(Resolver *resolver, Text url);

/* Fetches side by side those that it would, for remote_find to use. Appends to `references` what
 * the new documents refer to. */
void remote_prefetch(Resolver *resolver, const Urls *urls, Urls *references);
