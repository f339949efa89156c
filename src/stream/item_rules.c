/* Follows a path down from the root with the set of all the schemas that may apply at each step.
 * A schema too many in the set costs only time, so every doubt is settled by taking it in. */
#include "stream/item_rules.h"

enum { PATTERN_STEPS = 1000 * 1000 };

/* A zeroed set is empty. */
typedef struct SchemaSet {
    LIST(const Schema *) list;
    Map seen;
} SchemaSet;

typedef struct Search {
    const Program *program;
    ItemRules found;
    Matcher *matcher;
    const Rule *scoping; /* a rule on the path that adds to the dynamic scope, or NULL */
} Search;

static void set_add(SchemaSet *set, const Schema *schema) {
    void **slot = map_slot(&set->seen, map_address(schema));
    if (!*slot)
        LIST_PUSH(set->list, schema);
    *slot = set;
}

static void set_add_branches(SchemaSet *set, const Rule *rule) {
    for (size_t i = 0; i < rule->branch_count; i++)
        set_add(set, rule->branches[i].schema);
}

static void set_free(SchemaSet *set) {
    free(set->list.items);
    map_free(&set->seen);
}

static void block(Search *search, const Rule *rule) {
    if (!search->found.blocker)
        search->found.blocker = rule;
}

static Match match_key(Search *search, const Branch *branch, const Value *key) {
    if (!search->matcher)
        search->matcher = matcher_new();
    int64_t steps = PATTERN_STEPS;
    return regex_match(search->matcher, branch->pattern, value_text(key), &steps);
}

static bool surely_declares(Search *search, const Schema *schema, const Value *key) {
    FOR_RULES (rule, schema) {
        if (rule->kind == RULE_PROPERTIES && name_table_find_key(rule->names, key) != NOT_FOUND)
            return true;
        for (size_t i = 0; rule->kind == RULE_PATTERN_PROPERTIES && i < rule->branch_count; i++)
            if (match_key(search, &rule->branches[i], key) == MATCH_YES)
                return true;
    }
    return false;
}

/* For a rule of an object on the path. */
static void follow_member(Search *search, const Rule *rule, const Value *key, SchemaSet *next) {
    if (rule->kind == RULE_PROPERTIES) {
        size_t number = name_table_find_key(rule->names, key);
        if (number != NOT_FOUND)
            set_add(next, rule->branches[number].schema);
    } else if (rule->kind == RULE_PATTERN_PROPERTIES) {
        for (size_t i = 0; i < rule->branch_count; i++)
            if (match_key(search, &rule->branches[i], key) != MATCH_NO)
                set_add(next, rule->branches[i].schema);
    } else if (rule->kind != RULE_PROPERTY_NAMES && !surely_declares(search, rule->owner, key)) {
        set_add_branches(next, rule);
    }
}

static bool is_tallied(const Rule *rule) {
    return rule->kind == RULE_CONTAINS || rule->kind == RULE_UNIQUE_ITEMS ||
           rule->kind == RULE_UNIQUE_KEYS;
}

/* For a rule of an array on the path, which has the streamed array inside one of its items. */
static void follow_item(Search *search, const Rule *rule, SchemaSet *next) {
    if (is_tallied(rule))
        block(search, rule);
    if (rule->kind == RULE_PREFIX_ITEMS || (rule->kind == RULE_ITEMS && rule->limit))
        search->found.by_index = rule;
    set_add_branches(next, rule);
}

/* For a rule of the streamed array itself. `items` beside `unevaluatedItems` leaves it nothing. */
static void take_rule(Search *search, const Rule *rule) {
    ItemRules *found = &search->found;
    size_t prefix = rule->kind == RULE_PREFIX_ITEMS ? rule->branch_count
                    : rule->kind == RULE_ITEMS      ? rule->limit
                                                    : 0;
    found->prefix = prefix > found->prefix ? prefix : found->prefix;
    if (rule->kind == RULE_UNEVALUATED_ITEMS && !schema_rule(rule->owner, RULE_ITEMS))
        block(search, rule);
    if (rule->kind != RULE_ITEMS && !is_tallied(rule))
        return;
    LIST_PUSH(found->rules, rule);
    /* An item is checked on its own, with only the root's resource in its dynamic scope. */
    if (rule->branch_count && rule->branches[0].schema->needs_scope && search->scoping)
        block(search, search->scoping);
}

static void note_scope(Search *search, const Rule *rule) {
    for (size_t i = 0; i < rule->branch_count; i++) {
        const Resource *resource = rule->branches[i].schema->resource;
        if (resource->dynamic_anchors.count && resource != search->program->root->resource)
            search->scoping = rule;
    }
}

/* Adds all that the set's schemas apply to the same value, which is of this kind. */
static void close_set(Search *search, SchemaSet *set, Kinds kind) {
    for (size_t i = 0; i < set->list.count; i++) {
        const Schema *schema = set->list.items[i];
        FOR_RULES (rule, schema) {
            if (!(rule->applies_to & kind))
                continue;
            if ((rule->kind == RULE_CONST || rule->kind == RULE_ENUM) &&
                rule->choices->kinds & kind)
                block(search, rule);
            if (rule_is_in_place(rule))
                set_add_branches(set, rule);
            if (rule->owner->needs_scope && rule->kind != RULE_ITEMS)
                note_scope(search, rule);
        }
    }
}

/* `step` is NULL at the array. */
static SchemaSet take_step(Search *search, SchemaSet *set, const PathStep *step) {
    Kinds kind = step ? step->container : KIND_ARRAY;
    SchemaSet next = {0};
    close_set(search, set, kind);
    FOR_LIST (schema, set->list) {
        FOR_RULES (rule, *schema) {
            if (!(rule->applies_to & kind) || (rule_is_in_place(rule) && !is_tallied(rule)))
                continue;
            if (!step)
                take_rule(search, rule);
            else if (kind == KIND_OBJECT)
                follow_member(search, rule, &step->key, &next);
            else
                follow_item(search, rule, &next);
            if (step && rule->kind == RULE_ITEMS)
                note_scope(search, rule);
        }
    }
    set_free(set);
    return next;
}

ItemRules item_rules_find(const Program *program, const PathStep *path, size_t length) {
    Search search = {.program = program};
    SchemaSet set = {0};
    set_add(&set, program->root);
    for (size_t i = 0; i <= length; i++)
        set = take_step(&search, &set, i < length ? &path[i] : NULL);
    if (search.matcher)
        matcher_free(search.matcher);
    return search.found;
}
