/* Instances without the properties that their schema does not know. */
#pragma once

#include "schema/schema.h"

typedef struct PruneOptions {
    bool undeclared, fill_defaults;
    size_t max_steps; /* for one instance's patterns; 0 for the default */
} PruneOptions;

/* One thread's working memory for one program. */
typedef struct Pruner Pruner;

Pruner *pruner_new(const Program *program, const PruneOptions *options);
void pruner_free(Pruner *pruner);

/* Starts `pruned` on the same source and builds there what becomes of `root`. Values keep their
 * offsets and share their text with `document`; a default is placed at its object. Returns empty
 * text, or why it could not be done within the limits. */
Text prune(Pruner *pruner, const Document *document, const Value *root, Document *pruned);
