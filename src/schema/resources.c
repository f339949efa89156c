/* Finds the resources and anchors of a document, by walking just the places where its dialect's
 * keywords hold schemas: an `$id` inside an `enum` or an unknown keyword names nothing. */
#include "schema/compiler.h"

#include "base/uri.h"

static void set_aside(Compiler *compiler, const Value *value) {
    *map_slot(&compiler->program->set_aside, map_address(value)) = (void *)value;
}

/* The first schema with an anchor's name keeps it. A different second one is an error only if the
 * name is used. */
static void note_namesake(Compiler *compiler, const Value *first, const Value *second) {
    if (first != second && !value_equal(first, second, LENIENT_NONE))
        *map_slot(&compiler->namesakes, map_address(first)) = (void *)second;
}

static void add_anchor(Compiler *compiler, Map *anchors, Text name, const Value *schema) {
    const Value **slot = (const Value **)map_slot(anchors, name);
    if (*slot)
        note_namesake(compiler, *slot, schema);
    else
        *slot = schema;
}

static void add_dynamic_anchor(Compiler *compiler, Resource *resource, Text name,
                               const Value *schema) {
    if (!map_get(&resource->dynamic_anchors, name))
        note_dynamic_anchor(compiler, resource, name, schema);
    add_anchor(compiler, &resource->dynamic_anchors, name, schema);
}

/* Whether every dialect's meta-schema allows the name. */
static bool is_tidy_anchor(Text name) {
    for (size_t i = 0; i < name.length; i++) {
        char c = name.data[i];
        if (!ascii_is_letter(c) && !(i && (ascii_is_digit(c) || c == '-' || c == '_' || c == '.')))
            return false;
    }
    return true;
}

static void index_anchor(Compiler *compiler, Resource *resource, const Value *schema,
                         const Value *operand, bool is_dynamic) {
    if (resource->is_anonymous)
        resource = compiler->program->resources.items[resource->parent->number];
    Text name = value_text(operand);
    if (!is_tidy_anchor(name))
        set_aside(compiler, operand);
    name = text_from(name, text_starts_with(name, TEXT("#")));
    if (!name.length)
        return;
    add_anchor(compiler, &resource->anchors, name, schema);
    if (is_dynamic)
        add_dynamic_anchor(compiler, resource, name, schema);
}

/* An `$id` with a fragment is an anchor up to draft 7, and cannot mean anything else later. */
static void index_id_fragment(Compiler *compiler, Resource *resource, const Value *schema,
                              const Value *id) {
    Text name = uri_fragment(value_text(id));
    if (name.length && resource->dialect > DRAFT_7)
        set_aside(compiler, id);
    if (name.length && name.data[0] != '/')
        add_anchor(compiler, &resource->anchors, name, schema);
}

static const Value *string_member(const Value *object, Text name) {
    const Value *member = value_member(object, name);
    return value_is(member, KIND_STRING) ? member : NULL;
}

/* The `$id` of a schema that is read as in `like`. Up to draft 7 a `$ref` hides it, but where there
 * is a `$schema` or no other base, its author cannot have meant that. */
static const Value *id_of(const Value *schema, const Resource *like, bool is_root) {
    Dialect dialect = like->dialect;
    const Value *id = like->is_dialect_inferred ? string_member(schema, TEXT("$id")) : NULL;
    if (!id && !dialect_is_openapi(dialect))
        id = string_member(schema, id_keyword(dialect));
    bool is_hidden = id && dialect <= DRAFT_7 && !is_root && value_member(schema, TEXT("$ref")) &&
                     !value_member(schema, TEXT("$schema"));
    return is_hidden ? NULL : id;
}

static Resource *add_resource(Compiler *compiler, const Resource *like, const Value *root,
                              uint32_t *states) {
    Program *program = compiler->program;
    Resource *resource = ARENA_NEW(&program->arena, Resource);
    *resource = *like;
    resource->root = root;
    resource->number = program->resources.count;
    resource->is_used = resource->is_api = resource->is_anonymous = false;
    resource->anchors = resource->dynamic_anchors = (Map){0};
    LIST_PUSH(program->resources, resource);
    LIST_PUSH(compiler->states, states);
    return resource;
}

static void take_id(Compiler *compiler, Resource *resource, const Value *id) {
    Text uri = uri_resolve(&compiler->program->arena, resource->uri, value_text(id));
    resource->uri = uri_without_fragment(uri);
    claim_uri(compiler, resource->uri, resource);
}

