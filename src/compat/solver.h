/* The solver finds a value of a formula, or proves that there is none. This is what its files
 * share; the rest of jsv uses compat.h, example.h and logic.h.
 *
 *   search.c  remembers each goal's answer, and tries one kind of value after another
 *   cases.c   splits a formula into cases, each of which is a list of atoms that must all hold
 *   atoms.c, numbers.c, strings.c, arrays.c, objects.c
 *             meet such a list, and go back to search.c for each item and member
 *
 * Whatever cannot be reasoned about is first left out, which can only add values. So "none" is
 * always a proof, and a value that is found is checked against what was left out. */
#pragma once

#include "compat/formula.h"
#include "engine/engine.h"

/* One of the programs that are reasoned about. */
typedef struct Side {
    const Program *program;
    Engine *engine; /* follows the rules as written, so that it can be given one rule alone */
    Matcher *matcher;
    Subschema **subschemas; /* by the schema's number */
} Side;

typedef struct DynamicScope DynamicScope;

/* A schema in one dynamic scope, so that each of its `$dynamicRef`s means one thing. */
struct Subschema {
    const Schema *schema;
    const DynamicScope *scope;
    Side *side;
    uint32_t number;
    const Subschema *same; /* the one that stands for all that are written alike, or itself */
    Subschema *next;       /* of the same schema, in another scope */
};

/* What the values that are found should look like. */
typedef enum Style {
    STYLE_SMALL,
    STYLE_REAL, /* `examples` and `default` come first, and words are words */
} Style;

typedef struct Solver {
    Style style;
    bool meets_formats; /* also those that are not asserted */
    uint64_t dice;      /* the state of the random choices, or 0 to make none */
    bool adds_extras;   /* members and items that nothing asks for, at random */
    bool runs_no_hooks;
    bool is_naming; /* the strings that are sought are names of members */

    int64_t steps;         /* that are left */
    size_t memory;         /* that is held, roughly, in bytes */
    size_t max_memory;     /* beyond which no steps are left */
    size_t depth;          /* of recursion */
    uint64_t marks;        /* handed out so far */
    uint32_t case_count;   /* of calls to solve_cases */
    bool tells_1_from_1_0; /* some `type` does, as draft 4's "integer" */
    EngineOptions engine;

    LIST(Side *) sides;
    LIST(Subschema *) subschemas;
    LIST(Node *) nodes;
    LIST(const Constant *) constants;
    LIST(Pattern *) patterns;
    LIST(uint32_t) parts;
    Map node_table, constant_table, pattern_table, scope_table, moves;
    Buffer key; /* scratch for a key of one of those */

    /* search.c */
    size_t level;             /* how many goals are being searched, one inside another */
    size_t lowest_assumed;    /* the outermost level whose goal was assumed to have no value */
    LIST(Memo *) provisional; /* the answers that rest on such an assumption */
    uint64_t generation;      /* of the values that are remembered */

    Arena arena;
} Solver;

/* A value, a proof that there is none (all zero), or the reason why there is neither. */
typedef struct Answer {
    const Value *value;
    const char *why_unknown;
    const Rule *rule; /* that makes the answer unknown, or NULL */
} Answer;

#define NO_VALUE ((Answer){0})

static inline bool answer_is_none(Answer answer) {
    return !answer.value && !answer.why_unknown;
}

/* The answer for either of two cases. */
static inline Answer answer_either(Answer first, Answer second) {
    return first.value || (first.why_unknown && !second.value) ? first : second;
}

/* Atoms, some of them negated, that must all hold of a value of one kind. */
typedef struct Case {
    Kinds kind;
    LIST(Formula) atoms;
    bool is_retry; /* a proposal has failed, and an atom has been added that rules it out */
} Case;

/* The sizes that a value may have: none if `least` is above `most`. */
typedef struct Sizes {
    size_t least, most;
} Sizes;

/* solver.c */

/* `options->max_steps` is not looked at: the solver has no steps until solver_grant. */
Solver *solver_new(const EngineOptions *options);
void solver_free(Solver *solver);

/* The steps that --max-steps gives, or the default. */
int64_t solver_step_limit(const EngineOptions *options);

/* Sets how many steps are left. One takes some tens of nanoseconds. */
void solver_grant(Solver *solver, int64_t steps);

/* False once the steps have run out. */
static inline bool solver_spend(Solver *solver, size_t steps) {
    solver->steps -= (int64_t)steps;
    return solver->steps >= 0;
}

/* Counts memory that lives as long as the solver. The second also takes it, zeroed. */
void solver_charge(Solver *solver, size_t bytes);
void *solver_allocate(Solver *solver, size_t count, size_t size);

/* Every function that recurses as deep as a schema or a value goes starts with solver_enter, and
 * unless that returns false ends with solver_leave. */
bool solver_enter(Solver *solver);
void solver_leave(Solver *solver);

/* The answer of one that ran out of steps, memory or depth. */
Answer solver_gave_up(const Solver *solver);

/* A number for Node.visits that has not been used. */
static inline uint64_t solver_new_mark(Solver *solver) {
    return ++solver->marks;
}

/* A random number below `bound`, or 0 if no random choices are made. */
size_t solver_roll(Solver *solver, size_t bound);

/* How many extra members or items to add here, up to `most`. Fewer are added further in. */
size_t solver_extras(Solver *solver, size_t most);

static inline Node *node_of(const Solver *solver, Formula formula) {
    return solver->nodes.items[formula / 2];
}

/* search.c */

/* The value lives as long as the solver. */
Answer solve(Solver *solver, Formula goal);

/* Makes later searches find their values anew. What is proved stays. */
void solver_forget_values(Solver *solver);

/* cases.c */

/* `formula` comes from formula_for_kind. */
Answer solve_cases(Solver *solver, Formula formula, Kinds kind);

/* holds.c */

/* `value` lives as long as the solver. */
Truth formula_holds(Solver *solver, Formula formula, const Value *value);

/* The first of a case's atoms that does not surely hold, or NULL. */
const Formula *case_unmet(Solver *solver, const Case *wanted, const Value *value);

/* atoms.c */

/* The value meets every atom. */
Answer solve_case(Solver *solver, Case *wanted);

Sizes case_sizes(const Solver *solver, const Case *wanted);

/* numbers.c, strings.c, arrays.c, objects.c: these may leave out atoms that they cannot use. */

Answer propose_number(Solver *solver, const Case *wanted);
Answer propose_string(Solver *solver, const Case *wanted);
Answer propose_array(Solver *solver, const Case *wanted);
Answer propose_object(Solver *solver, const Case *wanted);

/* The number spelt as `kind` is, such as 1.0 for 1. */
Answer number_spelt_as(Solver *solver, const Value *number, Kinds kind);

/* distinct.c */

/* Finds a value for each goal, no two of them equal. The answer's value is the first. */
Answer solve_distinct(Solver *solver, const Formula *goals, size_t count, const Value **values);

/* values.c: each result lives as long as the solver. */

const Value *new_literal(Solver *solver, Kinds kind, bool truth);
const Value *new_number(Solver *solver, Text text);
const Value *new_string(Solver *solver, Text text);

/* An object's contents are key, value, key, value. Gives up on one that is too large. */
Answer new_container(Solver *solver, Kinds kind, const Value *const *contents, size_t count);

/* The answer when the only values are too large to build. */
Answer answer_too_large(void);

/* Writes `value` as JSON into `text`, reads that back, and asks the engine. */
Verdict side_verdict(const Side *side, const Value *value, Buffer *text);
