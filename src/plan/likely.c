/* Each choice gets an index from the name of a property to the branches that name it, and from each
 * constant for that property to the branches that list it. One pass over an object then scores all
 * the branches at once. */
#include "plan/likely.h"

#include "plan/planner.h"

/* An index stops growing here. The branches that it did not get to are never ruled out. */
enum { MOST_MENTIONS = 1 << 16 };

struct BranchCatalog {
    Map indexes; /* by the address of a rule */
    Arena arena;
};

/* Branches by their index in the rule, the last first. */
typedef struct BranchList {
    size_t branch;
    const struct BranchList *next;
} BranchList;

typedef struct Constant {
    const BranchList *listed_by;
    size_t bound_count; /* how many of those take nothing but constants for the property */
} Constant;

typedef struct Property {
    const BranchList *named_by, *required_by;
    const BranchList *bound_by; /* the branches that take nothing but constants for it */
    size_t bound_count;
    const BranchList *open_in; /* the other branches, if they take the kinds of all the constants */
    size_t room, room_for_others; /* in `values`: for all, and for those that are no strings */
    Choices values;
    Constant *constants; /* by the number that `values` gives */
} Property;

typedef struct ChoiceIndex {
    NameTable names;
    Property *properties;
    uint32_t *required_counts; /* by branch: of the names that it requires */
    bool *takes_any_key;       /* by branch: it has a schema for keys that it does not name */
    bool *is_unknown;          /* by branch: it is not wholly in the index */
} ChoiceIndex;

/* A branch names a property, and perhaps lists constants for it. */
typedef struct Mention {
    size_t branch;
    const Value *name;
    const Choices *constants;
    Kinds kinds; /* that it takes for the property, if this mention is in `properties` */
} Mention;

typedef struct Indexer {
    ChoiceIndex *index;
    LIST(Mention) mentions;
    size_t branch;
    int fuel;
} Indexer;

static void add_mention(Indexer *indexer, const Value *name, const Choices *constants,
                        Kinds kinds) {
    LIST_PUSH(indexer->mentions, (Mention){indexer->branch, name, constants, kinds});
}

static bool may_go_on(Indexer *indexer) {
    bool may = --indexer->fuel >= 0 && indexer->mentions.count < MOST_MENTIONS;
    indexer->index->is_unknown[indexer->branch] |= !may;
    return may;
}

/* Whether a value that passes the rule may have to pass one of its branches. */
static bool may_apply_branches(const Rule *rule) {
    return rule_is_in_place(rule) && rule->kind != RULE_NOT && rule->kind != RULE_IF;
}

static void find_constants(Indexer *indexer, const Value *name, const Schema *schema) {
    FOR_RULES (rule, schema) {
        if (rule->kind == RULE_CONST || rule->kind == RULE_ENUM)
            add_mention(indexer, name, rule->choices, 0);
        for (size_t i = 0; may_apply_branches(rule) && i < rule->branch_count; i++)
            if (rule->branches[i].schema->may_pass & ~KINDS_CONTAINER && may_go_on(indexer))
                find_constants(indexer, name, rule->branches[i].schema);
    }
}

static bool takes_any_key(const Rule *rule) {
    if (rule->kind == RULE_ADDITIONAL_PROPERTIES || rule->kind == RULE_UNEVALUATED_PROPERTIES)
        return rule->branches->schema->may_pass &&
               rule->branches->schema->always_passes != KINDS_ALL;
    return rule->kind == RULE_PATTERN_PROPERTIES || rule->kind == RULE_CONST ||
           rule->kind == RULE_ENUM;
}

static void find_mentions(Indexer *indexer, const Schema *schema) {
    FOR_RULES (rule, schema) {
        indexer->index->takes_any_key[indexer->branch] |= takes_any_key(rule);
        indexer->index->is_unknown[indexer->branch] |= rule->kind == RULE_DYNAMIC_REF;
        for (size_t i = 0; rule->kind == RULE_REQUIRED && i < rule->names->count; i++)
            add_mention(indexer, &rule->names->names[i], NULL, 0);
        for (size_t i = 0; i < rule->branch_count; i++) {
            const Branch *branch = &rule->branches[i];
            if (rule->kind == RULE_PROPERTIES && branch->schema->may_pass) {
                add_mention(indexer, branch->name, NULL, branch->schema->may_pass);
                find_constants(indexer, branch->name, branch->schema);
            } else if (may_apply_branches(rule) && branch->schema->may_pass & KIND_OBJECT &&
                       may_go_on(indexer)) {
                find_mentions(indexer, branch->schema);
            }
        }
    }
}

