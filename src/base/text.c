#include "base/text.h"

#include <errno.h>

bool text_equal_ignoring_case(Text a, Text b) {
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (ascii_lower(a.data[i]) != ascii_lower(b.data[i]))
            return false;
    return true;
}

int text_compare(Text a, Text b) {
    size_t shorter = a.length < b.length ? a.length : b.length;
    int order = shorter ? memcmp(a.data, b.data, shorter) : 0;
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

Text text_trim(Text text) {
    size_t start = 0, end = text.length;
    while (start < end && is_blank(text.data[start]))
        start++;
    while (start < end && is_blank(text.data[end - 1]))
        end--;
    return text_slice(text, start, end);
}

/* The seed is an address that the system picks anew for each run: in the program itself or, if that
 * is linked at a fixed address, on its first stack. */
static uint64_t seed(void) {
#if defined(__linux__) && !defined(__PIE__)
    const char *anchor = program_invocation_name;
#else
    static const char anchor[1];
#endif
    return (uint64_t)(uintptr_t)anchor * 0x9E3779B97F4A7C15;
}

uint64_t hash_mix(uint64_t hash, uint64_t bits) {
    hash = (hash ^ bits ^ seed()) * 0xD6E8FEB86659FD93;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93;
    return hash ^ hash >> 29;
}

uint64_t text_hash(Text text) {
    uint64_t hash = hash_mix(0, text.length), word = 0;
    if (text.length < sizeof word) {
        for (size_t i = 0; i < text.length; i++)
            word = word << 8 | (uint8_t)text.data[i];
        return hash_mix(hash, word);
    }
    size_t last = text.length - sizeof word;
    for (size_t i = 0; i < last; i += sizeof word) {
        memcpy(&word, text.data + i, sizeof word);
        hash = hash_mix(hash, word);
    }
    memcpy(&word, text.data + last, sizeof word);
    return hash_mix(hash, word);
}
