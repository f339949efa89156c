/* Tracing "one schema takes a value that the other refuses" down to each keyword that is to blame.
 * The two are called the accepting and the refusing schema; which is the old one depends on the
 * direction. */
#pragma once

#include "compat/compat.h"
#include "compat/translate.h"

/* A subschema of the refusing schema, and the way to it from the root. */
typedef struct Step {
    const Subschema *subschema;
    const struct Step *parent; /* NULL at the root */
    Application via;           /* a branch of the parent's subschema */
    Formula given;             /* what else is asked of the parent's value */
    /* If `via` is an alternative: the accepting schema's that it took the place of, or NULL. */
    const Subschema *replaced;
    Answer answer; /* to the question of a whole value that fails here */
} Step;

/* The smallest thing that a subschema asks and that can break by itself: an assertion, one name of
 * `required`, or one branch of `properties`. */
typedef struct Demand {
    Application at;
    Formula formula;
    const Value *keyword;
    const Value *name, *trigger; /* a required name; the name that makes it so, or NULL */
    bool is_done;
} Demand;

typedef LIST(Demand) Demands;

/* Where a step is in one example, and what the accepting schema says there. */
typedef struct Site {
    const Value *example, *value;
    const Value *key; /* of the member that was last gone into, if that was not an item */
    Buffer pointer;
    AppliedList accepting; /* the subschemas that `value` passes */
    AppliedList outer;     /* the same for the container that it is in */
    bool is_in_constant;   /* some container around it is held to a `const` or an `enum` */
} Site;

/* Why an `anyOf` or a `oneOf` refuses, if that is no one alternative's doing. */
typedef struct ChoiceFailure {
    const Subschema *lost; /* an alternative that only the accepting schema has, or NULL */
    size_t match_count, matches[2];
} ChoiceFailure;

typedef struct Break {
    bool is_forward;
    const Step *step;
    const Demand *demand;
    const Site *site;
    ChoiceFailure choice;
} Break;

typedef struct BreakSearch {
    Solver *solver;
    const Subschema *accepting, *refusing;
    Formula data; /* the values that the accepting schema takes, and that are assumed to occur */
    bool is_forward;
    int64_t steps; /* that are left for all the questions */
    LIST(const Step *) queue;
    Map seen; /* the steps that have been examined, and the changes that have been added */
    Comparison *comparison;
} BreakSearch;

/* breaks.c */

/* `whole` answers the question of any value that breaks, and is not "none". Adds at least one
 * break or unknown. */
void find_breaks(BreakSearch *search, Answer whole);

/* A whole value whose part at `step` is in `inner`, and that the accepting schema takes. */
Answer ask_at(BreakSearch *search, const Step *step, Formula inner);

void add_step(BreakSearch *search, Step step);
void add_break(BreakSearch *search, Break found);
void add_unknown(BreakSearch *search, const Step *step, const Demand *demand, Answer unknown);

/* site.c */

/* The whole values whose part at `step` is in `inner`. */
Formula formula_at(Solver *solver, const Step *step, Formula inner);

/* `example` is one of those. */
Site site_find(const BreakSearch *search, const Step *step, Formula inner, const Value *example);
void site_free(Site *site);

/* Whether one of the subschemas has this name in its `properties`. */
bool any_declares(const AppliedList *list, const Value *name);

/* Whether the step is at a property that only the refusing schema says anything of. */
bool is_new_property(const Step *step, const Site *site);

/* demands.c */

/* `site` may be NULL. The caller frees the list. */
Demands demands_of(Solver *solver, const Subschema *subschema, const Site *site);

/* alternatives.c */

/* For an `anyOf`, a `oneOf` or a `type` with schemas in it, of values that are in `given`. */
void examine_choice(BreakSearch *search, const Step *step, const Demand *demand, Formula given);

/* shrink.c */

/* A value of `goal` that has no more members and items than `value`, which is one too. */
const Value *shrink(Solver *solver, Formula goal, const Value *value);

/* brief.c */

/* `part` is the value or the key in `example` that is refused. */
void add_brief_example(Buffer *out, const Value *example, const Value *part);

/* wording.c */

/* Appends what changed, as from the old schema to the new one whichever of them refuses. */
void word_break(Buffer *out, const Break *found);
