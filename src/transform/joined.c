/* Joining is a breadth-first search, run twice: for what is certain, and then for everything else.
 * The second half of this file goes from a container's schemas to those of a member or an item. */
#include "transform/joined.h"

enum { PATTERN_STEPS_PER_BYTE = 100 };

static void visit(Joiner *joiner, Map *seen, const Schema *schema, bool is_certain) {
    void **slot = map_slot(seen, map_address(schema));
    if (!*slot)
        LIST_PUSH(joiner->found, (Member){schema, is_certain});
    *slot = joiner;
}

static bool is_followed(const Rule *rule, bool is_certain) {
    if (is_certain)
        return rule->kind == RULE_REF || rule->kind == RULE_ALL_OF;
    return rule_is_in_place(rule) && rule->kind != RULE_NOT;
}

static void search(Joiner *joiner, Map *seen, bool is_certain) {
    FOR_LIST (seed, joiner->seeds)
        if (seed->is_certain == is_certain)
            visit(joiner, seen, seed->schema, is_certain);
    for (size_t next = 0; next < joiner->found.count; next++) {
        const Schema *schema = joiner->found.items[next].schema;
        FOR_RULES (rule, schema)
            for (size_t i = 0; i < rule->branch_count && is_followed(rule, is_certain); i++)
                visit(joiner, seen, rule->branches[i].schema, is_certain);
    }
}

static Joined *join_anew(Joiner *joiner) {
    Joined *joined = ARENA_NEW(&joiner->arena, Joined);
    Map seen = {0};
    joiner->found.count = 0;
    search(joiner, &seen, true);
    joined->certain_count = joiner->found.count;
    search(joiner, &seen, false);
    map_free(&seen);
    joined->members = ARENA_ARRAY(&joiner->arena, Member, joiner->found.count);
    FOR_LIST (member, joiner->found)
        joined->members[joined->count++] = *member;
    joiner->size += joined->count;
    return joined;
}

Joined *joiner_join(Joiner *joiner) {
    if (!joiner->seeds.count)
        return NULL;
    Text key = {(const char *)joiner->seeds.items, joiner->seeds.count * sizeof(Member)};
    Joined *joined = map_get(&joiner->known, key);
    if (!joined) {
        joined = join_anew(joiner);
        *map_slot(&joiner->known, arena_copy(&joiner->arena, key)) = joined;
    }
    joiner->seeds.count = 0;
    return joined;
}

void joiner_free(Joiner *joiner) {
    free(joiner->seeds.items);
    free(joiner->found.items);
    if (joiner->matcher)
        matcher_free(joiner->matcher);
    map_free(&joiner->known);
    arena_free(&joiner->arena);
    *joiner = (Joiner){0};
}

/* What the joined schemas say of a member. */

typedef struct MemberStatus {
    bool declared;
    bool forbidden; /* by `"additionalProperties": false`, for certain */
    bool wanted;    /* in some other way than by declaring it */
    bool described; /* a certain schema says something about the object */
} MemberStatus;

static bool is_false(const Schema *schema) {
    if (schema->is_implied)
        return schema_rule(schema, RULE_FALSE);
    return schema->value->kind == KIND_BOOLEAN && !schema->value->length;
}

/* Whether it is `true` or `{}`, which is how a schema says "anything goes here". */
static bool is_blank(const Schema *schema) {
    return schema->value->kind == KIND_BOOLEAN || !schema->value->length;
}

const Value *schema_annotation(const Schema *schema, Text keyword) {
    bool is_hidden = dialect_is_openapi(schema->resource->dialect) && schema_rule(schema, RULE_REF);
    return is_hidden ? NULL : value_member(schema->value, keyword);
}

static bool is_name(const Value *name, const Value *key) {
    return value_is(name, KIND_STRING) && text_equal(value_text(name), value_text(key));
}

/* Swagger gives the name itself, and OpenAPI 3 an object. */
static bool is_discriminator(const Schema *schema, const Value *key) {
    const Resource *resource = schema->resource;
    if (!resource->is_from_api && !dialect_is_openapi(resource->dialect))
        return false;
    const Value *discriminator = schema_annotation(schema, TEXT("discriminator"));
    return is_name(discriminator, key) ||
           is_name(value_member(discriminator, TEXT("propertyName")), key);
}

