/* The characters, cut into runs that a pattern cannot tell apart. Each run is one column of the
 * automaton's table, so a row has a few entries and not a million. */
#pragma once

#include "regex/tree.h"

enum {
    COLUMN_END,    /* the end of the subject */
    COLUMN_DECODE, /* a byte that is not a whole character */
    COLUMN_FIRST_RUN
};

typedef struct Alphabet {
    uint8_t byte_columns[256];
    LIST(uint32_t) starts; /* the first character of each column, in order */
} Alphabet;

/* The caller frees `starts`. */
void alphabet_build(Alphabet *alphabet, const Tree *tree);

/* For a character that is not ASCII. */
static inline size_t alphabet_column(const Alphabet *alphabet, uint32_t code_point) {
    size_t low = alphabet->byte_columns[0x7F], high = alphabet->starts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (alphabet->starts.items[middle] <= code_point)
            low = middle;
        else
            high = middle;
    }
    return low;
}