static Resource *embed_resource(Compiler *compiler, const Resource *outer, const Value *root) {
    Resource *resource = add_resource(compiler, outer, root, compiler->states.items[outer->number]);
    resource->parent = outer;
    return *map_slot(&compiler->embedded, map_address(root)) = resource;
}

/* Reads the `$schema` of an embedded resource, which may be NULL. If that is not its parent's, the
 * parent's check passes over it. */
static void choose_embedded_dialect(Compiler *compiler, Resource *resource, const Value *declared) {
    if (declared && !use_api_dialect(compiler, resource))
        use_meta_schema(compiler, resource, declared);
    bool has_own_check = !text_equal(resource->meta_schema, resource->parent->meta_schema);
    if (has_own_check || resource->is_api)
        set_aside(compiler, resource->root);
    if (has_own_check && !resource->is_api)
        LIST_PUSH(compiler->program->meta_checks, (MetaCheck){resource, resource->root});
}

/* The resource that `schema` is in: a new one if its `$id` is more than a fragment. */
static Resource *enter_schema(Compiler *compiler, Resource *outer, const Value *schema) {
    const Value *declared = string_member(schema, TEXT("$schema"));
    Dialect dialect = declared ? dialect_of_uri(value_text(declared)) : DIALECT_NONE;
    const Value *id = dialect ? id_of(schema, &(Resource){.dialect = dialect}, false) : NULL;
    id = id ? id : id_of(schema, outer, false);
    if (!id || !uri_without_fragment(value_text(id)).length)
        return outer;
    Text uri = uri_resolve(&compiler->scratch, outer->uri, value_text(id));
    if (text_equal(uri_without_fragment(uri), outer->uri))
        return outer;
    Resource *resource = embed_resource(compiler, outer, schema);
    take_id(compiler, resource, id);
    choose_embedded_dialect(compiler, resource, declared);
    return resource;
}

static void index_schema(Compiler *compiler, Resource *resource, const Value *schema);

static void index_inline_types(Compiler *compiler, Resource *resource, const Value *list) {
    FOR_ITEMS (item, list) {
        if (resource->dialect == DRAFT_3)
            index_schema(compiler, resource, item);
        if (resource->dialect == DRAFT_3 || item->kind != KIND_OBJECT)
            continue;
        set_aside(compiler, list);
        if (!compiler->options->inline_types)
            complain(compiler, STATUS_BAD_SCHEMA, resource, item,
                     "a schema in a \"type\" list is not standard; --extensions allows it");
        LIST_PUSH(compiler->program->meta_checks, (MetaCheck){resource, item});
        index_schema(compiler, resource, item);
    }
}

static void index_keyword(Compiler *compiler, Resource *resource, const Value *schema,
                          const Keyword *row, const Value *operand) {
    if (row->holds == HOLDS_MAP && operand->kind == KIND_OBJECT) {
        FOR_MEMBERS (key, operand)
            index_schema(compiler, resource, key + 1);
    } else if (row->holds == HOLDS_SCHEMAS && operand->kind == KIND_ARRAY) {
        FOR_ITEMS (item, operand)
            index_schema(compiler, resource, item);
    } else if (row->holds == HOLDS_SCHEMAS) {
        index_schema(compiler, resource, operand);
    } else if (row->rule == RULE_TYPE && operand->kind == KIND_ARRAY) {
        index_inline_types(compiler, resource, operand);
    } else if (row->vocabulary != VOCAB_CORE || row->compile) {
        return;
    } else if (operand->kind != KIND_STRING) {
        if (value_is_true(operand) && schema == resource->root &&
            strcmp(row->name, "$recursiveAnchor") == 0)
            add_dynamic_anchor(compiler, resource, TEXT(""), schema);
    } else if (strcmp(row->name, "$anchor") == 0 || strcmp(row->name, "$dynamicAnchor") == 0) {
        index_anchor(compiler, resource, schema, operand, row->name[1] == 'd');
    } else if (operand == id_of(schema, resource, schema == resource->root)) {
        index_id_fragment(compiler, resource, schema, operand);
    }
}

