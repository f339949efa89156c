/* Each resource is given its URI first. Then every `$ref` and `$id` is resolved as a reader of the
 * bundle would resolve it, and only those that would miss are rewritten. */
#include "transform/bundler.h"

#include "base/uri.h"
#include "schema/keywords.h"

static bool is_bundled(const Bundler *bundler, const Value *root) {
    return map_get(&bundler->uris, map_address(root));
}

Text bundle_uri(const Bundler *bundler, const Resource *resource) {
    const Text *uri = map_get(&bundler->uris, map_address(resource->root));
    return uri ? *uri : resource->uri;
}

/* Keeps the anchor that an `$id` may also give. */
Text bundle_id(Bundler *bundler, const Resource *resource) {
    const Value *id = value_member(resource->root, id_keyword(resource->dialect));
    Text anchor = value_is(id, KIND_STRING) ? uri_fragment(value_text(id)) : TEXT("");
    Text uri = bundle_uri(bundler, resource);
    return arena_printf(&bundler->arena, "%.*s%s%.*s", TEXT_ARGS(uri), anchor.length ? "#" : "",
                        TEXT_ARGS(anchor));
}

Text bundle_meta_schema(const Bundler *bundler, const Resource *resource) {
    const Text *uri = map_get(&bundler->uris, map_address(resource->meta_root));
    return uri ? *uri : resource->meta_schema;
}

bool bundle_wraps_contents(const Bundler *bundler, const Resource *document) {
    return document->root->kind == KIND_ARRAY ||
           (document->is_from_api && !document->is_api && !document->parent &&
            !map_get(&bundler->schemas, map_address(document->root)) &&
            !value_member(document->root, TEXT("$id")));
}

bool bundle_moves_ref(const Bundler *bundler, const Resource *resource) {
    return !resource->parent && resource->dialect <= DRAFT_7 &&
           !bundle_wraps_contents(bundler, resource) && is_bundled(bundler, resource->root) &&
           bundle_needs_id(bundler, resource) &&
           value_is(value_member(resource->root, TEXT("$ref")), KIND_STRING);
}

bool bundle_goes_with_ref(const Bundler *bundler, const Resource *resource, const Value *key) {
    const Keyword *keyword = keyword_named(bundler->program, key, resource->dialect);
    return keyword && keyword->rule < RULE_ANNOTATION;
}

const char *bundle_pointer_prefix(const Bundler *bundler, const Resource *resource,
                                  const Value *target) {
    if (bundle_wraps_contents(bundler, resource))
        return "/" CONTENTS_KEY;
    if (bundle_moves_ref(bundler, resource))
        FOR_MEMBERS (key, resource->root)
            if (key < target && target < value_next(key + 1) &&
                bundle_goes_with_ref(bundler, resource, key))
                return resource->dialect == DRAFT_3 ? "/extends/0" : "/allOf/0";
    return "";
}

/* Choosing the documents. */

static void take_resource(Bundler *bundler, const Resource *resource) {
    if (is_bundled(bundler, resource->root) ||
        (resource != bundler->main && resource->source->origin == ORIGIN_BUILT_IN))
        return;
    *map_slot(&bundler->uris, map_address(resource->root)) = ARENA_NEW(&bundler->arena, Text);
    LIST_PUSH(bundler->resources, resource);
    if (!resource->parent)
        LIST_PUSH(bundler->documents, resource);
}

static void take_program(Bundler *bundler, const Program *program) {
    take_resource(bundler, resource_document(program->root->resource));
    FOR_LIST (reference, program->references)
        take_resource(bundler, resource_document(reference->named));
    FOR_LIST (resource, program->resources)
        if ((*resource)->parent && is_bundled(bundler, (*resource)->parent->root))
            take_resource(bundler, *resource);
}

/* A custom meta-schema is needed offline as much as a `$ref`'s target is, and may have both. */
static bool take_meta_schemas(Bundler *bundler, Resolver *resolver, Problems *problems) {
    for (size_t i = 0; i < bundler->resources.count; i++) {
        Source *source = bundler->resources.items[i]->meta_source;
        if (!source || source->origin == ORIGIN_BUILT_IN ||
            is_bundled(bundler, source->document.values))
            continue;
        Program *program =
            program_compile(resolver, source, TEXT(""), &bundler->program->options, problems);
        LIST_PUSH(bundler->meta_programs, program);
        if (problems->worst != STATUS_OK)
            return false;
        take_program(bundler, program);
    }
    return true;
}

static void choose_layout(Bundler *bundler) {
    const Resource *main = bundler->main;
    bundler->has_wrapper = bundler->program->root->value != main->root;
    FOR_LIST (document, bundler->documents)
        bundler->has_wrapper |= (*document != main && main->meta_root) ||
                                (main->dialect <= DRAFT_7 && (*document)->dialect != main->dialect);
    bundler->main_needs_id = bundler->has_wrapper || bundler->documents.count > 1;
    FOR_LIST (resource, bundler->resources)
        bundler->main_needs_id |= (*resource)->meta_root != NULL;
    FOR_LIST (reference, bundler->program->references)
        bundler->main_needs_id |=
            is_bundled(bundler, reference->named->root) &&
            uri_without_fragment(value_text(rule_operand(reference->rule))).length;
}

