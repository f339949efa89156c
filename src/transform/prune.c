/* One pass over the instance, with all the schemas that apply to each value joined. What becomes
 * of a member depends only on its path and never on a verdict, which is why pruning twice changes
 * no more than pruning once. */
#include "transform/prune.h"

#include "transform/joined.h"

enum {
    /* Both budgets are for one instance, and grow with it. */
    PATTERN_STEPS = 100 * 1000 * 1000,
    PATTERN_STEPS_PER_BYTE = 100,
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
    DefaultList *missing; /* if set, defaults are listed here instead of being added */
} Target;

struct Pruner {
    const Program *program;
    PruneOptions options;
    Joiner joiner;
    Matcher *matcher;
    Document scratch;
    Arena arena;
    int64_t pattern_steps, default_values;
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
    if (pruner->matcher)
        matcher_free(pruner->matcher);
    document_free(&pruner->scratch);
    arena_free(&pruner->arena);
    free(pruner);
}

/* What the joined schemas say of a member. */

typedef struct MemberStatus {
    bool declared;
    bool forbidden; /* by `"additionalProperties": false`, for certain */
    bool wanted;    /* in some other way than by declaring it */
    bool described; /* a certain schema says something about the object */
} MemberStatus;

static bool is_false(const Schema *schema) {
    return schema->value->kind == KIND_BOOLEAN && !schema->value->length;
}

/* Whether it is `true` or `{}`, which is how a schema says "anything goes here". */
static bool is_blank(const Schema *schema) {
    return schema->value->kind == KIND_BOOLEAN || !schema->value->length;
}

static bool matches(Pruner *pruner, const Regex *pattern, const Value *key) {
    if (!pruner->matcher)
        pruner->matcher = matcher_new();
    pruner->pattern_steps += (int64_t)key->length * PATTERN_STEPS_PER_BYTE;
    Match match = regex_match(pruner->matcher, pattern, value_text(key), &pruner->pattern_steps);
    if (match == MATCH_GAVE_UP)
        pruner->trouble =
            TEXT("a pattern of \"patternProperties\" takes more than the limit of steps; "
                 "--max-steps raises it");
    return match == MATCH_YES;
}

/* Seeds the joiner with the branches of `rule` that name `key`, and says whether there were any. */
static bool declares(Pruner *pruner, const Rule *rule, const Value *key, bool is_certain) {
    size_t before = pruner->joiner.seeds.count;
    if (rule->kind == RULE_PROPERTIES) {
        size_t number = name_table_find_key(rule->names, key);
        if (number != NOT_FOUND)
            joiner_add(&pruner->joiner, rule->branches[number].schema, is_certain);
    } else {
        for (size_t i = 0; i < rule->branch_count; i++)
            if (matches(pruner, rule->branches[i].pattern, key))
                joiner_add(&pruner->joiner, rule->branches[i].schema, is_certain);
    }
    return pruner->joiner.seeds.count > before;
}

static void note_rest_rule(Pruner *pruner, const Rule *rule, bool is_certain,
                           MemberStatus *status) {
    const Schema *rest = rule->branches[0].schema;
    is_certain &= rule->kind == RULE_ADDITIONAL_PROPERTIES;
    if (is_false(rest)) {
        status->forbidden |= is_certain;
    } else {
        status->wanted = true;
        joiner_add(&pruner->joiner, rest, is_certain);
    }
}

static void note_schema(Pruner *pruner, Member member, const Value *key, MemberStatus *status) {
    bool declared = false;
    FOR_RULES (rule, member.schema) {
        switch (rule->kind) {
        case RULE_PROPERTIES:
        case RULE_PATTERN_PROPERTIES:
            declared |= declares(pruner, rule, key, member.is_certain);
            break;
        case RULE_ADDITIONAL_PROPERTIES:
        case RULE_UNEVALUATED_PROPERTIES:
            if (!declared)
                note_rest_rule(pruner, rule, member.is_certain, status);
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
    status->described |= member.is_certain && !is_blank(member.schema);
}

/* Whether the member stays. Leaves the schemas of its value as the joiner's seeds. */
static bool is_kept(Pruner *pruner, const Joined *joined, const Value *key) {
    MemberStatus status = {0};
    pruner->joiner.seeds.count = 0;
    for (size_t i = 0; i < joined->count; i++)
        note_schema(pruner, joined->members[i], key, &status);
    if (status.declared || status.forbidden)
        return status.declared;
    return !pruner->options.undeclared || status.wanted || !status.described;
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

static Joined *join_item(Pruner *pruner, const Joined *array, size_t index) {
    pruner->joiner.seeds.count = 0;
    for (size_t i = 0; i < array->count; i++)
        seed_item(&pruner->joiner, array->members[i], index);
    return joiner_join(&pruner->joiner);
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

/* The nearest `default`, looking through `$ref` and `allOf`, or NULL. */
static const Value *default_of(Pruner *pruner, const Schema *schema) {
    const Joined *joined = join_one(pruner, schema);
    const Value *value = NULL;
    for (size_t i = 0; i < joined->certain_count && !value; i++)
        value = value_member(joined->members[i].schema->value, TEXT("default"));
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
            is_kept(pruner, joined, key);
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
    Target inner = {target->document, true, target->is_foreign ? target->offset : object->offset,
                    NULL};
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
    uint32_t kept = 0;
    FOR_MEMBERS (key, object) {
        if (pruner->trouble.length || !is_kept(pruner, joined, key))
            continue;
        copy(pruner, target, key);
        walk(pruner, target, key[1].kind & KINDS_CONTAINER ? joiner_join(&pruner->joiner) : NULL,
             key + 1);
        kept++;
    }
    return kept + (pruner->options.fill_defaults ? fill(pruner, target, joined, object) : 0);
}

static uint32_t walk_items(Pruner *pruner, const Target *target, const Joined *joined,
                           const Value *array) {
    size_t index = 0;
    FOR_ITEMS (item, array) {
        bool is_container = item->kind & KINDS_CONTAINER;
        walk(pruner, target, is_container ? join_item(pruner, joined, index) : NULL, item);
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
    pruner->pattern_steps = steps < INT64_MAX / 2 ? (int64_t)steps : INT64_MAX / 2;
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
    for (size_t i = 0; i <= depth && joined; i++) {
        if (!joined->certain_count)
            joined = NULL;
        else if (i == depth || path[i].container == KIND_ARRAY)
            joined = join_item(pruner, joined, SIZE_MAX);
        else
            joined = is_kept(pruner, joined, &path[i].key) ? joiner_join(&pruner->joiner) : NULL;
    }
    walk(pruner, &(Target){.document = pruned}, joined, document->values);
    return pruner->trouble;
}
