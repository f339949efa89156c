/* The text of a baseline, to and from a list of entries. */
#pragma once

#include "accept/identity.h"
#include "base/problem.h"

typedef struct BaselineEntry {
    Text file; /* from the baseline's folder */
    FaultIdentity identity;
    Text message;
    bool is_warning;
    size_t count;      /* of such faults that it accepts */
    size_t seen;       /* in this run */
    Position position; /* in the baseline's text, if it was read from there */
} BaselineEntry;

typedef LIST(BaselineEntry *) BaselineEntries;

/* Adds entries that live in `arena`. False, with a usage problem, if `text` is no baseline. */
bool baseline_parse(Text path, Text text, Arena *arena, BaselineEntries *entries,
                    Problems *problems);

/* Sorts the entries, and appends the text for those whose count is not 0. */
void baseline_format(Buffer *out, BaselineEntries *entries);
