/* The value model that every reader builds. A document is one array of 16-byte values in source
 * order: a container is followed by its contents, an object's as key, value, key, value. So the
 * first child is at `value + 1`, and a subtree is skipped in one step. */
#pragma once

#include "base/buffer.h"
#include "base/decimal.h"

/* One bit each, so that a set of kinds is a byte and a test for a type is one AND. */
typedef enum Kind {
    KIND_NULL = 1 << 0,
    KIND_BOOLEAN = 1 << 1,
    KIND_INTEGER = 1 << 2,  /* written with digits alone */
    KIND_WHOLE = 1 << 3,    /* such as 1.0 and 1e2, which are integers from draft 6 on */
    KIND_FRACTION = 1 << 4, /* every other number, with Infinity and NaN */
    KIND_STRING = 1 << 5,
    KIND_ARRAY = 1 << 6,
    KIND_OBJECT = 1 << 7,

    KINDS_NUMBER = KIND_INTEGER | KIND_WHOLE | KIND_FRACTION,
    KINDS_CONTAINER = KIND_ARRAY | KIND_OBJECT,
    KINDS_ALL = 0xFF,
} Kind;

typedef uint8_t Kinds;

enum {
    /* The text is not a slice of the source, and has its source offset in the 4 bytes before it. */
    VALUE_COPIED = 1 << 0,
    /* Set, if the reader noticed, on a finite number that has no exponent. */
    VALUE_PLAIN_NUMBER = 1 << 1,
    /* A string that is a slice of the source, with no quote before it. */
    VALUE_BARE = 1 << 2,
    /* An item of KIND_NULL that stands for `length` items, which were checked and then dropped. */
    VALUE_GAP = 1 << 3,
    /* A container with a gap in it, at any depth. An array's `length` counts the dropped items. */
    VALUE_ABRIDGED = 1 << 4,
    /* Set, if the reader noticed, on an array with no item but strings. Whoever changes the kind of
     * an item has to clear it. */
    VALUE_ONLY_STRINGS = 1 << 5,
};

typedef struct Value {
    Kinds kind;
    uint8_t flags;
    uint16_t hash;   /* of a key: key_hash() of its text */
    uint32_t length; /* bytes of text, items of an array, members of an object, or 1 for true */
    union {
        /* Padded, and not ended by a NUL. A string's is decoded. A number's is in JSON's grammar,
         * or is "Infinity", "-Infinity" or "NaN". */
        const char *text;
        /* For every other kind. */
        struct {
            uint32_t span; /* values in the subtree, this one too */
            uint32_t offset;
        };
    };
} Value;

static inline const Value *value_next(const Value *value) {
    return value + (value->kind & KINDS_CONTAINER ? value->span : 1);
}

#define FOR_ITEMS(item, array)                                                     \
    for (const Value *(item) = (array) + 1, *item##_end = (array) + (array)->span; \
         (item) < item##_end; (item) = value_next(item))

/* Loops over the keys. A key's value is at `key + 1`. */
#define FOR_MEMBERS(key, object)                                                    \
    for (const Value *(key) = (object) + 1, *key##_end = (object) + (object)->span; \
         (key) < key##_end; (key) = value_next((key) + 1))

/* How many of an array's items this one stands for: 1, unless it is a gap. */
static inline size_t value_item_count(const Value *item) {
    return item->flags & VALUE_GAP ? item->length : 1;
}

/* How many values it takes up, with its keys and all that is inside it. */
static inline size_t value_size(const Value *value) {
    return value->kind & KINDS_CONTAINER ? value->span : 1;
}

/* Whether there is a value, and it is of one of these kinds. */
static inline bool value_is(const Value *value, Kinds kinds) {
    return value && value->kind & kinds;
}

static inline bool value_is_true(const Value *value) {
    return value_is(value, KIND_BOOLEAN) && value->length;
}

/* Of a string or a number. */
static inline Text value_text(const Value *value) {
    return (Text){value->text, value->length};
}

static inline Decimal value_decimal(const Value *value) {
    return decimal_parse(value_text(value));
}

/* A number's decimal_rank, if it is quickly had. */
static inline bool value_rank(const Value *value, int64_t *rank) {
    return value->flags & VALUE_PLAIN_NUMBER &&
           plain_number_rank(value_text(value), value->kind == KIND_FRACTION, rank);
}

/* A quick hash of a padded key, from its length and its first and last 8 bytes. Keys can be made
 * to collide, so whatever uses it falls back on text_hash() when too many do. */
static inline uint16_t key_hash(const char *text, size_t length) {
    static const uint64_t LOW_BYTES[] = {0,          0xFF,         0xFFFF,         0xFFFFFF,
                                         0xFFFFFFFF, 0xFFFFFFFFFF, 0xFFFFFFFFFFFF, 0xFFFFFFFFFFFFFF,
                                         UINT64_MAX};
    size_t kept = length < 8 ? length : 8;
    uint64_t head, tail;
    memcpy(&head, text, 8);
    memcpy(&tail, text + length - kept, 8);
    /* Products carry only upwards. So one mask drops all that follows a short key, and the top byte
     * is the best mixed, which is why it becomes the lowest. */
    uint64_t bits = (little_endian(head) * 0x2C1B3C6E + little_endian(tail)) & LOW_BYTES[kept];
    return (uint16_t)__builtin_bswap64((bits + length) * 0x9E3779B97F4A7C15);
}

/* JSON Schema's name for the kind: "integer" for KIND_INTEGER, "number" for the other numbers. */
Text kind_text(Kinds kind);

static inline const char *kind_name(Kinds kind) {
    return kind_text(kind).data;
}

/* These three give NULL if there is no such value, and take NULL or a value of any kind. Each
 * step takes time in proportion to the container's length. */
const Value *value_member(const Value *object, Text name);
const Value *value_item(const Value *array, size_t index);
const Value *value_at(const Value *root, Text pointer);

/* Appends the JSON Pointer from `root` to `target`, which is a value or a key within it. */
void value_add_pointer(Buffer *pointer, const Value *root, const Value *target);

/* The kind of a number that decimal_parse can read. */
Kinds number_kind(Text number);
