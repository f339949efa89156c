/* What is secret in a URL, and whose it is. URLs are in normal form. */
#pragma once

#include "base/uri.h"

bool ends_with_ignoring_case(Text text, const char *ending);

/* Without "user:password@". */
Text url_without_user(Arena *arena, Text url);

/* For messages and the cache: that, with "***" for a token or a signature in the query. */
Text url_shown(Arena *arena, Text url);

/* For a file that others will see: that, with a digest in place of the query, since a query may
 * hold a secret under any name. */
Text url_for_lock(Arena *arena, Text url);

static inline bool uri_is_file(Text uri) {
    return text_starts_with(uri, TEXT("file:"));
}

/* The scheme, host and port. */
Text url_origin(Arena *arena, Text url);
