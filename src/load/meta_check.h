/* Validating a schema against its meta-schema. */
#pragma once

#include "engine/engine.h"

/* Adds a problem for each fault and each slip in the part of a document that `check` names.
 * `engine` is that of its meta-schema. */
void run_meta_check(Engine *engine, const Program *program, const MetaCheck *check,
                    Problems *problems);
