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

static ALWAYS_INLINE Finding *new_finding(Engine *engine, Finding *parent, const Schema *schema,
                                          const Value *value) {
    /* A copy is a few vector moves, where gcc would clear it with a slow string instruction. */
    Finding *finding = arena_take(&engine->findings, 1, sizeof *finding);
    *finding = engine->blank_finding;
    finding->schema = schema;
    finding->instance = value;
    finding->parent = parent;
    return finding;
}

static ALWAYS_INLINE Finding *new_rule_finding(Engine *engine, const Rule *rule,
                                               const Visit *visit) {
    Finding *finding = new_finding(engine, visit->finding, rule->owner, visit->value);
    finding->rule = rule;
    finding->keyword = rule->keyword;
    return finding;
}

static ALWAYS_INLINE void add_finding(Engine *engine, Visit *visit, Finding *finding, bool valid) {
    finding->valid = valid;
    *(visit->last ? &visit->last->next : &visit->finding->first_child) = finding;
    visit->last = finding;
    engine->findings_left--;
    spend(engine, STEPS_PER_FINDING);
}

/* Adds the finding to the tree, or takes its memory back to `mark` if it is not wanted. */
static ALWAYS_INLINE void close_finding(Engine *engine, Visit *visit, Finding *finding, bool valid,
                                        ArenaMark mark) {
    if (valid && !wants_everything(engine))
        arena_rewind(&engine->findings, mark);
    else
        add_finding(engine, visit, finding, valid);
}

static bool is_about_uniqueness(const Rule *rule) {
    return rule->kind == RULE_UNIQUE_ITEMS || rule->kind == RULE_UNIQUE_KEYS;
}

