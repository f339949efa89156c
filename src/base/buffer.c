#include "base/buffer.h"

#include "base/memory.h"

#include <stdio.h>

enum { SMALLEST = 128 };

void buffer_grow(Buffer *buffer, size_t room) {
    if (room > SIZE_MAX / 4 || buffer->length > SIZE_MAX / 4)
        out_of_memory();
    size_t capacity = buffer->capacity ? buffer->capacity * 2 : SMALLEST;
    if (capacity < buffer->length + room)
        capacity = buffer->length + room;
    buffer->data = reallocate(buffer->data, capacity + TEXT_PADDING, 1);
    buffer->capacity = capacity;
}

void buffer_add_unsigned(Buffer *buffer, uint64_t number) {
    enum { MOST_DIGITS = 20 };
    static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    size_t length = 1;
    for (uint64_t power = 10; length < MOST_DIGITS && number >= power; power *= 10)
        length++;
    char *digits = buffer_reserve(buffer, MOST_DIGITS);
    buffer->length += length;
    for (; length >= 2; length -= 2, number /= 100)
        memcpy(digits + length - 2, PAIRS + number % 100 * 2, 2);
    if (length)
        digits[0] = (char)('0' + number);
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
