/* The verdict by the optimized plan: the path that every valid record takes. It stops at the first
 * failure, and builds nothing. Each kind of step is a small function, called through a table from
 * many places, so that the processor can learn what follows what. */
#include "engine/evaluation.h"

typedef bool Runner(Engine *engine, const Step *step, const Value *value, size_t room);

static Runner *const RUNNERS[STEP_ITEMS + 1];

static ALWAYS_INLINE bool run(Engine *engine, const Step *step, const Value *value, size_t room) {
    return RUNNERS[step->kind](engine, step, value, room);
}

static NEVER_INLINE bool run_by_memo(Engine *engine, const Step *step, const Value *value,
                                     size_t room) {
    if (!memo_covers(engine, value))
        return run(engine, step, value, room);
    MemoKey key = {step, value, NULL};
    const MemoResult *known = memo_find(engine, key);
    if (known)
        return known->valid;
    int64_t steps = steps_used(engine);
    bool valid = run(engine, step, value, room);
    memo_keep_if_costly(engine, key, (MemoResult){.valid = valid}, steps);
    return valid;
}

/* Runs the step of a plan that this one leads to. */
static ALWAYS_INLINE bool descend(Engine *engine, const Step *step, const Value *value,
                                  size_t room) {
    return UNLIKELY(engine->memo.is_on) ? run_by_memo(engine, step, value, room - 1)
                                        : run(engine, step, value, room - 1);
}

static ALWAYS_INLINE bool follow(Engine *engine, const Link *link, const Value *value,
                                 size_t room) {
    return link_settles(link, value) ||
           descend(engine, plan_step(engine->planner, link->plan, value->kind), value, room);
}

static bool has_required_names(const Members *members, const Value *object) {
    size_t missing = members->required_count;
    FOR_MEMBERS (key, object) {
        const Word *word = word_table_find(&members->named, key, key->hash);
        missing -= word && word->link.is_required;
    }
    return !missing;
}

/* A pass over the members finds out only at its end that a name is missing. A branch that may well
 * fail is asked that first, if there is much inside the members to save. */
static ALWAYS_INLINE bool lacks_required_name(Engine *engine, const Step *step,
                                              const Value *value) {
    enum { VALUES_PER_MEMBER = 4 };
    if (!step->requiring || value->span <= VALUES_PER_MEMBER * (size_t)value->length)
        return false;
    engine->steps -= value->length;
    return !has_required_names(step->requiring, value);
}

/* Follows a branch or a condition, whose failure need not be a fault. */
static ALWAYS_INLINE bool attempt(Engine *engine, const Link *link, const Value *value,
                                  size_t room) {
    if (link_settles(link, value))
        return true;
    const Step *step = plan_step(engine->planner, link->plan, value->kind);
    return !lacks_required_name(engine, step, value) && descend(engine, step, value, room);
}

/* Leaves word of where the fault is, so that explaining can go straight there. */
static NEVER_INLINE bool fail_inside(Engine *engine, const Step *pass, const Value *container,
                                     const Value *part) {
    const Value *end = container + container->span;
    const Value *failing = part + (pass->kind == STEP_MEMBERS), *next = end;
    if (part < end) {
        next = value_next(failing);
        if (!is_within(engine->last_failure, failing))
            engine->last_failure = (uintptr_t)failing;
    }
    engine->trail.passes[engine->trail.count++ % TRAIL_LENGTH] =
        (FailedPass){pass, container, part, next == end ? end : NULL};
    return false;
}

/* What a step that leads to other plans does first. */
static ALWAYS_INLINE bool enter(Engine *engine, size_t steps, size_t room) {
    return (LIKELY(room) || give_up_on_depth(engine)) && spend(engine, steps);
}

static bool run_constant(Engine *engine, const Step *step, const Value *value, size_t room) {
    (void)engine, (void)value, (void)room;
    return step->kind == STEP_PASS;
}

static bool run_assertion(Engine *engine, const Step *step, const Value *value, size_t room) {
    (void)room;
    return ASSERTIONS[step->rule->kind](engine, step->rule, value);
}

static bool run_words(Engine *engine, const Step *step, const Value *value, size_t room) {
    (void)room;
    engine->steps -= value->length / BYTES_PER_STEP;
    return word_table_find(&step->words, value, key_hash(value->text, value->length));
}

