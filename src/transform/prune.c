/* One pass over the instance, with all the schemas that apply to each value joined. What becomes
 * of a member depends only on its path and never on a verdict, which is why pruning twice changes
 * no more than pruning once. */
#include "transform/prune.h"

#include "transform/joined.h"

enum {
    /* Both budgets are for one instance, and grow with it. */
    PATTERN_STEPS = 100 * 1000 * 1000,
    DEFAULT_VALUES = 1000 * 1000,
    DEFAULT_VALUES_PER_VALUE = 1000,
    /* Past this many members, the joined schemas are forgotten between instances. */
    MOST_REMEMBERED = 1000 * 1000,
};

/* A property that is added where it is missing. */
struct Default {
    const Value *key, *value;
    Joined *joined; /* for the value, which is pruned and filled like any other */
    enum { END_UNKNOWN, ENDS, NEVER_ENDS } end;
};

typedef LIST(Default *) DefaultList;

/* Where a walk puts its values. */
typedef struct Target {
    Document *document;
    bool is_foreign; /* they come from a schema, and are placed at `offset` */
    size_t offset;
    const Joined *array;  /* of the array that the value in hand is an item of, or NULL */
    DefaultList *missing; /* if set, defaults are listed here instead of being added */
} Target;

struct Pruner {
    const Program *program;
    PruneOptions options;
    Joiner joiner;
    Document scratch;
    Arena arena;
    int64_t default_values;
    size_t default_depth;
    Text trouble;
};

Pruner *pruner_new(const Program *program, const PruneOptions *options) {
    Pruner *pruner = NEW(Pruner);
    pruner->program = program;
    pruner->options = *options;
    return pruner;
}

void pruner_free(Pruner *pruner) {
    if (!pruner)
        return;
    joiner_free(&pruner->joiner);
    document_free(&pruner->scratch);
    arena_free(&pruner->arena);
    free(pruner);
}

/* Whether the member stays. Leaves the schemas of its value as the joiner's seeds. */
static bool is_kept(Pruner *pruner, const Joined *joined, const Joined *array, const Value *key) {
    MemberFate fate = joiner_seed_member(&pruner->joiner, joined, array, key);
    if (pruner->joiner.has_given_up)
        pruner->trouble =
            TEXT("a pattern of \"patternProperties\" takes more than the limit of steps; "
                 "--max-steps raises it");
    return fate == MEMBER_KNOWN || (fate == MEMBER_UNDECLARED && !pruner->options.undeclared);
}

static Joined *join_one(Pruner *pruner, const Schema *schema) {
    pruner->joiner.seeds.count = 0;
    joiner_add(&pruner->joiner, schema, true);
    return joiner_join(&pruner->joiner);
}

/* Defaults. */

static void walk(Pruner *pruner, const Target *target, Joined *joined, const Value *value);

static void spend_on_defaults(Pruner *pruner, int64_t values) {
    pruner->default_values -= values;
    if (pruner->default_values < 0)
        pruner->trouble = TEXT("the defaults call for more than a million values, and more than a "
                               "thousand for each that is there; leave out --fill-defaults");
}

/* The nearest `default`, looking through `$ref` and `allOf`, or NULL. A property that may not be
 * there, as a read-only one in a request, has none. */
static const Value *default_of(Pruner *pruner, const Schema *schema) {
    const Joined *joined = join_one(pruner, schema);
    const Value *value = NULL;
    for (size_t i = 0; i < joined->certain_count; i++) {
        const Schema *one = joined->members[i].schema;
        if (schema_rule(one, RULE_FALSE))
            return NULL;
        value = value ? value : schema_annotation(one, TEXT("default"));
    }
    return value;
}

static void find_defaults(Pruner *pruner, Joined *joined) {
    LIST(Default) found = {0};
    Map names = {0};
    for (size_t i = 0; i < joined->certain_count; i++) {
        const Rule *rule = schema_rule(joined->members[i].schema, RULE_PROPERTIES);
        for (size_t j = 0; rule && j < rule->branch_count; j++) {
            const Value *key = rule->branches[j].name;
            const Value *value = default_of(pruner, rule->branches[j].schema);
            if (!value || map_get(&names, value_text(key)))
                continue;
            *map_slot(&names, value_text(key)) = joined;
            is_kept(pruner, joined, NULL, key);
            LIST_PUSH(found, (Default){key, value, joiner_join(&pruner->joiner), END_UNKNOWN});
        }
    }
    joined->defaults = ARENA_ARRAY(&pruner->joiner.arena, Default, found.count + 1);
    FOR_LIST (one, found)
        joined->defaults[joined->default_count++] = *one;
    free(found.items);
    map_free(&names);
}

/* Whether filling in this default would call for itself again, and so on for ever. Such a one is
 * left out, since any finite part of it would grow at the next pruning. */
static bool never_ends(Pruner *pruner, Default *start) {
    if (start->end != END_UNKNOWN)
        return start->end == NEVER_ENDS;
    DefaultList pending = {0};
    Map seen = {0};
    Target listing = {.document = &pruner->scratch, .is_foreign = true, .missing = &pending};
    start->end = ENDS;
    for (Default *next = start; next && start->end == ENDS && !pruner->trouble.length;) {
        if (!map_get(&seen, map_address(next))) {
            *map_slot(&seen, map_address(next)) = next;
            document_start(&pruner->scratch, TEXT(""));
            walk(pruner, &listing, next->joined, next->value);
        }
        next = pending.count ? pending.items[--pending.count] : NULL;
        if (next == start)
            start->end = NEVER_ENDS;
    }
    free(pending.items);
    map_free(&seen);
    return start->end == NEVER_ENDS;
}

