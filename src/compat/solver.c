/* A solver's life, and the limits on its work. */
#include "compat/language.h"

/* The default takes a second or two to use up. Memory and depth are bounded apart from the steps,
 * since a step may take any amount of either. */
enum { DEFAULT_STEPS = 60000000, BYTES_PER_DEFAULT_STEP = 2, DEEPEST = 6000 };

/* Values further in than this get no extras, so that a recursive schema's stay small. */
enum { LEVELS_WITH_EXTRAS = 4 };

int64_t solver_step_limit(const EngineOptions *options) {
    size_t steps = options->max_steps ? options->max_steps : DEFAULT_STEPS;
    return steps < INT64_MAX / 8 ? (int64_t)steps : INT64_MAX / 8;
}

Solver *solver_new(const EngineOptions *options) {
    Solver *solver = NEW(Solver);
    int64_t steps = solver_step_limit(options);
    uint64_t bytes = (uint64_t)(steps > DEFAULT_STEPS ? steps : DEFAULT_STEPS);
    bytes *= BYTES_PER_DEFAULT_STEP;
    solver->max_memory = bytes < SIZE_MAX / 2 ? (size_t)bytes : SIZE_MAX / 2;
    solver->engine = (EngineOptions){.max_depth = options->max_depth, .no_optimize = true};
    solver->lowest_assumed = SIZE_MAX;
    formula_atom(solver, (Atom){.op = OP_TRUE});
    return solver;
}

void solver_free(Solver *solver) {
    FOR_LIST (side, solver->sides) {
        engine_free((*side)->engine);
        matcher_free((*side)->matcher);
    }
    FOR_LIST (pattern, solver->patterns)
        pattern_free(*pattern);
    void *lists[] = {solver->sides.items,      solver->subschemas.items, solver->nodes.items,
                     solver->constants.items,  solver->patterns.items,   solver->parts.items,
                     solver->provisional.items};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    Map *maps[] = {&solver->node_table, &solver->constant_table, &solver->pattern_table,
                   &solver->scope_table, &solver->moves};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        map_free(maps[i]);
    buffer_free(&solver->key);
    arena_free(&solver->arena);
    free(solver);
}

void solver_grant(Solver *solver, int64_t steps) {
    solver->steps = solver->memory > solver->max_memory ? -1 : steps;
}

void solver_charge(Solver *solver, size_t bytes) {
    enum { BYTES_PER_STEP = 32 };
    solver->memory += bytes;
    if (solver_spend(solver, bytes / BYTES_PER_STEP) && solver->memory > solver->max_memory)
        solver->steps = -1;
}

void *solver_allocate(Solver *solver, size_t count, size_t size) {
    solver_charge(solver, count * size);
    return arena_zeroed(&solver->arena, count, size);
}

bool solver_enter(Solver *solver) {
    if (solver->depth == DEEPEST)
        return false;
    solver->depth++;
    return true;
}

void solver_leave(Solver *solver) {
    solver->depth--;
}

Answer solver_gave_up(const Solver *solver) {
    if (solver->steps >= 0)
        return (Answer){.why_unknown = "the search goes past the fixed limit on its depth"};
    return (Answer){.why_unknown =
                        "the search takes more than its limit of work; --max-steps raises it"};
}

/* Marsaglia's xorshift, whose state is never 0, with Vigna's multiplier. */
size_t solver_roll(Solver *solver, size_t bound) {
    if (!solver->dice || !bound)
        return 0;
    solver->dice ^= solver->dice >> 12;
    solver->dice ^= solver->dice << 25;
    solver->dice ^= solver->dice >> 27;
    return (size_t)((solver->dice * 0x2545F4914F6CDD1D >> 32) % bound);
}

size_t solver_extras(Solver *solver, size_t most) {
    if (!solver->adds_extras || solver->level > LEVELS_WITH_EXTRAS)
        return 0;
    return solver_roll(solver, 1 + (solver->level > 2 ? most / 2 : most));
}
