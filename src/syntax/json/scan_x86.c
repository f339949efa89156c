/* The scan with SSE2, AVX2 and AVX-512. The last two find a set of bytes with one shuffle: a table
 * gives, for each low half of a byte, the one member of the set that ends in it. */
#include "syntax/json/scan_block.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt,pclmul")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512vbmi2,bmi,bmi2,popcnt,pclmul")))

#define BLANKS(line_feed) \
    _mm_setr_epi8(' ', 0, 0, 0, 0, 0, 0, 0, 0, '\t', line_feed, 0, 0, '\r', 0, 0)
/* Compared with the byte ORed with 0x20, which makes [ and ] into { and }. */
#define PUNCTUATION _mm_setr_epi8(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ':', '{', ',', '}', 0, 0)

static ALWAYS_INLINE uint64_t bits_sse2(__m128i lanes, int shift) {
    return (uint64_t)_mm_movemask_epi8(lanes) << shift;
}

static ALWAYS_INLINE __m128i is_sse2(__m128i bytes, char byte) {
    return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte));
}

static ALWAYS_INLINE Classes classify_sse2(const char *block, char line_feed) {
    Classes classes = {0};
#pragma GCC unroll 4
    for (int at = 0; at < SCAN_BLOCK; at += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(block + at));
        __m128i folded = bytes | _mm_set1_epi8(0x20);
        classes.quote |= bits_sse2(is_sse2(bytes, '"'), at);
        classes.backslash |= bits_sse2(is_sse2(bytes, '\\'), at);
        classes.blank |= bits_sse2(is_sse2(bytes, line_feed) | is_sse2(bytes, ' ') |
                                       is_sse2(bytes, '\t') | is_sse2(bytes, '\r'),
                                   at);
        classes.punctuation |= bits_sse2(is_sse2(folded, '{') | is_sse2(folded, '}') |
                                             is_sse2(bytes, ',') | is_sse2(bytes, ':'),
                                         at);
        classes.control |= bits_sse2(is_sse2(bytes & _mm_set1_epi8(~0x1F), 0), at);
        classes.foreign |= bits_sse2(bytes, at);
    }
    return classes;
}

void scan_sse2(Tokens *tokens, const char *source, size_t start, size_t end) {
    SCAN_BLOCKS(classify_sse2, running_parity, list_tokens);
}

/* Multiplying by all ones without carries. */
AVX2 static ALWAYS_INLINE uint64_t parity_clmul(uint64_t bits) {
    __m128i product = _mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)bits), _mm_set1_epi8(-1), 0);
    return (uint64_t)_mm_cvtsi128_si64(product);
}

AVX2 static ALWAYS_INLINE uint64_t equal_avx2(__m256i a, __m256i b, int shift) {
    return (uint64_t)(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) << shift;
}

AVX2 static ALWAYS_INLINE Classes classify_avx2(const char *block, char line_feed) {
    Classes classes = {0};
#pragma GCC unroll 2
    for (int at = 0; at < SCAN_BLOCK; at += 32) {
        __m256i bytes = _mm256_loadu_si256((const __m256i *)(block + at));
        __m256i blanks = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(BLANKS(line_feed)), bytes);
        __m256i marks = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(PUNCTUATION), bytes);
        classes.quote |= equal_avx2(bytes, _mm256_set1_epi8('"'), at);
        classes.backslash |= equal_avx2(bytes, _mm256_set1_epi8('\\'), at);
        classes.blank |= equal_avx2(bytes, blanks, at);
        classes.punctuation |= equal_avx2(bytes | _mm256_set1_epi8(0x20), marks, at);
        classes.control |= equal_avx2(bytes, bytes & _mm256_set1_epi8(0x1F), at);
        classes.foreign |= (uint64_t)(uint32_t)_mm256_movemask_epi8(bytes) << at;
    }
    return classes;
}

AVX2 void scan_avx2(Tokens *tokens, const char *source, size_t start, size_t end) {
    SCAN_BLOCKS(classify_avx2, parity_clmul, list_tokens);
}

/* Keeps a mask in an ordinary register. The compiler would otherwise fold the last block's carry
 * into this block's comparisons, and each block would have to wait for the one before. */
static ALWAYS_INLINE uint64_t plain(uint64_t mask) {
    __asm__("" : "+r"(mask));
    return mask;
}

AVX512 static ALWAYS_INLINE Classes classify_avx512(const char *block, char line_feed) {
    __m512i bytes = _mm512_loadu_si512(block);
    __m512i blanks = _mm512_shuffle_epi8(_mm512_broadcast_i32x4(BLANKS(line_feed)), bytes);
    __m512i marks = _mm512_shuffle_epi8(_mm512_broadcast_i32x4(PUNCTUATION), bytes);
    return (Classes){
        .quote = plain(_mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8('"'))),
        .backslash = plain(_mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8('\\'))),
        .blank = plain(_mm512_cmpeq_epi8_mask(bytes, blanks)),
        .punctuation = plain(_mm512_cmpeq_epi8_mask(bytes | _mm512_set1_epi8(0x20), marks)),
        .control = plain(_mm512_cmplt_epu8_mask(bytes, _mm512_set1_epi8(0x20))),
        .foreign = plain(_mm512_movepi8_mask(bytes)),
    };
}

AVX512 static ALWAYS_INLINE void store_offsets(uint32_t *offsets, __m128i lanes, size_t at) {
    __m512i base = _mm512_set1_epi32((int)(uint32_t)at);
    _mm512_storeu_si512(offsets, _mm512_add_epi32(base, _mm512_cvtepu8_epi32(lanes)));
}

/* One instruction packs the chosen bytes together, and another their lane numbers. */
AVX512 static ALWAYS_INLINE size_t list_avx512(Tokens *tokens, size_t count, const char *source,
                                               size_t at, uint64_t bits) {
    const __m512i numbers = _mm512_set_epi64(
        0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928, 0x2726252423222120,
        0x1F1E1D1C1B1A1918, 0x1716151413121110, 0x0F0E0D0C0B0A0908, 0x0706050403020100);
    __m512i bytes = _mm512_loadu_si512(source + at);
    __m512i lanes = _mm512_mask_compress_epi8(numbers, bits, numbers);
    _mm512_storeu_si512(tokens->bytes + count, _mm512_mask_compress_epi8(bytes, bits, bytes));
    uint32_t *offsets = tokens->offsets + count;
    size_t found = (size_t)__builtin_popcountll(bits);
    store_offsets(offsets, _mm512_castsi512_si128(lanes), at);
    store_offsets(offsets + 16, _mm512_extracti32x4_epi32(lanes, 1), at);
    if (UNLIKELY(found > 32)) {
        store_offsets(offsets + 32, _mm512_extracti32x4_epi32(lanes, 2), at);
        store_offsets(offsets + 48, _mm512_extracti32x4_epi32(lanes, 3), at);
    }
    return count + found;
}

AVX512 void scan_avx512(Tokens *tokens, const char *source, size_t start, size_t end) {
    SCAN_BLOCKS(classify_avx512, parity_clmul, list_avx512);
}
#endif
