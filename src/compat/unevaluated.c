/* `unevaluatedProperties` and `unevaluatedItems` in plain atoms. What the other keywords evaluate
 * is exempt, on the condition that their subschema applies and passes. For example
 *
 *   {"anyOf": [A, B], "unevaluatedProperties": U}, where A has the property "a",
 *
 * asks that A passes or "a" is in U, and that every member with another name is in U. */
#include "compat/translate.h"

/* Each conditional pattern, and each conditional `contains`, doubles the formula. */
enum { MOST_CONDITIONAL = 10 };

static void exempt(Solver *solver, Exemptions *list, Formula which, Formula condition) {
    solver_spend(solver, list->count / 16);
    FOR_LIST (known, *list) {
        if (known->which == which) {
            known->condition = formula_or(solver, known->condition, condition);
            return;
        }
    }
    LIST_PUSH(*list, (Exemption){which, condition});
}

/* The atom that `exempted` members or items are let off. */
static Formula unless_exempted(Solver *solver, const Atom *atom, Formula exempted) {
    if (atom->op == OP_MEMBERS)
        return formula_members(solver, formula_and(solver, atom->key, formula_not(exempted)),
                               atom->value);
    Formula value = formula_or(solver, atom->value, exempted);
    return atom->op == OP_ITEM ? formula_item(solver, atom->index, value)
                               : formula_items(solver, atom->index, value);
}

/* The atom always holds with the first exemption. Unless its condition is met, it also holds
 * without. */
static Formula split(Solver *solver, const Atom *atom, Formula exempted, const Exemption *first,
                     size_t count) {
    if (!count || exempted == ANYTHING)
        return unless_exempted(solver, atom, exempted);
    Formula with =
        split(solver, atom, formula_or(solver, exempted, first->which), first + 1, count - 1);
    Formula without = split(solver, atom, exempted, first + 1, count - 1);
    return formula_and(solver, with, formula_or(solver, first->condition, without));
}

static Formula atom_unless(Solver *solver, Atom atom, const Exemptions *exemptions) {
    Exemptions conditional = {0};
    Formula exempted = NOTHING;
    FOR_LIST (exemption, *exemptions) {
        if (exemption->condition == ANYTHING)
            exempted = formula_or(solver, exempted, exemption->which);
        else
            exempt(solver, &conditional, exemption->which, exemption->condition);
    }
    Formula formula = conditional.count > MOST_CONDITIONAL
                          ? formula_unknown(solver, NULL)
                          : split(solver, &atom, exempted, conditional.items, conditional.count);
    free(conditional.items);
    return formula;
}

static bool is_one_name(const Solver *solver, Formula key) {
    const Atom *atom = &node_of(solver, key)->atom;
    return atom->op == OP_AMONG && atom->part_count == 1 && !formula_is_negated(key);
}

static Formula name_is_in(Solver *solver, Formula key, const Constant *name) {
    Truth truth = formula_holds(solver, key, name->value);
    return truth == TRUTH_MAYBE ? formula_unknown(solver, NULL)
           : truth == TRUTH_YES ? ANYTHING
                                : NOTHING;
}

static Formula property_unless(Solver *solver, const Exemption *named, const Exemptions *others,
                               Formula key, Formula value) {
    const Constant *name = solver->constants.items[node_of(solver, named->which)->parts[0]];
    size_t start = parts_begin(solver);
    parts_push(solver, named->condition);
    parts_push(solver, formula_not(name_is_in(solver, key, name)));
    FOR_LIST (other, *others) {
        Formula matches = name_is_in(solver, other->which, name);
        parts_push(solver, formula_and(solver, matches, other->condition));
    }
    parts_push(solver, formula_property(solver, name, value));
    return formula_any(solver, start);
}

