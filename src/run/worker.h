/* One thread's working memory, which lasts for the run so that no record needs fresh pages. */
#pragma once

#include "run/run.h"
#include "syntax/json/cursor.h"

typedef struct Evaluators {
    const Program *program;
    Engine *engine;
    Pruner *pruner; /* NULL unless the run prunes */
} Evaluators;

typedef struct Worker {
    const RunOptions *options;
    ReportNeeds needs;
    Buffer bytes; /* of the file or block in hand */
    JsonCursor *cursor;
    Document document, pruned;
    Reporter *reporter; /* NULL until there is something to report */
    LIST(Evaluators) evaluators;
} Worker;

Worker *worker_new(const RunOptions *options);
void worker_free(Worker *worker);

Evaluators worker_evaluators(Worker *worker, const Program *program);
Reporter *worker_reporter(Worker *worker);

/* As buffer_reserve for the worker's bytes. The document in hand is lost. */
char *worker_reserve(Worker *worker, size_t room);

/* Reads the rest of `source` as one JSON document, whatever its size, to learn what is wrong. */
ReadStatus worker_read_json(Worker *worker, Text source, size_t offset, ReadError *error);

/* Gives back the memory of an unusually large input, once that is done with. */
void worker_trim(Worker *worker);
