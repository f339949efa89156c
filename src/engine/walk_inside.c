/* The rules that apply schemas to an object's members or an array's items. */
#include "engine/evaluation.h"

/* The state of one rule's loop over the members or items. */
typedef struct PartLoop {
    Visit *visit;
    size_t failures;
    bool valid, is_over;
} PartLoop;

static void visit_part(Engine *engine, PartLoop *loop, const Branch *branch, const Target *target) {
    Visit *visit = loop->visit;
    if (visit->marks && target->descent != DESCENT_KEY)
        visit->marks[target->index] = EVALUATED;
    if (apply_inside(engine, branch, visit, target))
        return;
    loop->valid = false;
    loop->failures += !target->is_echo;
    loop->is_over = !wants_more(engine, visit);
    if (!loop->is_over && engine->explain.detail == DETAIL_FAILURES &&
        loop->failures == engine->explain.max_failures && loop->failures)
        loop->is_over = visit->finding->is_cut = true;
}

/* Sets `is_echo` too. */
static bool is_unevaluated(const Visit *visit, Target *target) {
    Mark mark = visit->marks ? visit->marks[target->index] : UNEVALUATED;
    target->is_echo = mark == ATTEMPTED;
    return mark != EVALUATED;
}

static bool is_additional(Engine *engine, const Schema *schema, const Value *key) {
    FOR_RULES (rule, schema) {
        if (rule->kind == RULE_PROPERTIES && name_table_find_key(rule->names, key) != NOT_FOUND)
            return false;
        for (size_t i = 0; rule->kind == RULE_PATTERN_PROPERTIES && i < rule->branch_count; i++)
            if (pattern_matches(engine, rule->branches[i].pattern, key))
                return false;
    }
    return true;
}

static void visit_member(Engine *engine, const Rule *rule, PartLoop *loop, Target *target) {
    const Value *key = target->key;
    if (rule->kind == RULE_PROPERTIES) {
        size_t number = name_table_find_key(rule->names, key);
        if (number != NOT_FOUND)
            visit_part(engine, loop, &rule->branches[number], target);
    } else if (key == engine->subject->exempt_key) {
        return;
    } else if (rule->kind == RULE_PATTERN_PROPERTIES) {
        for (size_t i = 0; i < rule->branch_count && !loop->is_over; i++)
            if (pattern_matches(engine, rule->branches[i].pattern, key))
                visit_part(engine, loop, &rule->branches[i], target);
    } else if (rule->kind == RULE_PROPERTY_NAMES) {
        target->value = key;
        target->descent = DESCENT_KEY;
        visit_part(engine, loop, rule->branches, target);
    } else if (rule->kind == RULE_ADDITIONAL_PROPERTIES ? is_additional(engine, rule->owner, key)
                                                        : is_unevaluated(loop->visit, target)) {
        visit_part(engine, loop, rule->branches, target);
    }
}

bool apply_to_members(Engine *engine, const Rule *rule, Visit *visit) {
    if (!spend(engine, visit->value->length))
        return false;
    PartLoop loop = {visit, 0, true, false};
    size_t index = 0;
    FOR_MEMBERS (key, visit->value) {
        visit_member(engine, rule, &loop, &(Target){key + 1, DESCENT_MEMBER, key, index++, false});
        if (loop.is_over)
            break;
    }
    return loop.valid;
}

static void visit_item(Engine *engine, const Rule *rule, PartLoop *loop, Target *target) {
    if (rule->kind == RULE_PREFIX_ITEMS) {
        loop->is_over = target->index >= rule->branch_count;
        if (!loop->is_over)
            visit_part(engine, loop, &rule->branches[target->index], target);
    } else if (rule->kind == RULE_ITEMS ? target->index >= rule->limit
                                        : is_unevaluated(loop->visit, target)) {
        visit_part(engine, loop, rule->branches, target);
    }
}

bool apply_to_items(Engine *engine, const Rule *rule, Visit *visit) {
    PartLoop loop = {visit, 0, true, false};
    const Subject *subject = engine->subject;
    /* The stand-in for a streamed array has marks only in a branch that takes no arrays. */
    if (visit->value == &engine->stand_in && subject->part == STREAMED_ITEM && !visit->marks)
        visit_item(engine, rule, &loop,
                   &(Target){subject->value, DESCENT_ITEM, .index = subject->index});
    size_t index = 0;
    FOR_ITEMS (item, visit->value) {
        visit_item(engine, rule, &loop, &(Target){item, DESCENT_ITEM, .index = index++});
        if (loop.is_over)
            break;
    }
    return spend(engine, index) && loop.valid;
}

static void note_matches(Finding *finding, const Contains *contains, size_t count,
                         const size_t found[2]) {
    const Value *blamed = count > contains->max ? contains->max_keyword : contains->min_keyword;
    if (blamed && (count > contains->max || count < contains->min))
        finding->keyword = blamed;
    finding->count = count;
    finding->first = found[0];
    finding->second = found[1];
}

bool apply_contains(Engine *engine, const Rule *rule, Visit *visit) {
    const Contains *contains = rule->contains;
    uint8_t *marks = contains->evaluates ? visit->marks : NULL;
    Visit trial = quietly(engine, visit);
    bool needs_all = marks || trial.finding || contains->max != SIZE_MAX;
    size_t count = 0, index = 0, found[2] = {0, 0};
    FOR_ITEMS (item, visit->value) {
        if ((count >= contains->min && !needs_all) || !spend(engine, 1))
            break;
        if (apply_inside(engine, rule->branches, &trial,
                         &(Target){item, DESCENT_ITEM, .index = index})) {
            if (count++ < 2)
                found[count - 1] = index;
            if (marks)
                marks[index] = EVALUATED;
        }
        index++;
    }
    visit->last = trial.last;
    if (visit->finding)
        note_matches(visit->finding, contains, count, found);
    return count >= contains->min && count <= contains->max;
}
