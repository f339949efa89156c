/* The names by which SARIF's readers and GitLab follow a fault from one commit to the next. A
 * fingerprint stays the same when lines move, and no two in a report are alike. */
#pragma once

#include "report/renderer.h"

enum { FINGERPRINT_DIGITS = 32 };

/* In the first stage: appends the digits that all faults like this one in its file share. */
void fingerprint_add_digits(RenderContext *render, Buffer *out, const Diagnostic *diagnostic);

/* A zeroed one is ready. */
typedef struct Fingerprints {
    Map counts;
    size_t total;
    Arena arena;
} Fingerprints;

/* In the second stage: appends the digits, and which of the faults that share them this is. */
void fingerprints_add(Fingerprints *fingerprints, Buffer *out, Text digits);

void fingerprints_free(Fingerprints *fingerprints);
