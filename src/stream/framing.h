/* The syntaxes that have many instances in one input: where a stream of each can be cut into
 * blocks, and how a block is cut into records. */
#pragma once

#include "stream/block.h"
#include "stream/layout.h"

/* The passing over of what is left of a broken record. A zeroed one passes over nothing. */
typedef struct Skipping {
    bool in_line;     /* up to the next LF */
    bool in_document; /* and over all that looks like more of the same document */
    bool copies;      /* to standard output, for --pass invalid */
    size_t indent;    /* of the record's first line */
    bool is_flat;     /* the last line was a later one, and was indented no further */
    char last;        /* the last byte that was not white space */
} Skipping;

typedef struct Framer {
    /* The last boundary in `text`, of which the first `from` bytes have been searched before. */
    RecordBoundary (*find_boundary)(Text text, size_t from);
    /* Checks the records in the block's bytes, as far as more input could not change the answers,
     * and returns that offset. With no `reader` the block is closed at a boundary, and its text
     * goes on to that boundary's `line_end`. */
    size_t (*check)(Block *block, StreamReader *reader, Skipping *skipping);
    /* `check` tries to parse a record that is not known to be whole. */
    bool parses_to_find_end;
} Framer;

extern const Framer NDJSON_FRAMER, VALUES_FRAMER, JSON_SEQ_FRAMER, YAML_FRAMER;

/* Checks the documents of a text that is a whole YAML input, or some whole documents of one. */
void yaml_check_documents(Checker *checker, Text text, bool starts_input, bool ends_input);
