/* Cuts a YAML stream into its documents. A marker at the start of a line means the same wherever
 * it stands, so this needs no parser, and a broken document cannot spoil the next. */
#pragma once

#include "base/text.h"

/* Offsets in the source. One record starts where the last one ended. */
typedef struct YamlRecord {
    size_t start; /* of the comments and directives that come first */
    size_t body;  /* of the "---" or, if there is none, of the first line of content */
    size_t end;   /* after the "..." line, if there is one */
    size_t end_marker;
    size_t first_directive, directive_bytes;
    bool has_start_marker, has_content, has_end_marker;
} YamlRecord;

YamlRecord yaml_record_at(Text source, size_t start);

/* The byte at `offset`, with a line end standing for whatever is outside the text. */
static inline char yaml_byte(Text text, size_t offset) {
    if (offset < text.length)
        return text.data[offset];
    return '\n';
}

static inline bool yaml_is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

static inline bool yaml_is_break(char byte) {
    return byte == '\n' || byte == '\r';
}

static inline bool yaml_is_space(char byte) {
    return yaml_is_blank(byte) || yaml_is_break(byte);
}

static inline bool yaml_is_one_of(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

/* Each takes an offset and returns one. A line ends before its line break. */
size_t yaml_skip_blanks(Text text, size_t offset);
size_t yaml_skip_space(Text text, size_t offset);
size_t yaml_skip_byte_order_marks(Text text, size_t offset);
size_t yaml_line_start(Text text, size_t offset);
size_t yaml_line_end(Text text, size_t offset);
size_t yaml_next_line(Text text, size_t offset);
