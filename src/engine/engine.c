/* The entry points of the engine, and its limits on steps and on nesting. */
#include "engine/evaluation.h"

/* Evaluation nests by one for each schema that leads to another. */
enum { NESTING_PER_LEVEL = 8, BASE_NESTING = 128 };

/* An instance starts with the steps that ordinary work takes. If it uses those up, the memo is
 * turned on and it gets the rest. Without --max-steps that is a base that takes a second or two to
 * use up, and more for each of its values, so that only work that outgrows the input runs out. */
enum { FIRST_STEPS = 1000, FIRST_STEPS_PER_VALUE = 64, EFFORT_OF_EXPLAINING = 4 };
enum { BASE_STEPS = 100000000, STEPS_PER_VALUE = 200 };

/* An explanation with more findings than this has outgrown its instance. A caller that shows every
 * branch is allowed some more. */
enum { BASE_FINDINGS = 200, FINDINGS_PER_VALUE = 4, FINDINGS_WITHOUT_SKIMMING = 50000 };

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

static Plan *plan_if_any(Engine *engine, const Schema *schema) {
    return engine->planner && !schema->needs_scope ? plan_of(engine->planner, schema) : NULL;
}

Engine *engine_new(const Program *program, const EngineOptions *options) {
    Engine *engine = NEW(Engine);
    engine->program = program;
    engine->options = *options;
    engine->leniency = program->options.leniency;
    engine->max_nesting = options->max_depth * NESTING_PER_LEVEL + BASE_NESTING;
    size_t steps = options->max_steps ? options->max_steps : SIZE_MAX;
    engine->max_steps = steps < INT64_MAX / 2 ? (int64_t)steps : INT64_MAX / 2;
    engine->planner = options->no_optimize ? NULL : planner_new(program);
    engine->last_plan = plan_if_any(engine, program->root);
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
    hook_answers_free(&engine->hook_answers);
    memo_free(&engine->memo);
    branch_catalog_free(engine->branch_catalog);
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

static bool grant_in_all(Engine *engine, int64_t total) {
    total = total < engine->max_steps ? total : engine->max_steps;
    if (total <= engine->granted)
        return false;
    engine->steps += total - engine->granted;
    engine->granted = total;
    return engine->steps >= 0;
}

bool find_more_steps(Engine *engine) {
    const Value *value = engine->subject->value;
    if (!engine->has_given_up && !engine->memo.is_on) {
        /* The first steps went by the count of values, but long strings are ordinary work too. */
        if (grant_in_all(engine,
                         FIRST_STEPS + FIRST_STEPS_PER_VALUE * (int64_t)steps_to_read(value)))
            return true;
        engine->memo.is_on = true;
        if (grant_in_all(engine, engine->options.max_steps ? engine->max_steps
                                                           : (int64_t)default_steps(value)))
            return true;
    }
    return give_up(engine, "this takes more than the limit of %lld steps; --max-steps raises it",
                   (long long)engine->granted);
}

/* `effort` is how many times the work of a verdict is ordinary. */
static ALWAYS_INLINE void begin(Engine *engine, const Subject *subject, int64_t effort) {
    int64_t size = (int64_t)value_size(subject->value);
    int64_t steps = (FIRST_STEPS + FIRST_STEPS_PER_VALUE * size) * effort;
    engine->steps = engine->granted = steps < engine->max_steps ? steps : engine->max_steps;
    if (UNLIKELY(engine->memo.is_on))
        memo_clear(&engine->memo);
    engine->has_given_up = false;
    engine->unavailable = NULL;
    engine->subject = subject;
    engine->special = NULL;
    engine->is_guided = UNLIKELY(subject->profile) && profile_guides_evaluation(subject->profile);
    engine->contents_in_use = 0;
}

static NEVER_INLINE bool walk(Engine *engine, const Subject *subject, Finding **finding) {
    engine->special = subject->exempt_key ? subject->value : NULL;
    arena_reset(&engine->scratch);
    return walk_subject(engine, subject->schema ? subject->schema : engine->program->root,
                        subject->value, finding);
}

/* The plan that settles the subject by itself, or NULL. */
static Plan *plan_for(Engine *engine, const Subject *subject) {
    if (UNLIKELY(engine->is_guided || subject->exempt_key ||
                 subject->value->flags & VALUE_ABRIDGED))
        return NULL;
    if (UNLIKELY(subject->schema != engine->last_schema)) {
        engine->last_schema = subject->schema;
        engine->last_plan =
            plan_if_any(engine, subject->schema ? subject->schema : engine->program->root);
    }
    return engine->last_plan;
}

/* For a subject that passed, but only on the strength of a schema that cannot be had. */
static NEVER_INLINE Verdict leave_undecided(Engine *engine) {
    engine->error_status = STATUS_OK;
    engine->error.length = 0;
    buffer_add_string(&engine->error, "this needs a schema that is unavailable: ");
    buffer_add(&engine->error, engine->unavailable->message);
    return VERDICT_NONE;
}

static Verdict conclude(Engine *engine, bool valid) {
    if (LIKELY(valid && !engine->has_given_up))
        return UNLIKELY(engine->unavailable) ? leave_undecided(engine) : VERDICT_VALID;
    engine->unavailable = NULL;
    return engine->has_given_up ? VERDICT_NONE : VERDICT_INVALID;
}

Verdict engine_verdict(Engine *engine, const Subject *subject) {
    begin(engine, subject, 1);
    engine->trail.count = 0;
    if (UNLIKELY(engine->hook_answers.bytes) && !subject->schema)
        hook_answers_clear(&engine->hook_answers);
    Plan *plan = plan_for(engine, subject);
    return conclude(engine, LIKELY(plan)
                                ? follow_plan(engine, plan, subject->value, engine->max_nesting)
                                : walk(engine, subject, NULL));
}

static int64_t findings_allowed(const Subject *subject, ExplainOptions options) {
    if (options.detail == DETAIL_EVERYTHING)
        return INT64_MAX;
    int64_t size = (int64_t)value_size(subject->value);
    return BASE_FINDINGS + FINDINGS_PER_VALUE * size +
           (options.may_skim ? 0 : FINDINGS_WITHOUT_SKIMMING);
}

const Finding *engine_explain(Engine *engine, const Subject *subject, ExplainOptions options) {
    begin(engine, subject, EFFORT_OF_EXPLAINING);
    if (!options.follows_verdict)
        engine->trail.count = 0;
    arena_reset(&engine->findings);
    engine->explain = options;
    engine->findings_left = findings_allowed(subject, options);
    Finding *root = NULL;
    Verdict verdict = conclude(engine, walk(engine, subject, &root));
    if (engine->findings_left < 0)
        memo_clear(&engine->memo);
    if (verdict == VERDICT_VALID && options.detail == DETAIL_FAILURES)
        give_up(engine, "evaluating this twice gave two verdicts; if a hook is in use, it gave "
                        "two different answers for the same value");
    return verdict == VERDICT_NONE || engine->has_given_up ? NULL : root;
}

Text engine_error(const Engine *engine) {
    return buffer_text(&engine->error);
}

Status engine_error_status(const Engine *engine) {
    return engine->error_status;
}
