/* Pairs each schema with the dynamic scopes that it can be reached in. A scope lists only the
 * resources that decide some dynamic reference, so nearly every schema has just the empty one. */
#include "compat/translate.h"

struct DynamicScope {
    const Resource *resource;
    const DynamicScope *outer;
};

Side *solver_add_program(Solver *solver, const Program *program) {
    Side *side = solver_allocate(solver, 1, sizeof *side);
    side->program = program;
    side->engine = engine_new(program, &solver->engine);
    side->matcher = matcher_new();
    side->subschemas = solver_allocate(solver, program->schemas.count, sizeof(Subschema *));
    LIST_PUSH(solver->sides, side);
    return side;
}

/* The candidate in the outermost resource of the scope that has one, or NULL. */
static const Schema *dynamic_target(const Rule *rule, const DynamicScope *scope) {
    const Schema *target = NULL;
    for (; scope; scope = scope->outer)
        for (size_t i = 1; i < rule->branch_count; i++)
            if (rule->branches[i].schema->resource == scope->resource)
                target = rule->branches[i].schema;
    return target;
}

static bool decides_a_reference(Solver *solver, const Side *side, const DynamicScope *wider) {
    FOR_LIST (reference, side->program->references) {
        const Rule *rule = reference->rule;
        solver_spend(solver, rule->branch_count);
        if (rule->kind == RULE_DYNAMIC_REF &&
            dynamic_target(rule, wider) != dynamic_target(rule, wider->outer))
            return true;
    }
    return false;
}

static const DynamicScope *enter(Solver *solver, const Side *side, const DynamicScope *outer,
                                 const Schema *schema) {
    if (!schema->needs_scope)
        return NULL;
    if (!schema->resource->dynamic_anchors.count)
        return outer;
    DynamicScope wanted = {schema->resource, outer};
    DynamicScope *wider = map_get(&solver->scope_table, (Text){(char *)&wanted, sizeof wanted});
    if (!wider) {
        /* The first is the key. The second is the scope, with no resource if it adds nothing. */
        wider = solver_allocate(solver, 2, sizeof *wider);
        wider[0] = wanted;
        if (decides_a_reference(solver, side, &wanted))
            wider[1] = wanted;
        *map_slot(&solver->scope_table, (Text){(char *)wider, sizeof *wider}) = wider;
    }
    return wider[1].resource ? &wider[1] : outer;
}

static const Subschema *subschema_in(Solver *solver, Side *side, const DynamicScope *outer,
                                     const Schema *schema) {
    const DynamicScope *scope = enter(solver, side, outer, schema);
    Subschema **first = &side->subschemas[schema->number];
    for (const Subschema *known = *first; known; known = known->next) {
        solver_spend(solver, 1);
        if (known->scope == scope)
            return known;
    }
    Subschema *subschema = solver_allocate(solver, 1, sizeof *subschema);
    *subschema =
        (Subschema){schema, scope, side, (uint32_t)solver->subschemas.count, subschema, *first};
    LIST_PUSH(solver->subschemas, subschema);
    return *first = subschema;
}

const Subschema *subschema_at(Solver *solver, Side *side, const Schema *schema) {
    return subschema_in(solver, side, NULL, schema);
}

size_t rule_target_count(const Rule *rule) {
    return rule->kind == RULE_DYNAMIC_REF ? 1 : rule->branch_count;
}

const Subschema *rule_target(Solver *solver, const Subschema *owner, const Rule *rule,
                             size_t index) {
    const Schema *target =
        rule->kind == RULE_DYNAMIC_REF ? dynamic_target(rule, owner->scope) : NULL;
    return subschema_in(solver, owner->side, owner->scope,
                        target ? target : rule->branches[index].schema);
}
