/* The first example is what the search finds when it prefers the schema's own samples. The others
 * come from random choices. If those keep giving known ones, the search is asked for a value that
 * is none of them, which also tells when there are no more. */
#include "compat/example.h"

#include "compat/samples.h"
#include "compat/translate.h"

enum { RANDOM_TRIES = 6, FEW_MEMBERS = 3, MOST_MEMBERS_TRIED = 12 };

/* A solver with the schema as its goal. */
typedef struct Finder {
    Solver *solver;
    const Subschema *root;
    Formula goal;
} Finder;

struct Examples {
    const Program *program;
    EngineOptions options;
    uint64_t dice;
    bool is_seeded;
    /* The first meets the formats that are not asserted too, which may leave it with no value. */
    Finder finders[2];
    LIST(const Value *) given;
    Map by_hash; /* the given ones */
    Arena arena;
};

Examples *examples_new(const Program *program, const EngineOptions *options, uint64_t seed) {
    Examples *examples = NEW(Examples);
    *examples =
        (Examples){program, *options, (seed + 1) * 0x9E3779B97F4A7C15 | 1, .is_seeded = seed != 0};
    return examples;
}

void examples_free(Examples *examples) {
    for (size_t i = 0; i < COUNT_OF(examples->finders); i++)
        if (examples->finders[i].solver)
            solver_free(examples->finders[i].solver);
    free(examples->given.items);
    map_free(&examples->by_hash);
    arena_free(&examples->arena);
    free(examples);
}

/* A solver never gives memory back, so one that has found many values is replaced. */
static Finder *finder_ready(Examples *examples, size_t index) {
    Finder *finder = &examples->finders[index];
    if (finder->solver && finder->solver->memory < finder->solver->max_memory / 4)
        return finder;
    if (finder->solver)
        solver_free(finder->solver);
    Solver *solver = finder->solver = solver_new(&examples->options);
    solver->style = STYLE_REAL;
    solver->meets_formats = index == 0;
    const Program *program = examples->program;
    finder->root = subschema_at(solver, solver_add_program(solver, program), program->root);
    finder->goal = subschema_formula(solver, finder->root);
    return finder;
}

static bool is_given(const Examples *examples, const Value *value) {
    uint64_t hash = value_hash(value, LENIENT_NONE);
    return map_get(&examples->by_hash, (Text){(const char *)&hash, sizeof hash});
}

static void remember(Examples *examples, const Value *value) {
    size_t count = (size_t)(value_next(value) - value);
    Value *copy = memcpy(ARENA_ARRAY(&examples->arena, Value, count), value, count * sizeof *copy);
    for (size_t i = 0; i < count; i++)
        if (copy[i].kind & (KIND_STRING | KINDS_NUMBER))
            copy[i].text = arena_copy(&examples->arena, value_text(&copy[i])).data;
    uint64_t hash = value_hash(copy, LENIENT_NONE);
    Text key = arena_copy(&examples->arena, (Text){(const char *)&hash, sizeof hash});
    *map_slot(&examples->by_hash, key) = copy;
    LIST_PUSH(examples->given, copy);
}

static bool is_worth_showing(const Branch *property) {
    return !text_starts_with(value_text(property->name), TEXT("$")) &&
           !value_is_true(value_member(property->schema->value, TEXT("deprecated")));
}

typedef struct Enrichment {
    Formula goal;
    Answer answer;
    size_t tries;
} Enrichment;

static void enrich_by(Solver *solver, const Applied *applied, bool wants_samples,
                      Enrichment *state) {
    enum { MOST_VALUES = 24 };
    const Rule *rule = schema_rule(applied->subschema->schema, RULE_PROPERTIES);
    for (size_t i = 0; rule && i < rule->branch_count; i++) {
        if (state->answer.value->length >= FEW_MEMBERS || state->tries == MOST_MEMBERS_TRIED)
            return;
        Formula inner = subschema_formula(solver, rule_target(solver, applied->subschema, rule, i));
        if (!is_worth_showing(&rule->branches[i]) ||
            (authors_sample(solver, inner, KINDS_ALL) != NULL) != wants_samples)
            continue;
        Formula has = formula_has(solver, constant_of(solver, rule->branches[i].name));
        Formula goal = formula_and(solver, state->goal, has);
        Answer answer = solve(solver, goal);
        state->tries++;
        if (answer.value && answer.value->span <= MOST_VALUES)
            *state = (Enrichment){goal, answer, state->tries};
    }
}

