/* Counting the lines of a long text, at many times the speed of parsing it. */
#pragma once

#include "document/position.h"

size_t count_line_feeds(Text text);

/* The same without the processor's widest vectors. */
size_t count_line_feeds_portable(Text text);

/* The offset just after the last LF in `text`, or 0. */
size_t last_line_start(Text text);

/* Where `text` ends if it starts at `position`. Only LF ends a line. */
Position position_after(Position position, Text text);

/* The same where a lone CR ends a line too, as it does in a document. */
Position position_after_any_lines(Position position, Text text);
