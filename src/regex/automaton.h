/* Matches a pattern that program_suits in one pass over the subject, with no backtracking. */
#pragma once

#include "regex/tree.h"

typedef struct Automaton Automaton;

/* What all the automata of one thread share. A zeroed one is ready. */
typedef struct AutomatonShared {
    size_t memory;                  /* that they hold, roughly, in bytes */
    LIST(uint32_t) stack, threads;  /* scratch for working out a move */
    uint64_t *charged_moves, epoch; /* see `charge` in automaton.c */
} AutomatonShared;

/* Adds to a pattern's chain of automata the one for subjects of `length` bytes. Takes the tree's
 * sets. */
void automaton_add(Automaton **chain, AutomatonShared *shared, Tree *tree, size_t length);

/* As regex_match. False, with nothing done, if no automaton of the chain is for this length. */
bool automaton_match(Automaton *chain, Text subject, int64_t *steps, Match *match);

void automaton_free(Automaton *chain);

/* After its automata. */
void automaton_shared_free(AutomatonShared *shared);
