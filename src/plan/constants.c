/* To give each value a title, schemas write `oneOf: [{"const": "a", "title": "A"}, ...]` in place
 * of an `enum`. Joining such branches makes the choice one lookup again. */
#include "plan/planner.h"

/* The constants of a schema that asks nothing else of a value of the known kind, or NULL. */
static const Choices *sole_constants(Planner *planner, const Schema *schema, const Known *known) {
    if (schema->loop)
        return NULL;
    Gathered gathered = gather(planner, &schema, 1, known, false);
    const Rule *rule = !gathered.fails && gathered.rules.count == 1 ? *gathered.rules.items : NULL;
    free(gathered.rules.items);
    return rule && (rule->kind == RULE_CONST || rule->kind == RULE_ENUM) ? rule->choices : NULL;
}

/* Whether no value can be among both. A loose boolean is among constants that it does not equal. */
static bool are_apart(const Choices *joined, const Choices *more, Leniency leniency) {
    if (leniency & LENIENT_BOOLEANS && more->kinds & KIND_BOOLEAN)
        return false;
    for (size_t i = 0; i < choices_count(more); i++)
        if (choices_find(joined, choices_at(more, i)) != NOT_FOUND)
            return false;
    return true;
}

const Rule *take_constant_branches(Planner *planner, const Rule *choice, ViableBranches *live,
                                   const Known *known) {
    if (known->kinds & KINDS_CONTAINER)
        return NULL;
    const Choices **constants = ARENA_ARRAY(&planner->scratch, const Choices *, live->count);
    size_t count = 0, strings = 0, others = 0;
    for (size_t i = 0; i < live->count && planner->allowance >= 0; i++) {
        constants[i] = sole_constants(planner, live->schemas[i], known);
        if (constants[i]) {
            count++;
            strings += constants[i]->strings.count;
            others += constants[i]->others.count;
        }
    }
    if (count < 2 || !planner_allows(planner, strings + others))
        return NULL;

    Leniency leniency = planner->program->options.leniency;
    Choices *joined = ARENA_NEW(&planner->arena, Choices);
    *joined = choices_new(&planner->arena, strings, others, leniency);
    size_t kept = 0;
    for (size_t i = 0; i < live->count; i++) {
        /* A value in two branches fails a `oneOf`, so the later one stays a branch of its own. */
        if (constants[i] &&
            (choice->kind == RULE_ANY_OF || are_apart(joined, constants[i], leniency)))
            for (size_t n = 0; n < choices_count(constants[i]); n++)
                choices_add(joined, &planner->arena, choices_at(constants[i], n));
        else
            live->schemas[kept++] = live->schemas[i];
    }
    live->count = kept;

    Rule *rule = ARENA_NEW(&planner->arena, Rule);
    *rule = *choice;
    rule->kind = RULE_ENUM;
    rule->branch_count = 0;
    rule->choices = joined;
    return rule;
}
