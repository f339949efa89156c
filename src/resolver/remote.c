/* When the cache serves and when the network. A response is stored only once it has parsed, so a
 * bad one never replaces a good one, and whatever a URL came to is kept for the rest of the run. */
#include "resolver/internal.h"

#include "resolver/copy.h"
#include "resolver/prefetch.h"
#include "resolver/url.h"

/* All fetched documents together may be this many times --max-fetch-size, or its default. */
enum { TOTAL_SIZE_FACTOR = 4 };

struct Remote {
    Client client;
    Curl *curl;                 /* loaded at the first fetch */
    LIST(Download *) downloads; /* made ahead by remote_prefetch */
    Map downloaded;             /* the same, by URL */
    Map sources;                /* by URL and base URI */
    Map misses;                 /* by URL */
    size_t count, total_size;
};

Remote *remote_new(const ResolverOptions *options, Problems *problems) {
    Remote *remote = NEW(Remote);
    remote->client.options = options;
    remote->client.dead_hosts = options->dead_hosts ? options->dead_hosts : dead_hosts_new();
    if (credentials_read(&remote->client.credentials, options, problems))
        return remote;
    remote_free(remote);
    return NULL;
}

void remote_free(Remote *remote) {
    if (!remote->client.options->dead_hosts)
        dead_hosts_free(remote->client.dead_hosts);
    credentials_free(&remote->client.credentials);
    curl_unload(remote->curl);
    FOR_LIST (download, remote->downloads) {
        buffer_free(&(*download)->response.copy.body);
        arena_free(&(*download)->arena);
    }
    free(remote->downloads.items);
    map_free(&remote->downloaded);
    map_free(&remote->sources);
    map_free(&remote->misses);
    free(remote);
}

void remote_trust(Remote *remote, Text url) {
    if (uri_is_http(url))
        credentials_trust(&remote->client.credentials, url);
}

static Text route_of(UrlLookup *lookup, Text url) {
    return arena_printf(&lookup->resolver->arena, "%.*s %.*s", TEXT_ARGS(url),
                        TEXT_ARGS(lookup->uri));
}

static StoredSource *use_copy(UrlLookup *lookup, const Copy *copy) {
    StoredSource *stored = copy_read(lookup, copy);
    if (stored)
        lookup->resolver->remote->total_size += stored->bytes.length;
    return stored;
}

static StoredSource *use_and_store(UrlLookup *lookup, Copy *copy, bool no_store) {
    Resolver *resolver = lookup->resolver;
    copy->url = url_shown(&resolver->arena, lookup->url);
    copy->fetched = time(NULL);
    StoredSource *stored = use_copy(lookup, copy);
    if (stored && !value_is(stored->source.document.values, KINDS_CONTAINER | KIND_BOOLEAN))
        return url_lookup_fail(
            lookup,
            (Failure){STATUS_BAD_SCHEMA,
                      arena_printf(&resolver->arena, "the server sent a bare %s, not a schema",
                                   kind_name(stored->source.document.values->kind))});
    if (stored && !resolver->options.no_cache)
        (no_store ? cache_remove : cache_store)(&resolver->arena, lookup->url, copy);
    return stored;
}

