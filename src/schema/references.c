/* `$ref` and its dynamic kin. A fragment is first read as the standard says; only if that leads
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
    if (!member && text_is(start, "/"))
        return object;
    for (size_t slashes = 0; !member && slashes <= MOST_SLASHES_IN_A_NAME; slashes++) {
        member =
            member_named(compiler, object, text_slice(start, 1, start.length - pointer->length));
        if (!member && !pointer_take_token(pointer, &compiler->token))
            break;
    }
    return member;
}

static const Value *take_item(Compiler *compiler, const Value *array, Text *pointer) {
    Text start = *pointer;
    pointer_take_token(pointer, &compiler->token);
    return value_at(array, text_slice(start, 0, start.length - pointer->length));
}

/* Moves `*resource` into each embedded resource on the way, if the pointer leads somewhere. */
static const Value *follow_pointer(Compiler *compiler, const Resource **resource, Text pointer) {
    const Resource *inner = *resource;
    const Value *value = inner->root;
    while (value && pointer.length) {
        inner = resource_at(compiler, inner, value);
        value = value->kind == KIND_OBJECT ? take_member(compiler, value, &pointer)
                                           : take_item(compiler, value, &pointer);
    }
    if (value)
        *resource = inner;
    return value;
}

/* The one object of the resource that has this name under any dialect's keyword, or NULL. */
static const Value *search_for_anchor(Compiler *compiler, const Resource *resource, Text name) {
    const Value *found = NULL;
    for (const Value *value = resource->root; value < value_next(resource->root); value++) {
        if (value->kind != KIND_OBJECT)
            continue;
        if (resource_at(compiler, resource, value) != resource) {
            value = value_next(value) - 1;
            continue;
        }
        FOR_MEMBERS (key, value) {
            Text keyword = value_text(key);
            bool is_id = text_is(keyword, "$id") || text_is(keyword, "id");
            if (key[1].kind != KIND_STRING || !(is_id || text_is(keyword, "$anchor")) ||
                !text_equal(is_id ? uri_fragment(value_text(key + 1)) : value_text(key + 1), name))
                continue;
            if (found && found != value)
                return NULL;
            found = value;
        }
    }
    return found;
}

static const Value *follow_fragment(Compiler *compiler, const Resource **resource, Text fragment) {
    if (!fragment.length || fragment.data[0] == '/')
        return follow_pointer(compiler, resource, fragment);
    Map *anchors = &compiler->program->resources.items[(*resource)->number]->anchors;
    const Value *value = map_get(anchors, fragment);
    if (value)
        return value;
    value = search_for_anchor(compiler, *resource, fragment);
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
    const Value *rival = map_get(&compiler->rivals, map_address(value));
    if (rival) {
        compiler->text.length = 0;
        buffer_printf(&compiler->text, "two schemas in %.*s have that name, at lines %zu and %zu",
                      TEXT_ARGS(resource->source->name),
                      source_place(resource->source, value).position.line,
                      source_place(resource->source, rival).position.line);
    }
    return rival;
}

Schema *schema_at_fragment(Compiler *compiler, const Resource *resource, Text fragment) {
    bool is_anchor = fragment.length && fragment.data[0] != '/';
    const Value *value = follow_fragment(compiler, &resource, decoded(compiler, fragment));
    if (!value)
        value = follow_fragment(compiler, &resource, arena_copy(&compiler->scratch, fragment));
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
    bool suits_keyword = (anchor.length == 0) == (draft->resource->dialect == DRAFT_2019_09);
    if (suits_keyword && map_get(&target->resource->dynamic_anchors, anchor) == target->value)
        LIST_PUSH(compiler->dynamic_references, (DynamicReference){draft->rule, anchor});
    else
        draft->rule->kind = RULE_REF;
}

bool compile_reference(RuleDraft *draft) {
    Compiler *compiler = draft->compiler;
    Program *program = compiler->program;
    const Resource *named = draft->resource;
    Text written = value_text(draft->operand);
    Text uri = absolute_uri(&program->arena, named->uri, written);
    bool is_elsewhere = !text_equal(uri_without_fragment(uri), named->uri);
    if (is_elsewhere)
        named = find_resource(compiler, uri_without_fragment(uri), named, draft->operand);
    if (!named)
        return false;
    Schema *target = is_elsewhere && is_ambiguous(compiler, named, named->root)
                         ? NULL
                         : schema_at_fragment(compiler, named, uri_fragment(uri));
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

/* Writes into `branches`, if it is given, the schemas that `anchor` might mean, and counts them.
 * The root's resource is outermost in every scope, so if it has the anchor there is no other. */
static size_t dynamic_targets(Compiler *compiler, Text anchor, Branch *branches) {
    const Program *program = compiler->program;
    const Resource *outermost = program->root->resource;
    bool is_settled = map_get(&outermost->dynamic_anchors, anchor);
    size_t count = 0;
    for (size_t i = 0; i < program->resources.count; i++) {
        const Resource *resource = program->resources.items[i];
        const Value *value = map_get(&resource->dynamic_anchors, anchor);
        if (!value || !resource->is_used || (is_settled && resource != outermost))
            continue;
        const Schema *schema = schema_at(compiler, resource, value);
        if (branches)
            branches[count].schema = schema;
        count++;
    }
    return count;
}

void reach_dynamic_targets(Compiler *compiler) {
    FOR_LIST (reference, compiler->dynamic_references)
        dynamic_targets(compiler, reference->anchor, NULL);
}

void settle_dynamic_references(Compiler *compiler) {
    FOR_LIST (reference, compiler->dynamic_references) {
        Rule *rule = reference->rule;
        size_t count = dynamic_targets(compiler, reference->anchor, NULL);
        if (count == 1) {
            rule->kind = RULE_REF;
            dynamic_targets(compiler, reference->anchor, rule->branches);
            continue;
        }
        Branch *branches = ARENA_ARRAY(&compiler->program->arena, Branch, count + 1);
        branches[0] = rule->branches[0];
        rule->branches = branches;
        rule->branch_count = 1 + dynamic_targets(compiler, reference->anchor, branches + 1);
    }
}
