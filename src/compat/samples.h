/* Values that are tried as they are, with no search. Each function gives one that meets all that is
 * asked, or NULL. */
#pragma once

#include "compat/solver.h"

/* One of the `examples` or the `default` of the subschemas that the goal asks for, or else the
 * example of their `format`. */
const Value *authors_sample(Solver *solver, Formula goal, Kinds kinds);

/* A word, or the example of a format. */
const Value *natural_string(Solver *solver, const Case *wanted);

/* One of the strings that tend to tell apart what cannot be reasoned about. */
const Value *odd_string(Solver *solver, const Case *wanted);
