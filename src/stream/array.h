/* One array that is being streamed: which of its items stay in the abridged text. */
#pragma once

#include "stream/abridged.h"
#include "stream/checker.h"
#include "stream/item_checks.h"
#include "stream/spool.h"

/* So many bytes of text around a place are enough for any message or excerpt. */
enum { CONTEXT_BYTES = 4096 };

typedef struct StreamedArray {
    Abridged *abridged;
    Buffer *text;
    Spool *spool;  /* NULL unless the items are printed */
    size_t offset; /* of the "[" in the text */
    ItemChecks checks;
    size_t prefix;  /* items at the start that are always kept */
    size_t most;    /* failures or warnings of one check that a report can use */
    size_t context; /* bytes of neighbours that are kept on each side of such an item */

    size_t count;      /* of the items that have been merged */
    Position position; /* after them */
    size_t end;        /* the length of the text after them */
    size_t owed;       /* bytes that must still be kept after the last item that mattered */
    /* The text ends with the latest items, in case they are needed as neighbours. The next gap
     * takes those that are from `tail` on. */
    size_t tail, tail_items, tail_spooled;
    bool follows_gap; /* the tail starts just after one */
} StreamedArray;

/* Takes over `checks`. */
StreamedArray *array_new(Abridged *abridged, const Checker *checker, size_t offset,
                         ItemChecks checks, size_t prefix, Spool *spool);
void array_free(StreamedArray *array);

/* Says that the next chunk goes at the end of the text, which is all before it. */
void array_resume(StreamedArray *array);

/* Counts what was found in the chunk that comes next, and appends to the text what must be kept of
 * the items that were checked. */
void array_merge(StreamedArray *array, const Chunk *chunk);

/* Adds the array's tallies to the abridged value, once all its items have been merged. */
void array_end(StreamedArray *array);
