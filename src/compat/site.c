/* Goes between a step of the refusing schema and whole values: outwards to ask for an example, and
 * then inwards to find the step's place in it. */
#include "compat/breaks.h"

#include "base/pointer.h"

/* What the parent's value is in, if some part of it at `step` is in `inner`. */
static Formula formula_outside(Solver *solver, const Step *step, Formula inner) {
    Formula none_is = application_formula(solver, &step->via, formula_not(inner));
    return formula_and(solver, step->given, formula_not(none_is));
}

Formula formula_at(Solver *solver, const Step *step, Formula inner) {
    for (; step->parent; step = step->parent)
        inner = formula_outside(solver, step, inner);
    return inner;
}

/* Makes the subschemas that are pushed from `start` on the accepting ones, with all that they
 * apply, as far as the site's value passes them. */
static void accept_pushed(Solver *solver, Site *site, size_t start) {
    free(site->outer.items);
    site->outer = site->accepting;
    FOR_LIST (applied, site->outer)
        site->is_in_constant |= schema_rule(applied->subschema->schema, RULE_CONST) ||
                                schema_rule(applied->subschema->schema, RULE_ENUM);
    AppliedList list = {0};
    for (size_t i = start; i < solver->parts.count; i++) {
        const Subschema *subschema = solver->subschemas.items[solver->parts.items[i]];
        if (formula_holds(solver, subschema_formula(solver, subschema), site->value) == TRUTH_YES)
            gather_in_place(solver, (Applied){subschema, ANYTHING}, site->value->kind, &list);
    }
    solver->parts.count = start;
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++)
        if (formula_holds(solver, list.items[i].condition, site->value) == TRUTH_YES)
            list.items[kept++] = list.items[i];
    list.count = kept;
    site->accepting = list;
}

static void push_name_subschemas(Solver *solver, const AppliedList *list) {
    FOR_LIST (applied, *list) {
        const Rule *rule = schema_rule(applied->subschema->schema, RULE_PROPERTY_NAMES);
        if (rule)
            parts_push(solver, rule_target(solver, applied->subschema, rule, 0)->number);
    }
}

static void enter_member(Solver *solver, Site *site, const Step *step, Formula inner) {
    const Rule *rule = step->via.rule;
    FOR_MEMBERS (key, site->value) {
        const Value *value = rule->kind == RULE_PROPERTY_NAMES ? key : key + 1;
        const Constant *name = constant_of(solver, key);
        Application only = step->via;
        only.key = formula_and(solver, only.key, formula_equals(solver, name));
        Formula is_not_it = application_formula(solver, &only, formula_not(inner));
        if (rule->kind == RULE_PROPERTIES
                ? name_table_find(rule->names, key) != only.index
                : formula_holds(solver, is_not_it, site->value) != TRUTH_NO)
            continue;
        size_t start = parts_begin(solver);
        if (value == key)
            push_name_subschemas(solver, &site->accepting);
        else
            push_inner_subschemas(solver, &site->accepting, name, 0);
        site->key = key;
        site->value = value;
        pointer_add_name(&site->pointer, value_text(key));
        accept_pushed(solver, site, start);
        return;
    }
}

/* Of several items that would do, the last is taken, since it is the least likely to be evaluated.
 */
static void enter_item(Solver *solver, Site *site, const Step *step, Formula inner) {
    bool is_fixed = step->via.rule->kind == RULE_PREFIX_ITEMS;
    const Value *found = NULL;
    size_t index = 0, found_index = 0;
    FOR_ITEMS (item, site->value) {
        if (is_fixed ? index == step->via.index : formula_holds(solver, inner, item) == TRUTH_YES) {
            found = item;
            found_index = index;
        }
        index++;
    }
    if (!found)
        return;
    size_t start = parts_begin(solver);
    push_inner_subschemas(solver, &site->accepting, NULL, found_index);
    site->key = NULL;
    site->value = found;
    pointer_add_index(&site->pointer, found_index);
    accept_pushed(solver, site, start);
}

static void descend(Solver *solver, Site *site, const Step *step, Formula inner) {
    if (!step->parent)
        return;
    descend(solver, site, step->parent, formula_outside(solver, step, inner));
    if (rule_is_in_place(step->via.rule) || !(site->value->kind & step->via.rule->applies_to))
        return;
    if (site->value->kind == KIND_OBJECT)
        enter_member(solver, site, step, inner);
    else if (site->value->kind == KIND_ARRAY)
        enter_item(solver, site, step, inner);
}

Site site_find(const BreakSearch *search, const Step *step, Formula inner, const Value *example) {
    Solver *solver = search->solver;
    Site site = {.example = example, .value = example};
    size_t start = parts_begin(solver);
    parts_push(solver, search->accepting->number);
    accept_pushed(solver, &site, start);
    descend(solver, &site, step, inner);
    return site;
}

void site_free(Site *site) {
    buffer_free(&site->pointer);
    free(site->accepting.items);
    free(site->outer.items);
}

bool any_declares(const AppliedList *list, const Value *name) {
    FOR_LIST (applied, *list) {
        const Rule *rule = schema_rule(applied->subschema->schema, RULE_PROPERTIES);
        if (rule && name_table_find(rule->names, name) != NOT_FOUND)
            return true;
    }
    return false;
}

bool is_new_property(const Step *step, const Site *site) {
    while (step->parent && rule_is_in_place(step->via.rule))
        step = step->parent;
    if (!step->parent || step->via.rule->kind != RULE_PROPERTIES || !site->key ||
        site->is_in_constant)
        return false;
    FOR_LIST (applied, site->accepting)
        if (applied->subschema->schema->rule_count)
            return false;
    return !any_declares(&site->outer, site->key);
}
