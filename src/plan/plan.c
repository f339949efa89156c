/* Makes plans for sets of schemas, and builds a step from the rules that gather.c lists. */
#include "plan/planner.h"

static const Step PASS = {.kind = STEP_PASS}, FAIL = {.kind = STEP_FAIL};

static Plan *new_plan(Planner *planner, const Schema **schemas, size_t count, Kinds may_pass) {
    Plan *plan = ARENA_NEW(&planner->arena, Plan);
    plan->schemas = ARENA_ARRAY(&planner->arena, const Schema *, count);
    plan->count = count;
    plan->passes = may_pass;
    for (size_t i = 0; i < count; i++) {
        plan->schemas[i] = schemas[i];
        plan->passes &= schemas[i]->always_passes;
        may_pass &= schemas[i]->may_pass;
    }
    for (size_t bit = 0; bit < COUNT_OF(plan->steps); bit++)
        plan->steps[bit] = plan->passes >> bit & 1 ? &PASS : may_pass >> bit & 1 ? NULL : &FAIL;
    return plan;
}

Planner *planner_new(const Program *program) {
    enum { BASE_ALLOWANCE = 1 << 20, ALLOWANCE_PER_SCHEMA = 32 };
    Planner *planner = NEW(Planner);
    size_t count = program->schemas.count;
    planner->program = program;
    planner->singles = ARENA_ARRAY(&planner->arena, Plan *, count);
    planner->visits = ARENA_ARRAY(&planner->arena, uint32_t, count);
    planner->allowance = BASE_ALLOWANCE + ALLOWANCE_PER_SCHEMA * (int64_t)count;
    planner->passing = new_plan(planner, NULL, 0, KINDS_ALL);
    planner->failing = new_plan(planner, NULL, 0, 0);
    return planner;
}

void planner_free(Planner *planner) {
    if (planner->matcher)
        matcher_free(planner->matcher);
    map_free(&planner->sets);
    map_free(&planner->indexes);
    arena_free(&planner->arena);
    arena_free(&planner->scratch);
    free(planner);
}

/* Schemas that are only a `$ref` share their target's plan. */
static const Schema *past_references(const Schema *schema) {
    while (schema->rule_count == 1 && schema->rules[0].kind == RULE_REF && !schema->needs_scope)
        schema = schema->rules[0].branches[0].schema;
    return schema;
}

Plan *plan_of(Planner *planner, const Schema *schema) {
    Plan **plan = &planner->singles[schema->number];
    if (!*plan) {
        const Schema *target = past_references(schema);
        *plan =
            target == schema ? new_plan(planner, &schema, 1, KINDS_ALL) : plan_of(planner, target);
    }
    return *plan;
}

static int by_number(const void *a, const void *b) {
    size_t left = (*(const Schema *const *)a)->number, right = (*(const Schema *const *)b)->number;
    return (left > right) - (left < right);
}

static Plan *plan_of_set(Planner *planner, const Schema **schemas, size_t count) {
    for (size_t i = 0; count > 1 && i < count; i++)
        schemas[i] = past_references(schemas[i]);
    if (count > 1)
        qsort(schemas, count, sizeof *schemas, by_number);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (schemas[i]->always_passes != KINDS_ALL && (!kept || schemas[i] != schemas[kept - 1]))
            schemas[kept++] = schemas[i];
    if (kept <= 1)
        return kept ? plan_of(planner, schemas[0]) : planner->passing;
    size_t size = kept * sizeof *schemas;
    Plan *plan = map_get(&planner->sets, (Text){(const char *)schemas, size});
    if (!plan) {
        plan = new_plan(planner, schemas, kept, KINDS_ALL);
        *map_slot(&planner->sets, (Text){(const char *)plan->schemas, size}) = plan;
    }
    return plan;
}

static Link link_of(Plan *plan) {
    return (Link){.plan = plan, .passes = plan->passes};
}

Link link_to(Planner *planner, const Schema **schemas, size_t count) {
    return link_of(plan_of_set(planner, schemas, count));
}

Step *new_step(Planner *planner, StepKind kind) {
    Step *step = ARENA_NEW(&planner->arena, Step);
    step->kind = kind;
    return step;
}

/* For a rule that the plan does not take apart. */
static const Step *build_plain(Planner *planner, const Rule *rule, const Known *known) {
    Step *step = new_step(planner, rule_is_assertion(rule) ? STEP_ASSERT : STEP_RULE);
    if ((rule->kind == RULE_CONST || rule->kind == RULE_ENUM) && known->kinds == KIND_STRING &&
        !planner->program->options.leniency &&
        planner_allows(planner, rule->choices->strings.count / 4)) {
        step->kind = STEP_WORDS;
        step->words = word_table_new(&planner->arena, &rule->choices->strings);
    }
    step->rule = rule;
    return step;
}

