/* Follows the brackets and strings of JSON text without parsing it, at many times the speed of
 * parsing. On malformed text the answers mean nothing, and a parser then finds the error. */
#pragma once

#include "base/list.h"
#include "syntax/json/scan.h"

/* Which vector instructions may be used, of those that the processor has. */
typedef enum SkimVersion { SKIM_ANY, SKIM_UP_TO_AVX2, SKIM_PORTABLE } SkimVersion;

/* How far a text has been skimmed. A zeroed Skim, with any `at`, is outside every string. */
typedef struct Skim {
    size_t at;
    ScanCarry carry;
    SkimVersion version;
} Skim;

typedef LIST(size_t) Offsets;

/* Skims to the end of the padded `text`, keeping in `open` the offsets of the brackets that are not
 * yet closed. Stops just after a bracket that leaves fewer than `least` open, and returns true. */
bool skim_brackets(Skim *skim, Text text, Offsets *open, size_t least);

/* The search for a place to cut a text that starts with an item of an array. */
typedef struct ItemSkim {
    Skim skim;
    ptrdiff_t depth; /* of brackets inside the array */
    size_t cut;      /* just after the last comma between items that was seen, or 0 */
    bool has_ended;  /* `cut` is at the bracket that closes the array instead */
} ItemSkim;

/* Skims to the end of the padded `text` or of the array. Up to `from` it only counts
 * brackets, which is quicker but misses the array's end if that is there. */
void skim_items(ItemSkim *items, Text text, size_t from);

/* As skim_items on all of `text`, but quicker, and it may miss that the array has ended. */
ItemSkim skim_for_last_cut(Text text);