static void copy(Pruner *pruner, const Target *target, const Value *value) {
    if (!target->is_foreign) {
        document_add_shared(target->document, value);
        return;
    }
    document_add_foreign(target->document, target->offset, value);
    spend_on_defaults(pruner, value_next(value) - value);
}

static NameTable keys_of(Arena *arena, const Value *object) {
    NameTable keys = name_table_new(arena, object->length);
    FOR_MEMBERS (key, object)
        name_table_add(&keys, arena, key);
    return keys;
}

/* Adds the members that `object` lacks, and returns how many. */
static uint32_t fill(Pruner *pruner, const Target *target, Joined *joined, const Value *object) {
    if (!joined->defaults)
        find_defaults(pruner, joined);
    if (!joined->default_count)
        return 0;
    ArenaMark mark = arena_mark(&pruner->arena);
    NameTable present = keys_of(&pruner->arena, object);
    Target inner = {target->document, true,
                    .offset = target->is_foreign ? target->offset : object->offset};
    uint32_t added = 0;
    for (size_t i = 0; i < joined->default_count && !pruner->trouble.length; i++) {
        Default *one = &joined->defaults[i];
        if (name_table_find_key(&present, one->key) != NOT_FOUND)
            continue;
        if (target->missing) {
            LIST_PUSH(*target->missing, one);
            spend_on_defaults(pruner, 1);
        } else if (!never_ends(pruner, one)) {
            copy(pruner, &inner, one->key);
            walk(pruner, &inner, one->joined, one->value);
            added++;
        }
    }
    arena_rewind(&pruner->arena, mark);
    return added;
}

/* The walk. Both of these return the new length. */

static uint32_t walk_members(Pruner *pruner, const Target *target, Joined *joined,
                             const Value *object) {
    Target inner = *target;
    inner.array = NULL;
    uint32_t kept = 0;
    FOR_MEMBERS (key, object) {
        if (pruner->trouble.length || !is_kept(pruner, joined, target->array, key))
            continue;
        copy(pruner, target, key);
        walk(pruner, &inner, key[1].kind & KINDS_CONTAINER ? joiner_join(&pruner->joiner) : NULL,
             key + 1);
        kept++;
    }
    return kept + (pruner->options.fill_defaults ? fill(pruner, target, joined, object) : 0);
}

static uint32_t walk_items(Pruner *pruner, const Target *target, const Joined *joined,
                           const Value *array) {
    Target inner = *target;
    inner.array = joined;
    size_t index = 0;
    FOR_ITEMS (item, array) {
        bool is_container = item->kind & KINDS_CONTAINER;
        walk(pruner, &inner, is_container ? joiner_join_item(&pruner->joiner, joined, index) : NULL,
             item);
        index += value_item_count(item);
    }
    return array->length;
}

static void walk(Pruner *pruner, const Target *target, Joined *joined, const Value *value) {
    if (!joined || !joined->certain_count || !(value->kind & KINDS_CONTAINER)) {
        copy(pruner, target, value);
        return;
    }
    size_t max_depth = pruner->program->options.max_depth;
    if (pruner->default_depth >= (max_depth ? max_depth : READ_DEFAULTS.max_depth)) {
        pruner->trouble = TEXT("the defaults nest deeper than the limit; --max-depth raises it");
        return;
    }
    Document *document = target->document;
    size_t at = document_open(document, target->is_foreign ? target->offset : value->offset,
                              (Kind)value->kind);
    pruner->default_depth += target->is_foreign;
    uint32_t length = value->kind == KIND_OBJECT ? walk_members(pruner, target, joined, value)
                                                 : walk_items(pruner, target, joined, value);
    pruner->default_depth -= target->is_foreign;
    /* Not document_close, which would search for duplicate keys that cannot be there. */
    document->values[at].flags |= value->flags & VALUE_ABRIDGED;
    document->values[at].length = length;
    document->values[at].span = (uint32_t)(document->count - at);
}

/* Returns the schemas of the root. */
static Joined *begin(Pruner *pruner, const Document *document, Document *pruned) {
    /* Trouble may have left answers that are only half worked out. */
    if (pruner->trouble.length || pruner->joiner.size > MOST_REMEMBERED)
        joiner_free(&pruner->joiner);
    pruner->trouble = TEXT("");
    size_t steps = pruner->options.max_steps ? pruner->options.max_steps : PATTERN_STEPS;
    pruner->joiner.pattern_steps = steps < INT64_MAX / 2 ? (int64_t)steps : INT64_MAX / 2;
    pruner->default_values = DEFAULT_VALUES + (int64_t)document->count * DEFAULT_VALUES_PER_VALUE;
    document_start(pruned, document->source);
    return join_one(pruner, pruner->program->root);
}

Text prune(Pruner *pruner, const Document *document, const Value *root, Document *pruned) {
    walk(pruner, &(Target){.document = pruned}, begin(pruner, document, pruned), root);
    return pruner->trouble;
}

Text prune_streamed_item(Pruner *pruner, const PathStep *path, size_t depth,
                         const Document *document, Document *pruned) {
    Joined *joined = begin(pruner, document, pruned);
    Target target = {.document = pruned};
    for (size_t i = 0; i <= depth && joined; i++) {
        target.array = joined;
        if (!joined->certain_count)
            joined = NULL;
        else if (i == depth || path[i].container == KIND_ARRAY)
            joined = joiner_join_item(&pruner->joiner, joined, SIZE_MAX);
        else
            joined =
                is_kept(pruner, joined, NULL, &path[i].key) ? joiner_join(&pruner->joiner) : NULL;
    }
    walk(pruner, &target, joined, document->values);
    return pruner->trouble;
}
