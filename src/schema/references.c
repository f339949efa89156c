/* Where a reference first leads. A fragment is first read as the standard says; only if that leads
 * nowhere are the slips tried that can mean just one thing. */
#include "schema/compiler.h"

#include "base/pointer.h"
#include "base/uri.h"

enum { FEW_MEMBERS = 24, MOST_SLASHES_IN_A_NAME = 8 };

/* Large objects get a table, or a schema with many definitions would take quadratic time. */
static const Value *member_named(Compiler *compiler, const Value *object, Text name) {
    if (object->length <= FEW_MEMBERS)
        return value_member(object, name);
    ValueTable **keys = (ValueTable **)map_slot(&compiler->members, map_address(object));
    if (!*keys) {
        *keys = ARENA_NEW(&compiler->scratch, ValueTable);
        **keys = value_table_new(&compiler->scratch, object->length, LENIENT_NONE);
        FOR_MEMBERS (key, object)
            value_table_add(*keys, key);
    }
    Value wanted = {.kind = KIND_STRING, .length = (uint32_t)name.length, .text = name.data};
    size_t number = value_table_find(*keys, &wanted);
    return number == NOT_FOUND ? NULL : (*keys)->values[number] + 1;
}

/* Takes a token, or several if only a name with unescaped slashes in it is there. */
static const Value *take_member(Compiler *compiler, const Value *object, Text *pointer) {
    Text start = *pointer;
    pointer_take_token(pointer, &compiler->token);
    const Value *member = member_named(compiler, object, buffer_text(&compiler->token));
    for (size_t slashes = 0; !member && slashes <= MOST_SLASHES_IN_A_NAME; slashes++) {
        member =
            member_named(compiler, object, text_slice(start, 1, start.length - pointer->length));
        if (!member && !pointer_take_token(pointer, &compiler->token))
            break;
    }
    return member;
}

/* NOT_FOUND unless the token is digits with no zero in front. */
static size_t index_in(Text token) {
    enum { MOST_DIGITS = 9 };
    if (!token.length || token.length > MOST_DIGITS || (token.length > 1 && token.data[0] == '0'))
        return NOT_FOUND;
    size_t index = 0;
    for (size_t i = 0; i < token.length; i++) {
        if (!ascii_is_digit(token.data[i]))
            return NOT_FOUND;
        index = index * 10 + (size_t)(token.data[i] - '0');
    }
    return index;
}

static const Value *take_item(Compiler *compiler, const Value *array, Text *pointer) {
    pointer_take_token(pointer, &compiler->token);
    size_t index = index_in(buffer_text(&compiler->token));
    if (array->kind != KIND_ARRAY || index >= array->length)
        return NULL;
    const Value ***items = (const Value ***)map_slot(&compiler->members, map_address(array));
    if (!*items) {
        const Value **next = *items = ARENA_ARRAY(&compiler->scratch, const Value *, array->length);
        FOR_ITEMS (item, array)
            *next++ = item;
    }
    return (*items)[index];
}

/* A last slash is a slip only after a schema: "#/definitions/" lacks a name, and taking it for the
 * object of definitions would let every value pass. */
static bool is_stray_slash(Compiler *compiler, const Resource *resource, const Value *value,
                           Text pointer) {
    return text_is(pointer, "/") && value->kind == KIND_OBJECT &&
           *state_of(compiler, resource, value) &&
           !member_named(compiler, value, buffer_text(&(Buffer){0}));
}

/* Moves `*resource` into each embedded resource on the way, if the pointer leads somewhere. */
static const Value *follow_pointer(Compiler *compiler, const Resource **resource, Text pointer) {
    const Resource *inner = *resource;
    const Value *value = inner->root;
    while (value && pointer.length && !is_stray_slash(compiler, inner, value, pointer)) {
        inner = resource_at(compiler, inner, value);
        value = value->kind == KIND_OBJECT ? take_member(compiler, value, &pointer)
                                           : take_item(compiler, value, &pointer);
    }
    if (value)
        *resource = inner;
    return value;
}

/* The objects of a resource that have one name under any dialect's keyword. */
typedef struct LooseAnchor {
    const Value *first, *namesake;
} LooseAnchor;

static void note_loose_anchor(Compiler *compiler, const Resource *resource, const Value *object,
                              const Value *key) {
    Text keyword = value_text(key), name = value_text(key + 1);
    if (text_is(keyword, "$id") || text_is(keyword, "id"))
        name = uri_fragment(name);
    else if (!text_is(keyword, "$anchor"))
        return;
    if (!name.length)
        return;
    void **slot = map_slot(&compiler->loose_anchors, resource_key(compiler, resource, name));
    LooseAnchor *anchor = *slot = *slot ? *slot : ARENA_NEW(&compiler->scratch, LooseAnchor);
    if (!anchor->first)
        anchor->first = object;
    else if (!anchor->namesake && !value_equal(anchor->first, object, LENIENT_NONE))
        anchor->namesake = object;
}