static ALWAYS_INLINE bool check_assertion(Engine *engine, const Rule *rule, const Visit *visit) {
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

static NEVER_INLINE bool explain_applicator(Engine *engine, const Rule *rule, Visit *visit) {
    ArenaMark mark = arena_mark(&engine->findings);
    Finding *outer = visit->finding, *last = visit->last;
    Finding *finding = visit->finding = new_rule_finding(engine, rule, visit);
    visit->last = NULL;
    bool valid = rule->kind >= RULE_ANNOTATION || APPLICATORS[rule->kind](engine, rule, visit);
    visit->finding = outer;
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
    ProfileRule asking = {rule->owner->value, rule->keyword};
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
        valid &= UNLIKELY(engine->is_guided) ? apply_guided_rule(engine, rule, visit)
                                             : apply_rule(engine, rule, visit);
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

static ALWAYS_INLINE bool can_use_plan(const Engine *engine, const Schema *schema,
                                       const Value *value) {
    return engine->planner && !engine->is_guided && !schema->needs_scope &&
           value != engine->special && !(value->flags & VALUE_ABRIDGED);
}

static ALWAYS_INLINE bool passes_plan(Engine *engine, const Schema *schema, const Value *value,
                                      size_t room) {
    if (!room)
        return give_up_on_depth(engine);
    /* A plan that the value's kind settles spends nothing, but a rule may have very many. */
    return spend(engine, 1) &&
           follow_plan(engine, plan_of(engine->planner, schema), value, room - 1);
}

/* The verdict on a visit that has no finding. */
static ALWAYS_INLINE bool passes(Engine *engine, const Schema *schema, Visit *visit) {
    return !visit->marks && can_use_plan(engine, schema, visit->value)
               ? passes_plan(engine, schema, visit->value, visit->room)
               : walk_rules(engine, schema, visit);
}

static ALWAYS_INLINE Finding *new_branch_finding(Engine *engine, const Branch *branch,
                                                 const Visit *visit, const Target *target) {
    Finding *finding =
        new_finding(engine, visit->finding, branch->schema, target ? target->value : visit->value);
    finding->branch = branch;
    if (target) {
        finding->descent = target->descent;
        finding->key = target->key;
        finding->index = target->index;
        finding->is_echo = target->is_echo;
    }
    return finding;
}

static ALWAYS_INLINE bool explain_schema(Engine *engine, const Branch *branch, Visit *visit,
                                         Visit *inner, const Target *target) {
    ArenaMark mark = arena_mark(&engine->findings);
    Finding *finding = inner->finding = new_branch_finding(engine, branch, visit, target);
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

/* A part that is expected to fail is explained without asking for its verdict first, or a fault
 * deep inside would have the same values judged once for every level above it. That is the part in
 * which the plan failed, and one that is most of a large value. Guessing wrong only costs time. */
static bool is_expected_to_fail(const Engine *engine, const Value *part, const Value *whole) {
    enum { LARGE = 256 };
    if (!(part->kind & KINDS_CONTAINER) || engine->memo.is_on)
        return false;
    return is_within(engine->last_failure, part) ||
           (part->span > LARGE && whole->kind & KINDS_CONTAINER && part->span > whole->span / 2 &&
            whole->span > 1);
}

static Visit visit_inside(const Visit *visit, const Value *value) {
    return (Visit){.value = value, .room = visit->room, .scope = visit->scope};
}

static MemoKey key_for(const void *node, const Schema *schema, const Visit *visit) {
    return (MemoKey){node, visit->value, schema->needs_scope ? visit->scope : NULL};
}

static NEVER_INLINE bool passes_by_memo(Engine *engine, const Schema *schema, Visit *visit) {
    MemoKey key = key_for(schema, schema, visit);
    const MemoResult *known = memo_find(engine, key);
    if (known) {
        note_undecided(engine, known->unavailable);
        return known->valid;
    }
    const Problem *earlier = engine->unavailable;
    int64_t steps = steps_used(engine);
    engine->unavailable = NULL;
    bool valid = passes(engine, schema, visit);
    memo_keep_if_costly(engine, key, (MemoResult){valid, engine->unavailable, NULL}, steps);
    engine->unavailable = earlier ? earlier : engine->unavailable;
    return valid;
}

static ALWAYS_INLINE bool passes_inside(Engine *engine, const Schema *schema, const Visit *visit,
                                        const Value *value) {
    if (LIKELY(!engine->memo.is_on && can_use_plan(engine, schema, value)))
        return passes_plan(engine, schema, value, visit->room);
    Visit inner = visit_inside(visit, value);
    return engine->memo.is_on && memo_covers(engine, value) ? passes_by_memo(engine, schema, &inner)
                                                            : passes(engine, schema, &inner);
}

static NEVER_INLINE bool explain_inside(Engine *engine, const Branch *branch, Visit *visit,
                                        const Target *target) {
    Visit inner = visit_inside(visit, target->value);
    return explain_schema(engine, branch, visit, &inner, target);
}

/* Explains a schema on a container the first time, and points to that finding from then on. */
static NEVER_INLINE bool explain_once(Engine *engine, const Branch *branch, Visit *visit,
                                      const Target *target) {
    Visit inner = visit_inside(visit, target->value);
    MemoKey key = key_for(branch, branch->schema, &inner);
    const MemoResult *known = memo_find(engine, key);
    if (known) {
        Finding *finding = new_branch_finding(engine, branch, visit, target);
        finding->same_as = known->finding;
        known->finding->is_shared = true;
        add_finding(engine, visit, finding, false);
        return false;
    }
    if (passes_inside(engine, branch->schema, visit, target->value) ||
        explain_inside(engine, branch, visit, target))
        return true;
    memo_keep(engine, key, (MemoResult){.finding = visit->last});
    return false;
}

bool apply_inside(Engine *engine, const Branch *branch, Visit *visit, const Target *target) {
    const Value *value = target->value;
    if (!visit->finding)
        return passes_inside(engine, branch->schema, visit, value);
    if (UNLIKELY(engine->findings_left < 0) && memo_covers(engine, value))
        return explain_once(engine, branch, visit, target);
    bool is_asked_first =
        !wants_everything(engine) && !is_expected_to_fail(engine, value, visit->value);
    return (is_asked_first && passes_inside(engine, branch->schema, visit, value)) ||
           explain_inside(engine, branch, visit, target);
}

Verdict try_branch(Engine *engine, const Branch *branch, Visit *visit, const Target *target,
                   const Problem **unavailable) {
    const Problem *earlier = engine->unavailable;
    engine->unavailable = NULL;
    bool valid = target ? apply_inside(engine, branch, visit, target)
                        : apply_in_place(engine, branch, visit);
    const Problem *own = engine->unavailable;
    engine->unavailable = earlier;
    if (!valid || !own)
        return valid ? VERDICT_VALID : VERDICT_INVALID;
    *unavailable = *unavailable ? *unavailable : own;
    return VERDICT_NONE;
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
