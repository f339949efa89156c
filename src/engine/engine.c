/* The entry points of the engine, and its limits on steps and on nesting. */
#include "engine/evaluation.h"

/* Evaluation nests by one for each schema that leads to another. */
enum { NESTING_PER_LEVEL = 8, BASE_NESTING = 128 };

/* Without --max-steps, an instance gets a base that takes a second or two to use up, and more for
 * each of its values, so that only work that outgrows the input runs out. That is worked out only
 * for one that uses up its first steps. */
enum { FIRST_STEPS = 100000, BASE_STEPS = 100000000, STEPS_PER_VALUE = 200 };

/* An explanation with more findings than this has gone down branches that nobody meant. */
enum { BASE_FINDINGS = 200, FINDINGS_PER_VALUE = 4, PATIENCE_WITHOUT_SKIMMING = 100 };

size_t engine_stack_size(size_t max_depth) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__OPTIMIZE__) || \
    defined(__clang__)
    const size_t per_level = 32 << 10;
#else
    const size_t per_level = 7 << 10;
#endif
    /* The compiler allows chains of 1000 schemas whatever the limit is. */
    return (max_depth > 1000 ? max_depth : 1000) * per_level + (512 << 10);
}

Engine *engine_new(const Program *program, const EngineOptions *options) {
    Engine *engine = NEW(Engine);
    engine->program = program;
    engine->options = *options;
    engine->leniency = program->options.leniency;
    engine->max_nesting = options->max_depth * NESTING_PER_LEVEL + BASE_NESTING;
    size_t steps = options->max_steps ? options->max_steps : FIRST_STEPS;
    engine->first_steps = steps < INT64_MAX / 2 ? (int64_t)steps : INT64_MAX / 2;
    if (!options->no_optimize) {
        engine->planner = planner_new(program);
        engine->root_plan =
            program->root->needs_scope ? NULL : plan_of(engine->planner, program->root);
    }
    return engine;
}

void engine_free(Engine *engine) {
    if (!engine)
        return;
    if (engine->planner)
        planner_free(engine->planner);
    if (engine->matcher)
        matcher_free(engine->matcher);
    FOR_LIST (content, engine->contents) {
        buffer_free(&(*content)->bytes);
        buffer_free(&(*content)->converted);
        document_free(&(*content)->document);
        free(*content);
    }
    free(engine->contents.items);
    buffer_free(&engine->error);
    buffer_free(&engine->hook_output);
    arena_free(&engine->scratch);
    arena_free(&engine->findings);
    free(engine);
}

bool give_up(Engine *engine, const char *format, ...) {
    if (!engine->has_given_up) {
        va_list arguments;
        va_start(arguments, format);
        engine->error_status = STATUS_NO_VERDICT;
        engine->error.length = 0;
        buffer_vprintf(&engine->error, format, arguments);
        va_end(arguments);
    }
    engine->has_given_up = true;
    engine->steps = -1;
    return false;
}

bool give_up_on_depth(Engine *engine) {
    return give_up(engine,
                   "evaluation nests deeper than the limit of %zu schemas; --max-depth raises it",
                   engine->max_nesting);
}

bool give_up_on_loop(Engine *engine, const Problem *loop) {
    if (engine->has_given_up)
        return false;
    give_up(engine, "this reaches a fault of the schema, at %.*s:%zu:%zu: %.*s",
            TEXT_ARGS(loop->place.file), loop->place.position.line, loop->place.position.column,
            TEXT_ARGS(loop->message));
    engine->error_status = loop->status;
    return false;
}

size_t steps_to_read(const Value *root) {
    size_t weight = 0;
    for (const Value *value = root, *end = value_next(root); value < end; value++)
        weight +=
            1 + (value->kind & (KIND_STRING | KINDS_NUMBER) ? value->length / BYTES_PER_STEP : 0);
    return weight;
}

/* Looking up a key counts as one step however long it is, which keeps the hot loop short. So an
 * instance with a huge key gets a smaller base instead. */
static size_t default_steps(const Value *root) {
    enum { KEY_BYTES_PER_STEP = 256 };
    size_t longest_key = 0;
    for (const Value *value = root, *end = value_next(root); value < end; value++)
        if (value->kind == KIND_OBJECT)
            FOR_MEMBERS (key, value)
                longest_key = key->length > longest_key ? key->length : longest_key;
    return BASE_STEPS / (1 + longest_key / KEY_BYTES_PER_STEP) +
           STEPS_PER_VALUE * steps_to_read(root);
}

