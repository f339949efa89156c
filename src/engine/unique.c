/* `uniqueItems` and `uniqueKeys`, in linear time. Both name the first item that repeats another. */
#include "engine/evaluation.h"

/* Up to this many items are quicker to compare in pairs than to hash. */
enum { FEW_ITEMS = 12, FEW_STRINGS = 5 };

static bool found_duplicate(Engine *engine, size_t first, size_t second, const Value *names) {
    engine->duplicate = (Duplicate){first, second, names};
    return false;
}

static bool few_are_unique(Engine *engine, const Value *array) {
    const Value *earlier[FEW_ITEMS];
    size_t count = 0;
    FOR_ITEMS (item, array) {
        /* Most items are strings, and most of those differ in length. */
        bool is_plain_string = item->kind == KIND_STRING && !engine->leniency;
        for (size_t i = 0; i < count; i++)
            if ((!is_plain_string || earlier[i]->length == item->length) &&
                value_equal(earlier[i], item, engine->leniency))
                return found_duplicate(engine, i, count, NULL);
        earlier[count++] = item;
    }
    return true;
}

/* Whether an array of strings surely has none twice, by their quick hashes. False if it has, or if
 * too many of those hashes collide, which input can be made to do. */
static bool strings_are_plainly_unique(Engine *engine, const Value *array) {
    enum { SLOTS_PER_ITEM = 4, MOST_SLOTS = 1 << 16 };
    size_t size = 16, probes_left = 2 * (size_t)array->length;
    while (size < SLOTS_PER_ITEM * (size_t)array->length)
        size *= 2;
    if (size > MOST_SLOTS)
        return false;
    ArenaMark mark = arena_mark(&engine->scratch);
    uint16_t *slots = ARENA_ARRAY(&engine->scratch, uint16_t, size); /* distances from the array */
    arena_rewind(&engine->scratch, mark);
    for (size_t i = 1; i <= array->length; i++) {
        const Value *item = array + i;
        size_t at = key_hash(item->text, item->length) & (size - 1);
        for (; slots[at]; at = (at + 1) & (size - 1)) {
            const Value *other = array + slots[at];
            if (!probes_left-- || (other->length == item->length &&
                                   same_bytes(other->text, item->text, item->length)))
                return false;
        }
        slots[at] = (uint16_t)i;
    }
    return true;
}

static bool has_only_strings(const Value *array) {
    if (array->flags & VALUE_ONLY_STRINGS)
        return true;
    FOR_ITEMS (item, array)
        if (item->kind != KIND_STRING)
            return false;
    return true;
}

bool has_unique_items(Engine *engine, const Rule *rule, const Value *value) {
    (void)rule;
    if (value->length < 2)
        return true;
    if (value->length > FEW_STRINGS && !engine->leniency && has_only_strings(value) &&
        spend(engine, value->length) && strings_are_plainly_unique(engine, value))
        return true;
    if (!spend(engine, steps_to_read(value) * 4))
        return false;
    if (value->length <= FEW_ITEMS)
        return few_are_unique(engine, value);
    ArenaMark mark = arena_mark(&engine->scratch);
    ValueTable seen = value_table_new(&engine->scratch, value->length, engine->leniency);
    size_t index = 0, first = 0;
    for (const Value *item = value + 1; item < value_next(value); item = value_next(item), index++)
        if ((first = value_table_add(&seen, item)) != index)
            break;
    arena_rewind(&engine->scratch, mark);
    return index == value->length || value->span == 1 ||
           found_duplicate(engine, first, index, NULL);
}

/* Hashes the members of `item` that `names` lists. False if it lacks one. */
static bool hash_keys(const Value *item, const Value *names, Leniency leniency, uint64_t *hash) {
    *hash = 0;
    FOR_ITEMS (name, names) {
        const Value *member = value_member(item, value_text(name));
        if (!member)
            return false;
        *hash = hash_mix(*hash * 3, value_hash(member, leniency));
    }
    return true;
}

static bool same_keys(const Value *a, const Value *b, const Value *names, Leniency leniency) {
    FOR_ITEMS (name, names)
        if (!value_equal(value_member(a, value_text(name)), value_member(b, value_text(name)),
                         leniency))
            return false;
    return true;
}

typedef struct KeyedItem {
    const Value *item; /* NULL in a free slot */
    uint32_t hash, index;
} KeyedItem;

static bool keys_are_unique(Engine *engine, const Value *array, const Value *names) {
    size_t size = 2;
    while (size < array->length + (size_t)array->length / 2 + 1)
        size *= 2;
    KeyedItem *slots = ARENA_ARRAY(&engine->scratch, KeyedItem, size);
    uint32_t count = 0;
    FOR_ITEMS (item, array) {
        uint32_t index = count++;
        uint64_t hash;
        if (!hash_keys(item, names, engine->leniency, &hash))
            continue;
        size_t at = (size_t)(hash >> 32) & (size - 1);
        for (; slots[at].item; at = (at + 1) & (size - 1))
            if (slots[at].hash == (uint32_t)hash &&
                same_keys(slots[at].item, item, names, engine->leniency))
                return found_duplicate(engine, slots[at].index, index, names);
        slots[at] = (KeyedItem){item, (uint32_t)hash, index};
    }
    return true;
}

bool has_unique_keys(Engine *engine, const Rule *rule, const Value *value) {
    bool holds = true;
    FOR_ITEMS (names, rule_operand(rule)) {
        ArenaMark mark = arena_mark(&engine->scratch);
        holds = holds && spend(engine, steps_to_read(value) * names->length) &&
                keys_are_unique(engine, value, names);
        arena_rewind(&engine->scratch, mark);
    }
    return holds;
}
