/* Builds sets of schemas on demand. Equal sets are one, so a recursive schema has finitely many. */
#include "fault/schema_set.h"

enum { MOST_SETS = 20000, STEPS_FOR_A_KEY = 100000, FEW_SCHEMAS = 32 };

const Value *schema_deprecation(const Schema *schema) {
    const Value *flag = value_member(schema->value, TEXT("deprecated"));
    if (flag)
        return value_is_true(flag) || (flag->kind == KIND_STRING && flag->length) ? flag - 1 : NULL;
    const Value *message = value_member(schema->value, TEXT("deprecationMessage"));
    return value_is(message, KIND_STRING) && message->length ? message - 1 : NULL;
}

static bool is_secret(const Schema *schema) {
    const Value *format = value_member(schema->value, TEXT("format"));
    return value_is_true(value_member(schema->value, TEXT("writeOnly"))) ||
           (value_is(format, KIND_STRING) && text_is(value_text(format), "password"));
}

static bool search_for_secret(const Schema *root) {
    LIST(const Schema *) pending = {0};
    Map met = {0};
    bool is_found = false;
    LIST_PUSH(pending, root);
    while (pending.count && !is_found) {
        const Schema *schema = pending.items[--pending.count];
        void **slot = map_slot(&met, map_address(schema));
        if (*slot)
            continue;
        *slot = &met;
        is_found = is_secret(schema);
        FOR_RULES (rule, schema)
            for (size_t i = 0; i < rule->branch_count; i++)
                LIST_PUSH(pending, rule->branches[i].schema);
    }
    free(pending.items);
    map_free(&met);
    return is_found;
}

bool schema_leads_to_secret(SchemaSets *sets, const Schema *schema) {
    void **slot = map_slot(&sets->leads_to_secret, map_address(schema));
    if (!*slot) {
        bool *answer = *slot = ARENA_NEW(&sets->arena, bool);
        *answer = search_for_secret(schema);
    }
    return *(bool *)*slot;
}

/* Whether the first `count` gathered schemas include `schema`. Past a few, `met` holds them. */
static bool is_repeat(const SchemaSets *sets, size_t count, const Schema *schema, Map *met) {
    for (size_t i = 0; i < count && i < FEW_SCHEMAS; i++)
        if (sets->gathered.items[i] == schema)
            return true;
    if (count < FEW_SCHEMAS)
        return false;
    void **slot = map_slot(met, map_address(schema));
    bool was_met = *slot != NULL;
    *slot = met;
    return was_met;
}

/* Adds to the gathered schemas all that they apply to the same value, and takes out repeats. */
static void gather_in_place(SchemaSets *sets) {
    Map met = {0};
    size_t count = 0;
    for (size_t at = 0; at < sets->gathered.count; at++) {
        const Schema *schema = sets->gathered.items[at];
        if (is_repeat(sets, count, schema, &met))
            continue;
        sets->gathered.items[count++] = schema;
        FOR_RULES (rule, schema)
            for (size_t i = 0; rule_is_in_place(rule) && i < rule->branch_count; i++)
                LIST_PUSH(sets->gathered, rule->branches[i].schema);
    }
    sets->gathered.count = count;
    map_free(&met);
}

static void note_schema(SchemaSets *sets, SchemaSet *set, const Schema *schema) {
    set->is_deprecated |= schema_deprecation(schema) != NULL;
    set->is_secret |= is_secret(schema);
    FOR_RULES (rule, schema) {
        if (rule_is_in_place(rule) || !rule->branch_count)
            continue;
        set->containers |= rule->applies_to & KINDS_CONTAINER;
        if (rule->kind == RULE_CONTENT)
            set->is_secret |= schema_leads_to_secret(sets, rule->branches[0].schema);
    }
}

static int compare_numbers(const void *left, const void *right) {
    size_t a = (*(const Schema *const *)left)->number, b = (*(const Schema *const *)right)->number;
    return (a > b) - (a < b);
}

/* The set of the gathered schemas, which are then forgotten. */
static SchemaSet *finish_set(SchemaSets *sets) {
    gather_in_place(sets);
    size_t count = sets->gathered.count, size = count * sizeof(Schema *);
    sets->gathered.count = 0;
    if (count > 1)
        qsort(sets->gathered.items, count, sizeof(Schema *), compare_numbers);
    Text key = count ? (Text){(const char *)sets->gathered.items, size} : TEXT("");
    SchemaSet *set = map_get(&sets->by_schemas, key);
    if (set)
        return set;
    set = ARENA_NEW(&sets->arena, SchemaSet);
    set->schemas = ARENA_ARRAY(&sets->arena, const Schema *, set->count = count);
    for (size_t i = 0; i < count; i++)
        note_schema(sets, set, set->schemas[i] = sets->gathered.items[i]);
    *map_slot(&sets->by_schemas, (Text){(const char *)set->schemas, size}) = set;
    return set;
}

SchemaSet *schema_set_of(SchemaSets *sets, const Schema *schema) {
    if (sets->by_schemas.count > MOST_SETS)
        schema_sets_free(sets);
    if (schema == sets->last_root)
        return sets->last_set;
    void **slot = map_slot(&sets->by_root, map_address(schema));
    if (!*slot) {
        LIST_PUSH(sets->gathered, schema);
        *slot = finish_set(sets);
    }
    sets->last_root = schema;
    return sets->last_set = *slot;
}

/* A match that gives up counts as one, since the sets may have too much but never too little. */
static bool may_match(SchemaSets *sets, const Regex *pattern, const Value *key) {
    int64_t steps = STEPS_FOR_A_KEY;
    if (!sets->matcher)
        sets->matcher = matcher_new();
    return regex_match(sets->matcher, pattern, value_text(key), &steps) != MATCH_NO;
}

