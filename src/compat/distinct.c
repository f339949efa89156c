/* Different values for several goals: the items of a `uniqueItems` array, or the names of an
 * object's members. Taking any free value for each in turn could miss a solution, as with the goals
 * "1 or 2" and "1". So this is a bipartite matching, in which each goal's values are listed only as
 * far as they are needed. */
#include "compat/solver.h"

typedef struct Candidate {
    const Value *value;
    const Constant *constant;
} Candidate;

/* The values of one goal, which several slots may have. */
typedef struct Pool {
    Formula goal;
    LIST(Candidate) found;
    size_t taken; /* so many at the start are known to have a slot, which they never lose */
    bool is_complete;
} Pool;

typedef struct Slot {
    Pool *pool;
    const Value *value;
    size_t visit;
} Slot;

typedef struct Matching {
    Solver *solver;
    Map holders; /* from a constant's address to the Slot that has it */
    size_t visit;
    Answer unknown;
} Matching;

static void find_another(Matching *matching, Pool *pool) {
    Solver *solver = matching->solver;
    size_t start = parts_begin(solver);
    FOR_LIST (candidate, pool->found)
        parts_push(solver, candidate->constant->number);
    Formula is_new = formula_not(formula_set(solver, OP_AMONG, start));
    Answer answer = solve(solver, formula_and(solver, pool->goal, is_new));
    pool->is_complete = !answer.value;
    if (answer.value)
        LIST_PUSH(pool->found, (Candidate){answer.value, constant_of(solver, answer.value)});
    else
        matching->unknown = answer_either(matching->unknown, answer);
}

static bool take(Matching *matching, Slot *slot, Candidate candidate) {
    *map_slot(&matching->holders, map_address(candidate.constant)) = slot;
    slot->value = candidate.value;
    return true;
}

/* Gives the slot a free value, or else one whose holder can be given another. */
static bool assign(Matching *matching, Slot *slot) {
    Pool *pool = slot->pool;
    slot->visit = matching->visit;
    while (pool->taken < pool->found.count || !pool->is_complete) {
        if (pool->taken == pool->found.count) {
            find_another(matching, pool);
            continue;
        }
        Candidate candidate = pool->found.items[pool->taken++];
        if (!map_get(&matching->holders, map_address(candidate.constant)))
            return take(matching, slot, candidate);
    }
    if (!solver_spend(matching->solver, pool->found.count) || !solver_enter(matching->solver)) {
        matching->unknown = solver_gave_up(matching->solver);
        return false;
    }
    bool is_assigned = false;
    for (size_t i = 0; i < pool->found.count && !is_assigned; i++) {
        Slot *holder = map_get(&matching->holders, map_address(pool->found.items[i].constant));
        is_assigned = holder->visit != matching->visit && holder->pool != pool &&
                      assign(matching, holder) && take(matching, slot, pool->found.items[i]);
    }
    solver_leave(matching->solver);
    return is_assigned;
}

Answer solve_distinct(Solver *solver, const Formula *goals, size_t count, const Value **values) {
    Matching matching = {.solver = solver};
    Pool *pools = allocate_zeroed(count, sizeof *pools);
    Slot *slots = allocate_zeroed(count, sizeof *slots);
    size_t done = 0;
    for (; done < count; done++) {
        pools[done].goal = goals[done];
        bool is_shared = done && goals[done] == goals[done - 1];
        slots[done].pool = is_shared ? slots[done - 1].pool : &pools[done];
        matching.visit++;
        if (!assign(&matching, &slots[done]))
            break;
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = slots[i].value;
        free(pools[i].found.items);
    }
    free(pools);
    free(slots);
    map_free(&matching.holders);
    return done == count ? (Answer){.value = values[0]} : matching.unknown;
}
