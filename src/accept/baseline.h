/* A baseline: the faults that were there when a project adopted jsv, so that only new ones fail.
 * jsv-baseline(5) has the format. Any thread may call the functions between open and finish. */
#pragma once

#include "accept/identity.h"
#include "base/problem.h"

#define DEFAULT_BASELINE ".jsv-baseline.json"

typedef struct Baseline Baseline;

typedef struct BaselineOptions {
    const char *path;
    bool updates;      /* accept every fault and write them all; the file need not exist yet */
    bool has_warnings; /* the run looks for warnings, so an entry for one can be found stale */
    bool is_partial;   /* the run may check only a part of a file, so no entry can */
} BaselineOptions;

/* NULL, with a usage problem, if the file cannot be read or is no baseline. */
Baseline *baseline_open(const BaselineOptions *options, Problems *problems);
void baseline_free(Baseline *baseline);

/* Each `path` below is a file's name as reports show it. */

/* Says that the run checks this file, so that its entries are expected to match. */
void baseline_note_file(Baseline *baseline, Text path);

/* Says that some of the file went unchecked, so that its entries are kept as they are. If that is
 * because it `is_malformed`, those for syntax errors are still expected to match. */
void baseline_note_unchecked(Baseline *baseline, Text path, bool is_malformed);

/* Whether the file's faults must be offered in their order, because each entry accepts only so
 * many of them. */
bool baseline_needs_order(Baseline *baseline, Text path);

/* Whether the baseline accepts one more such fault. `message` is for whoever reads the file. */
bool baseline_accepts(Baseline *baseline, Text path, const FaultIdentity *identity, bool is_warning,
                      Text message);

bool baseline_updates(const Baseline *baseline);

/* Writes the file and appends a sentence on that to `note`, or else warns of the entries that no
 * longer match. */
void baseline_finish(Baseline *baseline, Buffer *note, Problems *problems);
