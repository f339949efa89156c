/* Asks the C library or the compiler which vector instructions can be used. */
#include "base/cpu.h"

/* glibc has asked the processor already, and in a virtual machine each question is slow. */
#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>
#define HAS(glibc_name, compiler_name) CPU_FEATURE_ACTIVE(glibc_name)
#else
#define HAS(glibc_name, compiler_name) __builtin_cpu_supports(compiler_name)
#endif

bool cpu_has(Vectors vectors) {
    switch (vectors) {
#ifdef __x86_64__
    case VECTORS_AVX512:
        return cpu_has(VECTORS_AVX2) && HAS(AVX512BW, "avx512bw") &&
               HAS(AVX512_VBMI2, "avx512vbmi2");
    case VECTORS_AVX2: return HAS(AVX2, "avx2") && HAS(BMI2, "bmi2") && HAS(PCLMULQDQ, "pclmul");
    case VECTORS_SSE2:
#elif defined(HAVE_NEON)
    case VECTORS_NEON:
#endif
    case VECTORS_NONE: return true;
    default: return false;
    }
}
