/* Instances without the properties that their schema does not know. */
#pragma once

#include "schema/schema.h"

#define PRUNE_CANNOT_PRINT "cannot print this document, since JSON has no Infinity or NaN"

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

/* One step from the root of an instance towards an array that is streamed. */
typedef struct PathStep {
    Kinds container; /* KIND_ARRAY to go to an item, whichever it is, or KIND_OBJECT */
    Value key;       /* for an object */
} PathStep;

/* As prune, for a document that is one item of a streamed array, past any `prefixItems`. The array
 * is at the end of `path`, on which no schema treats items by their index. */
Text prune_streamed_item(Pruner *pruner, const PathStep *path, size_t depth,
                         const Document *document, Document *pruned);
