/* An arena is a list of chunks that double in size, handed out from front to back. */
#include "base/arena.h"

#include "base/memory.h"

#include <stdio.h>

enum { FIRST_CHUNK = 4096, LARGEST_CHUNK = 1 << 20 };

/* A kept chunk that is too small is replaced, so that an arena that is reset for each record stays
 * as large as the largest record needs, and no larger. A capacity is a multiple of the alignment.
 */
void arena_next_chunk(Arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        out_of_memory();
    bytes = (bytes + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    ArenaChunk **link = arena->current ? &arena->current->next : &arena->first;
    if (!*link || (*link)->capacity < bytes) {
        size_t capacity = arena->current ? arena->current->capacity * 2 : FIRST_CHUNK;
        if (capacity > LARGEST_CHUNK)
            capacity = LARGEST_CHUNK;
        if (capacity < bytes)
            capacity = bytes;
        ArenaChunk *rest = *link ? (*link)->next : NULL;
        free(*link);
        *link = reallocate(NULL, 1, sizeof(ArenaChunk) + capacity + TEXT_PADDING);
        **link = (ArenaChunk){rest, capacity};
    }
    arena->current = *link;
    arena->used = 0;
}

void *arena_zeroed(Arena *arena, size_t count, size_t size) {
    void *memory = arena_take(arena, count, size);
    return memset(memory, 0, count * size);
}

Text arena_copy(Arena *arena, Text text) {
    char *copy = arena_take(arena, text.length + 1, 1);
    if (text.length)
        memcpy(copy, text.data, text.length);
    copy[text.length] = '\0';
    return (Text){copy, text.length};
}

Text arena_vprintf(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        out_of_memory();
    char *text = arena_take(arena, (size_t)length + 1, 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return (Text){text, (size_t)length};
}

Text arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(Arena *arena) {
    for (ArenaChunk *chunk = arena->first, *next; chunk; chunk = next) {
        next = chunk->next;
        free(chunk);
    }
    *arena = (Arena){0};
}
