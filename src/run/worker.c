/* Makes and frees one thread's working memory. */
#include "run/worker.h"

#include "base/system.h"
#include "syntax/json/json.h"

enum { HUGE_ENOUGH = 4 << 20, KEPT_BYTES = 32 << 20 };

Worker *worker_new(const RunOptions *options) {
    Worker *worker = NEW(Worker);
    worker->options = options;
    worker->needs = report_needs(&options->report);
    worker->cursor = json_cursor_new();
    return worker;
}

static void free_input(Worker *worker) {
    buffer_free(&worker->bytes);
    document_free(&worker->document);
    document_free(&worker->pruned);
}

void worker_free(Worker *worker) {
    FOR_LIST (evaluators, worker->evaluators) {
        engine_free(evaluators->engine);
        if (evaluators->pruner)
            pruner_free(evaluators->pruner);
    }
    free(worker->evaluators.items);
    if (worker->reporter)
        reporter_free(worker->reporter);
    json_cursor_free(worker->cursor);
    free_input(worker);
    free(worker);
}

/* From the newest, since neighbouring files tend to share a schema. */
Evaluators worker_evaluators(Worker *worker, const Program *program) {
    for (size_t i = worker->evaluators.count; i-- > 0;)
        if (worker->evaluators.items[i].program == program)
            return worker->evaluators.items[i];
    const RunOptions *options = worker->options;
    Evaluators evaluators = {program, engine_new(program, &options->engine), NULL};
    if (options->pruning != PRUNE_NONE)
        evaluators.pruner = pruner_new(program, &options->prune);
    LIST_PUSH(worker->evaluators, evaluators);
    return evaluators;
}

Reporter *worker_reporter(Worker *worker) {
    if (!worker->reporter)
        worker->reporter = reporter_new(&worker->options->report);
    return worker->reporter;
}

/* In a large document, a page fault for every 4 KB would cost more than the parsing. */
char *worker_reserve(Worker *worker, size_t room) {
    Buffer *bytes = &worker->bytes;
    size_t capacity = bytes->capacity;
    char *end = buffer_reserve(bytes, room);
    if (bytes->capacity == capacity || bytes->capacity < HUGE_ENOUGH)
        return end;
    system_prefer_huge_pages(bytes->data, bytes->capacity + TEXT_PADDING);
    Document *document = &worker->document;
    document->count = 0;
    document_reserve(document, HUGE_ENOUGH / sizeof(Value));
    system_prefer_huge_pages(document->values, document->capacity * sizeof(Value));
    return end;
}

ReadStatus worker_read_json(Worker *worker, Text source, size_t offset, ReadError *error) {
    ReadOptions options = worker->options->read;
    options.max_size = DOCUMENT_LARGEST;
    return json_read(&worker->document, source, offset, SYNTAX_JSON, &options, error);
}

void worker_trim(Worker *worker) {
    if (worker->bytes.capacity > KEPT_BYTES)
        free_input(worker);
}
