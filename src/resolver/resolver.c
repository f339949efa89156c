/* The order in which a URI is looked for. Nothing local is remembered by its URI alone, because
 * the answer depends on who asks: neighbours differ, and the network's schemas may see no files. */
#include "resolver/internal.h"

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
    arena_free(&resolver->arena);
    free(resolver);
}

static bool is_file_uri(Text uri) {
    return text_starts_with(uri, TEXT("file:"));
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
        source_new(resolver, shown, shown, is_file_uri(uri) ? ORIGIN_LOCAL : ORIGIN_NETWORK);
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

static StoredSource *find(Search *search, Text uri, const Referrer *referrer) {
    StoredSource *stored = (StoredSource *)resolver_built_in(search->resolver, uri);
    if (stored || (stored = find_mapped(search, uri)) || search->failure)
        return stored;
    if (is_file_uri(uri) && referrer->source && referrer->source->origin == ORIGIN_NETWORK)
        return search_note(search, "a schema from the network may not read a local file, unless "
                                   "--map or --ref offers it");
    if ((stored = find_neighbour(search, uri, referrer)) || search->failure)
        return stored;
    if ((stored = ask_command(search, uri)) || search->failure)
        return stored;
    if (is_file_uri(uri))
        return file_find(search, uri);
    if (uri_is_http(uri))
        return remote_find(search, uri, TEXT(""));
    return search_note(search, "no schema has that $id, and only file, http and https URIs can be "
                               "read; --ref or --map can supply it");
}

/* The reference as it is written, and the URI too unless the notes will make that plain. */
static Text describe(Arena *arena, Text uri, const Referrer *referrer) {
    Text shown = url_shown(arena, uri);
    if (!value_is(referrer->value, KIND_STRING))
        return arena_printf(arena, "cannot load %s", shown.data);
    Text written = url_shown(arena, value_text(referrer->value));
    if (is_file_uri(uri) || text_equal(uri_without_fragment(written), shown))
        return arena_printf(arena, "cannot resolve \"%s\"", written.data);
    return arena_printf(arena, "cannot resolve \"%s\" (%s)", written.data, shown.data);
}

Source *resolver_find(Resolver *resolver, Text uri, const Referrer *referrer, Problems *problems) {
    static const Referrer NOBODY = {0};
    referrer = referrer ? referrer : &NOBODY;
    Search search = {.resolver = resolver, .problems = problems};
    StoredSource *stored = find(&search, uri, referrer);
    if (stored)
        return search_finish(&search, stored, (Place){0}, TEXT(""));
    Place place = {0};
    if (referrer->source)
        place = referrer->value ? source_place(referrer->source, referrer->value)
                                : (Place){.file = referrer->source->name};
    return search_finish(&search, NULL, place, describe(&resolver->arena, uri, referrer));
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

/* A URI that the user gave may be the `$id` of a document that --ref names. */
static StoredSource *find_offered(Search *search, Text uri) {
    Resolver *resolver = search->resolver;
    Source *source;
    for (size_t i = 0; (source = resolver_offered(resolver, i, search->problems)); i++) {
        ArenaMark mark = arena_mark(&resolver->arena);
        Text id = uri_resolve(&resolver->arena, source->uri, source_declared_id(source));
        bool is_match = text_equal(uri_without_fragment(id), uri);
        arena_rewind(&resolver->arena, mark);
        if (is_match)
            break;
    }
    return (StoredSource *)source;
}

static Source *open_location(Resolver *resolver, Text location, Requester requester, Text *fragment,
                             Problems *problems) {
    Search search = {.resolver = resolver, .problems = problems};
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
    return stored ? &stored->source : resolver_find(resolver, uri, NULL, problems);
}

Source *resolver_open(Resolver *resolver, const char *operand, Text *fragment, Problems *problems) {
    return open_location(resolver, text_of(operand), REQUESTER_USER, fragment, problems);
}

Source *resolver_follow(Resolver *resolver, const char *location, Text *fragment,
                        Problems *problems) {
    return open_location(resolver, text_of(location), REQUESTER_DOCUMENT, fragment, problems);
}
