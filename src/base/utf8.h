/* UTF-8. JSON can spell half of a surrogate pair, as in "\ud800", so a decoded string may hold the
 * three bytes that such a code point would take. Source text never may. */
#pragma once

#include "base/buffer.h"

enum { UTF8_LONGEST = 4, CODE_POINT_MAX = 0x10FFFF };

static inline bool is_surrogate(uint32_t code_point) {
    return code_point >= 0xD800 && code_point <= 0xDFFF;
}

static inline bool is_high_surrogate(uint32_t unit) {
    return unit >= 0xD800 && unit <= 0xDBFF;
}

/* Joins `low` to `*high` if the two are a surrogate pair. */
static inline bool join_surrogates(uint32_t *high, uint32_t low) {
    if (!is_high_surrogate(*high) || !is_surrogate(low) || is_high_surrogate(low))
        return false;
    *high = 0x10000 + ((*high & 0x3FF) << 10 | (low & 0x3FF));
    return true;
}

/* The two halves of a code point above U+FFFF. */
static inline uint32_t high_surrogate(uint32_t code_point) {
    return 0xD800 + ((code_point - 0x10000) >> 10);
}

static inline uint32_t low_surrogate(uint32_t code_point) {
    return 0xDC00 + (code_point & 0x3FF);
}

static inline bool utf8_is_continuation(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* Reads the character that `text` starts with, a lone surrogate too. Returns its length in bytes,
 * or 0 if the text is empty or malformed there. */
size_t utf8_decode(Text text, uint32_t *code_point);

/* Returns the length in bytes. */
size_t utf8_encode(uint32_t code_point, char bytes[UTF8_LONGEST]);

void buffer_add_code_point(Buffer *buffer, uint32_t code_point);

/* How many bytes at the start are strict UTF-8: the whole length if all are. */
size_t utf8_valid_length(Text text);
size_t utf8_valid_length_portable(Text text);

/* The number of characters. */
size_t utf8_count(Text text);
