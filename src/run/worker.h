/* One thread's working memory, which lasts for the run so that no record needs fresh pages. */
#pragma once

#include "fault/warning.h"
#include "run/run.h"
#include "syntax/json/cursor.h"

typedef struct Evaluators {
    const Program *program;
    Engine *engine;
    WarningFinder *warnings; /* NULL unless the run looks for them */
    Pruner *pruner;          /* NULL unless the run prunes */
} Evaluators;

typedef struct ChooserState {
    const SchemaChooser *chooser;
    void *state;
} ChooserState;

typedef struct Worker {
    const RunOptions *options;
    ReportNeeds needs;
    Buffer bytes; /* of the file or block in hand */
    JsonCursor *cursor;
    YamlStream *yaml; /* NULL until it is needed */
    Document document, pruned;
    Reporter *reporter; /* NULL until there is something to report */
    LIST(Evaluators *) evaluators;
    Map evaluators_by_program;
    const Evaluators
        *recent[64]; /* by some bits of the program's address, which saves hashing it */
    LIST(ChooserState) chooser_states;
    void *heap_filler; /* from system_start_huge_heap, if it was called for this worker */
} Worker;

Worker *worker_new(const RunOptions *options);
void worker_free(Worker *worker);

/* These three make what they give at its first use. A state may move when another is made. */
const Evaluators *worker_evaluators(Worker *worker, const Program *program);
void **worker_chooser_state(Worker *worker, const SchemaChooser *chooser);
Reporter *worker_reporter(Worker *worker);

/* As buffer_reserve for the worker's bytes. The document in hand is lost. */
char *worker_reserve(Worker *worker, size_t room);

/* Reads the rest of `source` as one JSON document or NDJSON line, whatever its size, to learn what
 * is wrong. */
ReadStatus worker_read_json(Worker *worker, Text source, size_t offset, Syntax syntax,
                            ReadError *error);

/* Gives back the memory of an unusually large input, once that is done with. */
void worker_trim(Worker *worker);
