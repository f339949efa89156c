/* The documents are copied, each with an `$id` and a `$schema` of its own, into the root's
 * definitions. A root that cannot hold the others is put beside them, in a wrapper that only
 * refers to it: when a fragment of it is meant, when its meta-schema is among them, or when it is
 * of a draft that has one dialect for a whole file and they are of another. */
#include "transform/bundler.h"

#include "base/uri.h"
#include "document/writer.h"

static Text definitions_keyword(Dialect dialect) {
    return dialect <= DRAFT_7 ? TEXT("definitions") : TEXT("$defs");
}

static size_t open_member(Bundler *bundler, Text key, Kind kind) {
    document_add_key(&bundler->out, 0, key);
    return document_open(&bundler->out, 0, kind);
}

static void close_container(Bundler *bundler, size_t index) {
    ReadError unused;
    document_close(&bundler->out, index, &(ReadOptions){.allow_duplicate_keys = true}, &unused);
}

static void add_string_member(Bundler *bundler, Text key, Text text) {
    document_add_key(&bundler->out, 0, key);
    document_add_string(&bundler->out, 0, text);
}

static void copy_value(Bundler *bundler, const Value *value);

static void copy_member(Bundler *bundler, const Value *key) {
    if (bundle_write_openapi_member(bundler, key))
        return;
    document_add_foreign(&bundler->out, 0, key);
    copy_value(bundler, key + 1);
}

static void copy_value(Bundler *bundler, const Value *value) {
    const Text *replacement = map_get(&bundler->replaced, map_address(value));
    if (replacement) {
        document_add_string(&bundler->out, 0, *replacement);
    } else if (!(value->kind & KINDS_CONTAINER)) {
        document_add_foreign(&bundler->out, 0, value);
    } else {
        size_t index = document_open(&bundler->out, 0, (Kind)value->kind);
        if (value->kind == KIND_OBJECT)
            FOR_MEMBERS (key, value)
                copy_member(bundler, key);
        else
            FOR_ITEMS (item, value)
                copy_value(bundler, item);
        close_container(bundler, index);
    }
}

static void write_document(Bundler *bundler, const Resource *resource);

/* The definitions that are there already, which may be NULL, and then the documents by URI. */
static void write_definitions(Bundler *bundler, Dialect dialect, const Value *own) {
    size_t index = open_member(bundler, definitions_keyword(dialect), KIND_OBJECT);
    Map names = {0};
    if (value_is(own, KIND_OBJECT))
        FOR_MEMBERS (key, own) {
            *map_slot(&names, value_text(key)) = bundler;
            copy_member(bundler, key);
        }
    for (size_t i = !bundler->has_wrapper; i < bundler->documents.count; i++) {
        Text name = bundle_uri(bundler, bundler->documents.items[i]);
        while (map_get(&names, name))
            name = arena_printf(&bundler->arena, "%.*s (bundled)", TEXT_ARGS(name));
        document_add_key(&bundler->out, 0, name);
        write_document(bundler, bundler->documents.items[i]);
    }
    map_free(&names);
    close_container(bundler, index);
}

static void write_moved_ref(Bundler *bundler, const Resource *resource) {
    size_t list = open_member(bundler, all_of_keyword(resource->dialect), KIND_ARRAY);
    size_t schema = document_open(&bundler->out, 0, KIND_OBJECT);
    FOR_MEMBERS (key, resource->root)
        if (bundle_goes_with_ref(bundler, resource, key))
            copy_member(bundler, key);
    close_container(bundler, schema);
    close_container(bundler, list);
}

static void write_keywords(Bundler *bundler, const Resource *resource) {
    bool moves = bundle_moves_ref(bundler, resource);
    bool is_host =
        resource == bundler->main && !bundler->has_wrapper && bundler->documents.count > 1;
    Text definitions = definitions_keyword(resource->dialect);
    if (moves)
        write_moved_ref(bundler, resource);
    FOR_MEMBERS (key, resource->root) {
        Text name = value_text(key);
        if (!text_is(name, "$schema") && !(is_host && text_equal(name, definitions)) &&
            !(bundle_needs_id(bundler, resource) &&
              text_equal(name, id_keyword(resource->dialect))) &&
            !(moves && bundle_goes_with_ref(bundler, resource, key)))
            copy_member(bundler, key);
    }
    if (is_host)
        write_definitions(bundler, resource->dialect, value_member(resource->root, definitions));
}

