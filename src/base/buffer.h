/* Bytes that grow at the end. A zeroed Buffer is empty; to reuse one, set its length to 0. */
#pragma once

#include "base/text.h"

#include <stdarg.h>

typedef struct Buffer {
    char *data;
    size_t length, capacity;
} Buffer;

void buffer_grow(Buffer *buffer, size_t room);

/* Makes room for `room` more bytes and returns where they go. The caller adds to the length. */
static inline char *buffer_reserve(Buffer *buffer, size_t room) {
    if (UNLIKELY(room ? buffer->capacity - buffer->length < room : !buffer->data))
        buffer_grow(buffer, room);
    return buffer->data + buffer->length;
}

static inline void buffer_add(Buffer *buffer, Text text) {
    if (!text.length)
        return;
    char *end = buffer_reserve(buffer, text.length);
    buffer->length += text.length;
    memcpy(end, text.data, text.length);
}

static inline void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, text_of(string));
}

static inline void buffer_add_byte(Buffer *buffer, char byte) {
    char *end = buffer_reserve(buffer, 1);
    buffer->length++;
    *end = byte;
}

void buffer_add_unsigned(Buffer *buffer, uint64_t number);
PRINTF_LIKE(2, 3) void buffer_printf(Buffer *buffer, const char *format, ...);
PRINTF_LIKE(2, 0) void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments);

/* The contents, padded, until the buffer next grows. */
static inline Text buffer_text(const Buffer *buffer) {
    static const char NOTHING[TEXT_PADDING];
    return (Text){buffer->data ? buffer->data : NOTHING, buffer->length};
}

/* The contents with a NUL after them, until the buffer next changes. */
const char *buffer_string(Buffer *buffer);

void buffer_free(Buffer *buffer);
