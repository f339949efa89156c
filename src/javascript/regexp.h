/* A pattern in another language's syntax, written as ECMAScript's. */
#pragma once

#include "base/buffer.h"
#include "regex/regex.h"

/* Appends the source of a RegExp that, with the flag "u", matches the strings that `regex` does.
 * Returns NULL, or else what the pattern has that JavaScript cannot match as jsv does. */
const char *js_add_regexp(Buffer *out, const Regex *regex);
