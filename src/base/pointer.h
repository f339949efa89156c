/* JSON Pointers (RFC 6901). */
#pragma once

#include "base/buffer.h"

/* Appends "/" and the name, with "~" and "/" escaped. */
void pointer_add_name(Buffer *pointer, Text name);
void pointer_add_index(Buffer *pointer, size_t index);

/* Moves the first token of `*pointer` into `token`, unescaped. A "~" that starts no escape stands
 * for itself. False if the pointer does not start with "/". */
bool pointer_take_token(Text *pointer, Buffer *token);
