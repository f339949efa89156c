/* Proposes an array, by choosing a goal for one item after another. `contains` and a negated
 * `items` are counters: so many more items must be in a formula, or at most so many more may be.
 * Each item either counts towards one or does not, and both ways are tried. */
#include "compat/solver.h"

/* Longer arrays are not built. If there is no array this long, that still proves something. */
enum { MOST_ITEMS = 1 << 17, MOST_EXTRAS = 3, PAIR = 2 };

typedef struct Counter {
    Formula value;
    size_t first; /* the index from which it counts */
    size_t left;
    bool is_need; /* at least `left` more, and otherwise at most */
} Counter;

typedef struct ArraySearch {
    Solver *solver;
    const Case *wanted;
    Sizes sizes;
    size_t prefix; /* from this index on, the same is asked of every item */
    bool wants_unique, wants_repeat, has_cap;
    LIST(Counter) counters;
    LIST(Formula) goals; /* of the items so far */
} ArraySearch;

static bool is_ban(const Solver *solver, Formula formula) {
    const Atom *atom = &node_of(solver, formula)->atom;
    return atom->op == OP_COUNT && formula_is_negated(formula) && atom->count == 1;
}

static void read_atom(ArraySearch *search, Formula formula) {
    const Atom *atom = &node_of(search->solver, formula)->atom;
    bool is_negated = formula_is_negated(formula);
    size_t reach = atom->op == OP_ITEM ? atom->index + 1 : atom->op == OP_COUNT ? atom->index : 0;
    search->prefix = reach > search->prefix ? reach : search->prefix;
    if (atom->op == OP_ITEM && is_negated && reach > search->sizes.least)
        search->sizes.least = reach;
    if (atom->op == OP_UNIQUE)
        *(is_negated ? &search->wants_repeat : &search->wants_unique) = true;
    if (atom->op == OP_COUNT && !is_ban(search->solver, formula)) {
        LIST_PUSH(search->counters,
                  (Counter){atom->value, atom->index, atom->count - is_negated, !is_negated});
        search->has_cap |= is_negated;
    }
}

/* What is asked of the item at `index`, apart from the counters. */
static Formula item_goal(const ArraySearch *search, size_t index) {
    Solver *solver = search->solver;
    size_t start = parts_begin(solver);
    solver_spend(solver, search->wanted->atoms.count / 4);
    FOR_LIST (formula, search->wanted->atoms) {
        const Atom *atom = &node_of(solver, *formula)->atom;
        if (atom->op == OP_ITEM ? atom->index == index
                                : is_ban(solver, *formula) && atom->index <= index)
            parts_push(solver, atom->value ^ formula_is_negated(*formula));
    }
    return formula_all_flat(solver, start);
}

static Answer build(const ArraySearch *search, bool is_unique) {
    Solver *solver = search->solver;
    size_t count = search->goals.count;
    const Value **items = allocate_zeroed(count + 1, sizeof *items);
    Answer answer = NO_VALUE;
    if (is_unique && count)
        answer = solve_distinct(solver, search->goals.items, count, items);
    for (size_t i = 0; !is_unique && i < count && (!i || answer.value); i++)
        items[i] = (answer = solve(solver, search->goals.items[i])).value;
    if (answer.value || !count)
        answer = new_container(solver, KIND_ARRAY, items, count);
    free(items);
    return answer;
}

/* In draft 4, two items that are 1 and 1.0 are equal although no one value could be both. */
static bool may_be_equal_but_spelt_apart(Solver *solver, Formula a, Formula b) {
    static const Kinds ALIKE[] = {KIND_INTEGER | KIND_WHOLE, KIND_ARRAY, KIND_OBJECT};
    for (size_t i = 0; solver->tells_1_from_1_0 && i < COUNT_OF(ALIKE); i++) {
        Formula kinds = formula_kinds(solver, ALIKE[i]);
        if (!answer_is_none(solve(solver, formula_and(solver, a, kinds))) &&
            !answer_is_none(solve(solver, formula_and(solver, b, kinds))))
            return true;
    }
    return false;
}

static Answer build_with_equal(ArraySearch *search, Formula *first, Formula *second) {
    Solver *solver = search->solver;
    Formula a = *first, b = *second, both = formula_and(solver, a, b);
    if (answer_is_none(solve(solver, both)))
        return may_be_equal_but_spelt_apart(solver, a, b)
                   ? (Answer){.why_unknown =
                                  "items might be equal as 1 and 1.0 are, which a type here "
                                  "tells apart"}
                   : NO_VALUE;
    bool adds_extras = solver->adds_extras;
    solver->adds_extras = false; /* so that one goal has one value */
    *first = *second = both;
    Answer answer = build(search, false);
    solver->adds_extras = adds_extras;
    *first = a;
    *second = b;
    return answer;
}

static Answer build_with_repeat(ArraySearch *search) {
    Answer answer = NO_VALUE;
    Formula *goals = search->goals.items;
    for (size_t second = search->goals.count; second-- > 1 && !answer.value;) {
        for (size_t first = second; first-- && !answer.value;) {
            if (!solver_spend(search->solver, 1))
                return solver_gave_up(search->solver);
            answer = answer_either(answer, build_with_equal(search, &goals[first], &goals[second]));
        }
    }
    return answer;
}

