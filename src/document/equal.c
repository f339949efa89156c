/* Compares and hashes values, and finds the first place where two differ. */
#include "document/equal.h"

#include "base/pointer.h"
#include "document/table.h"

bool value_as_number(const Value *value, Leniency leniency, Value *number) {
    *number = *value;
    if (value->kind != KIND_STRING)
        return value->kind & KINDS_NUMBER;
    Text text = value_text(value);
    if (!(leniency & LENIENT_NUMBERS) || !decimal_is_loose_number(text) || !decimal_in_range(text))
        return false;
    number->kind = number_kind(text);
    return true;
}

bool value_as_boolean(const Value *value, Leniency leniency, Value *boolean) {
    *boolean = *value;
    if (!(leniency & LENIENT_BOOLEANS) || !(value->kind & (KIND_STRING | KIND_INTEGER)))
        return value->kind == KIND_BOOLEAN;
    Text text = value_text(value);
    bool truth = text_is(text, "true") || text_is(text, "1");
    *boolean = (Value){.kind = KIND_BOOLEAN, .length = truth, .span = 1};
    return truth || text_is(text, "false") || text_is(text, "0");
}

/* Finds an object's members by name, for a caller that asks for all of them. Objects that are
 * compared mostly have their keys in the same order, so it first tries the one after the last. */
typedef struct MemberFinder {
    const Value *object, *expected;
    ValueTable keys;
    Arena arena;
} MemberFinder;

enum { FEW_MEMBERS = 16 };

static const Value *search_members(MemberFinder *finder, const Value *key) {
    if (finder->object->length <= FEW_MEMBERS)
        return value_member(finder->object, value_text(key));
    if (!finder->keys.count) {
        finder->keys = value_table_new(&finder->arena, finder->object->length, LENIENT_NONE);
        FOR_MEMBERS (own, finder->object)
            value_table_add(&finder->keys, own);
    }
    size_t number = value_table_find(&finder->keys, key);
    return number == NOT_FOUND ? NULL : finder->keys.values[number] + 1;
}

static const Value *find_member(MemberFinder *finder, const Value *key) {
    const Value *expected = finder->expected ? finder->expected : finder->object + 1;
    bool is_next =
        expected < value_next(finder->object) && text_equal(value_text(expected), value_text(key));
    const Value *member = is_next ? expected + 1 : search_members(finder, key);
    if (member)
        finder->expected = value_next(member);
    return member;
}

static bool objects_equal(const Value *a, const Value *b, Leniency leniency) {
    MemberFinder finder = {.object = b};
    bool equal = true;
    FOR_MEMBERS (key, a) {
        const Value *other = find_member(&finder, key);
        equal = other && value_equal(key + 1, other, leniency);
        if (!equal)
            break;
    }
    arena_free(&finder.arena);
    return equal;
}

static bool arrays_equal(const Value *a, const Value *b, Leniency leniency) {
    const Value *other = b + 1;
    FOR_ITEMS (item, a) {
        if (!value_equal(item, other, leniency))
            return false;
        other = value_next(other);
    }
    return true;
}

static bool numbers_equal(const Value *a, const Value *b, Leniency leniency) {
    if (text_equal(value_text(a), value_text(b)))
        return true;
    /* An integer has one spelling, but for "-0" and for strings such as "007". */
    if (!leniency && a->kind == KIND_INTEGER && b->kind == KIND_INTEGER && a->text[0] != '0' &&
        b->text[0] != '0')
        return false;
    return decimal_compare(value_decimal(a), value_decimal(b)) == 0;
}

bool value_equal(const Value *a, const Value *b, Leniency leniency) {
    Value left, right;
    if (value_as_number(a, leniency, &left) && value_as_number(b, leniency, &right))
        return numbers_equal(&left, &right, leniency);
    if (a->kind != b->kind || a->length != b->length)
        return false;
    switch (a->kind) {
    case KIND_STRING: return same_bytes(a->text, b->text, a->length);
    case KIND_ARRAY: return a->span == b->span && arrays_equal(a, b, leniency);
    case KIND_OBJECT: return a->span == b->span && objects_equal(a, b, leniency);
    default: return true;
    }
}

uint64_t value_hash(const Value *value, Leniency leniency) {
    Value number;
    if (value_as_number(value, leniency, &number))
        return decimal_hash(value_decimal(&number));
    if (value->kind == KIND_STRING)
        return text_hash(value_text(value));
    uint64_t hash = hash_mix((uint64_t)value->kind << 32, value->length);
    if (value->kind == KIND_ARRAY)
        FOR_ITEMS (item, value)
            hash = hash_mix(hash * 3, value_hash(item, leniency));
    /* A sum, so that the order of the members does not count. */
    if (value->kind == KIND_OBJECT)
        FOR_MEMBERS (key, value)
            hash += hash_mix(text_hash(value_text(key)) * 3, value_hash(key + 1, leniency));
    return hash;
}

static bool find_item_difference(const Value **a, const Value **b, Buffer *pointer) {
    const Value *left = *a + 1, *right = *b + 1, *left_end = value_next(*a),
                *right_end = value_next(*b);
    size_t length = pointer->length;
    for (size_t index = 0; left < left_end || right < right_end; index++) {
        *a = left < left_end ? left : NULL;
        *b = right < right_end ? right : NULL;
        pointer_add_index(pointer, index);
        if (value_find_difference(a, b, pointer))
            return true;
        pointer->length = length;
        left = value_next(left);
        right = value_next(right);
    }
    return false;
}

/* Goes through the members of `object`, setting `*own` to each and `*theirs` to its match. */
static bool find_member_difference(const Value *object, const Value *other, bool only_missing,
                                   const Value **own, const Value **theirs, Buffer *pointer) {
    MemberFinder finder = {.object = other};
    size_t length = pointer->length;
    bool differs = false;
    FOR_MEMBERS (key, object) {
        *own = key + 1;
        *theirs = find_member(&finder, key);
        pointer_add_name(pointer, value_text(key));
        differs = only_missing ? !*theirs : value_find_difference(own, theirs, pointer);
        if (differs)
            break;
        pointer->length = length;
    }
    arena_free(&finder.arena);
    return differs;
}

bool value_find_difference(const Value **a, const Value **b, Buffer *pointer) {
    const Value *left = *a, *right = *b;
    if (!left || !right)
        return true;
    if (left->kind == KIND_ARRAY && right->kind == KIND_ARRAY)
        return find_item_difference(a, b, pointer);
    if (left->kind == KIND_OBJECT && right->kind == KIND_OBJECT)
        return find_member_difference(left, right, false, a, b, pointer) ||
               find_member_difference(right, left, true, b, a, pointer);
    return !value_equal(left, right, LENIENT_NONE);
}
