/* How often each kind of fault occurs in a run. A kind is a keyword, a place with "*" for each
 * index, and a message without the value. Faults are counted in the second stage, in input order,
 * so the result is the same on any number of threads. */
#pragma once

#include "report/renderer.h"

/* In the first stage: appends a diagnostic in the form that tally_add reads. */
void tally_write_entry(Buffer *out, RenderContext *render, const Diagnostic *diagnostic);

typedef struct TallyRow TallyRow;

/* A zeroed Tally is empty. Its memory is bounded, whatever is added. */
typedef struct Tally {
    LIST(TallyRow *) rows;
    Map by_kind, by_rule;
    size_t total;
    Text last_file;
    Arena arena;
} Tally;

void tally_add(Tally *tally, Text entries);

/* Appends a line for each of the `most` commonest kinds, commonest first. */
void tally_print(Tally *tally, Buffer *out, size_t most, bool color);

void tally_free(Tally *tally);
