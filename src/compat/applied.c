/* Which subschemas apply to a value, and to the values inside it. */
#include "compat/translate.h"

enum { MOST_APPLIED = 4096 };

/* When a branch of `rule` is applied and passes, given that its owner passes. */
static Formula branch_condition(Solver *solver, const Subschema *owner, const Rule *rule,
                                size_t index) {
    if (rule_is_conjunctive(rule))
        return formula_not(
            application_formula(solver, &(Application){owner, rule, index, ANYTHING}, NOTHING));
    return subschema_formula(solver, rule_target(solver, owner, rule, index));
}

static bool is_listed(Solver *solver, const AppliedList *list, Applied wanted) {
    solver_spend(solver, list->count / 16);
    FOR_LIST (applied, *list)
        if (applied->subschema == wanted.subschema &&
            (applied->condition == wanted.condition || applied->condition == ANYTHING))
            return true;
    return false;
}

static void add_branches(Solver *solver, Applied outer, const Rule *rule, Kinds kinds,
                         AppliedList *list) {
    for (size_t i = 0; i < rule_target_count(rule) && list->count <= MOST_APPLIED; i++) {
        Applied inner = {rule_target(solver, outer.subschema, rule, i), NOTHING};
        if (!(inner.subschema->schema->may_pass & kinds))
            continue;
        Formula condition = branch_condition(solver, outer.subschema, rule, i);
        inner.condition = formula_and(solver, outer.condition, condition);
        if (inner.condition != NOTHING && !is_listed(solver, list, inner))
            LIST_PUSH(*list, inner);
    }
}

bool gather_in_place(Solver *solver, Applied start, Kinds kinds, AppliedList *list) {
    size_t next = list->count;
    LIST_PUSH(*list, start);
    for (; next < list->count && list->count <= MOST_APPLIED; next++) {
        Applied outer = list->items[next];
        FOR_RULES (rule, outer.subschema->schema)
            if (rule_is_in_place(rule) && rule->kind != RULE_NOT && rule->applies_to & kinds)
                add_branches(solver, outer, rule, kinds, list);
    }
    return list->count <= MOST_APPLIED;
}

static void push_for_member(Solver *solver, const Subschema *owner, const Rule *rule,
                            const Constant *name) {
    if (rule->kind == RULE_PROPERTIES) {
        size_t index = name_table_find(rule->names, name->value);
        if (index != NOT_FOUND)
            parts_push(solver, rule_target(solver, owner, rule, index)->number);
    } else if (rule->kind == RULE_PATTERN_PROPERTIES || rule->kind == RULE_ADDITIONAL_PROPERTIES ||
               rule->kind == RULE_UNEVALUATED_PROPERTIES) {
        for (size_t i = 0; i < rule->branch_count; i++)
            if (formula_holds(solver, branch_key(solver, owner, rule, i), name->value) != TRUTH_NO)
                parts_push(solver, rule_target(solver, owner, rule, i)->number);
    }
}

static void push_for_item(Solver *solver, const Subschema *owner, const Rule *rule, size_t index) {
    if (rule->kind == RULE_PREFIX_ITEMS && index < rule->branch_count)
        parts_push(solver, rule_target(solver, owner, rule, index)->number);
    else if ((rule->kind == RULE_ITEMS && index >= rule->limit) || rule->kind == RULE_CONTAINS ||
             rule->kind == RULE_UNEVALUATED_ITEMS)
        parts_push(solver, rule_target(solver, owner, rule, 0)->number);
}

void push_inner_subschemas(Solver *solver, const AppliedList *list, const Constant *name,
                           size_t index) {
    solver_spend(solver, list->count);
    FOR_LIST (applied, *list) {
        FOR_RULES (rule, applied->subschema->schema) {
            if (name)
                push_for_member(solver, applied->subschema, rule, name);
            else
                push_for_item(solver, applied->subschema, rule, index);
        }
    }
}

size_t longest_prefix(const AppliedList *list) {
    size_t longest = 0;
    FOR_LIST (applied, *list) {
        const Rule *rule = schema_rule(applied->subschema->schema, RULE_PREFIX_ITEMS);
        longest = rule && rule->branch_count > longest ? rule->branch_count : longest;
    }
    return longest;
}
