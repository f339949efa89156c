/* The order in which a URI is looked for. Nothing local is remembered by its URI alone, because
 * the answer depends on who asks: neighbours differ, and the network's schemas may see no files. */
#include "resolver/internal.h"

#include "document/equal.h"
#include "input/encoding.h"
#include "resolver/url.h"

#include <unistd.h>

ResolverOptions resolver_defaults(void) {
    return (ResolverOptions){.cache_ttl = 24 * 60 * 60,
                             .timeout = 30,
                             .max_fetches = 1000,
                             .max_fetch_size = (size_t)32 << 20,
                             .read = READ_DEFAULTS};
}

Resolver *resolver_new(const ResolverOptions *options, Problems *problems) {
    if (!refs_exist(options, problems))
        return NULL;
    Resolver *resolver = NEW(Resolver);
    resolver->options = *options;
    resolver->remote = remote_new(&resolver->options, problems);
    if (resolver->remote)
        return resolver;
    free(resolver);
    return NULL;
}

void resolver_free(Resolver *resolver) {
    if (!resolver)
        return;
    FOR_LIST (stored, resolver->stored)
        source_free(*stored);
    remote_free(resolver->remote);
    free(resolver->stored.items);
    free(resolver->refs.items);
    map_free(&resolver->embedded);
    map_free(&resolver->files);
    map_free(&resolver->answers);
    map_free(&resolver->vendored);
    arena_free(&resolver->arena);
    free(resolver);
}

/* What --resolver said of a URI. It is asked only once, whatever it says. */
typedef struct Answer {
    HookResult result;
    StoredSource *stored; /* whose bytes are its output */
    bool is_parsed;
} Answer;

/* What it prints may have come from anywhere, so it is trusted no more than the network. */
static Answer *run_command(Resolver *resolver, Text uri) {
    const Hook *command = &resolver->options.command;
    Text shown = url_shown(&resolver->arena, uri);
    StoredSource *stored =
        source_new(resolver, shown, shown, uri_is_file(uri) ? ORIGIN_LOCAL : ORIGIN_NETWORK);
    stored->source.offered = true;
    uri = arena_copy(&resolver->arena, uri);
    Answer *answer = ARENA_NEW(&resolver->arena, Answer);
    *answer =
        (Answer){command->call(command->context, uri, TEXT(""), &stored->bytes), stored, false};
    encoding_to_utf8(&stored->bytes, NULL);
    resolver->accepted_answers += answer->result == HOOK_ACCEPTED;
    return *map_slot(&resolver->answers, uri) = answer;
}

static StoredSource *ask_command(Search *search, Text uri) {
    Resolver *resolver = search->resolver;
    if (!resolver->options.command.call)
        return NULL;
    if (search->wanted)
        return search_stop(search);
    Answer *answer = map_get(&resolver->answers, uri);
    if (!answer && resolver->accepted_answers >= resolver->options.max_fetches)
        return search_fail(search, STATUS_NO_VERDICT,
                           "--resolver has given the limit of %zu schemas; --max-fetches raises it",
                           resolver->options.max_fetches);
    answer = answer ? answer : run_command(resolver, uri);
    Text output = buffer_text(&answer->stored->bytes);
    if (answer->result == HOOK_REJECTED)
        return search_note(search, "--resolver does not have it");
    if (answer->result == HOOK_BROKE)
        return search_fail(search, STATUS_NO_VERDICT, "--resolver: %.*s", TEXT_ARGS(output));
    if (!answer->is_parsed)
        answer->is_parsed = source_parse(search, answer->stored, output, SYNTAX_UNKNOWN);
    return answer->is_parsed ? answer->stored : NULL;
}

static StoredSource *find_elsewhere(Search *search, Text uri) {
    StoredSource *stored = find_vendored(search, uri);
    if (stored || search->failure || (stored = ask_command(search, uri)) || search->failure)
        return stored;
    if (uri_is_file(uri))
        return file_find(search, uri);
    if (uri_is_http(uri))
        return remote_find(search, uri, TEXT(""));
    return search_note(search, "no schema has that $id, and only file, http and https URIs can be "
                               "read; --ref or --map can supply it");
}

