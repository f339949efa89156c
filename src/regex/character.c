/* The smallest parts of a pattern: numbers, characters, the escapes for one character, and group
 * names. Where the `u` grammar finds a malformed escape, the other two mostly find plain text. */
#include "base/utf8.h"
#include "regex/parser.h"

#include <unictype.h>

void pattern_fail(PatternParser *parser, size_t offset, const char *message) {
    if (!parser->failed)
        tree_report(parser->tree, offset, message, parser->error);
    parser->failed = true;
    parser->at = parser->text.length;
}

void pattern_fail_unless_forgiven(PatternParser *parser, size_t offset, const char *message) {
    if (!pattern_forgives(parser))
        pattern_fail(parser, offset, message);
}

void pattern_note_misread(PatternParser *parser, size_t start, size_t length) {
    if (!parser->tree->misread.length)
        parser->tree->misread = text_slice(parser->text, start, start + length);
}

bool pattern_take_number(PatternParser *parser, uint64_t *number) {
    size_t start = parser->at;
    for (*number = 0; ascii_is_digit(pattern_peek(parser, 0)); parser->at++)
        if (*number < UINT64_MAX / 16)
            *number = *number * 10 + (uint64_t)(pattern_peek(parser, 0) - '0');
    return parser->at > start;
}

uint32_t pattern_take_character(PatternParser *parser) {
    uint32_t code_point = (uint32_t)pattern_peek(parser, 0);
    size_t length =
        code_point < 0x80 ? 1 : utf8_decode(text_from(parser->text, parser->at), &code_point);
    parser->at += length;
    if (length)
        return code_point;
    pattern_fail(parser, parser->at, "not UTF-8");
    return 0;
}

bool pattern_take_hex(PatternParser *parser, Text prefix, size_t digits, uint32_t *value) {
    if (!text_starts_with(text_from(parser->text, parser->at), prefix))
        return false;
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        int digit = ascii_hex_value(pattern_peek(parser, prefix.length + i));
        if (digit < 0)
            return false;
        *value = *value << 4 | (uint32_t)digit;
    }
    parser->at += prefix.length + digits;
    return true;
}

bool pattern_take_braced_hex(PatternParser *parser, Text prefix, uint32_t *value) {
    size_t start = parser->at;
    if (!pattern_take_hex(parser, prefix, 1, value))
        return false;
    for (uint32_t more; *value <= CODE_POINT_MAX && pattern_take_hex(parser, TEXT(""), 1, &more);)
        *value = *value << 4 | more;
    if (*value <= CODE_POINT_MAX && pattern_take(parser, '}'))
        return true;
    parser->at = start;
    return false;
}

/* unicode-escape = "u" hex{4} ("\u" hex{4})? | "u{" hex+ "}" */
static bool take_unicode_escape(PatternParser *parser, uint32_t *value) {
    uint32_t more;
    if (pattern_take_hex(parser, TEXT("u"), 4, value)) {
        size_t end = parser->at;
        if (pattern_take_hex(parser, TEXT("\\u"), 4, &more) && !join_surrogates(value, more))
            parser->at = end;
        return true;
    }
    if (!pattern_take_braced_hex(parser, TEXT("u{"), value))
        return false;
    if (parser->foreign)
        foreign_note(parser, "\\u{...} beside what the \"u\" flag forbids");
    return true;
}

/* name-character = "\" unicode-escape | character
 * The legacy grammar too reads whole characters here. Returns 0 for a malformed one. */
static uint32_t take_name_character(PatternParser *parser) {
    uint32_t code_point;
    if (pattern_take(parser, '\\'))
        return take_unicode_escape(parser, &code_point) ? code_point : 0;
    code_point = pattern_take_character(parser);
    if (is_high_surrogate(code_point) &&
        !join_surrogates(&code_point, pattern_take_character(parser)))
        return 0;
    return code_point;
}

