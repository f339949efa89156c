/* Fetching one URL: its redirects and retries, all under one deadline. */
#pragma once

#include "resolver/cache.h"
#include "resolver/credentials.h"

/* What fetches share. They change nothing in it but `dead_hosts`, so threads may use one. */
typedef struct Client {
    const ResolverOptions *options;
    Credentials credentials;
    DeadHosts *dead_hosts;
} Client;

typedef enum Fetched {
    FETCHED_NEW,
    FETCHED_UNCHANGED,
    FETCHED_ABSENT,  /* the server says that there is no such document */
    FETCHED_DENIED,  /* or that the user may not have it */
    FETCHED_REFUSED, /* jsv will not take it, for a reason that an older copy should not hide */
    FETCHED_NOTHING, /* the server is down or out of reach */
} Fetched;

typedef struct Response {
    Fetched fetched;
    Copy copy;       /* after FETCHED_NEW, all but its URL and time; the caller frees the body */
    bool no_store;   /* after the first two: the server forbids keeping the document */
    Failure failure; /* after the last four */
} Response;

/* `*curl` is the calling thread's own, and is loaded if it is NULL. `known` is an older copy to
 * revalidate, or NULL. The response's text is put in `arena`. */
Response http_fetch(const Client *client, Curl **curl, Arena *arena, Text url, const Copy *known);

/* The failure for a document over --max-fetch-size. */
Failure failure_too_large(Arena *arena, const ResolverOptions *options);
