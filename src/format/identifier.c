/* UUIDs (RFC 4122), JSON Pointers (RFC 6901) and relative JSON Pointers. */
#include "format/characters.h"
#include "format/checks.h"

/* uuid = 8 hex "-" 4 hex "-" 4 hex "-" 4 hex "-" 12 hex */
bool is_uuid(Text text) {
    static const uint8_t FOURS[] = {0, 4, 9, 14, 19, 24, 28, 32};
    const char *bytes = text.data;
    if (text.length != 36 || bytes[8] != '-' || bytes[13] != '-' || bytes[18] != '-' ||
        bytes[23] != '-')
        return false;
    unsigned sets = SET_HEX;
    for (size_t i = 0; i < COUNT_OF(FOURS); i++)
        sets &= sets_of_four(bytes + FOURS[i]);
    return sets;
}

/* pointer = {"/" {any but "~" | "~0" | "~1"}} */
bool is_json_pointer(Text text) {
    if (text.length && text.data[0] != '/')
        return false;
    for (size_t at; (at = text_find(text, '~')) < text.length; text = text_from(text, at + 2))
        if (peek(text, at + 1) != '0' && peek(text, at + 1) != '1')
            return false;
    return true;
}

/* integer = "0" | 1-9 {digit} */
static size_t integer_length(Text text) {
    return peek(text, 0) == '0' ? 1 : skip_set(text, 0, SET_DIGIT);
}

/* relative-pointer = integer ("#" | pointer) */
bool is_relative_json_pointer(Text text) {
    size_t length = integer_length(text);
    Text rest = text_from(text, length);
    return length && (text_is(rest, "#") || is_json_pointer(rest));
}

/* shifting-pointer = [integer ("+" | "-")] relative-pointer */
bool is_shifting_json_pointer(Text text) {
    size_t length = integer_length(text);
    bool shifts = length && (peek(text, length) == '+' || peek(text, length) == '-');
    return is_relative_json_pointer(shifts ? text_from(text, length + 1) : text);
}
