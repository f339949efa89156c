/* A breadth-first search, run twice: for what is certain, and then for everything else. */
#include "transform/joined.h"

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
    map_free(&joiner->known);
    arena_free(&joiner->arena);
    *joiner = (Joiner){0};
}
