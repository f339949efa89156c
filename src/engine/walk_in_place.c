/* The rules that apply schemas to the value itself. */
#include "engine/evaluation.h"

enum { STEPS_PER_SEARCH = 4 };

bool apply_all(Engine *engine, const Rule *rule, Visit *visit) {
    bool valid = true;
    for (size_t i = 0; i < rule->branch_count && (valid || wants_more(engine, visit)); i++)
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
    give_up_on_loop(engine, &(Problem){STATUS_BAD_SCHEMA, place, buffer_text(&message)});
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

/* Counts the branches that pass, as far as the count matters, and notes the first two. */
static size_t count_matches(Engine *engine, const Rule *rule, Visit *visit, size_t found[2]) {
    size_t enough = visit->finding || visit->marks ? SIZE_MAX : rule->kind == RULE_ONE_OF ? 2 : 1;
    size_t count = 0;
    for (size_t i = 0; i < rule->branch_count && count < enough && !engine->has_given_up; i++)
        if (apply_in_place(engine, &rule->branches[i], visit) && count++ < 2)
            found[count - 1] = i;
    return count;
}

/* Whether a schema's finding shows that it was not the one meant: the value is of another type, or
 * a member that is no container is not the constant that it asks for. */
static bool is_wrong_branch(const Finding *finding, bool is_member) {
    FOR_FINDINGS (failure, finding) {
        RuleKind kind = failure->rule->kind;
        if (kind == RULE_CONST || kind == RULE_ENUM || kind == (is_member ? RULE_NOT : RULE_TYPE))
            return true;
        size_t wrong = 0, count = 0;
        FOR_FINDINGS (child, failure) {
            wrong += is_wrong_branch(child, is_member || child->descent != DESCENT_NONE);
            count++;
        }
        bool is_choice = kind == RULE_ANY_OF || kind == RULE_ONE_OF;
        if (wrong && (!is_choice || wrong == count))
            return true;
    }
    return false;
}

/* Explaining every branch of a recursive union takes time that doubles with each level. So when an
 * explanation has outgrown its instance, each branch is first explained at this level only, and
 * then in depth unless that shows it to be a wrong one. If all are wrong, none is spared. */
static void explain_pruned(Engine *engine, const Rule *rule, Visit *visit) {
    bool *is_wrong = ARENA_ARRAY(&engine->scratch, bool, rule->branch_count), all_are_wrong = true;
    for (size_t i = 0; i < rule->branch_count && !engine->has_given_up; i++) {
        ArenaMark mark = arena_mark(&engine->findings);
        Finding holder = {0};
        Visit trial = {visit->value,        visit->room,        visit->scope,
                       visit->dynamic_refs, .finding = &holder, .is_shallow = true};
        is_wrong[i] = !apply_in_place(engine, &rule->branches[i], &trial) &&
                      is_wrong_branch(holder.first_child, false);
        all_are_wrong &= is_wrong[i];
        arena_rewind(&engine->findings, mark);
    }
    for (size_t i = 0; i < rule->branch_count && !engine->has_given_up; i++) {
        visit->is_shallow = is_wrong[i] && !all_are_wrong;
        apply_in_place(engine, &rule->branches[i], visit);
    }
    visit->is_shallow = false;
}

/* For a choice none of whose branches passes. Returns true only in a shallow visit, where a branch
 * may show no failure: the choice then shows none either. */
static bool explain_branches(Engine *engine, const Rule *rule, Visit *visit) {
    size_t found[2];
    if (engine->is_pruning && !visit->is_shallow && visit->value->kind == KIND_OBJECT) {
        explain_pruned(engine, rule, visit);
        return false;
    }
    return count_matches(engine, rule, visit, found) && visit->is_shallow;
}

bool apply_choice(Engine *engine, const Rule *rule, Visit *visit) {
    Visit trial = quietly(engine, visit);
    trial.marks = visit->marks ? new_marks(engine, visit) : NULL;
    size_t found[2] = {0, 0}, count = count_matches(engine, rule, &trial, found);
    bool valid = rule->kind == RULE_ONE_OF ? count == 1 : count > 0;
    if (visit->marks)
        merge_marks(visit, trial.marks, count > 0);
    if (!visit->finding)
        return valid;
    visit->last = trial.last;
    visit->finding->count = count;
    visit->finding->first = found[0];
    visit->finding->second = found[1];
    return count || trial.finding ? valid : explain_branches(engine, rule, visit);
}

bool apply_inline_types(Engine *engine, const Rule *rule, Visit *visit) {
    bool is_named = ASSERTIONS[RULE_TYPE](engine, rule, visit->value);
    if (!is_named)
        return apply_choice(engine, rule, visit);
    /* The schemas that pass still count for what they evaluate. */
    Visit trial = quietly(engine, visit);
    trial.marks = visit->marks ? new_marks(engine, visit) : NULL;
    size_t found[2];
    if (trial.marks && count_matches(engine, rule, &trial, found))
        merge_marks(visit, trial.marks, true);
    visit->last = trial.last;
    return true;
}

bool apply_not(Engine *engine, const Rule *rule, Visit *visit) {
    Visit trial = quietly(engine, visit);
    trial.marks = NULL;
    bool holds = apply_in_place(engine, rule->branches, &trial);
    visit->last = trial.last;
    return !holds && !engine->has_given_up;
}

bool apply_if(Engine *engine, const Rule *rule, Visit *visit) {
    Visit trial = quietly(engine, visit);
    trial.marks = visit->marks ? new_marks(engine, visit) : NULL;
    visit->condition = apply_in_place(engine, rule->branches, &trial);
    visit->last = trial.last;
    if (visit->condition && visit->marks)
        merge_marks(visit, trial.marks, true);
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
