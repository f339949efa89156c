/* Numbers, `true`, `false` and `null` for assemble.c, whose loop has to have them inline. */
#pragma once

#include "document/value.h"

static ALWAYS_INLINE bool is_at(const void *bytes, const char *expected, size_t length) {
    return memcmp(bytes, expected, length) == 0;
}

/* Sets all of a value but its union, in fewer instructions than a compound literal takes. */
static ALWAYS_INLINE void set_head(Value *out, Kinds kind, uint8_t flags, uint16_t hash,
                                   uint32_t length) {
    out->kind = kind;
    out->flags = flags;
    out->hash = hash;
    out->length = length;
}

/* Whether a literal or a number may end before `at`. That may be past the end of the source, in
 * which case no token follows, and the container that the word is in is never closed. */
static ALWAYS_INLINE bool ends_word(const char *at) {
    static const bool ENDS_WORD[256] = {[' '] = true, ['\t'] = true, ['\n'] = true, ['\r'] = true,
                                        [','] = true, [']'] = true,  ['}'] = true};
    return ENDS_WORD[(uint8_t)*at];
}

/* Stops at `end` or soon after it, within the padding. */
static ALWAYS_INLINE const char *skip_digits(const char *at, const char *end) {
    for (;; at += 8) {
        size_t count = leading_digits(digit_values(at));
        if (count < 8)
            return at + count;
        if (at >= end)
            return at;
    }
}

static NEVER_INLINE bool read_odd_number(Value *out, const char *at, const char *end) {
    Text text = {at, decimal_length((Text){at, (size_t)(end - at)})};
    if (!text.length || !ends_word(at + text.length) || !decimal_in_range(text))
        return false;
    *out = (Value){.kind = number_kind(text), .length = (uint32_t)text.length, .text = at};
    return true;
}

/* Integers and plain fractions are settled here. */
static ALWAYS_INLINE bool read_number(Value *out, const char *at, const char *end) {
    const char *digits = at + (*at == '-'), *after = skip_digits(digits, end);
    bool plain = (after > digits) & ((*digits != '0') | (after == digits + 1));
    Kinds kind = KIND_INTEGER;
    if (*after == '.') {
        after = skip_digits(after + 1, end);
        plain &= after[-1] > '0';
        kind = KIND_FRACTION;
    }
    if (UNLIKELY(!plain || !ends_word(after)))
        return read_odd_number(out, at, end);
    set_head(out, kind, VALUE_PLAIN_NUMBER, 0, (uint32_t)(after - at));
    out->text = at;
    return true;
}

typedef struct Literal {
    char ending[4]; /* its last four bytes */
    uint8_t first, length;
    Value value;
} Literal;

/* Which literal it is cannot be predicted, so a table stands in for the branches. */
static ALWAYS_INLINE bool read_literal(Value *out, const char *at, uint8_t token, uint32_t offset) {
    /* Bits 3 and 4 of the first letter are 0 for f, 1 for n, and 2 for t. */
    static const Literal LITERALS[4] = {
        {{'a', 'l', 's', 'e'}, 'f', 5, {.kind = KIND_BOOLEAN, .span = 1}},
        {{'n', 'u', 'l', 'l'}, 'n', 4, {.kind = KIND_NULL, .span = 1}},
        {{'t', 'r', 'u', 'e'}, 't', 4, {.kind = KIND_BOOLEAN, .length = 1, .span = 1}},
    };
    const Literal *literal = &LITERALS[token / 8 % 4];
    const char *after = at + literal->length;
    *out = literal->value;
    out->offset = offset;
    return token == literal->first && is_at(after - 4, literal->ending, 4) && ends_word(after);
}

/* Anything but a string or a container. */
static ALWAYS_INLINE bool read_word(Value *out, const Text *source, uint8_t token,
                                    uint32_t offset) {
    const char *at = source->data + offset;
    return token >= 'a' ? read_literal(out, at, token, offset)
                        : read_number(out, at, source->data + source->length);
}
