/* Puts lint's questions to the solver, with few steps for each. */
#include "compat/logic.h"

#include "compat/translate.h"

/* The shares of the limit on steps that all the questions get, and each one. */
enum { SHARE_FOR_ALL = 8, SHARE_FOR_ONE = 1000 };

struct Logic {
    Solver *solver;
    Side *side;
    int64_t steps, steps_for_one;
};

Logic *logic_new(const Program *program, const EngineOptions *options) {
    Logic *logic = NEW(Logic);
    int64_t limit = solver_step_limit(options);
    *logic = (Logic){solver_new(options), NULL, limit / SHARE_FOR_ALL, limit / SHARE_FOR_ONE};
    logic->solver->runs_no_hooks = true;
    logic->side = solver_add_program(logic->solver, program);
    return logic;
}

void logic_free(Logic *logic) {
    if (logic)
        solver_free(logic->solver);
    free(logic);
}

/* NULL if nothing may be asked of it. What a dynamic reference means depends on the way there. */
static const Subschema *begin(Logic *logic, const Schema *schema) {
    if (logic->steps <= 0 || schema->needs_scope)
        return NULL;
    solver_grant(logic->solver, logic->steps_for_one);
    return subschema_at(logic->solver, logic->side, schema);
}

static bool end(Logic *logic, bool answer) {
    logic->steps -= logic->steps_for_one - logic->solver->steps;
    return answer;
}

static bool is_empty(Solver *solver, Formula a, Formula b) {
    return answer_is_none(solve(solver, formula_and(solver, a, b)));
}

bool logic_refuses_all(Logic *logic, const Schema *schema, Kinds kinds) {
    Solver *solver = logic->solver;
    const Subschema *subschema = schema->always_passes & kinds ? NULL : begin(logic, schema);
    return subschema && end(logic, is_empty(solver, subschema_formula(solver, subschema),
                                            formula_kinds(solver, kinds)));
}

static bool refuses_member(Solver *solver, const Subschema *owner, const Rule *rule,
                           const Constant *name) {
    if (rule->kind == RULE_PROPERTY_NAMES) {
        Formula names = subschema_formula(solver, rule_target(solver, owner, rule, 0));
        return formula_holds(solver, names, name->value) == TRUTH_NO;
    }
    if (rule->kind != RULE_UNEVALUATED_PROPERTIES)
        return false;
    Formula has =
        formula_and(solver, formula_kinds(solver, KIND_OBJECT), formula_has(solver, name));
    return is_empty(solver, has, rule_formula(solver, owner, rule));
}

static bool is_forbidden_by(Solver *solver, const Subschema *owner, const Constant *name) {
    FOR_RULES (rule, owner->schema)
        if (refuses_member(solver, owner, rule, name))
            return true;
    const Rule *properties = schema_rule(owner->schema, RULE_PROPERTIES);
    size_t index = properties ? name_table_find(properties->names, name->value) : NOT_FOUND;
    if (index != NOT_FOUND && !properties->branches[index].schema->may_pass)
        return true;
    FOR_RULES (rule, owner->schema) {
        bool is_by_key =
            rule->kind == RULE_PATTERN_PROPERTIES || rule->kind == RULE_ADDITIONAL_PROPERTIES;
        for (size_t i = 0; is_by_key && i < rule->branch_count; i++)
            if (!rule->branches[i].schema->may_pass &&
                formula_holds(solver, branch_key(solver, owner, rule, i), name->value) == TRUTH_YES)
                return true;
    }
    return false;
}

bool logic_forbids(Logic *logic, const Schema *schema, const Value *name) {
    Solver *solver = logic->solver;
    const Subschema *subschema = begin(logic, schema);
    if (!subschema)
        return false;
    AppliedList list = {0};
    gather_in_place(solver, (Applied){subschema, ANYTHING}, KIND_OBJECT, &list);
    bool is_forbidden = false;
    FOR_LIST (applied, list)
        is_forbidden = is_forbidden ||
                       (applied->condition == ANYTHING &&
                        is_forbidden_by(solver, applied->subschema, constant_of(solver, name)));
    free(list.items);
    return end(logic, is_forbidden);
}

bool logic_is_never_alone(Logic *logic, const Rule *one_of, size_t index, size_t *other) {
    Solver *solver = logic->solver;
    const Subschema *owner = begin(logic, one_of->owner);
    if (!owner)
        return false;
    size_t start = parts_begin(solver);
    for (size_t i = 0; i < one_of->branch_count; i++)
        if (i != index)
            parts_push(solver, subschema_formula(solver, rule_target(solver, owner, one_of, i)));
    Formula others = formula_any(solver, start);
    /* The `type` beside the `oneOf` counts: `required` alone takes every string. */
    const Rule *type = schema_rule(one_of->owner, RULE_TYPE);
    Formula own = subschema_formula(solver, rule_target(solver, owner, one_of, index));
    own = formula_and(solver, own, type ? rule_formula(solver, owner, type) : ANYTHING);
    bool is_never_alone = is_empty(solver, own, formula_not(others)) && solve(solver, own).value;
    *other = NOT_FOUND;
    for (size_t i = 0; is_never_alone && i < one_of->branch_count && *other == NOT_FOUND; i++) {
        Formula rival = subschema_formula(solver, rule_target(solver, owner, one_of, i));
        *other = i != index && is_empty(solver, own, formula_not(rival)) ? i : NOT_FOUND;
    }
    return end(logic, is_never_alone);
}
