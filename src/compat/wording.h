/* Words that `jsv compat` and `jsv lint` share. */
#pragma once

#include "document/value.h"

/* Appends the names of these types, as in "string, integer or null". */
void add_kind_names(Buffer *out, Kinds kinds);
