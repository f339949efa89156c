/* Fetching several URLs side by side. */
#pragma once

#include "resolver/http.h"

typedef struct Download {
    Text url;
    Copy known; /* an older copy to revalidate, without its body; or zeroed */
    bool is_done;
    Response response;
    Arena arena; /* the response's text */
} Download;

/* Returns when all are done. It leaves some undone if they grow too large to hold, and all if
 * libcurl cannot be loaded or no thread can be started. */
void download_all(const Client *client, Download **downloads, size_t count);
