/* Values have a start and no end, so the end is found again in the source. One set of rules serves
 * every syntax, since it need only be right up to the end of the line. */
#include "report/excerpt.h"

#include "base/quote.h"
#include "base/utf8.h"
#include "report/line.h"

#include <uniwidth.h>

enum { TAB_WIDTH = 4, ELLIPSIS_WIDTH = 3, BYTES_FOR_A_COLUMN = 8, LONGEST_MARKED = 4096 };

static bool is_one_of(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

/* Each of these gives the length of what `line` starts with, or of the line if it goes on. */

static size_t quoted_length(Text line) {
    char quote = line.data[0];
    bool is_triple = line.length > 2 && line.data[1] == quote && line.data[2] == quote;
    Text delimiter = text_slice(line, 0, is_triple ? 3 : 1);
    for (size_t at = delimiter.length; at < line.length; at++) {
        Text rest = text_from(line, at);
        bool is_doubled = !is_triple && text_starts_with(rest, TEXT("''"));
        if (is_doubled || line.data[at] == '\\')
            at++;
        else if (text_starts_with(rest, delimiter))
            return at + delimiter.length;
    }
    return line.length;
}

static size_t bracketed_length(Text line) {
    size_t depth = 0;
    for (size_t at = 0; at < line.length; at++) {
        if (is_one_of(line.data[at], "\"'") && is_one_of(line.data[at - 1], "[{,:= \t"))
            at += quoted_length(text_from(line, at)) - 1;
        else if (is_one_of(line.data[at], "[{"))
            depth++;
        else if (is_one_of(line.data[at], "]}") && --depth == 0)
            return at + 1;
    }
    return line.length;
}

static size_t length_before(Text line, const char *enders) {
    size_t at = 0;
    while (at < line.length && !is_one_of(line.data[at], enders) &&
           !text_starts_with(text_from(line, at), TEXT(" #")))
        at++;
    return at;
}

/* Whether a string is in single quotes as it stands. Only in JSON5 do they have backslash escapes.
 */
static bool is_literal(Text line, const Value *value) {
    return value->kind == KIND_STRING && line.data[0] == '\'' && value->length > 0 &&
           text_equal(text_slice(line, 1, 1 + text_find(text_from(line, 1), '\'')),
                      value_text(value)) &&
           value->length + 2 <= line.length;
}

static size_t value_length(Text line, const Value *value) {
    size_t start = 0; /* after YAML's anchor and tag */
    while (start < line.length && is_one_of(line.data[start], "&! "))
        start += line.data[start] == ' ' ? 1 : length_before(text_from(line, start), " ");
    line = text_from(line, start);
    if (!line.length)
        return start;
    if (value->kind & KINDS_CONTAINER)
        return start +
               (is_one_of(line.data[0], "[{") ? bracketed_length(line) : length_before(line, ""));
    if (is_one_of(line.data[0], "\"'"))
        return start + (is_literal(line, value) ? value->length + 2 : quoted_length(line));
    if (value->kind != KIND_STRING)
        return start + length_before(line, " \t,]}/");
    bool is_verbatim = text_starts_with(line, value_text(value));
    return start + (is_verbatim ? value->length : length_before(line, ",]}"));
}

/* Appends the character that `text` starts with as it is shown, and returns its length. */
static size_t add_character(Buffer *out, Text text) {
    uint32_t code_point;
    size_t length = utf8_decode(text, &code_point);
    length += !length;
    if (text.data[0] == '\t')
        buffer_printf(out, "%*s", TAB_WIDTH, "");
    else if (line_starts_command(text))
        buffer_add(out, TEXT("\\u0023"));
    else
        buffer_add_safe(out, text_slice(text, 0, length));
    return length;
}

size_t excerpt_columns(Text text) {
    size_t columns = 0;
    for (size_t at = 0, length; at < text.length; at += length) {
        uint32_t code_point = (uint8_t)text.data[at];
        length = code_point < 0x80 ? 1 : utf8_decode(text_from(text, at), &code_point);
        int width = length > 1 ? uc_width(code_point, "UTF-8") : 1;
        columns += width > 0 ? (size_t)width : 0;
        length += !length;
    }
    return columns;
}

/* Appends the characters of `line` from `*at` to `end` while they fit. Returns their columns. */
static size_t add_characters(Buffer *out, Text line, size_t *at, size_t end, size_t columns) {
    size_t used = 0;
    while (*at < end) {
        size_t start = out->length, length = add_character(out, text_from(line, *at));
        size_t width = excerpt_columns(text_from(buffer_text(out), start));
        if (used + width > columns) {
            out->length = start;
            break;
        }
        used += width;
        *at += length;
    }
    return used;
}

/* The columns from `start` to `end`, or nearly `most` if they are more. */
static size_t measure(Buffer *out, Text line, size_t start, size_t end, size_t most) {
    size_t length = out->length, columns = add_characters(out, line, &start, end, most);
    out->length = length;
    return columns;
}

/* The first offset from which the text up to `end` fits in `columns`. */
static size_t start_fitting(Buffer *out, Text line, size_t start, size_t end, size_t columns) {
    for (size_t used = 0; end > start;) {
        size_t previous = end - 1;
        while (previous > start && utf8_is_continuation(line.data[previous]))
            previous--;
        if ((used += measure(out, line, previous, end, SIZE_MAX)) > columns)
            break;
        end = previous;
    }
    return end;
}

size_t excerpt_reach(size_t columns) {
    return columns * BYTES_FOR_A_COLUMN;
}

/* The end of the line that `offset` is on, or of the character that is `reach` bytes further. */
static size_t line_end(Text source, size_t offset, size_t reach) {
    size_t end = offset;
    while (end < source.length && !is_one_of(source.data[end], "\r\n") &&
           (end - offset < reach || utf8_is_continuation(source.data[end])))
        end++;
    return end;
}

size_t excerpt_value_characters(Text source, size_t offset, const Value *value) {
    Text rest = text_slice(source, offset, line_end(source, offset, value ? LONGEST_MARKED : 0));
    size_t characters = value ? utf8_count(text_slice(rest, 0, value_length(rest, value))) : 0;
    return characters ? characters : 1;
}

Excerpt excerpt_add(Buffer *out, const Locator *locator, size_t offset, const Value *value,
                    size_t columns) {
    Text source = locator->source;
    size_t reach = excerpt_reach(columns), start = offset, end = line_end(source, offset, reach);
    while (start > 0 && offset - start < reach && !is_one_of(source.data[start - 1], "\r\n"))
        start--;
    Text line = text_slice(source, 0, end), rest = text_from(line, offset);
    size_t value_end = offset + (value ? value_length(rest, value) : rest.length > 0);

    /* What comes before the value gives way to it, down to a quarter of the room. */
    size_t room = columns - 2 * (size_t)ELLIPSIS_WIDTH;
    size_t after = measure(out, line, offset, end, columns);
    size_t needed = measure(out, line, offset, value_end, columns);
    size_t before = needed < room - room / 4 ? room - needed : room / 4;
    size_t at = start_fitting(out, line, start, offset, before);
    if (at > start && after > needed && before > room / 2)
        at = start_fitting(out, line, start, offset, after < room / 2 ? room - after : room / 2);

    Excerpt excerpt = {0};
    if (at > start || offset - start == reach || (start == 0 && locator->origin.column > 1)) {
        buffer_add(out, TEXT("..."));
        excerpt.column = ELLIPSIS_WIDTH;
    }
    excerpt.column += add_characters(out, line, &at, offset, SIZE_MAX);
    room = columns - ELLIPSIS_WIDTH - excerpt.column;
    excerpt.width = add_characters(out, line, &at, value_end, room);
    add_characters(out, line, &at, end, room - excerpt.width);
    if (at < end || end - offset >= reach)
        buffer_add(out, TEXT("..."));
    excerpt.width += !excerpt.width;
    return excerpt;
}

size_t excerpt_fit(Text text, size_t columns, bool may_be_empty) {
    size_t fitted = 0;
    for (size_t at = 0, used = 0; at < text.length;) {
        size_t end = at + 1 + text_find(text_from(text, at + 1), ' ');
        used += excerpt_columns(text_slice(text, at, end));
        if (used > columns && (fitted || may_be_empty))
            break;
        fitted = at = end;
    }
    return fitted;
}
