/* Evaluates a schema by its rules as they are written. One walk gives either the verdict or the
 * findings, by whether its Visit has a finding to add to. */
#include "engine/finding_tree.h"

enum { STEPS_PER_SCHEMA = 4 };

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

Visit quietly(const Engine *engine, const Visit *visit) {
    Visit quiet = *visit;
    if (!wants_everything(engine))
        quiet.finding = NULL;
    return quiet;
}

uint8_t *new_marks(Engine *engine, const Visit *visit) {
    engine->steps -= visit->value->length / BYTES_PER_STEP;
    return ARENA_ARRAY(&engine->scratch, uint8_t, visit->value->length);
}

void mark_all(const Visit *visit) {
    if (visit->marks)
        memset(visit->marks, EVALUATED, visit->value->length);
}

void merge_marks(const Visit *into, const uint8_t *marks, bool valid) {
    for (size_t i = 0; into->marks && i < into->value->length; i++) {
        uint8_t mark = valid ? marks[i] & EVALUATED : marks[i] != UNEVALUATED;
        into->marks[i] = mark > into->marks[i] ? mark : into->marks[i];
    }
}

const ItemTally *find_tally(const Engine *engine, const Rule *rule, const Value *array) {
    const ItemTally *tally = engine->subject->tallies;
    while (tally->rule != rule || tally->offset != array->offset)
        tally++;
    return tally;
}

static ALWAYS_INLINE Finding *new_rule_finding(Engine *engine, const Rule *rule,
                                               const Visit *visit) {
    Finding *finding = new_finding(engine, visit->finding, rule->owner, visit->value);
    finding->rule = rule;
    finding->keyword = rule->keyword;
    return finding;
}

static bool is_about_uniqueness(const Rule *rule) {
    return rule->kind == RULE_UNIQUE_ITEMS || rule->kind == RULE_UNIQUE_KEYS;
}

static ALWAYS_INLINE bool check_assertion(Engine *engine, const Rule *rule, const Visit *visit) {
    if (rule->kind == RULE_TYPE && rule->types & visit->value->kind)
        return true;
    if (UNLIKELY(rule->kind == RULE_UNAVAILABLE))
        mark_all(visit);
    if (UNLIKELY(visit->value->flags & VALUE_ABRIDGED) && is_about_uniqueness(rule)) {
        const ItemTally *tally = find_tally(engine, rule, visit->value);
        engine->duplicate = (Duplicate){tally->first, tally->second, tally->names};
        return !tally->count;
    }
    return ASSERTIONS[rule->kind](engine, rule, visit->value);
}

static bool evaluate_rule(Engine *engine, const Rule *rule, Visit *visit) {
    if (rule_is_assertion(rule))
        return check_assertion(engine, rule, visit);
    return rule->kind >= RULE_ANNOTATION || APPLICATORS[rule->kind](engine, rule, visit);
}

static NEVER_INLINE void add_assertion(Engine *engine, const Rule *rule, Visit *visit, bool valid) {
    Finding *finding = new_rule_finding(engine, rule, visit);
    if (!valid && is_about_uniqueness(rule)) {
        finding->first = engine->duplicate.first;
        finding->second = engine->duplicate.second;
        finding->operand = engine->duplicate.names;
    }
    if (!valid && rule->kind == RULE_FORMAT && rule->format->hook)
        finding->note = engine->hook_answers.reason;
    add_finding(engine, visit, finding, valid);
}

static ALWAYS_INLINE bool explain_applicator(Engine *engine, const Rule *rule, Visit *visit) {
    ArenaMark mark = arena_mark(&engine->findings);
    Finding *last = visit->last;
    Finding *finding = visit->finding = new_rule_finding(engine, rule, visit);
    visit->last = NULL;
    bool valid = rule->kind >= RULE_ANNOTATION || APPLICATORS[rule->kind](engine, rule, visit);
    visit->finding = finding->parent;
    visit->last = last;
    close_finding(engine, visit, finding, valid, mark);
    return valid;
}

static ALWAYS_INLINE bool explain_rule(Engine *engine, const Rule *rule, Visit *visit) {
    if (!rule_is_assertion(rule))
        return explain_applicator(engine, rule, visit);
    bool valid = check_assertion(engine, rule, visit);
    if (!valid || wants_everything(engine))
        add_assertion(engine, rule, visit, valid);
    return valid;
}

