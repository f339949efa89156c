/* The syntax that Go, Python, Java, Ruby, .NET and Perl have and ECMA-262 lacks, as far as it needs
 * no group: flags, comments, quoting, POSIX classes, and more escapes and property names. Each
 * function reads nothing unless the grammar is the foreign one. */
#include "base/utf8.h"
#include "regex/parser.h"

/* Each is pairs of a first and a last character. They are ASCII alone, as in Go and Perl's /a. */
static const struct {
    const char *name;
    Text ranges;
} POSIX_CLASSES[] = {
#define CLASS(name, ranges)            \
    {                                  \
        name, {                        \
            ranges, sizeof(ranges) - 1 \
        }                              \
    }
    CLASS("alnum", "09AZaz"),
    CLASS("alpha", "AZaz"),
    CLASS("ascii", "\0\x7F"),
    CLASS("blank", "\t\t  "),
    CLASS("cntrl", "\0\x1F\x7F\x7F"),
    CLASS("digit", "09"),
    CLASS("graph", "!~"),
    CLASS("lower", "az"),
    CLASS("print", " ~"),
    CLASS("punct", "!/:@[`{~"),
    CLASS("space", "\t\r  "),
    CLASS("upper", "AZ"),
    CLASS("word", "09AZ__az"),
    CLASS("xdigit", "09AFaf"),
};

static const struct {
    char letter;
    PatternFlags flag;
} FLAGS[] = {
    {'i', FLAG_ANY_CASE},
    {'m', FLAG_MULTILINE},
    {'s', FLAG_DOT_ALL},
    {'x', FLAG_SPACED},
    {'U', FLAG_UNGREEDY},
    /* Python's "ASCII" and "Unicode", which leave \d, \w and \s as ECMA-262 has them. */
    {'a', 0},
    {'u', 0},
};

static Text rest_of(const PatternParser *parser) {
    return text_from(parser->text, parser->at);
}

void foreign_note(PatternParser *parser, const char *syntax) {
    if (!parser->tree->foreign_syntax)
        parser->tree->foreign_syntax = syntax;
}

bool foreign_take(PatternParser *parser, const char *text, const char *syntax) {
    if (!parser->foreign || !text_starts_with(rest_of(parser), text_of(text)))
        return false;
    parser->at += strlen(text);
    if (syntax)
        foreign_note(parser, syntax);
    return true;
}

static void skip_past(PatternParser *parser, char byte) {
    size_t length = text_find(rest_of(parser), byte);
    parser->at += length < rest_of(parser).length ? length + 1 : length;
}

static bool skip_comment(PatternParser *parser) {
    size_t start = parser->at;
    if (foreign_take(parser, "(?#", "a comment")) {
        if (!text_contains(rest_of(parser), TEXT(")")))
            pattern_fail(parser, start, "the comment is never closed");
        skip_past(parser, ')');
    } else if (parser->flags & FLAG_SPACED) {
        int byte = pattern_peek(parser, 0);
        if (byte == '#')
            skip_past(parser, '\n');
        else if (byte == ' ' || (byte >= '\t' && byte <= '\r'))
            parser->at++;
    }
    return parser->at > start;
}

bool foreign_skip_quote_mark(PatternParser *parser) {
    bool is_mark = foreign_take(parser, parser->is_quoting ? "\\E" : "\\Q", "\\Q");
    parser->is_quoting ^= is_mark;
    return is_mark;
}

bool foreign_skip(PatternParser *parser) {
    size_t start = parser->at;
    while (foreign_skip_quote_mark(parser) || (!parser->is_quoting && skip_comment(parser)))
        continue;
    return parser->at > start;
}

static bool take_flag(PatternParser *parser, PatternFlags *flags) {
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++) {
        if (pattern_take(parser, FLAGS[i].letter)) {
            *flags |= FLAGS[i].flag;
            return true;
        }
    }
    return false;
}

/* flags = "(?" letter* ("-" letter+)? (")" | ":") */
int foreign_take_flags(PatternParser *parser) {
    size_t start = parser->at;
    if (!foreign_take(parser, "(?", NULL))
        return 0;
    PatternFlags on = 0, off = 0;
    while (take_flag(parser, &on))
        continue;
    if (pattern_take(parser, '-'))
        while (take_flag(parser, &off))
            continue;
    int end = pattern_peek(parser, 0);
    if (!ascii_is_letter(pattern_peek_back(parser))) {
        parser->at = start;
        return 0;
    }
    foreign_note(parser, "inline flags");
    if (!pattern_take(parser, ')') && !pattern_take(parser, ':'))
        pattern_fail(parser, parser->at, "an unknown flag; those known are i, m, s, x, U, a and u");
    parser->flags = (parser->flags | on) & ~off;
    return end;
}