static Answer finish(ArraySearch *search) {
    if (search->wants_repeat)
        return build_with_repeat(search);
    bool is_unique = search->wants_unique || search->solver->adds_extras;
    Answer answer = build(search, is_unique);
    return answer.value || is_unique == search->wants_unique ? answer : build(search, false);
}

static const Counter *first_need(const ArraySearch *search) {
    FOR_LIST (counter, search->counters)
        if (counter->is_need && counter->left)
            return counter;
    return NULL;
}

/* The item that is being chosen. */
typedef struct Item {
    Formula goal;
    size_t next;           /* the first counter that is not yet decided */
    const Counter *forced; /* a need that it must count towards, or NULL */
    size_t spare;          /* as for `extend` */
} Item;

static Answer extend(ArraySearch *search, size_t spare);
static Answer add_item(ArraySearch *search, Item item);

static Answer add_counted(ArraySearch *search, Item item, Counter *counter) {
    counter->left--;
    Answer answer = add_item(search, item);
    counter->left++;
    return answer;
}

static Answer decide_counter(ArraySearch *search, Item item) {
    Counter *counter = &search->counters.items[item.next++];
    if (search->goals.count < counter->first || (counter->is_need && !counter->left))
        return add_item(search, item);
    Item narrowed = item;
    narrowed.goal = formula_and(search->solver, item.goal, counter->value ^ !counter->is_need);
    if (counter->is_need) {
        Answer answer = add_counted(search, narrowed, counter);
        bool is_over = answer.value || counter == item.forced;
        return is_over ? answer : answer_either(answer, add_item(search, item));
    }
    Answer answer = add_item(search, narrowed);
    bool is_over = answer.value || !counter->left;
    return is_over ? answer : answer_either(answer, add_counted(search, item, counter));
}

static Answer add_item(ArraySearch *search, Item item) {
    Solver *solver = search->solver;
    Answer answer = solve(solver, item.goal);
    if (answer_is_none(answer))
        return answer;
    if (solver->steps < 0 || !solver_enter(solver))
        return solver_gave_up(solver);
    if (item.next < search->counters.count) {
        answer = decide_counter(search, item);
    } else {
        LIST_PUSH(search->goals, item.goal);
        answer = extend(search, item.spare);
        search->goals.count--;
    }
    solver_leave(solver);
    return answer;
}

/* Fills up with items of which nothing special is asked. */
static Answer pad(ArraySearch *search) {
    size_t count = search->goals.count;
    Formula goal = item_goal(search, count);
    if (answer_is_none(solve(search->solver, goal)))
        return NO_VALUE;
    while (search->goals.count < search->sizes.least && search->goals.count < MOST_ITEMS)
        LIST_PUSH(search->goals, goal);
    solver_spend(search->solver, search->goals.count);
    Answer answer =
        search->goals.count == search->sizes.least ? extend(search, PAIR) : finish(search);
    if (search->goals.count < search->sizes.least && (answer.value || search->wants_repeat))
        answer = answer_too_large();
    search->goals.count = count;
    return answer;
}

/* `spare` is how many items may still be added only to have two that are equal. */
static Answer extend(ArraySearch *search, size_t spare) {
    size_t count = search->goals.count;
    const Counter *need = first_need(search);
    Answer answer = NO_VALUE;
    if (!need && count >= search->sizes.least) {
        answer = finish(search);
        if (answer.value || !search->wants_repeat || (count >= search->prefix && !spare--))
            return answer;
    } else if (!need && count >= search->prefix && !search->has_cap) {
        return pad(search);
    }
    if (search->sizes.most - count < (need ? need->left : 1))
        return answer;
    /* Past the prefix the order of items is free, so the first need may as well be met now. */
    Item item = {item_goal(search, count), 0, count >= search->prefix ? need : NULL, spare};
    return answer_either(answer, add_item(search, item));
}

/* Whether some need cannot be met even with nothing else to care for. */
static bool has_hopeless_need(const ArraySearch *search) {
    Solver *solver = search->solver;
    FOR_LIST (counter, search->counters) {
        bool is_hopeless = counter->is_need;
        for (size_t i = search->prefix + 1; is_hopeless && i-- > counter->first;)
            is_hopeless = answer_is_none(
                solve(solver, formula_and(solver, item_goal(search, i), counter->value)));
        if (is_hopeless)
            return true;
    }
    return false;
}

Answer propose_array(Solver *solver, const Case *wanted) {
    ArraySearch search = {solver, wanted, .sizes = case_sizes(solver, wanted)};
    FOR_LIST (atom, wanted->atoms)
        read_atom(&search, *atom);
    Sizes sizes = search.sizes;
    Answer answer = NO_VALUE;
    if (sizes.least <= sizes.most && !has_hopeless_need(&search)) {
        size_t extras = solver_extras(solver, MOST_EXTRAS);
        if (extras && extras <= sizes.most - sizes.least) {
            search.sizes.least += extras;
            answer = extend(&search, PAIR);
            search.sizes = sizes;
        }
        answer = answer.value ? answer : extend(&search, PAIR);
    }
    free(search.counters.items);
    free(search.goals.items);
    return answer;
}
