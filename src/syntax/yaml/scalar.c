/* Plain and quoted scalars. One that is on one line and has no escape is a slice of the source; the
 * text of any other is put together in the parser's scratch buffer. */
#include "syntax/yaml/parser.h"

#include "base/utf8.h"

/* Passes the line break at `at`, the empty lines after it and the next line's indentation. Each
 * empty line adds a line feed to the text; if there is none, the break adds `joint`. */
static const char *fold_break(YamlParser *parser, const char *at, Text joint) {
    for (;; joint = TEXT("")) {
        parser->line = yaml_past_break(parser, at);
        at = yaml_past_blanks(parser, parser->line);
        if (at == parser->end || !is_at(parser, at, IS_BREAK))
            break;
        buffer_add_byte(&parser->scratch, '\n');
    }
    buffer_add(&parser->scratch, joint);
    return at;
}

/* Whether the next token is more of the plain scalar whose text so far ends at `end`. */
static bool continues_plain(const YamlParser *parser, const char *end, Indent parent) {
    bool in_flow = parent == INDENT_END;
    size_t comments = parser->comments.count;
    return parser->indent > parent && parser->indent != INDENT_MID_LINE &&
           (!comments || parser->comments.items[comments - 1].data < end) &&
           !at_indicator(parser, ':', in_flow ? IS_SEPARATOR : IS_SPACE) &&
           !(in_flow && is_at(parser, parser->at, IS_FLOW));
}

void yaml_fold_plain(YamlParser *parser, YamlScalar *scalar, Indent parent) {
    Text line = scalar->text;
    if (!continues_plain(parser, line.data + line.length, parent))
        return;
    parser->scratch.length = 0;
    buffer_add(&parser->scratch, line);
    do {
        fold_break(parser, yaml_past_blanks(parser, line.data + line.length), TEXT(" "));
        line = read_plain_line(parser, parent == INDENT_END);
        buffer_add(&parser->scratch, line);
    } while (continues_plain(parser, line.data + line.length, parent));
    scalar->text = buffer_text(&parser->scratch);
}

/* What follows the backslash, and the character that it stands for or its count of digits. */
static const struct {
    char letter;
    uint8_t digits;
    uint16_t code_point;
} ESCAPES[] = {
    {'n', 0, '\n'},   {'"', 0, '"'},   {'\\', 0, '\\'}, {' ', 0, ' '},  {'t', 0, '\t'},
    {'r', 0, '\r'},   {'u', 4, 0},     {'x', 2, 0},     {'U', 8, 0},    {'/', 0, '/'},
    {'0', 0, 0},      {'a', 0, '\a'},  {'b', 0, '\b'},  {'v', 0, '\v'}, {'f', 0, '\f'},
    {'e', 0, 0x1B},   {'\t', 0, '\t'}, {'N', 0, 0x85},  {'_', 0, 0xA0}, {'L', 0, 0x2028},
    {'P', 0, 0x2029},
};

static bool read_digits(const YamlParser *parser, const char *at, size_t count, uint32_t *number) {
    for (size_t i = 0; i < count; i++) {
        int digit = ascii_hex_value(peek(parser, at + i));
        if (digit < 0)
            return false;
        *number = *number << 4 | (uint32_t)digit;
    }
    return true;
}

/* Adds the character of the escape at `at`, and returns its end, or NULL. As in JSON, two escapes
 * may spell a surrogate pair. */
static const char *read_escape(YamlParser *parser, const char *at) {
    size_t row = 0;
    while (row < COUNT_OF(ESCAPES) && ESCAPES[row].letter != peek(parser, at + 1))
        row++;
    if (row == COUNT_OF(ESCAPES)) {
        yaml_fail(parser, at, "unknown escape; write \\\\ for a backslash, or use single quotes");
        return NULL;
    }
    uint32_t code_point = ESCAPES[row].code_point, low = 0;
    const char *digits = at + 2, *end = digits + ESCAPES[row].digits;
    if (!read_digits(parser, digits, ESCAPES[row].digits, &code_point)) {
        yaml_fail(parser, digits,
                  "this escape lacks hexadecimal digits; write \\\\ for a backslash, or use single "
                  "quotes");
        return NULL;
    }
    if (at[1] == 'u' && peek(parser, end) == '\\' && peek(parser, end + 1) == 'u' &&
        read_digits(parser, end + 2, 4, &low) && join_surrogates(&code_point, low))
        end += 6;
    if (is_surrogate(code_point) || code_point > CODE_POINT_MAX) {
        yaml_fail(parser, digits, "this escape is not a Unicode character");
        return NULL;
    }
    buffer_add_code_point(&parser->scratch, code_point);
    return end;
}

