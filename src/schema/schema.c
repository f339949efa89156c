/* Small functions on a compiled schema. */
#include "schema/schema.h"

#include "base/uri.h"

Choices choices_new(Arena *arena, size_t strings, size_t others, Leniency leniency) {
    return (Choices){.strings = name_table_new(arena, strings),
                     .others = value_table_new(arena, others, leniency)};
}

void choices_add(Choices *choices, Arena *arena, const Value *value) {
    Leniency leniency = choices->others.leniency;
    Value number;
    bool is_number = value_as_number(value, leniency, &number);
    choices->kinds |= value->kind;
    if (is_number)
        choices->kinds |= number.kind == KIND_FRACTION ? KIND_FRACTION : KIND_INTEGER | KIND_WHOLE;
    if (is_number && leniency & LENIENT_NUMBERS)
        choices->kinds |= KIND_STRING;
    if (value->kind == KIND_BOOLEAN && leniency & LENIENT_BOOLEANS)
        choices->kinds |= KIND_STRING | KIND_INTEGER;
    if (value->kind == KIND_STRING && !is_number)
        name_table_add(&choices->strings, arena, value);
    else
        value_table_add(&choices->others, value);
}

const Rule *schema_rule(const Schema *schema, RuleKind kind) {
    FOR_RULES (rule, schema)
        if (rule->kind == kind)
            return rule;
    return NULL;
}

void resource_add_location(Buffer *uri, const Resource *resource, const Value *value) {
    Buffer pointer = {0};
    resource = resource->is_anonymous ? resource->parent : resource;
    value_add_pointer(&pointer, resource->root, value);
    buffer_add(uri, resource->uri);
    buffer_add_byte(uri, '#');
    uri_add_fragment(uri, buffer_text(&pointer));
    buffer_free(&pointer);
}

void program_free(Program *program) {
    if (!program)
        return;
    FOR_LIST (resource, program->resources) {
        map_free(&(*resource)->anchors);
        map_free(&(*resource)->dynamic_anchors);
    }
    free(program->schemas.items);
    free(program->resources.items);
    free(program->references.items);
    free(program->loops.items);
    free(program->examples.items);
    free(program->meta_checks.items);
    map_free(&program->set_aside);
    problems_free(&program->malformed);
    arena_free(&program->arena);
    free(program);
}
