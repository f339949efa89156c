/* Splits a formula into cases, as a tableau does, but only where it has to.
 *
 * What must hold is assumed: a conjunction gives its parts, an atom joins the case, and a negated
 * conjunction waits as a choice among its negated parts. A choice with one alternative left is no
 * choice. Then a value is sought for the atoms alone. If there is none the case is closed, and if
 * the value happens to meet every choice the search is over. Otherwise one choice that it does not
 * meet is split. */
#include "compat/solver.h"

/* With no value to guide it, splitting is blind. It may still prove that there is none. */
enum { MOST_BLIND_SPLITS = 300 };

typedef struct Assumption {
    Node *node;
    uint32_t before; /* Node.assumed, which may be that of a search further out */
} Assumption;

typedef struct Tableau {
    Solver *solver;
    uint32_t number;
    Case wanted;
    LIST(Node *) choices;
    LIST(Assumption) trail;
    uint64_t mark; /* under which Node.implied_truth is up to date */
    size_t blind_splits;
} Tableau;

typedef struct Checkpoint {
    size_t atoms, choices, trail;
} Checkpoint;

static Checkpoint checkpoint(const Tableau *tableau) {
    return (Checkpoint){tableau->wanted.atoms.count, tableau->choices.count, tableau->trail.count};
}

static void roll_back(Tableau *tableau, Checkpoint point) {
    while (tableau->trail.count > point.trail) {
        Assumption last = tableau->trail.items[--tableau->trail.count];
        last.node->assumed = last.before;
    }
    tableau->wanted.atoms.count = point.atoms;
    tableau->choices.count = point.choices;
}

static bool is_assumed(const Tableau *tableau, const Node *node) {
    return node->assumed / 2 == tableau->number;
}

/* False if the opposite is assumed already. */
static bool assume(Tableau *tableau, Formula formula) {
    if (formula == ANYTHING || formula == NOTHING)
        return formula == ANYTHING;
    Node *node = node_of(tableau->solver, formula);
    if (is_assumed(tableau, node))
        return node->assumed % 2 == formula_is_negated(formula);
    solver_spend(tableau->solver, 1);
    LIST_PUSH(tableau->trail, (Assumption){node, node->assumed});
    node->assumed = tableau->number * 2 + formula_is_negated(formula);
    if (node->atom.op != OP_AND)
        LIST_PUSH(tableau->wanted.atoms, formula);
    else if (formula_is_negated(formula))
        LIST_PUSH(tableau->choices, node);
    else
        for (size_t i = 0; i < node->atom.part_count; i++)
            if (!assume(tableau, node->parts[i]))
                return false;
    return true;
}

/* What the assumptions say of a formula by their form alone. */
static Truth implied(Tableau *tableau, Formula formula) {
    Node *node = node_of(tableau->solver, formula);
    Truth truth = TRUTH_MAYBE;
    if (is_assumed(tableau, node)) {
        truth = node->assumed % 2 ? TRUTH_NO : TRUTH_YES;
    } else if (node->visits[0] == tableau->mark) {
        truth = node->implied_truth;
    } else if (node->atom.op == OP_AND) {
        truth = TRUTH_YES;
        size_t i = 0;
        for (; i < node->atom.part_count && truth != TRUTH_NO; i++) {
            Truth part = implied(tableau, node->parts[i]);
            truth = part == TRUTH_YES ? truth : part;
        }
        solver_spend(tableau->solver, 1 + i / 4);
        node->visits[0] = tableau->mark;
        node->implied_truth = (uint8_t)truth;
    }
    if (truth == TRUTH_MAYBE || !formula_is_negated(formula))
        return truth;
    return truth == TRUTH_YES ? TRUTH_NO : TRUTH_YES;
}

/* How many alternatives of a choice are left, with the last in `*last`. SIZE_MAX if one holds. */
static size_t count_alternatives(Tableau *tableau, const Node *choice, Formula *last) {
    size_t count = 0;
    solver_spend(tableau->solver, 1 + choice->atom.part_count / 4);
    for (size_t i = 0; i < choice->atom.part_count; i++) {
        Truth truth = implied(tableau, formula_not(choice->parts[i]));
        if (truth == TRUTH_YES)
            return SIZE_MAX;
        if (truth == TRUTH_MAYBE) {
            *last = formula_not(choice->parts[i]);
            count++;
        }
    }
    return count;
}

/* Assumes what is left of each choice that has only one alternative. False if one has none. */
static bool propagate(Tableau *tableau) {
    for (size_t assumed = SIZE_MAX; assumed != tableau->trail.count;) {
        if (tableau->solver->steps < 0)
            break;
        assumed = tableau->trail.count;
        tableau->mark = solver_new_mark(tableau->solver);
        for (size_t i = 0; i < tableau->choices.count; i++) {
            Formula last = NOTHING;
            if (count_alternatives(tableau, tableau->choices.items[i], &last) <= 1 &&
                !assume(tableau, last))
                return false;
        }
    }
    return true;
}

/* A choice that `value`, which may be NULL, does not meet; or NULL. Those with few alternatives
 * come first, and those that have closed cases before: otherwise the same contradiction would be
 * found again under every combination of the choices that have nothing to do with it. */
static Node *pick_choice(Tableau *tableau, const Value *value) {
    Node *best = NULL;
    uint64_t best_count = 0;
    tableau->mark = solver_new_mark(tableau->solver);
    for (size_t i = tableau->choices.count; i--;) {
        Node *choice = tableau->choices.items[i];
        Formula last;
        size_t count = count_alternatives(tableau, choice, &last);
        if (count == SIZE_MAX ||
            (best && count * (best->failures + 1ULL) >= best_count * (choice->failures + 1ULL)))
            continue;
        if (!value || formula_holds(tableau->solver, choice->formula, value) != TRUTH_NO) {
            best = choice;
            best_count = count;
        }
    }
    return best;
}

static Answer explore(Tableau *tableau);

static Answer split(Tableau *tableau, Node *choice) {
    Solver *solver = tableau->solver;
    Answer answer = NO_VALUE;
    size_t count = choice->atom.part_count, first = solver_roll(solver, count);
    for (size_t i = 0; i < count && !answer.value; i++) {
        Formula alternative = formula_not(choice->parts[(first + i) % count]);
        Checkpoint point = checkpoint(tableau);
        tableau->mark = solver_new_mark(solver);
        if (implied(tableau, alternative) != TRUTH_NO && assume(tableau, alternative))
            answer = answer_either(answer, explore(tableau));
        roll_back(tableau, point);
    }
    choice->failures += answer_is_none(answer);
    return answer;
}

static Answer explore(Tableau *tableau) {
    Solver *solver = tableau->solver;
    if (!propagate(tableau))
        return NO_VALUE;
    if (solver->steps < 0 || !solver_enter(solver))
        return solver_gave_up(solver);
    Answer answer = solve_case(solver, &tableau->wanted);
    if (answer.value || (answer.why_unknown && tableau->blind_splits++ < MOST_BLIND_SPLITS)) {
        Node *choice = pick_choice(tableau, answer.value);
        answer = choice ? split(tableau, choice) : answer;
    }
    solver_leave(solver);
    return answer;
}

Answer solve_cases(Solver *solver, Formula formula, Kinds kind) {
    Tableau tableau = {solver, ++solver->case_count, .wanted.kind = kind};
    Answer answer = assume(&tableau, formula) ? explore(&tableau) : NO_VALUE;
    roll_back(&tableau, (Checkpoint){0});
    free(tableau.wanted.atoms.items);
    free(tableau.choices.items);
    free(tableau.trail.items);
    return answer;
}
