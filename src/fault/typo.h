/* Whether a key that a schema allows is likely a typo of a name that it declares. This is stricter
 * than near_miss.h, whose words are known to be wrong: here "host" may be no slip for "post". */
#pragma once

#include "base/text.h"

/* A word in brief, to rule out most pairs with a few instructions. */
typedef struct WordSketch {
    uint32_t letters; /* a bit for each letter that it has */
    uint32_t length;  /* without "-", "_" and spaces */
} WordSketch;

WordSketch word_sketch(Text word);

/* False only if typo_distance would say NO_TYPO. */
static inline bool sketches_are_near(WordSketch a, WordSketch b) {
    uint32_t differing = a.letters ^ b.letters;
    differing &= differing - 1;
    return !(differing & (differing - 1)) && a.length - b.length + 2 <= 4;
}

#define NO_TYPO SIZE_MAX

/* The number of slips that turn `name` into `key`, or NO_TYPO. It is 0 for a wrong case or joint.
 */
size_t typo_distance(Text key, Text name);
