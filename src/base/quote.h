/* Users' text in messages. Whatever could move a cursor, start a line or reorder what a terminal
 * shows is written as an escape: controls, line separators, bidirectional marks, lone surrogates
 * and bytes that are not UTF-8. */
#pragma once

#include "base/buffer.h"

/* Whether a code point is one of those. */
bool is_unsafe_to_show(uint32_t code_point);

/* Appends `text` with those escaped and nothing else changed. Doing it twice changes no more. */
void buffer_add_safe(Buffer *buffer, Text text);

/* Appends `text` as a JSON string, with U+FFFD for a byte that is not UTF-8. After `limit`
 * characters it is cut short with "..."; SIZE_MAX keeps it whole. */
void buffer_add_quoted(Buffer *buffer, Text text, size_t limit);
