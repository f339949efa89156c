/* Finds what libyaml would misread or wrongly refuse, from the bytes alone. Hiding a character
 * behind a stand-in is right in any context, because it comes back in whatever scalar it ends up
 * in. Every other repair is only a candidate until yaml_probe.c has seen where it stands. */
#include "base/utf8.h"
#include "syntax/yaml/input.h"

#include <stdio.h>

enum { PLANES = 17, NEXT_LINE = 0x85, LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029 };

typedef struct Finder {
    YamlInput *input;
    Text text;            /* the source, to the end of the record */
    size_t line;          /* where the current line's text starts */
    uint32_t used_planes; /* a bit for each */
    bool hides;
} Finder;

/* Each function below returns the offset at which the search goes on. */

static size_t respell(Finder *finder, size_t start, size_t end, YamlScope scope,
                      const char *spelling) {
    YamlRepair repair = {.offset = (uint32_t)start,
                         .length = (uint32_t)(end - start),
                         .scope = (uint8_t)scope,
                         .made = scope == SCOPE_ANYWHERE};
    memcpy(repair.spelling, spelling, strlen(spelling) + 1);
    LIST_PUSH(finder->input->repairs, repair);
    return end;
}

static size_t hide(Finder *finder, size_t at, YamlScope scope) {
    uint32_t code_point;
    size_t end = at + utf8_decode(text_from(finder->text, at), &code_point);
    respell(finder, at, end, scope, "");
    finder->input->repairs.items[finder->input->repairs.count - 1].hidden = (uint16_t)code_point;
    finder->hides = true;
    return end;
}

/* YAML 1.1 has three more line breaks than 1.2, and allows fewer characters in quotes. */
static size_t at_unusual_character(Finder *finder, size_t at) {
    uint32_t code_point;
    size_t length = utf8_decode(text_from(finder->text, at), &code_point);
    finder->used_planes |= 1U << (code_point >> 16);
    if (code_point == NEXT_LINE || code_point == LINE_SEPARATOR ||
        code_point == PARAGRAPH_SEPARATOR)
        return hide(finder, at, SCOPE_ANYWHERE);
    if (code_point < 0xA0 || code_point == 0xFFFE || code_point == 0xFFFF)
        return hide(finder, at, SCOPE_QUOTES);
    return at + length;
}

/* The number that an escape with this prefix spells at `at`, or 0. */
static uint32_t escaped_at(Text text, size_t at, Text prefix, size_t digits) {
    if (!text_starts_with(text_from(text, at), prefix))
        return 0;
    uint32_t number = 0;
    for (size_t i = 0; i < digits; i++) {
        int digit = ascii_hex_value(yaml_byte(text, at + prefix.length + i));
        if (digit < 0)
            return 0;
        number = number << 4 | (uint32_t)digit;
    }
    return number;
}

/* JSON's escaped surrogate pairs are YAML too. */
static size_t at_backslash(Finder *finder, size_t at) {
    if (yaml_byte(finder->text, at + 1) == '\\')
        return at + 2;
    uint32_t code_point = escaped_at(finder->text, at, TEXT("\\u"), 4);
    bool is_pair = join_surrogates(&code_point, escaped_at(finder->text, at + 6, TEXT("\\u"), 4));
    if (!is_pair)
        code_point = escaped_at(finder->text, at, TEXT("\\U"), 8);
    if (code_point <= CODE_POINT_MAX)
        finder->used_planes |= 1U << (code_point >> 16);
    if (!is_pair)
        return at + 1;
    char spelling[YAML_SPELLING_LONGEST + 1];
    snprintf(spelling, sizeof spelling, "\\U%08X", (unsigned)code_point);
    return respell(finder, at, at + 12, SCOPE_DOUBLE_QUOTES, spelling);
}

static bool may_start_node(const Finder *finder, size_t at) {
    return at == finder->line || yaml_is_one_of(finder->text.data[at - 1], " \t[{,");
}

/* Whether a key as JSON writes one, which a value may follow with no space, could end here. */
static bool follows_json_key(const Finder *finder, size_t at) {
    while (at > finder->input->record.start && yaml_is_space(finder->text.data[at - 1]))
        at--;
    return yaml_is_one_of(yaml_byte(finder->text, at - 1), "\"']}");
}

/* Between brackets libyaml takes "?" and ":" for indicators even where they start a scalar, and
 * wants a space after a ":" that ends one. */
static size_t at_indicator(Finder *finder, size_t at) {
    bool is_colon = finder->text.data[at] == ':';
    char next = yaml_byte(finder->text, at + 1);
    if (yaml_is_space(next) || (is_colon && follows_json_key(finder, at)))
        return at + 1;
    if (yaml_is_separator(next))
        return is_colon ? respell(finder, at, at + 1, SCOPE_KEY_END, "_") : at + 1;
    if (!may_start_node(finder, at) && (is_colon || finder->text.data[at - 1] != ':'))
        return at + 1;
    return hide(finder, at, SCOPE_ANYWHERE);
}

