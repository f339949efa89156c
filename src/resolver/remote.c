/* When the cache serves and when the network. A response is stored only once it has parsed, so a
 * bad one never replaces a good one, and whatever a URL came to is kept for the rest of the run. */
#include "resolver/internal.h"

#include "input/archive.h"
#include "input/encoding.h"
#include "resolver/http.h"
#include "resolver/url.h"

/* All fetched documents together may be this many times --max-fetch-size, or its default. */
enum { TOTAL_SIZE_FACTOR = 4, UNPACKED_PIECE = 64 << 10 };

/* Why a URL cannot be had. */
typedef struct UrlMiss {
    Failure failure;
    Place place;    /* in the document, if it came but is unusable */
    bool is_absent; /* so the search may go on elsewhere */
} UrlMiss;

struct Remote {
    Client client;
    Map sources; /* by URL and base URI */
    Map misses;  /* by URL */
    size_t count, total_size;
};

typedef struct Lookup {
    Resolver *resolver;
    Problems *problems;
    Text url, uri;
    UrlMiss miss;
} Lookup;

static const struct {
    const char *ending;
    Syntax syntax;
} MEDIA_TYPES[] = {
    {"yaml", SYNTAX_YAML},   {"yml", SYNTAX_YAML},    {"toml", SYNTAX_TOML},
    {"json5", SYNTAX_JSON5}, {"jsonc", SYNTAX_JSONC}, {"json", SYNTAX_JSON},
};

Remote *remote_new(const ResolverOptions *options, Problems *problems) {
    Remote *remote = NEW(Remote);
    remote->client.options = options;
    if (credentials_read(&remote->client.credentials, options, problems))
        return remote;
    remote_free(remote);
    return NULL;
}

void remote_free(Remote *remote) {
    client_free(&remote->client);
    map_free(&remote->sources);
    map_free(&remote->misses);
    free(remote);
}

void remote_trust(Remote *remote, Text url) {
    if (uri_is_http(url))
        credentials_trust(&remote->client.credentials, url);
}

static Syntax syntax_of_media_type(Text type) {
    type = text_trim(text_slice(type, 0, text_find(type, ';')));
    for (size_t i = 0; i < COUNT_OF(MEDIA_TYPES); i++)
        if (ends_with_ignoring_case(type, MEDIA_TYPES[i].ending))
            return MEDIA_TYPES[i].syntax;
    return SYNTAX_UNKNOWN;
}

/* Servers say JSON or plain text of whatever they do not know, so an extension outranks those. */
static Syntax syntax_of(const Copy *copy) {
    Syntax declared = syntax_of_media_type(copy->content_type);
    Syntax clues[] = {declared == SYNTAX_JSON ? SYNTAX_UNKNOWN : declared,
                      syntax_of_path(uri_split(copy->final_url).path),
                      syntax_of_path(uri_split(copy->url).path)};
    for (size_t i = 0; i < COUNT_OF(clues); i++)
        if (clues[i] != SYNTAX_UNKNOWN)
            return clues[i];
    return declared;
}

static StoredSource *miss(Lookup *lookup, Failure failure) {
    lookup->miss = (UrlMiss){.failure = failure};
    return NULL;
}

/* Appends the body as UTF-8, unpacked if it is a file such as "schema.json.gz". */
static bool decode(Lookup *lookup, Text body, Buffer *out) {
    Arena *arena = &lookup->resolver->arena;
    const ResolverOptions *options = &lookup->resolver->options;
    Archive *archive = archive_new(body);
    if (!archive)
        buffer_add(out, body);
    for (size_t length = 1; archive && length && out->length <= options->max_fetch_size;) {
        length =
            archive_unpack(archive, &body, buffer_reserve(out, UNPACKED_PIECE), UNPACKED_PIECE);
        out->length += length;
    }
    if (archive)
        archive_finish(archive);
    bool is_too_large = out->length > options->max_fetch_size;
    const char *error = archive ? archive_error(archive) : NULL;
    if (is_too_large)
        miss(lookup, failure_too_large(arena, options));
    else if (error)
        miss(lookup, (Failure){STATUS_BAD_SCHEMA, arena_copy(arena, text_of(error))});
    else
        encoding_to_utf8(out, NULL);
    archive_free(archive);
    return !is_too_large && !error;
}

