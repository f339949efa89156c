#include "base/pointer.h"

#include "base/plain_copy.h"

static ALWAYS_INLINE uint64_t name_suspects(uint64_t word) {
    return word_may_have(word, '~') | word_may_have(word, '/');
}

static NEVER_INLINE void add_escaped(Buffer *pointer, Text name) {
    char *start = buffer_reserve(pointer, 2 * name.length), *out = start;
    for (size_t i = 0; i < name.length; i++) {
        char byte = name.data[i];
        if (byte == '~' || byte == '/') {
            *out++ = '~';
            byte = byte == '~' ? '0' : '1';
        }
        *out++ = byte;
    }
    pointer->length += (size_t)(out - start);
}

void pointer_add_name(Buffer *pointer, Text name) {
    buffer_add_byte(pointer, '/');
    size_t plain = buffer_add_plain_start(pointer, name, name_suspects);
    if (plain < name.length)
        add_escaped(pointer, text_from(name, plain));
}

void pointer_add_index(Buffer *pointer, size_t index) {
    buffer_add_byte(pointer, '/');
    buffer_add_unsigned(pointer, index);
}

bool pointer_take_token(Text *pointer, Buffer *token) {
    if (!text_starts_with(*pointer, TEXT("/")))
        return false;
    size_t at = 1;
    for (token->length = 0; at < pointer->length && pointer->data[at] != '/'; at++) {
        char byte = pointer->data[at];
        if (byte == '~' && at + 1 < pointer->length && (pointer->data[at + 1] | 1) == '1')
            byte = pointer->data[++at] == '0' ? '~' : '/';
        buffer_add_byte(token, byte);
    }
    *pointer = text_from(*pointer, at);
    return true;
}