/* A plan for values of one kind, whose step is built already. */
static Link link_to_step(Planner *planner, const Step *step, Kinds kind) {
    Plan *plan = new_plan(planner, NULL, 0, 0);
    plan->steps[__builtin_ctz(kind)] = step;
    return link_of(plan);
}

/* With facts, a plan of its own, so that it does not switch on the same tag again. */
static Link link_to_branch(Planner *planner, const Schema *schema, const Fact *facts) {
    if (!facts)
        return link_of(plan_of(planner, schema));
    Plan *plan = new_plan(planner, &schema, 1, KINDS_ALL);
    plan->facts = facts;
    return link_of(plan);
}

static const Step *build_choice(Planner *planner, const Rule *rule, const Known *known) {
    enum { FEW_BRANCHES = 4 };
    ViableBranches live = viable_branches(planner, rule, known);
    const Rule *constants = take_constant_branches(planner, rule, &live, known);
    if (constants && !live.count)
        return build_plain(planner, constants, known);
    Step *step = new_step(planner, rule->kind == RULE_ANY_OF ? STEP_ANY : STEP_ONE);
    Link *links = ARENA_ARRAY(&planner->arena, Link, live.count + 1);
    if (constants)
        links[step->count++] =
            link_to_step(planner, build_plain(planner, constants, known), known->kinds);
    for (size_t i = 0; i < live.count; i++)
        links[step->count++] = link_to_branch(planner, live.schemas[i],
                                              live.count <= FEW_BRANCHES ? known->facts : NULL);
    step->links = links;
    return step;
}

static Link link_to_consequence(Planner *planner, const Rule *rule, RuleKind kind) {
    if (rule->kind == RULE_NOT)
        return link_of(kind == RULE_THEN ? planner->failing : planner->passing);
    const Schema *schema = consequence_of(rule, kind);
    return link_to(planner, &schema, schema != NULL);
}

/* `not` is a condition whose `then` fails. */
static const Step *build_condition(Planner *planner, const Rule *rule) {
    Step *step = new_step(planner, STEP_IF);
    Link *links = ARENA_ARRAY(&planner->arena, Link, step->count = 3);
    links[0] = link_of(plan_of(planner, rule->branches[0].schema));
    links[1] = link_to_consequence(planner, rule, RULE_THEN);
    links[2] = link_to_consequence(planner, rule, RULE_ELSE);
    step->links = links;
    return step;
}

static const Step *build_keys(Planner *planner, const Rule *rule) {
    Step *step = new_step(planner, STEP_KEYS);
    Link *link = ARENA_ARRAY(&planner->arena, Link, step->count = 1);
    *link = link_of(plan_of(planner, rule->branches[0].schema));
    step->links = link;
    return step;
}

static const Step *build_rule(Planner *planner, const Rule *rule, const Known *known) {
    if (rule->kind == RULE_ANY_OF || rule->kind == RULE_ONE_OF)
        return build_choice(planner, rule, known);
    if (rule->kind == RULE_IF || rule->kind == RULE_NOT)
        return build_condition(planner, rule);
    if (rule->kind == RULE_PROPERTY_NAMES)
        return build_keys(planner, rule);
    return build_plain(planner, rule, known);
}

static const Step *all_of(Planner *planner, const Step **steps, size_t count) {
    if (count <= 1)
        return count ? steps[0] : &PASS;
    Step *step = new_step(planner, STEP_ALL);
    step->steps = steps;
    step->count = (uint32_t)count;
    for (size_t i = 0; i < count && !step->requiring; i++)
        step->requiring = steps[i]->requiring;
    return step;
}

static bool is_bound(const Step *step) {
    return step->kind == STEP_ASSERT && step->rule->kind >= RULE_MINIMUM &&
           step->rule->kind <= RULE_EXCLUSIVE_MAXIMUM;
}

/* Joins several bounds, so that a number is read once. NULL if there are other steps too. */
static const Step *range_of(Planner *planner, const Step **steps, size_t count) {
    int64_t least = INT64_MIN, most = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
        if (!is_bound(steps[i]))
            return NULL;
        RuleKind kind = steps[i]->rule->kind;
        /* A number of the bound's own rank is sure to pass only if that means it is equal. */
        int64_t rank = steps[i]->rule->rank;
        int64_t margin = kind >= RULE_EXCLUSIVE_MINIMUM || rank % 2;
        if (kind == RULE_MINIMUM || kind == RULE_EXCLUSIVE_MINIMUM)
            least = rank + margin > least ? rank + margin : least;
        else
            most = rank - margin < most ? rank - margin : most;
    }
    if (!count)
        return NULL;
    Step *step = new_step(planner, STEP_RANGE);
    step->steps = steps;
    step->count = (uint32_t)count;
    step->least = least;
    step->most = most;
    return step;
}