/* False if the branch is there already. Branches are added in order. */
static bool add_branch(Arena *arena, const BranchList **list, size_t branch) {
    if (*list && (*list)->branch == branch)
        return false;
    BranchList *node = ARENA_NEW(arena, BranchList);
    *node = (BranchList){branch, *list};
    *list = node;
    return true;
}

static Property *property_named(const ChoiceIndex *index, const Value *name) {
    return &index->properties[name_table_find(&index->names, name)];
}

static void index_names(Arena *arena, const Indexer *indexer) {
    ChoiceIndex *index = indexer->index;
    index->names = name_table_new(arena, indexer->mentions.count);
    FOR_LIST (mention, indexer->mentions)
        name_table_add(&index->names, arena, mention->name);
    index->properties = ARENA_ARRAY(arena, Property, index->names.count);
    FOR_LIST (mention, indexer->mentions) {
        Property *property = property_named(index, mention->name);
        add_branch(arena, &property->named_by, mention->branch);
        if (!mention->constants && !mention->kinds)
            index->required_counts[mention->branch] +=
                add_branch(arena, &property->required_by, mention->branch);
        property->room += mention->constants ? choices_count(mention->constants) : 0;
        property->room_for_others += mention->constants ? mention->constants->others.count : 0;
    }
}

static void index_values(Arena *arena, const Indexer *indexer) {
    FOR_LIST (mention, indexer->mentions) {
        Property *property = property_named(indexer->index, mention->name);
        if (mention->constants && !property->constants) {
            property->values =
                choices_new(arena, property->room, property->room_for_others, LENIENT_NONE);
            property->constants = ARENA_ARRAY(arena, Constant, property->room);
        }
        for (size_t i = 0; mention->constants && i < choices_count(mention->constants); i++)
            choices_add(&property->values, arena, choices_at(mention->constants, i));
    }
}

/* Whether the schema fails every object that has the property with a value not among `values`. */
static bool is_bound(const Schema *schema, const Value *name, const Choices *values) {
    Fact fact = {.name = name, .excluded = values};
    return predict(schema, &(Known){.kinds = KIND_OBJECT, .facts = &fact}) == NEVER;
}

static void index_constants(Arena *arena, const Indexer *indexer, const Rule *choice) {
    FOR_LIST (mention, indexer->mentions) {
        if (!mention->constants)
            continue;
        Property *property = property_named(indexer->index, mention->name);
        bool binds =
            is_bound(choice->branches[mention->branch].schema, mention->name, &property->values);
        if (binds)
            property->bound_count += add_branch(arena, &property->bound_by, mention->branch);
        for (size_t i = 0; i < choices_count(mention->constants); i++) {
            Constant *constant = &property->constants[choices_find(
                &property->values, choices_at(mention->constants, i))];
            constant->bound_count +=
                add_branch(arena, &constant->listed_by, mention->branch) && binds;
        }
    }
}

static void index_open_branches(Arena *arena, const Indexer *indexer, const Rule *choice) {
    FOR_LIST (mention, indexer->mentions) {
        Property *property = property_named(indexer->index, mention->name);
        if (property->bound_count && !(property->values.kinds & ~mention->kinds) &&
            !is_bound(choice->branches[mention->branch].schema, mention->name, &property->values))
            add_branch(arena, &property->open_in, mention->branch);
    }
}

static const ChoiceIndex *index_of(BranchCatalog *catalog, const Rule *choice) {
    ChoiceIndex *index = map_get(&catalog->indexes, map_address(choice));
    if (index)
        return index;
    Arena *arena = &catalog->arena;
    *map_slot(&catalog->indexes, map_address(choice)) = index = ARENA_NEW(arena, ChoiceIndex);
    index->required_counts = ARENA_ARRAY(arena, uint32_t, choice->branch_count);
    index->takes_any_key = ARENA_ARRAY(arena, bool, choice->branch_count);
    index->is_unknown = ARENA_ARRAY(arena, bool, choice->branch_count);
    /* OpenAPI's `discriminator` says which branch is meant, whatever the branches look like. */
    bool has_discriminator = value_member(choice->owner->value, TEXT("discriminator"));
    Indexer indexer = {.index = index};
    for (; indexer.branch < choice->branch_count; indexer.branch++) {
        indexer.fuel = has_discriminator ? 0 : MOST_SCHEMAS_PER_QUESTION;
        if (may_go_on(&indexer))
            find_mentions(&indexer, choice->branches[indexer.branch].schema);
    }
    index_names(arena, &indexer);
    index_values(arena, &indexer);
    index_constants(arena, &indexer, choice);
    index_open_branches(arena, &indexer, choice);
    free(indexer.mentions.items);
    return index;
}

