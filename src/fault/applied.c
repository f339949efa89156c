/* Questions about a schema together with the subschemas that it applies to the same value. */
#include "fault/applied.h"

enum { MOST_MEMBERS_COUNTED = 64, REFERENCES_FOLLOWED = 16 };

/* How many of a rule's branches are within reach. */
static size_t branches_reached(const Rule *rule, Reach reach) {
    if (rule_is_reference(rule))
        return rule->branch_count > 0;
    bool is_test = rule->kind == RULE_NOT || rule->kind == RULE_IF;
    bool is_possible = rule_is_in_place(rule) && reach >= (is_test ? REACH_TESTED : REACH_POSSIBLE);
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

/* Such as {"properties": {"id": {}}}, which strict validators want beside a `required`. */
static bool only_declares(const Rule *rule) {
    for (size_t i = 0; rule->kind == RULE_PROPERTIES && i < rule->branch_count; i++)
        if (rule->branches[i].schema->always_passes != KINDS_ALL)
            return false;
    return rule->kind == RULE_PROPERTIES;
}

const Rule *applied_sole_rule(const Schema *schema) {
    for (size_t step = 0; step < REFERENCES_FOLLOWED; step++) {
        const Rule *sole = NULL;
        FOR_RULES (rule, schema) {
            if (rule_is_remark(rule) || only_declares(rule) || (sole && rule->kind == RULE_TYPE))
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

bool applied_lists(const Schema *schema, const Value *value) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    for (size_t i = 0; i < applied.count; i++)
        FOR_RULES (rule, applied.schemas[i])
            if (rule_is_constant(rule) && choices_include(rule->choices, value))
                return true;
    return false;
}

/* The schema's own subschema for the member `key` or, if that is NULL, for the item at `index` of a
 * tuple. NULL if it has none. */
static const Schema *subschema_for(const Schema *schema, const Value *key, size_t index) {
    const Rule *rule = schema_rule(schema, key ? RULE_PROPERTIES : RULE_PREFIX_ITEMS);
    size_t number = rule && key ? name_table_find(rule->names, key) : index;
    return rule && number < rule->branch_count ? rule->branches[number].schema : NULL;
}

static bool has_tag(const AppliedSchemas *applied, const Value *key, const Value *value) {
    for (size_t i = 0; i < applied->count && !(value->kind & KINDS_CONTAINER); i++) {
        const Schema *member = subschema_for(applied->schemas[i], key, 0);
        if (member && applied_lists(member, value))
            return true;
    }
    return false;
}

bool applied_lists_member(const Schema *schema, const Value *name, const Value *value) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    return has_tag(&applied, name, value);
}

bool applied_accepts_tag(const Schema *schema, const Finding *entry, size_t levels) {
    if (!levels)
        return !(entry->instance->kind & KINDS_CONTAINER) && applied_lists(schema, entry->instance);
    const Finding *step = entry;
    for (size_t i = 1; i < levels; i++)
        step = finding_entry(step->parent);
    const Value *key = step->descent == DESCENT_MEMBER ? step->key : NULL;
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_POSSIBLE);
    for (size_t i = 0; i < applied.count; i++) {
        const Schema *inner = subschema_for(applied.schemas[i], key, step->index);
        if (inner && applied_accepts_tag(inner, entry, levels - 1))
            return true;
    }
    return false;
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
                coverage.tags += has_tag(&applied, key, key + 1);
            }
        }
    }
    for (size_t i = 0; i < applied.count; i++)
        FOR_RULES (rule, applied.schemas[i])
            if (is_wildcard(rule, container->kind))
                coverage.wildcard = container->length - coverage.named;
    return coverage;
}
