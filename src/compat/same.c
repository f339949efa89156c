/* Finds the subschemas that are written alike, whatever their file, dialect, annotations, order of
 * branches or use of `$ref`. Real changes are small, so this sets nearly everything aside.
 *
 * Schemas are recursive, so it works as the minimising of an automaton does: all subschemas start
 * in one class, and a class is split until its members agree on their facts. A fact is an
 * assertion, or a branch along with the class that it leads to. */
#include "compat/translate.h"

typedef struct Fact {
    uint32_t label;
    const Subschema *target; /* or NULL */
} Fact;

typedef struct Refinement {
    Solver *solver;
    LIST(Fact) facts;
    LIST(size_t) starts; /* of each subschema's facts, and the end of the last one's */
    uint32_t *classes;   /* each is the number of its first subschema */
    Arena signatures;
} Refinement;

/* What a chain of subschemas that have only a `$ref` leads to. */
static const Subschema *skip_references(Solver *solver, const Subschema *subschema) {
    enum { LONGEST_CHAIN = 100 };
    for (size_t i = 0; i < LONGEST_CHAIN && subschema->schema->rule_count == 1; i++) {
        const Rule *rule = subschema->schema->rules;
        bool is_reference = rule->kind == RULE_REF || rule->kind == RULE_DYNAMIC_REF ||
                            (rule->kind == RULE_ALL_OF && rule->branch_count == 1);
        if (!is_reference)
            break;
        subschema = rule_target(solver, subschema, rule, 0);
    }
    return subschema;
}

/* All that a branch means apart from its subschema. It is made as an atom only to number it. */
static uint32_t branch_label(Solver *solver, const Subschema *owner, const Rule *rule,
                             size_t index) {
    Atom label = {OP_TRUE, .key = rule->kind << KIND_COUNT | rule->applies_to};
    const Branch *branch = &rule->branches[index];
    switch (rule->kind) {
    case RULE_REF:
    case RULE_DYNAMIC_REF: label.key = RULE_ALL_OF << KIND_COUNT | rule->applies_to; break;
    case RULE_PATTERN_PROPERTIES: label.value = branch_key(solver, owner, rule, index); break;
    case RULE_PROPERTIES:
    case RULE_DEPENDENT_SCHEMAS: label.constant = constant_of(solver, branch->name); break;
    case RULE_PREFIX_ITEMS: label.index = index; break;
    case RULE_ITEMS: label.index = rule->limit; break;
    case RULE_CONTAINS:
        label.count = rule->contains->min;
        label.index = rule->contains->max;
        label.value = rule->contains->evaluates;
        break;
    case RULE_CONTENT:
        label.count = keyword_formula(solver, rule->content->encoding);
        label.index = keyword_formula(solver, rule->content->media_type);
        break;
    default: break;
    }
    return formula_atom(solver, label);
}

static void add_facts(Refinement *refinement, const Subschema *owner, const Rule *rule) {
    Solver *solver = refinement->solver;
    Fact fact = {0};
    if (rule->kind < RULE_REF)
        fact.label = assertion_formula(solver, owner, rule);
    else if (rule->kind < RULE_ANNOTATION && !rule->branch_count)
        fact.label = rule_formula(solver, owner, rule);
    if (fact.label != ANYTHING)
        LIST_PUSH(refinement->facts, fact);
    for (size_t i = 0; i < rule_target_count(rule); i++) {
        fact.label = branch_label(solver, owner, rule, i);
        fact.target = skip_references(solver, rule_target(solver, owner, rule, i));
        LIST_PUSH(refinement->facts, fact);
    }
}

static int compare_words(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* A subschema's facts, in an order that does not depend on how they were written. */
static Text signature(Refinement *refinement, size_t number) {
    size_t first = refinement->starts.items[number];
    size_t count = refinement->starts.items[number + 1] - first;
    uint64_t *words = arena_take(&refinement->signatures, count + 1, sizeof *words);
    for (size_t i = 0; i < count; i++) {
        const Fact *fact = &refinement->facts.items[first + i];
        words[i] = (uint64_t)fact->label << 32 |
                   (fact->target ? refinement->classes[fact->target->number] : UINT32_MAX);
    }
    qsort(words, count, sizeof *words, compare_words);
    words[count] = refinement->classes[number];
    solver_spend(refinement->solver, 2 + count);
    return (Text){(const char *)words, (count + 1) * sizeof *words};
}

/* Returns how many classes there are afterwards. */
static size_t split_classes(Refinement *refinement) {
    Solver *solver = refinement->solver;
    uint32_t *classes = allocate_zeroed(solver->subschemas.count, sizeof *classes);
    Map firsts = {0};
    FOR_LIST (subschema, solver->subschemas) {
        void **first = map_slot(&firsts, signature(refinement, (*subschema)->number));
        *first = *first ? *first : *subschema;
        classes[(*subschema)->number] = ((const Subschema *)*first)->number;
    }
    size_t count = firsts.count;
    map_free(&firsts);
    arena_reset(&refinement->signatures);
    free(refinement->classes);
    refinement->classes = classes;
    return count;
}

/* Sets nothing aside unless the classes come to rest. */
static void refine(Refinement *refinement) {
    Solver *solver = refinement->solver;
    refinement->classes = allocate_zeroed(solver->subschemas.count, sizeof(uint32_t));
    for (size_t before = 0, after = 1; after != before; after = split_classes(refinement)) {
        if (solver->steps < 0)
            return;
        before = after;
    }
    FOR_LIST (subschema, solver->subschemas) {
        const Subschema *target = skip_references(solver, *subschema);
        (*subschema)->same = solver->subschemas.items[refinement->classes[target->number]];
    }
}

void find_same_subschemas(Solver *solver) {
    Refinement refinement = {.solver = solver};
    /* The list grows as branches are followed. */
    for (size_t i = 0; i < solver->subschemas.count && solver->steps >= 0; i++) {
        const Subschema *subschema = solver->subschemas.items[i];
        LIST_PUSH(refinement.starts, refinement.facts.count);
        FOR_RULES (rule, subschema->schema)
            add_facts(&refinement, subschema, rule);
    }
    LIST_PUSH(refinement.starts, refinement.facts.count);
    if (solver->steps >= 0)
        refine(&refinement);
    free(refinement.facts.items);
    free(refinement.starts.items);
    free(refinement.classes);
    arena_free(&refinement.signatures);
}
