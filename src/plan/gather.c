/* Flattens schemas into one list of rules. A schema that is met twice counts once. */
#include "plan/planner.h"

typedef struct Gatherer {
    Planner *planner;
    const Known *known;
    bool for_annotations;
    Gathered gathered;
    size_t effort; /* rules looked at */
} Gatherer;

const Schema *consequence_of(const Rule *condition, RuleKind kind) {
    const Rule *rule = schema_rule(condition->owner, kind);
    return rule ? rule->branches[0].schema : NULL;
}

static void take_schema(Gatherer *gatherer, const Schema *schema);

/* Keeps a rule that may go either way. */
static void take_by_prediction(Gatherer *gatherer, const Rule *rule, Prediction prediction) {
    gatherer->gathered.fails |= prediction == NEVER;
    if (prediction == MAYBE)
        LIST_PUSH(gatherer->gathered.rules, rule);
}

static void take_choice(Gatherer *gatherer, const Rule *rule) {
    ViableBranches live = viable_branches(gatherer->planner, rule, gatherer->known);
    bool is_met = live.has_sure_one && rule->kind == RULE_ANY_OF && !gatherer->for_annotations;
    if (live.count == 1)
        take_schema(gatherer, live.schemas[0]);
    else
        take_by_prediction(gatherer, rule, is_met ? ALWAYS : live.count ? MAYBE : NEVER);
}

static void take_condition(Gatherer *gatherer, const Rule *rule) {
    const Schema *then = consequence_of(rule, RULE_THEN),
                 *otherwise = consequence_of(rule, RULE_ELSE);
    Prediction prediction = predict(rule->branches[0].schema, gatherer->known);
    if (prediction == MAYBE && (then || otherwise || gatherer->for_annotations))
        LIST_PUSH(gatherer->gathered.rules, rule);
    if (prediction == ALWAYS && gatherer->for_annotations)
        take_schema(gatherer, rule->branches[0].schema);
    if (prediction == ALWAYS && then)
        take_schema(gatherer, then);
    if (prediction == NEVER && otherwise)
        take_schema(gatherer, otherwise);
}

static void take_rule(Gatherer *gatherer, const Rule *rule) {
    switch (rule->kind) {
    case RULE_REF:
    case RULE_ALL_OF:
        for (size_t i = 0; i < rule->branch_count; i++)
            take_schema(gatherer, rule->branches[i].schema);
        break;
    case RULE_ANY_OF:
    case RULE_ONE_OF: take_choice(gatherer, rule); break;
    case RULE_NOT:
        take_by_prediction(gatherer, rule,
                           ALWAYS - predict(rule->branches[0].schema, gatherer->known));
        break;
    case RULE_IF: take_condition(gatherer, rule); break;
    case RULE_THEN:
    case RULE_ELSE: break;
    default:
        /* The inline schemas of a `type` evaluate things even if one of its names is enough. */
        take_by_prediction(gatherer, rule,
                           gatherer->for_annotations && rule->branch_count
                               ? MAYBE
                               : predict_rule(rule, gatherer->known));
    }
}

static void take_schema(Gatherer *gatherer, const Schema *schema) {
    Planner *planner = gatherer->planner;
    Kinds kind = gatherer->known->kinds;
    gatherer->gathered.fails |= !(schema->may_pass & kind);
    if (gatherer->gathered.fails || planner->visits[schema->number] == planner->gathering ||
        (schema->always_passes & kind && !gatherer->for_annotations))
        return;
    planner->visits[schema->number] = planner->gathering;
    gatherer->effort += schema->rule_count;
    FOR_RULES (rule, schema)
        if (rule->applies_to & kind)
            take_rule(gatherer, rule);
}

Gathered gather(Planner *planner, const Schema *const *schemas, size_t count, const Known *known,
                bool for_annotations) {
    Gatherer gatherer = {.planner = planner, .known = known, .for_annotations = for_annotations};
    planner->gathering++;
    for (size_t i = 0; i < count; i++)
        take_schema(&gatherer, schemas[i]);
    /* A rule that is passed over takes a little time, and one that is kept takes memory too. */
    size_t work = gatherer.effort / 32;
    FOR_LIST (rule, gatherer.gathered.rules)
        work += 1 + (is_in_pass(*rule) ? (*rule)->branch_count : 0);
    planner_allows(planner, work);
    return gatherer.gathered;
}
