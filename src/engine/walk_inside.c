/* The rules that apply schemas to an object's members or an array's items. */
#include "engine/evaluation.h"

/* The state of one rule's loop over the members or items. */
typedef struct PartLoop {
    Visit *visit;
    Visit quiet; /* takes over after ExplainOptions.max_failures, to count the rest */
    Finding *cut;
    size_t failures;
    bool valid, is_over;
} PartLoop;

static void start_loop(PartLoop *loop, Visit *visit) {
    loop->visit = visit;
    loop->cut = NULL;
    loop->failures = 0;
    loop->valid = true;
    loop->is_over = false;
}

/* Alternatives are compared by how much of each fails, so inside one the counting goes on. */
static void cut_loop(Engine *engine, PartLoop *loop) {
    loop->cut = loop->visit->finding;
    loop->cut->is_cut = true;
    loop->is_over = !engine->open_choices;
    loop->quiet = quietly(engine, loop->visit);
    loop->visit = &loop->quiet;
}

static NEVER_INLINE void note_failure(Engine *engine, PartLoop *loop, const Target *target) {
    loop->valid = false;
    loop->failures += !target->is_echo;
    loop->is_over = loop->cut ? engine->has_given_up : !wants_more(engine, loop->visit);
    if (!loop->is_over && !loop->cut && !wants_everything(engine) && loop->failures &&
        loop->failures == engine->explain.max_failures)
        cut_loop(engine, loop);
    if (loop->cut)
        loop->cut->count = loop->failures;
}

static ALWAYS_INLINE void visit_part(Engine *engine, PartLoop *loop, const Branch *branch,
                                     Target target) {
    Visit *visit = loop->visit;
    if (visit->marks && target.descent != DESCENT_KEY)
        visit->marks[target.index] = EVALUATED;
    if (branch->schema->always_passes & target.value->kind && !wants_everything(engine) &&
        !engine->is_guided)
        return;
    /* Only this copy has its address taken, so the test above needs none in memory. */
    Target kept = target;
    if (!apply_inside(engine, branch, visit, &kept))
        note_failure(engine, loop, &kept);
}

/* Sets `is_echo` too. */
static bool is_unevaluated(const Visit *visit, Target *target) {
    Mark mark = visit->marks ? visit->marks[target->index] : UNEVALUATED;
    target->is_echo = mark == ATTEMPTED;
    return mark != EVALUATED;
}

/* The rules beside an `additionalProperties`. Either may be NULL. */
typedef struct Declared {
    const Rule *properties, *patterns;
} Declared;

static ALWAYS_INLINE bool is_additional(Engine *engine, const Declared *declared,
                                        const Value *key) {
    if (declared->properties && name_table_find_key(declared->properties->names, key) != NOT_FOUND)
        return false;
    for (size_t i = 0; declared->patterns && i < declared->patterns->branch_count; i++)
        if (pattern_matches(engine, declared->patterns->branches[i].pattern, key))
            return false;
    return true;
}

/* `key` is the one to look the member up by, and `kind` is the rule's. */
static ALWAYS_INLINE void visit_member(Engine *engine, const Rule *rule, RuleKind kind,
                                       PartLoop *loop, const Declared *declared, const Value *key,
                                       Target target) {
    if (kind == RULE_PROPERTIES) {
        size_t number = name_table_find_key(rule->names, key);
        if (number != NOT_FOUND)
            visit_part(engine, loop, &rule->branches[number], target);
    } else if (target.key == engine->subject->exempt_key) {
        return;
    } else if (kind == RULE_PATTERN_PROPERTIES) {
        for (size_t i = 0; i < rule->branch_count && !loop->is_over; i++)
            if (pattern_matches(engine, rule->branches[i].pattern, key))
                visit_part(engine, loop, &rule->branches[i], target);
    } else if (kind == RULE_PROPERTY_NAMES) {
        target.value = target.key;
        target.descent = DESCENT_KEY;
        visit_part(engine, loop, rule->branches, target);
    } else if (kind == RULE_ADDITIONAL_PROPERTIES ? is_additional(engine, declared, key)
                                                  : is_unevaluated(loop->visit, &target)) {
        visit_part(engine, loop, rule->branches, target);
    }
}

