/* 64 bytes at a time, with one bit for each byte, as in syntax/json/scan.c. Where the number of
 * brackets in a block shows that nothing of interest can be in it, they are only counted. */
#include "stream/skim.h"

#include "syntax/json/scan_block.h"

#ifdef __x86_64__
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#endif

/* The bytes of a block that equal `byte` once `fold` is ORed into them. A fold of 0x20 makes "["
 * and "]" into "{" and "}". */
typedef uint64_t FindBytes(const char *block, char byte, char fold);

static ALWAYS_INLINE uint64_t find_portable(const char *block, char byte, char fold) {
    const uint64_t ones = 0x0101010101010101, low = ones * 0x7F;
    uint64_t bits = 0;
    for (size_t at = 0; at < SCAN_BLOCK; at += sizeof bits) {
        uint64_t word;
        memcpy(&word, block + at, sizeof word);
        word = (little_endian(word) | ones * (uint8_t)fold) ^ ones * (uint8_t)byte;
        uint64_t zeros = ~(((word & low) + low) | word | low) >> 7;
        bits |= (zeros * 0x0102040810204080 >> 56) << at;
    }
    return bits;
}

/* One block's brackets that are outside strings. */
typedef struct Brackets {
    uint64_t outside, open, close;
} Brackets;

/* Takes the block at `skim->at`, or as much of it as the text has. */
static ALWAYS_INLINE Brackets take_block(Skim *skim, Text text, FindBytes *find) {
    const char *block = text.data + skim->at;
    size_t length = text.length - skim->at < SCAN_BLOCK ? text.length - skim->at : SCAN_BLOCK;
    uint64_t there = UINT64_MAX >> (SCAN_BLOCK - length);
    Classes classes = {.quote = find(block, '"', 0), .backslash = find(block, '\\', 0) & there};
    if (classes.backslash | skim->carry.escaped) {
        apply_escapes(&classes, &skim->carry);
        skim->carry.escaped = classes.backslash >> (length - 1);
    }
    uint64_t inside = running_parity(classes.quote & there) ^ skim->carry.in_string;
    skim->carry.in_string = 0 - (inside >> 63);
    skim->at += length;
    uint64_t outside = ~inside & there;
    return (Brackets){outside, find(block, '{', 0x20) & outside, find(block, '}', 0x20) & outside};
}

static ALWAYS_INLINE bool follow_brackets(Skim *skim, Text text, Offsets *open, size_t least,
                                          FindBytes *find) {
    while (skim->at < text.length) {
        size_t start = skim->at;
        Brackets block = take_block(skim, text, find);
        for (uint64_t bits = block.open | block.close; bits; bits &= bits - 1) {
            size_t lane = (size_t)__builtin_ctzll(bits);
            if (block.open >> lane & 1) {
                LIST_PUSH(*open, start + lane);
            } else if (--open->count < least) {
                *skim = (Skim){.at = start + lane + 1, .is_portable = skim->is_portable};
                return true;
            }
        }
    }
    return false;
}

/* Goes through one block bracket by bracket. */
static ALWAYS_INLINE void find_cut(ItemSkim *items, Brackets block, uint64_t commas, size_t start) {
    ptrdiff_t depth = items->depth;
    for (uint64_t bits = block.open | block.close | commas; bits; bits &= bits - 1) {
        size_t lane = (size_t)__builtin_ctzll(bits);
        depth += (ptrdiff_t)(block.open >> lane & 1) - (ptrdiff_t)(block.close >> lane & 1);
        if (depth < 0) {
            items->cut = start + lane;
            items->has_ended = true;
            return;
        }
        if (!depth && commas >> lane & 1)
            items->cut = start + lane + 1;
    }
}

static ALWAYS_INLINE void follow_items(ItemSkim *result, Text text, size_t from, FindBytes *find) {
    ItemSkim items = *result;
    while (items.skim.at < text.length && !items.has_ended) {
        size_t start = items.skim.at;
        const char *bytes = text.data + start;
        Brackets block = take_block(&items.skim, text, find);
        int closes = __builtin_popcountll(block.close);
        int square_closes = __builtin_popcountll(find(bytes, ']', 0) & block.outside);
        bool wants_commas = items.skim.at > from;
        if ((wants_commas | (square_closes > items.square_depth)) & (closes >= items.depth))
            find_cut(&items, block, wants_commas ? find(bytes, ',', 0) & block.outside : 0, start);
        items.depth += __builtin_popcountll(block.open) - closes;
        items.square_depth +=
            __builtin_popcountll(find(bytes, '[', 0) & block.outside) - square_closes;
    }
    *result = items;
}

#ifdef __x86_64__
AVX2 static ALWAYS_INLINE uint64_t find_avx2(const char *block, char byte, char fold) {
    const __m256i *halves = (const __m256i *)block;
    __m256i wanted = _mm256_set1_epi8(byte), folds = _mm256_set1_epi8(fold);
    int low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves) | folds, wanted));
    int high =
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves + 1) | folds, wanted));
    return (uint32_t)low | (uint64_t)(uint32_t)high << 32;
}

AVX2 static bool follow_brackets_avx2(Skim *skim, Text text, Offsets *open, size_t least) {
    return follow_brackets(skim, text, open, least, find_avx2);
}

AVX2 static void follow_items_avx2(ItemSkim *items, Text text, size_t from) {
    follow_items(items, text, from, find_avx2);
}
#endif

bool skim_brackets(Skim *skim, Text text, Offsets *open, size_t least) {
#ifdef __x86_64__
    if (!skim->is_portable && cpu_has(VECTORS_AVX2))
        return follow_brackets_avx2(skim, text, open, least);
#endif
    return follow_brackets(skim, text, open, least, find_portable);
}

void skim_items(ItemSkim *items, Text text, size_t from) {
#ifdef __x86_64__
    if (!items->skim.is_portable && cpu_has(VECTORS_AVX2)) {
        follow_items_avx2(items, text, from);
        return;
    }
#endif
    follow_items(items, text, from, find_portable);
}
