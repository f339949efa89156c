/* What the parts of the engine share:
 *   assertions.c   what each assertion means, for both of the next two
 *   follow.c       the verdict, by the optimized plan
 *   walk.c         the verdict or the findings, by the rules as they are written, with the rules
 *                  that hold schemas in walk_in_place.c, walk_inside.c and content.c
 *   walk_branch.c  how those rules apply a schema: by its plan, by the memo, or by walking on
 *   trail.c        which members or items a failed pass of the plan leaves for the walk
 *   memo.c         results that are kept when recursive schemas reach a value in many ways
 *   engine.c       the entry points and the limits
 *
 * An engine that gives up answers "fails" to everything from then on, which unwinds it quickly.
 * No such answer gets out, since the entry points look at `has_given_up` first. */
#pragma once

#include "engine/engine.h"
#include "plan/likely.h"
#include "plan/plan.h"

/* The bytes and the JSON that a string held. */
typedef struct Content {
    Buffer bytes, converted;
    Document document;
} Content;

/* The two items that `uniqueItems` or `uniqueKeys` last found alike, for its finding. */
typedef struct Duplicate {
    size_t first, second;
    const Value *names;
} Duplicate;

typedef struct HookAnswers {
    Map by_question; /* a hook's address and a text, as bytes */
    Buffer question;
    size_t bytes; /* that are kept */
    Text reason;  /* of the last rejection */
    Arena arena;
} HookAnswers;

typedef struct Memo {
    bool is_on;
    Map results;
    Buffer key;
    Arena arena;
} Memo;

/* A STEP_MEMBERS or STEP_ITEMS that failed. A part is an item, or a member's key. */
typedef struct FailedPass {
    const Step *pass;
    const Value *container;
    const Value *part;   /* the first that failed, or the container's end if a name was missing */
    const Value *resume; /* the next that fails, or that end; NULL until it has been looked for */
} FailedPass;

enum { TRAIL_LENGTH = 16 };

/* The latest passes that failed on this subject, in a ring. */
typedef struct Trail {
    size_t count;
    FailedPass passes[TRAIL_LENGTH];
} Trail;

struct Engine {
    int64_t steps;    /* left for this subject */
    Planner *planner; /* NULL with --no-optimize */
    const Subject *subject;
    const Value *special; /* an object with an exempt key, which plans must not see */
    /* A schema that cannot be had is taken to pass, and is noted here. So a failure is always sure,
     * but a pass is sure only while this is NULL. A rule that can fail because a subschema passes,
     * such as `not`, tells the three outcomes apart with try_branch(). */
    const Problem *unavailable;
    Leniency leniency;
    bool has_given_up;
    bool is_guided; /* the subject's profile has a say in every rule, so no plan can be used */
    size_t max_nesting;
    int64_t max_steps;
    int64_t granted; /* steps in all, so far */

    const Program *program;
    EngineOptions options;
    const Schema *last_schema; /* that a subject had, which is NULL for the root */
    Plan *last_plan;           /* for that schema, or NULL if it cannot have one */
    uintptr_t last_failure;    /* the address of the innermost value that a plan last failed on */
    Matcher *matcher;
    Duplicate duplicate;
    LIST(Content *) contents;
    size_t contents_in_use;
    Status error_status;
    Buffer error, hook_output;
    HookAnswers hook_answers;
    Memo memo;
    Arena scratch;
    Trail trail;

    ExplainOptions explain;
    Arena findings;
    /* When this falls below 0, the explanation has outgrown its instance: from then on it shares
     * the findings that repeat, and leaves out unlikely branches. */
    int64_t findings_left;
    size_t open_choices; /* whose branches are being explained */
    BranchCatalog *branch_catalog;
};

/* engine.c. All but the first return false. */

/* For when `steps` has run out: grants more, at last with the memo on, or else gives up. */
bool find_more_steps(Engine *engine);
bool give_up_on_depth(Engine *engine);
bool give_up_on_loop(Engine *engine, const Problem *loop);
PRINTF_LIKE(2, 3) bool give_up(Engine *engine, const char *format, ...);