static bool run_rule(Engine *engine, const Step *step, const Value *value, size_t room) {
    return walk_rule(engine, step->rule, value, room);
}

static bool run_schema(Engine *engine, const Step *step, const Value *value, size_t room) {
    return walk_schema(engine, step->schema, value, room);
}

static NEVER_INLINE bool run_all(Engine *engine, const Step *step, const Value *value,
                                 size_t room) {
    const Step *const *each = step->steps, *const *last = each + step->count - 1;
    engine->steps -= (int64_t)step->count;
    for (; each < last; each++)
        if (!run(engine, *each, value, room))
            return false;
    return run(engine, *last, value, room);
}

static bool run_range(Engine *engine, const Step *step, const Value *value, size_t room) {
    int64_t rank;
    return LIKELY(value_rank(value, &rank) && rank >= step->least && rank <= step->most) ||
           run_all(engine, step, value, room);
}

static bool run_sized(Engine *engine, const Step *step, const Value *value, size_t room) {
    if (UNLIKELY(value->length < step->least || value->length > step->most))
        return run_all(engine, step, value, room);
    return step->rest->kind == STEP_PASS || run(engine, step->rest, value, room);
}

static bool run_any(Engine *engine, const Step *step, const Value *value, size_t room) {
    if (!enter(engine, step->count, room))
        return false;
    for (size_t i = 0; i < step->count; i++)
        if (attempt(engine, &step->links[i], value, room))
            return true;
    return false;
}

static bool run_one(Engine *engine, const Step *step, const Value *value, size_t room) {
    if (!enter(engine, step->count, room))
        return false;
    size_t matches = 0;
    for (size_t i = 0; i < step->count && matches < 2; i++)
        matches += attempt(engine, &step->links[i], value, room);
    return matches == 1;
}

static bool run_if(Engine *engine, const Step *step, const Value *value, size_t room) {
    if (!enter(engine, 2, room))
        return false;
    bool holds = attempt(engine, &step->links[0], value, room);
    return follow(engine, &step->links[holds ? 1 : 2], value, room);
}

static bool run_keys(Engine *engine, const Step *step, const Value *value, size_t room) {
    if (!enter(engine, value->length, room))
        return false;
    FOR_MEMBERS (key, value)
        if (!follow(engine, step->links, key, room))
            return false;
    return true;
}

/* The number of the case for the tag's value. */
static ALWAYS_INLINE size_t case_for(const TagSwitch *tag, const Value *value) {
    if (LIKELY(value->kind == KIND_STRING)) {
        const Word *word =
            word_table_find(&tag->strings, value, key_hash(value->text, value->length));
        return word ? (size_t)(word - tag->strings.words) : choices_count(tag->values);
    }
    size_t number = choices_find(tag->values, value);
    return number != NOT_FOUND ? number : choices_count(tag->values);
}

static ALWAYS_INLINE size_t find_case(const TagSwitch *tag, const Value *object) {
    const Value *name = &tag->name;
    FOR_MEMBERS (key, object)
        if (key->hash == name->hash && key->length == name->length &&
            same_bytes(key->text, name->text, key->length))
            return case_for(tag, key + 1);
    return choices_count(tag->values) + 1;
}

static bool run_tag(Engine *engine, const Step *step, const Value *value, size_t room) {
    engine->steps -= value->length;
    return run(engine, plan_case(engine->planner, &step->tag, find_case(&step->tag, value)), value,
               room);
}

static NEVER_INLINE bool follow_patterns(Engine *engine, const Members *members, const Value *key,
                                         size_t room) {
    uint64_t matched = 0;
    for (size_t i = 0; i < members->pattern_count; i++) {
        if (!pattern_matches(engine, members->patterns[i].pattern, key))
            continue;
        matched |= 1ULL << i;
        if (!follow(engine, &members->patterns[i].link, key + 1, room))
            return false;
    }
    for (size_t i = 0; i < members->other_count; i++)
        if (!(matched & members->others[i].unless) &&
            !follow(engine, &members->others[i].link, key + 1, room))
            return false;
    return true;
}

