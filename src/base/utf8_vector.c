/* Checks UTF-8 sixteen bytes at a time, in the compiler's own vector types, which become SSE2 or
 * NEON. Every rule of the encoding is about a byte and the three before it, so each block is loaded
 * four times, one byte further back each time, and the rules are then plain comparisons. */
#include "base/utf8.h"

typedef int8_t Lanes __attribute__((vector_size(16)));

enum { WIDTH = sizeof(Lanes), BEHIND = UTF8_LONGEST - 1 };

/* With the top bit flipped, the signed comparisons that SSE2 has order bytes as unsigned. */
#define BYTE(value) ((int8_t)((value)-0x80))

static ALWAYS_INLINE Lanes load(const char *bytes) {
    Lanes lanes;
    memcpy(&lanes, bytes, sizeof lanes);
    return lanes ^ INT8_MIN;
}

static ALWAYS_INLINE bool any(Lanes lanes) {
    uint64_t halves[2];
    memcpy(halves, &lanes, sizeof halves);
    return halves[0] | halves[1];
}

static ALWAYS_INLINE bool block_is_sound(const char *block) {
    Lanes byte = load(block), before = load(block - 1);
    Lanes is_continuation = (byte >= BYTE(0x80)) & (byte < BYTE(0xC0));
    Lanes has_to_be =
        (before >= BYTE(0xC0)) | (load(block - 2) >= BYTE(0xE0)) | (load(block - 3) >= BYTE(0xF0));
    Lanes overlong = ((byte & ~1) == BYTE(0xC0)) | ((before == BYTE(0xE0)) & (byte < BYTE(0xA0))) |
                     ((before == BYTE(0xF0)) & (byte < BYTE(0x90)));
    Lanes surrogate = (before == BYTE(0xED)) & (byte >= BYTE(0xA0));
    Lanes too_large = (byte > BYTE(0xF4)) | ((before == BYTE(0xF4)) & (byte >= BYTE(0x90)));
    return !any((is_continuation ^ has_to_be) | overlong | surrogate | too_large);
}

size_t utf8_valid_length(Text text) {
    if (text.length < WIDTH + BEHIND)
        return utf8_valid_length_portable(text);
    char first[BEHIND + WIDTH] = {0};
    memcpy(first + BEHIND, text.data, WIDTH);
    size_t at = block_is_sound(first + BEHIND) ? WIDTH : 0;
    while (at && at + WIDTH <= text.length && block_is_sound(text.data + at))
        at += WIDTH;
    /* The last bytes, or those with the fault, are read from the start of their character. */
    for (size_t end = at; at > 0 && (at == end || utf8_is_continuation(text.data[at]));)
        at--;
    return at + utf8_valid_length_portable(text_from(text, at));
}