/* A step is some nanoseconds of work: a value looked at, or a few bytes of one. */
static inline bool spend(Engine *engine, size_t steps) {
    return LIKELY((engine->steps -= (int64_t)steps) >= 0) || find_more_steps(engine);
}

static inline int64_t steps_used(const Engine *engine) {
    return engine->granted - engine->steps;
}

/* Whether an address, which may be a stale one, is that of `value` or of something inside it. */
static inline bool is_within(uintptr_t address, const Value *value) {
    return address - (uintptr_t)value < value_size(value) * sizeof(Value);
}

enum { BYTES_PER_STEP = 8 };

/* The steps that it takes to look at all of a value once. */
size_t steps_to_read(const Value *root);

/* assertions.c */

typedef bool Assertion(Engine *engine, const Rule *rule, const Value *value);

/* By a rule's kind. The value is of a kind that the rule applies to. */
extern Assertion *const ASSERTIONS[RULE_REF];

bool pattern_matches(Engine *engine, const Regex *pattern, const Value *string);

static inline void note_undecided(Engine *engine, const Problem *unavailable) {
    engine->unavailable = engine->unavailable ? engine->unavailable : unavailable;
}

/* hooks.c */

/* Whether the hook accepts the text. If so, what it printed is in `output`. */
bool hook_accepts(Engine *engine, const Hook *hook, Text text, Buffer *output);

void hook_answers_clear(HookAnswers *answers);
void hook_answers_free(HookAnswers *answers);

/* unique.c */

Assertion has_unique_items, has_unique_keys;

/* follow.c */

/* `room` is how much further evaluation may nest. */
bool follow_plan(Engine *engine, Plan *plan, const Value *value, size_t room);

/* Goes on with a pass after the part at which it failed. Returns the next part that fails, or the
 * container's end. */
const Value *follow_rest_of_pass(Engine *engine, const FailedPass *failed, size_t room);

/* walk.c and walk_branch.c */

/* The resources with dynamic anchors that evaluation has come through, each once, innermost first.
 */
typedef struct Scope {
    const Resource *resource;
    const struct Scope *outer;
} Scope;

/* The dynamic references that have been followed on one value, latest first. */
typedef struct DynamicRef {
    const Branch *target;
    const Scope *scope;
    const struct DynamicRef *earlier;
} DynamicRef;

/* What has become of a member or an item, as `unevaluated*` needs to know. */
typedef enum Mark { UNEVALUATED, ATTEMPTED, EVALUATED } Mark;

/* A value, and what is wanted of evaluating it. */
typedef struct Visit {
    const Value *value;
    size_t room;
    const Scope *scope;
    const DynamicRef *dynamic_refs;
    uint8_t *marks;    /* a Mark for each member or item, or NULL if nothing will look */
    Finding *finding;  /* to add findings to, or NULL if only the verdict counts */
    Finding *last;     /* the last that was added */
    Verdict condition; /* how `if` came out */
} Visit;

/* Evaluates the root of the subject, and gives its finding if `finding` is not NULL. */
bool walk_subject(Engine *engine, const Schema *schema, const Value *value, Finding **finding);

/* `visit` is the schema's own: its finding is the schema's, and its marks are its caller's. */
bool walk_rules(Engine *engine, const Schema *schema, Visit *visit);

/* For plans, which leave some things as they are written. */
bool walk_schema(Engine *engine, const Schema *schema, const Value *value, size_t room);
bool walk_rule(Engine *engine, const Rule *rule, const Value *value, size_t room);

/* Where a branch is applied, if not to the visit's own value. */
typedef struct Target {
    const Value *value;
    Descent descent;
    const Value *key;
    size_t index;
    bool is_echo;
} Target;

