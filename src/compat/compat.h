/* Whether one schema accepts every value that another does. */
#pragma once

#include "engine/engine.h"

/* In the order of the choices of --mode. Unset means backward. */
typedef enum CompatMode { COMPAT_UNSET, COMPAT_BACKWARD, COMPAT_FORWARD, COMPAT_FULL } CompatMode;

typedef struct CompatOptions {
    CompatMode mode;
    bool declared_only; /* data has only the properties that its own schema declares */
} CompatOptions;

/* A break, or a place where it is not known whether there is one. */
typedef struct Change {
    bool is_forward; /* the old schema refuses, and otherwise the new one does */
    Source *source;
    const Value *place; /* the keyword that refuses, or a whole schema */
    Text keyword, message;
    /* Of a break. The engine has confirmed that one schema takes the example and the other does
     * not. The pointer leads to the part of it that is refused. */
    Text example, brief_example, pointer;
    bool is_undeclared; /* the example has a property that --declared-only would rule out */
} Change;

typedef LIST(Change) Changes;

/* With no breaks and no unknowns, the schemas are proved compatible. A zeroed one is empty. */
typedef struct Comparison {
    Changes breaks, unknowns; /* each in the order of their places */
    Arena arena;
} Comparison;

/* Both programs were compiled with the same options. `engine->max_steps` bounds the whole search.
 * The result points into the programs' sources. */
void compat_compare(const Program *old, const Program *new, const CompatOptions *options,
                    const EngineOptions *engine, Comparison *comparison);

/* Adds the one break of a schema that is gone, with an example of what it took if there is one. */
void compat_deleted(const Program *old, const EngineOptions *engine, Comparison *comparison);

/* STATUS_OK for compatible, STATUS_BAD_DATA for breaking and STATUS_NO_VERDICT for unknown. */
Status comparison_status(const Comparison *comparison);

/* Appends the line of `-o json`. */
void comparison_add_json(Buffer *out, const Comparison *comparison, Text old_name, Text new_name);

/* Adds a result for each break and each unknown, for the other formats. Beside a break, an unknown
 * is only a warning. */
void comparison_add_problems(Problems *problems, const Comparison *comparison);

void comparison_free(Comparison *comparison);
