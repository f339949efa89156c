/* A pattern as a nondeterministic automaton, after Thompson: a list of instructions, each of which
 * goes on to the next unless it says otherwise. */
#pragma once

#include "regex/tree.h"

enum { PROGRAM_SIZE_LIMIT = 5000000 };

typedef enum PatternOp {
    PATTERN_CHARACTER, /* reads the code point `value` */
    PATTERN_SET,       /* reads a member of the set `value` */
    PATTERN_START,
    PATTERN_END,
    PATTERN_LINE_START,
    PATTERN_LINE_END,
    PATTERN_BOUNDARY, /* \b, or if `value` is set \B */
    PATTERN_FORK,     /* goes on, and also goes to `value` */
    PATTERN_JUMP,
    PATTERN_ACCEPT,
} PatternOp;

typedef struct PatternInstruction {
    PatternOp op;
    uint32_t value;
} PatternInstruction;

typedef struct PatternProgram {
    LIST(PatternInstruction) code; /* empty if it would be over the size limit */
    size_t shortest, longest;      /* the lengths of the subjects that it is right for */
} PatternProgram;

/* Whether the pattern can be written as a program, at least for short subjects. */
bool program_suits(const Tree *tree);

/* The same from a check of the syntax alone. May say no when it cannot tell. */
bool program_surely_suits(const Tree *tree);

/* The program for subjects of `length` bytes. Whichever length in its span is asked for, it is the
 * same. The caller frees the code. */
PatternProgram program_build(const Tree *tree, size_t length);
