/* The classes of YAML's characters, and the white space and comments between its tokens. */
#include "syntax/yaml/parser.h"

#include "base/utf8.h"
#include "syntax/reader.h"

enum { BRACKET = IS_FLOW | IS_INDICATOR, MARK_FIRST_BYTE = 0xEF };

const uint8_t YAML_BYTE_CLASSES[256] = {
    [0] = IS_BREAK,
    ['\n'] = IS_BREAK,
    ['\r'] = IS_BREAK,
    [' '] = IS_BLANK,
    ['\t'] = IS_BLANK,
    [','] = BRACKET,
    ['['] = BRACKET,
    [']'] = BRACKET,
    ['{'] = BRACKET,
    ['}'] = BRACKET,
    ['-'] = IS_INDICATOR,
    ['?'] = IS_INDICATOR,
    [':'] = IS_INDICATOR,
    ['&'] = IS_INDICATOR,
    ['*'] = IS_INDICATOR,
    ['!'] = IS_INDICATOR,
    ['|'] = IS_INDICATOR,
    ['>'] = IS_INDICATOR,
    ['"'] = IS_INDICATOR,
    ['\''] = IS_INDICATOR,
    ['%'] = IS_INDICATOR,
    ['@'] = IS_INDICATOR,
    ['`'] = IS_INDICATOR,
    ['#'] = MAY_BE_GAP,
    [MARK_FIRST_BYTE] = MAY_BE_GAP,
};

const char *yaml_past_blanks(const YamlParser *parser, const char *at) {
    while (is_at(parser, at, IS_BLANK))
        at++;
    return at;
}

const char *yaml_to_line_end(const YamlParser *parser, const char *at) {
    for (; at < parser->end; at += BYTES_AT_ONCE) {
        Bytes bytes = bytes_load(at);
        BytesMask breaks = bytes_mask((bytes == '\n') | (bytes == '\r'));
        if (breaks) {
            at += bytes_first(breaks);
            break;
        }
    }
    return at < parser->end ? at : parser->end;
}

static const char *past_byte_order_marks(const YamlParser *parser, const char *at) {
    while ((uint8_t)peek(parser, at) == MARK_FIRST_BYTE && memcmp(at + 1, "\xBB\xBF", 2) == 0)
        at += 3;
    return at;
}

const char *yaml_past_break(const YamlParser *parser, const char *at) {
    at += peek(parser, at) == '\r';
    at += peek(parser, at) == '\n';
    return past_byte_order_marks(parser, at);
}

const char *yaml_past_comment(YamlParser *parser, const char *at) {
    const char *end = yaml_to_line_end(parser, at);
    LIST_PUSH(parser->comments, text_between(at, end));
    return end;
}

/* gap = *( blank / comment / break ). As in most parsers, a comment that follows a quote or a
 * bracket needs no blank before it. */
void yaml_skip_gap(YamlParser *parser, const char *at, bool starts_line) {
    if (starts_line)
        at = past_byte_order_marks(parser, at);
    for (;; starts_line = true) {
        const char *after_spaces = skip_spaces(parser, at);
        parser->indent = starts_line ? after_spaces - at : INDENT_MID_LINE;
        parser->line = starts_line ? at : parser->line;
        parser->tab = peek(parser, after_spaces) == '\t' ? after_spaces : NULL;
        at = yaml_past_blanks(parser, after_spaces);
        if (peek(parser, at) == '#')
            at = yaml_past_comment(parser, at);
        if (at == parser->end || !is_at(parser, at, IS_BREAK))
            break;
        at = yaml_past_break(parser, at);
    }
    parser->at = at;
    if (at == parser->end) {
        parser->indent = INDENT_END;
        parser->tab = NULL;
    }
}

/* JSON allows DEL, the controls from U+0080 on, U+FFFE and U+FFFF in a string, and so YAML does. */
static bool needs_quotes(const char *character) {
    uint8_t first = (uint8_t)character[0], second = (uint8_t)character[1];
    return first == 0x7F || (first == 0xC2 && second < 0xA0 && second != 0x85) ||
           (first == 0xEF && second == 0xBF && (uint8_t)character[2] >= 0xBE);
}

const char *yaml_find_needing_quotes(const YamlParser *parser, const char *at) {
    for (; at < parser->end; at += BYTES_AT_ONCE) {
        Bytes bytes = bytes_load(at);
        Bytes leads = (bytes == 0x7F) | (bytes == (signed char)0xC2) | (bytes == (signed char)0xEF);
        for (BytesMask found = bytes_mask(leads); found; found &= found - 1)
            if (at + bytes_first(found) < parser->end && needs_quotes(at + bytes_first(found)))
                return at + bytes_first(found);
    }
    return NULL;
}

/* The first byte that is not printable ASCII or white space, or the end. Bytes above 0x7F count
 * only if `wants_ascii`. */
static ALWAYS_INLINE const char *find_unusual(const YamlParser *parser, const char *at,
                                              bool wants_ascii) {
    for (; at < parser->end; at += BYTES_AT_ONCE) {
        Bytes bytes = bytes_load(at);
        Bytes unusual = wants_ascii ? (bytes < ' ') | (bytes == 0x7F) : (bytes & ~0x1F) == 0;
        Bytes space = (bytes == '\n') | (bytes == '\r') | (bytes == '\t');
        BytesMask found = bytes_mask(unusual & ~space);
        if (found) {
            at += bytes_first(found);
            break;
        }
    }
    return at < parser->end ? at : parser->end;
}

bool yaml_check_characters(YamlParser *parser, const char *start) {
    const char *at = find_unusual(parser, start, true);
    parser->needs_quotes = NULL;
    if (at == parser->end)
        return true;
    YamlBuilder *builder = &parser->builder;
    const char *invalid = at + utf8_valid_length(text_between(at, parser->end));
    if (invalid < parser->end)
        return yaml_build_ends(builder, read_bad_utf8(builder->error, builder->document->source,
                                                      offset_at(parser, invalid)));
    const char *control = find_unusual(parser, at, false);
    if (control < parser->end)
        return yaml_fail_character(parser, control);
    parser->needs_quotes = yaml_find_needing_quotes(parser, at);
    return true;
}