/* `jsv vendor` has no need to copy the neighbour of a repository's own schema. */
static StoredSource *find_and_record_neighbour(Search *search, Text uri, const Referrer *referrer) {
    StoredSource *stored = find_neighbour(search, uri, referrer);
    if (stored && referrer->source && ((const StoredSource *)referrer->source)->is_recorded)
        record_vendored(search, uri, stored);
    return stored;
}

static StoredSource *find(Search *search, Text uri, const Referrer *referrer) {
    StoredSource *stored = (StoredSource *)resolver_built_in(search->resolver, uri);
    if (stored)
        return stored;
    if ((stored = find_mapped(search, uri)) || search->failure)
        return record_vendored(search, uri, stored);
    if (uri_is_file(uri) && referrer->source && referrer->source->origin == ORIGIN_NETWORK)
        return search_fail(search, STATUS_BAD_SCHEMA,
                           "a schema from the network may not read a local file, unless --map or "
                           "--ref offers it");
    if ((stored = find_and_record_neighbour(search, uri, referrer)) || search->failure)
        return stored;
    return record_vendored(search, uri, find_elsewhere(search, uri));
}

/* The reference as it is written, and the URI too unless the notes will make that plain. */
static Text describe(Arena *arena, Text uri, const Referrer *referrer) {
    Text shown = url_shown(arena, uri);
    if (!value_is(referrer->value, KIND_STRING))
        return arena_printf(arena, "cannot load %s", shown.data);
    Text written = url_shown(arena, value_text(referrer->value));
    if (uri_is_file(uri) || text_equal(uri_without_fragment(written), shown))
        return arena_printf(arena, "cannot resolve \"%s\"", written.data);
    return arena_printf(arena, "cannot resolve \"%s\" (%s)", written.data, shown.data);
}

Source *resolver_find(Resolver *resolver, Text uri, const Referrer *referrer, Problems *problems) {
    static const Referrer NOBODY = {0};
    referrer = referrer ? referrer : &NOBODY;
    Search search = search_begin(resolver, problems);
    StoredSource *stored = find(&search, uri, referrer);
    if (stored)
        return search_finish(&search, stored, (Place){0}, TEXT(""));
    Place place = {0};
    if (referrer->source)
        place = referrer->value ? source_place(referrer->source, referrer->value)
                                : (Place){.file = referrer->source->name};
    return search_finish(&search, NULL, place, describe(&resolver->arena, uri, referrer));
}

static bool is_mapped(Resolver *resolver, Text uri) {
    Urls wanted = {0};
    Search trial = search_begin(resolver, NULL);
    trial.wanted = &wanted;
    bool is_found = find_mapped(&trial, uri) || trial.failure;
    buffer_free(&trial.notes);
    free(wanted.items);
    return is_found;
}

Source *resolver_find_nearby(Resolver *resolver, Text uri, const Referrer *referrer,
                             Problems *warnings) {
    if (!referrer->source || referrer->source->origin != ORIGIN_LOCAL || is_mapped(resolver, uri))
        return NULL;
    Problems found = {0};
    Search search = search_begin(resolver, &found);
    StoredSource *stored = uri_is_file(uri) ? file_find(&search, uri)
                                            : find_and_record_neighbour(&search, uri, referrer);
    FOR_LIST (problem, found.list)
        if (stored)
            problems_add_copy(warnings, problem);
    buffer_free(&search.notes);
    problems_free(&found);
    return stored ? &stored->source : NULL;
}

/* Where the path of an operand ends. A name may have a "#" of its own, so the longest start that
 * exists is the path. */
static Text path_of_operand(Arena *arena, Text operand) {
    size_t first = text_find(operand, '#');
    for (size_t end = operand.length; end > first; end--) {
        if (end < operand.length && operand.data[end] != '#')
            continue;
        Text path = arena_copy(arena, text_slice(operand, 0, end));
        if (access(path.data, F_OK) == 0)
            return path;
    }
    return arena_copy(arena, text_slice(operand, 0, first));
}

/* "urn:a" is a URI, but "a:b.json" is a file if there is one. */
static bool is_uri(Text operand, Text path) {
    Uri parts = uri_split(operand);
    return parts.scheme.length > 1 && (parts.authority.data || access(path.data, F_OK) != 0);
}

