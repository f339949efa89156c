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
    if (worker->yaml)
        yaml_stream_free(worker->yaml);
    worker->yaml = NULL;
    buffer_free(&worker->bytes);
    document_free(&worker->document);
    document_free(&worker->pruned);
}

void worker_free(Worker *worker) {
    FOR_LIST (evaluators, worker->evaluators) {
        if ((*evaluators)->warnings)
            warning_finder_free((*evaluators)->warnings);
        engine_free((*evaluators)->engine);
        pruner_free((*evaluators)->pruner);
        free(*evaluators);
    }
    free(worker->evaluators.items);
    map_free(&worker->evaluators_by_program);
    FOR_LIST (own, worker->chooser_states)
        if (own->state && own->chooser->free_thread_state)
            own->chooser->free_thread_state(own->state);
    free(worker->chooser_states.items);
    if (worker->reporter)
        reporter_free(worker->reporter);
    json_cursor_free(worker->cursor);
    free_input(worker);
    free(worker->heap_filler);
    free(worker);
}

static NEVER_INLINE const Evaluators *find_evaluators(Worker *worker, const Program *program) {
    Evaluators *evaluators = map_get(&worker->evaluators_by_program, map_address(program));
    if (evaluators)
        return evaluators;
    const RunOptions *options = worker->options;
    evaluators = *map_slot(&worker->evaluators_by_program, map_address(program)) = NEW(Evaluators);
    evaluators->program = program;
    evaluators->engine = engine_new(program, &options->engine);
    if (worker->needs.warnings && options->pruning != PRUNE_ONLY)
        evaluators->warnings =
            warning_finder_new(program, evaluators->engine, worker->needs.explain.max_failures);
    if (options->pruning != PRUNE_NONE)
        evaluators->pruner = pruner_new(program, &options->prune);
    LIST_PUSH(worker->evaluators, evaluators);
    return evaluators;
}

const Evaluators *worker_evaluators(Worker *worker, const Program *program) {
    const Evaluators **recent = &worker->recent[(uintptr_t)program / 16 % COUNT_OF(worker->recent)];
    if (!*recent || (*recent)->program != program)
        *recent = find_evaluators(worker, program);
    return *recent;
}

void **worker_chooser_state(Worker *worker, const SchemaChooser *chooser) {
    FOR_LIST (own, worker->chooser_states)
        if (own->chooser == chooser)
            return &own->state;
    LIST_PUSH(worker->chooser_states, (ChooserState){chooser, NULL});
    return &worker->chooser_states.items[worker->chooser_states.count - 1].state;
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

ReadStatus worker_read_json(Worker *worker, Text source, size_t offset, Syntax syntax,
                            ReadError *error) {
    ReadOptions options = worker->options->read;
    options.max_size = DOCUMENT_LARGEST;
    return json_read(&worker->document, source, offset, syntax, &options, error);
}

void worker_trim(Worker *worker) {
    if (worker->bytes.capacity > KEPT_BYTES)
        free_input(worker);
}
