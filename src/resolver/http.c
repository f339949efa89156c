/* Redirects are followed here and not by libcurl, so that each hop gets only its own origin's
 * credentials, and an ETag goes back only to the URL that gave it. */
#include "resolver/http.h"

#include "resolver/url.h"

#include <poll.h>
#include <strings.h>
#include <time.h>

enum {
    ATTEMPTS = 3,
    FIRST_PAUSE_MS = 200,
    LONGEST_PAUSE_MS = 4000,
    /* The default --timeout leaves time for a large schema on a slow line. A server that sends
     * next to nothing is not given all of it, unless the user has chosen the time. */
    STALL_SECONDS = 7,
    FEWEST_REDIRECTS = 20,
    FETCHES_PER_REDIRECT = 50,
};

typedef struct Fetch {
    Client *client;
    Arena *arena;
    Text first, url; /* where it began, and where redirects have led */
    const Copy *known;
    double deadline; /* 0 for none */
    Reply reply;
    Failure *failure;
} Fetch;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

PRINTF_LIKE(4, 5)
static Fetched fail(Fetch *fetch, Fetched fetched, Status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text message = arena_vprintf(fetch->arena, format, arguments);
    va_end(arguments);
    if (!text_equal(fetch->url, fetch->first))
        message = arena_printf(fetch->arena, "redirected to %s: %s",
                               url_shown(fetch->arena, fetch->url).data, message.data);
    *fetch->failure = (Failure){status, message};
    return fetched;
}

Failure failure_too_large(Arena *arena, const ResolverOptions *options) {
    return (Failure){STATUS_NO_VERDICT,
                     arena_printf(arena,
                                  "larger than the limit of %zu bytes; --max-fetch-size raises it",
                                  options->max_fetch_size)};
}

static bool is_revalidating(const Fetch *fetch) {
    const Copy *known = fetch->known;
    return known && (known->etag.length || known->last_modified.length) &&
           text_equal(url_shown(fetch->arena, fetch->url), known->final_url);
}

/* Unless it has no value, or the user has given one of that name. */
static void add_header(Fetch *fetch, Request *request, const char *name, Text value) {
    FOR_LIST (header, request->headers)
        if (strncasecmp(*header, name, strlen(name)) == 0)
            return;
    if (value.length)
        LIST_PUSH(request->headers,
                  arena_printf(fetch->arena, "%s %.*s", name, TEXT_ARGS(value)).data);
}

static bool has_default_timeout(const ResolverOptions *options) {
    return options->timeout == resolver_defaults().timeout;
}

static Transfer request_once(Fetch *fetch) {
    const ResolverOptions *options = fetch->client->options;
    Request request = {.cacert = options->cacert,
                       .netrc = options->netrc,
                       .seconds = fetch->deadline > 0 ? fetch->deadline - now() : 0,
                       .stall_seconds = has_default_timeout(options) ? STALL_SECONDS : 0,
                       .max_size = options->max_fetch_size};
    if (fetch->deadline > 0 && request.seconds <= 0)
        return TRANSFER_TIMED_OUT;
    credentials_apply(&fetch->client->credentials, fetch->url, &request);
    add_header(fetch, &request,
               "Accept:", TEXT("application/schema+json, application/json, */*;q=0.8"));
    if (is_revalidating(fetch)) {
        add_header(fetch, &request, "If-None-Match:", fetch->known->etag);
        add_header(fetch, &request, "If-Modified-Since:", fetch->known->last_modified);
    }
    Transfer transfer = curl_get(fetch->client->curl, &request, &fetch->reply);
    free(request.headers.items);
    return transfer;
}

static bool is_transient(long code) {
    return code == 408 || code == 429 || code >= 500;
}

/* Waits for as long as the server asks, or else `usual_ms`. False if that would be too long. */
static bool pause_before_retry(Fetch *fetch, int usual_ms) {
    double asked_ms =
        1000 * (double)strtol(buffer_string(&fetch->reply.fields[REPLY_RETRY_AFTER]), NULL, 10);
    double pause_ms = asked_ms > usual_ms ? asked_ms : usual_ms;
    if (pause_ms > LONGEST_PAUSE_MS ||
        (fetch->deadline > 0 && now() + pause_ms / 1000 >= fetch->deadline))
        return false;
    poll(NULL, 0, (int)pause_ms);
    return true;
}

static Transfer request_with_retries(Fetch *fetch, int *retries) {
    for (;; ++*retries) {
        Transfer transfer = request_once(fetch);
        bool is_worth_retrying = transfer == TRANSFER_DROPPED ||
                                 (transfer == TRANSFER_DONE && is_transient(fetch->reply.code));
        if (!is_worth_retrying || *retries + 1 == ATTEMPTS ||
            !pause_before_retry(fetch, FIRST_PAUSE_MS << *retries))
            return transfer;
    }
}

