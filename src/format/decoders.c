/* The values of `contentEncoding`: the five alphabets of RFC 4648, which share one decoder, and the
 * transfer encodings of RFC 2045. */
#include "format/content.h"

#include "format/checks.h"

#include "format/characters.h"

typedef struct Alphabet {
    const char *digits; /* in the order of their values */
    unsigned bits;      /* in a digit */
    size_t group;       /* digits that make a whole number of bytes, to which "=" pads */
    bool padding_is_optional;
} Alphabet;

enum { NOT_A_DIGIT = 0xFF };

/* An alphabet of fewer than 64 digits matches in any letter case. */
static void list_values(const Alphabet *alphabet, uint8_t values[256]) {
    memset(values, NOT_A_DIGIT, 256);
    for (uint8_t value = 0; alphabet->digits[value]; value++) {
        int digit = (uint8_t)alphabet->digits[value];
        values[digit] = values[alphabet->bits < 6 ? ascii_lower(digit) : digit] = value;
    }
}

static bool decode_digits(const Alphabet *alphabet, Text text, Buffer *out) {
    size_t count = text.length;
    while (count > 0 && text.data[count - 1] == '=')
        count--;
    size_t padding = text.length - count, missing = (0 - count) % alphabet->group;
    if (padding != missing && (padding || !alphabet->padding_is_optional))
        return false;

    uint8_t values[256];
    list_values(alphabet, values);
    char *start = buffer_reserve(out, count), *end = start;
    unsigned held = 0, held_bits = 0, bits = alphabet->bits;
    for (size_t i = 0; i < count; i++) {
        unsigned value = values[(uint8_t)text.data[i]];
        if (value == NOT_A_DIGIT)
            return false;
        held = held << bits | value;
        held_bits += bits;
        if (held_bits >= 8) {
            held_bits -= 8;
            *end++ = (char)(held >> held_bits);
        }
    }
    out->length += (size_t)(end - start);
    /* A last digit that adds nothing to any byte is one that no encoder writes. */
    return held_bits < bits;
}

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define BASE62 CAPITALS "abcdefghijklmnopqrstuvwxyz0123456789"

static bool decode_base64(Text text, Buffer *out) {
    return decode_digits(&(Alphabet){BASE62 "+/", 6, 4, false}, text, out);
}

bool is_base64(Text text) {
    Buffer bytes = {0};
    bool is_sound = decode_base64(text, &bytes);
    buffer_free(&bytes);
    return is_sound;
}

static bool decode_base64url(Text text, Buffer *out) {
    return decode_digits(&(Alphabet){BASE62 "-_", 6, 4, true}, text, out);
}

static bool decode_base32(Text text, Buffer *out) {
    return decode_digits(&(Alphabet){CAPITALS "234567", 5, 8, false}, text, out);
}

static bool decode_base32hex(Text text, Buffer *out) {
    return decode_digits(&(Alphabet){"0123456789ABCDEFGHIJKLMNOPQRSTUV", 5, 8, false}, text, out);
}

static bool decode_base16(Text text, Buffer *out) {
    return decode_digits(&(Alphabet){"0123456789ABCDEF", 4, 2, false}, text, out);
}

/* line = {printable but "=" | tab | "=" hex hex} */
static bool decode_printable_line(Text line, Buffer *out) {
    for (size_t at = 0; at < line.length; at++) {
        int byte = peek(line, at);
        if (byte == '=') {
            int high = ascii_hex_value(peek(line, ++at)), low = ascii_hex_value(peek(line, ++at));
            if (high < 0 || low < 0)
                return false;
            byte = high << 4 | low;
        } else if (byte > '~' || (byte < ' ' && byte != '\t')) {
            return false;
        }
        buffer_add_byte(out, (char)byte);
    }
    return true;
}

/* quoted-printable = {line ["="] {blank} line-end} line {blank}
 * The blanks are padding that transport may add, and the "=" joins two lines. */
static bool decode_quoted_printable(Text text, Buffer *out) {
    while (text.length) {
        size_t feed = text_find(text, '\n'), end = feed;
        bool has_end = feed < text.length;
        end -= has_end && end > 0 && text.data[end - 1] == '\r';
        Text line_end = text_slice(text, end, feed + has_end);
        while (end > 0 && (text.data[end - 1] == ' ' || text.data[end - 1] == '\t'))
            end--;
        bool is_joined = has_end && end > 0 && text.data[end - 1] == '=';
        if (!decode_printable_line(text_slice(text, 0, end - is_joined), out))
            return false;
        if (!is_joined)
            buffer_add(out, line_end);
        text = text_from(text, feed + 1);
    }
    return true;
}

static bool decode_binary(Text text, Buffer *out) {
    buffer_add(out, text);
    return true;
}

static bool decode_8bit(Text text, Buffer *out) {
    return text_find(text, '\0') == text.length && decode_binary(text, out);
}

static bool decode_7bit(Text text, Buffer *out) {
    for (size_t at = 0; at < text.length; at++)
        if (peek(text, at) >= 0x80)
            return false;
    return decode_8bit(text, out);
}

static const struct {
    const char *name;
    ContentDecoder *decode;
} DECODERS[] = {
    {"base64", decode_base64}, {"base64url", decode_base64url},
    {"base32", decode_base32}, {"base32hex", decode_base32hex},
    {"base16", decode_base16}, {"quoted-printable", decode_quoted_printable},
    {"7bit", decode_7bit},     {"8bit", decode_8bit},
    {"binary", decode_binary},
};

ContentDecoder *content_decoder_named(Text name) {
    for (size_t i = 0; i < COUNT_OF(DECODERS); i++)
        if (text_equal_ignoring_case(name, text_of(DECODERS[i].name)))
            return DECODERS[i].decode;
    return NULL;
}
