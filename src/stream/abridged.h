/* The text of a large JSON value with the items that do not matter cut out of its arrays. Each run
 * of dropped items leaves a `null` in the text, called a gap, so the text is still JSON:
 *
 *     {"data": [item 0, item 1, null, item 7000, null, item 99999], "count": 100000}
 *
 * The ordinary reader, engine and reporter then take it as they would the whole value. */
#pragma once

#include "document/position.h"
#include "engine/engine.h"

typedef struct Gap {
    size_t offset; /* of its `null` */
    size_t items;
    size_t spool_start, spool_end; /* for `jsv prune`: where the spool has the items, pruned */
} Gap;

/* Why an item has no verdict. */
typedef struct ItemTrouble {
    Buffer message; /* empty if there is no trouble */
    Status status;
} ItemTrouble;

/* The text itself is a worker's bytes. */
typedef struct Abridged {
    LIST(Gap) gaps;
    LIST(Landmark) landmarks; /* the value's start, and the end of each gap */
    LIST(ItemTally) tallies;  /* of the arrays that have ended */
    ItemTrouble trouble;      /* the first */
} Abridged;

/* For the text from the start of the value on. */
Locator abridged_locator(const Abridged *abridged, Text text);

/* Gives the values that were read from the text their flags, and the arrays their true lengths. */
void abridged_mark(const Abridged *abridged, Document *document);

/* The gap that a value is, or NULL. */
const Gap *abridged_find_gap(const Abridged *abridged, const Value *value);

void abridged_free(Abridged *abridged);
