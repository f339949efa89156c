/* Proposes a number, exactly. The candidates are the multiples of a step, from the one nearest to
 * zero outwards. The step is the least common multiple of every `multipleOf`, and of 1 for an
 * integer. A fraction that has no such step gets 0.5, then 0.1, 0.01 and so on. */
#include "compat/natural.h"
#include "compat/solver.h"

/* A number with more digits than this, before its point or after it, is not computed with. */
enum { MOST_DIGITS = 1200, MOST_RANDOM_STEPS = 100 };

typedef struct Bound {
    bool exists, is_exclusive;
    Decimal number;
} Bound;

typedef struct NumberSearch {
    Solver *solver;
    const Case *wanted;
    Bound low, high;
    int64_t scale; /* every Natural here counts units of ten to the minus this */
    Arena arena;
} NumberSearch;

static Decimal operand_of(const Atom *atom) {
    return value_decimal(atom->constant->value);
}

static bool is_workable(Decimal number) {
    return decimal_is_finite(number) && number.exponent <= MOST_DIGITS &&
           decimal_places(number) <= MOST_DIGITS;
}

static Answer too_many_digits(void) {
    return (Answer){.why_unknown = "a number here has too many digits to compute with"};
}

static void read_bounds(NumberSearch *search) {
    FOR_LIST (formula, search->wanted->atoms) {
        const Atom *atom = &node_of(search->solver, *formula)->atom;
        if (atom->op != OP_AT_LEAST && atom->op != OP_ABOVE)
            continue;
        bool is_low = !formula_is_negated(*formula);
        Bound *bound = is_low ? &search->low : &search->high;
        Bound other = {true, (atom->op == OP_ABOVE) == is_low, operand_of(atom)};
        int order = bound->exists ? decimal_compare(other.number, bound->number) : 0;
        if (!bound->exists || (is_low ? order > 0 : order < 0) || (!order && other.is_exclusive))
            *bound = other;
    }
}

static bool is_empty(const NumberSearch *search) {
    const Bound *low = &search->low, *high = &search->high;
    if ((low->exists && low->number.infinite && !low->number.negative) ||
        (high->exists && high->number.infinite && high->number.negative))
        return true;
    int order = low->exists && high->exists ? decimal_compare(low->number, high->number) : -1;
    return order > 0 || (!order && (low->is_exclusive || high->is_exclusive));
}

/* The bound between zero and every candidate, or NULL if zero is in the range or at its end. */
static const Bound *near_bound(const NumberSearch *search) {
    const Bound *low = &search->low, *high = &search->high;
    if (low->exists && !low->number.negative && low->number.digits.length)
        return low;
    return high->exists && high->number.negative && high->number.digits.length ? high : NULL;
}

static bool is_beyond(const NumberSearch *search, Text text, bool is_negative) {
    const Bound *far = is_negative ? &search->low : &search->high;
    int order = far->exists ? decimal_compare(decimal_parse(text), far->number) : 0;
    return is_negative ? order < 0 : order > 0;
}

/* Atoms that are not about arithmetic are left to the caller. */
static bool is_wanted(const NumberSearch *search, Text text) {
    Value candidate = {
        .kind = number_kind(text), .length = (uint32_t)text.length, .text = text.data};
    Decimal number = decimal_parse(text);
    const Constant *constant = constant_find(search->solver, &candidate);
    FOR_LIST (formula, search->wanted->atoms) {
        const Node *node = node_of(search->solver, *formula);
        const Atom *atom = &node->atom;
        bool holds = !formula_is_negated(*formula);
        if (atom->op == OP_AMONG)
            holds = constant && node_has_part(node, constant->number);
        else if (atom->op == OP_MULTIPLE)
            holds = decimal_is_multiple(number, operand_of(atom));
        else if (atom->op == OP_AT_LEAST || atom->op == OP_ABOVE)
            holds = decimal_compare(number, operand_of(atom)) >= (atom->op == OP_ABOVE);
        if (holds == formula_is_negated(*formula))
            return false;
    }
    return decimal_is_whole(number) == (search->wanted->kind != KIND_FRACTION);
}

/* Whether every multiple of `step` is ruled out. Otherwise few in a row are: one more than a common
 * multiple of all the ratios never is. */
static bool is_barren(NumberSearch *search, Natural step) {
    Decimal number = decimal_parse(natural_text(&search->arena, step, search->scale, false));
    FOR_LIST (formula, search->wanted->atoms) {
        const Atom *atom = &node_of(search->solver, *formula)->atom;
        if (atom->op == OP_MULTIPLE && formula_is_negated(*formula) &&
            decimal_is_multiple(number, operand_of(atom)))
            return true;
    }
    return search->wanted->kind == KIND_FRACTION && decimal_is_whole(number);
}

static Answer spelt(Solver *solver, Arena *arena, Text text, Kinds kind) {
    text = kind == KIND_WHOLE ? arena_printf(arena, "%.*s.0", TEXT_ARGS(text)) : text;
    return (Answer){.value = new_number(solver, text)};
}

