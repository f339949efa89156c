/* The portable scan, against which the others are tested, and the choice among them. */
#include "syntax/json/scan_block.h"

static Classes classify(const char *block, char line_feed) {
    Classes classes = {0};
    for (unsigned i = 0; i < SCAN_BLOCK; i++) {
        uint8_t byte = (uint8_t)block[i];
        uint64_t bit = 1ULL << i;
        classes.quote |= byte == '"' ? bit : 0;
        classes.backslash |= byte == '\\' ? bit : 0;
        classes.blank |=
            byte == ' ' || byte == '\t' || byte == (uint8_t)line_feed || byte == '\r' ? bit : 0;
        classes.punctuation |=
            (byte | 0x20) == '{' || (byte | 0x20) == '}' || byte == ',' || byte == ':' ? bit : 0;
        classes.control |= byte < 0x20 ? bit : 0;
        classes.foreign |= byte >= 0x80 ? bit : 0;
    }
    return classes;
}

static void scan_portable(Tokens *tokens, const char *source, size_t start, size_t end) {
    SCAN_BLOCKS(classify, running_parity, list_tokens);
}

Scan *scan_with(Vectors vectors) {
    static Scan *const SCANS[VECTORS_COUNT] = {
        [VECTORS_NONE] = scan_portable,
#ifdef __x86_64__
        [VECTORS_SSE2] = scan_sse2,
        [VECTORS_AVX2] = scan_avx2,
        [VECTORS_AVX512] = scan_avx512,
#elif defined(HAVE_NEON)
        [VECTORS_NEON] = scan_neon,
#endif
    };
    return SCANS[vectors];
}
