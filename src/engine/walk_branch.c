/* Applies a subschema for the walk. Wherever a verdict is enough, this hands over to the plan, so
 * explaining a fault costs little more than the path to it. */
#include "engine/finding_tree.h"

/* Judging a value of this size once more costs little beside explaining it. */
enum { SMALL_VALUE = 256 };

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

/* A part that is expected to fail is explained without asking for its verdict first, or a fault
 * deep inside would have the same values judged once for every level above it. That is the part in
 * which the plan failed, and one that is most of a large value. Guessing wrong only costs time. */
static bool is_expected_to_fail(const Engine *engine, const Value *part, const Value *whole) {
    if (engine->memo.is_on)
        return false;
    return is_within(engine->last_failure, part) ||
           (value_size(part) > SMALL_VALUE && whole->kind & KINDS_CONTAINER &&
            part->span > whole->span / 2 && whole->span > 1);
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

/* A branch that fails is evaluated twice, which has to stay cheap however deep the fault is. */
bool plainly_passes(Engine *engine, const Schema *schema, const Visit *visit) {
    return visit->finding && !visit->marks && !wants_everything(engine) && !engine->memo.is_on &&
           value_size(visit->value) <= SMALL_VALUE && can_use_plan(engine, schema, visit->value) &&
           passes_plan(engine, schema, visit->value, visit->room);
}

bool apply_in_place(Engine *engine, const Branch *branch, Visit *visit) {
    Visit inner = {.value = visit->value,
                   .room = visit->room,
                   .scope = visit->scope,
                   .dynamic_refs = visit->dynamic_refs,
                   .marks = visit->marks};
    if (visit->finding)
        return explain_schema(engine, branch, visit, &inner, NULL);
    /* The memo keeps no marks. */
    return UNLIKELY(engine->memo.is_on) && !visit->marks && memo_covers(engine, visit->value)
               ? passes_by_memo(engine, branch->schema, &inner)
               : passes(engine, branch->schema, &inner);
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
