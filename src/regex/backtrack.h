/* Matches with PCRE2, under a bound on its work. */
#pragma once

#include "regex/tree.h"

/* One thread's compiled pattern. */
typedef struct Backtracker Backtracker;

/* What all the backtrackers of one thread share. */
typedef struct BacktrackShared BacktrackShared;

/* Whether backtracker_new will succeed. PCRE2 is asked only if there is a doubt. */
bool backtracker_accepts(Tree *tree, RegexError *error);

/* NULL for a pattern that PCRE2 cannot match as ECMA-262 does. */
Backtracker *backtracker_new(Tree *tree, RegexError *error);
void backtracker_free(Backtracker *backtracker);

BacktrackShared *backtrack_shared_new(void);
void backtrack_shared_free(BacktrackShared *shared);

/* As regex_match. */
Match backtracker_match(Backtracker *backtracker, BacktrackShared *shared, Text subject,
                        int64_t *steps);