static bool limits_length(const Step *step) {
    return step->kind == STEP_ASSERT && step->rule->kind >= RULE_MIN_LENGTH &&
           step->rule->kind <= RULE_MAX_PROPERTIES;
}

/* Joins the limits on a string's, an array's or an object's length into one comparison. NULL if
 * there are none. */
static const Step *sized_of(Planner *planner, const Step **steps, size_t count) {
    const Step **others = ARENA_ARRAY(&planner->arena, const Step *, count);
    size_t other_count = 0;
    int64_t least = 0, most = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
        if (!limits_length(steps[i])) {
            others[other_count++] = steps[i];
            continue;
        }
        const Rule *rule = steps[i]->rule;
        int64_t limit = rule->limit <= UINT32_MAX ? (int64_t)rule->limit : (int64_t)UINT32_MAX + 1;
        /* A string's length is in bytes, and a character takes up to four. */
        limit = rule->kind == RULE_MIN_LENGTH ? 4 * limit - 3 : limit;
        if (rule->kind == RULE_MIN_LENGTH || rule->kind == RULE_MIN_ITEMS ||
            rule->kind == RULE_MIN_PROPERTIES)
            least = limit > least ? limit : least;
        else
            most = limit < most ? limit : most;
    }
    if (other_count == count)
        return NULL;
    Step *step = new_step(planner, STEP_SIZED);
    step->steps = steps;
    step->count = (uint32_t)count;
    step->least = least;
    step->most = most;
    step->rest = all_of(planner, others, other_count);
    step->requiring = step->rest->requiring;
    return step;
}

static const Step *build_as_written(Planner *planner, const Plan *plan) {
    const Step **steps = ARENA_ARRAY(&planner->arena, const Step *, plan->count);
    for (size_t i = 0; i < plan->count; i++) {
        Step *step = new_step(planner, STEP_SCHEMA);
        step->schema = plan->schemas[i];
        steps[i] = step;
    }
    return all_of(planner, steps, plan->count);
}

/* The cheap steps come first: assertions, then the pass, then the choices. */
static const Step *build_joined(Planner *planner, const Gathered *gathered, const Known *known) {
    const Step *pass = known->kinds == KIND_OBJECT  ? build_members(planner, gathered, known)
                       : known->kinds == KIND_ARRAY ? build_items(planner, gathered, known)
                                                    : &PASS;
    if (!pass)
        return NULL;
    const Step **steps = ARENA_ARRAY(&planner->arena, const Step *, gathered->rules.count + 1);
    size_t count = 0;
    FOR_LIST (rule, gathered->rules)
        if (!is_in_pass(*rule) && rule_is_assertion(*rule))
            steps[count++] = build_rule(planner, *rule, known);
    if (pass->kind != STEP_PASS)
        steps[count++] = pass;
    FOR_LIST (rule, gathered->rules)
        if (!is_in_pass(*rule) && !rule_is_assertion(*rule))
            steps[count++] = build_rule(planner, *rule, known);
    const Step *joined = known->kinds & KINDS_NUMBER ? range_of(planner, steps, count)
                                                     : sized_of(planner, steps, count);
    return joined ? joined : all_of(planner, steps, count);
}

bool stays_as_written(const Planner *planner, const Plan *plan) {
    bool stays = planner->allowance < 0;
    for (size_t i = 0; i < plan->count; i++)
        stays |= plan->schemas[i]->needs_scope || plan->schemas[i]->loop ||
                 plan->schemas[i]->may_be_undecided;
    return stays;
}

static const Step *build(Planner *planner, Plan *plan, Known known) {
    if (stays_as_written(planner, plan))
        return build_as_written(planner, plan);
    arena_reset(&planner->scratch);
    Gathered gathered = gather(planner, plan->schemas, plan->count, &known, false);
    const Step *step = gathered.fails ? &FAIL : NULL;
    if (!step && known.kinds == KIND_OBJECT)
        step = build_tag_switch(planner, plan, &gathered, known.facts);
    if (!step)
        step = build_joined(planner, &gathered, &known);
    free(gathered.rules.items);
    return step ? step : build_as_written(planner, plan);
}

const Step *plan_build_step(Planner *planner, Plan *plan, Kinds kind) {
    return plan->steps[__builtin_ctz(kind)] =
               build(planner, plan, (Known){.kinds = kind, .facts = plan->facts});
}

const Step *plan_build_case(Planner *planner, const TagSwitch *tag, size_t number) {
    size_t count = choices_count(tag->values);
    Fact *fact = ARENA_NEW(&planner->arena, Fact);
    *fact = (Fact){.name = &tag->name,
                   .value = number < count ? choices_at(tag->values, number) : NULL,
                   .excluded = number == count ? tag->values : NULL,
                   .earlier = tag->facts};
    return tag->cases[number] =
               build(planner, tag->plan, (Known){.kinds = KIND_OBJECT, .facts = fact});
}
