/* Questions about a schema together with the subschemas that it applies to the same value. */
#include "fault/applied.h"

enum { MOST_MEMBERS_COUNTED = 64, REFERENCES_FOLLOWED = 16 };

/* How many of a rule's branches are within reach. */
static size_t branches_reached(const Rule *rule, Reach reach) {
    if (rule_is_reference(rule))
        return rule->branch_count > 0;
    bool is_possible = reach == REACH_POSSIBLE && rule_is_in_place(rule) &&
                       rule->kind != RULE_NOT && rule->kind != RULE_IF;
    return rule->kind == RULE_ALL_OF || is_possible ? rule->branch_count : 0;
}

void applied_collect(AppliedSchemas *applied, const Schema *schema, Reach reach) {
    applied->schemas[0] = schema;
    applied->count = 1;
    for (size_t at = 0; at < applied->count; at++) {
        FOR_RULES (rule, applied->schemas[at]) {
            size_t reached = branches_reached(rule, reach);
            for (size_t i = 0; i < reached && applied->count < MOST_APPLIED_SCHEMAS; i++)
                applied->schemas[applied->count++] = rule->branches[i].schema;
        }
    }
}

const Rule *applied_rule(const Schema *schema, RuleKind kind) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_CERTAIN);
    const Rule *rule = NULL;
    for (size_t i = 0; i < applied.count && !rule; i++)
        rule = schema_rule(applied.schemas[i], kind);
    return rule;
}

const Rule *applied_sole_rule(const Schema *schema) {
    for (size_t step = 0; step < REFERENCES_FOLLOWED; step++) {
        const Rule *sole = NULL;
        FOR_RULES (rule, schema) {
            if (rule_is_remark(rule) || (sole && rule->kind == RULE_TYPE))
                continue;
            if (sole && sole->kind != RULE_TYPE)
                return NULL;
            sole = rule;
        }
        if (!sole || sole->kind != RULE_REF)
            return sole;
        schema = sole->branches[0].schema;
    }
    return NULL;
}

const Value *applied_text(const Schema *schema, Text keyword) {
    for (size_t step = 0; schema && step < REFERENCES_FOLLOWED; step++) {
        const Value *text = value_member(schema->value, keyword);
        if (value_is(text, KIND_STRING) && text->length)
            return text;
        const Rule *reference = schema_rule(schema, RULE_REF);
        schema = reference ? reference->branches[0].schema : NULL;
    }
    return NULL;
}

static bool names_key(const AppliedSchemas *applied, const Value *key) {
    for (size_t i = 0; i < applied->count; i++)
        FOR_RULES (rule, applied->schemas[i])
            if ((rule->kind == RULE_PROPERTIES || rule->kind == RULE_REQUIRED) &&
                name_table_find(rule->names, key) != NOT_FOUND)
                return true;
    return false;
}

bool applied_declares(const Schema *schema, const Value *key) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    return names_key(&applied, key);
}

static bool choices_include(const Choices *choices, const Value *value) {
    if (value->kind == KIND_STRING && choices->strings.count &&
        name_table_find(&choices->strings, value) != NOT_FOUND)
        return true;
    return choices->others.count && value_table_find(&choices->others, value) != NOT_FOUND;
}

static bool lists_value(const Schema *schema, const Value *value) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    for (size_t i = 0; i < applied.count; i++)
        FOR_RULES (rule, applied.schemas[i])
            if (rule_is_constant(rule) && choices_include(rule->choices, value))
                return true;
    return false;
}

/* `key` is NULL for the item at `index`. */
static bool has_tag(const AppliedSchemas *applied, const Value *key, size_t index,
                    const Value *value) {
    if (value->kind & KINDS_CONTAINER)
        return false;
    for (size_t i = 0; i < applied->count; i++) {
        const Rule *rule =
            schema_rule(applied->schemas[i], key ? RULE_PROPERTIES : RULE_PREFIX_ITEMS);
        if (!rule)
            continue;
        size_t number = key ? name_table_find(rule->names, key) : index;
        if (number < rule->branch_count && lists_value(rule->branches[number].schema, value))
            return true;
    }
    return false;
}

bool applied_accepts_tag(const Schema *schema, const Finding *entry) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    const Value *key = entry->descent == DESCENT_MEMBER ? entry->key : NULL;
    return has_tag(&applied, key, entry->index, entry->instance);
}

static bool is_wildcard(const Rule *rule, Kinds kind) {
    if (!(rule->applies_to & kind) || !rule->branch_count)
        return false;
    const Schema *schema = rule->branches[0].schema;
    bool is_telling = schema->may_pass && schema->always_passes != KINDS_ALL;
    return rule->kind == RULE_PATTERN_PROPERTIES || rule->kind == RULE_PREFIX_ITEMS ||
           ((rule->kind == RULE_ADDITIONAL_PROPERTIES || rule->kind == RULE_ITEMS) && is_telling);
}

bool applied_is_map(const Schema *schema) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    for (size_t i = 0; i < applied.count; i++)
        FOR_RULES (rule, applied.schemas[i])
            if (is_wildcard(rule, KIND_OBJECT) || rule->kind == RULE_PROPERTY_NAMES)
                return true;
    return false;
}

Coverage applied_coverage(const Schema *schema, const Value *container) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    Coverage coverage = {0};
    if (container->kind == KIND_OBJECT) {
        size_t seen = 0;
        FOR_MEMBERS (key, container) {
            if (seen++ == MOST_MEMBERS_COUNTED)
                break;
            if (names_key(&applied, key)) {
                coverage.named++;
                coverage.tags += has_tag(&applied, key, 0, key + 1);
            }
        }
    }
    for (size_t i = 0; i < applied.count; i++)
        FOR_RULES (rule, applied.schemas[i])
            if (is_wildcard(rule, container->kind))
                coverage.wildcard = container->length - coverage.named;
    return coverage;
}
