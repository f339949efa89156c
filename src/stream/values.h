/* Standard input and pipes with no syntax named: NDJSON, pretty-printed values, or both. */
#pragma once

#include "stream/block.h"

/* The passing over of what is left of a broken record. A zeroed one passes over nothing. */
typedef struct Skipping {
    bool in_line;     /* up to the next LF */
    bool in_document; /* and over the lines that look like more of the same document */
    bool copies;      /* to standard output, for --pass invalid */
    size_t indent;    /* of the record's first line */
    bool is_flat;     /* the last line was a later one, and was indented no further */
    char last;        /* the last byte that was not white space */
} Skipping;

/* Passes over the rest of the line from `offset`, as far as it has been read. Returns where to. */
size_t values_skip_line(Block *block, Skipping *skipping, size_t offset);

/* Checks the values in the block's bytes, as far as more input could not change the answers, and
 * returns that offset. With no `reader` the block is closed, and its text goes on to the end of the
 * line after it. A large array is read from `reader` to its end. */
size_t values_check(Block *block, StreamReader *reader, Skipping *skipping);
