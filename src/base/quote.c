#include "base/quote.h"

#include "base/plain_copy.h"
#include "base/utf8.h"

bool is_unsafe_to_show(uint32_t code_point) {
    return code_point < 0x20 || (code_point >= 0x7F && code_point <= 0x9F) || code_point == 0x61C ||
           code_point == 0x200E || code_point == 0x200F ||
           (code_point >= 0x2028 && code_point <= 0x202E) ||
           (code_point >= 0x2066 && code_point <= 0x2069) || is_surrogate(code_point) ||
           code_point == 0xFEFF || code_point == 0xFFFE || code_point == 0xFFFF;
}

static void add_escape(Buffer *buffer, uint32_t code_point) {
    static const char PLAIN[] = "\"\\\n\r\t", ESCAPED[] = "\"\\nrt";
    const char *plain = code_point && code_point < 0x80 ? strchr(PLAIN, (int)code_point) : NULL;
    if (plain) {
        buffer_add_byte(buffer, '\\');
        buffer_add_byte(buffer, ESCAPED[plain - PLAIN]);
    } else {
        buffer_printf(buffer, "\\u%04x", (unsigned)code_point);
    }
}

/* All but printable ASCII. */
static ALWAYS_INLINE uint64_t unsafe_suspects(uint64_t word) {
    return (word - EACH_BYTE(' ')) | (word + EACH_BYTE(1)) | word;
}

static ALWAYS_INLINE uint64_t json_suspects(uint64_t word) {
    return unsafe_suspects(word) | word_may_have(word, '"') | word_may_have(word, '\\');
}

/* Returns whether all of the text was added. */
static NEVER_INLINE bool add_escaped(Buffer *buffer, Text text, size_t limit, bool as_json) {
    size_t at = 0, added = 0;
    for (size_t length; at < text.length && limit > 0; at += length, limit--) {
        uint32_t code_point = (uint8_t)text.data[at];
        bool is_json_syntax = code_point == '"' || code_point == '\\';
        length = 1;
        if (code_point >= ' ' && code_point <= '~' && !(as_json && is_json_syntax))
            continue;
        length = utf8_decode(text_from(text, at), &code_point);
        if (length > 1 && !is_unsafe_to_show(code_point))
            continue;
        buffer_add(buffer, text_slice(text, added, at));
        if (length || as_json)
            add_escape(buffer, length ? code_point : 0xFFFD);
        else
            buffer_printf(buffer, "\\x%02x", (uint8_t)text.data[at]);
        length += !length;
        added = at + length;
    }
    buffer_add(buffer, text_slice(text, added, at));
    return at == text.length;
}

void buffer_add_safe(Buffer *buffer, Text text) {
    size_t plain = buffer_add_plain_start(buffer, text, unsafe_suspects);
    if (plain < text.length)
        add_escaped(buffer, text_from(text, plain), SIZE_MAX, false);
}

void buffer_add_quoted(Buffer *buffer, Text text, size_t limit) {
    buffer_add_byte(buffer, '"');
    Text allowed = text_slice(text, 0, limit < text.length ? limit : text.length);
    size_t plain = buffer_add_plain_start(buffer, allowed, json_suspects);
    if (plain < text.length && !add_escaped(buffer, text_from(text, plain), limit - plain, true))
        buffer_add(buffer, TEXT("..."));
    buffer_add_byte(buffer, '"');
}
