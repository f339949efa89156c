/* Memory for things that die together. A zeroed Arena is empty. Resetting one keeps its chunks,
 * because touching fresh pages costs more than parsing what goes into them. */
#pragma once

#include "base/text.h"

#include <stdarg.h>

typedef struct ArenaChunk {
    struct ArenaChunk *next;
    size_t capacity;
    char bytes[];
} ArenaChunk;

typedef struct Arena {
    ArenaChunk *first, *current;
    size_t used; /* of `current` */
} Arena;

typedef struct ArenaMark {
    ArenaChunk *chunk;
    size_t used;
} ArenaMark;

enum { ARENA_ALIGNMENT = 8 };

/* For arena_take: moves on to a chunk with room for `count` things of `size` bytes. */
void arena_next_chunk(Arena *arena, size_t count, size_t size);

/* Padded and aligned room for `count` things of `size` bytes. Only the second zeroes it. */
__attribute__((returns_nonnull)) static inline void *arena_take(Arena *arena, size_t count,
                                                                size_t size) {
    size_t bytes;
    if (UNLIKELY(__builtin_mul_overflow(count, size, &bytes) || !arena->current ||
                 arena->current->capacity - arena->used < bytes))
        arena_next_chunk(arena, count, size);
    char *room = arena->current->bytes + arena->used;
    arena->used += (bytes + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    return room;
}
__attribute__((returns_nonnull)) void *arena_zeroed(Arena *arena, size_t count, size_t size);

#define ARENA_NEW(arena, type) ((type *)arena_zeroed(arena, 1, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_zeroed(arena, count, sizeof(type)))

/* These three end their text with a NUL, which the length leaves out. */
Text arena_copy(Arena *arena, Text text);
PRINTF_LIKE(2, 3) Text arena_printf(Arena *arena, const char *format, ...);
PRINTF_LIKE(2, 0) Text arena_vprintf(Arena *arena, const char *format, va_list arguments);

static inline ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->current, arena->used};
}

/* Takes back everything handed out since `mark`. */
static inline void arena_rewind(Arena *arena, ArenaMark mark) {
    arena->current = mark.chunk;
    arena->used = mark.used;
}

static inline void arena_reset(Arena *arena) {
    arena_rewind(arena, (ArenaMark){arena->first, 0});
}

void arena_free(Arena *arena);
