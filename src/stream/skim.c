/* 64 bytes at a time, with one bit for each byte, as in syntax/json/scan.c. Where no comma is
 * wanted, brackets are only counted. */
#include "stream/skim.h"

#include "syntax/json/scan_block.h"

/* The two things that are done with vector instructions where there are some. The first gives the
 * bytes of a block that equal `byte` once `fold` is ORed into them; a fold of 0x20 makes "[" and
 * "]" into "{" and "}". The second is running_parity. */
typedef uint64_t Find(const char *block, char byte, char fold);
typedef uint64_t Parity(uint64_t bits);

/* One block's bytes that are outside strings, and the brackets among them. */
typedef struct Brackets {
    uint64_t outside, open, close;
} Brackets;

static ALWAYS_INLINE Brackets take_block(Skim *skim, Text text, size_t length, Find *find,
                                         Parity *parity) {
    const char *block = text.data + skim->at;
    uint64_t there = UINT64_MAX >> (SCAN_BLOCK - length);
    Classes classes = {.quote = find(block, '"', 0), .backslash = find(block, '\\', 0) & there};
    apply_escapes(&classes, &skim->carry);
    skim->carry.escaped = classes.backslash >> (length - 1);
    uint64_t inside = parity(classes.quote & there) ^ skim->carry.in_string;
    skim->carry.in_string = 0 - (inside >> 63);
    skim->at += length;
    uint64_t outside = ~inside & there;
    return (Brackets){outside, find(block, '{', 0x20) & outside, find(block, '}', 0x20) & outside};
}

static ALWAYS_INLINE size_t next_length(const Skim *skim, Text text) {
    return text.length - skim->at < SCAN_BLOCK ? text.length - skim->at : SCAN_BLOCK;
}

static ALWAYS_INLINE bool follow_brackets(Skim *skim, Text text, Offsets *open, size_t least,
                                          Find *find, Parity *parity) {
    while (skim->at < text.length) {
        size_t start = skim->at;
        Brackets block = take_block(skim, text, next_length(skim, text), find, parity);
        for (uint64_t bits = block.open | block.close; bits; bits &= bits - 1) {
            size_t lane = (size_t)__builtin_ctzll(bits);
            if (block.open >> lane & 1) {
                LIST_PUSH(*open, start + lane);
            } else if (--open->count < least) {
                *skim = (Skim){.at = start + lane + 1, .version = skim->version};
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

static ALWAYS_INLINE void follow_items(ItemSkim *result, Text text, size_t from, Find *find,
                                       Parity *parity) {
    ItemSkim items = *result;
    while (items.skim.at + SCAN_BLOCK <= from) {
        Brackets block = take_block(&items.skim, text, SCAN_BLOCK, find, parity);
        items.depth += __builtin_popcountll(block.open) - __builtin_popcountll(block.close);
    }
    while (items.skim.at < text.length && !items.has_ended) {
        size_t start = items.skim.at;
        Brackets block =
            take_block(&items.skim, text, next_length(&items.skim, text), find, parity);
        int closes = __builtin_popcountll(block.close);
        if (closes >= items.depth)
            find_cut(&items, block, find(text.data + start, ',', 0) & block.outside, start);
        items.depth += __builtin_popcountll(block.open) - closes;
    }
    *result = items;
}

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

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt,pclmul")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx2,bmi,bmi2,popcnt,pclmul")))

AVX2 static ALWAYS_INLINE uint64_t find_avx2(const char *block, char byte, char fold) {
    const __m256i *halves = (const __m256i *)block;
    __m256i wanted = _mm256_set1_epi8(byte), folds = _mm256_set1_epi8(fold);
    int low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves) | folds, wanted));
    int high =
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves + 1) | folds, wanted));
    return (uint32_t)low | (uint64_t)(uint32_t)high << 32;
}

AVX2 static ALWAYS_INLINE uint64_t parity_avx2(uint64_t bits) {
    __m128i factor = {(int64_t)bits, 0};
    return (uint64_t)_mm_cvtsi128_si64(_mm_clmulepi64_si128(factor, _mm_set1_epi8(-1), 0));
}

AVX2 static bool follow_brackets_avx2(Skim *skim, Text text, Offsets *open, size_t least) {
    return follow_brackets(skim, text, open, least, find_avx2, parity_avx2);
}

AVX2 static void follow_items_avx2(ItemSkim *items, Text text, size_t from) {
    follow_items(items, text, from, find_avx2, parity_avx2);
}

/* The empty asm keeps the mask in an ordinary register, where arithmetic on it is quicker. */
AVX512 static ALWAYS_INLINE uint64_t find_avx512(const char *block, char byte, char fold) {
    uint64_t bits = _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(block) | _mm512_set1_epi8(fold),
                                           _mm512_set1_epi8(byte));
    __asm__("" : "+r"(bits));
    return bits;
}

AVX512 static void follow_items_avx512(ItemSkim *items, Text text, size_t from) {
    follow_items(items, text, from, find_avx512, parity_avx2);
}
#endif

bool skim_brackets(Skim *skim, Text text, Offsets *open, size_t least) {
#ifdef __x86_64__
    if (skim->version != SKIM_PORTABLE && cpu_has(VECTORS_AVX2))
        return follow_brackets_avx2(skim, text, open, least);
#endif
    return follow_brackets(skim, text, open, least, find_portable, running_parity);
}

void skim_items(ItemSkim *items, Text text, size_t from) {
#ifdef __x86_64__
    if (items->skim.version == SKIM_ANY && cpu_has(VECTORS_AVX512)) {
        follow_items_avx512(items, text, from);
        return;
    }
    if (items->skim.version != SKIM_PORTABLE && cpu_has(VECTORS_AVX2)) {
        follow_items_avx2(items, text, from);
        return;
    }
#endif
    follow_items(items, text, from, find_portable, running_parity);
}

/* Counts its way to the end, noting the state at the start of each stretch, and then looks for
 * commas in one stretch after another from the last. */
ItemSkim skim_for_last_cut(Text text) {
    enum { STRETCHES = 64 };
    size_t length = (text.length / STRETCHES / SCAN_BLOCK + 1) * SCAN_BLOCK, count = 0;
    ItemSkim starts[STRETCHES], whole = {0};
    for (; whole.skim.at + length <= text.length; count++) {
        starts[count] = whole;
        skim_items(&whole, text_slice(text, 0, whole.skim.at + length), whole.skim.at + length);
    }
    skim_items(&whole, text, 0);
    while (!whole.cut && !whole.has_ended && count > 0) {
        ItemSkim *stretch = &starts[--count];
        skim_items(stretch, text_slice(text, 0, stretch->skim.at + length), 0);
        whole.cut = stretch->cut;
        whole.has_ended = stretch->has_ended;
    }
    if (whole.has_ended) {
        whole = (ItemSkim){0};
        skim_items(&whole, text, 0);
    }
    return whole;
}
