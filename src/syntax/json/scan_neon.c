/* The scan with NEON, which has no instruction that takes one bit from each lane. Loading with
 * vld4q puts neighbouring bytes in the same lane of four vectors, and shifts then merge those. */
#include "syntax/json/scan_block.h"

#ifdef HAVE_NEON
#include <arm_neon.h>

static ALWAYS_INLINE uint64_t bits_of(const uint8x16_t lanes[4]) {
    uint8x16_t four =
        vsriq_n_u8(vsriq_n_u8(lanes[3], lanes[2], 1), vsriq_n_u8(lanes[1], lanes[0], 1), 2);
    uint8x16_t twice = vsriq_n_u8(four, four, 4);
    return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(twice), 4)), 0);
}

static ALWAYS_INLINE uint8x16_t is(uint8x16_t bytes, uint8_t byte) {
    return vceqq_u8(bytes, vdupq_n_u8(byte));
}

static ALWAYS_INLINE Classes classify(const char *block, char line_feed) {
    uint8x16x4_t quarters = vld4q_u8((const uint8_t *)block);
    uint8x16_t quote[4], backslash[4], blank[4], marks[4], control[4], foreign[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        uint8x16_t bytes = quarters.val[i], folded = bytes | vdupq_n_u8(0x20);
        quote[i] = is(bytes, '"');
        backslash[i] = is(bytes, '\\');
        blank[i] =
            is(bytes, (uint8_t)line_feed) | is(bytes, ' ') | is(bytes, '\t') | is(bytes, '\r');
        marks[i] = is(folded, '{') | is(folded, '}') | is(bytes, ',') | is(bytes, ':');
        control[i] = vcltq_u8(bytes, vdupq_n_u8(0x20));
        foreign[i] = vcgeq_u8(bytes, vdupq_n_u8(0x80));
    }
    return (Classes){bits_of(quote), bits_of(backslash), bits_of(blank),
                     bits_of(marks), bits_of(control),   bits_of(foreign)};
}

void scan_neon(Tokens *tokens, const char *source, size_t start, size_t end) {
    SCAN_BLOCKS(classify, running_parity, list_tokens);
}
#endif
