#include "stream/line_count.h"

#include "base/cpu.h"
#include "base/system.h"
#include "base/utf8.h"

/* The compiler's own vectors, which are SSE2 or NEON registers or else plain loops. */
typedef uint8_t Lanes __attribute__((vector_size(16)));

enum { STRIDE = 4 * sizeof(Lanes), STRIDES_PER_SUM = UINT8_MAX / 4 };

static ALWAYS_INLINE Lanes minus_one_at_line_feeds(const char *bytes) {
    Lanes lanes;
    memcpy(&lanes, bytes, sizeof lanes);
    return (Lanes)(lanes == '\n');
}

size_t count_line_feeds_portable(Text text) {
    size_t count = 0, at = 0;
    while (text.length - at >= STRIDE) {
        Lanes sums = {0};
        for (size_t i = 0; i < STRIDES_PER_SUM && text.length - at >= STRIDE; i++, at += STRIDE) {
            const char *bytes = text.data + at;
            sums -= minus_one_at_line_feeds(bytes) + minus_one_at_line_feeds(bytes + 16) +
                    minus_one_at_line_feeds(bytes + 32) + minus_one_at_line_feeds(bytes + 48);
        }
        for (size_t lane = 0; lane < sizeof sums; lane++)
            count += sums[lane];
    }
    for (; at < text.length; at++)
        count += text.data[at] == '\n';
    return count;
}

#ifdef __x86_64__
#include <immintrin.h>

__attribute__((target("avx2,popcnt"))) static size_t count_line_feeds_avx2(Text text) {
    const __m256i line_feeds = _mm256_set1_epi8('\n');
    size_t count = 0, at = 0;
    for (; text.length - at >= STRIDE; at += STRIDE) {
        const __m256i *halves = (const __m256i *)(text.data + at);
        int low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves), line_feeds));
        int high =
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves + 1), line_feeds));
        count += (size_t)__builtin_popcountll((uint32_t)low | (uint64_t)(uint32_t)high << 32);
    }
    return count + count_line_feeds_portable(text_from(text, at));
}
#endif

size_t count_line_feeds(Text text) {
#ifdef __x86_64__
    enum { WORTH_ASKING = 1024 };
    if (text.length >= WORTH_ASKING && cpu_has(VECTORS_AVX2))
        return count_line_feeds_avx2(text);
#endif
    return count_line_feeds_portable(text);
}

size_t last_line_start(Text text) {
    const char *found = system_find_last(text.data, '\n', text.length);
    return found ? (size_t)(found - text.data) + 1 : 0;
}

Position position_after(Position position, Text text) {
    size_t start = last_line_start(text);
    return (Position){position.line + count_line_feeds(text_slice(text, 0, start)),
                      (start ? 1 : position.column) + utf8_count(text_from(text, start))};
}

/* A locator is slow on many short lines, and is needed only for a CR. */
Position position_after_any_lines(Position position, Text text) {
    if (text_find(text, '\r') == text.length)
        return position_after(position, text);
    Locator locator = locator_new(text, position);
    return locate(&locator, text.length);
}
