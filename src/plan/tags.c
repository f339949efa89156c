/* A tag is a property that the branches of a choice hold to constants. Each such `const` or `enum`
 * is a vote for its property, and the property with the most votes is switched on. */
#include "plan/planner.h"

enum { MOST_NESTED_TAGS = 3, VOTES_NEEDED = 2 };

typedef struct Vote {
    const Value *name;
    const Choices *values;
    size_t weight;
} Vote;

typedef struct Poll {
    LIST(Vote) votes;
    size_t weight; /* of the votes being cast */
    int fuel;
} Poll;

/* Votes for `name` with the constants of `schema` or, with no name, for each of its properties. */
static void cast_votes(Poll *poll, const Schema *schema, const Value *name) {
    if (--poll->fuel < 0 || (!name && !(schema->may_pass & KIND_OBJECT)))
        return;
    FOR_RULES (rule, schema) {
        bool is_constant = rule->kind == RULE_CONST || rule->kind == RULE_ENUM;
        if (name && is_constant && !(rule->choices->kinds & KINDS_CONTAINER))
            LIST_PUSH(poll->votes, (Vote){name, rule->choices, poll->weight});
        bool is_entered = rule->kind == RULE_REF || rule->kind == RULE_ALL_OF ||
                          rule->kind == RULE_ANY_OF || rule->kind == RULE_ONE_OF ||
                          rule->kind == RULE_NOT || (rule->kind == RULE_PROPERTIES && !name);
        for (size_t i = 0; is_entered && i < rule->branch_count; i++)
            cast_votes(poll, rule->branches[i].schema, name ? name : rule->branches[i].name);
    }
}

static void poll_branch(Poll *poll, const Schema *schema, size_t weight) {
    poll->weight = weight;
    poll->fuel = MOST_SCHEMAS_PER_QUESTION;
    cast_votes(poll, schema, NULL);
}

static void poll_rule(Planner *planner, Poll *poll, const Rule *rule, const Known *known) {
    /* A condition is worth a switch even if it is the only one. */
    if (rule->kind == RULE_IF)
        poll_branch(poll, rule->branches[0].schema, VOTES_NEEDED);
    if (rule->kind != RULE_ANY_OF && rule->kind != RULE_ONE_OF)
        return;
    ViableBranches live = viable_branches(planner, rule, known);
    for (size_t i = 0; i < live.count; i++)
        poll_branch(poll, live.schemas[i], 1);
}

/* The same constants in two branches do not tell them apart, so they count once. */
static const Value *elect(Planner *planner, const Poll *poll, const Fact *facts) {
    size_t room = poll->votes.count + MOST_NESTED_TAGS, most = VOTES_NEEDED - 1;
    NameTable names = name_table_new(&planner->scratch, room);
    Vote *tallies = ARENA_ARRAY(&planner->scratch, Vote, room);
    for (; facts; facts = facts->earlier)
        name_table_add(&names, &planner->scratch, facts->name);
    size_t known_count = names.count;
    const Value *winner = NULL;
    FOR_LIST (vote, poll->votes) {
        size_t number = name_table_add(&names, &planner->scratch, vote->name);
        Vote *tally = &tallies[number];
        if (number < known_count || tally->values == vote->values)
            continue;
        *tally = (Vote){vote->name, vote->values, tally->weight + vote->weight};
        if (tally->weight > most) {
            most = tally->weight;
            winner = vote->name;
        }
    }
    return winner;
}

static const Choices *values_for(Planner *planner, Poll *poll, const Value *name) {
    size_t strings = 0, others = 0;
    FOR_LIST (vote, poll->votes) {
        if (!text_equal(value_text(vote->name), value_text(name)))
            vote->values = NULL;
        strings += vote->values ? vote->values->strings.count : 0;
        others += vote->values ? vote->values->others.count : 0;
    }
    if (!planner_allows(planner, strings + others))
        return NULL;
    Choices *values = ARENA_NEW(&planner->arena, Choices);
    *values = choices_new(&planner->arena, strings, others, LENIENT_NONE);
    FOR_LIST (vote, poll->votes)
        for (size_t i = 0; vote->values && i < choices_count(vote->values); i++)
            choices_add(values, &planner->arena, choices_at(vote->values, i));
    return values;
}

const Step *build_tag_switch(Planner *planner, Plan *plan, const Gathered *gathered,
                             const Fact *facts) {
    size_t nesting = 0;
    for (const Fact *fact = facts; fact; fact = fact->earlier)
        nesting++;
    /* Under a leniency, values that a constant accepts alike may differ to other keywords. */
    if (nesting == MOST_NESTED_TAGS || planner->program->options.leniency)
        return NULL;
    Poll poll = {0};
    FOR_LIST (rule, gathered->rules)
        poll_rule(planner, &poll, *rule, &(Known){.kinds = KIND_OBJECT, .facts = facts});
    const Value *name = poll.votes.count ? elect(planner, &poll, facts) : NULL;
    const Choices *values = name ? values_for(planner, &poll, name) : NULL;
    free(poll.votes.items);
    if (!values)
        return NULL;
    Step *step = new_step(planner, STEP_TAG);
    const Step **cases = ARENA_ARRAY(&planner->arena, const Step *, choices_count(values) + 2);
    step->tag = (TagSwitch){
        *name, word_table_new(&planner->arena, &values->strings), values, cases, plan, facts};
    return step;
}
