/* What the parts of the planner share:
 *   plan.c         builds a step out of the parts below
 *   gather.c       lists the rules that a value has to meet, given what is known of it
 *   predict.c      says what a schema would make of a value, given what is known of it
 *   branch_index.c lists the branches of a choice that such a value might pass
 *   constants.c    joins the branches that are constants
 *   words.c        lays names out for the loops that look them up
 *   tags.c         picks a property to switch on
 *   passes.c       joins rules into one pass over the members or the items */
#pragma once

#include "plan/plan.h"

struct Planner {
    const Program *program;
    Plan **singles; /* by a schema's number */
    Map sets;       /* a sorted array of schemas, as bytes, to its plan */
    Map indexes;    /* for branch_index.c */
    Plan *passing, *failing;
    uint32_t *visits; /* by a schema's number: the last gathering that met it */
    uint32_t gathering;
    /* Joining schemas can multiply plans, so once this runs out the rest is evaluated as written.
     */
    int64_t allowance;
    Matcher *matcher;
    Arena arena;
    Arena scratch; /* for one step's building */
};

/* Takes this much from the allowance, and says whether it was there. */
static inline bool planner_allows(Planner *planner, size_t work) {
    return (planner->allowance -= (int64_t)work) >= 0;
}

/* What a tag switch has found out about one property of an object. */
struct Fact {
    const Value *name;
    const Value *value;      /* that it equals; or else */
    const Choices *excluded; /* it is there but none of these; or else it is absent */
    const Fact *earlier;
};

/* What is known of a value before it arrives. */
typedef struct Known {
    Kinds kinds;
    const Value *value;
    const Choices *excluded;
    const Fact *facts;
} Known;

typedef enum Prediction { NEVER, MAYBE, ALWAYS } Prediction;

Prediction predict(const Schema *schema, const Known *known);

/* The same for the value of the property `name`, from what `known` says of the object. */
Prediction predict_member(const Schema *schema, const Value *name, const Known *known);

/* The same for an assertion. */
Prediction predict_rule(const Rule *rule, const Known *known);

/* The most schemas that one question about a schema looks at, since they may form a wide graph. */
enum { MOST_SCHEMAS_PER_QUESTION = 256 };

typedef struct ViableBranches {
    const Schema **schemas; /* in the scratch arena */
    size_t count;
    bool has_sure_one;
} ViableBranches;

/* The branches of an `anyOf` or `oneOf` that predict() does not rule out. */
ViableBranches viable_branches(Planner *planner, const Rule *rule, const Known *known);

/* Takes the branches that are only a `const` or an `enum` out of `live`, and returns one `enum`
 * that does for them all. NULL if there are fewer than two. */
const Rule *take_constant_branches(Planner *planner, const Rule *choice, ViableBranches *live,
                                   const Known *known);

typedef struct Gathered {
    LIST(const Rule *) rules;
    bool fails;
} Gathered;

/* The rules, with no `$ref` or `allOf` among them, and no choice that `known` decides. A RULE_IF
 * stands for its `then` and `else` too. With `for_annotations`, what cannot fail is kept. */
Gathered gather(Planner *planner, const Schema *const *schemas, size_t count, const Known *known,
                bool for_annotations);

/* The schema of a RULE_IF's `then` or `else`, or NULL. */
const Schema *consequence_of(const Rule *condition, RuleKind kind);

/* The plan of all these schemas together. Reorders them. */
Link link_to(Planner *planner, const Schema **schemas, size_t count);

/* Whether the plan's schemas have to be evaluated as they are written. */
bool stays_as_written(const Planner *planner, const Plan *plan);

Step *new_step(Planner *planner, StepKind kind);

/* NULL if no tag would help. */
const Step *build_tag_switch(Planner *planner, Plan *plan, const Gathered *gathered,
                             const Fact *facts);

/* Whether a pass takes care of the rule. */
bool is_in_pass(const Rule *rule);

/* NULL if the rules cannot be joined, as when it takes evaluation to tell what is unevaluated. */
const Step *build_members(Planner *planner, const Gathered *gathered, const Known *known);
const Step *build_items(Planner *planner, const Gathered *gathered, const Known *known);
