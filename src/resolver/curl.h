/* One HTTP request through libcurl, which is loaded only when it is needed: linking it would add
 * some thirty shared objects to the start of every run. Under JSV_STATIC_CURL it is linked in. */
#pragma once

#include "base/buffer.h"
#include "base/list.h"

typedef struct Curl Curl;

/* NULL, with the reason appended to `error`, if the library cannot be loaded. */
Curl *curl_load(Buffer *error);
void curl_unload(Curl *curl);

typedef struct Request {
    const char *url;             /* http or https, without a password */
    const char *user, *password; /* or NULL; with `netrc`, that may give a user's password */
    LIST(const char *) headers;
    const char *cacert; /* or NULL */
    bool netrc;
    double seconds;     /* for all of it; 0 for no limit */
    long stall_seconds; /* for which next to nothing may arrive; 0 for no limit */
    size_t max_size;    /* of the decoded body */
} Request;

typedef enum Transfer {
    TRANSFER_DONE, /* whatever the status code */
    TRANSFER_NOT_CONNECTED,
    TRANSFER_DROPPED,
    TRANSFER_TIMED_OUT,
    TRANSFER_TOO_LARGE,
    TRANSFER_BAD_CA_FILE,
    TRANSFER_FAILED,
} Transfer;

typedef enum ReplyField {
    REPLY_CONTENT_TYPE,
    REPLY_ETAG,
    REPLY_LAST_MODIFIED,
    REPLY_RETRY_AFTER,
    REPLY_LOCATION,
    REPLY_DATE,
    /* These are lists, so a header that comes again adds to them. */
    REPLY_CACHE_CONTROL,
    REPLY_VARY,
    REPLY_FIELD_COUNT
} ReplyField;

/* A zeroed Reply is ready for use, and may be used again. */
typedef struct Reply {
    long code;                        /* 0 if no reply began */
    Buffer fields[REPLY_FIELD_COUNT]; /* empty if absent */
    Buffer body;
    Buffer error; /* unless the transfer is done */
} Reply;

/* Follows no redirect. */
Transfer curl_get(Curl *curl, const Request *request, Reply *reply);

/* The seconds that the reply's Retry-After asks for, as a number or a date. Negative if it has no
 * such header, or one that makes no sense. */
double reply_retry_after(const Curl *curl, Reply *reply);

/* Whether a header's value, such as "private, no-store", has `item` in any letter case. */
bool field_lists(Text value, Text item);

void reply_free(Reply *reply);
