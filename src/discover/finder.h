/* `jsv check`: finds the schema of each document, and hands the files to a run. */
#pragma once

#include "discover/config_lookup.h"
#include "run/run.h"
#include "walk/walk.h"

typedef struct FinderOptions {
    const RunOptions *run;
    WalkOptions walk; /* only its exclusions count */
    bool skip_unknown;
    bool only_loads; /* load each schema that would be used, but check nothing: `jsv vendor` */
} FinderOptions;

typedef struct Finder Finder;

/* The arguments outlive the finder, which outlives the run. */
Finder *finder_new(const FinderOptions *options, ConfigLookup *config_lookup);
void finder_free(Finder *finder);

/* Checks the files that the operands stand for, and then says what was skipped. `problems` is the
 * list that the ConfigLookup adds to; whatever gets there is reported through the run. */
void finder_check(Finder *finder, const char *const *operands, size_t count, Run *run,
                  Problems *problems);
