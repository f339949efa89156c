/* The user's headers and passwords, and the origins that may see them. */
#pragma once

#include "base/map.h"
#include "resolver/curl.h"
#include "resolver/resolver.h"

/* Zeroed, it has none. */
typedef struct Credentials {
    Arena arena;
    LIST(const char *) headers;
    Map trusted;   /* the origins that get the headers */
    Map passwords; /* "user:password" by origin */
} Credentials;

/* Takes --header and --header-origin. False, with a problem that quotes no secret, if one is wrong.
 */
bool credentials_read(Credentials *credentials, const ResolverOptions *options, Problems *problems);
void credentials_free(Credentials *credentials);

/* Lets the origin of `url` have the headers. */
void credentials_trust(Credentials *credentials, Text url);

/* Aims `request` at `url`, with what that origin may see. A password in `url` is kept for later
 * requests to its origin, since base URIs have none. */
void credentials_apply(Credentials *credentials, Text url, Request *request);