static bool fits_name(uint32_t code_point, bool first) {
    if (code_point == '$' || code_point == '_')
        return true;
    if (first)
        return uc_is_property_id_start(code_point);
    return uc_is_property_id_continue(code_point) || code_point == 0x200C || code_point == 0x200D;
}

/* name = name-character+ ">" */
Text pattern_take_group_name(PatternParser *parser, char end) {
    size_t start = parser->at;
    parser->name.length = 0;
    do {
        uint32_t code_point = pattern_peek(parser, 0) < 0 ? 0 : take_name_character(parser);
        bool is_first = parser->name.length == 0;
        /* Go lets a name start with a digit. */
        if (!fits_name(code_point, is_first && !(parser->foreign && parser->tree->foreign_syntax)))
            pattern_fail(parser, start,
                         "a group's name must be an identifier between \"<\" and \">\"");
        buffer_add_code_point(&parser->name, code_point);
    } while (!parser->failed && !pattern_take(parser, end));
    return buffer_text(&parser->name);
}

bool pattern_expects_names(PatternParser *parser) {
    parser->met_reference = true;
    return !pattern_forgives(parser) || (parser->second_pass && parser->names.count);
}

/* octal = [0-3] [0-7]{0,2} | [4-7] [0-7]? */
static uint32_t take_octal(PatternParser *parser) {
    uint32_t value = 0;
    for (int i = 0; i < 3 && value < 040 && is_one_of(pattern_peek(parser, 0), "01234567"); i++)
        value = value * 8 + pattern_take_character(parser) - '0';
    return value;
}

/* control = "c" letter
 * In a legacy pattern any other "\c" is a backslash, and the "c" is read next. */
static uint32_t take_control(PatternParser *parser, bool in_class) {
    int letter = pattern_peek(parser, 1);
    if (ascii_is_letter(letter) ||
        (pattern_forgives(parser) && in_class && (ascii_is_digit(letter) || letter == '_'))) {
        parser->at += 2;
        return (uint32_t)letter % 32;
    }
    pattern_fail_unless_forgiven(parser, parser->at - 1, "\"\\c\" must be followed by a letter");
    return '\\';
}

/* character-escape = [bfnrtv] | control | "0" | octal | "x" hex{2} | unicode-escape | character */
uint32_t pattern_take_character_escape(PatternParser *parser, bool in_class) {
    static const char LETTERS[] = "bfnrtv", MEANINGS[] = "\b\f\n\r\t\v";
    size_t start = parser->at - 1;
    int byte = pattern_peek(parser, 0);
    uint32_t value;
    if (is_one_of(byte, LETTERS)) {
        parser->at++;
        return (uint32_t)MEANINGS[strchr(LETTERS, byte) - LETTERS];
    }
    if (byte == 'c')
        return take_control(parser, in_class);
    if (byte >= '0' && byte <= '7') {
        if (byte != '0' || ascii_is_digit(pattern_peek(parser, 1)))
            pattern_fail_unless_forgiven(parser, start, "an octal escape");
        return take_octal(parser);
    }
    if (foreign_take_character_escape(parser, &value) ||
        pattern_take_hex(parser, TEXT("x"), 2, &value) ||
        (parser->legacy ? pattern_take_hex(parser, TEXT("u"), 4, &value)
                        : take_unicode_escape(parser, &value)))
        return value;
    if (byte < 0)
        pattern_fail(parser, start, "the pattern ends with a backslash");
    else if (byte == 'k' && pattern_expects_names(parser))
        pattern_fail(parser, start, "\"\\k\" must be followed by a group's name, outside a class");
    else if (!is_one_of(byte, "^$\\.*+?()[]{}|/") && !(in_class && byte == '-'))
        pattern_fail_unless_forgiven(parser, start, "an unknown escape");
    if (is_one_of(byte, "aeghopuxACGHKNPRUVXZ") && !parser->failed)
        pattern_note_misread(parser, start, 2);
    return pattern_take_character(parser);
}
