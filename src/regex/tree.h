/* A parsed pattern. Both matchers are built from this tree, so neither sees a grammar or a flag. */
#pragma once

#include "base/buffer.h"
#include "base/list.h"
#include "regex/property.h"
#include "regex/regex.h"

#define UNBOUNDED UINT32_MAX

/* Everything that walks a tree recurses, and relies on this. */
enum { PATTERN_DEPTH_LIMIT = 250, PATTERN_LENGTH_LIMIT = 1 << 22 };

typedef struct CharRange {
    uint32_t first, last;
} CharRange;

/* Stretches of the lists in CharSets. The ranges are in order, and no two touch. */
typedef struct CharSet {
    uint32_t first_range, range_count, first_property, property_count;
    bool negated;
} CharSet;

typedef struct CharSets {
    LIST(CharSet) list;
    LIST(CharRange) ranges;
    LIST(UnicodeProperty) properties;
} CharSets;

typedef enum TermKind {
    TERM_CHARACTER, /* `value` is the code point */
    TERM_SET,       /* `value` is its index */
    TERM_REFERENCE, /* `value` is the group's number */
    TERM_START,
    TERM_END,
    TERM_LINE_START, /* the start, or after "\n" */
    TERM_LINE_END,   /* the end, or before "\n" */
    TERM_BOUNDARY,
    TERM_REPEAT, /* of its one child */
    TERM_BRANCH, /* its children, one after another */
    /* The children of the rest are branches. */
    TERM_GROUP, /* `value` is its number, or 0 if it captures nothing */
    TERM_LOOKAHEAD,
    TERM_LOOKBEHIND,
    TERM_ATOMIC, /* only its first match is tried; a possessive repeat is one too */
} TermKind;

typedef struct Term Term;
struct Term {
    TermKind kind;
    bool negated, lazy;
    bool any_case; /* of a reference */
    uint32_t value;
    uint32_t min, max; /* of a repeat */
    uint32_t offset;   /* in the pattern, in bytes */
    /* Only the translator fills these in. */
    uint32_t shortest, longest, captures;
    Term *child, *next;
    Term *parent; /* of a branch or a group, while it is open */
};

typedef struct Tree {
    Text source; /* of a legacy pattern, after add_code_units */
    Term *root;  /* a group */
    CharSets sets;
    /* These are known even when only the syntax is checked. */
    uint32_t group_count, depth;
    uint32_t count_product; /* of every repeat's largest written count */
    bool has_reference, has_lookahead, has_lookbehind, has_boundary, has_property;
    bool has_atomic, has_line_anchor;
    const char *foreign_syntax; /* the first that the legacy grammar refuses or reads otherwise */
    Text misread; /* the first text that is literal here, but is syntax in some other language */
} Tree;

typedef enum Grammar {
    GRAMMAR_UNICODE, /* ECMA-262 with the `u` flag */
    GRAMMAR_FOREIGN, /* that, with all that the legacy one forgives and other languages' syntax */
    GRAMMAR_LEGACY,  /* ECMA-262's Annex B */
} Grammar;

/* parse.c */

/* The terms live in `arena`; with a NULL one only the syntax is checked, under no limits, and no
 * tree is made. The foreign grammar needs an arena. Whoever gets a tree releases its `sets`. */
bool tree_parse(Tree *tree, Arena *arena, Text pattern, Grammar grammar, RegexError *error);

/* simplify.c */

/* Makes plain groups of the atomic groups and lookaheads that change no verdict. */
void tree_simplify(Tree *tree);

/* regex.c */

/* The tree of a compiled pattern, as the matchers read it. The caller releases its `sets`. If the
 * pattern is legacy, its characters are UTF-16 code units. */
bool regex_parse(const Regex *regex, Arena *arena, Tree *tree);

/* tree.c */

/* Fills in `error` for the byte at `offset` of the tree's source. */
void tree_report(const Tree *tree, size_t offset, const char *message, RegexError *error);

/* Whether every match begins at the start of the subject. May say no when it cannot tell. */
bool term_is_anchored(const Term *term);

/* Whether the term can match without reading a character, if its assertions hold. */
bool term_may_be_empty(const Term *term);

/* Whether the term matches nothing at all wherever `anchor`, TERM_START or TERM_END, holds. */
bool term_matches_empty_at(const Term *term, TermKind anchor);

/* Appends `text` as the legacy grammar sees it: a character above U+FFFF is two surrogates. */
void add_code_units(Buffer *out, Text text);

/* For counts and lengths, which stop growing at UNBOUNDED. */
static inline uint32_t saturate(uint64_t number) {
    return number < UNBOUNDED ? (uint32_t)number : UNBOUNDED;
}

/* charset.c */

/* A set is begun, added to, and ended, which returns its index. */
CharSet charset_begin(const CharSets *sets, bool negated);
void charset_add_range(CharSets *sets, uint32_t first, uint32_t last);
uint32_t charset_end(CharSets *sets, CharSet set);

/* Adds what \d, \s, \w or their capitals stand for, or for 'n' the line terminators. */
void charset_add_class(CharSets *sets, int letter);

/* Adds the members of another list's set, which has no properties. */
void charset_add_members(CharSets *sets, const CharSets *from, uint32_t index);

/* Appends the set's properties as "\p{...}", which PCRE2 and JavaScript spell alike. */
void charset_write_properties(Buffer *out, const CharSets *sets, const CharSet *set);

/* As if the set had no properties. */
bool charset_contains(const CharSets *sets, uint32_t index, uint32_t code_point);

void charsets_free(CharSets *sets);

/* case.c */

/* Two characters are the same but for their case if this is the same for both. */
uint32_t case_fold(uint32_t code_point);

/* As charset_add_range, with each of the characters in all its cases. */
void charset_add_any_case(CharSets *sets, uint32_t first, uint32_t last);

/* property_match.c */

/* Appends to `out` the same sets with no properties and no negation. Each set that has properties
 * takes some 20 ms. False if one is unknown to PCRE2. Either way the caller frees `out`. */
bool charsets_expand(const CharSets *sets, CharSets *out);
