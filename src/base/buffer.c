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
    char digits[20];
    size_t start = sizeof digits;
    do
        digits[--start] = (char)('0' + number % 10);
    while (number /= 10);
    buffer_add(buffer, (Text){digits + start, sizeof digits - start});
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