static void add_branch(SchemaSets *sets, const Rule *rule, size_t number) {
    if (number < rule->branch_count)
        LIST_PUSH(sets->branches, (InnerBranch){rule, &rule->branches[number]});
}

static void add_member_branches(SchemaSets *sets, const Schema *schema, const Value *key) {
    size_t before = sets->branches.count;
    const Rule *rest = NULL;
    FOR_RULES (rule, schema) {
        if (rule->kind == RULE_PROPERTIES)
            add_branch(sets, rule, name_table_find(rule->names, key));
        for (size_t i = 0; rule->kind == RULE_PATTERN_PROPERTIES && i < rule->branch_count; i++)
            if (may_match(sets, rule->branches[i].pattern, key))
                add_branch(sets, rule, i);
        if (rule->kind == RULE_ADDITIONAL_PROPERTIES ||
            (rule->kind == RULE_UNEVALUATED_PROPERTIES && !rest))
            rest = rule;
    }
    if (rest && sets->branches.count == before)
        add_branch(sets, rest, 0);
}

static void add_item_branches(SchemaSets *sets, const Schema *schema, size_t index) {
    FOR_RULES (rule, schema) {
        if (rule->kind == RULE_PREFIX_ITEMS)
            add_branch(sets, rule, index);
        else if ((rule->kind == RULE_ITEMS && index >= rule->limit) ||
                 rule->kind == RULE_CONTAINS || rule->kind == RULE_UNEVALUATED_ITEMS)
            add_branch(sets, rule, 0);
    }
}

void schema_sets_add_branches(SchemaSets *sets, const Schema *schema, const Value *key,
                              size_t index) {
    if (key)
        add_member_branches(sets, schema, key);
    else
        add_item_branches(sets, schema, index);
}

static SchemaSet *build_inner(SchemaSets *sets, const SchemaSet *set, const Value *key,
                              size_t index) {
    sets->branches.count = 0;
    for (size_t i = 0; i < set->count; i++)
        schema_sets_add_branches(sets, set->schemas[i], key, index);
    FOR_LIST (inner, sets->branches)
        LIST_PUSH(sets->gathered, inner->branch->schema);
    return finish_set(sets);
}

static void note_member_rule(SchemaSets *sets, MemberSets *members, const Rule *rule) {
    members->has_patterns |= rule->kind == RULE_PATTERN_PROPERTIES;
    for (size_t i = 0; i < rule->branch_count; i++) {
        if (rule->kind == RULE_PROPERTIES)
            name_table_add(&members->names, &sets->arena, rule->branches[i].name);
        else if (rule->kind == RULE_PATTERN_PROPERTIES ||
                 rule->kind == RULE_ADDITIONAL_PROPERTIES ||
                 rule->kind == RULE_UNEVALUATED_PROPERTIES)
            LIST_PUSH(sets->gathered, rule->branches[i].schema);
    }
}

MemberSets *schema_set_members(SchemaSets *sets, SchemaSet *set) {
    if (set->members)
        return set->members;
    size_t room = 0;
    for (size_t i = 0; i < set->count; i++)
        FOR_RULES (rule, set->schemas[i])
            room += rule->kind == RULE_PROPERTIES ? rule->branch_count : 0;
    MemberSets *members = set->members = ARENA_NEW(&sets->arena, MemberSets);
    members->names = name_table_new(&sets->arena, room);
    for (size_t i = 0; i < set->count; i++)
        FOR_RULES (rule, set->schemas[i])
            note_member_rule(sets, members, rule);
    members->named = ARENA_ARRAY(&sets->arena, SchemaSet *, members->names.count);
    members->others = finish_set(sets);
    return members;
}

SchemaSet *schema_set_for_member(SchemaSets *sets, SchemaSet *set, const Value *key) {
    MemberSets *members = schema_set_members(sets, set);
    size_t number = name_table_find(&members->names, key);
    if (number == NOT_FOUND)
        return members->has_patterns ? build_inner(sets, set, key, 0) : members->others;
    if (!members->named[number])
        members->named[number] = build_inner(sets, set, key, 0);
    return members->named[number];
}

ItemSets *schema_set_items(SchemaSets *sets, SchemaSet *set) {
    if (set->items)
        return set->items;
    ItemSets *items = set->items = ARENA_NEW(&sets->arena, ItemSets);
    for (size_t i = 0; i < set->count; i++)
        FOR_RULES (rule, set->schemas[i])
            if (rule->kind == RULE_PREFIX_ITEMS && rule->branch_count > items->tuple_length)
                items->tuple_length = rule->branch_count;
    items->sets = ARENA_ARRAY(&sets->arena, SchemaSet *, items->tuple_length + 1);
    return items;
}

SchemaSet *schema_set_for_item(SchemaSets *sets, SchemaSet *set, size_t index) {
    ItemSets *items = schema_set_items(sets, set);
    index = index < items->tuple_length ? index : items->tuple_length;
    if (!items->sets[index])
        items->sets[index] = build_inner(sets, set, NULL, index);
    return items->sets[index];
}

void schema_sets_free(SchemaSets *sets) {
    map_free(&sets->by_schemas);
    map_free(&sets->by_root);
    map_free(&sets->leads_to_secret);
    free(sets->gathered.items);
    free(sets->branches.items);
    if (sets->matcher)
        matcher_free(sets->matcher);
    arena_free(&sets->arena);
    *sets = (SchemaSets){0};
}
