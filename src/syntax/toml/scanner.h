/* The words of TOML: keys, strings, numbers, booleans and dates. */
#pragma once

#include "document/document.h"

/* A place in a source that is known to be UTF-8. A function that takes one and returns false has
 * filled in `status` and `error`. */
typedef struct TomlScanner {
    Document *document;
    Text source;
    size_t at;
    Buffer scratch;
    ReadStatus status;
    ReadError *error;
} TomlScanner;

enum { TOML_END = -1 };

/* The byte that is `ahead` bytes further on, or TOML_END. */
static inline int toml_peek(const TomlScanner *scanner, size_t ahead) {
    size_t at = scanner->at + ahead;
    return at < scanner->source.length ? (uint8_t)scanner->source.data[at] : TOML_END;
}

static inline bool toml_take(TomlScanner *scanner, int byte) {
    bool found = toml_peek(scanner, 0) == byte;
    scanner->at += found;
    return found;
}

/* Whether a byte may stand in a comment or a string. */
static inline bool toml_is_text(int byte) {
    return (byte >= ' ' && byte != 0x7F) || byte == '\t';
}

void toml_skip_spaces(TomlScanner *scanner);
bool toml_take_newline(TomlScanner *scanner);

/* These record that the source is malformed, and return false. The second adds what it found. */
bool toml_fail(TomlScanner *scanner, size_t offset, const char *message);
bool toml_expected(TomlScanner *scanner, const char *wanted);

/* Gives the error that was just recorded a related place, and returns false. */
bool toml_relate(TomlScanner *scanner, size_t related);

/* Each reads one thing, and adds it to the document. A key is one part of a dotted key. */
bool toml_read_key(TomlScanner *scanner);
bool toml_read_string(TomlScanner *scanner);
bool toml_read_word(TomlScanner *scanner);
