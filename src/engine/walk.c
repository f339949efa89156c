/* Evaluation by the rules as they are written. One walk gives either the verdict or the findings,
 * by whether its Visit has a finding to add to. Wherever a verdict is enough, it hands over to the
 * plan, so explaining a fault costs little more than the path to it. */
#include "engine/evaluation.h"

/* A finding takes memory, which the limit on steps has to bound too. */
enum { STEPS_PER_FINDING = 32, STEPS_PER_SCHEMA = 4 };

static Applicator *const APPLICATORS[RULE_ANNOTATION] = {
    [RULE_TYPE] = apply_inline_types,
    [RULE_REF] = apply_all,
    [RULE_DYNAMIC_REF] = apply_dynamic_ref,
    [RULE_ALL_OF] = apply_all,
    [RULE_ANY_OF] = apply_choice,
    [RULE_ONE_OF] = apply_choice,
    [RULE_NOT] = apply_not,
    [RULE_IF] = apply_if,
    [RULE_THEN] = apply_all,
    [RULE_ELSE] = apply_all,
    [RULE_DEPENDENT_SCHEMAS] = apply_dependent_schemas,
    [RULE_CONTENT] = apply_content,
    [RULE_PROPERTIES] = apply_to_members,
    [RULE_PATTERN_PROPERTIES] = apply_to_members,
    [RULE_ADDITIONAL_PROPERTIES] = apply_to_members,
    [RULE_PROPERTY_NAMES] = apply_to_members,
    [RULE_UNEVALUATED_PROPERTIES] = apply_to_members,
    [RULE_PREFIX_ITEMS] = apply_to_items,
    [RULE_ITEMS] = apply_to_items,
    [RULE_UNEVALUATED_ITEMS] = apply_to_items,
    [RULE_CONTAINS] = apply_contains,
};

static bool wants_everything(const Engine *engine) {
    return engine->explain.detail == DETAIL_EVERYTHING;
}

Visit quietly(const Engine *engine, const Visit *visit) {
    Visit quiet = *visit;
    quiet.is_shallow = false;
    if (!wants_everything(engine))
        quiet.finding = NULL;
    return quiet;
}

uint8_t *new_marks(Engine *engine, const Visit *visit) {
    engine->steps -= visit->value->length / BYTES_PER_STEP;
    return ARENA_ARRAY(&engine->scratch, uint8_t, visit->value->length);
}

void merge_marks(const Visit *into, const uint8_t *marks, bool valid) {
    for (size_t i = 0; into->marks && i < into->value->length; i++) {
        uint8_t mark = valid ? marks[i] & EVALUATED : marks[i] != UNEVALUATED;
        into->marks[i] = mark > into->marks[i] ? mark : into->marks[i];
    }
}

static Finding *new_finding(Engine *engine, Finding *parent, const Schema *schema,
                            const Value *value) {
    Finding *finding = arena_take(&engine->findings, 1, sizeof *finding);
    *finding = (Finding){.schema = schema, .instance = value, .parent = parent};
    return finding;
}

/* Adds the finding to the tree, or takes its memory back to `mark` if it is not wanted. */
static void close_finding(Engine *engine, Visit *visit, Finding *finding, bool valid,
                          ArenaMark mark) {
    finding->valid = valid;
    if (valid && !wants_everything(engine)) {
        arena_rewind(&engine->findings, mark);
        return;
    }
    *(visit->last ? &visit->last->next : &visit->finding->first_child) = finding;
    visit->last = finding;
    spend(engine, STEPS_PER_FINDING);
    if (engine->findings_left-- == 0 && !engine->has_given_up) {
        give_up(engine, "the explanation is too long");
        engine->is_overgrown = true;
    }
}

static bool evaluate_rule(Engine *engine, const Rule *rule, Visit *visit) {
    if (rule->kind >= RULE_ANNOTATION)
        return true;
    if (!rule_is_assertion(rule))
        return APPLICATORS[rule->kind](engine, rule, visit);
    return ASSERTIONS[rule->kind](engine, rule, visit->value);
}

static NEVER_INLINE bool explain_rule(Engine *engine, const Rule *rule, Visit *visit) {
    ArenaMark mark = arena_mark(&engine->findings);
    Finding *outer = visit->finding, *last = visit->last;
    Finding *finding = new_finding(engine, outer, rule->owner, visit->value);
    finding->rule = rule;
    finding->keyword = rule->keyword;
    visit->finding = finding;
    visit->last = NULL;
    bool valid = evaluate_rule(engine, rule, visit);
    visit->finding = outer;
    visit->last = last;
    if (!valid && (rule->kind == RULE_UNIQUE_ITEMS || rule->kind == RULE_UNIQUE_KEYS)) {
        finding->first = engine->duplicate.first;
        finding->second = engine->duplicate.second;
        finding->operand = engine->duplicate.names;
    }
    close_finding(engine, visit, finding, valid, mark);
    return valid;
}

static bool applies(const Engine *engine, const Rule *rule, const Visit *visit) {
    if (rule->kind == RULE_THEN || rule->kind == RULE_ELSE)
        return visit->condition == (rule->kind == RULE_THEN);
    if (visit->value == &engine->stand_in && engine->subject->part == STREAMED_ITEM &&
        (rule->kind == RULE_MIN_ITEMS || rule->kind == RULE_MAX_ITEMS))
        return false;
    return rule->applies_to & visit->value->kind;
}

