/* What the two halves of the parser share: parse.c reads a pattern's structure, and atom.c its
 * characters, escapes and classes. An error moves to the end of the text, which stops every loop.
 */
#pragma once

#include "base/map.h"
#include "regex/tree.h"

typedef struct PatternParser {
    Tree *tree;
    Text text;
    size_t at;
    bool legacy, failed;
    RegexError *error;

    Arena *arena; /* NULL if only the syntax is wanted; then every term is `unused` */
    Term unused;
    Term *branch, **tail; /* where the next term goes */
    Buffer open_kinds;    /* the TermKind of each open group */

    /* What "\1" and "\k" mean depends on groups that may come later, so a pattern that has either
     * is read twice. */
    bool met_reference, second_pass;
    uint32_t groups_opened;
    Map names; /* to the group's number */
    Arena name_arena;
    Buffer name;
} PatternParser;

/* The byte that is `ahead` bytes on, or -1. */
static inline int pattern_peek(const PatternParser *parser, size_t ahead) {
    size_t at = parser->at + ahead;
    return at < parser->text.length ? (uint8_t)parser->text.data[at] : -1;
}

static inline bool pattern_take(PatternParser *parser, char byte) {
    bool found = pattern_peek(parser, 0) == byte;
    parser->at += found;
    return found;
}

/* Only the first error is kept. */
void pattern_fail(PatternParser *parser, size_t offset, const char *message);

/* Reads one or more digits. The number stops growing far above UNBOUNDED. */
bool pattern_take_number(PatternParser *parser, uint64_t *number);

/* Reads a name and its ">". The text lasts until the next call. */
Text pattern_take_group_name(PatternParser *parser);

/* Reads into `term` a character, a dot, a class or an escape. */
void pattern_take_atom(PatternParser *parser, Term *term);
