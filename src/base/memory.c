#include "base/memory.h"

#include "base/problem.h"

#include <stdio.h>
#include <string.h>

_Noreturn void out_of_memory(void) {
    fputs("jsv: error: out of memory\n", stderr);
    _Exit(STATUS_NO_VERDICT);
}

void *allocate_zeroed(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory)
        out_of_memory();
    return memory;
}

void *allocate_apart(size_t size) {
    void *memory = aligned_alloc(CACHE_LINE, size);
    if (!memory)
        out_of_memory();
    return memset(memory, 0, size);
}

void *reallocate(void *memory, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory();
    memory = realloc(memory, bytes ? bytes : 1);
    if (!memory)
        out_of_memory();
    return memory;
}
