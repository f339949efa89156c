/* Whether a value is in a formula. A value is never freed or changed while the solver lives, so
 * each node can remember its last one by address. */
#include "compat/language.h"
#include "compat/translate.h"

#include "base/utf8.h"

enum { BYTES_PER_STEP = 16, STEPS_PER_HOOK = 30000, STEPS_PER_ENGINE_CALL = 100 };

static Truth truth_of(bool truth) {
    return truth ? TRUTH_YES : TRUTH_NO;
}

static Truth truth_and(Truth a, Truth b) {
    return a == TRUTH_NO || b == TRUTH_YES ? a : b;
}

static Truth truth_not(Truth truth) {
    return truth == TRUTH_MAYBE ? truth : truth_of(truth == TRUTH_NO);
}

static Truth all_hold(Solver *solver, const Node *node, const Value *value) {
    Truth truth = TRUTH_YES;
    for (size_t i = 0; i < node->atom.part_count && truth != TRUTH_NO; i++)
        truth = truth_and(truth, formula_holds(solver, node->parts[i], value));
    return truth;
}

static bool may_run_hook(const Rule *rule) {
    return (rule->kind == RULE_FORMAT && rule->format->hook) ||
           (rule->kind == RULE_CONTENT &&
            (rule->content->decoder_hook || rule->content->media_hook || rule->branch_count));
}

/* The engine is given a schema that has only this rule. */
static Truth passes_rule(Solver *solver, const Node *node, const Value *value) {
    if (!node->owner || (node->owner->scope && node->rule->kind == RULE_CONTENT) ||
        (solver->runs_no_hooks && may_run_hook(node->rule)) ||
        !solver_spend(solver, may_run_hook(node->rule) ? STEPS_PER_HOOK : STEPS_PER_ENGINE_CALL))
        return TRUTH_MAYBE;
    Rule rule = *node->rule;
    if (rule.kind == RULE_TYPE)
        rule.branch_count = 0;
    Schema alone = *node->owner->schema;
    alone.rules = &rule;
    alone.rule_count = 1;
    alone.has_unevaluated = 0;
    alone.may_pass = KINDS_ALL;
    Verdict verdict =
        engine_verdict(node->owner->side->engine, &(Subject){.value = value, .schema = &alone});
    return verdict == VERDICT_VALID     ? TRUTH_YES
           : verdict == VERDICT_INVALID ? TRUTH_NO
                                        : TRUTH_MAYBE;
}

static Truth enough_items(Solver *solver, const Atom *atom, const Value *array) {
    size_t index = 0, sure = 0, possible = 0;
    FOR_ITEMS (item, array) {
        Truth truth = index++ < atom->index ? TRUTH_NO : formula_holds(solver, atom->value, item);
        possible += truth != TRUTH_NO;
        if (truth == TRUTH_YES && ++sure == atom->count)
            return TRUTH_YES;
    }
    return possible < atom->count ? TRUTH_NO : TRUTH_MAYBE;
}

static Truth items_are_unique(Solver *solver, const Value *array) {
    Arena arena = {0};
    ValueTable seen = value_table_new(&arena, array->length, LENIENT_NONE);
    FOR_ITEMS (item, array)
        value_table_add(&seen, item);
    solver_spend(solver, array->span);
    arena_free(&arena);
    return truth_of(seen.count == array->length);
}

static Truth members_hold(Solver *solver, const Atom *atom, const Value *object) {
    Truth truth = TRUTH_YES;
    FOR_MEMBERS (key, object) {
        Truth applies = formula_holds(solver, atom->key, key);
        if (applies == TRUTH_NO)
            continue;
        Truth fails = truth_and(applies, truth_not(formula_holds(solver, atom->value, key + 1)));
        if ((truth = truth_and(truth, truth_not(fails))) == TRUTH_NO)
            break;
    }
    return truth;
}

static Truth holds_if_there(Solver *solver, const Atom *atom, const Value *container) {
    solver_spend(solver, container->length / 8);
    const Value *inner = atom->op == OP_ITEM
                             ? value_item(container, atom->index)
                             : value_member(container, value_text(atom->constant->value));
    return inner ? formula_holds(solver, atom->value, inner) : TRUTH_YES;
}

static Truth number_holds(Solver *solver, const Atom *atom, const Value *value) {
    Decimal number = value_decimal(value), operand = value_decimal(atom->constant->value);
    if (atom->op == OP_MULTIPLE) {
        solver_spend(solver, value->length * (1 + operand.digits.length / 8) / BYTES_PER_STEP);
        return truth_of(decimal_is_multiple(number, operand));
    }
    return truth_of(decimal_compare(number, operand) >= (atom->op == OP_ABOVE));
}

static Truth node_holds(Solver *solver, const Node *node, const Value *value) {
    const Atom *atom = &node->atom;
    switch (atom->op) {
    case OP_AND: return all_hold(solver, node, value);
    case OP_AMONG: {
        const Constant *constant = constant_find(solver, value);
        return truth_of(constant && node_has_part(node, constant->number));
    }
    case OP_SIZE:
        return truth_of((value->kind == KIND_STRING ? utf8_count(value_text(value))
                                                    : value->length) >= atom->count);
    case OP_AT_LEAST:
    case OP_ABOVE:
    case OP_MULTIPLE: return number_holds(solver, atom, value);
    case OP_PATTERN: return pattern_holds(solver, atom->pattern, value_text(value));
    case OP_FORMAT: return truth_of(atom->format->check(value_text(value)));
    case OP_ITEM:
    case OP_PROPERTY: return holds_if_there(solver, atom, value);
    case OP_COUNT: return enough_items(solver, atom, value);
    case OP_UNIQUE: return items_are_unique(solver, value);
    case OP_MEMBERS: return members_hold(solver, atom, value);
    default: return passes_rule(solver, node, value);
    }
}

Truth formula_holds(Solver *solver, Formula formula, const Value *value) {
    if (node_of(solver, formula)->atom.op != OP_AMONG)
        formula = formula_for_kind(solver, formula, value->kind);
    if (formula == ANYTHING || formula == NOTHING)
        return truth_of(formula == ANYTHING);
    Node *node = node_of(solver, formula);
    Truth truth = node->tried_truth;
    if (node->tried != value) {
        size_t bytes = value->kind == KIND_STRING && node->atom.op != OP_AND ? value->length : 0;
        if (!solver_spend(solver, 1 + bytes / BYTES_PER_STEP / 4) || !solver_enter(solver))
            return TRUTH_MAYBE;
        truth = node_holds(solver, node, value);
        solver_leave(solver);
        node->tried = solver->steps < 0 ? NULL : value;
        node->tried_truth = (uint8_t)truth;
    }
    return formula_is_negated(formula) ? truth_not(truth) : truth;
}

const Formula *case_unmet(Solver *solver, const Case *wanted, const Value *value) {
    FOR_LIST (atom, wanted->atoms)
        if (formula_holds(solver, *atom, value) != TRUTH_YES)
            return atom;
    return NULL;
}
