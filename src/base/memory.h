/* Allocation that cannot fail: running out of memory ends the process with "no verdict". */
#pragma once

#include <stddef.h>
#include <stdlib.h>

/* Also for a library that reports that its own allocation failed. */
_Noreturn void out_of_memory(void);

/* Room for `count` things of `size` bytes, to be released with free(). Only the first zeroes it. */
__attribute__((returns_nonnull)) void *allocate_zeroed(size_t count, size_t size);
__attribute__((returns_nonnull)) void *reallocate(void *memory, size_t count, size_t size);

enum { CACHE_LINE = 64 };

/* Zeroed room in cache lines of its own, for what passes from thread to thread. Writing to it then
 * does not take a neighbour's line from another core. `size` is a multiple of CACHE_LINE. */
__attribute__((returns_nonnull)) void *allocate_apart(size_t size);

#define NEW(type) ((type *)allocate_zeroed(1, sizeof(type)))
