#include "base/quote.h"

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

/* Whether all 8 bytes are printable ASCII. In JSON, a quote or a backslash is not. */
static ALWAYS_INLINE bool is_plain_word(uint64_t word, bool as_json) {
    const uint64_t ones = 0x0101010101010101, high_bits = ones * 0x80;
    uint64_t suspects = (word - ones * ' ') | (word + ones) | word;
    if (as_json)
        suspects |= ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones);
    return !(suspects & high_bits);
}

static ALWAYS_INLINE bool copy_plain_word(char *to, const char *from, bool as_json) {
    uint64_t word;
    memcpy(&word, from, sizeof word);
    memcpy(to, &word, sizeof word);
    return is_plain_word(word, as_json);
}

static ALWAYS_INLINE bool is_plain_byte(uint8_t byte, bool as_json) {
    return byte >= ' ' && byte <= '~' && !(as_json && (byte == '"' || byte == '\\'));
}

/* Adds a start of `text` that needs no escape, which is all of it if none does. Returns its length.
 */
static ALWAYS_INLINE size_t add_plain_start(Buffer *buffer, Text text, bool as_json) {
    enum { WORD = sizeof(uint64_t) };
    char *out = buffer_reserve(buffer, text.length);
    size_t at = 0;
    if (text.length < WORD) {
        for (; at < text.length && is_plain_byte((uint8_t)text.data[at], as_json); at++)
            out[at] = text.data[at];
    } else {
        size_t last = text.length - WORD;
        while (at < last && copy_plain_word(out + at, text.data + at, as_json))
            at += WORD;
        if (at >= last && copy_plain_word(out + last, text.data + last, as_json))
            at = text.length;
    }
    buffer->length += at;
    return at;
}

/* Returns whether all of the text was added. */
static NEVER_INLINE bool add_escaped(Buffer *buffer, Text text, size_t limit, bool as_json) {
    size_t at = 0, added = 0;
    for (size_t length; at < text.length && limit > 0; at += length, limit--) {
        length = 1;
        if (is_plain_byte((uint8_t)text.data[at], as_json))
            continue;
        uint32_t code_point = 0;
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
    size_t plain = add_plain_start(buffer, text, false);
    if (plain < text.length)
        add_escaped(buffer, text_from(text, plain), SIZE_MAX, false);
}

void buffer_add_quoted(Buffer *buffer, Text text, size_t limit) {
    buffer_add_byte(buffer, '"');
    size_t plain = add_plain_start(
        buffer, text_slice(text, 0, limit < text.length ? limit : text.length), true);
    if (plain < text.length && !add_escaped(buffer, text_from(text, plain), limit - plain, true))
        buffer_add(buffer, TEXT("..."));
    buffer_add_byte(buffer, '"');
}
