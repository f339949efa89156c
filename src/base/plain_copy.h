/* For the writers that escape some bytes: copies text 8 bytes at a time while none of them is one.
 */
#pragma once

#include "base/buffer.h"

#define EACH_BYTE(byte) (0x0101010101010101U * (uint8_t)(byte))

/* Has a high bit set if the ASCII `byte` is in `word`, and may have one if a byte is not ASCII. */
static ALWAYS_INLINE uint64_t word_may_have(uint64_t word, char byte) {
    return (word ^ EACH_BYTE(byte)) - EACH_BYTE(1);
}

/* Sets the high bit of some byte if any of the 8 may need an escape. */
typedef uint64_t Suspects(uint64_t word);

/* These two copy `size` bytes or the first and last `size`, and give all that they copied. */

static ALWAYS_INLINE uint64_t copy_word(char *to, const char *from, size_t size) {
    uint64_t word = 0;
    memcpy(&word, from, size);
    memcpy(to, &word, size);
    return little_endian(word);
}

static ALWAYS_INLINE uint64_t copy_ends(char *to, Text from, size_t size) {
    size_t last = from.length - size;
    return copy_word(to, from.data, size) | copy_word(to + last, from.data + last, size)
                                                << 8 * size;
}

/* For 1 to 7 bytes. Gives a word that has each of them at least once, and no other. */
static ALWAYS_INLINE uint64_t copy_few(char *to, Text from) {
    if (from.length >= 4)
        return copy_ends(to, from, 4);
    if (from.length >= 2)
        return copy_ends(to, from, 2) * 0x100000001;
    return EACH_BYTE(copy_word(to, from.data, 1));
}

/* Adds a start of `text` that has no suspect, which is all of it if there is none. Returns its
 * length. */
static ALWAYS_INLINE size_t buffer_add_plain_start(Buffer *buffer, Text text, Suspects *suspects) {
    const size_t word = sizeof(uint64_t);
    const uint64_t high_bits = EACH_BYTE(0x80);
    char *out = buffer_reserve(buffer, text.length);
    size_t at = 0;
    if (text.length >= word) {
        size_t last = text.length - word;
        while (at < last && !(suspects(copy_word(out + at, text.data + at, word)) & high_bits))
            at += word;
        if (at >= last && !(suspects(copy_word(out + last, text.data + last, word)) & high_bits))
            at = text.length;
    } else if (text.length && !(suspects(copy_few(out, text)) & high_bits)) {
        at = text.length;
    }
    buffer->length += at;
    return at;
}