static ALWAYS_INLINE bool visit_members(Engine *engine, const Rule *rule, RuleKind kind,
                                        Visit *visit) {
    Declared declared = {0};
    if (kind == RULE_ADDITIONAL_PROPERTIES)
        declared = (Declared){schema_rule(rule->owner, RULE_PROPERTIES),
                              schema_rule(rule->owner, RULE_PATTERN_PROPERTIES)};
    PartLoop loop;
    start_loop(&loop, visit);
    PartsToVisit parts = trail_parts_to_visit(engine, rule, visit);
    size_t index = 0; /* for the marks, with which no member is left out */
    for (const Value *key = parts.first, *end = value_next(visit->value); key < end;
         key = key < parts.resume ? parts.resume : value_next(key + 1)) {
        const Value *seen = key;
        if (UNLIKELY(engine->is_guided))
            seen = profile_view_key(
                engine->subject->profile,
                (ProfileRule){rule->owner->value, rule->keyword, rule_operand(rule)}, key);
        if (seen)
            visit_member(engine, rule, kind, &loop, &declared, seen,
                         (Target){key + 1, DESCENT_MEMBER, key, index, false});
        else if (visit->marks)
            visit->marks[index] = EVALUATED;
        if (loop.is_over)
            break;
        index++;
    }
    return loop.valid;
}

/* The two commonest rules get loops of their own, in which the kind is a constant. */
bool apply_to_members(Engine *engine, const Rule *rule, Visit *visit) {
    if (!spend(engine, visit->value->length))
        return false;
    if (rule->kind == RULE_PROPERTIES)
        return visit_members(engine, rule, RULE_PROPERTIES, visit);
    if (rule->kind == RULE_ADDITIONAL_PROPERTIES)
        return visit_members(engine, rule, RULE_ADDITIONAL_PROPERTIES, visit);
    return visit_members(engine, rule, rule->kind, visit);
}

static ALWAYS_INLINE void visit_item(Engine *engine, const Rule *rule, PartLoop *loop,
                                     Target target) {
    if (rule->kind == RULE_PREFIX_ITEMS) {
        loop->is_over = target.index >= rule->branch_count;
        if (!loop->is_over)
            visit_part(engine, loop, &rule->branches[target.index], target);
    } else if (rule->kind == RULE_ITEMS ? target.index >= rule->limit
                                        : is_unevaluated(loop->visit, &target)) {
        visit_part(engine, loop, rule->branches, target);
    }
}

bool apply_to_items(Engine *engine, const Rule *rule, Visit *visit) {
    PartLoop loop;
    start_loop(&loop, visit);
    PartsToVisit parts = trail_parts_to_visit(engine, rule, visit);
    size_t index = 0, steps = 0;
    FOR_ITEMS (item, visit->value) {
        if ((item == parts.first || item >= parts.resume) && !(item->flags & VALUE_GAP))
            visit_item(engine, rule, &loop, (Target){item, DESCENT_ITEM, .index = index});
        index += value_item_count(item);
        steps++;
        if (loop.is_over || (item == parts.first && parts.resume == value_next(visit->value)))
            break;
    }
    return spend(engine, steps) && loop.valid;
}

static Matches count_contained(Engine *engine, const Rule *rule, Visit *visit) {
    const Contains *contains = rule->contains;
    uint8_t *marks = contains->evaluates ? visit->marks : NULL;
    Visit trial = quietly(engine, visit);
    bool needs_all = marks || trial.finding || contains->max != SIZE_MAX;
    Matches matches = {0};
    size_t index = 0;
    FOR_ITEMS (item, visit->value) {
        if ((matches.count >= contains->min && !needs_all) || !spend(engine, 1))
            break;
        Target target = {item, DESCENT_ITEM, .index = index};
        Verdict verdict = try_branch(engine, rule->branches, &trial, &target, &matches.unavailable);
        if (marks && verdict != VERDICT_INVALID)
            marks[index] = EVALUATED;
        matches_add(&matches, verdict, index++);
    }
    visit->last = trial.last;
    if (marks || matches.count < contains->min || matches.count + matches.undecided > contains->max)
        note_undecided(engine, matches.unavailable);
    return matches;
}

static Matches tallied_matches(const ItemTally *tally) {
    return (Matches){.count = tally->count, .first = tally->first, .second = tally->second};
}

bool apply_contains(Engine *engine, const Rule *rule, Visit *visit) {
    const Contains *contains = rule->contains;
    Matches matches = visit->value->flags & VALUE_ABRIDGED
                          ? tallied_matches(find_tally(engine, rule, visit->value))
                          : count_contained(engine, rule, visit);
    bool has_too_few = matches.count + matches.undecided < contains->min;
    bool has_too_many = matches.count > contains->max;
    if (visit->finding) {
        const Value *blamed = has_too_many ? contains->max_keyword : contains->min_keyword;
        if (blamed && (has_too_few || has_too_many))
            visit->finding->keyword = blamed;
        matches_record(&matches, visit->finding);
    }
    return !has_too_few && !has_too_many;
}
