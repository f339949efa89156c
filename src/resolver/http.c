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
    ATTEMPTS_IF_ASKED = 8,        /* while the server says when to come back */
    LONGEST_PAUSE_SECONDS = 3600, /* with no --timeout */
    /* The default --timeout leaves time for a large schema on a slow line. A server that sends
     * next to nothing is not given all of it, unless the user has chosen the time. */
    STALL_SECONDS = 7,
    FEWEST_REDIRECTS = 20,
    FETCHES_PER_REDIRECT = 50,
};

typedef struct Fetch {
    const Client *client;
    Curl *curl;
    Arena *arena;
    Text first, url; /* where it began, and where redirects have led */
    const Copy *known;
    double deadline; /* 0 for none */
    Buffer origins;  /* of each URL that was asked */
    Reply reply;
    Response *response;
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
    fetch->response->failure = (Failure){status, message};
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
                       .seconds = fetch->deadline > 0 ? fetch->deadline - now() : 0,
                       .stall_seconds = has_default_timeout(options) ? STALL_SECONDS : 0,
                       .max_size = options->max_fetch_size};
    if (fetch->deadline > 0 && request.seconds <= 0)
        return TRANSFER_TIMED_OUT;
    credentials_apply(&fetch->client->credentials, fetch->arena, fetch->url, &request);
    add_header(fetch, &request,
               "Accept:", TEXT("application/schema+json, application/json, */*;q=0.8"));
    if (is_revalidating(fetch)) {
        add_header(fetch, &request, "If-None-Match:", fetch->known->etag);
        add_header(fetch, &request, "If-Modified-Since:", fetch->known->last_modified);
    }
    Transfer transfer = curl_get(fetch->curl, &request, &fetch->reply);
    free(request.headers.items);
    return transfer;
}

/* GitHub and others say 403 for a rate limit, which Retry-After tells from a refusal. */
static bool is_transient(Fetch *fetch) {
    long code = fetch->reply.code;
    return code == 408 || code == 429 || code >= 500 ||
           (code == 403 && reply_retry_after(fetch->curl, &fetch->reply) >= 0);
}

static bool has_time_for(const Fetch *fetch, double seconds) {
    return fetch->deadline > 0 ? now() + seconds < fetch->deadline
                               : seconds <= LONGEST_PAUSE_SECONDS;
}

/* Waits for as long as the server asks, and a little longer for each retry. False if there is to
 * be no further attempt. */
static bool pause_before_retry(Fetch *fetch, int retries) {
    double asked = reply_retry_after(fetch->curl, &fetch->reply);
    double usual = FIRST_PAUSE_MS / 1000.0 * (retries ? 2 : 1);
    double seconds = asked > usual ? asked : usual;
    if (retries + 1 >= (asked > 0 ? ATTEMPTS_IF_ASKED : ATTEMPTS) || !has_time_for(fetch, seconds))
        return false;
    double end = now() + seconds;
    while ((seconds = end - now()) > 0)
        poll(NULL, 0, seconds < 1 ? (int)(seconds * 1000) + 1 : 1000);
    return true;
}

static Transfer request_with_retries(Fetch *fetch, int *retries) {
    for (;; ++*retries) {
        Transfer transfer = request_once(fetch);
        bool is_worth_retrying =
            transfer == TRANSFER_DROPPED || (transfer == TRANSFER_DONE && is_transient(fetch));
        if (!is_worth_retrying || !pause_before_retry(fetch, *retries))
            return transfer;
    }
}

