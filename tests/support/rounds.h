/* Longer or different runs of a property test: $JSV_ROUNDS multiplies its rounds, and $JSV_SEED
 * replaces its seed. */
#pragma once

#include "support/random.h"

#include <stdlib.h>

static inline size_t number_from_environment(const char *name, size_t otherwise) {
    const char *digits = getenv(name);
    return digits && *digits ? (size_t)strtoull(digits, NULL, 10) : otherwise;
}

static inline size_t rounds(size_t usual) {
    return usual * number_from_environment("JSV_ROUNDS", 1);
}

static inline Random random_seeded(size_t usual) {
    return (Random){number_from_environment("JSV_SEED", usual)};
}