static void refuse_foreign_keyword(Compiler *compiler, const Resource *resource, const Value *key) {
    const Program *program = compiler->program;
    const Keyword *row = keyword_named(program, key, DIALECT_NONE);
    if (row && resource->source->origin != ORIGIN_BUILT_IN &&
        resource->dialect == compiler->options->required_dialect &&
        !keyword_named(program, key, resource->dialect))
        complain(compiler, STATUS_BAD_SCHEMA, resource, key,
                 "\"%s\" is not a keyword of %s, which --require-dialect asks for", row->name,
                 dialect_title(resource->dialect));
}

static void index_schema(Compiler *compiler, Resource *resource, const Value *schema) {
    uint32_t *state = state_of(compiler, resource, schema);
    if (*state || !(schema->kind & (KIND_OBJECT | KIND_BOOLEAN)))
        return;
    *state = SEARCHED;
    if (schema->kind == KIND_OBJECT && schema != resource->root)
        resource = enter_schema(compiler, resource, schema);
    if (resource->is_api && schema == resource->root) {
        index_api(compiler, resource);
        return;
    }
    if (compiler->options->unused && resource->source->origin != ORIGIN_BUILT_IN)
        schema_at(compiler, resource, schema);
    if (schema->kind != KIND_OBJECT)
        return;
    FOR_MEMBERS (key, schema) {
        const Keyword *row = keyword_in_effect(compiler->program, key, resource);
        if (row)
            index_keyword(compiler, resource, schema, row, key + 1);
        if (compiler->options->required_dialect)
            refuse_foreign_keyword(compiler, resource, key);
    }
}

void index_stray_schema(Compiler *compiler, const Resource *resource, const Value *value) {
    index_schema(compiler, compiler->program->resources.items[resource->number], value);
}

void index_api_schema(Compiler *compiler, const Resource *resource, const Value *value) {
    const Value *declared = string_member(value, TEXT("$schema"));
    if (declared && resource->dialect >= DRAFT_6 && !*state_of(compiler, resource, value) &&
        !value_member(value, TEXT("$id")) && !value_member(value, TEXT("id"))) {
        Resource *own = embed_resource(compiler, resource, value);
        own->is_anonymous = true;
        choose_embedded_dialect(compiler, own, declared);
        resource = own;
    }
    index_stray_schema(compiler, resource, value);
}

static void choose_dialect(Compiler *compiler, Resource *resource) {
    if (use_api_dialect(compiler, resource))
        return;
    const Value *declared = string_member(resource->root, TEXT("$schema"));
    if (declared) {
        resource->is_from_api = false;
        use_meta_schema(compiler, resource, declared);
    }
    if (!declared || is_unversioned(declared))
        infer_dialect(compiler, resource);
}

/* A file that an OpenAPI document refers to may hold a schema, but also a path, a response, or
 * schemas by name. It is taken for a schema only once a schema's `$ref` leads to its root. */
static bool is_known_to_be_schema(const Resource *resource) {
    return !resource->is_from_api || resource->is_api ||
           value_member(resource->root, TEXT("$id")) || value_member(resource->root, TEXT("$defs"));
}

Resource *index_source(Compiler *compiler, Source *source, const Resource *referrer) {
    Resource **known = (Resource **)map_slot(&compiler->sources, map_address(source));
    if (*known)
        return *known;
    const Value *root = source->document.values;
    Resource like = referrer ? *referrer : (Resource){0};
    if (!referrer)
        use_dialect(&like, default_dialect(compiler->options));
    like.source = source;
    like.uri = source->uri;
    like.parent = NULL;
    uint32_t *states = ARENA_ARRAY(&compiler->scratch, uint32_t, (size_t)(value_next(root) - root));
    Resource *resource = *known = add_resource(compiler, &like, root, states);
    choose_dialect(compiler, resource);
    const Value *id = id_of(root, resource, true);
    if (id)
        take_id(compiler, resource, id);
    claim_uri(compiler, source->uri, resource);
    if (source->origin != ORIGIN_BUILT_IN && !resource->is_from_api)
        LIST_PUSH(compiler->program->meta_checks, (MetaCheck){resource, root});
    if (is_known_to_be_schema(resource))
        index_schema(compiler, resource, root);
    return resource;
}

const Resource *resource_at(const Compiler *compiler, const Resource *resource,
                            const Value *value) {
    const Resource *embedded = map_get(&compiler->embedded, map_address(value));
    return embedded ? embedded : resource;
}