Formula formula_members_unless(Solver *solver, const Exemptions *exemptions, Formula key,
                               Formula value) {
    Exemptions named = {0}, others = {0};
    FOR_LIST (each, *exemptions)
        exempt(solver, is_one_name(solver, each->which) ? &named : &others, each->which,
               each->condition);
    size_t start = parts_begin(solver);
    FOR_LIST (each, named)
        parts_push(solver, node_of(solver, each->which)->parts[0]);
    Formula unnamed = formula_and(solver, key, formula_not(formula_set(solver, OP_AMONG, start)));
    FOR_LIST (each, named)
        if (each->condition != ANYTHING)
            parts_push(solver, property_unless(solver, each, &others, key, value));
    parts_push(solver,
               atom_unless(solver, (Atom){OP_MEMBERS, .key = unnamed, .value = value}, &others));
    free(named.items);
    free(others.items);
    return formula_all(solver, start);
}

static Formula members_formula(Solver *solver, const Application *application,
                               const AppliedList *list, Formula inner) {
    Exemptions exemptions = {0};
    FOR_LIST (applied, *list) {
        FOR_RULES (rule, applied->subschema->schema) {
            bool is_named = rule->kind == RULE_PROPERTIES || rule->kind == RULE_PATTERN_PROPERTIES;
            for (size_t i = 0; is_named && i < rule->branch_count; i++)
                LIST_PUSH(exemptions, (Exemption){branch_key(solver, applied->subschema, rule, i),
                                                  applied->condition});
            if (rule->kind == RULE_ADDITIONAL_PROPERTIES ||
                (rule->kind == RULE_UNEVALUATED_PROPERTIES && applied != list->items))
                LIST_PUSH(exemptions, (Exemption){ANYTHING, applied->condition});
        }
    }
    Formula formula = formula_members_unless(solver, &exemptions, application->key, inner);
    free(exemptions.items);
    return formula;
}

/* `atom` is about one item, or about all from an index that no `prefixItems` reaches. */
static Formula item_formula(Solver *solver, const AppliedList *list, Atom atom) {
    Exemptions exemptions = {0};
    FOR_LIST (applied, *list) {
        FOR_RULES (rule, applied->subschema->schema) {
            if (rule->kind == RULE_CONTAINS && rule->contains->evaluates) {
                const Subschema *target = rule_target(solver, applied->subschema, rule, 0);
                exempt(solver, &exemptions, subschema_formula(solver, target), applied->condition);
            } else if ((rule->kind == RULE_PREFIX_ITEMS && atom.index < rule->branch_count) ||
                       (rule->kind == RULE_ITEMS && atom.index >= rule->limit) ||
                       (rule->kind == RULE_UNEVALUATED_ITEMS && applied != list->items)) {
                exempt(solver, &exemptions, ANYTHING, applied->condition);
            }
        }
    }
    Formula formula = atom_unless(solver, atom, &exemptions);
    free(exemptions.items);
    return formula;
}

static Formula items_formula(Solver *solver, const AppliedList *list, Formula inner) {
    size_t start = parts_begin(solver), prefix = longest_prefix(list);
    for (size_t i = 0; i <= prefix; i++) {
        Atom atom = {i < prefix ? OP_ITEM : OP_COUNT, .value = inner, .index = i};
        parts_push(solver, item_formula(solver, list, atom));
    }
    return formula_all(solver, start);
}

/* What a schema that cannot be had would evaluate is not known. */
static const Rule *unavailable_rule(const AppliedList *list) {
    const Rule *rule = NULL;
    FOR_LIST (applied, *list)
        rule = rule ? rule : schema_rule(applied->subschema->schema, RULE_UNAVAILABLE);
    return rule;
}

Formula unevaluated_formula(Solver *solver, const Application *application, Formula inner) {
    if (inner == ANYTHING)
        return ANYTHING;
    bool is_object = application->rule->kind == RULE_UNEVALUATED_PROPERTIES;
    AppliedList list = {0};
    bool is_whole = gather_in_place(solver, (Applied){application->owner, ANYTHING},
                                    is_object ? KIND_OBJECT : KIND_ARRAY, &list);
    const Rule *unavailable = unavailable_rule(&list);
    Formula formula = !is_whole   ? NOTHING
                      : is_object ? members_formula(solver, application, &list, inner)
                                  : items_formula(solver, &list, inner);
    free(list.items);
    if (is_whole && !unavailable)
        return formula;
    return formula_or(solver, formula,
                      formula_unknown(solver, unavailable ? unavailable : application->rule));
}