/* Planning the changes. */

static void replace(Bundler *bundler, const Value *string, Text text) {
    Text *kept = ARENA_NEW(&bundler->arena, Text);
    *kept = text;
    *map_slot(&bundler->replaced, map_address(string)) = kept;
}

static bool misses(Bundler *bundler, const Value *written, const Resource *base,
                   const Resource *meant) {
    Text uri = uri_resolve(&bundler->arena, bundle_uri(bundler, base), value_text(written));
    return !text_equal(uri_without_fragment(uri), bundle_uri(bundler, meant));
}

static void correct_reference(Bundler *bundler, const Reference *reference) {
    const Resource *named = reference->named;
    const Value *written = rule_operand(reference->rule);
    Text fragment = uri_fragment(value_text(written));
    bool is_anchor = map_get(&named->anchors, fragment);
    const char *prefix =
        is_anchor ? "" : bundle_pointer_prefix(bundler, named, reference->target->value);
    bool is_wrong = misses(bundler, written, reference->rule->owner->resource, named);
    Text uri = is_wrong ? bundle_uri(bundler, named) : uri_without_fragment(value_text(written));
    if (is_wrong || *prefix)
        replace(bundler, written,
                arena_printf(&bundler->arena, "%.*s%s%s%.*s", TEXT_ARGS(uri),
                             fragment.length ? "#" : "", prefix, TEXT_ARGS(fragment)));
}

static void correct_references(Bundler *bundler, const Program *program) {
    FOR_LIST (reference, program->references)
        if (is_bundled(bundler, reference->rule->owner->resource->root))
            correct_reference(bundler, reference);
}

static void correct_embedded_resource(Bundler *bundler, const Resource *resource) {
    const Value *meta_schema = value_member(resource->root, TEXT("$schema"));
    if (meta_schema && !resource->unavailable)
        replace(bundler, meta_schema, bundle_meta_schema(bundler, resource));
    const Value *id = value_member(resource->root, id_keyword(resource->dialect));
    if (!value_is(id, KIND_STRING))
        id = value_member(resource->root, id_keyword(resource->parent->dialect));
    if (id && bundler->main_needs_id && misses(bundler, id, resource->parent, resource))
        replace(bundler, id, bundle_id(bundler, resource));
}

/* A keyword of a later dialect that counts only because the schema's dialect is inferred, and so
 * would stop counting under the `$schema` that the bundle gives it. NULL if there is none. */
static const Value *find_borrowed_keyword(const Program *program, const Schema *schema) {
    Resource declared = *schema->resource;
    declared.is_dialect_inferred = false;
    FOR_MEMBERS (key, schema->value) {
        const Keyword *row = keyword_in_effect(program, key, schema->resource);
        bool is_embedded_id =
            declared.parent && schema->value == declared.root && text_is(value_text(key), "$id");
        if (row && (row->rule < RULE_CONTENT || row->holds || is_embedded_id) &&
            !keyword_in_effect(program, key, &declared))
            return key;
    }
    return NULL;
}

/* Notes what the writing has to know of each schema. False if one cannot keep its meaning. */
static bool note_schemas(Bundler *bundler, Problems *problems) {
    FOR_LIST (each, bundler->program->schemas) {
        const Schema *schema = *each;
        const Resource *resource = schema->resource;
        if (schema->value == resource->root)
            *map_slot(&bundler->schemas, map_address(schema->value)) = bundler;
        if (schema->is_implied || schema->value->kind != KIND_OBJECT)
            continue;
        if (dialect_is_openapi(resource->dialect))
            bundle_note_openapi_keys(bundler, schema);
        const Value *key =
            resource->is_dialect_inferred ? find_borrowed_keyword(bundler->program, schema) : NULL;
        if (key) {
            problems_add(
                problems, STATUS_BAD_SCHEMA, source_place(resource->source, key),
                "cannot bundle a schema that mixes dialects: it is read as %s, which has no \"%.*s\"",
                dialect_title(resource->dialect), TEXT_ARGS(value_text(key)));
            return false;
        }
    }
    return true;
}

bool bundle_plan(Bundler *bundler, Resolver *resolver, Problems *problems) {
    bundler->main = resource_document(bundler->program->root->resource);
    take_program(bundler, bundler->program);
    if (!note_schemas(bundler, problems) || !take_meta_schemas(bundler, resolver, problems))
        return false;
    choose_layout(bundler);
    Text *uris = portable_uris(&bundler->arena, resolver, &bundler->resources);
    FOR_LIST (resource, bundler->resources)
        *map_slot(&bundler->uris, map_address((*resource)->root)) = uris++;
    correct_references(bundler, bundler->program);
    FOR_LIST (program, bundler->meta_programs)
        correct_references(bundler, *program);
    FOR_LIST (resource, bundler->resources)
        if ((*resource)->parent)
            correct_embedded_resource(bundler, *resource);
    return true;
}
