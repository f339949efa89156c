/* JavaScript source text: literals for users' values, and the runtime helpers that code calls.
 * Literals are plain ASCII with no "<" or ">", so they mean the same in a page of any encoding,
 * and cannot end a line, a comment or a <script> element. */
#pragma once

#include "document/value.h"

/* Appends `text` as it would be between the quotes of a string literal. */
void js_add_escaped(Buffer *out, Text text);

void js_add_string(Buffer *out, Text text);

/* Appends an expression that gives what JSON.parse would. */
void js_add_value(Buffer *out, const Value *value);

/* Appends, indented by one level, the helpers of runtime.js that `code` needs. */
void js_add_runtime(Buffer *out, Text code);
