/* Valid instances of a schema, one after another, and the same for the same seed. */
#pragma once

#include "engine/engine.h"

typedef struct Examples Examples;

/* The program outlives the result. `options->max_steps` bounds the search for each example. */
Examples *examples_new(const Program *program, const EngineOptions *options, uint64_t seed);
void examples_free(Examples *examples);

/* Sets `text` to the JSON of an instance that the engine accepts, and that equals none before it.
 * Returns STATUS_BAD_DATA if it is proved that there is none. If that cannot be told, returns
 * STATUS_NO_VERDICT with a problem that says why. */
Status examples_next(Examples *examples, Buffer *text, Problems *problems);
