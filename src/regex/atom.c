/* The parts of a pattern that hold no other parts: characters, escapes, classes and group names.
 * Where the `u` grammar finds a malformed escape, the legacy one mostly finds plain text. */
#include "base/utf8.h"
#include "regex/parser.h"

#include <unictype.h>

/* Stands in for a code point where a class has \d or its like. */
enum { NOT_ONE_CHARACTER = CODE_POINT_MAX + 1 };

void pattern_fail(PatternParser *parser, size_t offset, const char *message) {
    if (!parser->failed)
        tree_report(parser->tree, offset, message, parser->error);
    parser->failed = true;
    parser->at = parser->text.length;
}

static void fail_unless_legacy(PatternParser *parser, size_t offset, const char *message) {
    if (!parser->legacy)
        pattern_fail(parser, offset, message);
}

static bool is_one_of(int byte, const char *bytes) {
    return byte > 0 && strchr(bytes, byte);
}

bool pattern_take_number(PatternParser *parser, uint64_t *number) {
    size_t start = parser->at;
    for (*number = 0; ascii_is_digit(pattern_peek(parser, 0)); parser->at++)
        if (*number < UINT64_MAX / 16)
            *number = *number * 10 + (uint64_t)(pattern_peek(parser, 0) - '0');
    return parser->at > start;
}

static uint32_t take_character(PatternParser *parser) {
    uint32_t code_point = (uint32_t)pattern_peek(parser, 0);
    size_t length =
        code_point < 0x80 ? 1 : utf8_decode(text_from(parser->text, parser->at), &code_point);
    parser->at += length;
    if (length)
        return code_point;
    pattern_fail(parser, parser->at, "not UTF-8");
    return 0;
}

