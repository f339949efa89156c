/* Why an `anyOf` or a `oneOf` refuses. A value fails every alternative, so the one to look into is
 * the one that took the place of the alternative by which the accepting schema takes the value.
 * Which that is, is a guess. It decides only how a break is worded and where it is placed. */
#include "compat/breaks.h"

enum { MOST_ROUNDS = 200 };

typedef struct Choice {
    const Subschema *owner;
    const Rule *rule;
} Choice;

static const Subschema *alternative(Solver *solver, Choice choice, size_t index) {
    return rule_target(solver, choice.owner, choice.rule, index);
}

static bool has_alternative(Solver *solver, Choice choice, const Subschema *wanted) {
    for (size_t i = 0; i < choice.rule->branch_count; i++)
        if (alternative(solver, choice, i)->same == wanted->same)
            return true;
    return false;
}

/* Counts the alternatives that take the value, and notes the first two. */
static ChoiceFailure find_matches(Solver *solver, Choice choice, const Value *value) {
    ChoiceFailure found = {0};
    for (size_t i = 0; i < choice.rule->branch_count && found.match_count < 2; i++)
        if (formula_holds(solver, subschema_formula(solver, alternative(solver, choice, i)),
                          value) == TRUTH_YES)
            found.matches[found.match_count++] = i;
    return found;
}

static bool is_accounted_for(Solver *solver, const Step *step, Choice other) {
    for (; step->parent && rule_is_in_place(step->via.rule); step = step->parent)
        for (size_t i = 0; step->replaced && i < other.rule->branch_count; i++)
            if (alternative(solver, other, i) == step->replaced)
                return true;
    return false;
}

/* The accepting schema's choice that is most like `own`. Its rule is NULL if there is none. */
static Choice find_counterpart(Solver *solver, const Step *step, Choice own, const Site *site) {
    Choice best = {0};
    size_t best_score = 0;
    FOR_LIST (applied, site->accepting) {
        FOR_RULES (rule, applied->subschema->schema) {
            Choice other = {applied->subschema, rule};
            if ((rule->kind != RULE_ANY_OF && rule->kind != RULE_ONE_OF) ||
                is_accounted_for(solver, step, other))
                continue;
            size_t score = 1U + (rule->kind == own.rule->kind) +
                           (rule->branch_count == own.rule->branch_count);
            for (size_t i = 0; i < rule->branch_count && solver->steps >= 0; i++)
                score += has_alternative(solver, own, alternative(solver, other, i)) ? 2 : 0;
            if (score > best_score) {
                best = other;
                best_score = score;
            }
        }
    }
    return best;
}

static size_t count_equal_members(const Value *a, const Value *b) {
    size_t count = 0;
    if (value_is(a, KIND_OBJECT)) {
        FOR_MEMBERS (key, a) {
            const Value *other = value_member(b, value_text(key));
            count += other && value_equal(key + 1, other, LENIENT_NONE);
        }
    }
    return count;
}

/* How alike two subschemas are written. A shared `$ref` nearly settles it. */
static size_t likeness(const Subschema *a, const Subschema *b) {
    enum { SAME_REFERENCE = 1000 };
    const Value *left = a->schema->value, *right = b->schema->value;
    size_t count = count_equal_members(left, right);
    const Value *reference = value_member(left, TEXT("$ref"));
    const Value *other = value_member(right, TEXT("$ref"));
    if (reference && other && value_equal(reference, other, LENIENT_NONE))
        count += SAME_REFERENCE;
    return count + count_equal_members(value_member(left, TEXT("properties")),
                                       value_member(right, TEXT("properties")));
}

/* Which of `own`'s alternatives is a changed form of the `index`-th of `other`, or NOT_FOUND. */
static size_t find_successor(Solver *solver, Choice own, Choice other, size_t index, Kinds kind) {
    const Subschema *lost = alternative(solver, other, index);
    size_t best = NOT_FOUND, best_score = 0;
    for (size_t i = 0; i < own.rule->branch_count; i++) {
        const Subschema *candidate = alternative(solver, own, i);
        if (has_alternative(solver, other, candidate))
            continue;
        size_t score = i == index && own.rule->branch_count == other.rule->branch_count;
        if (candidate->schema->may_pass & kind || score)
            score += 2 * likeness(lost, candidate) + !!(candidate->schema->may_pass & kind);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

/* The one alternative that takes any value of this kind, or NOT_FOUND. */
static size_t sole_taker(Choice own, Kinds kind) {
    size_t found = NOT_FOUND;
    for (size_t i = 0; i < own.rule->branch_count; i++) {
        if (!(own.rule->branches[i].schema->may_pass & kind))
            continue;
        if (found != NOT_FOUND)
            return NOT_FOUND;
        found = i;
    }
    return found;
}

/* Accounts for the example at `site`, whose value is in `fails`. Returns the values that are
 * thereby accounted for too. */
static Formula explain(BreakSearch *search, Break found, Formula fails) {
    Solver *solver = search->solver;
    const Value *value = found.site->value;
    Choice own = {found.step->subschema, found.demand->at.rule};
    found.choice = find_matches(solver, own, value);
    if (found.choice.match_count == 2) {
        add_break(search, found);
        size_t *pair = found.choice.matches;
        return formula_and(solver, subschema_formula(solver, alternative(solver, own, pair[0])),
                           subschema_formula(solver, alternative(solver, own, pair[1])));
    }
    Choice other = find_counterpart(solver, found.step, own, found.site);
    ChoiceFailure taken = other.rule ? find_matches(solver, other, value) : (ChoiceFailure){0};
    Formula alike = formula_kinds(solver, value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind);
    size_t next = sole_taker(own, value->kind);
    if (taken.match_count) {
        found.choice.lost = alternative(solver, other, taken.matches[0]);
        alike = subschema_formula(solver, found.choice.lost);
        next = find_successor(solver, own, other, taken.matches[0], value->kind);
    }
    if (next == NOT_FOUND)
        add_break(search, found);
    else
        add_step(search, (Step){alternative(solver, own, next),
                                found.step,
                                {own.owner, own.rule, next, ANYTHING},
                                formula_and(solver, fails, alike),
                                found.choice.lost,
                                {.value = found.site->example}});
    return alike;
}

void examine_choice(BreakSearch *search, const Step *step, const Demand *demand, Formula given) {
    Solver *solver = search->solver;
    Formula fails = formula_and(solver, given, formula_not(demand->formula)), left = fails;
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        Answer answer = ask_at(search, step, left);
        if (answer.why_unknown)
            add_unknown(search, step, demand, answer);
        if (!answer.value)
            return;
        Site site = site_find(search, step, left, answer.value);
        Formula done =
            explain(search, (Break){.step = step, .demand = demand, .site = &site}, fails);
        left = formula_and(solver, left, formula_not(done));
        site_free(&site);
    }
}
