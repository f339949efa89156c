/* Finds values by name, by index or by JSON Pointer, and gives the pointer of a value. */
#include "document/value.h"

#include "base/pointer.h"

Text kind_text(Kinds kind) {
    static const Text NAMES[] = {TEXT_CONSTANT("null"),    TEXT_CONSTANT("boolean"),
                                 TEXT_CONSTANT("integer"), TEXT_CONSTANT("number"),
                                 TEXT_CONSTANT("number"),  TEXT_CONSTANT("string"),
                                 TEXT_CONSTANT("array"),   TEXT_CONSTANT("object")};
    return NAMES[__builtin_ctz(kind)];
}

const Value *value_member(const Value *object, Text name) {
    if (!value_is(object, KIND_OBJECT))
        return NULL;
    FOR_MEMBERS (key, object)
        if (text_equal(value_text(key), name))
            return key + 1;
    return NULL;
}

const Value *value_item(const Value *array, size_t index) {
    if (!value_is(array, KIND_ARRAY))
        return NULL;
    FOR_ITEMS (item, array) {
        if (index < value_item_count(item))
            return item->flags & VALUE_GAP ? NULL : item;
        index -= value_item_count(item);
    }
    return NULL;
}

static const Value *item_named(const Value *array, Text token) {
    bool is_index = token.length > 0 && (token.length == 1 || token.data[0] != '0');
    for (size_t i = 0; i < token.length; i++)
        is_index &= ascii_is_digit(token.data[i]);
    return is_index ? value_item(array, decimal_to_size(decimal_parse(token))) : NULL;
}

const Value *value_at(const Value *root, Text pointer) {
    Buffer token = {0};
    while (root && pointer_take_token(&pointer, &token))
        root = root->kind == KIND_ARRAY ? item_named(root, buffer_text(&token))
                                        : value_member(root, buffer_text(&token));
    buffer_free(&token);
    return pointer.length ? NULL : root;
}

void value_add_pointer(Buffer *pointer, const Value *root, const Value *target) {
    while (root < target) {
        const Value *child = root + 1;
        if (root->kind == KIND_ARRAY) {
            size_t index = 0;
            for (; value_next(child) <= target; child = value_next(child))
                index += value_item_count(child);
            pointer_add_index(pointer, index);
            root = child;
        } else {
            while (value_next(child + 1) <= target)
                child = value_next(child + 1);
            pointer_add_name(pointer, value_text(child));
            root = child + 1;
        }
    }
}

Kinds number_kind(Text number) {
    size_t at = number.data[0] == '-' || number.data[0] == '+';
    while (at < number.length && ascii_is_digit(number.data[at]))
        at++;
    if (at == number.length)
        return KIND_INTEGER;
    return decimal_is_whole(decimal_parse(number)) ? KIND_WHOLE : KIND_FRACTION;
}
