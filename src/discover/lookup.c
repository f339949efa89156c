/* The steps that the ways to find a schema share: loading one, and settling the choice. */
#include "discover/lookup.h"

#include "base/uri.h"

#include <unistd.h>

static const LoadedSchema NOT_LOADED = {
    .name = {"", 0}, .miss = MISS_UNREACHABLE, .cause = {"", 0}};

const LoadedSchema *lookup_load(Lookup *lookup, Text location, NamedBy named_by) {
    Finder *finder = lookup->finder;
    const Candidate *file = lookup->file;
    if (lookup->wanted) {
        Text kept = arena_copy(&finder->arena, location);
        LIST_PUSH(*lookup->wanted, kept);
        return &NOT_LOADED;
    }
    if (!finder->has_prefetched && resolver_needs_network(file->cache->resolver, location))
        finder_prefetch(finder);
    return schema_cache_load(file->cache, location, named_by);
}

/* Tombi takes "file://./a" and "file://../a" as relative paths. */
static Text without_relative_scheme(Text written) {
    bool is_relative = text_starts_with(written, TEXT("file://./")) ||
                       text_starts_with(written, TEXT("file://../"));
    return is_relative ? text_from(written, strlen("file://")) : written;
}

/* Editors write a space in a path as it is or as "%20", so the name as it stands is tried first. */
const LoadedSchema *lookup_load_written(Lookup *lookup, Text within, Text written) {
    Arena *arena = lookup->scratch;
    written = without_relative_scheme(written);
    Text location = location_from_file(arena, within, written);
    Text path = uri_without_fragment(written);
    if (text_contains(path, TEXT("%")) && !uri_split(written).scheme.data &&
        access(location_from_file(arena, within, path).data, F_OK) != 0) {
        Buffer decoded = {0};
        uri_add_decoded(&decoded, path);
        buffer_add(&decoded, text_from(written, path.length));
        location = location_from_file(arena, within, buffer_text(&decoded));
        buffer_free(&decoded);
    }
    return lookup_load(lookup, location, NAMED_BY_FILE);
}

bool lookup_pass_over(Lookup *lookup, const char *why) {
    lookup->choice->kind = CHOICE_SKIP;
    lookup->choice->message = why;
    return true;
}

/* Under --fail-fast an error cannot wait for the end of the run. */
bool lookup_skip(Lookup *lookup, Skip skip) {
    Finder *finder = lookup->finder;
    FileSkips *skips = &lookup->file->skips;
    Text message = skip_describe(lookup->scratch, &skip);
    if (lookup->wanted)
        return lookup_pass_over(lookup, NULL);
    if (skip.level == SKIP_FAILS && !skip.is_for_empty && finder->options.run->fail_fast)
        problems_add(lookup->query->problems, skip.status ? skip.status : STATUS_BAD_SCHEMA,
                     (Place){skips->path, skip.position}, "not checked: %s", message.data);
    else
        file_skips_add(skips, &finder->arena, &skip);
    return lookup_pass_over(lookup, message.data);
}

bool lookup_report_unread(Lookup *lookup) {
    lookup->choice->kind = CHOICE_CHECK;
    return true;
}

/* The warnings about a fetched schema are for its publisher, so they are left to -v, unless one
 * says that an old copy served. */
static void show_problems(Lookup *lookup, const LoadedSchema *loaded) {
    Finder *finder = lookup->finder;
    bool is_wanted =
        !loaded->program || !uri_is_http(loaded->name) || finder->options.run->report.verbose;
    FOR_LIST (problem, loaded->problems->list)
        is_wanted |= text_is(problem->rule, "cached-copy");
    if (is_wanted && loaded->problems->list.count &&
        !map_get(&finder->reported, map_address(loaded->problems)))
        lookup->choice->shared_problems = loaded->problems;
}

static bool skip_unusable(Lookup *lookup, const LoadedSchema *loaded, Basis basis) {
    Skip skip = {SKIP_FAILS, .position = basis.position};
    if (loaded->problems)
        skip.status = loaded->problems->worst;
    if (loaded->miss == MISS_AT_FAULT) {
        show_problems(lookup, loaded);
        skip.why = arena_printf(lookup->scratch, "the schema %s cannot be used", loaded->name.data);
    } else if (schema_cache_excuses(lookup->file->cache, loaded)) {
        skip.level = SKIP_WARNS;
        skip.why = loaded->cause;
    } else {
        skip.why = loaded->cause;
        skip.advice = TEXT("--skip-unavailable goes on without it");
    }
    return lookup_skip(lookup, skip);
}

