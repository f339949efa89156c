/* The parts of a pattern that hold no other parts: characters, escapes, classes and group names.
 * Where the `u` grammar finds a malformed escape, the other two mostly find plain text. */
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

static void fail_unless_forgiven(PatternParser *parser, size_t offset, const char *message) {
    if (!pattern_forgives(parser))
        pattern_fail(parser, offset, message);
}

static void note_misread(PatternParser *parser, size_t start, size_t length) {
    if (!parser->tree->misread.length)
        parser->tree->misread = text_slice(parser->text, start, start + length);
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

/* Whether "\k" must begin a reference. */
static bool expects_names(PatternParser *parser) {
    parser->met_reference = true;
    return !pattern_forgives(parser) || (parser->second_pass && parser->names.count);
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
        (pattern_forgives(parser) && in_class && (ascii_is_digit(letter) || letter == '_'))) {
        parser->at += 2;
        return (uint32_t)letter % 32;
    }
    fail_unless_forgiven(parser, parser->at - 1, "\"\\c\" must be followed by a letter");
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
            fail_unless_forgiven(parser, start, "an octal escape");
        return take_octal(parser);
    }
    if (foreign_take_character_escape(parser, &value) ||
        pattern_take_hex(parser, TEXT("x"), 2, &value) ||
        (parser->legacy ? pattern_take_hex(parser, TEXT("u"), 4, &value)
                        : take_unicode_escape(parser, &value)))
        return value;
    if (byte < 0)
        pattern_fail(parser, start, "the pattern ends with a backslash");
    else if (byte == 'k' && expects_names(parser))
        pattern_fail(parser, start, "\"\\k\" must be followed by a group's name, outside a class");
    else if (!is_one_of(byte, "^$\\.*+?()[]{}|/") && !(in_class && byte == '-'))
        fail_unless_forgiven(parser, start, "an unknown escape");
    if (is_one_of(byte, "aeghopuxACGHKNPRUVXZ") && !parser->failed)
        note_misread(parser, start, 2);
    return take_character(parser);
}

void pattern_add_property(PatternParser *parser, UnicodeProperty property) {
    parser->tree->has_property = true;
    if (parser->flags & FLAG_ANY_CASE)
        property = unicode_property_in_any_case(property);
    if (parser->arena)
        LIST_PUSH(parser->tree->sets.properties, property);
}

/* property = "{" (key "=")? value "}"
 * In a foreign pattern, one letter needs no braces. */
static void take_property(PatternParser *parser, bool negated) {
    size_t start = parser->at - 2;
    bool has_braces = pattern_take(parser, '{');
    Text rest = text_from(parser->text, parser->at);
    Text name = text_slice(rest, 0, has_braces ? text_find(rest, '}') : rest.length > 0);
    parser->at += name.length;
    bool is_closed = has_braces ? pattern_take(parser, '}') : parser->foreign;
    UnicodeProperty property;
    bool is_exact = has_braces && unicode_property_find(name, negated, &property);
    if (parser->foreign)
        foreign_note(parser, is_exact ? "\\p{...} beside what the \"u\" flag forbids"
                                      : "another language's name for a Unicode property");
    if (is_closed && is_exact)
        pattern_add_property(parser, property);
    else if (!is_closed || !foreign_add_property(parser, name, negated))
        pattern_fail(parser, start, "an unknown Unicode property");
}

/* class-escape = [dDsSwW] | [pP] property
 * Adds it to the set being built. */
static bool take_class_escape(PatternParser *parser) {
    int letter = pattern_peek(parser, 0);
    bool has_properties =
        parser->foreign ? is_one_of(pattern_peek(parser, 1), "{CLMNPSZ") : !parser->legacy;
    if (!is_one_of(letter, has_properties ? "dDsSwWpP" : "dDsSwW"))
        return false;
    parser->at++;
    if (ascii_lower(letter) == 'p')
        take_property(parser, letter == 'P');
    else if (parser->arena)
        charset_add_class(&parser->tree->sets, letter);
    return true;
}

/* class-atom = posix-class | "\" class-escape | "\" character-escape | character */
static uint32_t take_class_atom(PatternParser *parser) {
    if (parser->foreign && foreign_take_posix_class(parser))
        return NOT_ONE_CHARACTER;
    if (!pattern_take(parser, '\\'))
        return take_character(parser);
    return take_class_escape(parser) ? NOT_ONE_CHARACTER : take_character_escape(parser, true);
}

static void add_range(PatternParser *parser, uint32_t first, uint32_t last) {
    if (parser->arena && first != NOT_ONE_CHARACTER)
        (parser->flags & FLAG_ANY_CASE ? charset_add_any_case
                                       : charset_add_range)(&parser->tree->sets, first, last);
}

