/* Values to JSON text, with key order and the spelling of numbers kept. */
#pragma once

#include "document/value.h"

/* Appends `value` on one line. Returns false if it holds Infinity or NaN, for which JSON has no
 * spelling; they are then written as null. */
bool json_write(Buffer *out, const Value *value);

/* The same, indented by two spaces for each level. */
bool json_write_indented(Buffer *out, const Value *value);

/* For messages: about `limit` characters of it, with "..." for what is left out, and with Infinity
 * and NaN by name. */
void json_write_brief(Buffer *out, const Value *value, size_t limit);
