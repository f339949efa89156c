/* The characters, cut into runs that a pattern cannot tell apart. Each run is one column of the
 * automaton's table, so a row has a few entries and not a million.
 *
 * A Unicode property would cut thousands of runs, so above ASCII it cuts none. Each run there has
 * instead a column for each combination of the pattern's property tests, and a character is put to
 * the tests when it is first met. */
#pragma once

#include "regex/property_match.h"

enum { MOST_PROPERTY_TESTS = 5 };

enum {
    COLUMN_END,    /* the end of the subject */
    COLUMN_DECODE, /* the first byte of characters that are not all in one run */
    COLUMN_SKIP,   /* a later byte of a character, which changes no state */
    COLUMN_FIRST_RUN
};

typedef struct Alphabet {
    uint8_t byte_columns[256];
    LIST(uint32_t) starts; /* the first character of each column's run, in order */
    PropertyTest *tests[MOST_PROPERTY_TESTS]; /* one for each different list of properties */
    size_t test_count;
    uint8_t *test_of_set;      /* for each set that has properties */
    uint8_t ascii_passes[128]; /* a bit for each test that the character passes */
    uint32_t *recent;          /* the same for some others, under the character shifted left by 8 */
} Alphabet;

/* Whether the pattern needs no more than MOST_PROPERTY_TESTS. */
bool alphabet_suits(const Tree *tree);

void alphabet_build(Alphabet *alphabet, const Tree *tree);
void alphabet_free(Alphabet *alphabet);

/* For a character that is not ASCII. */
size_t alphabet_column(Alphabet *alphabet, uint32_t code_point);

/* Whether the column's characters are members of a set of the alphabet's own tree. */
bool alphabet_is_in_set(const Alphabet *alphabet, size_t column, const CharSets *sets,
                        uint32_t index);
