/* The keywords that only draft 3 has, turned into the rules of later dialects. */
#include "schema/compiler.h"

/* `required` stands in a property's own schema, but is a rule of the object around it. */
bool compile_nothing(RuleDraft *draft) {
    (void)draft;
    return false;
}

/* `{"disallow": X}` is `{"not": {"type": X}}`. */
bool compile_disallow(RuleDraft *draft) {
    Rule *negation = draft->rule;
    Schema *types = implied_schema(draft->compiler, negation->owner, 1);
    types->rules[0] = *negation;
    types->rules[0].kind = RULE_TYPE;
    types->rules[0].owner = types;
    negation->operand = draft->object;
    negation->branches = ARENA_NEW(arena_of(draft), Branch);
    negation->branches[negation->branch_count++].schema = types;
    RuleDraft inner = *draft;
    inner.rule = types->rules;
    types->rule_count = compile_type(&inner);
    return true;
}

const Value *dependencies_as_lists(Compiler *compiler, const Value *dependencies) {
    Value *copy = ARENA_ARRAY(&compiler->program->arena, Value,
                              (size_t)dependencies->span + dependencies->length);
    *copy = (Value){.kind = KIND_OBJECT, .span = 1};
    FOR_MEMBERS (key, dependencies) {
        const Value *names = key + 1;
        if (!(names->kind & (KIND_STRING | KIND_ARRAY)))
            continue;
        copy[copy->span++] = *key;
        if (names->kind == KIND_STRING)
            copy[copy->span++] = (Value){.kind = KIND_ARRAY, .length = 1, .span = 2};
        for (const Value *value = names; value < value_next(names); value++)
            copy[copy->span++] = *value;
        copy->length++;
    }
    return copy;
}

/* Which properties are required is not known until their `$ref`s have been followed. The rule's
 * keyword is the first `required` that is in sight. */
bool compile_required_properties(RuleDraft *draft) {
    const Value *first = NULL;
    bool has_reference = false;
    FOR_MEMBERS (name, draft->operand) {
        const Value *required = value_member(name + 1, TEXT("required"));
        if (!first && value_is_true(required))
            first = required - 1;
        has_reference |= !required && value_member(name + 1, TEXT("$ref"));
    }
    if (!first && !has_reference)
        return false;
    draft->rule->keyword = first ? first : draft->rule->keyword;
    draft->rule->operand = new_name_list(draft->compiler, 0);
    start_names(draft, 0);
    LIST_PUSH(draft->compiler->draft_3_required, draft->rule);
    return true;
}

/* A `required` beside a `$ref` counts, although other keywords there do not: it is the only way to
 * require a property whose schema is shared. */
static bool is_required(const Schema *property) {
    while (property->resource->dialect == DRAFT_3) {
        const Value *required = value_member(property->value, TEXT("required"));
        const Rule *reference = schema_rule(property, RULE_REF);
        if (required || !reference)
            return value_is_true(required);
        property = reference->branches[0].schema;
    }
    return false;
}

void settle_required_properties(Compiler *compiler) {
    FOR_LIST (rule, compiler->draft_3_required) {
        const Rule *properties = schema_rule((*rule)->owner, RULE_PROPERTIES);
        Value *list = new_name_list(compiler, properties->branch_count);
        for (size_t i = 0; i < properties->branch_count; i++)
            if (is_required(properties->branches[i].schema))
                name_list_add(list, properties->branches[i].name);
        require_names(compiler, *rule, list);
    }
}
