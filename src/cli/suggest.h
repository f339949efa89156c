/* "Did you mean" for a word on the command line. */
#pragma once

#include "base/problem.h"

/* Start one with only `typed` set. */
typedef struct Suggestion {
    Text typed;
    const char *best; /* NULL until a word is near enough */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *word);

/* Adds the usage error for an unknown `kind` of word. Both words are shown after `prefix`. */
void suggestion_fail(const Suggestion *suggestion, const char *kind, const char *prefix,
                     Problems *problems);