/* The first member from `key` on that fails, or NULL. Counts down the required names on its way. */
static ALWAYS_INLINE const Value *failing_member(Engine *engine, const Members *members,
                                                 const Value *key, const Value *end,
                                                 size_t *missing, size_t room) {
    for (; key < end; key += 2) {
        const Word *word = word_table_find(&members->named, key, key->hash);
        const Link *link = LIKELY(word) ? &word->link : &members->unnamed;
        if (UNLIKELY(!word) && members->pattern_count &&
            !follow_patterns(engine, members, key, room))
            return key;
        *missing -= link->is_required;
        if (UNLIKELY(!follow(engine, link, key + 1, room)))
            return key;
        if (key[1].kind & KINDS_CONTAINER)
            key += key[1].span - 1;
    }
    return NULL;
}

static bool run_members(Engine *engine, const Step *step, const Value *value, size_t room) {
    size_t missing = step->members.required_count;
    if (UNLIKELY(value->length < missing || !enter(engine, value->length, room)))
        return false;
    const Value *end = value + value->span;
    const Value *key = failing_member(engine, &step->members, value + 1, end, &missing, room);
    return LIKELY(!key && !missing) || fail_inside(engine, step, value, key ? key : end);
}

/* The first item from `item` on that fails, or NULL. `index` is that item's. */
static ALWAYS_INLINE const Value *failing_item(Engine *engine, const Items *items,
                                               const Value *item, const Value *end, size_t index,
                                               size_t room) {
    for (; index < items->first_count && item < end; index++, item = value_next(item))
        if (!follow(engine, &items->first[index], item, room))
            return item;
    for (; item < end; item = value_next(item))
        if (!follow(engine, &items->rest, item, room))
            return item;
    return NULL;
}

static NEVER_INLINE bool follow_items(Engine *engine, const Step *step, const Value *value,
                                      size_t room) {
    if (!enter(engine, value->length, room))
        return false;
    const Value *item = failing_item(engine, &step->items, value + 1, value + value->span, 0, room);
    return LIKELY(!item) || fail_inside(engine, step, value, item);
}

/* Most arrays are flat lists whose items need only be of the right kind. That takes no call, and
 * so no stack frame. */
static bool run_items(Engine *engine, const Step *step, const Value *value, size_t room) {
    const Items *items = &step->items;
    if (value->flags & VALUE_ONLY_STRINGS && items->rest.passes & KIND_STRING &&
        !items->first_count)
        return true;
    if (items->first_count || value->span != value->length + 1 || engine->steps < value->length)
        return follow_items(engine, step, value, room);
    for (const Value *item = value + 1, *end = value + value->span; item < end; item++)
        if (!(item->kind & items->rest.passes))
            return follow_items(engine, step, value, room);
    engine->steps -= value->length;
    return true;
}

static Runner *const RUNNERS[STEP_ITEMS + 1] = {
    [STEP_PASS] = run_constant,   [STEP_FAIL] = run_constant, [STEP_RULE] = run_rule,
    [STEP_SCHEMA] = run_schema,   [STEP_ALL] = run_all,       [STEP_ANY] = run_any,
    [STEP_ONE] = run_one,         [STEP_IF] = run_if,         [STEP_TAG] = run_tag,
    [STEP_MEMBERS] = run_members, [STEP_ITEMS] = run_items,   [STEP_WORDS] = run_words,
    [STEP_KEYS] = run_keys,       [STEP_RANGE] = run_range,   [STEP_ASSERT] = run_assertion,
    [STEP_SIZED] = run_sized,
};

bool follow_plan(Engine *engine, Plan *plan, const Value *value, size_t room) {
    return run(engine, plan_step(engine->planner, plan, value->kind), value, room);
}

const Value *follow_rest_of_pass(Engine *engine, const FailedPass *failed, size_t room) {
    const Step *pass = failed->pass;
    const Value *container = failed->container, *end = value_next(container);
    const Value *next = value_next(failed->part + (container->kind == KIND_OBJECT));
    if (!enter(engine, container->length, room))
        return next;
    size_t index = 0, missing = 0;
    if (pass->kind == STEP_MEMBERS) {
        next = failing_member(engine, &pass->members, next, end, &missing, room);
    } else {
        for (const Value *item = container + 1; item < next && index < pass->items.first_count;
             item = value_next(item))
            index++;
        next = failing_item(engine, &pass->items, next, end, index, room);
    }
    return next ? next : end;
}
