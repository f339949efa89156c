/* Inside the careful JSON reader. json.c follows the structure, string.c and word.c read
 * the tokens, and mistake.c words the error for a token that is out of place. */
#pragma once

#include "syntax/json/json.h"

typedef struct Scanner {
    Text source;
    size_t at;
    Syntax syntax; /* SYNTAX_JSON, SYNTAX_JSONC or SYNTAX_JSON5 */
    bool is_line;  /* of NDJSON, for which no other syntax would do */
    bool allows_comments;
    ReadError *error;
    Buffer scratch; /* the last token, if its text is not a slice of the source */
} Scanner;

enum { END_OF_SOURCE = -1 };

/* The byte that is `ahead` of the scanner's place. */
static inline int scanner_peek(const Scanner *scanner, size_t ahead) {
    size_t at = scanner->at + ahead;
    return at < scanner->source.length ? (uint8_t)scanner->source.data[at] : END_OF_SOURCE;
}

static inline Text scanner_rest(const Scanner *scanner) {
    return text_from(scanner->source, scanner->at);
}

static inline bool scanner_at_quote(const Scanner *scanner) {
    int byte = scanner_peek(scanner, 0);
    return byte == '"' || (byte == '\'' && scanner->syntax == SYNTAX_JSON5);
}

static inline bool scanner_at_comment(const Scanner *scanner) {
    int next = scanner_peek(scanner, 1);
    return scanner_peek(scanner, 0) == '/' && (next == '/' || next == '*');
}

/* A word is a run of these bytes: a number, a literal, or something that was meant as one. */
static inline bool json_is_word_byte(int byte) {
    return ascii_is_digit(byte) || ascii_is_letter(byte) || byte == '-' || byte == '.' ||
           byte == '+' || byte == '_' || byte == '$';
}

/* The word that `text` starts with, which may be empty. */
Text json_word(Text text);

/* Each of these three reads the token at the scanner's place, and moves past it. */
ReadStatus json_scan_word(Scanner *scanner, Document *document);
ReadStatus json_scan_string(Scanner *scanner, Text *text);
/* A JSON5 key without quotes. The name is empty if none starts here. */
ReadStatus json_scan_name(Scanner *scanner, Text *name);

/* Whether JSON5 counts a character as white space, beyond the four that JSON does. */
bool json5_is_space(uint32_t code_point);

typedef enum Expected {
    EXPECTED_VALUE,
    EXPECTED_KEY,
    EXPECTED_COLON,
    EXPECTED_COMMA, /* or the closing bracket */
    EXPECTED_END,
} Expected;

/* The innermost open bracket. */
typedef struct Bracket {
    Kinds kind; /* KIND_ARRAY, KIND_OBJECT, or 0 outside both */
    size_t offset;
} Bracket;

/* The error for what stands at the scanner's place instead of what was expected. */
ReadStatus json_fail_expected(const Scanner *scanner, Expected expected, Bracket bracket);

/* The error, at `offset`, for a string, a comment or a container that the source ends in. */
ReadStatus json_fail_unclosed(const Scanner *scanner, size_t offset, const char *what,
                              size_t opened);

/* Gives the error its related place, and returns READ_MALFORMED. */
ReadStatus json_relate(ReadError *error, size_t related);
