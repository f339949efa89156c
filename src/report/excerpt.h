/* Text laid out in a terminal's columns: a source line with a value underlined, and wrapped
 * prose. */
#pragma once

#include "document/position.h"

/* A line as it is shown, and which of its columns to underline. */
typedef struct Excerpt {
    size_t column, width;
} Excerpt;

/* Appends at most `columns` of the line that `offset` is on, safe to show, with "..." for what is
 * left out. `value` starts there, or is NULL to mark one character. The time does not grow with
 * the length of the line. */
Excerpt excerpt_add(Buffer *out, const Locator *locator, size_t offset, const Value *value,
                    size_t columns);

/* How many characters `value`, which starts at `offset`, takes of its line. 1 if it is NULL. */
size_t excerpt_value_characters(Text source, size_t offset, const Value *value);

/* The most bytes that an excerpt of so many columns looks at, on each side of its offset. */
size_t excerpt_reach(size_t columns);

/* The columns that safe text takes. */
size_t excerpt_columns(Text text);

/* How many bytes of safe text to put on a line that has `columns` left, breaking before a space.
 * A word is never broken, so this is 0 if the first is too long and `may_be_empty`. */
size_t excerpt_fit(Text text, size_t columns, bool may_be_empty);
