/* Finds the independent breaks. It goes down the refusing schema breadth first, so that examples
 * are shallow, and only into subschemas that some accepted value fails. There it asks for an
 * example that fails one demand. A subschema that is reached again, beside the same subschemas of
 * the accepting schema, has nothing more to tell. */
#include "compat/breaks.h"

#include "base/pointer.h"

enum { MOST_BREAKS = 500, MOST_UNKNOWNS = 20 };

/* No one question may take more than this share of the steps, so that a hard one hides no others.
 */
enum { SHARE = 4 };

Answer ask_at(BreakSearch *search, const Step *step, Formula inner) {
    Solver *solver = search->solver;
    int64_t share = search->steps / SHARE;
    solver_grant(solver, share);
    Answer answer =
        solve(solver, formula_and(solver, search->data, formula_at(solver, step, inner)));
    search->steps -= share - solver->steps;
    /* For tracing the example. */
    solver_grant(solver, search->steps / SHARE);
    return answer;
}

static bool is_first_time(BreakSearch *search, Buffer *key) {
    bool is_first = !map_get(&search->seen, buffer_text(key));
    if (is_first)
        *map_slot(&search->seen, arena_copy(&search->solver->arena, buffer_text(key))) = search;
    buffer_free(key);
    return is_first;
}

static void add_change(BreakSearch *search, Changes *list, Change change) {
    Buffer key = {0};
    buffer_printf(&key, "%p ", (const void *)change.place);
    buffer_add(&key, change.message);
    if (!is_first_time(search, &key))
        return;
    Arena *arena = &search->comparison->arena;
    Text *texts[] = {&change.message, &change.example, &change.brief_example, &change.pointer};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = arena_copy(arena, *texts[i]);
    change.is_forward = search->is_forward;
    LIST_PUSH(*list, change);
}

/* The schema `false` has no keyword, so the one that holds it is named. */
static Change change_at(const Step *step, const Value *keyword) {
    for (; !keyword && step->parent; step = step->parent)
        if (step->via.rule->kind != RULE_REF || !step->parent->parent)
            keyword = step->via.rule->keyword;
    const Schema *schema = step->subschema->schema;
    return (Change){.source = schema->resource->source,
                    .place = keyword ? keyword : schema->value,
                    .keyword = keyword                              ? value_text(keyword)
                               : schema->value->kind == KIND_OBJECT ? TEXT("schema")
                                                                    : TEXT("false")};
}

void add_unknown(BreakSearch *search, const Step *step, const Demand *demand, Answer unknown) {
    Change change = change_at(step, demand ? demand->keyword : NULL);
    Buffer message = {0};
    buffer_add_string(&message, unknown.why_unknown);
    if (unknown.rule && unknown.rule->keyword && unknown.rule->keyword != change.place) {
        Place place = source_place(unknown.rule->owner->resource->source, unknown.rule->keyword);
        buffer_printf(&message, " (see %.*s:%zu:%zu)", TEXT_ARGS(place.file), place.position.line,
                      place.position.column);
    }
    change.message = buffer_text(&message);
    if (search->comparison->unknowns.count < MOST_UNKNOWNS)
        add_change(search, &search->comparison->unknowns, change);
    buffer_free(&message);
}

/* Adds the change only if the engine agrees with its example. */
static bool add_confirmed(BreakSearch *search, Change change, const Value *example) {
    Solver *solver = search->solver;
    Buffer text = {0}, brief = {0};
    bool is_confirmed = side_verdict(search->accepting->side, example, &text) == VERDICT_VALID &&
                        side_verdict(search->refusing->side, example, &text) == VERDICT_INVALID;
    if (is_confirmed) {
        const Value *part = value_at(example, change.pointer);
        add_brief_example(&brief, example, part ? part : example);
        change.example = buffer_text(&text);
        change.brief_example = buffer_text(&brief);
        change.is_undeclared =
            formula_holds(solver, formula_declared(solver, search->accepting), example) == TRUTH_NO;
        add_change(search, &search->comparison->breaks, change);
    }
    solver_charge(solver, 2 * text.length);
    buffer_free(&text);
    buffer_free(&brief);
    return is_confirmed;
}

