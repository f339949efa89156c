/* The syntax of a fetched document comes from its media type or from its URL's extension. */
#include "resolver/copy.h"

#include "input/archive.h"
#include "input/encoding.h"
#include "resolver/url.h"

enum { UNPACKED_PIECE = 64 << 10 };

static const struct {
    const char *ending;
    Syntax syntax;
} MEDIA_TYPES[] = {
    {"yaml", SYNTAX_YAML},   {"yml", SYNTAX_YAML},    {"toml", SYNTAX_TOML},
    {"json5", SYNTAX_JSON5}, {"jsonc", SYNTAX_JSONC}, {"json", SYNTAX_JSON},
};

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

/* Appends the body as UTF-8, unpacked if it is a file such as "schema.json.gz". */
static bool decode(UrlLookup *lookup, Text body, Buffer *out) {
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
        url_lookup_fail(lookup, failure_too_large(arena, options));
    else if (error)
        url_lookup_fail(lookup, (Failure){STATUS_BAD_SCHEMA, arena_copy(arena, text_of(error))});
    else
        encoding_to_utf8(out, NULL);
    archive_free(archive);
    return !is_too_large && !error;
}

static bool parse(UrlLookup *lookup, StoredSource *stored, Syntax syntax) {
    Arena *arena = &lookup->resolver->arena;
    Problems found = {0};
    Search search = search_begin(lookup->resolver, &found);
    bool is_parsed = source_parse(&search, stored, buffer_text(&stored->bytes), syntax);
    FOR_LIST (problem, found.list) {
        if (is_parsed)
            problems_add_copy(lookup->problems, problem);
        else
            lookup->miss =
                (UrlMiss){.failure = {problem->status, arena_copy(arena, problem->message)},
                          .place = {stored->source.name, problem->place.position}};
    }
    problems_free(&found);
    return is_parsed;
}

StoredSource *copy_read(UrlLookup *lookup, const Copy *copy) {
    Resolver *resolver = lookup->resolver;
    Text base = lookup->uri.length ? url_shown(&resolver->arena, lookup->uri) : copy->final_url;
    StoredSource *stored = source_new(resolver, base, copy->url, ORIGIN_NETWORK);
    if (decode(lookup, buffer_text(&copy->body), &stored->bytes) &&
        parse(lookup, stored, syntax_of(copy)))
        return stored;
    source_free(stored);
    return NULL;
}
