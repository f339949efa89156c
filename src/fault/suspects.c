/* Every valid record takes this walk when warnings are on, so a member that cannot matter costs one
 * lookup and one test. */
#include "fault/suspects.h"

#include "fault/near_miss.h"
#include "fault/typo.h"

enum { MOST_HARMLESS_KEYS = 128 };

/* What to do with the members that have one name. */
typedef struct NameWatch {
    Kinds ignored; /* kinds of value that need no look; none until `set` is known */
    bool is_suspect;
    SchemaSet *set;
} NameWatch;

typedef struct KeyWatch {
    NameTable names;
    NameWatch *named;
    SchemaSet *others;
    bool allows_typos;    /* some schema declares names, and takes other keys as they come */
    NameTable harmless;   /* undeclared keys that are near no name, so that each is compared once */
    WordSketch *sketches; /* of the names; NULL until they are needed */
} KeyWatch;

/* The kinds of value that are suspects themselves, or may hold some. */
static Kinds watched_kinds(const SchemaSet *set) {
    return set->is_deprecated ? KINDS_ALL : set->containers;
}

static bool allows_typos(const Schema *schema) {
    const Rule *rest = schema_rule(schema, RULE_ADDITIONAL_PROPERTIES);
    return schema_rule(schema, RULE_PROPERTIES) &&
           (!rest || rest->branches[0].schema->always_passes == KINDS_ALL);
}

static NEVER_INLINE KeyWatch *new_key_watch(SchemaSets *sets, SchemaSet *set) {
    const MemberSets *members = schema_set_members(sets, set);
    KeyWatch *watch = ARENA_NEW(&sets->arena, KeyWatch);
    watch->names = members->names;
    watch->named = ARENA_ARRAY(&sets->arena, NameWatch, members->names.count);
    watch->others = members->others;
    for (size_t i = 0; i < set->count; i++)
        watch->allows_typos |= allows_typos(set->schemas[i]);
    return watch;
}

/* Whether some schema of the set declares `name` and not `key`. */
static bool declares_apart(const SchemaSet *set, const Value *name, const Value *key) {
    for (size_t i = 0; i < set->count; i++) {
        const Rule *rule = schema_rule(set->schemas[i], RULE_PROPERTIES);
        if (rule && name_table_find(rule->names, name) != NOT_FOUND &&
            name_table_find(rule->names, key) == NOT_FOUND)
            return true;
    }
    return false;
}

static NEVER_INLINE bool may_be_typo(SchemaSets *sets, const SchemaSet *set, const Value *key) {
    KeyWatch *watch = set->key_watch;
    const Value *names = watch->names.names;
    size_t count = watch->names.count;
    if (!watch->sketches) {
        watch->sketches = ARENA_ARRAY(&sets->arena, WordSketch, count);
        for (size_t i = 0; i < count; i++)
            watch->sketches[i] = word_sketch(value_text(&names[i]));
    }
    WordSketch sketch = word_sketch(value_text(key));
    for (size_t i = 0; i < count; i++)
        if (sketches_are_near(sketch, watch->sketches[i]) &&
            typo_distance(value_text(key), value_text(&names[i])) != NO_TYPO &&
            declares_apart(set, &names[i], key))
            return true;
    return false;
}

static NEVER_INLINE bool is_undeclared_suspect(SchemaSets *sets, const SchemaSet *set,
                                               const Value *key) {
    NameTable *harmless = &set->key_watch->harmless;
    if (harmless->count && name_table_find_key(harmless, key) != NOT_FOUND)
        return false;
    if (may_be_typo(sets, set, key))
        return true;
    if (!harmless->count)
        *harmless = name_table_new(&sets->arena, MOST_HARMLESS_KEYS);
    if (harmless->count < MOST_HARMLESS_KEYS) {
        Value copy = {.kind = KIND_STRING, .hash = key->hash, .length = key->length};
        copy.text = arena_copy(&sets->arena, value_text(key)).data;
        name_table_add(harmless, &sets->arena, &copy);
    }
    return false;
}

/* A name that one alternative declares can still be a typo where another alternative applies. */
static NEVER_INLINE void watch_name(SchemaSets *sets, SchemaSet *set, NameWatch *named,
                                    const Value *key) {
    named->set = schema_set_for_member(sets, set, key);
    named->is_suspect =
        set->count > 1 && set->key_watch->allows_typos && may_be_typo(sets, set, key);
    named->ignored = named->is_suspect ? 0 : (Kinds)~watched_kinds(named->set);
}

static void find_in_members(Suspects *suspects, SchemaSet *set, const Value *object) {
    if (UNLIKELY(!set->key_watch))
        set->key_watch = new_key_watch(&suspects->sets, set);
    const KeyWatch *watch = set->key_watch;
    FOR_MEMBERS (key, object) {
        size_t number = name_table_find_key(&watch->names, key);
        NameWatch *named = number == NOT_FOUND ? NULL : &watch->named[number];
        if (named && named->ignored & key[1].kind)
            continue;
        if (UNLIKELY(named && !named->set))
            watch_name(&suspects->sets, set, named, key);
        if (named ? named->is_suspect
                  : watch->allows_typos && key->length <= LONGEST_NEAR_MISS &&
                        is_undeclared_suspect(&suspects->sets, set, key))
            LIST_PUSH(suspects->values, key);
        SchemaSet *inner = named ? named->set : watch->others;
        if (watched_kinds(inner) & key[1].kind)
            suspects_find(suspects, inner, key + 1);
    }
}

static void find_in_items(Suspects *suspects, SchemaSet *set, const Value *array) {
    const ItemSets *items = set->items ? set->items : schema_set_items(&suspects->sets, set);
    const Value *item = array + 1, *end = value_next(array);
    for (size_t i = 0; i < items->tuple_length && item < end; item = value_next(item)) {
        suspects_find(suspects, schema_set_for_item(&suspects->sets, set, i), item);
        i += value_item_count(item);
    }
    SchemaSet *rest = items->sets[items->tuple_length];
    rest = rest ? rest : schema_set_for_item(&suspects->sets, set, items->tuple_length);
    Kinds watched = watched_kinds(rest);
    for (; watched && item < end; item = value_next(item))
        if (watched & item->kind)
            suspects_find(suspects, rest, item);
}

void suspects_find(Suspects *suspects, SchemaSet *set, const Value *value) {
    if (UNLIKELY(set->is_deprecated) && !(value->flags & VALUE_GAP))
        LIST_PUSH(suspects->values, value);
    if (set->containers & value->kind & KIND_OBJECT)
        find_in_members(suspects, set, value);
    else if (set->containers & value->kind)
        find_in_items(suspects, set, value);
}
