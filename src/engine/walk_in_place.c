/* The rules that apply schemas to the value itself. */
#include "engine/evaluation.h"

enum { STEPS_PER_SEARCH = 4 };

bool apply_all(Engine *engine, const Rule *rule, Visit *visit) {
    bool valid = true;
    for (size_t i = 0; i < rule->branch_count && (valid || wants_more(engine, visit)); i++)
        if (rule->branch_count == 1 || !plainly_passes(engine, rule->branches[i].schema, visit))
            valid &= apply_in_place(engine, &rule->branches[i], visit);
    return valid;
}

/* The same schema, value and scope can only lead the same way again. */
static bool is_loop(Engine *engine, const DynamicRef *next) {
    const DynamicRef *followed = next->earlier;
    for (; followed && (followed->target != next->target || followed->scope != next->scope);
         followed = followed->earlier)
        engine->steps--;
    return followed;
}

static NEVER_INLINE bool give_up_on_dynamic_loop(Engine *engine, const Rule *rule,
                                                 const Schema *target) {
    const Source *source = rule->owner->resource->source;
    Locator locator = locator_new(source->document.source, FILE_START);
    Place place = {source->name,
                   locate(&locator, document_offset(&source->document, rule_operand(rule)))};
    Buffer message = {0};
    buffer_add_string(&message, "a $ref loop consumes no input, so it would never end: ");
    resource_add_location(&message, rule->owner->resource, rule->keyword);
    buffer_add_string(&message, " -> ");
    resource_add_location(&message, target->resource, target->value);
    give_up_on_loop(
        engine,
        &(Problem){.status = STATUS_BAD_SCHEMA, .place = place, .message = buffer_text(&message)});
    buffer_free(&message);
    return false;
}

static int compare_resource(const void *resource, const void *branch) {
    size_t wanted = ((const Resource *)resource)->number;
    size_t found = ((const Branch *)branch)->schema->resource->number;
    return (wanted > found) - (wanted < found);
}

bool apply_dynamic_ref(Engine *engine, const Rule *rule, Visit *visit) {
    const Branch *target = &rule->branches[0];
    for (const Scope *scope = visit->scope; scope; scope = scope->outer) {
        const Branch *found = bsearch(scope->resource, rule->branches + 1, rule->branch_count - 1,
                                      sizeof *found, compare_resource);
        target = found ? found : target;
        engine->steps -= STEPS_PER_SEARCH;
    }
    DynamicRef followed = {target, visit->scope, visit->dynamic_refs};
    if (is_loop(engine, &followed))
        return give_up_on_dynamic_loop(engine, rule, target->schema);
    visit->dynamic_refs = &followed;
    bool valid = apply_in_place(engine, target, visit);
    visit->dynamic_refs = followed.earlier;
    return valid;
}

/* Whether the value's kind is enough to fail a branch that needs no finding and leaves no marks. */
static bool fails_by_kind(const Engine *engine, const Branch *branch, const Visit *visit) {
    return !(branch->schema->may_pass & visit->value->kind) && !visit->finding && !visit->marks &&
           engine->planner && !engine->is_guided;
}

/* Tries the branches for as long as the count of those that pass can matter. */
static Matches count_matches(Engine *engine, const Rule *rule, Visit *visit) {
    size_t enough = visit->finding || visit->marks ? SIZE_MAX : rule->kind == RULE_ONE_OF ? 2 : 1;
    Matches matches = {0};
    for (size_t i = 0; i < rule->branch_count && matches.count < enough && !engine->has_given_up;
         i++) {
        const Branch *branch = &rule->branches[i];
        if (!fails_by_kind(engine, branch, visit))
            matches_add(&matches, try_branch(engine, branch, visit, NULL, &matches.unavailable), i);
    }
    return matches;
}

