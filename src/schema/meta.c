/* What `$schema` means: one of the dialects, or a custom meta-schema, whose own `$schema` gives the
 * dialect and whose `$vocabulary` says which keywords count. */
#include "schema/compiler.h"

#include "base/uri.h"

/* Each custom meta-schema costs a search of its document, and a program of its own. */
enum { LONGEST_META_CHAIN = 16, MOST_META_SCHEMAS = 100 };

Dialect default_dialect(const SchemaOptions *options) {
    if (options->dialect)
        return options->dialect;
    return options->required_dialect ? options->required_dialect : DEFAULT_DIALECT;
}

void use_dialect(Resource *resource, Dialect dialect) {
    resource->dialect = dialect;
    resource->vocabularies = VOCAB_STANDARD;
    resource->meta_schema = dialect_uri(dialect);
    resource->meta_source = NULL;
    resource->meta_root = NULL;
    resource->is_dialect_inferred = false;
    resource->unavailable = NULL;
}

bool is_unversioned(const Value *declared) {
    return text_is(standard_uri_path(value_text(declared)), "schema");
}

/* OpenAPI's own dialects, such as ".../oas/3.1/dialect/base", add only annotations to 2020-12. */
static bool is_openapi_dialect(Text uri) {
    Text prefix = TEXT("https://spec.openapis.org/oas/3.");
    Text rest = text_from(uri, prefix.length);
    return text_starts_with(uri, prefix) &&
           text_starts_with(text_from(rest, text_find(rest, '/')), TEXT("/dialect/"));
}

/* Other names at json-schema.org that people write, and that validate as one of the dialects. */
static Dialect dialect_meant(const Compiler *compiler, Text uri) {
    static const struct {
        const char *path;
        Dialect dialect;
    } ALIASES[] = {
        {"draft-03/hyper-schema", DRAFT_3},
        {"draft-04/hyper-schema", DRAFT_4},
        {"draft-05/schema", DRAFT_4},
        {"draft-06/hyper-schema", DRAFT_6},
        {"draft-07/hyper-schema", DRAFT_7},
        {"draft/2019-09/hyper-schema", DRAFT_2019_09},
        {"draft/2020-12/hyper-schema", DRAFT_2020_12},
        {"v1/2026", V1},
    };
    Text path = standard_uri_path(uri);
    if (text_is(path, "schema"))
        return default_dialect(compiler->options);
    for (size_t i = 0; i < COUNT_OF(ALIASES); i++)
        if (text_is(path, ALIASES[i].path))
            return ALIASES[i].dialect;
    return is_openapi_dialect(uri) ? DRAFT_2020_12 : dialect_of_uri(uri);
}

typedef struct MetaSchema {
    Text uri;
    Source *source;
    const Value *root; /* NULL after a problem */
} MetaSchema;

/* Finds what `declared` names without indexing anything, since it may be embedded in the very
 * document that cannot be indexed until its dialect is known. */
static MetaSchema search_for_meta_schema(Compiler *compiler, const Resource *from,
                                         const Value *declared, Text uri) {
    MetaSchema meta = {uri, from->source, NULL};
    Text path = standard_uri_path(uri);
    if (text_starts_with(path, TEXT("draft-")) &&
        !resolver_built_in(compiler->resolver, meta.uri)) {
        complain(
            compiler, STATUS_BAD_SCHEMA, from, declared,
            "%s is not a dialect that jsv knows: those are drafts 3, 4, 6, 7, 2019-09 and 2020-12, and v1",
            quoted(compiler, value_text(declared)));
        return meta;
    }
    meta.root = search_for_id(compiler, meta.source->document.values, meta.source->uri, meta.uri);
    const Resource *known = meta.root ? NULL : closest_claimant(compiler, meta.uri, &(Resource){0});
    if (known)
        return (MetaSchema){meta.uri, known->source, known->root};
    if (meta.root || !(meta.source = find_source(compiler, meta.uri, from, declared)))
        return meta;
    meta.root = search_for_id(compiler, meta.source->document.values, meta.source->uri, meta.uri);
    meta.root = meta.root ? meta.root : meta.source->document.values;
    return meta;
}

typedef struct FoundMetaSchema {
    const Source *requester;
    MetaSchema meta;
} FoundMetaSchema;

/* A bundle may name the same meta-schema in each of thousands of resources. */
static MetaSchema find_meta_schema(Compiler *compiler, const Resource *from,
                                   const Value *declared) {
    Text uri = uri_resolve(&compiler->program->arena, from->uri, value_text(declared));
    uri = uri_without_fragment(uri);
    FoundMetaSchema *last = map_get(&compiler->meta_schemas, uri);
    if (last && last->requester == from->source)
        return last->meta;
    if (!last && compiler->meta_schemas.count == MOST_META_SCHEMAS) {
        if (is_first_mention(compiler, TEXT("too many meta-schemas")))
            complain(compiler, STATUS_NO_VERDICT, from, declared,
                     "this goes past the fixed limit of %d custom meta-schemas", MOST_META_SCHEMAS);
        return (MetaSchema){uri, from->source, NULL};
    }
    last = ARENA_NEW(&compiler->scratch, FoundMetaSchema);
    *last = (FoundMetaSchema){from->source, search_for_meta_schema(compiler, from, declared, uri)};
    *map_slot(&compiler->meta_schemas, uri) = last;
    return last->meta;
}

/* The dialect whose meta-schema, or a part of it, `schema` takes in through `$ref`, `allOf` or
 * `extends`. `schema` is within `meta`. `*budget` is how many more references may be followed. */