/* libyaml's names have only letters, digits, "-" and "_". The true name is read from the source.
 * Whatever could end a scalar or a key is left, in case this is no name at all. */
static size_t at_anchor(Finder *finder, size_t at) {
    if (!may_start_node(finder, at) && finder->text.data[at - 1] != ':')
        return at + 1;
    for (at++;; at++) {
        char byte = yaml_byte(finder->text, at);
        if (yaml_is_separator(byte) || yaml_is_one_of(byte, "\"'\\?") || (uint8_t)byte < ' ' ||
            (byte == ':' && yaml_is_separator(yaml_byte(finder->text, at + 1))))
            return at;
        if ((uint8_t)byte >= 0x7F) {
            size_t count = finder->input->repairs.count, end = at_unusual_character(finder, at);
            if (finder->input->repairs.count == count)
                respell(finder, at, end, SCOPE_ANCHOR, &"____"[UTF8_LONGEST - (end - at)]);
            at = end - 1;
        } else if (!ascii_is_letter(byte) && !ascii_is_digit(byte) && byte != '-' && byte != '_') {
            respell(finder, at, at + 1, SCOPE_ANCHOR, "_");
        }
    }
}

/* libyaml refuses a tab wherever a key could start. `at` is the first tab of its blanks. */
static size_t at_tab(Finder *finder, size_t at) {
    size_t start = at, end = yaml_skip_blanks(finder->text, at);
    while (start > finder->line && finder->text.data[start - 1] == ' ')
        start--;
    char next = yaml_byte(finder->text, end);
    bool ends_line = yaml_is_break(next) || next == '#';
    if (at == finder->line && !ends_line && !yaml_is_one_of(next, "[{"))
        return end;
    if (start == finder->line)
        return respell(finder, at, end, ends_line ? SCOPE_EMPTY_LINE : SCOPE_SEPARATION, "");
    if (yaml_is_one_of(finder->text.data[start - 1], "-?:") && may_start_node(finder, start - 1))
        return respell(finder, at, end, SCOPE_SEPARATION, " ");
    return end;
}

/* Any version 1 is read as 1.2, and an unknown directive is ignored. */
static size_t at_directive(Finder *finder, size_t at) {
    size_t name_end = at;
    while (!yaml_is_space(yaml_byte(finder->text, name_end)))
        name_end++;
    Text name = text_slice(finder->text, at, name_end);
    if (!text_is(name, "%YAML"))
        return text_is(name, "%TAG") ? name_end : respell(finder, at, at + 1, SCOPE_ANYWHERE, "#");
    size_t version = yaml_skip_blanks(finder->text, name_end), end = version + 2;
    if (!text_starts_with(text_from(finder->text, version), TEXT("1.")))
        return name_end;
    while (ascii_is_digit(yaml_byte(finder->text, end)))
        end++;
    return end > version + 2 ? respell(finder, version + 2, end, SCOPE_ANYWHERE, "2") : name_end;
}

/* Joining files leaves byte order marks at the starts of lines. */
static size_t at_line_start(Finder *finder, size_t at) {
    finder->line = yaml_skip_byte_order_marks(finder->text, at);
    if (finder->line > at)
        at = respell(finder, at, finder->line, SCOPE_ANYWHERE, "");
    bool is_directive = at < finder->input->record.body && yaml_byte(finder->text, at) == '%';
    return is_directive ? at_directive(finder, at) : at;
}

static size_t after_line_break(Finder *finder, size_t at) {
    return at_line_start(finder, at + 1);
}

static size_t (*const FINDERS[128])(Finder *, size_t) = {
    ['\n'] = after_line_break, ['\r'] = after_line_break, ['\t'] = at_tab,
    ['\\'] = at_backslash,     ['&'] = at_anchor,         ['*'] = at_anchor,
    [':'] = at_indicator,      ['?'] = at_indicator,      [0x7F] = at_unusual_character,
};

bool yaml_find_repairs(YamlInput *input, YamlRecord record) {
    input->record = record;
    input->repairs.count = 0;
    input->is_unsure = false;
    Finder finder = {.input = input, .text = text_slice(input->source, 0, record.end)};
    for (size_t at = at_line_start(&finder, record.start); at < record.end;) {
        uint8_t byte = (uint8_t)finder.text.data[at];
        if (byte >= COUNT_OF(FINDERS))
            at = at_unusual_character(&finder, at);
        else
            at = FINDERS[byte] ? FINDERS[byte](&finder, at) : at + 1;
    }
    input->plane = 1;
    while (finder.used_planes >> input->plane & 1)
        input->plane++;
    return !finder.hides || input->plane < PLANES;
}
