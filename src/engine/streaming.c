/* Whether an array can be judged item by item: only if no rule has to see two items at once, and
 * no choice between schemas depends on the items. */
#include "engine/evaluation.h"

static bool schema_streams(const Schema *schema, int *fuel);

/* A choice is none if only one branch takes arrays at all. */
static bool branches_stream(const Rule *rule, int *fuel) {
    bool is_choice = rule->kind == RULE_ANY_OF || rule->kind == RULE_ONE_OF;
    size_t live = 0;
    for (size_t i = 0; i < rule->branch_count; i++) {
        const Schema *branch = rule->branches[i].schema;
        if (is_choice && !(branch->may_pass & KIND_ARRAY))
            continue;
        if ((is_choice && ++live > 1) || !schema_streams(branch, fuel))
            return false;
    }
    return true;
}

static bool rule_streams(const Rule *rule, int *fuel) {
    switch (rule->kind) {
    case RULE_TYPE: return !rule->branch_count;
    case RULE_MIN_ITEMS:
    case RULE_MAX_ITEMS:
    case RULE_PREFIX_ITEMS:
    case RULE_ITEMS:
    case RULE_ANNOTATION:
    case RULE_COMMENT: return true;
    case RULE_REF:
    case RULE_ALL_OF:
    case RULE_ANY_OF:
    case RULE_ONE_OF: return branches_stream(rule, fuel);
    default: return !(rule->applies_to & KIND_ARRAY);
    }
}

static bool schema_streams(const Schema *schema, int *fuel) {
    if (--*fuel < 0 || !(schema->may_pass & KIND_ARRAY))
        return false;
    FOR_RULES (rule, schema)
        if (!rule_streams(rule, fuel))
            return false;
    return true;
}

/* The step's pass over the items, if all else in it is about their count. */
static const Items *only_pass(const Step *step) {
    const Items *items = step->kind == STEP_ITEMS ? &step->items : NULL;
    for (size_t i = 0; step->kind == STEP_ALL && i < step->count; i++) {
        if (step->steps[i]->kind == STEP_ITEMS)
            items = &step->steps[i]->items;
        else if (step->steps[i]->kind != STEP_ASSERT)
            return NULL;
    }
    return items;
}

bool engine_can_stream(Engine *engine) {
    int fuel = 256;
    engine->was_asked_to_stream = true;
    if (!schema_streams(engine->program->root, &fuel))
        return false;
    if (engine->root_plan)
        engine->streamed_items =
            only_pass(plan_step(engine->planner, engine->root_plan, KIND_ARRAY));
    return true;
}
