/* A temporary file for the pruned items of streamed arrays. `jsv prune` prints nothing of a value
 * until it has read all of it, since a malformed one must leave no output. */
#pragma once

#include "run/output_queue.h"
#include "stream/abridged.h"

typedef struct Spool {
    int descriptor;
    size_t length;
    int error; /* an errno from reading or writing it, or 0 */
} Spool;

/* Makes a file with no name in $TMPDIR or /tmp. NULL, with errno set, if that fails. */
Spool *spool_new(void);
void spool_free(Spool *spool);

void spool_add(Spool *spool, Text text);

/* Prints an abridged value as one line of JSON, with the spooled items in place of its gaps. */
void spool_print(Spool *spool, const Abridged *abridged, const Value *value, OutputSlot *slot);
