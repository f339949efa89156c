/* Where batches end up, one at a time and in input order: the report, standard output, standard
 * error, the trace file and the progress line. */
#pragma once

#include "run/batch.h"
#include "run/run.h"

typedef struct Sink Sink;

Sink *sink_new(const RunOptions *options);

/* Writes and counts the batch. False if the run must stop, because a write failed. */
bool sink_take(Sink *sink, const Batch *batch);

/* Whether a write has failed, or the trace file could not be made. */
bool sink_has_failed(const Sink *sink);

/* Completes the report, frees the sink and returns the exit code. */
Status sink_finish(Sink *sink);