/* Only the outermost anchor of a name counts, so entering a resource again changes nothing. */
static bool widens_scope(Engine *engine, const Resource *resource, const Scope *scope) {
    if (!resource->dynamic_anchors.count)
        return false;
    for (; scope && scope->resource != resource; scope = scope->outer)
        engine->steps--;
    return !scope;
}

/* `visit` is the schema's own: its finding is the schema's, and its marks are its caller's. */
static bool walk_rules(Engine *engine, const Schema *schema, Visit *visit) {
    if (!visit->room--)
        return give_up_on_depth(engine);
    if (!spend(engine, STEPS_PER_SCHEMA + schema->rule_count))
        return false;
    Scope scope = {schema->resource, visit->scope};
    if (schema->needs_scope && widens_scope(engine, schema->resource, visit->scope))
        visit->scope = &scope;
    ArenaMark mark = arena_mark(&engine->scratch);
    uint8_t *callers = visit->marks;
    if (callers || schema->has_unevaluated & visit->value->kind)
        visit->marks = new_marks(engine, visit);
    bool valid = true;
    FOR_RULES (rule, schema) {
        if (!applies(engine, rule, visit))
            continue;
        valid &=
            visit->finding ? explain_rule(engine, rule, visit) : evaluate_rule(engine, rule, visit);
        if (!valid && !wants_more(engine, visit))
            break;
    }
    const uint8_t *own = visit->marks;
    visit->marks = callers;
    visit->scope = scope.outer;
    if (callers)
        merge_marks(visit, own, valid);
    arena_rewind(&engine->scratch, mark);
    return valid;
}

/* The verdict on a visit that has no finding. */
static bool passes(Engine *engine, const Schema *schema, Visit *visit) {
    if (!engine->planner || visit->marks || schema->needs_scope || visit->value == engine->special)
        return walk_rules(engine, schema, visit);
    if (!visit->room)
        return give_up_on_depth(engine);
    /* A plan that the value's kind settles spends nothing, but a rule may have very many. */
    return spend(engine, 1) &&
           follow_plan(engine, plan_of(engine->planner, schema), visit->value, visit->room - 1);
}

static ALWAYS_INLINE bool explain_schema(Engine *engine, const Branch *branch, Visit *visit,
                                         Visit *inner, const Target *target) {
    ArenaMark mark = arena_mark(&engine->findings);
    Finding *finding = new_finding(engine, visit->finding, branch->schema, inner->value);
    finding->branch = branch;
    if (target) {
        finding->descent = target->descent;
        finding->key = target->key;
        finding->index = target->index;
        finding->is_echo = target->is_echo;
    }
    inner->finding = finding;
    inner->last = NULL;
    inner->is_shallow = visit->is_shallow;
    bool valid = walk_rules(engine, branch->schema, inner);
    close_finding(engine, visit, finding, valid, mark);
    return valid;
}

bool apply_in_place(Engine *engine, const Branch *branch, Visit *visit) {
    Visit inner = {.value = visit->value,
                   .room = visit->room,
                   .scope = visit->scope,
                   .dynamic_refs = visit->dynamic_refs,
                   .marks = visit->marks};
    return visit->finding ? explain_schema(engine, branch, visit, &inner, NULL)
                          : passes(engine, branch->schema, &inner);
}

/* A part that is most of a large value is explained without asking for its verdict first, or a
 * fault deep inside would have the same values judged once for every level above it. */
static bool is_most_of(const Value *part, const Value *whole) {
    enum { LARGE = 256 };
    return part->kind & KINDS_CONTAINER && whole->kind & KINDS_CONTAINER && part->span > LARGE &&
           part->span > whole->span / 2 && whole->span > 1;
}

bool apply_inside(Engine *engine, const Branch *branch, Visit *visit, const Target *target) {
    Visit inner = {.value = target->value, .room = visit->room, .scope = visit->scope};
    if (!visit->finding)
        return passes(engine, branch->schema, &inner);
    if (visit->is_shallow && target->value->kind & KINDS_CONTAINER)
        return true;
    if (!wants_everything(engine) && !is_most_of(target->value, visit->value) &&
        passes(engine, branch->schema, &inner))
        return true;
    inner.room = visit->room;
    return explain_schema(engine, branch, visit, &inner, target);
}

bool walk_subject(Engine *engine, const Schema *schema, const Value *value, Finding **finding) {
    /* The compiler counts on the root's resource being outermost in every scope. */
    Scope scope = {engine->program->root->resource, NULL};
    Visit visit = {.value = value, .room = engine->max_nesting, .scope = &scope};
    if (!finding)
        return passes(engine, schema, &visit);
    Finding *root = *finding = visit.finding = new_finding(engine, NULL, schema, value);
    return root->valid = walk_rules(engine, schema, &visit);
}

bool walk_schema(Engine *engine, const Schema *schema, const Value *value, size_t room) {
    return walk_rules(engine, schema, &(Visit){.value = value, .room = room});
}

bool walk_rule(Engine *engine, const Rule *rule, const Value *value, size_t room) {
    return evaluate_rule(engine, rule, &(Visit){.value = value, .room = room});
}
