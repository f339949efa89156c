/* The verdict comes from one question: is there a value of "accepting and not refusing"? Only if
 * the answer is not a proof that there is none does breaks.c ask where. */
#include "compat/breaks.h"
#include "compat/example.h"

static void compare_one_way(BreakSearch search, const CompatOptions *options, int64_t steps) {
    Solver *solver = search.solver;
    solver_grant(solver, steps / 2);
    search.data = subschema_formula(solver, search.accepting);
    if (options->declared_only)
        search.data = formula_and(solver, search.data, formula_declared(solver, search.accepting));
    Formula refused = formula_not(subschema_formula(solver, search.refusing));
    Answer whole = solve(solver, formula_and(solver, search.data, refused));
    search.steps = steps / 2 + (solver->steps > 0 ? solver->steps : 0);
    if (!answer_is_none(whole))
        find_breaks(&search, whole);
}

static int compare_changes(const void *left, const void *right) {
    const Change *a = left, *b = right;
    if (a->is_forward != b->is_forward)
        return a->is_forward - b->is_forward;
    int order = text_compare(a->source->name, b->source->name);
    size_t here = document_offset(&a->source->document, a->place);
    size_t there = document_offset(&b->source->document, b->place);
    order = order ? order : (here > there) - (here < there);
    return order ? order : text_compare(a->message, b->message);
}

static void sort_changes(Changes *changes) {
    if (changes->count)
        qsort(changes->items, changes->count, sizeof(Change), compare_changes);
}

void compat_compare(const Program *old, const Program *new, const CompatOptions *options,
                    const EngineOptions *engine, Comparison *comparison) {
    Solver *solver = solver_new(engine);
    int64_t steps = solver_step_limit(engine);
    solver_grant(solver, steps / 2);
    const Subschema *before = subschema_at(solver, solver_add_program(solver, old), old->root);
    const Subschema *after = subschema_at(solver, solver_add_program(solver, new), new->root);
    find_same_subschemas(solver);
    steps = steps / 2 + (solver->steps > 0 ? solver->steps : 0);
    steps /= options->mode == COMPAT_FULL ? 2 : 1;
    if (options->mode != COMPAT_FORWARD)
        compare_one_way((BreakSearch){solver, before, after, .comparison = comparison}, options,
                        steps);
    if (options->mode >= COMPAT_FORWARD)
        compare_one_way(
            (BreakSearch){solver, after, before, .is_forward = true, .comparison = comparison},
            options, steps);
    sort_changes(&comparison->breaks);
    sort_changes(&comparison->unknowns);
    solver_free(solver);
}

void compat_deleted(const Program *old, const EngineOptions *engine, Comparison *comparison) {
    Change change = {.source = old->root->resource->source,
                     .place = old->root->value,
                     .keyword = TEXT("deleted"),
                     .message = TEXT("the schema was deleted"),
                     .pointer = TEXT("")};
    Examples *examples = examples_new(old, engine, 0);
    Buffer text = {0};
    Problems ignored = {0};
    if (examples_next(examples, &text, &ignored) == STATUS_OK)
        change.example = arena_copy(&comparison->arena, buffer_text(&text));
    LIST_PUSH(comparison->breaks, change);
    problems_free(&ignored);
    buffer_free(&text);
    examples_free(examples);
}

Status comparison_status(const Comparison *comparison) {
    return comparison->breaks.count     ? STATUS_BAD_DATA
           : comparison->unknowns.count ? STATUS_NO_VERDICT
                                        : STATUS_OK;
}

void comparison_free(Comparison *comparison) {
    free(comparison->breaks.items);
    free(comparison->unknowns.items);
    arena_free(&comparison->arena);
    *comparison = (Comparison){0};
}
