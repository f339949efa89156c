/* A long tagged union gets an index from each value of the tag to the branches that allow it.
 * Without one, building the steps for all its tags would take quadratic time. */
#include "plan/planner.h"

enum { FEW_BRANCHES = 16 };

typedef struct BranchNode {
    const Schema *schema;
    const struct BranchNode *next;
} BranchNode;

typedef struct BranchIndex {
    struct {
        const Rule *rule;
        const Value *name;
    } key;
    ValueTable values;
    const BranchNode **by_value;
    const BranchNode *unbound; /* the branches that allow any value */
} BranchIndex;

/* Constants that the property `name` has to be among or, with no name, the value itself. */
static const Choices *required_constants(const Schema *schema, const Value *name, int *fuel) {
    const Choices *found = NULL;
    if (--*fuel < 0)
        return NULL;
    FOR_RULES (rule, schema) {
        if (!name && (rule->kind == RULE_CONST || rule->kind == RULE_ENUM))
            return rule->choices;
        size_t number =
            name && rule->kind == RULE_PROPERTIES ? name_table_find(rule->names, name) : NOT_FOUND;
        if (number != NOT_FOUND)
            found = required_constants(rule->branches[number].schema, NULL, fuel);
        bool is_joined = rule->kind == RULE_REF || rule->kind == RULE_ALL_OF;
        for (size_t i = 0; is_joined && !found && i < rule->branch_count; i++)
            found = required_constants(rule->branches[i].schema, name, fuel);
        if (found)
            break;
    }
    return found;
}

static void push_branch(Planner *planner, const BranchNode **list, const Schema *schema) {
    BranchNode *node = ARENA_NEW(&planner->arena, BranchNode);
    *node = (BranchNode){schema, *list};
    *list = node;
}

static void fill_index(Planner *planner, BranchIndex *index) {
    const Rule *rule = index->key.rule;
    const Choices **constants = ARENA_ARRAY(&planner->scratch, const Choices *, rule->branch_count);
    size_t room = 0;
    for (size_t i = 0; i < rule->branch_count; i++) {
        int fuel = MOST_SCHEMAS_PER_QUESTION;
        constants[i] = required_constants(rule->branches[i].schema, index->key.name, &fuel);
        if (constants[i] && !planner_allows(planner, choices_count(constants[i])))
            constants[i] = NULL;
        room += constants[i] ? choices_count(constants[i]) : 0;
    }
    index->values = value_table_new(&planner->arena, room, LENIENT_NONE);
    index->by_value = ARENA_ARRAY(&planner->arena, const BranchNode *, room);
    for (size_t i = rule->branch_count; i-- > 0;) {
        const Schema *schema = rule->branches[i].schema;
        if (!constants[i])
            push_branch(planner, &index->unbound, schema);
        for (size_t n = 0; constants[i] && n < choices_count(constants[i]); n++)
            push_branch(
                planner,
                &index->by_value[value_table_add(&index->values, choices_at(constants[i], n))],
                schema);
    }
}

static const BranchIndex *index_of(Planner *planner, const Rule *rule, const Value *name) {
    BranchIndex wanted = {.key = {rule, name}};
    BranchIndex *index =
        map_get(&planner->indexes, (Text){(const char *)&wanted.key, sizeof wanted.key});
    if (!index) {
        index = ARENA_NEW(&planner->arena, BranchIndex);
        *index = wanted;
        fill_index(planner, index);
        *map_slot(&planner->indexes, (Text){(const char *)&index->key, sizeof index->key}) = index;
    }
    return index;
}

static void consider(Planner *planner, ViableBranches *list, const Schema *schema,
                     const Known *known) {
    Prediction prediction = predict(schema, known);
    planner_allows(planner, 1);
    list->has_sure_one |= prediction == ALWAYS;
    if (prediction != NEVER)
        list->schemas[list->count++] = schema;
}

ViableBranches viable_branches(Planner *planner, const Rule *rule, const Known *known) {
    ViableBranches list = {arena_take(&planner->scratch, rule->branch_count, sizeof(Schema *)), 0,
                           false};
    const Fact *fact = known->facts;
    if (rule->branch_count <= FEW_BRANCHES || !fact || !fact->value) {
        for (size_t i = 0; i < rule->branch_count; i++)
            consider(planner, &list, rule->branches[i].schema, known);
        return list;
    }
    const BranchIndex *index = index_of(planner, rule, fact->name);
    size_t number = value_table_find(&index->values, fact->value);
    const BranchNode *lists[] = {number == NOT_FOUND ? NULL : index->by_value[number],
                                 index->unbound};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const BranchNode *node = lists[i]; node; node = node->next)
            consider(planner, &list, node->schema, known);
    return list;
}
