/* Text to a Source. Where no name or media type gives the syntax, JSON is tried first. Almost any
 * text is YAML, so another syntax is believed only if the text does not look like JSON and comes
 * out as something that could be a schema. */
#include "resolver/internal.h"

StoredSource *source_new(Resolver *resolver, Text uri, Text name, Origin origin) {
    StoredSource *stored = ARENA_NEW(&resolver->arena, StoredSource);
    stored->source.uri = arena_copy(&resolver->arena, uri);
    stored->source.name = arena_copy(&resolver->arena, name);
    stored->source.origin = origin;
    stored->start = FILE_START;
    LIST_PUSH(resolver->stored, stored);
    return stored;
}

void source_free(StoredSource *stored) {
    document_free(&stored->source.document);
    stored->source.document = (Document){0};
    buffer_free(&stored->bytes);
}

Place source_place(Source *source, const Value *value) {
    size_t offset = document_offset(&source->document, value);
    return (Place){source->name, locate(&source->locator, offset)};
}

bool source_is_same_file(const Source *a, const Source *b) {
    Text inode = ((const StoredSource *)a)->inode;
    return a == b || (inode.length && text_equal(inode, ((const StoredSource *)b)->inode));
}

/* It owns nothing, so it is not among the sources to be freed. */
Source *resolver_adopt(Resolver *resolver, Source *within, const Value *value) {
    StoredSource *stored = ARENA_NEW(&resolver->arena, StoredSource);
    *stored = (StoredSource){.source = *within, .path = ((StoredSource *)within)->path};
    stored->source.document.values = (Value *)value;
    stored->source.document.count = (size_t)(value_next(value) - value);
    return &stored->source;
}

Text source_declared_id(const Source *source) {
    const Value *id = value_member(source->document.values, TEXT("$id"));
    if (!id)
        id = value_member(source->document.values, TEXT("id"));
    return value_is(id, KIND_STRING) ? value_text(id) : TEXT("");
}

/* Whether the first line is a comment or a marker, or has the ":" of a block mapping. */
static bool looks_like_yaml(Text text) {
    Text line = text_slice(text, 0, text_find(text, '\n'));
    return !strchr("{[/", text.data[0]) &&
           (text_find(line, ':') < line.length || strchr("#%-", text.data[0]));
}

/* "404: Not Found" is a YAML mapping too, and as a schema it would accept everything. */
static bool could_be_schema(const Value *root) {
    static const char *const KEYWORD_STARTS[] = {
        "$",         "type",       "const",  "format", "pattern",    "min",         "max",
        "exclusive", "multipleOf", "unique", "items",  "additional", "unevaluated", "content",
    };
    if (root->kind != KIND_OBJECT)
        return false;
    FOR_MEMBERS (key, root) {
        if (value_is(key + 1, KINDS_CONTAINER))
            return true;
        for (size_t i = 0; i < COUNT_OF(KEYWORD_STARTS); i++)
            if (text_starts_with(value_text(key), text_of(KEYWORD_STARTS[i])))
                return true;
    }
    return false;
}

/* Reads JSON that may have comments and trailing commas, as editors allow. Those get a warning, at
 * the first of them. */
static ReadStatus read_json(Search *search, StoredSource *stored, Text text,
                            const ReadOptions *options, ReadError *error) {
    Source *source = &stored->source;
    stored->syntax = SYNTAX_JSON;
    ReadStatus status = document_read(&source->document, text, SYNTAX_JSON, options, error);
    if (status != READ_MALFORMED)
        return status;
    ReadError later;
    ReadStatus lenient = document_read(&source->document, text, SYNTAX_JSONC, options, &later);
    if (lenient != READ_OK) {
        /* A comment is not the fault to mend while another follows it. */
        bool is_further = later.offset > error->offset;
        *error = is_further ? later : *error;
        return is_further ? lenient : status;
    }
    bool is_comment = error->offset < text.length && text.data[error->offset] == '/';
    const char *slip = is_comment ? "comments" : "trailing commas";
    if (search->resolver->options.strict)
        return read_fail(error, status, error->offset,
                         "JSON has no %s; remove them, name the file .jsonc, or leave out --strict",
                         slip);
    problems_add(search->problems, STATUS_OK,
                 (Place){source->name, locate(&source->locator, error->offset)},
                 "JSON has no %s, so this file is read as JSONC", slip)
        ->rule = TEXT("not-json");
    return READ_OK;
}

