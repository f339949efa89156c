/* Meets one case. Where the candidates can be listed, as for a boolean or an `enum`, each is tried.
 * Otherwise the file for the kind proposes a value, which is checked against every atom. */
#include "compat/solver.h"

/* How many proposals are tried against what cannot be reasoned about. */
enum { MOST_PROPOSALS = 24 };

Sizes case_sizes(const Solver *solver, const Case *wanted) {
    Sizes sizes = {0, SIZE_MAX};
    FOR_LIST (formula, wanted->atoms) {
        const Atom *atom = &node_of(solver, *formula)->atom;
        if (atom->op != OP_SIZE)
            continue;
        if (!formula_is_negated(*formula))
            sizes.least = atom->count > sizes.least ? atom->count : sizes.least;
        else if (atom->count <= sizes.most)
            sizes.most = atom->count - 1;
    }
    return sizes;
}

static Answer doubt_about(const Solver *solver, Formula atom) {
    const Node *node = node_of(solver, atom);
    RuleKind kind = node->rule ? node->rule->kind : RULE_ANNOTATION;
    const char *why_unknown = "the schema is too intricate here to reason about";
    if (solver->steps < 0)
        return solver_gave_up(solver);
    if (node->atom.op == OP_PATTERN)
        why_unknown = "a pattern with a back-reference, a lookbehind or the like can be tried on "
                      "strings, but not compared";
    else if (node->atom.op == OP_FORMAT || kind == RULE_FORMAT)
        why_unknown = "a format can be tried on strings, but not compared with what else is asked";
    else if (kind == RULE_UNAVAILABLE)
        why_unknown = "a schema that is needed cannot be had";
    else if (kind == RULE_FALSE)
        why_unknown = "a reference leads in a circle";
    else if (node->owner)
        why_unknown = "with these options, a keyword can be tried on values but not compared";
    return (Answer){.why_unknown = why_unknown, .rule = node->rule};
}

/* The value if it meets the case, none if it surely does not, and otherwise why that is unknown. */
static Answer try_value(Solver *solver, const Case *wanted, const Value *value) {
    Answer answer = {.value = value};
    FOR_LIST (atom, wanted->atoms) {
        Truth truth = formula_holds(solver, *atom, value);
        if (truth == TRUTH_NO)
            return NO_VALUE;
        if (truth == TRUTH_MAYBE && answer.value)
            answer = doubt_about(solver, *atom);
    }
    return answer;
}

static Answer try_literals(Solver *solver, const Case *wanted) {
    bool is_boolean = wanted->kind == KIND_BOOLEAN, first = is_boolean && !solver_roll(solver, 2);
    Answer answer = try_value(solver, wanted, new_literal(solver, wanted->kind, first));
    if (answer.value || !is_boolean)
        return answer;
    return answer_either(answer,
                         try_value(solver, wanted, new_literal(solver, KIND_BOOLEAN, !first)));
}

static Answer try_constants(Solver *solver, const Case *wanted, const Node *among) {
    Answer answer = NO_VALUE;
    size_t count = among->atom.part_count, first = solver_roll(solver, count);
    for (size_t i = 0; i < count && !answer.value; i++) {
        const Value *value = solver->constants.items[among->parts[(first + i) % count]]->value;
        Answer spelt = {.value = value->kind == wanted->kind ? value : NULL};
        if (value->kind & KINDS_NUMBER && wanted->kind & KINDS_NUMBER)
            spelt = number_spelt_as(solver, value, wanted->kind);
        answer =
            answer_either(answer, spelt.value ? try_value(solver, wanted, spelt.value) : spelt);
    }
    return answer;
}

/* The shortest list of constants that the value must be among, or NULL. */
static const Node *fewest_constants(const Solver *solver, const Case *wanted) {
    const Node *fewest = NULL;
    FOR_LIST (atom, wanted->atoms) {
        const Node *node = node_of(solver, *atom);
        if (node->atom.op == OP_AMONG && !formula_is_negated(*atom) &&
            (!fewest || node->atom.part_count < fewest->atom.part_count))
            fewest = node;
    }
    return fewest;
}

static Answer propose(Solver *solver, const Case *wanted) {
    switch (wanted->kind) {
    case KIND_STRING: return propose_string(solver, wanted);
    case KIND_ARRAY: return propose_array(solver, wanted);
    case KIND_OBJECT: return propose_object(solver, wanted);
    default: return propose_number(solver, wanted);
    }
}

/* A string or a number that surely fails is ruled out, and another is asked for. */
static Answer try_proposals(Solver *solver, Case *wanted) {
    for (size_t tries = 1;; tries++) {
        Answer answer = propose(solver, wanted);
        const Formula *unmet = answer.value ? case_unmet(solver, wanted, answer.value) : NULL;
        if (!unmet)
            return answer;
        if (tries == MOST_PROPOSALS || wanted->kind & KINDS_CONTAINER ||
            formula_holds(solver, *unmet, answer.value) != TRUTH_NO)
            return doubt_about(solver, *unmet);
        Formula other = formula_not(formula_equals(solver, constant_of(solver, answer.value)));
        LIST_PUSH(wanted->atoms, other);
        wanted->is_retry = true;
    }
}

Answer solve_case(Solver *solver, Case *wanted) {
    size_t count = wanted->atoms.count;
    if (!solver_spend(solver, 8 + count))
        return solver_gave_up(solver);
    if (wanted->kind & (KIND_NULL | KIND_BOOLEAN))
        return try_literals(solver, wanted);
    const Node *among = fewest_constants(solver, wanted);
    Answer answer = among ? try_constants(solver, wanted, among) : try_proposals(solver, wanted);
    wanted->atoms.count = count;
    wanted->is_retry = false;
    return answer;
}