static bool is_unique_key(const Joined *array, const Value *key) {
    for (size_t i = 0; array && i < array->count; i++) {
        const Rule *rule = schema_rule(array->members[i].schema, RULE_UNIQUE_KEYS);
        if (!rule)
            continue;
        FOR_ITEMS (names, rule_operand(rule))
            FOR_ITEMS (name, names)
                if (is_name(name, key))
                    return true;
    }
    return false;
}

static bool matches(Joiner *joiner, const Regex *pattern, const Value *key) {
    if (!joiner->matcher)
        joiner->matcher = matcher_new();
    joiner->pattern_steps += (int64_t)key->length * PATTERN_STEPS_PER_BYTE;
    Match match = regex_match(joiner->matcher, pattern, value_text(key), &joiner->pattern_steps);
    joiner->has_given_up |= match == MATCH_GAVE_UP;
    return match == MATCH_YES;
}

/* Seeds the joiner with the branches of `rule` that name `key`, and says whether there were any. */
static bool declares(Joiner *joiner, const Rule *rule, const Value *key, bool is_certain) {
    size_t before = joiner->seeds.count;
    if (rule->kind == RULE_PROPERTIES) {
        size_t number = name_table_find_key(rule->names, key);
        if (number != NOT_FOUND)
            joiner_add(joiner, rule->branches[number].schema, is_certain);
    } else {
        for (size_t i = 0; i < rule->branch_count; i++)
            if (matches(joiner, rule->branches[i].pattern, key))
                joiner_add(joiner, rule->branches[i].schema, is_certain);
    }
    return joiner->seeds.count > before;
}

static void note_rest_rule(Joiner *joiner, const Rule *rule, bool is_certain,
                           MemberStatus *status) {
    const Schema *rest = rule->branches[0].schema;
    is_certain &= rule->kind == RULE_ADDITIONAL_PROPERTIES;
    if (is_false(rest)) {
        status->forbidden |= is_certain;
    } else {
        status->wanted = true;
        joiner_add(joiner, rest, is_certain);
    }
}

static void note_schema(Joiner *joiner, Member member, const Value *key, MemberStatus *status) {
    bool declared = false;
    FOR_RULES (rule, member.schema) {
        switch (rule->kind) {
        case RULE_PROPERTIES:
        case RULE_PATTERN_PROPERTIES:
            declared |= declares(joiner, rule, key, member.is_certain);
            break;
        case RULE_ADDITIONAL_PROPERTIES:
        case RULE_UNEVALUATED_PROPERTIES:
            if (!declared)
                note_rest_rule(joiner, rule, member.is_certain, status);
            break;
        case RULE_REQUIRED:
        case RULE_DEPENDENT_REQUIRED:
        case RULE_DEPENDENT_SCHEMAS:
            status->wanted |= name_table_find_key(rule->names, key) != NOT_FOUND;
            break;
        case RULE_CONST:
        case RULE_ENUM: status->wanted |= (rule->choices->kinds & KIND_OBJECT) != 0; break;
        default: break;
        }
    }
    status->declared |= declared;
    status->wanted |= is_discriminator(member.schema, key);
    status->described |= member.is_certain && !is_blank(member.schema);
}

MemberFate joiner_seed_member(Joiner *joiner, const Joined *joined, const Joined *array,
                              const Value *key) {
    MemberStatus status = {0};
    joiner->seeds.count = 0;
    for (size_t i = 0; i < joined->count; i++)
        note_schema(joiner, joined->members[i], key, &status);
    if (status.declared || status.forbidden)
        return status.declared ? MEMBER_KNOWN : MEMBER_FORBIDDEN;
    bool is_known = status.wanted || !status.described || is_unique_key(array, key);
    return is_known ? MEMBER_KNOWN : MEMBER_UNDECLARED;
}

static void seed_item(Joiner *joiner, Member member, size_t index) {
    FOR_RULES (rule, member.schema) {
        if (rule->kind == RULE_PREFIX_ITEMS && index < rule->branch_count)
            joiner_add(joiner, rule->branches[index].schema, member.is_certain);
        else if (rule->kind == RULE_ITEMS && index >= rule->limit)
            joiner_add(joiner, rule->branches[0].schema, member.is_certain);
        else if (rule->kind == RULE_CONTAINS || rule->kind == RULE_UNEVALUATED_ITEMS)
            joiner_add(joiner, rule->branches[0].schema, false);
    }
}

Joined *joiner_join_item(Joiner *joiner, const Joined *array, size_t index) {
    joiner->seeds.count = 0;
    for (size_t i = 0; i < array->count; i++)
        seed_item(joiner, array->members[i], index);
    return joiner_join(joiner);
}
