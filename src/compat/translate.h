/* From compiled schemas to formulas. */
#pragma once

#include "compat/solver.h"

/* subschema.c */

/* Adds a program, which outlives the solver. */
Side *solver_add_program(Solver *solver, const Program *program);

/* A schema as evaluation would start at it. */
const Subschema *subschema_at(Solver *solver, Side *side, const Schema *schema);

/* How many subschemas a rule applies: its branches, but only one for a dynamic reference. */
size_t rule_target_count(const Rule *rule);
const Subschema *rule_target(Solver *solver, const Subschema *owner, const Rule *rule,
                             size_t index);

/* same.c */

/* Sets Subschema.same for all that the subschemas so far lead to. It comes before any search. */
void find_same_subschemas(Solver *solver);

/* translate.c */

Formula subschema_formula(Solver *solver, const Subschema *subschema);
Formula rule_formula(Solver *solver, const Subschema *owner, const Rule *rule);

/* One branch of a rule. */
typedef struct Application {
    const Subschema *owner;
    const Rule *rule;
    size_t index;
    Formula key; /* narrows it to the members with such names; ANYTHING for all */
} Application;

/* Whether a rule passes exactly if each of its branches does wherever it is applied, as `allOf`,
 * `then` and `properties` do, but not `anyOf` or `contains`. */
bool rule_is_conjunctive(const Rule *rule);

/* What such a branch would ask if its subschema were `inner`. For any other branch, `inner`. */
Formula application_formula(Solver *solver, const Application *application, Formula inner);

/* The names that a branch of `properties` or the like applies to; for `unevaluatedProperties`,
 * those that it might. */
Formula branch_key(Solver *solver, const Subschema *owner, const Rule *rule, size_t index);

/* The same formula for values of one kind, with atoms in place of its subschemas. */
Formula formula_for_kind(Solver *solver, Formula formula, Kinds kind);

/* assertions.c */

Formula assertion_formula(Solver *solver, const Subschema *owner, const Rule *rule);
Formula pattern_formula(Solver *solver, const Subschema *owner, const Rule *rule,
                        const Regex *regex);

/* Stands for the value after a key of a schema, or if that is NULL for its absence. */
Formula keyword_formula(Solver *solver, const Value *keyword);

/* What an OP_AMONG asks of an array or an object. */
Formula among_containers(Solver *solver, const Node *among, Kinds kind);

/* A formula of which nothing is known, and that is like no other. `rule` may be NULL. */
Formula formula_unknown(Solver *solver, const Rule *rule);

/* applied.c */

/* A subschema that applies to a value, and passes, if the value is in `condition`. */
typedef struct Applied {
    const Subschema *subschema;
    Formula condition;
} Applied;

typedef LIST(Applied) AppliedList;

/* Adds `start` and what it applies in place to a value of `kinds`, but not within `not`. False if
 * they are too many, and some are left out. */
bool gather_in_place(Solver *solver, Applied start, Kinds kinds, AppliedList *list);

/* Pushes as parts the numbers of the subschemas that `list` applies to the member `name`, or if
 * that is NULL to the item at `index`. */
void push_inner_subschemas(Solver *solver, const AppliedList *list, const Constant *name,
                           size_t index);

/* The most branches that a `prefixItems` of theirs has. */
size_t longest_prefix(const AppliedList *list);

/* unevaluated.c */

/* Members or items that are let off, if the whole value is in `condition`. */
typedef struct Exemption {
    Formula which; /* the members' names, or the items' values */
    Formula condition;
} Exemption;

typedef LIST(Exemption) Exemptions;

/* Each member whose name is in `key` is in `value`, unless it is exempt. */
Formula formula_members_unless(Solver *solver, const Exemptions *exemptions, Formula key,
                               Formula value);

Formula unevaluated_formula(Solver *solver, const Application *application, Formula inner);

/* declared.c */

/* The values that have only the properties that `subschema` declares, at any depth. */
Formula formula_declared(Solver *solver, const Subschema *subschema);

/* What an OP_DECLARED asks of an array or an object. */
Formula declared_in_container(Solver *solver, const Node *declared, Kinds kind);
