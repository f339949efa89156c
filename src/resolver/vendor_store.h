/* The folder that `jsv vendor` fills and `jsv check` reads: a file for each document, and a lock
 * that gives each one's URL and SHA-256. Resolvers on several threads may share a store. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

#define VENDOR_FOLDER ".jsv-schemas"

typedef struct VendorStore VendorStore;

typedef enum VendorMode {
    VENDOR_READ,   /* its documents serve in place of --resolver, the cache and the network */
    VENDOR_UPDATE, /* it records what resolvers find, and serves only what they cannot reach */
} VendorMode;

/* Reads the lock of the store in `root`, a folder that is empty text or ends in "/". NULL, with a
 * problem, if the lock is unusable. VENDOR_READ reads the files too, and a changed one is such a
 * problem; it gives NULL with no problem if there is no store. */
VendorStore *vendor_store_open(Text root, VendorMode mode, Problems *problems);
void vendor_store_free(VendorStore *store);

/* Writes what was recorded, and appends to `changes` a line for each change and one with the
 * totals. The entries that no resolver asked for are dropped, or else kept. A failure to write is a
 * problem. */
void vendor_store_save(VendorStore *store, bool drop_unused, Buffer *changes, Problems *problems);