static void write_document(Bundler *bundler, const Resource *resource) {
    size_t index = document_open(&bundler->out, 0, KIND_OBJECT);
    add_string_member(bundler, TEXT("$schema"), bundle_meta_schema(bundler, resource));
    if (bundle_needs_id(bundler, resource))
        add_string_member(bundler, id_keyword(resource->dialect), bundle_id(bundler, resource));
    if (bundle_wraps_contents(bundler, resource)) {
        document_add_key(&bundler->out, 0, TEXT(CONTENTS_KEY));
        copy_value(bundler, resource->root);
    } else if (resource->root->kind == KIND_OBJECT) {
        write_keywords(bundler, resource);
    } else if (!value_is_true(resource->root)) {
        close_container(bundler, open_member(bundler, TEXT("not"), KIND_OBJECT));
    }
    close_container(bundler, index);
}

static void write_reference_to_root(Bundler *bundler, Dialect dialect) {
    const Schema *root = bundler->program->root;
    Buffer pointer = {0}, uri = {0};
    buffer_add_string(&pointer, bundle_pointer_prefix(bundler, root->resource, root->value));
    value_add_pointer(&pointer, root->resource->root, root->value);
    buffer_add(&uri, bundle_uri(bundler, root->resource));
    buffer_add_string(&uri, pointer.length ? "#" : "");
    uri_add_fragment(&uri, buffer_text(&pointer));
    size_t list = open_member(bundler, all_of_keyword(dialect), KIND_ARRAY);
    size_t schema = document_open(&bundler->out, 0, KIND_OBJECT);
    add_string_member(bundler, TEXT("$ref"), buffer_text(&uri));
    close_container(bundler, schema);
    close_container(bundler, list);
    buffer_free(&pointer);
    buffer_free(&uri);
}

static void write_wrapper(Bundler *bundler) {
    Dialect dialect = bundler->main->dialect;
    FOR_LIST (document, bundler->documents)
        if ((*document)->dialect != dialect)
            dialect = DEFAULT_DIALECT;
    size_t index = document_open(&bundler->out, 0, KIND_OBJECT);
    add_string_member(bundler, TEXT("$schema"), dialect_uri(dialect));
    write_reference_to_root(bundler, dialect);
    write_definitions(bundler, dialect, NULL);
    close_container(bundler, index);
}

static bool write_bundle(Buffer *out, Bundler *bundler, Problems *problems) {
    if (bundler->has_wrapper)
        write_wrapper(bundler);
    else if (bundler->main->root->kind == KIND_BOOLEAN)
        copy_value(bundler, bundler->main->root);
    else
        write_document(bundler, bundler->main);
    if (json_write_indented(out, bundler->out.values))
        return true;
    problems_add(problems, STATUS_BAD_SCHEMA, (Place){.file = bundler->main->source->name},
                 "cannot bundle a schema that holds Infinity or NaN, which JSON cannot spell");
    return false;
}

bool bundle_write(Buffer *out, const Program *program, Resolver *resolver, Problems *problems) {
    Bundler bundler = {.program = program};
    bool is_written =
        bundle_plan(&bundler, resolver, problems) && write_bundle(out, &bundler, problems);
    FOR_LIST (meta_program, bundler.meta_programs)
        program_free(*meta_program);
    free(bundler.meta_programs.items);
    free(bundler.documents.items);
    free(bundler.resources.items);
    map_free(&bundler.uris);
    map_free(&bundler.replaced);
    map_free(&bundler.schemas);
    map_free(&bundler.openapi_keys);
    document_free(&bundler.out);
    arena_free(&bundler.arena);
    return is_written;
}
