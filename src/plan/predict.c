/* Predicts from a kind or a tag alone whether a value passes a schema. MAYBE is always safe. */
#include "plan/planner.h"

static Prediction least(Prediction a, Prediction b) {
    return a < b ? a : b;
}

static Prediction of_schema(const Schema *schema, const Known *known, int *fuel);

static const Fact *fact_about(const Known *known, const Value *name) {
    const Fact *fact = known->facts;
    while (fact && !text_equal(value_text(fact->name), value_text(name)))
        fact = fact->earlier;
    return fact;
}

static bool is_present(const Fact *fact) {
    return fact->value || fact->excluded;
}

static Prediction of_choices(const Choices *choices, const Known *known) {
    if (known->value)
        return choices_find(choices, known->value) == NOT_FOUND ? NEVER : ALWAYS;
    if (!known->excluded)
        return MAYBE;
    for (size_t i = 0; i < choices_count(choices); i++)
        if (choices_find(known->excluded, choices_at(choices, i)) == NOT_FOUND)
            return MAYBE;
    return NEVER;
}

static Prediction of_required(const NameTable *names, const Known *known) {
    if (!known->facts)
        return names->count ? MAYBE : ALWAYS;
    Prediction prediction = ALWAYS;
    for (size_t i = 0; i < names->count; i++) {
        const Fact *fact = fact_about(known, &names->names[i]);
        prediction = least(prediction, !fact ? MAYBE : is_present(fact) ? ALWAYS : NEVER);
    }
    return prediction;
}

Prediction predict_rule(const Rule *rule, const Known *known) {
    if (!(rule->applies_to & known->kinds))
        return ALWAYS;
    switch (rule->kind) {
    case RULE_TYPE: return known->kinds & ~rule->types ? MAYBE : ALWAYS;
    case RULE_CONST:
    case RULE_ENUM: return of_choices(rule->choices, known);
    case RULE_REQUIRED:
        return known->kinds == KIND_OBJECT ? of_required(rule->names, known) : MAYBE;
    case RULE_MIN_LENGTH:
    case RULE_MIN_ITEMS:
    case RULE_MIN_PROPERTIES: return rule->limit ? MAYBE : ALWAYS;
    case RULE_PATTERN: return regex_matches_everything(rule->pattern) ? ALWAYS : MAYBE;
    case RULE_ANNOTATION:
    case RULE_COMMENT: return ALWAYS;
    default: return MAYBE;
    }
}

static Known known_from(const Fact *fact) {
    Kinds kinds = fact->value ? fact->value->kind : KINDS_ALL;
    /* 1 and 1.0 are equal, but draft 4 gives them different types. */
    if (kinds & (KIND_INTEGER | KIND_WHOLE))
        kinds |= KIND_INTEGER | KIND_WHOLE;
    return (Known){kinds, fact->value, fact->excluded, NULL};
}

static Prediction of_properties(const Rule *rule, const Known *known, int *fuel) {
    Prediction prediction = ALWAYS;
    size_t settled = 0;
    for (const Fact *fact = known->facts; fact; fact = fact->earlier) {
        size_t number = name_table_find(rule->names, fact->name);
        if (number == NOT_FOUND)
            continue;
        settled++;
        Known member = known_from(fact);
        if (is_present(fact))
            prediction = least(prediction, of_schema(rule->branches[number].schema, &member, fuel));
    }
    return least(prediction, settled == rule->branch_count ? ALWAYS : MAYBE);
}

static Prediction of_branches(const Rule *rule, const Known *known, int *fuel) {
    size_t counts[ALWAYS + 1] = {0};
    for (size_t i = 0; i < rule->branch_count; i++)
        counts[of_schema(rule->branches[i].schema, known, fuel)]++;
    bool is_open = counts[MAYBE];
    switch (rule->kind) {
    case RULE_ANY_OF: return counts[ALWAYS] ? ALWAYS : is_open ? MAYBE : NEVER;
    case RULE_ONE_OF:
        return counts[ALWAYS] > 1 ? NEVER : is_open ? MAYBE : counts[ALWAYS] ? ALWAYS : NEVER;
    case RULE_NOT: return is_open ? MAYBE : counts[NEVER] ? ALWAYS : NEVER;
    default: return counts[NEVER] ? NEVER : is_open ? MAYBE : ALWAYS;
    }
}

static Prediction of_rule(const Rule *rule, const Known *known, int *fuel) {
    switch (rule->kind) {
    case RULE_REF:
    case RULE_ALL_OF:
    case RULE_ANY_OF:
    case RULE_ONE_OF:
    case RULE_NOT: return of_branches(rule, known, fuel);
    case RULE_PROPERTIES:
        if (known->facts)
            return of_properties(rule, known, fuel);
        break;
    default: break;
    }
    return predict_rule(rule, known);
}

static Prediction of_schema(const Schema *schema, const Known *known, int *fuel) {
    if (!(known->kinds & schema->may_pass))
        return NEVER;
    if (!(known->kinds & ~schema->always_passes))
        return ALWAYS;
    if (!(known->facts || known->value || known->excluded) || --*fuel < 0)
        return MAYBE;
    Prediction prediction = ALWAYS;
    FOR_RULES (rule, schema)
        if (prediction != NEVER)
            prediction = least(prediction, of_rule(rule, known, fuel));
    return prediction;
}

Prediction predict(const Schema *schema, const Known *known) {
    int fuel = MOST_SCHEMAS_PER_QUESTION;
    return of_schema(schema, known, &fuel);
}

Prediction predict_member(const Schema *schema, const Value *name, const Known *known) {
    const Fact *fact = fact_about(known, name);
    if (!fact || !is_present(fact))
        return MAYBE;
    Known member = known_from(fact);
    return predict(schema, &member);
}
