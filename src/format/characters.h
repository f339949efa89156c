/* The sets of ASCII characters that the formats' grammars are made of. One table holds them all, a
 * bit for each set, so that a run of bytes is tested by ANDing their entries with no branch. */
#pragma once

#include "base/text.h"

typedef enum CharacterSet {
    SET_DIGIT = 1 << 0,
    SET_HEX = 1 << 1,
    SET_LABEL = 1 << 2, /* of a host name: letters, digits and "-" */
    SET_ATOM = 1 << 3,  /* of an e-mail address, outside quotes */

    /* Of the parts of a URI, percent-escapes aside. */
    SET_SCHEME = 1 << 4,
    SET_HOST = 1 << 5,
    SET_USER = 1 << 6,
    SET_FIRST_SEGMENT = 1 << 7, /* of a relative path, where a colon would end a scheme */
    SET_PATH = 1 << 8,
    SET_QUERY = 1 << 9, /* and of a fragment */

    /* Of a URI template. */
    SET_LITERAL = 1 << 10,
    SET_VARIABLE = 1 << 11,
    SET_OPERATOR = 1 << 12,
} CharacterSet;

extern const uint16_t CHARACTER_SETS[256];

/* The byte at `at`, or NUL past the end. No set holds NUL. */
static inline uint8_t peek(Text text, size_t at) {
    return at < text.length ? (uint8_t)text.data[at] : 0;
}

static inline bool is_in_set(uint8_t byte, CharacterSet set) {
    return CHARACTER_SETS[byte] & set;
}

/* The sets that hold all of four bytes. */
static inline unsigned sets_of_four(const char *bytes) {
    const uint8_t *four = (const uint8_t *)bytes;
    return CHARACTER_SETS[four[0]] & CHARACTER_SETS[four[1]] & CHARACTER_SETS[four[2]] &
           CHARACTER_SETS[four[3]];
}

/* Where the run of the set's characters that starts at `at` ends. */
static ALWAYS_INLINE size_t skip_set(Text text, size_t at, CharacterSet set) {
    while (at + 4 <= text.length && sets_of_four(text.data + at) & set)
        at += 4;
    while (at < text.length && is_in_set((uint8_t)text.data[at], set))
        at++;
    return at;
}
