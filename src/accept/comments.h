/* "# jsv: ignore", which accepts the faults of its line, or of the next if it stands alone. */
#pragma once

#include "syntax/reader.h"

/* Source offsets. */
typedef struct LineSpan {
    size_t start, end;
} LineSpan;

/* In the order of the source. A zeroed list is empty; free(lines.items) releases it. */
typedef LIST(LineSpan) IgnoredLines;

/* Replaces `lines` with those that the comments in `record`, a part of the document's source,
 * speak of. A string that only looks like such a comment is none. */
void ignored_lines_find(IgnoredLines *lines, const Document *document, Text record, Syntax syntax);

bool ignored_lines_hold(const IgnoredLines *lines, size_t offset);
