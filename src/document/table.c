/* Both tables use open addressing with linear probing. A probe seldom has to look at a value that
 * is not the one: a ValueTable's slots hold part of the hash, and a NameTable's are mostly free. */
#include "document/table.h"

static size_t mask_for(size_t slots) {
    size_t size = 2;
    while (size < slots)
        size *= 2;
    return size - 1;
}

ValueTable value_table_new(Arena *arena, size_t capacity, Leniency leniency) {
    size_t mask = mask_for(capacity + capacity / 2 + 1);
    return (ValueTable){.values = arena_take(arena, capacity, sizeof(Value *)),
                        .mask = mask,
                        .slots = ARENA_ARRAY(arena, uint64_t, mask + 1),
                        .leniency = leniency};
}

static size_t number_in(uint64_t slot) {
    return (size_t)(uint32_t)slot - 1;
}

/* The slot that holds `value`, or the free one where it belongs. */
static uint64_t *slot_for(const ValueTable *table, const Value *value, uint64_t hash) {
    for (size_t i = (size_t)hash;; i++) {
        uint64_t *slot = &table->slots[i & table->mask];
        if (!*slot || (*slot >> 32 == hash >> 32 &&
                       value_equal(table->values[number_in(*slot)], value, table->leniency)))
            return slot;
    }
}

size_t value_table_add(ValueTable *table, const Value *value) {
    uint64_t hash = value_hash(value, table->leniency), *slot = slot_for(table, value, hash);
    if (!*slot) {
        table->values[table->count++] = value;
        *slot = hash >> 32 << 32 | table->count;
    }
    return number_in(*slot);
}

/* Up to this many values are quicker to compare than one is to hash. */
enum { FEW_VALUES = 6 };

size_t value_table_find(const ValueTable *table, const Value *value) {
    if (table->count > FEW_VALUES)
        return number_in(*slot_for(table, value, value_hash(value, table->leniency)));
    for (size_t i = 0; i < table->count; i++)
        if (value_equal(table->values[i], value, table->leniency))
            return i;
    return NOT_FOUND;
}

/* A key's hash has 16 bits, which is enough for this many names in a table that is mostly free. */
enum { MOST_NAMES = 1 << 13, MOST_SLOTS = 1 << 16, SLOTS_PER_NAME = 12, LONGEST_PROBE = 12 };

/* One slot is left, and since it is never free, every other name goes to name_table_search. */
static void become_crowded(NameTable *table, Arena *arena) {
    table->crowded = ARENA_NEW(arena, ValueTable);
    *table->crowded = value_table_new(arena, table->capacity, LENIENT_NONE);
    for (size_t i = 0; i < table->count; i++)
        value_table_add(table->crowded, &table->names[i]);
    table->mask = 0;
    table->slots[0] = 1;
}

NameTable name_table_new(Arena *arena, size_t capacity) {
    size_t slots = capacity * SLOTS_PER_NAME;
    size_t mask = mask_for(slots < MOST_SLOTS ? slots : MOST_SLOTS);
    return (NameTable){.names = arena_take(arena, capacity, sizeof(Value)),
                       .mask = mask,
                       .slots = ARENA_ARRAY(arena, uint16_t, mask + 1),
                       .capacity = capacity};
}

size_t name_table_search(const NameTable *table, const Value *name, size_t hash) {
    if (table->crowded)
        return value_table_find(table->crowded, name);
    for (size_t slot, i = hash; i < hash + LONGEST_PROBE && (slot = table->slots[i & table->mask]);
         i++) {
        const Value *known = &table->names[slot - 1];
        if (known->length == name->length && same_bytes(known->text, name->text, name->length))
            return slot - 1;
    }
    return NOT_FOUND;
}

size_t name_table_add(NameTable *table, Arena *arena, const Value *name) {
    uint16_t hash = key_hash(name->text, name->length);
    size_t number = name_table_find_hashed(table, name, hash);
    if (number != NOT_FOUND)
        return number;
    number = table->count++;
    table->names[number] = *name;
    table->names[number].hash = hash;
    if (table->crowded)
        return value_table_add(table->crowded, &table->names[number]);
    for (size_t i = hash; i < (size_t)hash + LONGEST_PROBE && number < MOST_NAMES; i++) {
        if (!table->slots[i & table->mask]) {
            table->slots[i & table->mask] = (uint16_t)table->count;
            return number;
        }
    }
    become_crowded(table, arena);
    return number;
}
