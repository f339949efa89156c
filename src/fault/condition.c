/* A condition is a few clauses about members. One that needs more, or that has a rule with no
 * words, is not put at all, since half a condition would mislead. */
#include "fault/condition.h"

#include "fault/applied.h"
#include "fault/phrase.h"

enum { MOST_CLAUSES = 5, MOST_STEPS = 48, MOST_NAMES = 4, LARGEST_OBJECT = 1000 };

typedef struct Clauses {
    Buffer *out;
    const Secrets *secrets; /* NULL if no value is described */
    size_t count, steps;
    const char *joint;              /* before the next clause */
    const Value *names[MOST_NAMES]; /* the way to the member that is being described */
    size_t depth;
    bool is_negated;
} Clauses;

static bool add_schema(Clauses *clauses, const Schema *schema, const Value *value);

static const char *joint_for(const Clauses *clauses, bool needs_all) {
    return needs_all != clauses->is_negated ? " and " : " or ";
}

/* Starts a clause about the member `name`, or about the value itself if that is NULL. */
static bool begin_clause(Clauses *clauses, const Value *name, bool is_negated) {
    Buffer *out = clauses->out;
    if (clauses->count++)
        buffer_add_string(out, clauses->joint);
    clauses->joint = joint_for(clauses, true);
    for (size_t i = 0; i < clauses->depth; i++) {
        phrase_value(out, clauses->names[i]);
        if (name || i + 1 < clauses->depth)
            buffer_add_byte(out, '.');
    }
    if (name)
        phrase_value(out, name);
    buffer_add_string(out, name || clauses->depth ? " is " : "the value is ");
    buffer_add_string(out, is_negated ? "not " : "");
    return clauses->count <= MOST_CLAUSES;
}

static bool add_presence(Clauses *clauses, const Value *name, bool is_present) {
    bool fits = begin_clause(clauses, name, false);
    buffer_add_string(clauses->out, is_present != clauses->is_negated ? "present" : "absent");
    return fits;
}

static bool add_member(Clauses *clauses, const Branch *branch, const Value *object) {
    if (branch->schema->always_passes == KINDS_ALL)
        return true;
    if (clauses->depth == MOST_NAMES || (object && object->length > LARGEST_OBJECT))
        return false;
    const Value *member = value_member(object, value_text(branch->name));
    if ((object && !member) || !branch->schema->may_pass)
        return add_presence(clauses, branch->name, false);
    if (member && !(member->kind & KINDS_CONTAINER) && clauses->secrets->hiding != HIDE_VARYING) {
        bool fits = begin_clause(clauses, branch->name, false);
        if (secrets_hide(clauses->secrets, member))
            buffer_add(clauses->out, TEXT("a value that the schema tests for"));
        else
            phrase_value(clauses->out, member);
        return fits;
    }
    clauses->names[clauses->depth++] = branch->name;
    bool fits = add_schema(clauses, branch->schema, member);
    clauses->depth--;
    return fits;
}

/* A member whose value is described need not also be said to be present. */
static bool add_required(Clauses *clauses, const Rule *rule) {
    const Rule *properties = schema_rule(rule->owner, RULE_PROPERTIES);
    FOR_ITEMS (name, rule_operand(rule)) {
        size_t number = properties ? name_table_find(properties->names, name) : NOT_FOUND;
        bool is_described = properties && number != NOT_FOUND &&
                            properties->branches[number].schema->always_passes != KINDS_ALL;
        if (!is_described && !add_presence(clauses, name, true))
            return false;
    }
    return true;
}

/* Which alternative the value met is not known here, so all are told as the schema has them. */
static bool add_branches(Clauses *clauses, const Rule *rule, const Value *value) {
    for (size_t i = 0; i < rule->branch_count; i++) {
        if (i && rule_is_choice(rule))
            clauses->joint = joint_for(clauses, false);
        if (!add_schema(clauses, rule->branches[i].schema, rule_is_choice(rule) ? NULL : value))
            return false;
    }
    return true;
}

static bool add_negation(Clauses *clauses, const Schema *schema) {
    clauses->is_negated = !clauses->is_negated;
    bool fits = add_schema(clauses, schema, NULL);
    clauses->is_negated = !clauses->is_negated;
    clauses->joint = joint_for(clauses, true);
    return fits;
}

static bool add_contains(Clauses *clauses, const Rule *rule) {
    bool fits = begin_clause(clauses, NULL, clauses->is_negated);
    buffer_add(clauses->out, TEXT("an array with "));
    return fits && rule->contains->min == 1 && rule->contains->max == SIZE_MAX &&
           phrase_schema(clauses->out, rule->branches[0].schema);
}

static bool add_rule(Clauses *clauses, const Rule *rule, const Value *value) {
    switch (rule->kind) {
    case RULE_PROPERTIES:
        for (size_t i = 0; i < rule->branch_count; i++)
            if (++clauses->steps > MOST_STEPS || !add_member(clauses, &rule->branches[i], value))
                return false;
        return true;
    case RULE_REQUIRED: return add_required(clauses, rule);
    case RULE_REF:
    case RULE_ALL_OF:
    case RULE_ANY_OF:
    case RULE_ONE_OF: return add_branches(clauses, rule, value);
    case RULE_NOT: return add_negation(clauses, rule->branches[0].schema);
    case RULE_CONTAINS: return add_contains(clauses, rule);
    default:
        if (!rule_is_assertion(rule) || rule->kind == RULE_FALSE ||
            !begin_clause(clauses, NULL, clauses->is_negated))
            return false;
        phrase_rule(clauses->out, rule);
        return true;
    }
}

static bool add_schema(Clauses *clauses, const Schema *schema, const Value *value) {
    const Rule *sole = applied_sole_rule(schema);
    FOR_RULES (rule, schema) {
        bool is_implied = rule->kind == RULE_TYPE && rule != sole;
        if (rule_is_remark(rule) || is_implied || (value && !(rule->applies_to & value->kind)))
            continue;
        if (++clauses->steps > MOST_STEPS || !add_rule(clauses, rule, value))
            return false;
    }
    return true;
}

static bool add_whole(Clauses clauses, const Schema *schema, const Value *value) {
    size_t start = clauses.out->length;
    if (add_schema(&clauses, schema, value) && clauses.count)
        return true;
    clauses.out->length = start;
    return false;
}

bool condition_add(Buffer *out, const Schema *schema, const Value *value, const Secrets *secrets) {
    return add_whole((Clauses){.out = out, .secrets = secrets}, schema, value);
}

bool condition_add_negated(Buffer *out, const Schema *schema) {
    return add_whole((Clauses){.out = out, .secrets = &(Secrets){0}, .is_negated = true}, schema,
                     NULL);
}
