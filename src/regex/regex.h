/* Patterns: ECMA-262's, and the common syntax of other languages. Compiling one only parses it;
 * what matches it is built on first use. */
#pragma once

#include "base/arena.h"

/* Immutable, and shared by threads. */
typedef struct Regex Regex;

typedef struct RegexError {
    size_t offset;   /* in the pattern, in characters from 0 */
    bool over_limit; /* the pattern may be sound, but is too large or too deep */
    char message[160];
} RegexError;

typedef enum PatternSyntax {
    PATTERNS_ECMA, /* the grammar of the `u` flag, or failing that the legacy one */
    PATTERNS_ANY,  /* between those two, the syntax of other languages, such as "(?i)" and "\z" */
} PatternSyntax;

/* `id` is the caller's number for the pattern: small, and different for each that one Matcher will
 * see. The result lives in `arena`. NULL for a pattern that is malformed or that jsv cannot match.
 */
const Regex *regex_new(Arena *arena, Text pattern, size_t id, PatternSyntax syntax,
                       RegexError *error);

Text regex_source(const Regex *regex);

/* Whether it is read by the legacy grammar, and so matches UTF-16 code units. */
bool regex_is_legacy(const Regex *regex);

/* The first piece of another language's syntax in it, such as "inline flags", or NULL. */
const char *regex_foreign_syntax(const Regex *regex);

/* Why it may not mean what its author meant, as a clause for a warning; or NULL. */
const char *regex_caveat(const Regex *regex);

/* Whether it matches every string, as "" and ".*" do. May say no when it cannot tell. */
bool regex_matches_everything(const Regex *regex);

/* Whether the grammar of the `u` flag accepts the text: the "regex" format. */
bool regex_is_well_formed(Text pattern);

/* One thread's compiled patterns and working memory. */
typedef struct Matcher Matcher;

Matcher *matcher_new(void);
void matcher_free(Matcher *matcher);

typedef enum Match { MATCH_NO, MATCH_YES, MATCH_GAVE_UP } Match;

/* Whether the pattern matches anywhere in `subject`, which is padded UTF-8 and may hold NUL and
 * lone surrogates. Work beyond one pass over the subject is taken from `*steps`, at roughly 10 ns
 * a step, and the match gives up when they run out. The answer and the steps taken do not depend
 * on what the matcher has seen before. */
Match regex_match(Matcher *matcher, const Regex *regex, Text subject, int64_t *steps);