/* class-item = class-atom ("-" class-atom)? */
static void take_class_item(PatternParser *parser) {
    size_t start = parser->at;
    /* Java and Ruby intersect classes so. */
    if (pattern_forgives(parser) && text_starts_with(text_from(parser->text, start), TEXT("&&[")))
        note_misread(parser, start, 3);
    uint32_t first = take_class_atom(parser), last = first;
    if (pattern_peek(parser, 1) >= 0 && pattern_peek(parser, 1) != ']' &&
        pattern_take(parser, '-')) {
        last = take_class_atom(parser);
        if (first == NOT_ONE_CHARACTER || last == NOT_ONE_CHARACTER) {
            fail_unless_forgiven(parser, start, "a range must lie between two single characters");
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

static void take_quoted_members(PatternParser *parser) {
    while (pattern_peek(parser, 0) >= 0 && !foreign_skip_quote_mark(parser)) {
        uint32_t code_point = take_character(parser);
        add_range(parser, code_point, code_point);
    }
}

/* class = "[" "^"? class-item* "]" */
static void take_class(PatternParser *parser, Term *term) {
    size_t start = parser->at++;
    CharSet set = charset_begin(&parser->tree->sets, pattern_take(parser, '^'));
    if (parser->foreign && foreign_class_starts_with_bracket(parser))
        take_class_item(parser);
    while (!parser->failed && !pattern_take(parser, ']')) {
        if (pattern_peek(parser, 0) < 0)
            pattern_fail(parser, start, "\"[\" is never closed");
        else if (parser->foreign && foreign_skip_quote_mark(parser))
            take_quoted_members(parser);
        else
            take_class_item(parser);
    }
    end_set(parser, term, set);
}

static uint64_t take_named_group(PatternParser *parser, char end) {
    const uint32_t *known = map_get(&parser->names, pattern_take_group_name(parser, end));
    return known ? *known : UINT64_MAX;
}

static void refer(PatternParser *parser, Term *term, size_t start, uint64_t number) {
    parser->met_reference = true;
    if (parser->second_pass && number > parser->tree->group_count)
        pattern_fail(parser, start, "a reference to a group that does not exist");
    parser->tree->has_reference |= parser->second_pass;
    term->kind = TERM_REFERENCE;
    term->value = (uint32_t)number;
    term->any_case = parser->flags & FLAG_ANY_CASE;
}

/* reference = [1-9] digits? | "k<" name
 * Where the grammar forgives, a number that no group has is a character escape. */
static bool take_reference(PatternParser *parser, Term *term) {
    size_t start = parser->at;
    int byte = pattern_peek(parser, 0);
    uint64_t number;
    if (byte == 'k' && expects_names(parser) && pattern_peek(parser, 1) == '<') {
        parser->at += 2;
        number = take_named_group(parser, '>');
    } else if (byte == 'k' && expects_names(parser) && foreign_take(parser, "k'", "\\k'name'")) {
        number = take_named_group(parser, '\'');
    } else if (byte == '0' || !pattern_take_number(parser, &number)) {
        return false;
    } else if (parser->second_pass && number > parser->tree->group_count &&
               pattern_forgives(parser)) {
        parser->at = start;
        return false;
    }
    refer(parser, term, start - 1, number);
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

/* Under (?i), a letter is the set of its cases. */
static void widen_to_any_case(PatternParser *parser, Term *term) {
    CharSets *sets = &parser->tree->sets;
    CharSet set = charset_begin(sets, false);
    charset_add_any_case(sets, term->value, term->value);
    if (sets->ranges.count > set.first_range + 1)
        end_set(parser, term, set);
    else
        sets->ranges.count = set.first_range;
}

/* atom = "." | class | "\" escape | "(?P=" name ")" | character */
void pattern_take_atom(PatternParser *parser, Term *term) {
    size_t start = parser->at;
    int byte = pattern_peek(parser, 0);
    if (parser->is_quoting) {
        term->value = take_character(parser);
    } else if (byte == '[') {
        take_class(parser, term);
    } else if (pattern_take(parser, '\\')) {
        take_escape(parser, term);
    } else if (pattern_take(parser, '.')) {
        CharSet set = charset_begin(&parser->tree->sets, true);
        if (parser->arena && !(parser->flags & FLAG_DOT_ALL))
            charset_add_class(&parser->tree->sets, 'n');
        end_set(parser, term, set);
    } else if (byte == '(' && foreign_take(parser, "(?P=", "(?P=name)")) {
        refer(parser, term, start, take_named_group(parser, ')'));
    } else {
        if (byte == ']' || byte == '{' || byte == '}')
            fail_unless_forgiven(parser, start, "a bracket that is not escaped");
        term->value = take_character(parser);
    }
    if (parser->flags & FLAG_ANY_CASE && term->kind == TERM_CHARACTER)
        widen_to_any_case(parser, term);
}