/* Reads `prefix` and exactly `digits` hexadecimal digits, or nothing. */
static bool take_hex(PatternParser *parser, Text prefix, size_t digits, uint32_t *value) {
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

/* unicode-escape = "u" hex{4} ("\u" hex{4})? | "u{" hex+ "}" */
static bool take_unicode_escape(PatternParser *parser, uint32_t *value) {
    uint32_t more;
    if (take_hex(parser, TEXT("u"), 4, value)) {
        size_t end = parser->at;
        if (take_hex(parser, TEXT("\\u"), 4, &more) && !join_surrogates(value, more))
            parser->at = end;
        return true;
    }
    if (!take_hex(parser, TEXT("u{"), 1, value))
        return false;
    while (*value <= CODE_POINT_MAX && take_hex(parser, TEXT(""), 1, &more))
        *value = *value << 4 | more;
    return *value <= CODE_POINT_MAX && pattern_take(parser, '}');
}

/* name-character = "\" unicode-escape | character
 * The legacy grammar too reads whole characters here. Returns 0 for a malformed one. */
static uint32_t take_name_character(PatternParser *parser) {
    uint32_t code_point;
    if (pattern_take(parser, '\\'))
        return take_unicode_escape(parser, &code_point) ? code_point : 0;
    code_point = take_character(parser);
    if (is_high_surrogate(code_point) && !join_surrogates(&code_point, take_character(parser)))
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
Text pattern_take_group_name(PatternParser *parser) {
    size_t start = parser->at;
    parser->name.length = 0;
    do {
        uint32_t code_point = pattern_peek(parser, 0) < 0 ? 0 : take_name_character(parser);
        if (!fits_name(code_point, parser->name.length == 0))
            pattern_fail(parser, start,
                         "a group's name must be an identifier between \"<\" and \">\"");
        buffer_add_code_point(&parser->name, code_point);
    } while (!parser->failed && !pattern_take(parser, '>'));
    return buffer_text(&parser->name);
}

/* Whether "\k" must begin a reference. */
static bool expects_names(PatternParser *parser) {
    parser->met_reference = true;
    return !parser->legacy || (parser->second_pass && parser->names.count);
}

/* octal = [0-3] [0-7]{0,2} | [4-7] [0-7]? */
static uint32_t take_octal(PatternParser *parser) {
    uint32_t value = 0;
    for (int i = 0; i < 3 && value < 040 && is_one_of(pattern_peek(parser, 0), "01234567"); i++)
        value = value * 8 + take_character(parser) - '0';
    return value;
}

/* control = "c" letter
 * In a legacy pattern any other "\c" is a backslash, and the "c" is read next. */
static uint32_t take_control(PatternParser *parser, bool in_class) {
    int letter = pattern_peek(parser, 1);
    if (ascii_is_letter(letter) ||
        (parser->legacy && in_class && (ascii_is_digit(letter) || letter == '_'))) {
        parser->at += 2;
        return (uint32_t)letter % 32;
    }
    fail_unless_legacy(parser, parser->at - 1, "\"\\c\" must be followed by a letter");
    return '\\';
}

/* character-escape = [bfnrtv] | control | "0" | octal | "x" hex{2} | unicode-escape | character */
static uint32_t take_character_escape(PatternParser *parser, bool in_class) {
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
            fail_unless_legacy(parser, start, "an octal escape");
        return take_octal(parser);
    }
    if (take_hex(parser, TEXT("x"), 2, &value) ||
        (parser->legacy ? take_hex(parser, TEXT("u"), 4, &value)
                        : take_unicode_escape(parser, &value)))
        return value;
    if (byte < 0)
        pattern_fail(parser, start, "the pattern ends with a backslash");
    else if (byte == 'k' && expects_names(parser))
        pattern_fail(parser, start, "\"\\k\" must be followed by a group's name, outside a class");
    else if (!is_one_of(byte, "^$\\.*+?()[]{}|/") && !(in_class && byte == '-'))
        fail_unless_legacy(parser, start, "an unknown escape");
    return take_character(parser);
}

/* property = "{" (key "=")? value "}" */
static void take_property(PatternParser *parser, bool negated) {
    Text rest = text_from(parser->text, parser->at);
    size_t end = text_find(rest, '}');
    UnicodeProperty property;
    if (pattern_peek(parser, 0) != '{' || end == rest.length ||
        !unicode_property_find(text_slice(rest, 1, end), negated, &property)) {
        pattern_fail(parser, parser->at - 2, "an unknown Unicode property");
        return;
    }
    parser->at += end + 1;
    parser->tree->has_property = true;
    if (parser->arena)
        LIST_PUSH(parser->tree->sets.properties, property);
}

/* class-escape = [dDsSwW] | [pP] property
 * Adds it to the set being built. */
static bool take_class_escape(PatternParser *parser) {
    int letter = pattern_peek(parser, 0);
    if (!is_one_of(letter, parser->legacy ? "dDsSwW" : "dDsSwWpP"))
        return false;
    parser->at++;
    if (ascii_lower(letter) == 'p')
        take_property(parser, letter == 'P');
    else if (parser->arena)
        charset_add_class(&parser->tree->sets, letter);
    return true;
}

/* class-atom = "\" class-escape | "\" character-escape | character */
static uint32_t take_class_atom(PatternParser *parser) {
    if (!pattern_take(parser, '\\'))
        return take_character(parser);
    return take_class_escape(parser) ? NOT_ONE_CHARACTER : take_character_escape(parser, true);
}

static void add_range(PatternParser *parser, uint32_t first, uint32_t last) {
    if (parser->arena && first != NOT_ONE_CHARACTER)
        charset_add_range(&parser->tree->sets, first, last);
}

/* class-item = class-atom ("-" class-atom)? */
static void take_class_item(PatternParser *parser) {
    size_t start = parser->at;
    uint32_t first = take_class_atom(parser), last = first;
    if (pattern_peek(parser, 1) >= 0 && pattern_peek(parser, 1) != ']' &&
        pattern_take(parser, '-')) {
        last = take_class_atom(parser);
        if (first == NOT_ONE_CHARACTER || last == NOT_ONE_CHARACTER) {
            fail_unless_legacy(parser, start, "a range must lie between two single characters");
            add_range(parser, '-', '-');
            add_range(parser, last, last);
            last = first;
        }
    }
    if (first > last)
        pattern_fail(parser, start, "the range is out of order");
    add_range(parser, first, last);
}

static void end_set(PatternParser *parser, Term *term, CharSet set) {
    term->kind = TERM_SET;
    if (parser->arena)
        term->value = charset_end(&parser->tree->sets, set);
}

/* class = "[" "^"? class-item* "]" */
static void take_class(PatternParser *parser, Term *term) {
    size_t start = parser->at++;
    CharSet set = charset_begin(&parser->tree->sets, pattern_take(parser, '^'));
    while (!parser->failed && !pattern_take(parser, ']')) {
        if (pattern_peek(parser, 0) < 0)
            pattern_fail(parser, start, "\"[\" is never closed");
        else
            take_class_item(parser);
    }
    end_set(parser, term, set);
}

/* reference = [1-9] digits? | "k<" name
 * In a legacy pattern, a number that no group has is a character escape. */
static bool take_reference(PatternParser *parser, Term *term) {
    size_t start = parser->at;
    int byte = pattern_peek(parser, 0);
    uint64_t number;
    if (byte == 'k' && expects_names(parser) && pattern_peek(parser, 1) == '<') {
        parser->at += 2;
        const uint32_t *known = map_get(&parser->names, pattern_take_group_name(parser));
        number = known ? *known : UINT64_MAX;
    } else if (byte == '0' || !pattern_take_number(parser, &number)) {
        return false;
    }
    parser->met_reference = true;
    if (parser->second_pass && number > parser->tree->group_count) {
        if (parser->legacy && byte != 'k') {
            parser->at = start;
            return false;
        }
        pattern_fail(parser, start - 1, "a reference to a group that does not exist");
    }
    parser->tree->has_reference |= parser->second_pass;
    term->kind = TERM_REFERENCE;
    term->value = (uint32_t)number;
    return true;
}

/* escape = [bB] | class-escape | reference | character-escape */
static void take_escape(PatternParser *parser, Term *term) {
    CharSet set = charset_begin(&parser->tree->sets, false);
    term->negated = pattern_take(parser, 'B');
    if (term->negated || pattern_take(parser, 'b')) {
        term->kind = TERM_BOUNDARY;
        parser->tree->has_boundary = true;
    } else if (take_class_escape(parser)) {
        end_set(parser, term, set);
    } else if (!take_reference(parser, term)) {
        term->value = take_character_escape(parser, false);
    }
}

/* atom = "." | class | "\" escape | character */
void pattern_take_atom(PatternParser *parser, Term *term) {
    int byte = pattern_peek(parser, 0);
    if (byte == '[') {
        take_class(parser, term);
    } else if (pattern_take(parser, '\\')) {
        take_escape(parser, term);
    } else if (pattern_take(parser, '.')) {
        CharSet set = charset_begin(&parser->tree->sets, true);
        if (parser->arena)
            charset_add_class(&parser->tree->sets, 'n');
        end_set(parser, term, set);
    } else {
        if (byte == ']' || byte == '{' || byte == '}')
            fail_unless_legacy(parser, parser->at, "a bracket that is not escaped");
        term->value = take_character(parser);
    }
}
