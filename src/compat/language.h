/* Patterns as sets of strings. A state of their automaton is a formula, so the state for "this
 * pattern and not that one" is made with formula_and and formula_not. */
#pragma once

#include "compat/solver.h"

/* The pattern that `matcher` is to match. Two with the same text are one. */
Pattern *pattern_of_regex(Solver *solver, const Regex *regex, Matcher *matcher);

/* One of jsv's own, which is only reasoned about. The text is a literal. */
Pattern *pattern_of_literal(Solver *solver, const char *text);

void pattern_free(Pattern *pattern);

Truth pattern_holds(Solver *solver, const Pattern *pattern, Text text);

/* Back-references and the like are beyond an automaton, which then has to err on one side. */
typedef enum Leaning {
    LEAN_NARROW,
    LEAN_WIDE,
    LEAN_LIKELY, /* proves nothing: as wide, but a back-reference is never empty for want of a match
                  */
} Leaning;

/* The leaning for a pattern that must not match. */
static inline Leaning leaning_negated(Leaning leaning) {
    return leaning == LEAN_NARROW ? LEAN_WIDE : LEAN_NARROW;
}

typedef LIST(uint32_t) CodePoints;

/* The state before the first character. Adds to `cuts` each code point that the pattern may treat
 * differently from the one before it. */
Formula pattern_start(Solver *solver, Pattern *pattern, Leaning leaning, CodePoints *cuts);

#define END_OF_TEXT UINT32_MAX

/* The state after a character. After END_OF_TEXT it is ANYTHING or NOTHING. It means nothing if the
 * steps have run out. */
Formula state_after(Solver *solver, Formula state, uint32_t code_point);
