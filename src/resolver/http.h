/* Fetching one URL: its redirects and retries, all under one deadline. */
#pragma once

#include "resolver/cache.h"
#include "resolver/credentials.h"

/* Zeroed but for its options, it is ready. */
typedef struct Client {
    const ResolverOptions *options;
    Credentials credentials;
    Curl *curl; /* loaded at the first fetch */
} Client;

typedef enum Fetched {
    FETCHED_NEW,
    FETCHED_UNCHANGED,
    FETCHED_ABSENT,  /* the server says that there is no such document */
    FETCHED_REFUSED, /* for some other reason that an older copy should not hide */
    FETCHED_NOTHING, /* the server is down or out of reach */
} Fetched;

typedef struct Failure {
    Status status;
    Text message;
} Failure;

/* `known` is an older copy to revalidate, or NULL. FETCHED_NEW fills in `copy`, all but its URL and
 * time, and the last three fill in `failure`. Their text is put in `arena`. */
Fetched http_fetch(Client *client, Arena *arena, Text url, const Copy *known, Copy *copy,
                   Failure *failure);

void client_free(Client *client);

/* The failure for a document over --max-fetch-size. */
Failure failure_too_large(Arena *arena, const ResolverOptions *options);
