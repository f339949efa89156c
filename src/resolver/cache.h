/* Fetched documents on disk, one file for each URL and each set of credentials that fetched it. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"
#include "resolver/credentials.h"

#include <time.h>

/* $JSV_CACHE_DIR, $XDG_CACHE_HOME/jsv or $HOME/.cache/jsv, ended by a NUL. It may not exist yet.
 * Empty if none of those is set, and then nothing is cached. */
Text cache_folder(Arena *arena);

typedef struct CacheEntry {
    Text url;       /* without credentials */
    size_t size;    /* of the document */
    time_t fetched; /* or last revalidated */
} CacheEntry;

typedef LIST(CacheEntry) CacheEntries;

/* Appends the usable entries, sorted by URL, with their text in `arena`. The caller frees the list.
 * A missing folder has none. False, with a problem, if the folder cannot be read. */
bool cache_list(Arena *arena, CacheEntries *entries, Problems *problems);

/* Removes every entry, also damaged and half-written ones, and nothing else that the folder holds.
 * Returns how many it removed. What cannot be removed is a problem. */
size_t cache_clear(Problems *problems);

/* A document as a server gave it. Its text is ended by a NUL. */
typedef struct Copy {
    Text url, final_url; /* before and after redirects, without credentials */
    Text content_type, etag, last_modified, vary;
    Text origins;    /* of each URL on the way, with spaces between them */
    Text request;    /* the credentials_digest of the fetch */
    bool is_private; /* its Vary names a header of the user's that was sent for it */
    time_t fetched;
    Buffer body; /* which the holder frees */
} Copy;

typedef enum Cached {
    CACHED_NOTHING, /* also if the entry is damaged, or of another format version */
    CACHED_OWN,     /* the copy was fetched with what `credentials` would send */
    /* Either that fetch or this one has no credentials, and the server did not say that they
     * matter. Such a copy is only for when the server cannot be asked. */
    CACHED_BORROWED,
} Cached;

Cached cache_load(Arena *arena, Text url, const Credentials *credentials, Copy *copy);

/* Replaces the entry in one step, or else leaves it as it was. A cache that cannot be written only
 * makes runs slower, so that is not reported. */
void cache_store(Arena *arena, Text url, const Copy *copy);

/* Removes the entry that `copy` came from. */
void cache_remove(Arena *arena, Text url, const Copy *copy);