/* The first of: --profile, the configuration, the content, the file's name, the schema's URL. */
static Profile profile_for(const Lookup *lookup, const LoadedSchema *loaded, Basis basis) {
    const Candidate *file = lookup->file;
    Profile profiles[] = {lookup->finder->options.run->profile,
                          file->job.profile,
                          basis.profile,
                          profile_of_path(file->context.absolute),
                          profile_of_schema(loaded->name),
                          profile_of_schema(loaded->program->root->resource->uri)};
    for (size_t i = 0; i < COUNT_OF(profiles); i++)
        if (profiles[i])
            return profiles[i];
    return PROFILE_AUTO;
}

bool lookup_use(Lookup *lookup, const LoadedSchema *loaded, Basis basis) {
    Choice *choice = lookup->choice;
    if (!loaded->program)
        return skip_unusable(lookup, loaded, basis);
    show_problems(lookup, loaded);
    choice->kind = CHOICE_CHECK;
    choice->program = loaded->program;
    choice->profile = profile_for(lookup, loaded, basis);
    bool has_profile = choice->profile && choice->profile != PROFILE_NONE;
    choice->reason = arena_printf(lookup->scratch, "%s, from %.*s%s%s", loaded->name.data,
                                  TEXT_ARGS(basis.source), has_profile ? ", with the profile " : "",
                                  has_profile ? profile_name(choice->profile) : "")
                         .data;
    if (basis.is_guess)
        choice->guess =
            arena_printf(
                lookup->scratch,
                "the schema is a guess: %s; to overrule it, give the file a $schema, or a rule or \"exclude\" in .jsv.json",
                choice->reason)
                .data;
    return true;
}

SkipLevel lookup_suggested_level(const Lookup *lookup, const LoadedSchema *loaded) {
    const Candidate *file = lookup->file;
    return file->must_have_schema && !schema_cache_excuses(file->cache, loaded) ? SKIP_FAILS_IF_ALL
                                                                                : SKIP_WARNS;
}

bool lookup_use_suggested(Lookup *lookup, const LoadedSchema *loaded, Basis basis) {
    if (loaded->program)
        return lookup_use(lookup, loaded, basis);
    Text why = arena_printf(lookup->scratch, "the schema from %.*s cannot be used: %.*s",
                            TEXT_ARGS(basis.source), TEXT_ARGS(loaded->cause));
    return lookup_skip(lookup, (Skip){lookup_suggested_level(lookup, loaded), .why = why,
                                      .position = basis.position});
}

Position lookup_position(const Lookup *lookup, const Value *value) {
    const SchemaQuery *query = lookup->query;
    value = value ? value : query->value;
    if (!value)
        return (Position){0};
    return query_position(query,
                          query->document->source.data + document_offset(query->document, value));
}

Text string_member(const Value *object, Text name) {
    const Value *member = value_member(object, name);
    return value_is(member, KIND_STRING) ? value_text(member) : TEXT("");
}

/* A key of the root is taken to be one that starts a line, or that has at most one level of
 * indentation and quotes, as in JSON. */
bool seems_to_have_key(Text text, Text name) {
    enum { ONE_LEVEL = 4 };
    while (text.length) {
        Text line = text_take_line(&text), key = text_trim(line);
        if (!key.length)
            continue;
        size_t indentation = (size_t)(key.data - line.data);
        key = text_trim(text_from(key, key.data[0] == '{'));
        bool is_quoted = text_starts_with(key, TEXT("\""));
        if (indentation > (is_quoted ? ONE_LEVEL : 0) ||
            !text_starts_with(text_from(key, is_quoted), name))
            continue;
        Text rest = text_trim(text_from(key, name.length + (is_quoted ? 2 : 0)));
        if (text_starts_with(rest, TEXT(":")) || text_starts_with(rest, TEXT("=")))
            return true;
    }
    return false;
}
