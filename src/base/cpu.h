/* Which vector instructions this processor has. */
#pragma once

#include <stdbool.h>

#if defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define HAVE_NEON 1
#endif

typedef enum Vectors {
    VECTORS_NONE,
    VECTORS_NEON,
    VECTORS_SSE2,
    VECTORS_AVX2,   /* with BMI2 and carry-less multiplication */
    VECTORS_AVX512, /* with BW and VBMI2 as well */
    VECTORS_COUNT,
} Vectors;

bool cpu_has(Vectors vectors);

static inline Vectors cpu_best(void) {
    int vectors = VECTORS_COUNT - 1;
    while (!cpu_has((Vectors)vectors))
        vectors--;
    return (Vectors)vectors;
}

/* For a loop that waits for another thread. */
static inline void cpu_pause(void) {
#ifdef __x86_64__
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}
