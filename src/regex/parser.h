/* What the parser's files share: parse.c reads a pattern's structure, atom.c its classes and
 * references, character.c its characters, and foreign.c what other languages add. An error moves to
 * the end of the text, which stops every loop. */
#pragma once

#include "base/map.h"
#include "regex/tree.h"

typedef unsigned PatternFlags;

enum {
    FLAG_ANY_CASE = 1 << 0,  /* (?i) */
    FLAG_MULTILINE = 1 << 1, /* (?m) */
    FLAG_DOT_ALL = 1 << 2,   /* (?s) */
    FLAG_SPACED = 1 << 3,    /* (?x) */
    FLAG_UNGREEDY = 1 << 4,  /* (?U) */
};

typedef struct OpenGroup {
    TermKind kind;
    PatternFlags outer_flags;
} OpenGroup;

typedef struct PatternParser {
    Tree *tree;
    Text text;
    size_t at;
    bool legacy, foreign; /* which grammar; both forgive what Annex B does */
    PatternFlags flags;
    bool is_quoting; /* between \Q and \E */
    bool failed;
    RegexError *error;

    Arena *arena; /* NULL if only the syntax is wanted; then every term is `unused` */
    Term unused;
    Term *branch, **tail; /* where the next term goes */
    LIST(OpenGroup) open;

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

/* The byte that was read last. */
static inline int pattern_peek_back(const PatternParser *parser) {
    return (uint8_t)parser->text.data[parser->at - 1];
}

static inline bool pattern_forgives(const PatternParser *parser) {
    return parser->legacy || parser->foreign;
}

static inline bool pattern_take(PatternParser *parser, char byte) {
    bool found = pattern_peek(parser, 0) == byte;
    parser->at += found;
    return found;
}

static inline bool is_one_of(int byte, const char *bytes) {
    return byte > 0 && strchr(bytes, byte);
}

/* character.c */

/* Only the first error is kept. */
void pattern_fail(PatternParser *parser, size_t offset, const char *message);
void pattern_fail_unless_forgiven(PatternParser *parser, size_t offset, const char *message);

/* Records the tree's `misread`, unless it has one. */
void pattern_note_misread(PatternParser *parser, size_t start, size_t length);

uint32_t pattern_take_character(PatternParser *parser);

/* Reads what follows a backslash. */
uint32_t pattern_take_character_escape(PatternParser *parser, bool in_class);

/* Whether "\k" must begin a reference. */
bool pattern_expects_names(PatternParser *parser);

/* Reads one or more digits. The number stops growing far above UNBOUNDED. */
bool pattern_take_number(PatternParser *parser, uint64_t *number);

/* These read `prefix` and a number, or else nothing: exactly `digits` hexadecimal digits, and a
 * code point with "}" after it. */
bool pattern_take_hex(PatternParser *parser, Text prefix, size_t digits, uint32_t *value);
bool pattern_take_braced_hex(PatternParser *parser, Text prefix, uint32_t *value);

/* Reads a name and the byte that ends it. The text lasts until the next call. */
Text pattern_take_group_name(PatternParser *parser, char end);

/* atom.c */

/* Adds to the set being built. */
void pattern_add_property(PatternParser *parser, UnicodeProperty property);

/* Reads into `term` a character, a dot, a class, an escape or a reference. */
void pattern_take_atom(PatternParser *parser, Term *term);

/* foreign.c */

/* Records that the pattern has syntax that the legacy grammar refuses or reads otherwise. */
void foreign_note(PatternParser *parser, const char *syntax);

/* Reads `text` if it comes next, and then notes `syntax` unless that is NULL. */
bool foreign_take(PatternParser *parser, const char *text, const char *syntax);

/* These return whether they read anything: "\Q" or "\E"; and any number of those, of comments, and
 * of the spaces that (?x) ignores. */
bool foreign_skip_quote_mark(PatternParser *parser);
bool foreign_skip(PatternParser *parser);

/* Reads "(?i)" or "(?i:" and sets the flags. Returns the last byte, or 0 if it read nothing. */
int foreign_take_flags(PatternParser *parser);

/* These two add to the set being built. `name` is what stands between the braces of "\p{}". */
bool foreign_take_posix_class(PatternParser *parser);
bool foreign_add_property(PatternParser *parser, Text name, bool negated);

/* At the start of a class: whether a "]" comes next that is a member of it. */
bool foreign_class_starts_with_bracket(PatternParser *parser);

bool foreign_take_character_escape(PatternParser *parser, uint32_t *value);
