/* Proposes an object. It has the members that are required by name; then one for each need, which
 * is a negated OP_MEMBERS such as "some additional property is no string"; then as many more as
 * `minProperties` asks. A need may be met by a member that is there already, by one whose name no
 * atom mentions, or by another that is mentioned, and all three are tried. */
#include "compat/solver.h"

enum { MOST_EXTRAS = 5, MOST_MEMBERS = 1 << 16 };

/* A name that some OP_PROPERTY mentions. */
typedef struct Property {
    const Constant *name;
    const Formula *atoms;
    size_t atom_count;
    bool is_present;
} Property;

typedef struct Member {
    const Constant *name; /* NULL if it is still to be chosen, from `key` */
    Formula key, value;
} Member;

typedef struct ObjectSearch {
    Solver *solver;
    Sizes sizes;
    size_t target; /* the size to fill up to if that can be done */
    LIST(Property) properties;
    LIST(const Atom *) rules, needs; /* the OP_MEMBERS that hold, and those that do not */
    LIST(Member) members;
    Answer unknown; /* met while filling up */
} ObjectSearch;

/* Goes on with a member that has no name yet. An answer with a value ends the search. */
typedef Answer Continuation(ObjectSearch *search, Member member, size_t need);

static int compare_words(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* `sorted` has room for all the atoms, and keeps those of each property together. */
static void read_atoms(ObjectSearch *search, const Case *wanted, Formula *sorted) {
    Solver *solver = search->solver;
    uint64_t *words = allocate_zeroed(wanted->atoms.count + 1, sizeof *words);
    size_t count = 0;
    FOR_LIST (formula, wanted->atoms) {
        const Atom *atom = &node_of(solver, *formula)->atom;
        if (atom->op == OP_PROPERTY)
            words[count++] = (uint64_t)atom->constant->number << 32 | *formula;
        else if (atom->op == OP_MEMBERS && formula_is_negated(*formula))
            LIST_PUSH(search->needs, atom);
        else if (atom->op == OP_MEMBERS)
            LIST_PUSH(search->rules, atom);
    }
    qsort(words, count, sizeof *words, compare_words);
    solver_spend(solver, 2 * count);
    for (size_t i = 0; i < count; i++) {
        sorted[i] = (Formula)words[i];
        if (!i || words[i] >> 32 != words[i - 1] >> 32)
            LIST_PUSH(search->properties,
                      (Property){solver->constants.items[words[i] >> 32], &sorted[i], 0, false});
        Property *property = &search->properties.items[search->properties.count - 1];
        property->atom_count++;
        property->is_present |= formula_is_negated(sorted[i]);
    }
    free(words);
}

static Member member_for(const ObjectSearch *search, const Property *property) {
    Solver *solver = search->solver;
    size_t start = parts_begin(solver);
    for (size_t i = 0; i < property->atom_count; i++) {
        Formula atom = property->atoms[i];
        parts_push(solver, node_of(solver, atom)->atom.value ^ formula_is_negated(atom));
    }
    FOR_LIST (rule, search->rules)
        if (formula_holds(solver, (*rule)->key, property->name->value) == TRUTH_YES)
            parts_push(solver, (*rule)->value);
    return (Member){property->name, ANYTHING, formula_all_flat(solver, start)};
}

static bool is_impossible(const ObjectSearch *search, Member member) {
    Solver *solver = search->solver;
    if (answer_is_none(solve(solver, member.value)))
        return true;
    solver->is_naming = true;
    bool has_no_name = !member.name && answer_is_none(solve(solver, member.key));
    solver->is_naming = false;
    return has_no_name;
}

/* A member of any name that no atom mentions. */
static Member unmentioned(const ObjectSearch *search) {
    Solver *solver = search->solver;
    size_t start = parts_begin(solver);
    FOR_LIST (property, search->properties)
        parts_push(solver, property->name->number);
    Formula is_other = formula_not(formula_set(solver, OP_AMONG, start));
    return (Member){NULL, formula_and(solver, formula_kinds(solver, KIND_STRING), is_other),
                    ANYTHING};
}

/* Goes on once for each way in which the rules from `next` on can apply to the name or not. */
static Answer for_each_region(ObjectSearch *search, Member member, size_t next, Continuation *go_on,
                              size_t need) {
    Solver *solver = search->solver;
    if (is_impossible(search, member))
        return NO_VALUE;
    if (next == search->rules.count)
        return go_on(search, member, need);
    if (solver->steps < 0 || !solver_enter(solver))
        return solver_gave_up(solver);
    const Atom *rule = search->rules.items[next];
    Member inside = {NULL, formula_and(solver, member.key, rule->key),
                     formula_and(solver, member.value, rule->value)};
    Answer answer = for_each_region(search, inside, next + 1, go_on, need);
    if (!answer.value) {
        member.key = formula_and(solver, member.key, formula_not(rule->key));
        answer = answer_either(answer, for_each_region(search, member, next + 1, go_on, need));
    }
    solver_leave(solver);
    return answer;
}

/* Chooses the names that are open. `names` has room for every member's. */
static Answer choose_names(const ObjectSearch *search, const Value **names) {
    Formula *keys = allocate_zeroed(search->members.count + 1, sizeof *keys);
    size_t count = 0;
    FOR_LIST (member, search->members)
        if (!member->name)
            keys[count++] = member->key;
    search->solver->is_naming = true;
    Answer answer = count ? solve_distinct(search->solver, keys, count, names)
                          : (Answer){.value = new_literal(search->solver, KIND_NULL, false)};
    search->solver->is_naming = false;
    free(keys);
    return answer;
}

static Answer build(const ObjectSearch *search) {
    size_t count = search->members.count;
    const Value **contents = allocate_zeroed(3 * count + 1, sizeof *contents);
    const Value **names = contents + 2 * count;
    Answer answer = choose_names(search, names);
    for (size_t i = 0; i < count && answer.value; i++) {
        const Member *member = &search->members.items[i];
        contents[2 * i] = member->name ? member->name->value : *names++;
        contents[2 * i + 1] = (answer = solve(search->solver, member->value)).value;
    }
    if (answer.value)
        answer = new_container(search->solver, KIND_OBJECT, contents, 2 * count);
    free(contents);
    return answer;
}

static bool can_be_added(ObjectSearch *search, Member member) {
    Answer answer = solve(search->solver, member.value);
    if (answer.why_unknown)
        search->unknown = answer;
    return answer.value;
}

/* Regions share no names, so taking all that each can give loses nothing. The count is found by
 * halving, since each try costs a matching. */
static Answer fill_from_region(ObjectSearch *search, Member member, size_t need) {
    (void)need;
    const Value **names = allocate_zeroed(search->target, sizeof *names);
    Answer answer = NO_VALUE;
    size_t more = can_be_added(search, member) ? search->target - search->members.count : 0;
    while (more && search->members.count < search->target) {
        size_t count = search->members.count;
        for (size_t i = 0; i < more && search->members.count < search->target; i++)
            LIST_PUSH(search->members, member);
        solver_spend(search->solver, more);
        if ((answer = choose_names(search, names)).value)
            continue;
        search->unknown = answer_either(search->unknown, answer);
        search->members.count = count;
        more /= 2;
    }
    free(names);
    return search->members.count == search->target ? answer : NO_VALUE;
}

static void fill_up(ObjectSearch *search) {
    Solver *solver = search->solver;
    size_t count = search->properties.count, first = solver_roll(solver, count);
    for (size_t i = 0; i < count && search->members.count < search->target; i++) {
        const Property *property = &search->properties.items[(first + i) % count];
        if (property->is_present)
            continue;
        Member member = member_for(search, property);
        if (can_be_added(search, member))
            LIST_PUSH(search->members, member);
    }
    /* Names are made up as extras only for a map. */
    size_t target = search->target;
    if ((count || !search->rules.count) && target > search->sizes.least)
        search->target = search->sizes.least;
    if (search->members.count < search->target) {
        Answer answer = for_each_region(search, unmentioned(search), 0, fill_from_region, 0);
        search->unknown = answer.why_unknown ? answer : search->unknown;
    }
    search->target = target;
}

static Answer finish(ObjectSearch *search) {
    size_t count = search->members.count;
    search->unknown = NO_VALUE;
    fill_up(search);
    Answer answer = search->members.count >= search->sizes.least ? build(search)
                    : search->members.count == MOST_MEMBERS      ? answer_too_large()
                                                                 : search->unknown;
    search->members.count = count;
    return answer;
}

static Answer meet_needs(ObjectSearch *search, size_t need);

static Answer add_for_need(ObjectSearch *search, Member member, size_t need) {
    LIST_PUSH(search->members, member);
    Answer answer = meet_needs(search, need + 1);
    search->members.count--;
    return answer;
}

/* Narrows a member to one that meets the need. False if it cannot. */
static bool narrow(const ObjectSearch *search, Member *member, size_t need) {
    Solver *solver = search->solver;
    const Atom *atom = search->needs.items[need];
    if (!member->name)
        member->key = formula_and(solver, member->key, atom->key);
    member->value = formula_and(solver, member->value, formula_not(atom->value));
    return !is_impossible(search, *member);
}

static bool name_may_meet(const ObjectSearch *search, const Constant *name, size_t need) {
    return !name ||
           formula_holds(search->solver, search->needs.items[need]->key, name->value) != TRUTH_NO;
}

static Answer meet_by_present(ObjectSearch *search, size_t need) {
    Answer answer = NO_VALUE;
    for (size_t i = 0; i < search->members.count && !answer.value; i++) {
        Member before = search->members.items[i], after = before;
        if (!name_may_meet(search, before.name, need) || !narrow(search, &after, need))
            continue;
        search->members.items[i] = after;
        answer = answer_either(answer, meet_needs(search, need + 1));
        search->members.items[i] = before;
    }
    return answer;
}

static Answer meet_by_another(ObjectSearch *search, size_t need) {
    Answer answer = NO_VALUE;
    FOR_LIST (property, search->properties) {
        if (property->is_present || !name_may_meet(search, property->name, need))
            continue;
        Member member = member_for(search, property);
        if (!narrow(search, &member, need))
            continue;
        property->is_present = true;
        answer = answer_either(answer, add_for_need(search, member, need));
        property->is_present = false;
        if (answer.value)
            return answer;
    }
    Member member = unmentioned(search);
    if (!narrow(search, &member, need))
        return answer;
    return answer_either(answer, for_each_region(search, member, 0, add_for_need, need));
}

static Answer meet_needs(ObjectSearch *search, size_t need) {
    Solver *solver = search->solver;
    if (need == search->needs.count)
        return finish(search);
    if (solver->steps < 0 || !solver_enter(solver))
        return solver_gave_up(solver);
    Answer answer = meet_by_present(search, need);
    if (!answer.value && search->members.count < search->sizes.most)
        answer = answer_either(answer, meet_by_another(search, need));
    solver_leave(solver);
    return answer;
}

static bool add_required(ObjectSearch *search) {
    FOR_LIST (property, search->properties)
        if (property->is_present)
            LIST_PUSH(search->members, member_for(search, property));
    if (search->members.count > search->sizes.most)
        return false;
    FOR_LIST (member, search->members)
        if (member->value == NOTHING)
            return false;
    FOR_LIST (member, search->members)
        if (is_impossible(search, *member))
            return false;
    return true;
}

/* Whether some need cannot be met even alone, which spares trying every way to meet the others. */
static bool has_hopeless_need(const ObjectSearch *search) {
    ObjectSearch alone = *search;
    alone.sizes.least = alone.target = 0;
    alone.needs.count = 1;
    alone.members.items = NULL;
    alone.members.count = alone.members.capacity = 0;
    FOR_LIST (member, search->members)
        LIST_PUSH(alone.members, *member);
    bool is_hopeless = false;
    for (size_t i = 1; i < search->needs.count && !is_hopeless; i++) {
        alone.needs.items = &search->needs.items[i];
        is_hopeless = answer_is_none(meet_needs(&alone, 0));
    }
    free(alone.members.items);
    return is_hopeless;
}

Answer propose_object(Solver *solver, const Case *wanted) {
    ObjectSearch search = {solver, .sizes = case_sizes(solver, wanted)};
    Formula *sorted = allocate_zeroed(wanted->atoms.count + 1, sizeof *sorted);
    read_atoms(&search, wanted, sorted);
    Answer answer = NO_VALUE;
    if (search.sizes.least <= search.sizes.most && add_required(&search) &&
        !has_hopeless_need(&search)) {
        size_t target = search.members.count + solver_extras(solver, MOST_EXTRAS);
        target = target > search.sizes.least ? target : search.sizes.least;
        target = target < search.sizes.most ? target : search.sizes.most;
        search.target = target < MOST_MEMBERS ? target : MOST_MEMBERS;
        answer = meet_needs(&search, 0);
    }
    free(sorted);
    free(search.properties.items);
    free(search.rules.items);
    free(search.needs.items);
    free(search.members.items);
    return answer;
}
