/* What a schema says about a value together with the subschemas that it applies in place. Findings
 * tell only what failed, so this is how to learn what a branch knows and accepts. Collecting stops
 * at a fixed number of schemas: the result only guides the choice of words, and must stay cheap. */
#pragma once

#include "engine/finding.h"

enum { MOST_APPLIED_SCHEMAS = 256 };

typedef enum Reach {
    REACH_CERTAIN,  /* through `$ref` and `allOf` */
    REACH_POSSIBLE, /* through alternatives and conditions too */
    REACH_TESTED,   /* and into `if` and `not` */
} Reach;

typedef struct AppliedSchemas {
    const Schema *schemas[MOST_APPLIED_SCHEMAS];
    size_t count;
} AppliedSchemas;

void applied_collect(AppliedSchemas *applied, const Schema *schema, Reach reach);

/* The first rule of this kind that is certain to apply with `schema`, or NULL. */
const Rule *applied_rule(const Schema *schema, RuleKind kind);

/* What a schema does, if it is one rule, perhaps behind `$ref`s or beside a `type`. Else NULL. */
const Rule *applied_sole_rule(const Schema *schema);

/* The string under a keyword such as `title` in a schema or in what it refers to, or NULL. */
const Value *applied_text(const Schema *schema, Text keyword);

/* Whether `properties` or `required` names this key. */
bool applied_declares(const Schema *schema, const Value *key);

/* Whether the schema has a subschema for members of any name, or of names that match a pattern. */
bool applied_is_map(const Schema *schema);

/* Whether a `const` or an `enum` of the schema lists the value. */
bool applied_lists(const Schema *schema, const Value *value);

/* Whether the schema lists `value` for the member `name`. */
bool applied_lists_member(const Schema *schema, const Value *name, const Value *value);

/* Whether the schema lists the value that `entry` went into, which is `levels` members or items
 * below the schema's own value. */
bool applied_accepts_tag(const Schema *schema, const Finding *entry, size_t levels);

/* How much of a container a schema has something to say about. */
typedef struct Coverage {
    size_t tags;     /* members whose value it lists */
    size_t named;    /* members that it names, tags too */
    size_t wildcard; /* other members or items, if it has a schema for the likes of them */
} Coverage;

Coverage applied_coverage(const Schema *schema, const Value *container);

static inline bool rule_is_reference(const Rule *rule) {
    return rule->kind == RULE_REF || rule->kind == RULE_DYNAMIC_REF;
}

static inline bool rule_is_choice(const Rule *rule) {
    return rule->kind == RULE_ANY_OF || rule->kind == RULE_ONE_OF;
}

static inline bool rule_is_constant(const Rule *rule) {
    return rule->kind == RULE_CONST || rule->kind == RULE_ENUM;
}

static inline bool rule_is_remark(const Rule *rule) {
    return rule->kind == RULE_ANNOTATION || rule->kind == RULE_COMMENT;
}

/* The schema of the `if` that a `then` or an `else` goes with. */
static inline const Schema *rule_condition(const Rule *rule) {
    return schema_rule(rule->owner, RULE_IF)->branches[0].schema;
}

/* The schema's finding that first came to this finding's value. */
static inline const Finding *finding_entry(const Finding *finding) {
    while (finding->parent && (finding->rule || finding->descent == DESCENT_NONE))
        finding = finding->parent;
    return finding;
}