static StoredSource *use_stale(UrlLookup *lookup, const Copy *stale) {
    Text cause = lookup->miss.failure.message;
    StoredSource *stored = use_copy(lookup, stale);
    char date[64] = "";
    struct tm parts;
    if (gmtime_r(&stale->fetched, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", &parts);
    if (stored)
        problems_add(lookup->problems, STATUS_OK, (Place){.file = stale->url},
                     "using the stale copy cached on %s: %s", date, cause.data)
            ->rule = TEXT("cached-copy");
    return stored;
}

static Response take_response(UrlLookup *lookup, const Copy *known) {
    Remote *remote = lookup->resolver->remote;
    Download *download = map_get(&remote->downloaded, lookup->url);
    /* Another run may have removed the entry that the download revalidated. */
    if (!download || !download->is_done ||
        (download->response.fetched == FETCHED_UNCHANGED && !known))
        return http_fetch(&remote->client, &remote->curl, &lookup->resolver->arena, lookup->url,
                          known);
    Response response = download->response;
    download->response = (Response){0};
    download->is_done = false;
    return response;
}

static Miss miss_of(Fetched fetched) {
    if (fetched == FETCHED_DENIED || fetched == FETCHED_NOTHING)
        return MISS_UNREACHABLE;
    return fetched == FETCHED_ABSENT ? MISS_ABSENT : MISS_AT_FAULT;
}

/* Whether a cached copy may serve when the server cannot be asked. It must not replace a vendored
 * one, which may be the newer. */
static bool may_fall_back(UrlLookup *lookup, Cached cached) {
    return cached &&
           !was_vendored(lookup->resolver, lookup->uri.length ? lookup->uri : lookup->url);
}

static StoredSource *fetch(UrlLookup *lookup, Cached cached, Copy *stale) {
    Response response = take_response(lookup, cached == CACHED_OWN ? stale : NULL);
    if (response.fetched == FETCHED_UNCHANGED)
        return use_and_store(lookup, stale, response.no_store);
    lookup->miss = (UrlMiss){.failure = response.failure, .kind = miss_of(response.fetched)};
    bool is_new = response.fetched == FETCHED_NEW;
    StoredSource *stored = is_new ? use_and_store(lookup, &response.copy, response.no_store) : NULL;
    buffer_free(&response.copy.body);
    bool may_be_transient = is_new || response.fetched == FETCHED_NOTHING;
    return !stored && may_fall_back(lookup, cached) && may_be_transient ? use_stale(lookup, stale)
                                                                        : stored;
}

static StoredSource *use_offline(UrlLookup *lookup, Cached cached, const Copy *copy) {
    if (!may_fall_back(lookup, cached)) {
        Text message = lookup->resolver->options.no_cache
                           ? TEXT("--offline forbids fetching it")
                           : TEXT("it is not in the cache, and --offline forbids fetching it");
        lookup->miss = (UrlMiss){
            .failure = {STATUS_BAD_SCHEMA, message}, .kind = MISS_UNREACHABLE, .is_offline = true};
        return NULL;
    }
    if (cached == CACHED_BORROWED && copy->request.length)
        problems_add(lookup->problems, STATUS_OK, (Place){.file = copy->url},
                     "using a cached copy that was fetched with credentials, though this run has "
                     "none")
            ->rule = TEXT("cached-copy");
    return use_copy(lookup, copy);
}

static Cached load_cached(Resolver *resolver, Text url, Copy *copy) {
    *copy = (Copy){0};
    return resolver->options.no_cache
               ? CACHED_NOTHING
               : cache_load(&resolver->arena, url, &resolver->remote->client.credentials, copy);
}

/* `jsv vendor` wants what the server has today. */
static bool is_fresh(const Resolver *resolver, Cached cached, const Copy *copy) {
    double age = difftime(time(NULL), copy->fetched);
    return cached == CACHED_OWN && age >= 0 && age < resolver->options.cache_ttl &&
           !is_vendoring(resolver);
}

static StoredSource *from_cache_or_network(UrlLookup *lookup) {
    const ResolverOptions *options = &lookup->resolver->options;
    Copy copy;
    Cached cached = load_cached(lookup->resolver, lookup->url, &copy);
    StoredSource *stored;
    if (options->offline)
        stored = use_offline(lookup, cached, &copy);
    else if (is_fresh(lookup->resolver, cached, &copy))
        stored = use_copy(lookup, &copy);
    else
        stored = fetch(lookup, cached, &copy);
    buffer_free(&copy.body);
    return stored;
}

/* What the cache serves counts too, so that a second run ends as the first did. */
static StoredSource *within_limits(UrlLookup *lookup) {
    Arena *arena = &lookup->resolver->arena;
    const ResolverOptions *options = &lookup->resolver->options;
    Remote *remote = lookup->resolver->remote;
    size_t usual = resolver_defaults().max_fetch_size;
    size_t each = options->max_fetch_size > usual ? options->max_fetch_size : usual;
    if (remote->count >= options->max_fetches)
        return url_lookup_fail(
            lookup,
            (Failure){STATUS_NO_VERDICT, arena_printf(arena,
                                                      "more than the limit of %zu remote schemas; "
                                                      "--max-fetches raises it",
                                                      options->max_fetches)});
    if (remote->total_size / TOTAL_SIZE_FACTOR > each)
        return url_lookup_fail(
            lookup, (Failure){STATUS_NO_VERDICT,
                              arena_printf(arena,
                                           "the remote schemas together are over the limit "
                                           "of %zu bytes; --max-fetch-size raises it",
                                           each * TOTAL_SIZE_FACTOR)});
    remote->count++;
    return from_cache_or_network(lookup);
}

static StoredSource *report(Search *search, const UrlLookup *lookup, const UrlMiss *miss) {
    Failure failure = miss->failure;
    if (miss->place.file.length)
        return search_refuse(search, failure.status, miss->place, failure.message);
    /* The message will name the URI, which is not the URL if --map has changed it. */
    Text name = lookup->uri.length ? url_shown(&search->resolver->arena, lookup->url) : TEXT("");
    search_note(search, "%s%s%s", name.data, name.length ? ": " : "", failure.message.data);
    /* After these two the search may go on elsewhere. */
    if (miss->kind != MISS_ABSENT && !miss->is_offline)
        search->failure = failure.status;
    /* Offline, a mirror on disk has the last word on what exists. */
    if (miss->kind != MISS_ABSENT && !(miss->is_offline && search->was_mirrored))
        search->miss = miss->kind;
    return NULL;
}

/* Of URLs that lead to one place, as http and https often do, the first gives the source. */
static StoredSource *remember(UrlLookup *lookup, Text route, StoredSource *stored) {
    Map *sources = &lookup->resolver->remote->sources;
    if (!lookup->uri.length) {
        void **same = map_slot(sources, route_of(lookup, stored->source.uri));
        stored = *same = *same ? *same : stored;
    }
    return *map_slot(sources, route) = stored;
}

StoredSource *remote_find(Search *search, Text url, Text uri) {
    Resolver *resolver = search->resolver;
    credentials_keep_password(&resolver->remote->client.credentials, url);
    UrlLookup lookup = {resolver, search->problems, url, uri, .miss = {.kind = MISS_AT_FAULT}};
    Text route = route_of(&lookup, url);
    StoredSource *stored = map_get(&resolver->remote->sources, route);
    if (stored)
        return stored;
    UrlMiss *known = map_get(&resolver->remote->misses, url);
    if (!known && search->wanted) {
        LIST_PUSH(*search->wanted, url);
        return search_stop(search);
    }
    if (!known) {
        stored = within_limits(&lookup);
        if (stored)
            return remember(&lookup, route, stored);
        known = ARENA_NEW(&resolver->arena, UrlMiss);
        *known = lookup.miss;
        *map_slot(&resolver->remote->misses, text_slice(route, 0, url.length)) = known;
    }
    return search->wanted ? NULL : report(search, &lookup, known);
}

/* Sets `*known` to the copy that a fetch would revalidate, without its body, or zeroes it. */
static bool must_fetch(Resolver *resolver, Text url, Copy *known) {
    Remote *remote = resolver->remote;
    Failure cause;
    if (map_get(&remote->downloaded, url) ||
        dead_hosts_find(remote->client.dead_hosts, url_origin(&resolver->arena, url), &cause))
        return false;
    Cached cached = load_cached(resolver, url, known);
    buffer_free(&known->body);
    if (cached != CACHED_OWN)
        *known = (Copy){0};
    return !is_fresh(resolver, cached, known);
}

bool remote_must_fetch(Resolver *resolver, Text url) {
    Copy known;
    return must_fetch(resolver, url, &known);
}

static void plan_download(Resolver *resolver, Text url) {
    Remote *remote = resolver->remote;
    Copy known;
    if (remote->downloads.count >= resolver->options.max_fetches ||
        !must_fetch(resolver, url, &known))
        return;
    Download *download = ARENA_NEW(&resolver->arena, Download);
    download->url = url;
    download->known = known;
    *map_slot(&remote->downloaded, url) = download;
    LIST_PUSH(remote->downloads, download);
}

static void add_references(Resolver *resolver, Download *download, Urls *references) {
    Copy cached = {0}, *copy = &download->response.copy;
    if (download->response.fetched == FETCHED_UNCHANGED)
        load_cached(resolver, download->url, copy = &cached);
    Problems ignored = {0};
    UrlLookup lookup = {.resolver = resolver, .problems = &ignored};
    copy->url = url_shown(&resolver->arena, download->url);
    StoredSource *stored = copy->body.length ? copy_read(&lookup, copy) : NULL;
    if (stored) {
        source_add_references(&stored->source, &resolver->arena, references);
        source_free(stored);
    }
    problems_free(&ignored);
    buffer_free(&cached.body);
}

void remote_prefetch(Resolver *resolver, const Urls *urls, Urls *references) {
    Remote *remote = resolver->remote;
    size_t first = remote->downloads.count;
    FOR_LIST (url, *urls)
        plan_download(resolver, *url);
    if (remote->downloads.count > first)
        download_all(&remote->client, remote->downloads.items + first,
                     remote->downloads.count - first);
    for (size_t i = first; i < remote->downloads.count; i++)
        add_references(resolver, remote->downloads.items[i], references);
}