/* "{}" and "[]" show nothing of a schema, so they get an item or a few members: first those that
 * have samples. */
static Answer enrich(const Finder *finder, Answer empty) {
    Solver *solver = finder->solver;
    Kinds kind = empty.value->kind;
    Enrichment state = {formula_and(solver, finder->goal, formula_kinds(solver, kind)), empty, 0};
    AppliedList list = {0};
    gather_in_place(solver, (Applied){finder->root, ANYTHING}, kind, &list);
    for (int wants_samples = 1; wants_samples >= 0 && kind == KIND_OBJECT; wants_samples--)
        FOR_LIST (applied, list)
            enrich_by(solver, applied, wants_samples, &state);
    bool describes_contents = false;
    FOR_LIST (applied, list)
        FOR_RULES (rule, applied->subschema->schema)
            describes_contents |= !rule_is_in_place(rule) && rule->applies_to & kind;
    free(list.items);
    if (state.answer.value->length || !describes_contents)
        return state.answer;
    Answer filled = solve(solver, formula_and(solver, state.goal, formula_size(solver, 1)));
    return filled.value ? filled : empty;
}

static Answer find_at_random(Examples *examples, const Finder *finder) {
    Solver *solver = finder->solver;
    solver->dice = examples->dice;
    solver->adds_extras = examples->given.count;
    solver_forget_values(solver);
    Answer answer = solve(solver, finder->goal);
    examples->dice = solver->dice;
    return answer;
}

static Answer find_first(Examples *examples, const Finder *finder) {
    Solver *solver = finder->solver;
    Answer answer =
        examples->is_seeded ? find_at_random(examples, finder) : solve(solver, finder->goal);
    bool is_empty = value_is(answer.value, KINDS_CONTAINER) && !answer.value->length;
    return is_empty ? enrich(finder, answer) : answer;
}

static Answer find_other(Examples *examples, const Finder *finder) {
    Solver *solver = finder->solver;
    int64_t half = solver->steps / 2;
    solver_grant(solver, half);
    for (size_t i = 0; i < RANDOM_TRIES; i++) {
        Answer answer = find_at_random(examples, finder);
        if (answer.value && !is_given(examples, answer.value))
            return answer;
    }
    solver_grant(solver, half);
    solver->adds_extras = false;
    size_t start = parts_begin(solver);
    FOR_LIST (value, examples->given)
        parts_push(solver, constant_of(solver, *value)->number);
    Formula is_new = formula_not(formula_set(solver, OP_AMONG, start));
    return solve(solver, formula_and(solver, finder->goal, is_new));
}

static Status report_doubt(const Examples *examples, Answer answer, Problems *problems) {
    const Schema *schema = answer.rule ? answer.rule->owner : examples->program->root;
    const Value *at = answer.rule && answer.rule->keyword ? answer.rule->keyword : schema->value;
    problems_add(problems, STATUS_NO_VERDICT, source_place(schema->resource->source, at),
                 "cannot tell whether there is %s valid value: %s",
                 examples->given.count ? "another" : "a",
                 answer.why_unknown ? answer.why_unknown
                                    : "validating the one that was found does not confirm it");
    return STATUS_NO_VERDICT;
}

Status examples_next(Examples *examples, Buffer *text, Problems *problems) {
    Answer answer = NO_VALUE;
    for (size_t i = 0; i < COUNT_OF(examples->finders); i++) {
        const Finder *finder = finder_ready(examples, i);
        solver_grant(finder->solver, solver_step_limit(&examples->options) / 2);
        answer = (examples->given.count ? find_other : find_first)(examples, finder);
        if (answer.value && side_verdict(finder->root->side, answer.value, text) == VERDICT_VALID) {
            remember(examples, answer.value);
            return STATUS_OK;
        }
    }
    return answer_is_none(answer) ? STATUS_BAD_DATA : report_doubt(examples, answer, problems);
}