static const Answer UNCONFIRMED = {
    .why_unknown = "a value seems to break here, but validating it does not confirm that"};

void add_break(BreakSearch *search, Break found) {
    Buffer message = {0};
    found.is_forward = search->is_forward;
    word_break(&message, &found);
    Change change = change_at(found.step, found.demand->keyword);
    change.message = buffer_text(&message);
    change.pointer = buffer_text(&found.site->pointer);
    if (!add_confirmed(search, change, found.site->example))
        add_unknown(search, found.step, found.demand, UNCONFIRMED);
    buffer_free(&message);
}

void add_step(BreakSearch *search, Step step) {
    Step *kept = solver_allocate(search->solver, 1, sizeof *kept);
    *kept = step;
    LIST_PUSH(search->queue, kept);
}

/* `example` is a whole value whose part at `step` is in `fails`. */
static void add_broken_demand(BreakSearch *search, const Step *step, const Demand *demand,
                              Formula fails, const Value *example) {
    Solver *solver = search->solver;
    Formula goal = formula_and(solver, search->data, formula_at(solver, step, fails));
    Site site = site_find(search, step, fails, shrink(solver, goal, example));
    add_break(search, (Break){.step = step, .demand = demand, .site = &site});
    site_free(&site);
}

/* Returns whether the demand breaks, for some value in `given`. */
static bool examine_demand(BreakSearch *search, const Step *step, Demand *demand, Formula given) {
    Solver *solver = search->solver;
    const Rule *rule = demand->at.rule;
    Formula fails = formula_and(solver, given, formula_not(demand->formula));
    Answer answer = ask_at(search, step, fails);
    demand->is_done = true;
    if (answer_is_none(answer))
        return false;
    if (rule_is_conjunctive(rule)) {
        const Subschema *inner = rule_target(solver, step->subschema, rule, demand->at.index);
        add_step(search, (Step){inner, step, demand->at, given, .answer = answer});
    } else if (answer.why_unknown) {
        add_unknown(search, step, demand, answer);
    } else if (rule->branch_count && (rule->kind == RULE_ANY_OF || rule->kind == RULE_ONE_OF)) {
        examine_choice(search, step, demand, given);
    } else {
        add_broken_demand(search, step, demand, fails, answer.value);
    }
    return answer.value;
}

/* Most demands hold, so all that are left are asked about together. False once they are proved. */
static bool examine_some(BreakSearch *search, const Step *step, Demands *demands, Formula given) {
    Solver *solver = search->solver;
    size_t start = parts_begin(solver), examined = 0;
    FOR_LIST (demand, *demands)
        parts_push(solver, demand->is_done ? ANYTHING : demand->formula);
    Formula fails = formula_and(solver, given, formula_not(formula_all(solver, start)));
    Answer answer = fails == NOTHING ? NO_VALUE : ask_at(search, step, fails);
    if (answer_is_none(answer))
        return false;
    if (answer.value) {
        Site site = site_find(search, step, fails, answer.value);
        FOR_LIST (demand, *demands) {
            if (!demand->is_done &&
                formula_holds(solver, demand->formula, site.value) == TRUTH_NO) {
                examine_demand(search, step, demand, given);
                examined++;
            }
        }
        site_free(&site);
    }
    for (size_t i = 0; !examined && i < demands->count; i++)
        if (!demands->items[i].is_done)
            examine_demand(search, step, &demands->items[i], given);
    return examined;
}

/* A value of the wrong type, or outside the `enum`, is not blamed for anything else as well. */
static void examine_demands(BreakSearch *search, const Step *step, Demands *demands) {
    Formula given = ANYTHING;
    FOR_LIST (demand, *demands) {
        RuleKind kind = demand->at.rule->kind;
        if ((kind == RULE_TYPE || kind == RULE_CONST || kind == RULE_ENUM) &&
            examine_demand(search, step, demand, given))
            given = formula_and(search->solver, given, demand->formula);
    }
    while (examine_some(search, step, demands, given))
        continue;
}

