/* `jsv check`: finds each file's schema, and hands the two to a run. */
#pragma once

#include "discover/config_lookup.h"
#include "run/run.h"
#include "walk/walk.h"

typedef struct FinderOptions {
    const RunOptions *run;
    WalkOptions walk; /* only its exclusions count */
    bool skip_unknown;
} FinderOptions;

/* Adds a job for each file that has a schema, and reports `problems` to the run as they come. The
 * surroundings add theirs to the same list, and outlive the run. */
void find_and_check(const char *const *operands, size_t count, const FinderOptions *options,
                    ConfigLookup *config_lookup, Run *run, Problems *problems);
