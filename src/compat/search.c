/* Looks for a value of a goal, kind by kind, and remembers the answer.
 *
 * A recursive schema leads from a goal back to the same goal, for a member or an item. There it is
 * assumed to have no value: if it had any, its smallest would not hold another. What is worked out
 * on that assumption is provisional, and is dropped if the goal turns out to have a value. */
#include "compat/samples.h"
#include "compat/translate.h"

typedef enum Progress { MEMO_EMPTY, MEMO_SEARCHING, MEMO_PROVISIONAL, MEMO_FINAL } Progress;

struct Memo {
    Progress progress;
    Answer answer;
    size_t level; /* its own while it is searched; then that of the goal that it rests on */
    uint64_t generation;
};

/* The orders in which kinds are tried. 1.0 comes last, since it hardly ever differs from 1. */
static const Kinds SCALARS_FIRST[KIND_COUNT] = {KIND_STRING,   KIND_INTEGER, KIND_BOOLEAN,
                                                KIND_FRACTION, KIND_NULL,    KIND_OBJECT,
                                                KIND_ARRAY,    KIND_WHOLE};
static const Kinds OBJECTS_FIRST[KIND_COUNT] = {KIND_OBJECT,  KIND_ARRAY,    KIND_STRING,
                                                KIND_INTEGER, KIND_FRACTION, KIND_BOOLEAN,
                                                KIND_NULL,    KIND_WHOLE};

/* A schema with `properties` and no `type` means an object, though it takes any number too. */
static Kinds kinds_meant(Solver *solver, Formula goal) {
    if (solver->style != STYLE_REAL || formula_for_kind(solver, goal, KIND_NULL) != ANYTHING ||
        formula_for_kind(solver, goal, KIND_BOOLEAN) != ANYTHING)
        return 0;
    Kinds kinds = 0;
    for (Kinds kind = KIND_OBJECT; kind; kind >>= 1)
        if (kind != KIND_WHOLE && formula_for_kind(solver, goal, kind) != ANYTHING)
            kinds |= kind;
    return kinds;
}

static Answer try_kind(Solver *solver, Formula goal, Kinds kind) {
    Formula formula = formula_for_kind(solver, goal, kind);
    if (formula == NOTHING ||
        (kind == KIND_WHOLE && !solver->sides.items[0]->program->options.leniency &&
         formula == formula_for_kind(solver, goal, KIND_INTEGER)))
        return NO_VALUE;
    return solve_cases(solver, formula, kind);
}

static Answer try_kinds(Solver *solver, Formula goal) {
    Kinds meant = kinds_meant(solver, goal);
    Answer answer = NO_VALUE;
    for (size_t i = 0; i < KIND_COUNT && !answer.value; i++)
        if (meant & OBJECTS_FIRST[i])
            answer = answer_either(answer, try_kind(solver, goal, OBJECTS_FIRST[i]));
    bool is_root = solver->style == STYLE_REAL && solver->level == 1;
    const Kinds *order = is_root ? OBJECTS_FIRST : SCALARS_FIRST;
    size_t last = KIND_COUNT - 1, first = solver_extras(solver, last - 1);
    for (size_t i = 0; i <= last && !answer.value; i++) {
        Kinds kind = order[i == last ? last : (first + i) % last];
        if (!(meant & kind))
            answer = answer_either(answer, try_kind(solver, goal, kind));
    }
    return answer;
}

static Answer search(Solver *solver, Formula goal) {
    enum { LONGEST_SMALL_SAMPLE = 40 };
    bool prefers_samples = solver->style == STYLE_REAL && !solver_extras(solver, 1);
    const Value *sample = prefers_samples ? authors_sample(solver, goal, KINDS_ALL) : NULL;
    Answer answer = sample ? NO_VALUE : try_kinds(solver, goal);
    /* The author may know a value that a hook or a back-reference accepts. */
    if (answer.why_unknown)
        sample = authors_sample(solver, goal, KINDS_ALL);
    /* A date is as small as "a" to a reader, who might otherwise take the example for invalid. */
    if (solver->style == STYLE_SMALL && value_is(answer.value, KIND_STRING)) {
        sample = authors_sample(solver, goal, KIND_STRING);
        sample = sample && sample->length <= LONGEST_SMALL_SAMPLE ? sample : NULL;
    }
    return sample ? (Answer){.value = sample} : answer;
}

/* Settles what was worked out during the search for `memo`, which is from `first` on. */
static void settle(Solver *solver, Memo *memo, size_t first) {
    bool is_dropped = memo->answer.value || solver->steps < 0;
    bool is_final = solver->lowest_assumed >= memo->level;
    LIST_PUSH(solver->provisional, memo);
    solver_spend(solver, (solver->provisional.count - first) / 4);
    for (size_t i = first; i < solver->provisional.count; i++) {
        Memo *each = solver->provisional.items[i];
        each->progress = is_dropped ? MEMO_EMPTY : is_final ? MEMO_FINAL : MEMO_PROVISIONAL;
        each->answer = answer_either(each->answer, memo->answer);
        each->level = solver->lowest_assumed;
    }
    if (memo->answer.value)
        memo->progress = MEMO_FINAL;
    if (is_dropped || is_final) {
        solver->provisional.count = first;
        solver->lowest_assumed = SIZE_MAX;
    }
}

static Answer search_once(Solver *solver, Formula goal, Memo *memo) {
    size_t first = solver->provisional.count, outer_assumed = solver->lowest_assumed;
    *memo = (Memo){MEMO_SEARCHING, NO_VALUE, ++solver->level, solver->generation};
    solver->lowest_assumed = SIZE_MAX;
    Answer answer = search(solver, goal);
    if (!answer.value && solver->steps < 0)
        answer = solver_gave_up(solver);
    memo->answer = answer;
    settle(solver, memo, first);
    solver->level--;
    if (outer_assumed < solver->lowest_assumed)
        solver->lowest_assumed = outer_assumed;
    return answer;
}

Answer solve(Solver *solver, Formula goal) {
    if (goal == NOTHING)
        return NO_VALUE;
    Memo **slot = &node_of(solver, goal)->memos[formula_is_negated(goal)];
    Memo *memo = *slot = *slot ? *slot : solver_allocate(solver, 1, sizeof *memo);
    /* At random, two members with one schema should not always get the same word. */
    bool is_stale = memo->answer.value &&
                    (memo->generation != solver->generation ||
                     (solver->adds_extras && !(memo->answer.value->kind & KINDS_CONTAINER)));
    bool has_steps = solver_spend(solver, 1);
    if (memo->progress != MEMO_EMPTY && !is_stale) {
        if (memo->progress != MEMO_FINAL && memo->level < solver->lowest_assumed)
            solver->lowest_assumed = memo->level;
        return memo->answer;
    }
    if (!has_steps || !solver_enter(solver))
        return solver_gave_up(solver);
    Answer answer = search_once(solver, goal, memo);
    solver_leave(solver);
    return answer;
}

void solver_forget_values(Solver *solver) {
    solver->generation++;
}
