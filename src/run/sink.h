/* Where batches end up, one at a time and in input order: the report, standard output, standard
 * error, the files for --trace and --rejects, and the progress line. */
#pragma once

#include "run/batch.h"
#include "run/run.h"

typedef struct Sink Sink;

Sink *sink_new(const RunOptions *options);

/* Says that the run will check this file. */
void sink_note_file(Sink *sink, const char *path);

/* Writes and counts the batch. False if the run must stop, because a write failed. */
bool sink_take(Sink *sink, const Batch *batch);

/* Whether a write has failed, or one of those files could not be made. */
bool sink_has_failed(const Sink *sink);

/* Completes the report, frees the sink and returns the exit code. */
Status sink_finish(Sink *sink);
