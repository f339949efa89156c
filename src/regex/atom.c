/* The terms that hold no other terms: characters, classes, properties and references. */
#include "base/utf8.h"
#include "regex/parser.h"

/* Stands in for a code point where a class has \d or its like. */
enum { NOT_ONE_CHARACTER = CODE_POINT_MAX + 1 };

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
        return pattern_take_character(parser);
    return take_class_escape(parser) ? NOT_ONE_CHARACTER
                                     : pattern_take_character_escape(parser, true);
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
        pattern_note_misread(parser, start, 3);
    uint32_t first = take_class_atom(parser), last = first;
    if (pattern_peek(parser, 1) >= 0 && pattern_peek(parser, 1) != ']' &&
        pattern_take(parser, '-')) {
        last = take_class_atom(parser);
        if (first == NOT_ONE_CHARACTER || last == NOT_ONE_CHARACTER) {
            pattern_fail_unless_forgiven(parser, start,
                                         "a range must lie between two single characters");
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
        uint32_t code_point = pattern_take_character(parser);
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
    if (byte == 'k' && pattern_expects_names(parser) && pattern_peek(parser, 1) == '<') {
        parser->at += 2;
        number = take_named_group(parser, '>');
    } else if (byte == 'k' && pattern_expects_names(parser) &&
               foreign_take(parser, "k'", "\\k'name'")) {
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
        term->value = pattern_take_character_escape(parser, false);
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
        term->value = pattern_take_character(parser);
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
            pattern_fail_unless_forgiven(parser, start, "a bracket that is not escaped");
        term->value = pattern_take_character(parser);
    }
    if (parser->flags & FLAG_ANY_CASE && term->kind == TERM_CHARACTER)
        widen_to_any_case(parser, term);
}
