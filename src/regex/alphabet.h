/* The characters, cut into runs that a pattern cannot tell apart. Each run is one column of the
 * automaton's table, so a row has a few entries and not a million. */
#pragma once

#include "regex/tree.h"

enum {
    COLUMN_END,    /* the end of the subject */
    COLUMN_DECODE, /* the first byte of characters that are not all in one run */
    COLUMN_SKIP,   /* a later byte of a character, which changes no state */
    COLUMN_FIRST_RUN
};

typedef struct Alphabet {
    uint8_t byte_columns[256];
    LIST(uint32_t) starts; /* the first character of each column, in order */
} Alphabet;

/* The caller frees `starts`. */
void alphabet_build(Alphabet *alphabet, const Tree *tree);

/* For a character that is not ASCII. */
size_t alphabet_column(const Alphabet *alphabet, uint32_t code_point);