/* True if a visit that looks for failures need not walk the schema, because its plan passes. */
bool plainly_passes(Engine *engine, const Schema *schema, const Visit *visit);

bool apply_in_place(Engine *engine, const Branch *branch, Visit *visit);
bool apply_inside(Engine *engine, const Branch *branch, Visit *visit, const Target *target);

/* Applies a branch in place or, with a target, inside. If the outcome depends on a schema that
 * cannot be had, returns VERDICT_NONE and sets `*unavailable`, unless that is set already. */
Verdict try_branch(Engine *engine, const Branch *branch, Visit *visit, const Target *target,
                   const Problem **unavailable);

/* Of the branches of a choice, or of the items under `contains`. */
typedef struct Matches {
    size_t count, first, second; /* of those that surely pass, and the indexes of the first two */
    size_t undecided;
    const Problem *unavailable; /* that the first undecided one needs */
} Matches;

static inline void matches_add(Matches *matches, Verdict verdict, size_t index) {
    matches->undecided += verdict == VERDICT_NONE;
    if (verdict == VERDICT_VALID && matches->count++ < 2)
        *(matches->count == 1 ? &matches->first : &matches->second) = index;
}

static inline void matches_record(const Matches *matches, Finding *finding) {
    finding->count = matches->count;
    finding->first = matches->first;
    finding->second = matches->second;
}

/* The subject's tally for a rule on an abridged array. */
const ItemTally *find_tally(const Engine *engine, const Rule *rule, const Value *array);

/* The visit without its findings, unless everything is wanted: for schemas whose failure is no
 * fault. The caller copies `last` back. */
Visit quietly(const Engine *engine, const Visit *visit);

/* Fresh marks for the visit's value, in the scratch arena. */
uint8_t *new_marks(Engine *engine, const Visit *visit);

/* For a schema that cannot be had, which might evaluate anything. */
void mark_all(const Visit *visit);

/* What a schema that failed has evaluated counts only as attempted. */
void merge_marks(const Visit *into, const uint8_t *marks, bool valid);

/* `visit->finding`, if there is one, is the rule's. */
typedef bool Applicator(Engine *engine, const Rule *rule, Visit *visit);

Applicator apply_inline_types, apply_all, apply_dynamic_ref, apply_choice, apply_not, apply_if,
    apply_dependent_schemas;
Applicator apply_to_members, apply_to_items, apply_contains;
Applicator apply_content;

/* Whether a rule should go on after a failure. */
static inline bool wants_more(const Engine *engine, const Visit *visit) {
    return visit->finding && !engine->has_given_up;
}

static inline bool wants_everything(const Engine *engine) {
    return engine->explain.detail == DETAIL_EVERYTHING;
}

/* trail.c */

/* The part `first`, and all from `resume` on. The others are known to meet the rule. */
typedef struct PartsToVisit {
    const Value *first, *resume;
} PartsToVisit;

/* For a rule that applies schemas to the members or the items of the visit's value. */
PartsToVisit trail_parts_to_visit(Engine *engine, const Rule *rule, const Visit *visit);

/* memo.c */

/* What is evaluated: a Step or a Schema for a verdict, or a Branch for a finding, on a value, in a
 * scope or NULL. */
typedef struct MemoKey {
    const void *node;
    const Value *value;
    const Scope *scope;
} MemoKey;

typedef struct MemoResult {
    bool valid;
    const Problem *unavailable;
    Finding *finding;
} MemoResult;

/* Whether results for this value can be kept: it is a container in the subject itself. */
bool memo_covers(const Engine *engine, const Value *value);

/* NULL if there is none. */
const MemoResult *memo_find(Engine *engine, MemoKey key);
void memo_keep(Engine *engine, MemoKey key, MemoResult result);

/* The same, unless the result was quickly had since steps_used() was `steps_before`. */
void memo_keep_if_costly(Engine *engine, MemoKey key, MemoResult result, int64_t steps_before);

void memo_clear(Memo *memo);
void memo_free(Memo *memo);
