/* A string as a pointer and a length. It owns nothing, and may hold NUL. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct Text {
    const char *data;
    size_t length;
} Text;

/* Text that lives in an Arena or a Buffer is "padded": this many bytes after its end may be read,
 * whatever they hold, so that vector code needs no special case for the last block. */
enum { TEXT_PADDING = 64 };

/* The first is for the initializer of a static table. */
#define TEXT_CONSTANT(literal) \
    { "" literal, sizeof(literal) - 1 }
#define TEXT(literal) ((Text)TEXT_CONSTANT(literal))
/* The arguments for printf's "%.*s". */
#define TEXT_ARGS(text) (int)(text).length, (text).data ? (text).data : ""
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))

static inline Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

static inline Text text_slice(Text text, size_t start, size_t end) {
    return start < end ? (Text){text.data + start, end - start} : TEXT("");
}

static inline Text text_from(Text text, size_t start) {
    return text_slice(text, start, text.length);
}

static inline bool text_equal(Text a, Text b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

static inline bool text_is(Text text, const char *string) {
    return text_equal(text, text_of(string));
}

static inline bool text_starts_with(Text text, Text prefix) {
    return text.length >= prefix.length && text_equal((Text){text.data, prefix.length}, prefix);
}

static inline bool text_ends_with(Text text, Text suffix) {
    return text.length >= suffix.length &&
           text_equal(text_from(text, text.length - suffix.length), suffix);
}

/* The index of the first `byte`, or the length if there is none. */
static inline size_t text_find(Text text, char byte) {
    const char *found = text.length ? memchr(text.data, byte, text.length) : NULL;
    return found ? (size_t)(found - text.data) : text.length;
}

/* The index of the first `part`, or the length if there is none. */
static inline size_t text_search(Text text, Text part) {
    const char *found = text.length ? memmem(text.data, text.length, part.data, part.length) : NULL;
    return found ? (size_t)(found - text.data) : text.length;
}

static inline bool text_contains(Text text, Text part) {
    return text_search(text, part) < text.length;
}

/* Moves past the first line of `*lines`, and returns it without its LF. */
static inline Text text_take_line(Text *lines) {
    Text line = text_slice(*lines, 0, text_find(*lines, '\n'));
    *lines = text_from(*lines, line.length + 1);
    return line;
}

/* A word that was loaded from memory, with its first byte lowest on any processor. */
static inline uint64_t little_endian(uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

/* The ascii_ functions take any byte or code point, and ignore the locale. */
static inline bool ascii_is_digit(int c) {
    return c >= '0' && c <= '9';
}

static inline bool ascii_is_letter(int c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline int ascii_lower(int c) {
    return c >= 'A' && c <= 'Z' ? c | 0x20 : c;
}

/* The value of a hexadecimal digit, or -1. */
static inline int ascii_hex_value(int c) {
    if (ascii_is_digit(c))
        return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

bool text_equal_ignoring_case(Text a, Text b);

/* Orders by bytes: negative, zero or positive. */
int text_compare(Text a, Text b);

/* Without the spaces, tabs and line ends at either end. */
Text text_trim(Text text);

/* A hash of every byte. It differs from run to run, so input cannot be made to collide, and
 * nothing that is printed or stored may depend on it. */
uint64_t text_hash(Text text);

/* Folds `bits` into `hash`. */
uint64_t hash_mix(uint64_t hash, uint64_t bits);
