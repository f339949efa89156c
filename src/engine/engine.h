/* A program and a value to a verdict and, only if asked, to the reasons for it. */
#pragma once

#include "engine/finding.h"
#include "profile/profile.h"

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

/* What was found among the items of an array with gaps, for a rule that has to see them all. */
typedef struct ItemTally {
    size_t offset; /* of the array */
    const Rule *rule;
    /* RULE_CONTAINS: the count of matches, and the indexes of the first two. RULE_UNIQUE_ITEMS and
     * RULE_UNIQUE_KEYS: a count of 1 if the items at those indexes are alike, and otherwise 0. */
    size_t count, first, second;
    const Value *names; /* for RULE_UNIQUE_KEYS, in which they are alike */
} ItemTally;

/* What to evaluate. Most callers set only `value`. */
typedef struct Subject {
    const Value *value;
    const Schema *schema; /* NULL for the program's root */
    /* A key of the object `value` that does not count as additional or unevaluated. */
    const Value *exempt_key;
    Profile profile; /* that the document was read with */
    /* One for each such rule that applies to an array in `value` that is VALUE_ABRIDGED. */
    const ItemTally *tallies;
    size_t tally_count;
} Subject;

typedef enum Verdict { VERDICT_INVALID, VERDICT_VALID, VERDICT_NONE } Verdict;

/* The answers of hooks are kept for further calls, until a subject with no `schema` is judged. */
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
    /* With DETAIL_FAILURES, a rule stops after so many members or items have failed; 0 for no
     * limit. They are taken in source order, so the first so many faults are always there. */
    size_t max_failures;
    Detail detail;
    /* With DETAIL_FAILURES: the caller shows only the branch that was meant, so the branches of a
     * failed choice that plainly were not (see plan/likely.h) are left out. Without it, that is
     * done only as a last resort. */
    bool may_skim;
    /* The engine's last verdict was on this document, which has not changed. What that verdict
     * found to be valid is then not looked at again. */
    bool follows_verdict;
} ExplainOptions;

/* The root finding, which lives until the engine is next used. NULL if there is no verdict. */
const Finding *engine_explain(Engine *engine, const Subject *subject, ExplainOptions options);

/* Why there was no verdict: a limit, with the option that raises it, a hook that broke, a `$ref`
 * loop, or a schema that cannot be had. */
Text engine_error(const Engine *engine);

/* STATUS_BAD_SCHEMA for a loop, STATUS_OK for a schema that cannot be had, and otherwise
 * STATUS_NO_VERDICT. */
Status engine_error_status(const Engine *engine);
