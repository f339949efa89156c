/* The CustomResourceDefinitions among the walked files. They are searched for when the first custom
 * resource is met, so a repository that has none reads no file twice. */
#include "base/path.h"
#include "discover/documents.h"
#include "discover/exemption.h"
#include "discover/kubernetes.h"

#define DEFINITION_KIND "CustomResourceDefinition"

/* Where the definitions of one file go. */
typedef struct Collector {
    Finder *finder;
    Text name, absolute; /* of the file */
    Definition **chain;  /* NULL for the finder's map */
} Collector;

static Text key_of(Arena *arena, ResourceType type) {
    return arena_printf(arena, "%.*s.%.*s/%.*s", TEXT_ARGS(type.kind), TEXT_ARGS(type.group),
                        TEXT_ARGS(type.version));
}

static void add_version(const Collector *collector, ResourceType type, EmbeddedSchema schema) {
    Finder *finder = collector->finder;
    Definition *definition = ARENA_NEW(&finder->arena, Definition);
    *definition = (Definition){key_of(&finder->arena, type), collector->absolute, schema, NULL};
    Definition **chain = collector->chain;
    if (!chain)
        chain = (Definition **)map_slot(&finder->definitions, definition->key);
    definition->next = *chain;
    *chain = definition;
}

/* In apiextensions.k8s.io/v1 each version has its schema, and members that it does not declare are
 * refused. In v1beta1 the versions may share one schema, there may be no list, and all is open. */
static void add_definition(const Collector *collector, const SchemaQuery *query,
                           const Value *definition) {
    Arena *arena = &collector->finder->arena;
    const Value *spec = value_member(definition, TEXT("spec"));
    const Value *versions = value_member(spec, TEXT("versions"));
    ResourceType type = {string_member(spec, TEXT("group")), string_member(spec, TEXT("version")),
                         string_member(value_member(spec, TEXT("names")), TEXT("kind"))};
    EmbeddedSchema schema = {
        {arena_copy(arena, collector->name), query_position(query, query->text.data)},
        arena_copy(arena, query->text),
        query->syntax,
        .is_closed = text_ends_with(string_member(definition, TEXT("apiVersion")), TEXT("/v1"))};
    size_t count = value_is(versions, KIND_ARRAY) ? versions->length : 1;
    for (size_t i = 0; i < count; i++) {
        const Value *version = value_item(versions, i);
        const Value *root = value_at(version, TEXT("/schema/openAPIV3Schema"));
        root = root ? root : value_at(spec, TEXT("/validation/openAPIV3Schema"));
        if (!root)
            continue;
        Buffer pointer = {0};
        value_add_pointer(&pointer, query->document->values, root);
        schema.pointer = arena_copy(arena, buffer_text(&pointer));
        buffer_free(&pointer);
        if (version)
            type.version = string_member(version, TEXT("name"));
        add_version(collector, type, schema);
    }
}

static bool is_definition(const Value *value) {
    return text_is(string_member(value, TEXT("kind")), DEFINITION_KIND);
}

static void collect_document(void *context, const SchemaQuery *query) {
    const Value *items = value_member(query->value, TEXT("items"));
    if (is_definition(query->value))
        add_definition(context, query, query->value);
    if (value_is(items, KIND_ARRAY))
        FOR_ITEMS (item, items)
            if (is_definition(item))
                add_definition(context, query, item);
}

static bool mentions_definition(Text text) {
    return text_contains(text, TEXT(DEFINITION_KIND)) &&
           text_contains(text, TEXT("openAPIV3Schema"));
}

static void collect_file(Finder *finder, const char *path, Syntax syntax, Text absolute) {
    documents_read(path, syntax, finder->options.run,
                   (DocumentVisitor){collect_document,
                                     &(Collector){finder, text_of(path), absolute, NULL},
                                     mentions_definition});
}

static bool collect_walked(void *context, const char *path, bool is_named) {
    Finder *finder = context;
    (void)is_named;
    Text absolute = path_join(&finder->arena, finder->current_folder, text_of(path));
    if (!is_fixture(finder, path_relative(&finder->arena, finder->repository, absolute)))
        collect_file(finder, path, syntax_of_path(absolute), absolute);
    return true;
}

/* Under --skip-unknown the operands are typically the changed files, and a resource must get the
 * same schema as in a walk of its whole repository. */
static void collect_repository(Finder *finder) {
    Problems unheard = {0};
    WalkOptions walk = finder->options.walk;
    walk.honour_gitignore = true;
    walk.visit = collect_walked;
    walk.context = finder;
    Text root = path_relative(&finder->arena, finder->current_folder, finder->repository);
    walk_operands((const char *[]){root.length ? root.data : "."}, 1, &walk, &unheard);
    problems_free(&unheard);
}

static void collect_all(Finder *finder) {
    if (finder->has_definitions)
        return;
    finder->has_definitions = true;
    bool walks_repository = finder->options.skip_unknown && finder->repository.length;
    if (walks_repository)
        collect_repository(finder);
    FOR_LIST (each, finder->files) {
        const Candidate *file = *each;
        bool is_collected =
            walks_repository && text_starts_with(file->context.absolute, finder->repository);
        if (file->job.path && !file->is_stream && !is_collected &&
            (file->must_have_schema || !is_fixture(finder, file->context.from_top)))
            collect_file(finder, file->job.path, file->job.syntax, file->context.absolute);
    }
}

static size_t common_length(Text a, Text b) {
    size_t length = 0;
    while (length < a.length && length < b.length && a.data[length] == b.data[length])
        length++;
    return length == a.length ? length : path_folder(text_slice(a, 0, length)).length;
}

const Definition *definition_for(Lookup *lookup, ResourceType type) {
    Text key = key_of(lookup->scratch, type), path = lookup->file->context.absolute;
    for (const Definition *met = lookup->file->history.definitions; met; met = met->next)
        if (text_equal(met->key, key))
            return met;
    collect_all(lookup->finder);
    const Definition *nearest = map_get(&lookup->finder->definitions, key);
    for (const Definition *other = nearest; other; other = other->next)
        if (common_length(path, other->absolute) > common_length(path, nearest->absolute))
            nearest = other;
    return nearest;
}

bool has_any_definition(Finder *finder) {
    collect_all(finder);
    return finder->definitions.count;
}

void remember_definition(Lookup *lookup) {
    Candidate *file = lookup->file;
    Collector collector = {lookup->finder, file->skips.path, file->context.absolute,
                           &file->history.definitions};
    add_definition(&collector, lookup->query, lookup->query->value);
}
