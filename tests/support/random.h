/* Seeded random numbers for property tests: the same seed gives the same run everywhere. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Random {
    uint64_t state;
} Random;

/* SplitMix64. */
static inline uint64_t random_next(Random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

static inline size_t random_below(Random *random, size_t limit) {
    return (size_t)(random_next(random) % limit);
}

static inline bool random_percent(Random *random, size_t percent) {
    return random_below(random, 100) < percent;
}

#define RANDOM_PICK(random, array) ((array)[random_below(random, sizeof(array) / sizeof *(array))])