typedef struct Score {
    uint32_t names, tags; /* of the object's keys that a branch names, and its tags that it lists */
    uint32_t missing;     /* of the names that it requires */
} Score;

/* The branches that a member's value points to, or NULL if it is no tag. A tag has a value that
 * some branch lists and another refuses, or one that is left to the branches that are open to it.
 */
static const BranchList *branches_for_tag(const Property *property, const Value *value,
                                          const Score *scores, size_t member_count) {
    size_t number =
        value->kind & KINDS_CONTAINER ? NOT_FOUND : choices_find(&property->values, value);
    if (number != NOT_FOUND) {
        const Constant *constant = &property->constants[number];
        return constant->bound_count < property->bound_count ? constant->listed_by : NULL;
    }
    for (const BranchList *list = property->open_in; list; list = list->next)
        if (scores[list->branch].names == member_count && !scores[list->branch].missing)
            return property->open_in;
    return NULL;
}

/* Returns how many members are tags. */
static size_t score_branches(const ChoiceIndex *index, const Value *object, Score *scores) {
    enum { MOST_TAGS = 8 };
    const Property *properties[MOST_TAGS];
    const Value *values[MOST_TAGS];
    size_t count = 0, tags = 0;
    FOR_MEMBERS (key, object) {
        size_t number = name_table_find_key(&index->names, key);
        if (number == NOT_FOUND)
            continue;
        const Property *property = &index->properties[number];
        for (const BranchList *list = property->named_by; list; list = list->next)
            scores[list->branch].names++;
        for (const BranchList *list = property->required_by; list; list = list->next)
            scores[list->branch].missing--;
        if (property->bound_count && count < MOST_TAGS) {
            properties[count] = property;
            values[count++] = key + 1;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const BranchList *list = branches_for_tag(properties[i], values[i], scores, object->length);
        tags += list != NULL;
        for (; list; list = list->next)
            scores[list->branch].tags++;
    }
    return tags;
}

static void narrow_by_members(const ChoiceIndex *index, size_t count, const Value *object,
                              bool *is_likely, Arena *arena) {
    Score *scores = ARENA_ARRAY(arena, Score, count);
    for (size_t i = 0; i < count; i++)
        scores[i].missing = index->required_counts[i];
    size_t tags = score_branches(index, object, scores);
    bool one_has_all_tags = false, one_names_all = false;
    for (size_t i = 0; i < count; i++)
        one_has_all_tags |= is_likely[i] && scores[i].tags == tags;
    if (!one_has_all_tags)
        return;
    for (size_t i = 0; i < count; i++) {
        is_likely[i] &= scores[i].tags == tags || index->is_unknown[i];
        one_names_all |= is_likely[i] && scores[i].names && scores[i].names == object->length;
    }
    for (size_t i = 0; one_names_all && i < count; i++)
        is_likely[i] &= scores[i].names || index->takes_any_key[i] || index->is_unknown[i];
}

const bool *likely_branches(BranchCatalog *catalog, const Rule *choice, const Value *container,
                            Arena *arena) {
    size_t count = choice->branch_count, of_its_kind = 0;
    bool *is_likely = arena_take(arena, count, sizeof(bool));
    for (size_t i = 0; i < count; i++)
        of_its_kind += is_likely[i] = choice->branches[i].schema->may_pass & container->kind;
    if (!of_its_kind)
        memset(is_likely, true, count);
    if (of_its_kind > 1 && container->kind == KIND_OBJECT)
        narrow_by_members(index_of(catalog, choice), count, container, is_likely, arena);
    return is_likely;
}

BranchCatalog *branch_catalog_new(void) {
    return NEW(BranchCatalog);
}

void branch_catalog_free(BranchCatalog *catalog) {
    if (!catalog)
        return;
    map_free(&catalog->indexes);
    arena_free(&catalog->arena);
    free(catalog);
}
