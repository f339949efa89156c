/* What a run's counts come to: its last lines on standard error, and its exit code. */
#pragma once

#include "report/chunk.h"

/* Appends "3 instances in 2 files: 2 valid, 1 invalid; 1 warning; 4 faults accepted by the
 * baseline" as a line. */
void totals_add_line(Buffer *out, const Summary *summary, const InstanceCounts *counts, bool color);

/* The exit code once --max-invalid and --warnings have had their say. If either has something to
 * say, appends a sentence to `note`. */
Status totals_status(const ReportOptions *options, const Summary *summary,
                     const InstanceCounts *counts, Buffer *note);

size_t totals_accepted(const InstanceCounts *counts);
