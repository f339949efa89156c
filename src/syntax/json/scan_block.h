/* What every version of the scan shares: from a block's classes of bytes, one bit for each byte,
 * to its tokens. The versions differ in how they get the classes and how they list the tokens. */
#pragma once

#include "syntax/json/scan.h"

typedef struct Classes {
    uint64_t quote, backslash;
    uint64_t blank;       /* space, tab, CR, and the byte that the scan names: LF, or space again */
    uint64_t punctuation; /* []{},: and, at will, controls that are never blank */
    uint64_t control, foreign;
} Classes;

/* Takes the escaped quotes out of the classes, and leaves only the backslashes that escape: in
 * each run of them, those at an even distance from its start. */
static ALWAYS_INLINE void apply_escapes(Classes *classes, ScanCarry *carry) {
    const uint64_t even = 0x5555555555555555;
    uint64_t runs = classes->backslash & ~carry->escaped;
    /* Adding 1 at the start of a run clears the run. */
    uint64_t from_even = runs & ~(runs + (runs & ~(runs << 1) & even));
    classes->backslash = (from_even & even) | (runs & ~from_even & ~even);
    classes->quote &= ~(classes->backslash << 1 | carry->escaped);
    carry->escaped = classes->backslash >> 63;
}

/* Each bit becomes the parity of the bits up to it. */
static ALWAYS_INLINE uint64_t running_parity(uint64_t bits) {
    bits ^= bits << 1;
    bits ^= bits << 2;
    bits ^= bits << 4;
    bits ^= bits << 8;
    bits ^= bits << 16;
    return bits ^ bits << 32;
}

/* `before` is 1 if a run goes on from the block before. */
static ALWAYS_INLINE uint64_t run_starts(uint64_t bits, uint64_t before) {
    return bits & ~((bits << 1) + before);
}

/* `parity` is the running parity of the quotes. */
static ALWAYS_INLINE uint64_t find_tokens(const Classes *classes, uint64_t parity,
                                          ScanCarry *carry) {
    uint64_t inside = parity ^ carry->in_string;
    carry->in_string = 0 - (inside >> 63);
    uint64_t passed = inside | classes->blank, single = classes->punctuation | classes->control;
    uint64_t words = ~(passed | single | classes->quote), starts = run_starts(words, carry->word);
    carry->word = words >> 63;
    uint64_t inner = classes->backslash | classes->control | run_starts(classes->foreign, 0);
    return classes->quote | starts | (single & ~passed) | (inner & inside);
}

/* Lists the tokens eight at a time, whether or not there are so many, since a loop that ends at
 * the exact count would be mispredicted in every block. Returns the new count. */
static ALWAYS_INLINE size_t list_tokens(Tokens *tokens, size_t count, const char *source, size_t at,
                                        uint64_t bits) {
    size_t end = count + (size_t)__builtin_popcountll(bits);
    for (; count < end; count += 8) {
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++) {
            size_t offset = at + (size_t)__builtin_ctzll(bits | 1ULL << 63);
            tokens->offsets[count + i] = (uint32_t)offset;
            tokens->bytes[count + i] = (uint8_t)source[offset];
            bits &= bits - 1;
        }
    }
    return end;
}

/* The body of a Scan, given the three functions that differ. */
#define SCAN_BLOCKS(classify, parity, list)                                     \
    ScanCarry carry = tokens->carry;                                            \
    char line_feed = tokens->has_lines ? ' ' : '\n';                            \
    size_t count = tokens->count;                                               \
    for (size_t at = start; at < end; at += SCAN_BLOCK) {                       \
        Classes classes = (classify)(source + at, line_feed);                   \
        if (UNLIKELY(classes.backslash | carry.escaped))                        \
            apply_escapes(&classes, &carry);                                    \
        uint64_t bits = find_tokens(&classes, (parity)(classes.quote), &carry); \
        count = (list)(tokens, count, source, at, bits);                        \
    }                                                                           \
    tokens->carry = carry;                                                      \
    tokens->count = count

Scan scan_sse2, scan_avx2, scan_avx512, scan_neon;
