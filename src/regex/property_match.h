/* Whether a character has any of a set's Unicode properties. PCRE2's tables give the answer, so
 * that a property means the same to the automaton as it does to the backtracker. */
#pragma once

#include "regex/tree.h"

/* For one thread at a time. */
typedef struct PropertyTest PropertyTest;

/* The set's ranges and its negation play no part. NULL, with an error, if PCRE2 is too old to know
 * one of the properties. */
PropertyTest *property_test_new(const CharSets *sets, const CharSet *set, RegexError *error);
void property_test_free(PropertyTest *test);

bool property_test_passes(PropertyTest *test, uint32_t code_point);

/* The first two are quick, since they test only ASCII, and take a set to have all or none of the
 * other characters whose properties would decide. */
typedef enum Expansion { EXPANSION_SUPERSET, EXPANSION_SUBSET, EXPANSION_EXACT } Expansion;

/* As charsets_expand. */
bool charsets_expand_as(const CharSets *sets, Expansion expansion, CharSets *out);
