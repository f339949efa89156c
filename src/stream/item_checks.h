/* The items of a streamed array, checked a chunk at a time on any thread. All that comes of it is
 * a note on each item that a rule has something to say about. */
#pragma once

#include "run/worker.h"
#include "stream/abridged.h"
#include "stream/digest.h"
#include "stream/item_rules.h"

#include <stdatomic.h>

/* One rule of the array, and what it has found in the chunks that have been merged. */
typedef struct ItemCheck {
    const Rule *rule;
    const Value *names;     /* one of the lists of a `uniqueKeys` */
    atomic_bool is_settled; /* no later item can change the report */
    size_t failures, warnings, unavailable;
    ItemTally tally;
    DigestTable seen;
} ItemCheck;

typedef struct ItemChecks {
    const Program *program;
    ReadOptions read;
    bool warns; /* warnings are wanted */
    ItemCheck *checks;
    size_t count;
    const PathStep *path; /* to the array, for pruning */
    size_t depth;
} ItemChecks;

typedef enum NoteKind {
    NOTE_FAILS,
    NOTE_WARNS,
    NOTE_UNAVAILABLE, /* its verdict needs a schema that --skip-unavailable has skipped */
    NOTE_UNDECIDED,   /* it has no verdict for another reason: the next of the chunk's troubles */
    NOTE_MATCHES,     /* it counts for `contains` */
    NOTE_DIGEST,      /* it has the next of the chunk's digests */
} NoteKind;

typedef struct ItemNote {
    uint32_t item; /* its index in the chunk */
    uint32_t check : 28, kind : 4;
} ItemNote;

/* Some whole items, each with its comma. The array may end among them, and anything follow. */
typedef struct Chunk {
    Buffer text;

    /* What checking it found. It stops before an item that is malformed or over a limit. */
    LIST(uint32_t) ends;  /* the offset after each item and its comma */
    LIST(ItemNote) notes; /* in the order of the items */
    LIST(Digest) digests;
    LIST(ItemTrouble) troubles;
    LIST(const ItemCheck *)
    given_up; /* the checks that had those, and skip the chunk's other items */
    ItemTrouble prune_trouble;
    Buffer pruned; /* for `jsv prune`: the items as they are printed, each after a comma */
    LIST(size_t) pruned_ends;
    enum { CHUNK_GOES_ON, CHUNK_ENDS_ARRAY, CHUNK_HAS_LARGE_ITEM, CHUNK_IS_BROKEN } end;
} Chunk;

/* Makes a check of each rule that can make a difference. `path` outlives them. */
ItemChecks item_checks_new(const Program *program, const ItemRules *rules, const Worker *worker,
                           const PathStep *path, size_t depth);
void item_checks_free(ItemChecks *checks);

void chunk_check(Chunk *chunk, const ItemChecks *checks, Worker *worker);
void chunk_free(Chunk *chunk);
