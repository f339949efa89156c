/* Questions about one program's subschemas, for `jsv lint`. Each answer of "yes" is proved. The
 * answer is "no" also when that would take more than a little work. */
#pragma once

#include "engine/engine.h"

typedef struct Logic Logic;

/* The program outlives the result. */
Logic *logic_new(const Program *program, const EngineOptions *options);
void logic_free(Logic *logic);

/* Whether no value of these kinds passes. */
bool logic_refuses_all(Logic *logic, const Schema *schema, Kinds kinds);

/* Whether no object passes that has this member, going by what is asked of its members alone. */
bool logic_forbids(Logic *logic, const Schema *schema, const Value *name);

/* Whether a value that passes this branch of a `oneOf` always passes another too. `*other` is then
 * one that does so by itself, or NOT_FOUND. */
bool logic_is_never_alone(Logic *logic, const Rule *one_of, size_t index, size_t *other);