static bool parse(Lookup *lookup, StoredSource *stored, Syntax syntax) {
    Arena *arena = &lookup->resolver->arena;
    Problems found = {0};
    Search search = {.resolver = lookup->resolver, .problems = &found};
    bool is_parsed = source_parse(&search, stored, buffer_text(&stored->bytes), syntax);
    FOR_LIST (problem, found.list) {
        if (is_parsed)
            problems_add(lookup->problems, STATUS_OK, problem->place, "%s", problem->message.data);
        else
            lookup->miss =
                (UrlMiss){.failure = {problem->status, arena_copy(arena, problem->message)},
                          .place = {stored->source.name, problem->place.position}};
    }
    problems_free(&found);
    return is_parsed;
}

static Text route_of(Lookup *lookup, Text url) {
    return arena_printf(&lookup->resolver->arena, "%.*s %.*s", TEXT_ARGS(url),
                        TEXT_ARGS(lookup->uri));
}

static StoredSource *use_copy(Lookup *lookup, const Copy *copy) {
    Resolver *resolver = lookup->resolver;
    Text base = lookup->uri.length ? url_shown(&resolver->arena, lookup->uri) : copy->final_url;
    StoredSource *stored = source_new(resolver, base, copy->url, ORIGIN_NETWORK);
    if (decode(lookup, buffer_text(&copy->body), &stored->bytes) &&
        parse(lookup, stored, syntax_of(copy))) {
        resolver->remote->total_size += stored->bytes.length;
        return stored;
    }
    source_free(stored);
    return NULL;
}

static StoredSource *use_and_store(Lookup *lookup, Copy *copy) {
    Resolver *resolver = lookup->resolver;
    copy->url = url_shown(&resolver->arena, lookup->url);
    copy->fetched = time(NULL);
    StoredSource *stored = use_copy(lookup, copy);
    if (stored && !value_is(stored->source.document.values, KINDS_CONTAINER | KIND_BOOLEAN))
        return miss(
            lookup,
            (Failure){STATUS_BAD_SCHEMA,
                      arena_printf(&resolver->arena, "the server sent a bare %s, not a schema",
                                   kind_name(stored->source.document.values->kind))});
    if (stored && !resolver->options.no_cache)
        cache_store(&resolver->arena, lookup->url, copy);
    return stored;
}