static ALWAYS_INLINE bool applies(const Rule *rule, const Visit *visit) {
    if (rule->kind == RULE_THEN || rule->kind == RULE_ELSE)
        return visit->condition == (rule->kind == RULE_THEN ? VERDICT_VALID : VERDICT_INVALID);
    return rule->applies_to & visit->value->kind;
}

static ALWAYS_INLINE bool apply_rule(Engine *engine, const Rule *rule, Visit *visit) {
    if (!applies(rule, visit))
        return true;
    return visit->finding ? explain_rule(engine, rule, visit) : evaluate_rule(engine, rule, visit);
}

/* Applies the rule to the value as the subject's profile sees it. */
static NEVER_INLINE bool apply_guided_rule(Engine *engine, const Rule *rule, Visit *visit) {
    Value room;
    ProfileRule asking = {rule->owner->value, rule->keyword, rule_operand(rule)};
    const Value *seen = profile_view_value(engine->subject->profile, asking, visit->value, &room);
    if (seen == visit->value)
        return apply_rule(engine, rule, visit);
    if (rule->kind == RULE_IF)
        visit->condition = VERDICT_NONE;
    if (!seen || !(rule->applies_to & seen->kind))
        return true;
    if (!rule_is_assertion(rule))
        return apply_rule(engine, rule, visit);
    bool valid = ASSERTIONS[rule->kind](engine, rule, seen);
    if (visit->finding && (!valid || wants_everything(engine)))
        add_assertion(engine, rule, visit, valid);
    return valid;
}

/* Only the outermost anchor of a name counts, so entering a resource again changes nothing. */
static bool widens_scope(Engine *engine, const Resource *resource, const Scope *scope) {
    if (!resource->dynamic_anchors.count)
        return false;
    for (; scope && scope->resource != resource; scope = scope->outer)
        engine->steps--;
    return !scope;
}

static NEVER_INLINE bool apply_rules(Engine *engine, const Schema *schema, Visit *visit) {
    ArenaMark mark = arena_mark(&engine->scratch);
    bool valid = true;
    for (const Rule *rule = schema->rules, *end = rule + schema->rule_count; rule < end; rule++) {
        valid &= UNLIKELY(engine->is_guided) ? apply_guided_rule(engine, rule, visit)
                                             : apply_rule(engine, rule, visit);
        if (!valid && !wants_more(engine, visit))
            break;
    }
    arena_rewind(&engine->scratch, mark);
    return valid;
}

/* For a schema that may widen the dynamic scope, or whose rules have to leave marks. */
static NEVER_INLINE bool apply_rules_in_context(Engine *engine, const Schema *schema,
                                                Visit *visit) {
    Scope scope = {schema->resource, visit->scope};
    if (schema->needs_scope && widens_scope(engine, schema->resource, visit->scope))
        visit->scope = &scope;
    ArenaMark mark = arena_mark(&engine->scratch);
    uint8_t *callers = visit->marks;
    if (callers || schema->has_unevaluated & visit->value->kind)
        visit->marks = new_marks(engine, visit);
    bool valid = apply_rules(engine, schema, visit);
    const uint8_t *own = visit->marks;
    visit->marks = callers;
    visit->scope = scope.outer;
    if (callers)
        merge_marks(visit, own, valid);
    arena_rewind(&engine->scratch, mark);
    return valid;
}

bool walk_rules(Engine *engine, const Schema *schema, Visit *visit) {
    if (!visit->room--)
        return give_up_on_depth(engine);
    if (!spend(engine, STEPS_PER_SCHEMA + schema->rule_count))
        return false;
    return schema->needs_scope || visit->marks || schema->has_unevaluated & visit->value->kind
               ? apply_rules_in_context(engine, schema, visit)
               : apply_rules(engine, schema, visit);
}

bool walk_schema(Engine *engine, const Schema *schema, const Value *value, size_t room) {
    return walk_rules(engine, schema, &(Visit){.value = value, .room = room});
}

bool walk_rule(Engine *engine, const Rule *rule, const Value *value, size_t room) {
    return evaluate_rule(engine, rule, &(Visit){.value = value, .room = room});
}
