/* The search takes the first alternative that works, which may bring members that a later one would
 * have spared. So members and items are taken out of an example for as long as it stays one. */
#include "compat/breaks.h"

/* Every try copies the value and checks it again. */
enum { MOST_VALUES = 64 };

/* A copy of `root` without the item or the member that starts at `first`, a child of `parent`. */
static const Value *without(Solver *solver, const Value *root, const Value *parent,
                            const Value *first) {
    const Value *end = value_next(first + (parent->kind == KIND_OBJECT));
    size_t before = (size_t)(first - root), gap = (size_t)(end - first);
    Value *copy = solver_allocate(solver, root->span - gap, sizeof *copy);
    memcpy(copy, root, before * sizeof *copy);
    memcpy(copy + before, end, (root->span - before - gap) * sizeof *copy);
    for (size_t i = 0; i < before; i++)
        if (value_next(root + i) > first)
            copy[i].span -= (uint32_t)gap;
    copy[parent - root].length--;
    return copy;
}

const Value *shrink(Solver *solver, Formula goal, const Value *value) {
    if (!(value->kind & KINDS_CONTAINER) || value->span > MOST_VALUES)
        return value;
    for (size_t parent = 0; parent < value->span; parent++) {
        size_t child = parent + 1;
        while (value + child < value_next(value + parent)) {
            const Value *smaller = without(solver, value, value + parent, value + child);
            if (formula_holds(solver, goal, smaller) == TRUTH_YES)
                value = smaller;
            else
                child = (size_t)(value_next(value + child + (value[parent].kind == KIND_OBJECT)) -
                                 value);
        }
    }
    return value;
}