static StoredSource *use_stale(Lookup *lookup, const Copy *stale) {
    Text cause = lookup->miss.failure.message;
    StoredSource *stored = use_copy(lookup, stale);
    char date[64] = "";
    struct tm parts;
    if (gmtime_r(&stale->fetched, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", &parts);
    if (stored)
        problems_add(lookup->problems, STATUS_OK, (Place){.file = stale->url},
                     "using the stale copy cached on %s: %s", date, cause.data);
    return stored;
}

static StoredSource *fetch(Lookup *lookup, Copy *stale) {
    Resolver *resolver = lookup->resolver;
    Copy copy = {0};
    Fetched fetched = http_fetch(&resolver->remote->client, &resolver->arena, lookup->url, stale,
                                 &copy, &lookup->miss.failure);
    if (fetched == FETCHED_UNCHANGED && stale)
        return use_and_store(lookup, stale);
    StoredSource *stored = fetched == FETCHED_NEW ? use_and_store(lookup, &copy) : NULL;
    buffer_free(&copy.body);
    lookup->miss.is_absent = fetched == FETCHED_ABSENT;
    bool may_be_transient = fetched == FETCHED_NOTHING || fetched == FETCHED_NEW;
    return !stored && stale && may_be_transient ? use_stale(lookup, stale) : stored;
}

static StoredSource *from_cache_or_network(Lookup *lookup) {
    const ResolverOptions *options = &lookup->resolver->options;
    Copy cached = {0};
    bool is_cached =
        !options->no_cache && cache_load(&lookup->resolver->arena, lookup->url, &cached);
    double age = difftime(time(NULL), cached.fetched);
    StoredSource *stored = NULL;
    if (is_cached && (options->offline || (age >= 0 && age < options->cache_ttl)))
        stored = use_copy(lookup, &cached);
    else if (!options->offline)
        stored = fetch(lookup, is_cached ? &cached : NULL);
    else
        lookup->miss =
            (UrlMiss){.failure = {STATUS_BAD_SCHEMA,
                                  options->no_cache ? TEXT("--offline forbids fetching it")
                                                    : TEXT("it is not in the cache, and --offline "
                                                           "forbids fetching it")},
                      .is_absent = true};
    buffer_free(&cached.body);
    return stored;
}

/* What the cache serves counts too, so that a second run ends as the first did. */
static StoredSource *within_limits(Lookup *lookup) {
    Arena *arena = &lookup->resolver->arena;
    const ResolverOptions *options = &lookup->resolver->options;
    Remote *remote = lookup->resolver->remote;
    size_t usual = resolver_defaults().max_fetch_size;
    size_t each = options->max_fetch_size > usual ? options->max_fetch_size : usual;
    if (remote->count >= options->max_fetches)
        return miss(lookup, (Failure){STATUS_NO_VERDICT,
                                      arena_printf(arena,
                                                   "more than the limit of %zu remote schemas; "
                                                   "--max-fetches raises it",
                                                   options->max_fetches)});
    if (remote->total_size / TOTAL_SIZE_FACTOR > each)
        return miss(lookup, (Failure){STATUS_NO_VERDICT,
                                      arena_printf(arena,
                                                   "the remote schemas together are over the limit "
                                                   "of %zu bytes; --max-fetch-size raises it",
                                                   each * TOTAL_SIZE_FACTOR)});
    remote->count++;
    return from_cache_or_network(lookup);
}

static StoredSource *report(Search *search, const Lookup *lookup, const UrlMiss *miss) {
    Failure failure = miss->failure;
    if (miss->place.file.length)
        return search_refuse(search, failure.status, miss->place, failure.message);
    /* The message will name the URI, which is not the URL if --map has changed it. */
    Text name = lookup->uri.length ? url_shown(&search->resolver->arena, lookup->url) : TEXT("");
    search_note(search, "%s%s%s", name.data, name.length ? ": " : "", failure.message.data);
    if (!miss->is_absent)
        search->failure = failure.status;
    return NULL;
}

/* Of URLs that lead to one place, as http and https often do, the first gives the source. */
static StoredSource *remember(Lookup *lookup, Text route, StoredSource *stored) {
    Map *sources = &lookup->resolver->remote->sources;
    if (!lookup->uri.length) {
        void **same = map_slot(sources, route_of(lookup, stored->source.uri));
        stored = *same = *same ? *same : stored;
    }
    return *map_slot(sources, route) = stored;
}

StoredSource *remote_find(Search *search, Text url, Text uri) {
    Resolver *resolver = search->resolver;
    Lookup lookup = {resolver, search->problems, url, uri, .miss = {.is_absent = false}};
    Text route = route_of(&lookup, url);
    StoredSource *stored = map_get(&resolver->remote->sources, route);
    if (stored)
        return stored;
    UrlMiss *known = map_get(&resolver->remote->misses, url);
    if (!known) {
        stored = within_limits(&lookup);
        if (stored)
            return remember(&lookup, route, stored);
        known = ARENA_NEW(&resolver->arena, UrlMiss);
        *known = lookup.miss;
        *map_slot(&resolver->remote->misses, text_slice(route, 0, url.length)) = known;
    }
    return report(search, &lookup, known);
}
