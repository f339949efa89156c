/* Tables that number names, or values of any kind, from 0 in the order in which they were added.
 * They live in an arena, with room for a count that is known beforehand. */
#pragma once

#include "base/arena.h"
#include "document/equal.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define NOT_FOUND SIZE_MAX

typedef struct ValueTable {
    const Value **values;
    size_t count, mask;
    uint64_t *slots; /* the high half of the hash, and the number plus 1; 0 in a free slot */
    Leniency leniency;
} ValueTable;

ValueTable value_table_new(Arena *arena, size_t capacity, Leniency leniency);

/* The number of the value, which is added unless an equal one is there. */
size_t value_table_add(ValueTable *table, const Value *value);
size_t value_table_find(const ValueTable *table, const Value *value);

/* The same for strings, tuned for keys, which bring their hash with them. */
typedef struct NameTable {
    Value *names;
    size_t count, mask;
    uint16_t *slots;     /* by key_hash: the number plus 1, or 0 in a free slot */
    ValueTable *crowded; /* takes over if the names are too many, or collide too often */
    size_t capacity;
} NameTable;

NameTable name_table_new(Arena *arena, size_t capacity);
size_t name_table_add(NameTable *table, Arena *arena, const Value *name);

enum { BYTES_AT_ONCE = 32 };

/* Whether two padded texts agree in their first `length` bytes. */
static ALWAYS_INLINE bool same_bytes(const char *a, const char *b, uint32_t length) {
#ifdef __SSE2__
    if (LIKELY(length <= BYTES_AT_ONCE)) {
        const __m128i *left = (const __m128i *)a, *right = (const __m128i *)b;
        __m128i low = _mm_cmpeq_epi8(_mm_loadu_si128(left), _mm_loadu_si128(right));
        __m128i high = _mm_cmpeq_epi8(_mm_loadu_si128(left + 1), _mm_loadu_si128(right + 1));
        uint64_t same = (uint32_t)_mm_movemask_epi8(low) | (uint32_t)_mm_movemask_epi8(high) << 16;
        return (uint32_t)__builtin_ctzll(same + 1) >= length;
    }
#endif
    return memcmp(a, b, length) == 0;
}

/* For a name that is not in the first slot for its hash. */
size_t name_table_search(const NameTable *table, const Value *name, size_t hash);

static ALWAYS_INLINE size_t name_table_find_hashed(const NameTable *table, const Value *name,
                                                   size_t hash) {
    size_t slot = table->slots[hash & table->mask];
    if (!slot)
        return NOT_FOUND;
    const Value *known = &table->names[slot - 1];
    uint32_t length = name->length;
    if (LIKELY(known->length == length && length <= BYTES_AT_ONCE &&
               same_bytes(known->text, name->text, length)))
        return slot - 1;
    return name_table_search(table, name, hash);
}

static ALWAYS_INLINE size_t name_table_find_key(const NameTable *table, const Value *key) {
    return name_table_find_hashed(table, key, key->hash);
}

static ALWAYS_INLINE size_t name_table_find(const NameTable *table, const Value *string) {
    return name_table_find_hashed(table, string, key_hash(string->text, string->length));
}
