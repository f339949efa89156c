/* The optimized form of a program, for verdicts alone.
 *
 * A Plan stands for a set of schemas that a value has to pass, and has one Step for each kind of
 * value. A step is built when a value of its kind first arrives, so start-up pays only for what the
 * data uses, and recursive schemas need no care. Building one
 *   - follows `$ref` and `allOf`, and drops what cannot apply to the kind;
 *   - takes the branch of `anyOf`, `oneOf` or `if` where the kind already decides it;
 *   - joins the branches of a choice that are only constants into one `enum`;
 *   - switches on a tag property where that decides it, with a step for each of the tag's values;
 *   - joins all that is left into one pass over the members or the items, or into one range.
 * Since plans change as they are used, each thread has a Planner of its own. */
#pragma once

#include "plan/words.h"
#include "schema/schema.h"

typedef struct Step Step;
typedef struct Fact Fact;

struct Plan {
    Kinds passes;         /* kinds that need no step */
    const Step *steps[8]; /* by the bit of a kind; NULL until it is built */
    const Schema **schemas;
    size_t count;
    const Fact *facts; /* if it is a branch under a switch on a tag */
};

typedef struct PatternLink {
    const Regex *pattern;
    Link link;
} PatternLink;

/* For a member that no name covers, unless one of these patterns does. */
typedef struct OtherLink {
    uint64_t unless;
    Link link;
} OtherLink;

enum { MOST_PATTERNS = 64 };

typedef struct Members {
    size_t required_count;
    WordTable named; /* with all that applies to each name, patterns and the rest included */
    Link unnamed;    /* for every other member, as are the two lists */
    size_t pattern_count, other_count;
    const PatternLink *patterns;
    const OtherLink *others;
} Members;

typedef struct Items {
    const Link *first;
    size_t first_count;
    Link rest;
} Items;

typedef struct TagSwitch {
    Value name;
    WordTable strings; /* those among the values */
    const Choices *values;
    /* One for each value, then for any other value, then for an object without the tag. */
    const Step **cases;
    Plan *plan;
    const Fact *facts; /* known from the switches around this one */
} TagSwitch;

typedef enum StepKind {
    STEP_PASS,
    STEP_FAIL,
    STEP_ASSERT, /* rule, an assertion */
    STEP_WORDS,  /* rule and words, for a `const` or `enum` that only its own strings can meet */
    STEP_RULE,   /* rule, as it is written */
    STEP_SCHEMA, /* schema, as it is written */
    STEP_ALL,    /* steps */
    STEP_RANGE,  /* steps, all of them bounds, and the ranks that surely pass them all */
    STEP_SIZED,  /* steps, the lengths that surely pass those on length, and one for the rest */
    STEP_ANY,    /* links */
    STEP_ONE,    /* links */
    STEP_IF,     /* links: if, then and else */
    STEP_KEYS,   /* links: one, for every key */
    STEP_TAG,
    STEP_MEMBERS,
    STEP_ITEMS,
} StepKind;

struct Step {
    StepKind kind;
    uint32_t count;           /* of steps, links or joined rules */
    const Members *requiring; /* a pass in this step that has required names, or NULL */
    union {
        struct {
            const Rule *rule;
            WordTable words;
        };
        const Schema *schema;
        struct {
            const Step *const *steps;
            int64_t least, most; /* ranks or lengths */
            const Step *rest;
        };
        const Link *links;
        TagSwitch tag;
        struct {
            union {
                Members members;
                Items items;
            };
            const Rule *const *joined; /* some or all of the rules that the pass applies */
        };
    };
};

typedef struct Planner Planner;

Planner *planner_new(const Program *program);
void planner_free(Planner *planner);

/* The plan of one schema. */
Plan *plan_of(Planner *planner, const Schema *schema);

const Step *plan_build_step(Planner *planner, Plan *plan, Kinds kind);
const Step *plan_build_case(Planner *planner, const TagSwitch *tag, size_t number);

static inline const Step *plan_step(Planner *planner, Plan *plan, Kinds kind) {
    const Step *step = plan->steps[(unsigned)__builtin_ctz(kind)];
    return LIKELY(step) ? step : plan_build_step(planner, plan, kind);
}

static inline const Step *plan_case(Planner *planner, const TagSwitch *tag, size_t number) {
    return LIKELY(tag->cases[number]) ? tag->cases[number] : plan_build_case(planner, tag, number);
}
