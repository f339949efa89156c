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
    bool netrc;
} Credentials;

/* Takes --header, --header-origin and --netrc. False, with a problem that quotes no secret, if one
 * is wrong.
 */
bool credentials_read(Credentials *credentials, const ResolverOptions *options, Problems *problems);
void credentials_free(Credentials *credentials);

/* Lets the origin of `url` have the headers. */
void credentials_trust(Credentials *credentials, Text url);

/* Keeps the user and password of `url` for later requests to its origin, since base URIs have
 * none. */
void credentials_keep_password(Credentials *credentials, Text url);

/* Aims `request` at `url`, with what that origin may see. Its text is put in `arena`. */
void credentials_apply(const Credentials *credentials, Arena *arena, Text url, Request *request);

/* A digest of all that is sent to `origins`, which spaces separate, in fetching `url`. It tells
 * whether two fetches were made as the same user. Empty if nothing is sent. */
Text credentials_digest(const Credentials *credentials, Arena *arena, Text url, Text origins);

/* Whether the value of a Vary header names a header that these credentials may set. */
bool credentials_named_in(const Credentials *credentials, Text vary);