static Fetched fail_transfer(Fetch *fetch, Transfer transfer) {
    const ResolverOptions *options = fetch->client->options;
    const char *error = buffer_string(&fetch->reply.error);
    switch (transfer) {
    case TRANSFER_TOO_LARGE:
        fetch->response->failure = failure_too_large(fetch->arena, options);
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
    double asked = is_transient(fetch) ? reply_retry_after(fetch->curl, &fetch->reply) : -1;
    if (asked > 0 && !has_time_for(fetch, asked)) {
        fail(fetch, FETCHED_NOTHING, STATUS_BAD_SCHEMA,
             "the server answered HTTP %ld and asks for a pause of %g second%s, which is more than "
             "--timeout leaves",
             code, asked, asked == 1 ? "" : "s");
        /* A rate limit holds for every URL of the server. */
        if (code == 403 || code == 429)
            dead_hosts_give_up(fetch->client->dead_hosts, url_origin(fetch->arena, fetch->url),
                               fetch->response->failure);
        return FETCHED_NOTHING;
    }
    if (asked >= 0 && code == 403)
        return fail(fetch, FETCHED_NOTHING, STATUS_BAD_SCHEMA,
                    "the server's rate limit was reached (HTTP 403)");
    if (code == 401 || code == 403)
        return fail(fetch, FETCHED_DENIED, STATUS_BAD_SCHEMA,
                    "access denied (HTTP %ld); --header, --header-origin and --netrc give "
                    "credentials",
                    code);
    return fail(fetch, FETCHED_NOTHING, STATUS_BAD_SCHEMA, "the server answered HTTP %ld", code);
}

static Text field(Fetch *fetch, ReplyField name) {
    return arena_copy(fetch->arena, buffer_text(&fetch->reply.fields[name]));
}

static Fetched take_reply(Fetch *fetch) {
    long code = fetch->reply.code;
    Text vary = field(fetch, REPLY_VARY);
    /* "Vary: *" says that no later request may be given this reply. */
    fetch->response->no_store = field_lists(field(fetch, REPLY_CACHE_CONTROL), TEXT("no-store")) ||
                                field_lists(vary, TEXT("*"));
    if (code == 304 && is_revalidating(fetch))
        return FETCHED_UNCHANGED;
    if (code != 200 && code != 203)
        return fail_status(fetch);
    const Credentials *credentials = &fetch->client->credentials;
    Text origins = arena_copy(fetch->arena, text_trim(buffer_text(&fetch->origins)));
    fetch->response->copy =
        (Copy){.final_url = url_shown(fetch->arena, fetch->url),
               .content_type = field(fetch, REPLY_CONTENT_TYPE),
               .etag = field(fetch, REPLY_ETAG),
               .last_modified = field(fetch, REPLY_LAST_MODIFIED),
               .vary = vary,
               .origins = origins,
               .request = credentials_digest(credentials, fetch->arena, fetch->first, origins),
               .is_private = credentials_named_in(credentials, vary),
               .body = fetch->reply.body};
    fetch->reply.body = (Buffer){0};
    return FETCHED_NEW;
}

/* Asks the current URL. FETCHED_NEW here means that there is a reply, whatever its status. */
static Fetched ask(Fetch *fetch, int *retries) {
    DeadHosts *dead_hosts = fetch->client->dead_hosts;
    Text origin = url_origin(fetch->arena, fetch->url);
    Failure cause;
    if (dead_hosts_find(dead_hosts, origin, &cause))
        return fail(fetch, FETCHED_NOTHING, cause.status, "%s was given up for this run: %s",
                    origin.data, cause.message.data);
    buffer_printf(&fetch->origins, "%s ", origin.data);
    Transfer transfer = request_with_retries(fetch, retries);
    Fetched fetched = transfer == TRANSFER_DONE ? FETCHED_NEW : fail_transfer(fetch, transfer);
    if (fetch->reply.code)
        dead_hosts_note_reply(dead_hosts, origin);
    else if (fetched == FETCHED_NOTHING && transfer != TRANSFER_FAILED)
        dead_hosts_note_silence(dead_hosts, origin, fetch->response->failure);
    return fetched;
}

static bool is_redirect(const Reply *reply) {
    long code = reply->code;
    return (code == 301 || code == 302 || code == 303 || code == 307 || code == 308) &&
           reply->fields[REPLY_LOCATION].length;
}

static Fetched follow_redirects(Fetch *fetch) {
    size_t most = fetch->client->options->max_fetches / FETCHES_PER_REDIRECT;
    most = most > FEWEST_REDIRECTS ? most : FEWEST_REDIRECTS;
    int retries = 0;
    for (size_t redirects = 0; redirects <= most; redirects++) {
        Fetched fetched = ask(fetch, &retries);
        if (fetched != FETCHED_NEW)
            return fetched;
        if (!is_redirect(&fetch->reply))
            return take_reply(fetch);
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

Response http_fetch(const Client *client, Curl **curl, Arena *arena, Text url, const Copy *known) {
    Response response = {0};
    Fetch fetch = {client, *curl, arena, url, url, known, .response = &response};
    if (!*curl)
        fetch.curl = *curl = curl_load(&fetch.reply.error);
    if (client->options->timeout > 0)
        fetch.deadline = now() + client->options->timeout;
    response.fetched = *curl ? follow_redirects(&fetch)
                             : fail(&fetch, FETCHED_NOTHING, STATUS_NO_VERDICT,
                                    "fetching needs libcurl (the package libcurl4), which cannot "
                                    "be loaded: %s",
                                    buffer_string(&fetch.reply.error));
    if (response.failure.status && !text_equal(fetch.url, url))
        response.failure.message =
            arena_printf(arena, "redirected to %s: %s", url_shown(arena, fetch.url).data,
                         response.failure.message.data);
    reply_free(&fetch.reply);
    buffer_free(&fetch.origins);
    return response;
}
