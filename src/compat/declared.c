/* What --declared-only assumes. A subschema that applies to an object, and passes, declares the
 * names that its keywords mention or match. `additionalProperties` declares every name if it says
 * what their values are, as it does for a map, but not if it merely lets them through. */
#include "compat/translate.h"

Formula formula_declared(Solver *solver, const Subschema *subschema) {
    size_t start = parts_begin(solver);
    parts_push(solver, subschema->number);
    return formula_set(solver, OP_DECLARED, start);
}

typedef struct Declarations {
    Exemptions keys;
    LIST(const Constant *) names;
    LIST(uint32_t) for_other_names; /* the numbers of their subschemas */
    Formula wants_members;          /* when a `minProperties` applies */
} Declarations;

static void declare_names(Solver *solver, Declarations *found, const NameTable *names,
                          Formula condition) {
    for (size_t i = 0; i < names->count; i++) {
        const Constant *name = constant_of(solver, &names->names[i]);
        LIST_PUSH(found->names, name);
        LIST_PUSH(found->keys, (Exemption){formula_equals(solver, name), condition});
    }
}

static void declare_by_branch(Solver *solver, Declarations *found, const Applied *applied,
                              const Rule *rule, size_t index) {
    const Subschema *target = rule_target(solver, applied->subschema, rule, index);
    Formula key = subschema_formula(solver, target);
    if (rule->kind != RULE_PATTERN_PROPERTIES && (key == ANYTHING || key == NOTHING))
        return;
    if (rule->kind != RULE_PROPERTY_NAMES) {
        key = branch_key(solver, applied->subschema, rule, index);
        LIST_PUSH(found->for_other_names, target->number);
    }
    LIST_PUSH(found->keys, (Exemption){key, applied->condition});
}

static void declare(Solver *solver, Declarations *found, const Applied *applied, const Rule *rule) {
    switch (rule->kind) {
    case RULE_PROPERTIES:
    case RULE_REQUIRED:
    case RULE_DEPENDENT_REQUIRED:
    case RULE_DEPENDENT_SCHEMAS:
        declare_names(solver, found, rule->names, applied->condition);
        break;
    case RULE_PATTERN_PROPERTIES:
    case RULE_ADDITIONAL_PROPERTIES:
    case RULE_UNEVALUATED_PROPERTIES:
    case RULE_PROPERTY_NAMES:
        for (size_t i = 0; i < rule->branch_count; i++)
            declare_by_branch(solver, found, applied, rule, i);
        break;
    case RULE_MIN_PROPERTIES:
        if (rule->limit)
            found->wants_members = formula_or(solver, found->wants_members, applied->condition);
        break;
    default: break;
    }
}

static Formula declared_inside(Solver *solver, const AppliedList *list, const Constant *name,
                               size_t index) {
    size_t start = parts_begin(solver);
    push_inner_subschemas(solver, list, name, index);
    return formula_set(solver, OP_DECLARED, start);
}

static Formula declared_in_other_members(Solver *solver, const Declarations *found) {
    size_t start = parts_begin(solver);
    FOR_LIST (name, found->names)
        parts_push(solver, (*name)->number);
    Formula key = formula_not(formula_set(solver, OP_AMONG, start));
    FOR_LIST (number, found->for_other_names)
        parts_push(solver, *number);
    return formula_members(solver, key, formula_set(solver, OP_DECLARED, start));
}

static Formula declared_in_object(Solver *solver, const AppliedList *list) {
    Declarations found = {.wants_members = NOTHING};
    FOR_LIST (applied, *list)
        FOR_RULES (rule, applied->subschema->schema)
            declare(solver, &found, applied, rule);
    /* Otherwise no data at all would be assumed, and every change would pass. */
    if (!found.keys.count)
        LIST_PUSH(found.keys, (Exemption){ANYTHING, found.wants_members});
    size_t start = parts_begin(solver);
    parts_push(solver, formula_members_unless(solver, &found.keys, ANYTHING, NOTHING));
    FOR_LIST (name, found.names)
        parts_push(solver,
                   formula_property(solver, *name, declared_inside(solver, list, *name, 0)));
    parts_push(solver, declared_in_other_members(solver, &found));
    free(found.keys.items);
    free(found.names.items);
    free(found.for_other_names.items);
    return formula_all(solver, start);
}

static Formula declared_in_array(Solver *solver, const AppliedList *list) {
    size_t start = parts_begin(solver), prefix = longest_prefix(list);
    for (size_t i = 0; i < prefix; i++)
        parts_push(solver, formula_item(solver, i, declared_inside(solver, list, NULL, i)));
    parts_push(solver, formula_items(solver, prefix, declared_inside(solver, list, NULL, prefix)));
    return formula_all(solver, start);
}

/* A constant declares all that it holds, and a schema that cannot be had may declare anything. */
static bool declares_everything(const Schema *schema) {
    return schema_rule(schema, RULE_CONST) || schema_rule(schema, RULE_ENUM) ||
           schema_rule(schema, RULE_UNAVAILABLE);
}

Formula declared_in_container(Solver *solver, const Node *declared, Kinds kind) {
    AppliedList list = {0};
    bool is_whole = true;
    for (size_t i = 0; i < declared->atom.part_count; i++) {
        Applied start = {solver->subschemas.items[declared->parts[i]], ANYTHING};
        if (declared->atom.part_count > 1)
            start.condition = subschema_formula(solver, start.subschema);
        is_whole &= gather_in_place(solver, start, kind, &list);
    }
    size_t start = parts_begin(solver);
    FOR_LIST (applied, list)
        if (declares_everything(applied->subschema->schema))
            parts_push(solver, applied->condition);
    parts_push(solver, !is_whole             ? formula_unknown(solver, NULL)
                       : kind == KIND_OBJECT ? declared_in_object(solver, &list)
                                             : declared_in_array(solver, &list));
    free(list.items);
    return formula_for_kind(solver, formula_any(solver, start), kind);
}