/* `text` is not blank. */
static ReadStatus read_any_syntax(Search *search, StoredSource *stored, Text text,
                                  const ReadOptions *options, ReadError *error) {
    static const Syntax OTHERS[] = {SYNTAX_YAML, SYNTAX_TOML};
    Document *document = &stored->source.document;
    ReadStatus status = read_json(search, stored, text, options, error);
    Text content = text_trim(text);
    if (status != READ_MALFORMED || content.data[0] == '{' || content.data[0] == '/')
        return status;
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++) {
        ReadError other;
        stored->syntax = OTHERS[i];
        ReadStatus found = document_read(document, text, OTHERS[i], options, &other);
        if (found == READ_OK && could_be_schema(document->values))
            return READ_OK;
        if (OTHERS[i] != SYNTAX_YAML || !looks_like_yaml(content))
            continue;
        if (found == READ_OK) {
            read_fail(error, status, 0,
                      "this is not JSON, and does not look like a schema in YAML");
        } else {
            status = found;
            *error = other;
        }
    }
    return status;
}

static ReadStatus read_in(Search *search, StoredSource *stored, Text text, Syntax syntax,
                          ReadError *error) {
    ReadOptions options = search->resolver->options.read;
    options.allow_duplicate_keys = true;
    if (stored->source.origin == ORIGIN_BUILT_IN)
        options = READ_DEFAULTS;
    if (syntax == SYNTAX_UNKNOWN)
        return read_any_syntax(search, stored, text, &options, error);
    if (syntax == SYNTAX_JSON)
        return read_json(search, stored, text, &options, error);
    stored->syntax = syntax;
    return document_read(&stored->source.document, text, syntax, &options, error);
}

static void warn_of_duplicates(Source *source, Problems *problems) {
    /* Each place has a locator of its own, which then moves little from one key to the next. */
    Locator firsts = source->locator;
    size_t count = source->document.duplicates.count;
    enum { MOST_WARNINGS = 100 };
    for (size_t i = 0; i < count && i < MOST_WARNINGS; i++) {
        const DuplicateKey *key = &source->document.duplicates.items[i];
        Position first = locate(&firsts, key->first);
        Place second = {source->name, locate(&source->locator, key->second)};
        problems_add(problems, STATUS_OK, second,
                     "duplicate key \"%.*s\" replaces the one at line %zu, column %zu",
                     TEXT_ARGS(key->name), first.line, first.column);
    }
    if (count > MOST_WARNINGS)
        problems_add(problems, STATUS_OK, (Place){.file = source->name}, "%zu more duplicate keys",
                     count - MOST_WARNINGS);
}

StoredSource *source_parse(Search *search, StoredSource *stored, Text text, Syntax syntax) {
    Source *source = &stored->source;
    source->locator = locator_new(text, stored->start);
    Text content = text_trim(text);
    Place start = {source->name, stored->start};
    if (!content.length)
        return search_refuse(search, STATUS_BAD_SCHEMA, start, TEXT("the document is empty"));
    if (content.data[0] == '<' && !text_starts_with(content, TEXT("<<")))
        return search_refuse(search, STATUS_BAD_SCHEMA, start,
                             TEXT("this is HTML or XML, perhaps an error page, a sign-in page or "
                                  "a web view of the file"));

    ReadError error;
    ReadStatus status = read_in(search, stored, text, syntax, &error);
    if (status == READ_OK) {
        warn_of_duplicates(source, search->problems);
        return stored;
    }
    Buffer message = {0};
    Position position = read_error_describe(&error, &source->locator, &message);
    /* The readers' advice is meant for instances. */
    if (strstr(error.message, "--input"))
        buffer_add_string(&message, " (for a schema, the extension takes the place of --input)");
    search_refuse(search, status == READ_OVER_LIMIT ? STATUS_NO_VERDICT : STATUS_BAD_SCHEMA,
                  (Place){source->name, position}, buffer_text(&message));
    buffer_free(&message);
    return NULL;
}