/* The next quote, line break or, between double quotes, backslash; or the end. */
static const char *find_quoted_stop(const YamlParser *parser, const char *at, char quote) {
    signed char escape = (signed char)(quote == '"' ? '\\' : quote);
    for (; at < parser->end; at += BYTES_AT_ONCE) {
        Bytes bytes = bytes_load(at);
        BytesMask stops = bytes_mask((bytes == (signed char)quote) | (bytes == escape) |
                                     (bytes == '\n') | (bytes == '\r'));
        if (stops) {
            at += bytes_first(stops);
            break;
        }
    }
    return at < parser->end ? at : parser->end;
}

static bool closes(const YamlParser *parser, const char *at, char quote) {
    return peek(parser, at) == quote && (quote == '"' || peek(parser, at + 1) != quote);
}

/* Puts the text after the quote at `opening` in the scratch buffer. Returns the closing quote, or
 * NULL. As in most parsers, later lines need no indentation. */
static NEVER_INLINE const char *decode_quoted(YamlParser *parser, const char *opening) {
    parser->scratch.length = 0;
    for (const char *at = opening + 1; at;) {
        const char *stop = find_quoted_stop(parser, at, *opening), *end = stop;
        if (stop == parser->end || (*stop == '\\' && stop + 1 == parser->end)) {
            yaml_fail(parser, opening, "this quote is never closed");
            break;
        }
        while (is_at(parser, stop, IS_BREAK) && end > at && is_at(parser, end - 1, IS_BLANK))
            end--;
        buffer_add(&parser->scratch, text_between(at, end));
        if (closes(parser, stop, *opening))
            return stop;
        if (*stop == '\'') {
            buffer_add_byte(&parser->scratch, '\'');
            at = stop + 2;
        } else if (*stop != '\\') {
            at = fold_break(parser, stop, TEXT(" "));
        } else {
            at = is_at(parser, stop + 1, IS_BREAK) ? fold_break(parser, stop + 1, TEXT(""))
                                                   : read_escape(parser, stop);
        }
    }
    return NULL;
}

static bool read_quoted(YamlParser *parser, YamlScalar *scalar) {
    const char *opening = parser->at, *closing = find_quoted_stop(parser, opening + 1, *opening);
    scalar->style = STYLE_QUOTED;
    scalar->text = text_between(opening + 1, closing);
    bool is_slice = closes(parser, closing, *opening);
    if (!is_slice)
        closing = decode_quoted(parser, opening);
    if (UNLIKELY(parser->needs_quotes) && parser->needs_quotes > opening &&
        (!closing || parser->needs_quotes < closing))
        parser->needs_quotes = closing ? yaml_find_needing_quotes(parser, closing) : NULL;
    if (!closing)
        return false;
    if (!is_slice)
        scalar->text = buffer_text(&parser->scratch);
    if (parser->line > opening) {
        parser->opening_quote = opening;
        parser->closing_quote = closing;
    }
    next_token(parser, closing + 1);
    return true;
}

/* As in most parsers, "[-]" is a list of one string. */
static bool starts_plain(const YamlParser *parser, bool in_flow) {
    char first = *parser->at;
    if (first != '-' && first != '?' && first != ':')
        return !is_at(parser, parser->at, IS_INDICATOR);
    return !is_at(parser, parser->at + 1, in_flow && first != '-' ? IS_SEPARATOR : IS_SPACE);
}

bool yaml_read_scalar(YamlParser *parser, YamlScalar *scalar, Indent parent) {
    bool in_flow = parent == INDENT_END;
    scalar->start = parser->at;
    if (*parser->at == '"' || *parser->at == '\'')
        return read_quoted(parser, scalar);
    if (*parser->at == '*')
        return yaml_read_alias(parser, scalar, in_flow);
    if (!starts_plain(parser, in_flow))
        return yaml_fail_scalar_start(parser, in_flow);
    scalar->style = STYLE_PLAIN;
    scalar->text = read_plain_line(parser, in_flow);
    yaml_fold_plain(parser, scalar, parent);
    return true;
}