static bool holds_instances(Text keyword) {
    return text_is(keyword, "const") || text_is(keyword, "enum") || text_is(keyword, "default") ||
           text_is(keyword, "examples");
}

static void index_loose_anchors(Compiler *compiler, const Resource *resource, const Value *value) {
    if (value->kind == KIND_ARRAY)
        FOR_ITEMS (item, value)
            index_loose_anchors(compiler, resource, item);
    if (value->kind != KIND_OBJECT || resource_at(compiler, resource, value) != resource)
        return;
    FOR_MEMBERS (key, value) {
        if (key[1].kind == KIND_STRING)
            note_loose_anchor(compiler, resource, value, key);
        else if (!*state_of(compiler, resource, value) || !holds_instances(value_text(key)))
            index_loose_anchors(compiler, resource, key + 1);
    }
}

static const Value *find_loose_anchor(Compiler *compiler, const Resource *resource, Text name) {
    Map *anchors = &compiler->loose_anchors;
    if (!map_get(anchors, map_address(resource))) {
        *map_slot(anchors, map_address(resource)) = anchors;
        index_loose_anchors(compiler, resource, resource->root);
    }
    const LooseAnchor *anchor = map_get(anchors, resource_key(compiler, resource, name));
    if (anchor && anchor->namesake)
        *map_slot(&compiler->namesakes, map_address(anchor->first)) = (void *)anchor->namesake;
    return anchor ? anchor->first : NULL;
}

static const Value *follow_fragment(Compiler *compiler, const Resource **resource, Text fragment) {
    if (!fragment.length || fragment.data[0] == '/')
        return follow_pointer(compiler, resource, fragment);
    Map *anchors = &compiler->program->resources.items[(*resource)->number]->anchors;
    const Value *value = map_get(anchors, fragment);
    if (value)
        return value;
    value = find_loose_anchor(compiler, *resource, fragment);
    if (value)
        *map_slot(anchors, arena_copy(&compiler->program->arena, fragment)) = (void *)value;
    if (value || text_find(fragment, '/') == fragment.length)
        return value;
    /* As in "#definitions/name". */
    return follow_pointer(compiler, resource,
                          arena_printf(&compiler->scratch, "/%.*s", TEXT_ARGS(fragment)));
}

/* Padded, as a table of keys needs it. */
static Text decoded(Compiler *compiler, Text fragment) {
    compiler->text.length = 0;
    uri_add_decoded(&compiler->text, fragment);
    return buffer_text(&compiler->text);
}

static bool is_ambiguous(Compiler *compiler, const Resource *resource, const Value *value) {
    const Value *namesake = map_get(&compiler->namesakes, map_address(value));
    if (namesake) {
        compiler->text.length = 0;
        buffer_printf(&compiler->text, "two schemas in %.*s have that name, at lines %zu and %zu",
                      TEXT_ARGS(resource->source->name),
                      source_place(resource->source, value).position.line,
                      source_place(resource->source, namesake).position.line);
    }
    return namesake;
}

static const Value *value_at_fragment(Compiler *compiler, const Resource **resource,
                                      Text fragment) {
    const Value *value = follow_fragment(compiler, resource, decoded(compiler, fragment));
    return value ? value
                 : follow_fragment(compiler, resource, arena_copy(&compiler->scratch, fragment));
}

Schema *schema_at_fragment(Compiler *compiler, const Resource *resource, Text fragment) {
    bool is_anchor = fragment.length && fragment.data[0] != '/';
    const Value *value = value_at_fragment(compiler, &resource, fragment);
    if (value_is(value, KIND_OBJECT | KIND_BOOLEAN))
        return is_anchor && is_ambiguous(compiler, resource, value)
                   ? NULL
                   : schema_at(compiler, resource, value);
    Text name = resource->parent ? resource->uri : resource->source->name;
    Buffer *why = &compiler->text;
    why->length = 0;
    if (!value)
        buffer_printf(why, "%.*s has %s %s", TEXT_ARGS(name),
                      is_anchor ? "no anchor" : "nothing at", quoted(compiler, fragment));
    else if (fragment.length)
        buffer_printf(why, "the %s at %s of %.*s is not a schema", kind_name(value->kind),
                      quoted(compiler, fragment), TEXT_ARGS(name));
    else
        buffer_printf(why, "a schema is an object or a boolean, but %.*s holds a JSON %s",
                      TEXT_ARGS(name), kind_name(value->kind));
    return NULL;
}

static Text absolute_uri(Arena *arena, Text base, Text written) {
    if (!text_starts_with(written, TEXT("#")))
        return uri_resolve(arena, base, written);
    char *uri = arena_take(arena, base.length + written.length, 1);
    memcpy(uri, base.data, base.length);
    memcpy(uri + base.length, written.data, written.length);
    return (Text){uri, base.length + written.length};
}

