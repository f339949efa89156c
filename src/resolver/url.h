/* What is secret in a URL, and whose it is. URLs are in normal form. */
#pragma once

#include "base/uri.h"

bool ends_with_ignoring_case(Text text, const char *ending);

/* Without "user:password@". */
Text url_without_user(Arena *arena, Text url);

/* For messages and the cache: that, with "***" for a token or a signature in the query. */
Text url_shown(Arena *arena, Text url);

/* The scheme, host and port. */
Text url_origin(Arena *arena, Text url);
