/* Sixteen bytes at a time, in the compiler's vector type, which becomes SSE2, NEON or plain code.
 * Comparing one with a byte gives -1 in each place that matches; bytes above 0x7F are negative. */
#pragma once

#include "base/text.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { BYTES_AT_ONCE = 16 };

typedef signed char Bytes __attribute__((vector_size(BYTES_AT_ONCE)));

/* One bit for each byte, the first lowest. */
typedef unsigned BytesMask;

static inline Bytes bytes_load(const char *padded) {
    Bytes bytes;
    memcpy(&bytes, padded, sizeof bytes);
    return bytes;
}

/* The multiplication gathers the top bit of each of eight bytes in the highest byte. */
static inline BytesMask bytes_mask_portable(Bytes matches) {
    uint64_t halves[2];
    memcpy(halves, &matches, sizeof halves);
    for (size_t i = 0; i < COUNT_OF(halves); i++)
        halves[i] = (little_endian(halves[i]) & 0x8080808080808080) * 0x0002040810204081 >> 56;
    return (BytesMask)(halves[0] | halves[1] << 8);
}

static inline BytesMask bytes_mask(Bytes matches) {
#ifdef __SSE2__
    return (BytesMask)_mm_movemask_epi8((__m128i)matches);
#else
    return bytes_mask_portable(matches);
#endif
}

/* The place of the first match, of which there is one. */
static inline size_t bytes_first(BytesMask mask) {
    return (size_t)__builtin_ctz(mask);
}