/* Adds the ranges, in every case under (?i), or else all that those leave out. */
static void add_ranges(PatternParser *parser, const CharRange *ranges, size_t count, bool negated) {
    CharSets own = {0};
    CharSet set = charset_begin(&own, negated);
    for (size_t i = 0; i < count; i++)
        (parser->flags & FLAG_ANY_CASE ? charset_add_any_case
                                       : charset_add_range)(&own, ranges[i].first, ranges[i].last);
    charset_add_members(&parser->tree->sets, &own, charset_end(&own, set));
    charsets_free(&own);
}

static bool add_posix_class(PatternParser *parser, Text name, bool negated) {
    for (size_t i = 0; i < COUNT_OF(POSIX_CLASSES); i++) {
        if (!text_equal_ignoring_case(name, text_of(POSIX_CLASSES[i].name)))
            continue;
        const uint8_t *ends = (const uint8_t *)POSIX_CLASSES[i].ranges.data;
        CharRange ranges[4];
        size_t count = POSIX_CLASSES[i].ranges.length / 2;
        for (size_t j = 0; j < count; j++)
            ranges[j] = (CharRange){ends[2 * j], ends[2 * j + 1]};
        add_ranges(parser, ranges, count, negated);
        return true;
    }
    return false;
}

/* posix-class = "[:" "^"? letter+ ":]" */
bool foreign_take_posix_class(PatternParser *parser) {
    size_t start = parser->at;
    if (!foreign_take(parser, "[:", NULL))
        return false;
    bool negated = pattern_take(parser, '^');
    size_t name_start = parser->at;
    while (ascii_is_letter(pattern_peek(parser, 0)))
        parser->at++;
    Text name = text_slice(parser->text, name_start, parser->at);
    if (!name.length || !foreign_take(parser, ":]", "a POSIX class")) {
        parser->at = start;
        return false;
    }
    if (!add_posix_class(parser, name, negated))
        pattern_fail(parser, start, "an unknown POSIX class");
    return true;
}

/* In ECMA-262 "[]" is a whole class. It is taken for the start of one only where it would leave the
 * next bracket closing nothing, as in "[^]]" or "[]a]". "[^][ab]" is sound either way, so that goes
 * by whether foreign syntax came before it. */
bool foreign_class_starts_with_bracket(PatternParser *parser) {
    if (!parser->foreign || pattern_peek(parser, 0) != ']')
        return false;
    size_t ahead = 1;
    for (int byte; (byte = pattern_peek(parser, ahead)) != ']'; ahead += byte == '\\' ? 2 : 1)
        if (byte < 0 || (byte == '[' && pattern_peek(parser, ahead + 1) != ':' && ahead > 1))
            return false;
    bool is_member = pattern_peek(parser, 1) != '[' || parser->tree->foreign_syntax;
    if (is_member)
        foreign_note(parser, "\"]\" first in a class");
    return is_member;
}

bool foreign_add_property(PatternParser *parser, Text name, bool negated) {
    if (!parser->foreign)
        return false;
    if (text_starts_with(name, TEXT("^"))) {
        name = text_from(name, 1);
        negated = !negated;
    }
    UnicodeProperty property;
    CharRange block;
    bool is_exact = unicode_property_find(name, negated, &property);
    if (!is_exact && add_posix_class(parser, name, negated))
        return true;
    if (is_exact || unicode_property_find_loosely(name, negated, &property))
        pattern_add_property(parser, property);
    else if (unicode_block_find(name, &block.first, &block.last))
        add_ranges(parser, &block, 1, negated);
    else
        return false;
    return true;
}

/* After a backslash: "a" | "e" | "x{" hex+ "}" | "U" hex{8} */
bool foreign_take_character_escape(PatternParser *parser, uint32_t *value) {
    size_t start = parser->at;
    if (foreign_take(parser, "a", NULL) || foreign_take(parser, "e", NULL)) {
        *value = pattern_peek_back(parser) == 'a' ? '\a' : 0x1B;
        return true;
    }
    if (!parser->foreign)
        return false;
    if (pattern_take_braced_hex(parser, TEXT("x{"), value)) {
        foreign_note(parser, "\\x{...}");
        return true;
    }
    if (pattern_take_hex(parser, TEXT("U"), 8, value) && *value <= CODE_POINT_MAX) {
        foreign_note(parser, "\\U");
        return true;
    }
    parser->at = start;
    return false;
}
