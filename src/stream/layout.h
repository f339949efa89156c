/* What the look of a line of JSON tells, without parsing it: whether it starts a record, or is a
 * part of a document that is laid out over several lines. Such guesses only decide where to go on
 * after a fault and where threads may divide a stream. They never decide a verdict. */
#pragma once

#include "base/text.h"

/* At most this many bytes of a line are looked at. */
enum { LAYOUT_SPAN = 64 << 10 };

/* The byte before each value of a JSON text sequence. */
enum { RECORD_SEPARATOR = 0x1E };

/* The first offset from `offset` on that is not white space, or the length. */
size_t layout_skip_space(Text text, size_t offset);

/* The line that `rest` starts with, without its LF. */
Text layout_line(Text rest);

/* Whether the line leaves a bracket open. */
bool layout_is_open(Text line);

/* Whether the line only makes sense inside brackets: a member, an item and its comma, or an end. */
bool layout_is_fragment(Text line);

/* Whether a line that ends with `byte` must have more of its document after it. */
bool layout_expects_more(char byte);

typedef enum AfterValue { AFTER_LINE_END, AFTER_VALUE, AFTER_JUNK } AfterValue;

/* What comes after a value that ends at `offset`. Sets `*next` to after the line end, if that is
 * the answer. Looks at most LAYOUT_LOOKAHEAD bytes ahead. */
enum { LAYOUT_LOOKAHEAD = 1024 };
AfterValue layout_after_value(Text text, size_t offset, size_t *next);

/* A place in a run of values where one record surely ends and the next starts. */
typedef struct RecordBoundary {
    size_t offset;   /* the start of a line, or 0 if there is no boundary */
    size_t line_end; /* just after that line */
} RecordBoundary;

/* The last boundary whose line ends after `from`. No JSON value can reach across it, since it has a
 * value on each side and no comma, and the skipping of a broken document ends there. */
RecordBoundary layout_last_boundary(Text text, size_t from);
