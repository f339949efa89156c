/* A program and a value to a verdict and, only if asked, to the reasons for it. */
#pragma once

#include "engine/finding.h"

typedef struct EngineOptions {
    size_t max_depth; /* as in ReadOptions; evaluation may nest a few times as deep */
    size_t max_steps; /* for one instance; 0 for a default that grows with the instance */
    bool no_optimize;
} EngineOptions;

/* How much stack a thread needs to read, compile, evaluate and report within `max_depth`. */
size_t engine_stack_size(size_t max_depth);

/* One thread's working memory for one program. Making one is cheap. */
typedef struct Engine Engine;

Engine *engine_new(const Program *program, const EngineOptions *options);
void engine_free(Engine *engine);

/* What to evaluate. Most callers set only `value`. */
typedef struct Subject {
    const Value *value;
    const Schema *schema; /* NULL for the program's root */
    /* A key of the object `value` that does not count as additional or unevaluated. */
    const Value *exempt_key;
    /* See engine_can_stream. */
    enum { WHOLE_VALUE, STREAMED_ITEM, STREAMED_END } part;
    size_t index;
} Subject;

/* Whether a top-level array can be judged in parts: each item as a STREAMED_ITEM with its index,
 * in any order and by any engine, and then a STREAMED_END with no value and the count as its
 * index. The array is valid if all the parts are. Their findings start at a stand-in for the
 * array, which has no items and is at offset 0. */
bool engine_can_stream(Engine *engine);

typedef enum Verdict { VERDICT_INVALID, VERDICT_VALID, VERDICT_NONE } Verdict;

Verdict engine_verdict(Engine *engine, const Subject *subject);

typedef enum Detail {
    /* For a subject that is known to be invalid. The tree has only the findings that failed, and
     * only where they made their parent fail: nothing from within `if`, `not` or `contains`, and
     * no branch of a `oneOf` that had several matches. */
    DETAIL_FAILURES,
    /* Every rule that applies to its value's kind, and every subschema tried, passed or not. */
    DETAIL_EVERYTHING,
} Detail;

typedef struct ExplainOptions {
    Detail detail;
    /* With DETAIL_FAILURES, a rule stops after so many members or items have failed; 0 for no
     * limit. They are taken in source order, so the first so many faults are always there. */
    size_t max_failures;
    /* With DETAIL_FAILURES: the caller shows only the branch that was meant, so branches whose tag
     * is wrong may be explained at their own level only. Without it, that is done only as a last
     * resort. */
    bool may_skim;
} ExplainOptions;

/* The root finding, which lives until the engine is next used. NULL if there is no verdict. */
const Finding *engine_explain(Engine *engine, const Subject *subject, ExplainOptions options);

/* Why there was no verdict: a limit, with the option that raises it, a hook that broke, or a `$ref`
 * loop. */
Text engine_error(const Engine *engine);

/* STATUS_BAD_SCHEMA for a loop, and otherwise STATUS_NO_VERDICT. */
Status engine_error_status(const Engine *engine);
