/* musl's functions on bytes are small rather than fast: its memcmp takes one byte at a time, and
 * its memcpy for x86-64 is slow to start. jsv calls them for short keys and lines all the time, so
 * a static jsv has these instead. */
#include <stdint.h>
#include <string.h>

#ifdef __x86_64__

#include <emmintrin.h>

enum { VECTOR = 16, LONG_COPY = 1024 };

static inline __m128i load(const char *at) {
    return _mm_loadu_si128((const __m128i *)at);
}

static inline void store(char *at, __m128i bytes) {
    _mm_storeu_si128((__m128i *)at, bytes);
}

/* One bit for each byte that is the same in both. */
static inline unsigned equal_bytes(__m128i a, __m128i b) {
    return (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(a, b));
}

/* Copies from one to two times `size` bytes, as a first and a last piece that may overlap. */
static inline void move_ends(char *to, const char *from, size_t length, size_t size) {
    char first[VECTOR], last[VECTOR];
    __builtin_memcpy(first, from, size);
    __builtin_memcpy(last, from + length - size, size);
    __builtin_memcpy(to, first, size);
    __builtin_memcpy(to + length - size, last, size);
}

static inline void move_short(char *to, const char *from, size_t length) {
    if (length >= 16)
        move_ends(to, from, length, 16);
    else if (length >= 8)
        move_ends(to, from, length, 8);
    else if (length >= 4)
        move_ends(to, from, length, 4);
    else if (length >= 2)
        move_ends(to, from, length, 2);
    else if (length)
        *to = *from;
}

void *memmove(void *destination, const void *source, size_t length) {
    char *to = destination;
    const char *from = source;
    uintptr_t ahead = (uintptr_t)to - (uintptr_t)from;
    if (length <= 2 * (size_t)VECTOR) {
        move_short(to, from, length);
    } else if (ahead < length) {
        __m128i first = load(from);
        for (size_t end = length; end > VECTOR; end -= VECTOR)
            store(to + end - VECTOR, load(from + end - VECTOR));
        store(to, first);
    } else if (length >= LONG_COPY && -ahead >= length) {
        __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(length) : : "memory");
    } else {
        __m128i last = load(from + length - VECTOR);
        for (size_t at = 0; at + VECTOR < length; at += VECTOR)
            store(to + at, load(from + at));
        store(to + length - VECTOR, last);
    }
    return destination;
}

void *memcpy(void *restrict destination, const void *restrict source, size_t length)
    __attribute__((alias("memmove")));

void *memset(void *destination, int byte, size_t length) {
    char *to = destination;
    __m128i bytes = _mm_set1_epi8((char)byte);
    if (length < VECTOR) {
        move_short(to, (const char *)&bytes, length);
    } else if (length >= LONG_COPY) {
        __asm__ volatile("rep stosb" : "+D"(to), "+c"(length) : "a"(byte) : "memory");
    } else {
        for (size_t at = 0; at + VECTOR < length; at += VECTOR)
            store(to + at, bytes);
        store(to + length - VECTOR, bytes);
    }
    return destination;
}

int memcmp(const void *left, const void *right, size_t length) {
    const char *a = left, *b = right;
    size_t at = 0;
    while (at + VECTOR <= length && equal_bytes(load(a + at), load(b + at)) == 0xFFFF)
        at += VECTOR;
    for (uint32_t x, y; at + sizeof x <= length; at += sizeof x) {
        __builtin_memcpy(&x, a + at, sizeof x);
        __builtin_memcpy(&y, b + at, sizeof y);
        if (x != y)
            break;
    }
    while (at < length && a[at] == b[at])
        at++;
    return at < length ? (uint8_t)a[at] - (uint8_t)b[at] : 0;
}

/* Loads are aligned, so none crosses into another page, and the bytes before the start and after
 * the end are then left out. That also suits a caller whose length goes past its memory because it
 * knows that the byte comes first, as strlen below does. */
void *memchr(const void *bytes, int byte, size_t length) {
    if (!length)
        return NULL;
    const char *start = bytes, *at = start - (uintptr_t)start % VECTOR;
    __m128i wanted = _mm_set1_epi8((char)byte);
    unsigned found = equal_bytes(load(at), wanted) >> (start - at) << (start - at);
    while (!found && (size_t)(at + VECTOR - start) < length) {
        at += VECTOR;
        found = equal_bytes(load(at), wanted);
    }
    if (!found)
        return NULL;
    at += __builtin_ctz(found);
    return (size_t)(at - start) < length ? (void *)at : NULL;
}

size_t strlen(const char *string) {
    return (size_t)((const char *)memchr(string, 0, PTRDIFF_MAX) - string);
}

#endif
