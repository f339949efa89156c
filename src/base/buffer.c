#include "base/buffer.h"

#include "base/memory.h"

#include <stdio.h>

enum { SMALLEST = 128, NINE_DIGITS = 100000000 };

void buffer_grow(Buffer *buffer, size_t room) {
    if (room > SIZE_MAX / 4 || buffer->length > SIZE_MAX / 4)
        out_of_memory();
    size_t capacity = buffer->capacity ? buffer->capacity * 2 : SMALLEST;
    if (capacity < buffer->length + room)
        capacity = buffer->length + room;
    buffer->data = reallocate(buffer->data, capacity + TEXT_PADDING, 1);
    buffer->capacity = capacity;
}

/* The 8 digits of a number below 10^8, one in each byte, the first lowest. Each step halves all the
 * groups of digits at once, and divides by multiplying. */
static uint64_t eight_digits(uint64_t number) {
    uint64_t fours = number / 10000 | number % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
    uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
    return tens | (twos - tens * 10) << 8;
}

static ALWAYS_INLINE void add_digits(Buffer *buffer, uint64_t digits, size_t skipped) {
    digits = little_endian((digits | 0x3030303030303030) >> 8 * skipped);
    memcpy(buffer_reserve(buffer, sizeof digits), &digits, sizeof digits);
    buffer->length += sizeof digits - skipped;
}

static NEVER_INLINE void add_long_unsigned(Buffer *buffer, uint64_t number) {
    buffer_add_unsigned(buffer, number / NINE_DIGITS);
    add_digits(buffer, eight_digits(number % NINE_DIGITS), 0);
}

void buffer_add_unsigned(Buffer *buffer, uint64_t number) {
    if (number < 10) {
        buffer_add_byte(buffer, (char)('0' + number));
    } else if (LIKELY(number < NINE_DIGITS)) {
        uint64_t digits = eight_digits(number);
        add_digits(buffer, digits, (size_t)__builtin_ctzll(digits) / 8);
    } else {
        add_long_unsigned(buffer, number);
    }
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = buffer_reserve(buffer, SMALLEST);
    size_t room = buffer->capacity - buffer->length;
    int length = vsnprintf(end, room, format, arguments);
    if (length < 0)
        out_of_memory();
    if ((size_t)length >= room)
        vsnprintf(buffer_reserve(buffer, (size_t)length + 1), (size_t)length + 1, format, again);
    va_end(again);
    buffer->length += (size_t)length;
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_string(Buffer *buffer) {
    *buffer_reserve(buffer, 1) = '\0';
    return buffer->data;
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
