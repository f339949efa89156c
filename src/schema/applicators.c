/* Rules for the keywords that hold schemas. */
#include "schema/compiler.h"

Branch *add_branch(RuleDraft *draft, const Value *value) {
    if (!(value->kind & (KIND_OBJECT | KIND_BOOLEAN))) {
        malformed(draft, value, "a schema");
        return NULL;
    }
    Branch *branch = &draft->rule->branches[draft->rule->branch_count++];
    branch->schema = schema_at(draft->compiler, draft->resource, value);
    return branch;
}

bool compile_branches(RuleDraft *draft) {
    bool is_list = draft->operand->kind == KIND_ARRAY;
    draft->rule->branches =
        ARENA_ARRAY(arena_of(draft), Branch, is_list ? draft->operand->length : 1);
    if (!is_list)
        return add_branch(draft, draft->operand);
    FOR_ITEMS (item, draft->operand)
        add_branch(draft, item);
    return true;
}

bool compile_consequence(RuleDraft *draft) {
    return schema_rule(draft->rule->owner, RULE_IF) && compile_branches(draft);
}

static void add_named_branches(RuleDraft *draft) {
    bool may_hold_names = text_is(value_text(draft->rule->keyword), "dependencies");
    draft->rule->branches = ARENA_ARRAY(arena_of(draft), Branch, draft->operand->length);
    FOR_MEMBERS (key, draft->operand) {
        Branch *branch = may_hold_names && is_name_dependency(draft, key + 1)
                             ? NULL
                             : add_branch(draft, key + 1);
        if (branch)
            branch->name = key;
    }
}

bool compile_named_branches(RuleDraft *draft) {
    Rule *rule = draft->rule;
    add_named_branches(draft);
    NameTable *names = start_names(draft, rule->branch_count);
    for (size_t i = 0; i < rule->branch_count; i++)
        name_table_add(names, arena_of(draft), rule->branches[i].name);
    return rule->branch_count || rule->kind == RULE_PROPERTIES;
}

bool compile_pattern_properties(RuleDraft *draft) {
    add_named_branches(draft);
    bool is_sound = true;
    for (size_t i = 0; i < draft->rule->branch_count; i++) {
        Branch *branch = &draft->rule->branches[i];
        branch->pattern = pattern_at(draft, branch->name);
        is_sound = is_sound && branch->pattern;
    }
    return is_sound;
}

bool compile_old_items(RuleDraft *draft) {
    if (draft->operand->kind != KIND_ARRAY)
        return compile_items(draft);
    /* Both are keywords only where the dialect is inferred. */
    if (schema_rule(draft->rule->owner, RULE_PREFIX_ITEMS))
        return malformed(draft, draft->operand, "one schema, beside \"prefixItems\",");
    draft->rule->kind = RULE_PREFIX_ITEMS;
    return compile_branches(draft);
}

bool compile_items(RuleDraft *draft) {
    const Rule *prefix = schema_rule(draft->rule->owner, RULE_PREFIX_ITEMS);
    draft->rule->limit = prefix ? prefix->branch_count : 0;
    return compile_branches(draft);
}

bool compile_additional_items(RuleDraft *draft) {
    const Schema *owner = draft->rule->owner;
    return schema_rule(owner, RULE_PREFIX_ITEMS) && !schema_rule(owner, RULE_ITEMS) &&
           compile_items(draft);
}

bool compile_contains(RuleDraft *draft) {
    Contains *contains = ARENA_NEW(arena_of(draft), Contains);
    *contains = (Contains){.min = 1,
                           .max = SIZE_MAX,
                           .min_keyword = sibling_keyword(draft, TEXT("minContains")),
                           .max_keyword = sibling_keyword(draft, TEXT("maxContains")),
                           .evaluates = draft->resource->dialect >= DRAFT_2020_12};
    draft->rule->contains = contains;
    if (contains->min_keyword)
        read_count(draft, contains->min_keyword + 1, &contains->min);
    if (contains->max_keyword)
        read_count(draft, contains->max_keyword + 1, &contains->max);
    return compile_branches(draft);
}