static Fetched fail_transfer(Fetch *fetch, Transfer transfer) {
    const ResolverOptions *options = fetch->client->options;
    const char *error = buffer_string(&fetch->reply.error);
    switch (transfer) {
    case TRANSFER_TOO_LARGE:
        *fetch->failure = failure_too_large(fetch->arena, options);
        return FETCHED_REFUSED;
    case TRANSFER_TIMED_OUT:
        if (has_default_timeout(options) && now() + 1 < fetch->deadline)
            return fail(fetch, FETCHED_NOTHING, STATUS_NO_VERDICT,
                        "the server sent next to nothing for the limit of %d seconds; --timeout "
                        "raises it",
                        STALL_SECONDS);
        return fail(fetch, FETCHED_NOTHING, STATUS_NO_VERDICT,
                    "not fetched within the limit of %g second%s; --timeout raises it",
                    options->timeout, options->timeout == 1 ? "" : "s");
    case TRANSFER_BAD_CA_FILE: return fail(fetch, FETCHED_REFUSED, STATUS_BAD_USAGE, "%s", error);
    default:
        return fail(fetch, FETCHED_NOTHING, STATUS_BAD_SCHEMA, "%s%s", error,
                    strstr(error, "certificate problem") ? " (--cacert names a private CA)" : "");
    }
}

static Fetched fail_status(Fetch *fetch) {
    long code = fetch->reply.code;
    if (code == 404 || code == 410)
        return fail(fetch, FETCHED_ABSENT, STATUS_BAD_SCHEMA, "not found (HTTP %ld)", code);
    if (code == 401 || code == 403)
        return fail(fetch, FETCHED_REFUSED, STATUS_BAD_SCHEMA,
                    "access denied (HTTP %ld); --header, --header-origin and --netrc give "
                    "credentials",
                    code);
    return fail(fetch, FETCHED_NOTHING, STATUS_BAD_SCHEMA, "the server answered HTTP %ld", code);
}

static Text field(Fetch *fetch, ReplyField name) {
    return arena_copy(fetch->arena, buffer_text(&fetch->reply.fields[name]));
}

static Fetched take_reply(Fetch *fetch, Copy *copy) {
    long code = fetch->reply.code;
    if (code == 304 && is_revalidating(fetch))
        return FETCHED_UNCHANGED;
    if (code != 200 && code != 203)
        return fail_status(fetch);
    *copy = (Copy){.final_url = url_shown(fetch->arena, fetch->url),
                   .content_type = field(fetch, REPLY_CONTENT_TYPE),
                   .etag = field(fetch, REPLY_ETAG),
                   .last_modified = field(fetch, REPLY_LAST_MODIFIED),
                   .body = fetch->reply.body};
    fetch->reply.body = (Buffer){0};
    return FETCHED_NEW;
}

static bool is_redirect(const Reply *reply) {
    long code = reply->code;
    return (code == 301 || code == 302 || code == 303 || code == 307 || code == 308) &&
           reply->fields[REPLY_LOCATION].length;
}

static Fetched follow_redirects(Fetch *fetch, Copy *copy) {
    size_t most = fetch->client->options->max_fetches / FETCHES_PER_REDIRECT;
    most = most > FEWEST_REDIRECTS ? most : FEWEST_REDIRECTS;
    int retries = 0;
    for (size_t redirects = 0; redirects <= most; redirects++) {
        Transfer transfer = request_with_retries(fetch, &retries);
        if (transfer != TRANSFER_DONE)
            return fail_transfer(fetch, transfer);
        if (!is_redirect(&fetch->reply))
            return take_reply(fetch, copy);
        bool was_secure = text_starts_with(fetch->url, TEXT("https:"));
        fetch->url = uri_without_fragment(
            uri_resolve(fetch->arena, fetch->url, field(fetch, REPLY_LOCATION)));
        if (was_secure ? !text_starts_with(fetch->url, TEXT("https://")) : !uri_is_http(fetch->url))
            return fail(fetch, FETCHED_REFUSED, STATUS_BAD_SCHEMA, "%s",
                        was_secure ? "a redirect from https may lead only to https"
                                   : "a redirect may lead only to http or https");
    }
    return fail(
        fetch, FETCHED_NOTHING, STATUS_NO_VERDICT,
        "more than the limit of %zu redirects; --max-fetches raises it, by one for every %d", most,
        FETCHES_PER_REDIRECT);
}

Fetched http_fetch(Client *client, Arena *arena, Text url, const Copy *known, Copy *copy,
                   Failure *failure) {
    Fetch fetch = {client, arena, url, url, known, .failure = failure};
    if (!client->curl)
        client->curl = curl_load(&fetch.reply.error);
    if (client->options->timeout > 0)
        fetch.deadline = now() + client->options->timeout;
    Fetched fetched = client->curl ? follow_redirects(&fetch, copy)
                                   : fail(&fetch, FETCHED_NOTHING, STATUS_NO_VERDICT,
                                          "fetching needs libcurl (the package libcurl4), which "
                                          "cannot be loaded: %s",
                                          buffer_string(&fetch.reply.error));
    reply_free(&fetch.reply);
    return fetched;
}

void client_free(Client *client) {
    curl_unload(client->curl);
    credentials_free(&client->credentials);
}