bool find_more_steps(Engine *engine) {
    if (!engine->has_given_up && !engine->was_extended && !engine->options.max_steps) {
        const Value *value = engine->subject->value;
        int64_t total = value ? (int64_t)default_steps(value) : BASE_STEPS;
        engine->was_extended = true;
        engine->steps += total - engine->granted;
        engine->granted = total;
        if (engine->steps >= 0)
            return true;
    }
    return give_up(engine, "this takes more than the limit of %lld steps; --max-steps raises it",
                   (long long)engine->granted);
}

static void begin(Engine *engine, const Subject *subject) {
    engine->steps = engine->granted = engine->first_steps;
    engine->has_given_up = engine->was_extended = false;
    engine->subject = subject;
    engine->special = NULL;
    engine->contents_in_use = 0;
}

static bool walk(Engine *engine, const Subject *subject, Finding **finding) {
    const Value *value = subject->value;
    if (subject->part != WHOLE_VALUE) {
        size_t length = subject->part == STREAMED_END ? subject->index : 0;
        engine->stand_in = (Value){.kind = KIND_ARRAY,
                                   .length = length < UINT32_MAX ? (uint32_t)length : UINT32_MAX,
                                   .span = 1};
        value = &engine->stand_in;
    }
    if (subject->part != WHOLE_VALUE || subject->exempt_key)
        engine->special = value;
    arena_reset(&engine->scratch);
    return walk_subject(engine, subject->schema ? subject->schema : engine->program->root, value,
                        finding);
}

/* The plan that settles the subject by itself, or NULL. */
static Plan *plan_for(const Engine *engine, const Subject *subject) {
    if (subject->schema || subject->exempt_key)
        return NULL;
    if (subject->part == WHOLE_VALUE)
        return engine->root_plan;
    const Items *items = subject->part == STREAMED_ITEM ? engine->streamed_items : NULL;
    if (!items)
        return NULL;
    return subject->index < items->first_count ? items->first[subject->index].plan
                                               : items->rest.plan;
}

Verdict engine_verdict(Engine *engine, const Subject *subject) {
    begin(engine, subject);
    if (UNLIKELY(subject->part == STREAMED_ITEM && !engine->was_asked_to_stream))
        engine_can_stream(engine);
    Plan *plan = plan_for(engine, subject);
    bool valid = LIKELY(plan) ? follow_plan(engine, plan, subject->value, engine->max_nesting)
                              : walk(engine, subject, NULL);
    return engine->has_given_up ? VERDICT_NONE : valid ? VERDICT_VALID : VERDICT_INVALID;
}

static Finding *explain(Engine *engine, const Subject *subject, size_t most_findings) {
    Finding *root = NULL;
    begin(engine, subject);
    arena_reset(&engine->findings);
    engine->findings_left = most_findings;
    engine->is_overgrown = false;
    walk(engine, subject, &root);
    return root;
}

const Finding *engine_explain(Engine *engine, const Subject *subject, ExplainOptions options) {
    bool is_failures = options.detail == DETAIL_FAILURES;
    size_t values = subject->value ? (size_t)(value_next(subject->value) - subject->value) : 0;
    size_t most = (BASE_FINDINGS + FINDINGS_PER_VALUE * values) *
                  (options.may_skim ? 1 : PATIENCE_WITHOUT_SKIMMING);
    engine->explain = options;
    engine->is_pruning = false;
    Finding *root = explain(engine, subject, is_failures ? most : SIZE_MAX);
    if (engine->is_overgrown) {
        engine->is_pruning = true;
        root = explain(engine, subject, SIZE_MAX);
    }
    if (is_failures && !engine->has_given_up && root->valid)
        give_up(
            engine,
            "evaluating this twice gave two verdicts; if a hook is in use, it gave two different answers for the same value");
    return engine->has_given_up ? NULL : root;
}

Text engine_error(const Engine *engine) {
    return buffer_text(&engine->error);
}

Status engine_error_status(const Engine *engine) {
    return engine->error_status;
}