/* A new property is one break, however much is asked of it. A wrong type shows it best. */
static void examine_new_property(BreakSearch *search, const Step *step, Demands *demands,
                                 const Site *site) {
    Solver *solver = search->solver;
    FOR_LIST (demand, *demands)
        if (demand->at.rule->kind == RULE_TYPE && examine_demand(search, step, demand, ANYTHING))
            return;
    FOR_LIST (demand, *demands) {
        const Rule *rule = demand->at.rule;
        if (formula_holds(solver, demand->formula, site->value) != TRUTH_NO)
            continue;
        if (rule->kind == RULE_REF || rule->kind == RULE_ALL_OF)
            add_step(search, (Step){rule_target(solver, step->subschema, rule, demand->at.index),
                                    step, demand->at, ANYTHING, .answer = step->answer});
        else
            add_break(search, (Break){.step = step, .demand = demand, .site = site});
        return;
    }
}

static bool is_new_step(BreakSearch *search, const Step *step, const Site *site) {
    Buffer key = {0};
    buffer_printf(&key, "%u", step->subschema->number);
    for (size_t i = 0; site && i < site->accepting.count; i++)
        buffer_printf(&key, ",%u", site->accepting.items[i].subschema->number);
    /* Inside a `const` there are no subschemas to go by, but there is an end to the depth. */
    if (site && site->is_in_constant)
        buffer_add(&key, buffer_text(&site->pointer));
    /* Under `additionalProperties`, each property that is no longer declared has its own turn. */
    if (step->parent)
        buffer_printf(&key, ";%u", step->via.key);
    return is_first_time(search, &key);
}

static void examine_step(BreakSearch *search, const Step *step) {
    Solver *solver = search->solver;
    Site found = {0}, *site = step->answer.value ? &found : NULL;
    solver_grant(solver, search->steps / SHARE);
    if (site)
        found = site_find(search, step, formula_not(subschema_formula(solver, step->subschema)),
                          step->answer.value);
    if (is_new_step(search, step, site)) {
        Demands demands = demands_of(solver, step->subschema, site);
        if (site && is_new_property(step, site))
            examine_new_property(search, step, &demands, site);
        else
            examine_demands(search, step, &demands);
        free(demands.items);
    }
    site_free(&found);
}

/* When the steps have run out, the engine still tells one keyword that refuses the example. */
static bool add_as_explained(BreakSearch *search, const Step *root, const Value *example) {
    const Finding *finding = engine_explain(search->refusing->side->engine,
                                            &(Subject){.value = example}, (ExplainOptions){0});
    Change change = change_at(root, NULL);
    Buffer pointer = {0};
    for (; finding; finding = finding->first_child) {
        if (finding->descent == DESCENT_ITEM)
            pointer_add_index(&pointer, finding->index);
        else if (finding->key)
            pointer_add_name(&pointer, value_text(finding->key));
        if (!finding->rule || !finding->keyword)
            continue;
        change.source = finding->schema->resource->source;
        change.place = finding->keyword;
        change.keyword = value_text(finding->keyword);
        if (!rule_is_conjunctive(finding->rule))
            break;
    }
    change.message = TEXT("the two schemas differ here");
    change.pointer = buffer_text(&pointer);
    bool is_added = add_confirmed(search, change, example);
    buffer_free(&pointer);
    return is_added;
}

void find_breaks(BreakSearch *search, Answer whole) {
    Comparison *comparison = search->comparison;
    size_t breaks = comparison->breaks.count, unknowns = comparison->unknowns.count, next = 0;
    add_step(search, (Step){search->refusing, .answer = whole});
    const Step *root = search->queue.items[0];
    while (next < search->queue.count && search->steps > 0 &&
           comparison->breaks.count - breaks < MOST_BREAKS)
        examine_step(search, search->queue.items[next++]);
    if (comparison->breaks.count == breaks && whole.value &&
        !add_as_explained(search, root, whole.value))
        whole = UNCONFIRMED;
    if (comparison->breaks.count == breaks && comparison->unknowns.count == unknowns)
        add_unknown(search, root, NULL, whole);
    else if (comparison->breaks.count > breaks && next < search->queue.count)
        add_unknown(search, root, NULL,
                    (Answer){.why_unknown = "the search for breaks stopped at its limit"});
    free(search->queue.items);
    map_free(&search->seen);
}