/* Which branches are worth explaining, in the scratch arena. NULL for all of them. */
static const bool *branches_to_explain(Engine *engine, const Rule *rule, const Value *value) {
    bool may_skim = engine->explain.may_skim || engine->findings_left < 0;
    if (!may_skim || !(value->kind & KINDS_CONTAINER) || rule->kind == RULE_TYPE)
        return NULL;
    if (!engine->branch_catalog)
        engine->branch_catalog = branch_catalog_new();
    engine->steps -= value->length;
    return likely_branches(engine->branch_catalog, rule, value, &engine->scratch);
}

/* For a choice none of whose branches passes. */
static void explain_branches(Engine *engine, const Rule *rule, Visit *visit) {
    const bool *is_wanted = branches_to_explain(engine, rule, visit->value);
    engine->open_choices++;
    for (size_t i = 0; i < rule->branch_count && !engine->has_given_up; i++)
        if (!is_wanted || is_wanted[i])
            apply_in_place(engine, &rule->branches[i], visit);
    engine->open_choices--;
}

bool apply_choice(Engine *engine, const Rule *rule, Visit *visit) {
    Visit trial = quietly(engine, visit);
    trial.marks = visit->marks ? new_marks(engine, visit) : NULL;
    Matches matches = count_matches(engine, rule, &trial);
    bool has_match = matches.count || matches.undecided;
    bool valid = has_match && (rule->kind != RULE_ONE_OF || matches.count < 2);
    if (!matches.count || rule->kind == RULE_ONE_OF || visit->marks)
        note_undecided(engine, matches.unavailable);
    if (visit->marks)
        merge_marks(visit, trial.marks, has_match);
    if (!visit->finding)
        return valid;
    visit->last = trial.last;
    matches_record(&matches, visit->finding);
    if (!has_match && !trial.finding)
        explain_branches(engine, rule, visit);
    return valid;
}

bool apply_inline_types(Engine *engine, const Rule *rule, Visit *visit) {
    bool is_named = ASSERTIONS[RULE_TYPE](engine, rule, visit->value);
    if (!is_named)
        return apply_choice(engine, rule, visit);
    if (!visit->marks)
        return true;
    /* The schemas that pass still count for what they evaluate. */
    Visit trial = quietly(engine, visit);
    trial.marks = new_marks(engine, visit);
    note_undecided(engine, count_matches(engine, rule, &trial).unavailable);
    merge_marks(visit, trial.marks, true);
    visit->last = trial.last;
    return true;
}

bool apply_not(Engine *engine, const Rule *rule, Visit *visit) {
    Visit trial = quietly(engine, visit);
    trial.marks = NULL;
    const Problem *unavailable = NULL;
    Verdict verdict = try_branch(engine, rule->branches, &trial, NULL, &unavailable);
    note_undecided(engine, unavailable);
    visit->last = trial.last;
    return verdict != VERDICT_VALID && !engine->has_given_up;
}

/* If the condition is undecided, neither `then` nor `else` is applied. */
bool apply_if(Engine *engine, const Rule *rule, Visit *visit) {
    Visit trial = quietly(engine, visit);
    trial.marks = visit->marks ? new_marks(engine, visit) : NULL;
    const Problem *unavailable = NULL;
    visit->condition = try_branch(engine, rule->branches, &trial, NULL, &unavailable);
    visit->last = trial.last;
    if (visit->condition == VERDICT_VALID && visit->marks)
        merge_marks(visit, trial.marks, true);
    if (unavailable && (visit->marks || schema_rule(rule->owner, RULE_THEN) ||
                        schema_rule(rule->owner, RULE_ELSE))) {
        note_undecided(engine, unavailable);
        mark_all(visit);
    }
    return true;
}

bool apply_dependent_schemas(Engine *engine, const Rule *rule, Visit *visit) {
    bool valid = spend(engine, visit->value->length);
    FOR_MEMBERS (key, visit->value) {
        size_t number = name_table_find_key(rule->names, key);
        if (number != NOT_FOUND && (valid || wants_more(engine, visit)))
            valid &= apply_in_place(engine, &rule->branches[number], visit);
    }
    return valid;
}