static bool declares_id(Arena *arena, const Source *source, Text uri) {
    ArenaMark mark = arena_mark(arena);
    Text id = uri_resolve(arena, source->uri, source_declared_id(source));
    bool is_match = text_equal(uri_without_fragment(id), uri);
    arena_rewind(arena, mark);
    return is_match;
}

/* A URI that the user gave may be the `$id` of a document that --ref names. */
static StoredSource *find_offered(Search *search, Text uri) {
    Resolver *resolver = search->resolver;
    Source *found = NULL, *source;
    for (size_t i = 0; (source = resolver_offered(resolver, i, search->problems)); i++) {
        if (!declares_id(&resolver->arena, source, uri))
            continue;
        if (found && !value_equal(found->document.values, source->document.values, LENIENT_NONE))
            return search_fail(search, STATUS_BAD_SCHEMA,
                               "%s and %s differ, but both have the $id %s", found->name.data,
                               source->name.data, url_shown(&resolver->arena, uri).data);
        found = found ? found : source;
    }
    return (StoredSource *)found;
}

static Source *open_location(Resolver *resolver, Text location, Requester requester, Text *fragment,
                             Problems *problems) {
    Search search = search_begin(resolver, problems);
    Text path = path_of_operand(&resolver->arena, location);
    *fragment = text_from(location, path.length + 1);
    if (!is_uri(location, path)) {
        StoredSource *stored = text_is(path, "-") && requester == REQUESTER_USER
                                   ? file_read_standard_input(&search)
                                   : file_read(&search, path, TEXT(""), requester);
        return search_finish(&search, stored, (Place){0}, TEXT(""));
    }
    Text uri = uri_resolve(&resolver->arena, TEXT(""), path);
    if (requester == REQUESTER_USER)
        remote_trust(resolver->remote, uri);
    StoredSource *stored = find_offered(&search, uri);
    if (stored || search.failure)
        return search_finish(&search, stored, (Place){0}, TEXT(""));
    return resolver_find(resolver, uri, NULL, problems);
}

Source *resolver_open(Resolver *resolver, const char *operand, Text *fragment, Problems *problems) {
    return open_location(resolver, text_of(operand), REQUESTER_USER, fragment, problems);
}

Source *resolver_follow(Resolver *resolver, const char *location, Text *fragment,
                        Problems *problems) {
    return open_location(resolver, text_of(location), REQUESTER_DOCUMENT, fragment, problems);
}

Miss resolver_last_miss(const Resolver *resolver) {
    return resolver->last_miss;
}

/* Appends the URL that a search for the location would get to, if any. */
static void add_wanted(Resolver *resolver, Text location, Urls *wanted) {
    /* Reading what --ref offers has warnings of its own, which must not be lost in a trial. */
    if (resolver->options.offline || (resolver->options.refs.count && !resolver->has_read_refs))
        return;
    Text uri = uri_resolve(&resolver->arena, TEXT(""), uri_without_fragment(location));
    Search trial = search_begin(resolver, NULL);
    trial.wanted = wanted;
    if (uri_is_http(uri) && !find_offered(&trial, uri) && !trial.failure)
        find(&trial, uri, &(Referrer){0});
    buffer_free(&trial.notes);
}

bool resolver_needs_network(Resolver *resolver, Text location) {
    Urls wanted = {0};
    add_wanted(resolver, location, &wanted);
    bool needs_network = wanted.count && remote_must_fetch(resolver, wanted.items[0]);
    free(wanted.items);
    return needs_network;
}

void resolver_prefetch(Resolver *resolver, const Text *locations, size_t count) {
    enum { MOST_ROUNDS = 4 };
    Urls wanted = {0}, references = {0};
    for (size_t i = 0; i < count; i++)
        add_wanted(resolver, locations[i], &wanted);
    for (int round = 0; round < MOST_ROUNDS && wanted.count; round++) {
        remote_prefetch(resolver, &wanted, &references);
        wanted.count = 0;
        FOR_LIST (reference, references)
            add_wanted(resolver, *reference, &wanted);
        references.count = 0;
    }
    free(wanted.items);
    free(references.items);
}
