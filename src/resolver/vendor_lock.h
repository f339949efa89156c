/* The inside of a VendorStore, and its lock file. */
#pragma once

#include "base/map.h"
#include "resolver/vendor_store.h"
#include "syntax/reader.h"

#include <pthread.h>

#define VENDOR_LOCK "lock.json"

/* All text is ended by a NUL. */
typedef struct VendorEntry {
    Text url;       /* as url_for_lock gives it */
    bool is_absent; /* there was no such document, and the members below are empty */
    Text file;      /* its name in the folder, whose extension gives the syntax */
    Text sha256;
    Text base;     /* where redirects led, or empty */
    Text contents; /* of an entry that this run recorded, and of each under VENDOR_READ */
    /* Only of an entry that this run recorded. */
    Syntax syntax;
    Text why_kept; /* if it is the earlier copy, because the server could not be reached */
} VendorEntry;

typedef struct VendorEntries {
    LIST(VendorEntry *) list;
    Map by_url;
} VendorEntries;

struct VendorStore {
    VendorMode mode;
    Text folder;           /* ends in "/" */
    VendorEntries locked;  /* as the lock had them; never changed */
    pthread_mutex_t mutex; /* for the two below */
    VendorEntries recorded;
    Arena arena;
};

/* Adds a copy of `entry`, unless there is one for its URL. */
void vendor_entries_add(VendorEntries *entries, Arena *arena, VendorEntry entry);

/* Whether a byte may stand in the name of a vendored file, which also does not start with ".". */
bool vendor_name_allows(int byte);

/* Only while no resolver uses the store. */
Text vendor_path(VendorStore *store, Text name);

/* Appends the lock for entries that are sorted by URL. */
void vendor_lock_write(Buffer *out, const VendorEntries *entries);

/* Appends the entry's file to `contents`. Returns NULL, or what is wrong with the file. */
const char *vendor_file_read(const VendorStore *store, const VendorEntry *entry, Buffer *contents);