static Dialect dialect_built_on(Compiler *compiler, MetaSchema meta, const Value *schema,
                                size_t *budget) {
    Dialect dialect = DIALECT_NONE;
    if (value_is(schema, KIND_ARRAY))
        FOR_ITEMS (item, schema)
            dialect = dialect ? dialect : dialect_built_on(compiler, meta, item, budget);
    if (!value_is(schema, KIND_OBJECT))
        return dialect;
    const Value *written = value_member(schema, TEXT("$ref"));
    if (value_is(written, KIND_STRING) && *budget) {
        --*budget;
        Text uri = uri_resolve(&compiler->scratch, meta.uri, value_text(written));
        dialect = dialect_of_part(uri_without_fragment(uri));
        MetaSchema target = meta;
        if (!dialect && !text_equal(uri_without_fragment(uri), meta.uri))
            target = find_meta_schema(compiler, &(Resource){.uri = meta.uri, .source = meta.source},
                                      written);
        if (!dialect)
            dialect = dialect_built_on(compiler, target, value_at(target.root, uri_fragment(uri)),
                                       budget);
    }
    if (!dialect)
        dialect = dialect_built_on(compiler, meta, value_member(schema, TEXT("allOf")), budget);
    return dialect
               ? dialect
               : dialect_built_on(compiler, meta, value_member(schema, TEXT("extends")), budget);
}

/* Follows `$schema` from one meta-schema to the next. One that describes itself is known by the
 * core vocabulary that it names, or else by the dialect that it builds on. */
static Dialect dialect_of_meta_schema(Compiler *compiler, Resource from, MetaSchema meta) {
    for (size_t hops = 0; hops < LONGEST_META_CHAIN && meta.root; hops++) {
        const Value *vocabulary = value_member(meta.root, TEXT("$vocabulary"));
        if (value_member(vocabulary, TEXT("https://json-schema.org/draft/2019-09/vocab/core")))
            return DRAFT_2019_09;
        if (value_member(vocabulary, TEXT("https://json-schema.org/draft/2020-12/vocab/core")))
            return DRAFT_2020_12;
        const Value *declared = value_member(meta.root, TEXT("$schema"));
        if (!value_is(declared, KIND_STRING))
            break;
        Dialect dialect = dialect_meant(compiler, value_text(declared));
        if (dialect)
            return dialect;
        from = (Resource){.uri = meta.uri, .source = meta.source, .dialect = from.dialect};
        meta = find_meta_schema(compiler, &from, declared);
    }
    size_t budget = LONGEST_META_CHAIN;
    Dialect base = dialect_built_on(compiler, meta, meta.root, &budget);
    return base ? base : from.dialect;
}

static bool is_accepted(const SchemaOptions *options, Text vocabulary) {
    FOR_LIST (accepted, options->vocabularies)
        if (text_equal(*accepted, vocabulary))
            return true;
    return options->ignore_unknown_vocabularies;
}

static unsigned read_vocabularies(Compiler *compiler, const Resource *resource,
                                  const Value *declared) {
    const Value *listed = value_member(resource->meta_root, TEXT("$vocabulary"));
    if (resource->dialect < DRAFT_2019_09 || !value_is(listed, KIND_OBJECT))
        return VOCAB_STANDARD;
    unsigned vocabularies = VOCAB_CORE;
    FOR_MEMBERS (key, listed) {
        unsigned known = vocabularies_of_uri(value_text(key), value_is_true(key + 1));
        vocabularies |= known;
        if (!known && value_is_true(key + 1) && !is_accepted(compiler->options, value_text(key)))
            complain(compiler, STATUS_BAD_SCHEMA, resource, declared,
                     "this meta-schema requires the vocabulary %s, which jsv does not know; "
                     "--vocabulary URI or --ignore-unknown-vocabularies goes on without it",
                     quoted(compiler, value_text(key)));
    }
    return vocabularies;
}

static void use_custom_meta_schema(Compiler *compiler, Resource *resource, const Value *declared) {
    MetaSchema meta = find_meta_schema(compiler, resource, declared);
    resource->unavailable = meta.root ? NULL : map_get(&compiler->unavailable, meta.uri);
    if (!meta.root) {
        resource->meta_schema = resource->unavailable ? meta.uri : TEXT("");
        return;
    }
    resource->dialect = dialect_of_meta_schema(compiler, *resource, meta);
    resource->meta_schema = meta.uri;
    resource->is_dialect_inferred = false;
    resource->meta_source = meta.source;
    resource->meta_root = meta.root;
    resource->vocabularies = read_vocabularies(compiler, resource, declared);
}

/* `dialect` is DIALECT_NONE for a custom meta-schema. */
static void enforce_required_dialect(Compiler *compiler, const Resource *resource, Dialect dialect,
                                     const Value *declared) {
    Dialect required = compiler->options->required_dialect;
    if (required && dialect != required && resource->source->origin != ORIGIN_BUILT_IN)
        complain(compiler, STATUS_BAD_SCHEMA, resource, declared,
                 "\"%.*s\" is %s, but --require-dialect asks for %s",
                 TEXT_ARGS(value_text(declared - 1)), quoted(compiler, value_text(declared)),
                 dialect_title(required));
}

void use_declared_dialect(Compiler *compiler, Resource *resource, Dialect dialect,
                          const Value *declared) {
    use_dialect(resource, dialect);
    enforce_required_dialect(compiler, resource, dialect, declared);
}

void use_meta_schema(Compiler *compiler, Resource *resource, const Value *declared) {
    Dialect dialect = dialect_meant(compiler, value_text(declared));
    if (dialect)
        use_dialect(resource, dialect);
    else
        use_custom_meta_schema(compiler, resource, declared);
    enforce_required_dialect(compiler, resource, dialect, declared);
}