/* Tries `size` and each further multiple, on both sides of zero, until both are out of range. */
static Answer walk_outwards(NumberSearch *search, Natural size, Natural step) {
    Solver *solver = search->solver;
    size_t room = (size.count > step.count ? size.count : step.count) + sizeof(size_t) * 3;
    uint8_t *digits = ARENA_ARRAY(&search->arena, uint8_t, room);
    ArenaMark mark = arena_mark(&search->arena);
    for (size_t sides = 2; sides;) {
        sides = 0;
        for (int is_negative = 0; is_negative < 2; is_negative++) {
            Text text = natural_text(&search->arena, size, search->scale, is_negative);
            if (!solver_spend(solver, (2 + search->wanted->atoms.count) * (1 + text.length / 16)))
                return solver_gave_up(solver);
            if (is_beyond(search, text, is_negative))
                continue;
            if (is_wanted(search, text))
                return spelt(solver, &search->arena, text, search->wanted->kind);
            sides++;
        }
        size = natural_add(&search->arena, size, step);
        size.digits = memcpy(digits, size.digits, size.count);
        arena_rewind(&search->arena, mark);
    }
    return NO_VALUE;
}

static Answer try_multiples(NumberSearch *search, Natural step) {
    Solver *solver = search->solver;
    Arena *arena = &search->arena;
    if (is_barren(search, step))
        return NO_VALUE;
    const Bound *near = near_bound(search);
    Natural size = {0}, rest;
    if (near) {
        size = natural_scaled(arena, near->number, search->scale);
        solver_spend(solver, size.count * step.count / 4);
        size = natural_multiply(arena, natural_divide(arena, size, step, &rest), step);
    }
    /* A real number is seldom 0. */
    size_t skipped =
        solver_roll(solver, MOST_RANDOM_STEPS) + (solver->style == STYLE_REAL && !near);
    for (; skipped; skipped /= 2) {
        Natural times =
            natural_scaled(arena, decimal_parse(arena_printf(arena, "%zu", skipped)), 0);
        Natural start = natural_add(arena, size, natural_multiply(arena, times, step));
        Answer answer = walk_outwards(search, start, step);
        if (!answer_is_none(answer))
            return answer;
    }
    return walk_outwards(search, size, step);
}

/* Sets the scale to one at which the near bound and each step are whole. */
static bool choose_scale(NumberSearch *search) {
    const Bound *near = near_bound(search);
    if (near && !is_workable(near->number))
        return false;
    search->scale = near ? decimal_places(near->number) : 0;
    FOR_LIST (formula, search->wanted->atoms) {
        const Atom *atom = &node_of(search->solver, *formula)->atom;
        if (atom->op != OP_MULTIPLE || formula_is_negated(*formula))
            continue;
        if (!is_workable(operand_of(atom)))
            return false;
        int64_t places = decimal_places(operand_of(atom));
        search->scale = places > search->scale ? places : search->scale;
    }
    return true;
}

/* 0 if nothing asks for a multiple. */
static Natural common_step(NumberSearch *search) {
    Arena *arena = &search->arena;
    Natural step = {0};
    if (search->wanted->kind != KIND_FRACTION)
        step = natural_scaled(arena, decimal_parse(TEXT("1")), search->scale);
    FOR_LIST (formula, search->wanted->atoms) {
        const Atom *atom = &node_of(search->solver, *formula)->atom;
        if (atom->op != OP_MULTIPLE || formula_is_negated(*formula) || search->solver->steps < 0)
            continue;
        Natural other = natural_scaled(arena, operand_of(atom), search->scale);
        solver_spend(search->solver, step.count * other.count);
        step = step.count ? natural_common_multiple(arena, step, other) : other;
    }
    return step;
}

/* A range that is more than a point has fractions that are multiples of nothing that is named. */
static Answer try_ever_finer(NumberSearch *search) {
    const Bound *low = &search->low, *high = &search->high;
    bool is_point = low->exists && high->exists && !decimal_compare(low->number, high->number);
    int64_t needed = search->scale;
    for (int64_t places = 0; places <= MOST_DIGITS; places++) {
        Decimal step = decimal_parse(places ? TEXT("1") : TEXT("0.5"));
        step.exponent -= places;
        search->scale = needed > decimal_places(step) ? needed : decimal_places(step);
        Answer answer = try_multiples(search, natural_scaled(&search->arena, step, search->scale));
        if (!answer_is_none(answer) || (is_point && places >= needed))
            return answer;
    }
    return too_many_digits();
}

Answer propose_number(Solver *solver, const Case *wanted) {
    NumberSearch search = {solver, .wanted = wanted};
    read_bounds(&search);
    if (is_empty(&search))
        return NO_VALUE;
    if (!choose_scale(&search))
        return too_many_digits();
    Natural step = common_step(&search);
    Answer answer = step.count ? try_multiples(&search, step) : try_ever_finer(&search);
    arena_free(&search.arena);
    return solver->steps < 0 ? solver_gave_up(solver) : answer;
}

Answer number_spelt_as(Solver *solver, const Value *number, Kinds kind) {
    Decimal decimal = value_decimal(number);
    if (!decimal_is_finite(decimal) || (number->kind == KIND_FRACTION) != (kind == KIND_FRACTION))
        return NO_VALUE;
    if (number->kind == kind)
        return (Answer){.value = number};
    if (!is_workable(decimal))
        return too_many_digits();
    Arena arena = {0};
    Text text = natural_text(&arena, natural_scaled(&arena, decimal, 0), 0, decimal.negative);
    Answer answer = spelt(solver, &arena, text, kind);
    arena_free(&arena);
    return answer;
}