/* A reference is dynamic only if it first leads to a dynamic anchor of the name that it gives. */
static void note_if_dynamic(RuleDraft *draft, const Schema *target, Text fragment) {
    Compiler *compiler = draft->compiler;
    Text anchor = arena_copy(&compiler->scratch, decoded(compiler, fragment));
    bool suits_keyword =
        (anchor.length == 0) == text_is(value_text(draft->rule->keyword), "$recursiveRef");
    if (suits_keyword && map_get(&target->resource->dynamic_anchors, anchor) == target->value)
        note_dynamic_reference(compiler, draft->rule, anchor);
    else
        draft->rule->kind = RULE_REF;
}

/* In v1 a `$dynamicRef` needs no anchor in its own resource. If it has none, it first leads to a
 * dead end, which an instance reaches only if no resource on its way has the anchor either. */
static bool compile_unanchored_reference(RuleDraft *draft, Text name) {
    Compiler *compiler = draft->compiler;
    Problem *problem = ARENA_NEW(arena_of(draft), Problem);
    *problem = (Problem){
        .status = STATUS_BAD_SCHEMA,
        .place = source_place(draft->resource->source, draft->operand),
        .message = arena_printf(
            arena_of(draft),
            "cannot resolve $dynamicRef: no schema on the way here has the $dynamicAnchor %s",
            quoted(compiler, name))};
    Schema *dead_end = implied_false(compiler, draft->rule->owner, draft->rule->keyword);
    dead_end->rules[0].loop = problem;
    draft->rule->branches = ARENA_NEW(arena_of(draft), Branch);
    draft->rule->branches[draft->rule->branch_count++].schema = dead_end;
    note_dynamic_reference(compiler, draft->rule, name);
    return true;
}

/* The resource whose URI and anchors the references in `resource` start from. */
static const Resource *base_of(const Resource *resource) {
    return resource->is_anonymous ? resource->parent : resource;
}

const Value *follow_reference(Compiler *compiler, const Resource **resource, const Value *written) {
    const Resource *from = *resource, *named = base_of(from);
    Text uri = absolute_uri(&compiler->program->arena, named->uri, value_text(written));
    if (!text_equal(uri_without_fragment(uri), named->uri))
        named = find_resource(compiler, uri_without_fragment(uri), named, written);
    if (!named)
        return NULL;
    *resource = named;
    const Value *value = value_at_fragment(compiler, resource, uri_fragment(uri));
    if (!value)
        complain(compiler, STATUS_BAD_SCHEMA, from, written,
                 "cannot resolve $ref %s: %.*s has nothing at %s",
                 quoted(compiler, value_text(written)), TEXT_ARGS(named->source->name),
                 quoted(compiler, uri_fragment(uri)));
    return value;
}

/* For a reference to a document that was not found. False unless --skip-unavailable excuses that.
 */
static bool compile_unavailable(RuleDraft *draft, Text uri) {
    draft->rule->kind = RULE_UNAVAILABLE;
    draft->rule->unavailable = map_get(&draft->compiler->unavailable, uri);
    draft->compiler->has_unavailable |= draft->rule->unavailable != NULL;
    return draft->rule->unavailable;
}

bool compile_reference(RuleDraft *draft) {
    Compiler *compiler = draft->compiler;
    Program *program = compiler->program;
    const Resource *named = base_of(draft->resource);
    Text written = value_text(draft->operand);
    if (draft->rule->kind == RULE_DYNAMIC_REF && draft->resource->dialect == V1 &&
        text_starts_with(written, TEXT("#")) && !text_starts_with(written, TEXT("#/")) &&
        written.length > 1 && !map_get(&named->dynamic_anchors, uri_fragment(written)))
        return compile_unanchored_reference(draft, uri_fragment(written));
    Text uri = absolute_uri(&program->arena, named->uri, written);
    if (!text_equal(uri_without_fragment(uri), named->uri))
        named = find_resource(compiler, uri_without_fragment(uri), named, draft->operand);
    if (!named)
        return compile_unavailable(draft, uri_without_fragment(uri));
    Schema *target = schema_at_fragment(compiler, named, uri_fragment(uri));
    if (!target) {
        complain(compiler, STATUS_BAD_SCHEMA, draft->resource, draft->operand,
                 "cannot resolve %.*s %s: %s", TEXT_ARGS(value_text(draft->rule->keyword)),
                 quoted(compiler, written), buffer_string(&compiler->text));
        return false;
    }
    draft->rule->branches = ARENA_NEW(&program->arena, Branch);
    draft->rule->branches[draft->rule->branch_count++].schema = target;
    LIST_PUSH(program->references, (Reference){draft->rule, uri, named, target});
    if (draft->rule->kind == RULE_DYNAMIC_REF)
        note_if_dynamic(draft, target, uri_fragment(uri));
    return true;
}
