/* A pattern, with what its automaton needs to know of its tree. */
#pragma once

#include "compat/language.h"
#include "regex/tree.h"

enum { FIRST_ASTRAL = 0x10000, FIRST_SURROGATE = 0xD800, AFTER_SURROGATES = 0xE000 };

struct Pattern {
    const Regex *regex; /* or NULL */
    Text source;
    Matcher *matcher;
    bool is_parsed, is_legacy;
    bool is_usable;  /* it has an automaton at all */
    bool is_exact;   /* that is the same whichever way it leans */
    bool looks_back; /* at the character before */
    Tree tree;
    CodePoints cuts;
    const Term **groups; /* by number, those whose text a back-reference can be taken to have */
};

/* Fills in all that follows `is_parsed`. Most patterns are never reasoned about, and need not. */
void pattern_parse(Solver *solver, Pattern *pattern);
