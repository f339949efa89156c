#include "run/worker.h"

#include "document/json.h"

enum { KEPT_BYTES = 32 << 20 };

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
    FOR_LIST (tools, worker->tools) {
        engine_free(tools->engine);
        if (tools->pruner)
            pruner_free(tools->pruner);
    }
    free(worker->tools.items);
    if (worker->reporter)
        reporter_free(worker->reporter);
    json_cursor_free(worker->cursor);
    free_input(worker);
    free(worker);
}

/* From the newest, since neighbouring files tend to share a schema. */
Tools worker_tools(Worker *worker, const Program *program) {
    for (size_t i = worker->tools.count; i-- > 0;)
        if (worker->tools.items[i].program == program)
            return worker->tools.items[i];
    const RunOptions *options = worker->options;
    Tools tools = {program, engine_new(program, &options->engine), NULL};
    if (options->pruning != PRUNE_NONE)
        tools.pruner = pruner_new(program, &options->prune);
    LIST_PUSH(worker->tools, tools);
    return tools;
}

Reporter *worker_reporter(Worker *worker) {
    if (!worker->reporter)
        worker->reporter = reporter_new(&worker->options->report);
    return worker->reporter;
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
