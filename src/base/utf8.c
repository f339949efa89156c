/* Decodes, encodes and counts UTF-8, one character at a time. */
#include "base/utf8.h"

size_t utf8_decode(Text text, uint32_t *code_point) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (!text.length)
        return 0;
    uint8_t lead = (uint8_t)text.data[0];
    *code_point = lead;
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || length > text.length)
        return 0;
    uint32_t bits = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(text.data[i]))
            return 0;
        bits = bits << 6 | ((uint8_t)text.data[i] & 0x3FU);
    }
    *code_point = bits;
    return bits >= SMALLEST[length] && bits <= CODE_POINT_MAX ? length : 0;
}

size_t utf8_encode(uint32_t code_point, char bytes[UTF8_LONGEST]) {
    static const uint8_t LEAD[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code_point >>= 6)
        bytes[i] = (char)(0x80 | (code_point & 0x3F));
    bytes[0] = (char)(LEAD[length] | code_point);
    return length;
}

void buffer_add_code_point(Buffer *buffer, uint32_t code_point) {
    size_t length = utf8_encode(code_point, buffer_reserve(buffer, UTF8_LONGEST));
    buffer->length += length;
}

static const uint64_t HIGH_BITS = 0x8080808080808080;

static uint64_t word_at(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

size_t utf8_valid_length_portable(Text text) {
    size_t at = 0;
    while (at < text.length) {
        if (text.length - at >= 8 && !(word_at(text.data + at) & HIGH_BITS)) {
            at += 8;
            continue;
        }
        uint32_t code_point;
        size_t length = utf8_decode(text_from(text, at), &code_point);
        if (!length || is_surrogate(code_point))
            break;
        at += length;
    }
    return at;
}

size_t utf8_count(Text text) {
    size_t count = text.length, at = 0;
    for (; at + 8 <= text.length; at += 8) {
        uint64_t word = word_at(text.data + at);
        uint64_t continuations = (word & ~(word << 1) & HIGH_BITS) >> 7;
        count -= (size_t)(continuations * 0x0101010101010101 >> 56);
    }
    for (; at < text.length; at++)
        count -= utf8_is_continuation(text.data[at]);
    return count;
}
