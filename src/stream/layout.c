/* Guesses from brackets, commas and indents where the records in a run of JSON values start. */
#include "stream/layout.h"

#include "stream/line_count.h"

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static bool is_one_of(char byte, const char *set) {
    return byte && strchr(set, byte);
}

size_t layout_skip_space(Text text, size_t offset) {
    while (offset < text.length && (is_blank(text.data[offset]) || text.data[offset] == '\n'))
        offset++;
    return offset;
}

Text layout_line(Text rest) {
    Text span = text_slice(rest, 0, rest.length < LAYOUT_SPAN ? rest.length : LAYOUT_SPAN);
    return text_slice(span, 0, text_find(span, '\n'));
}

/* The depth of brackets at the end of the line, and whether anything on it belongs further out. */
static long scan_brackets(Text line, bool *reaches_out) {
    long depth = 0;
    bool in_string = false;
    *reaches_out = false;
    for (size_t at = 0; at < line.length; at++) {
        char byte = line.data[at];
        if (byte == '"')
            in_string = !in_string;
        else if (in_string)
            at += byte == '\\';
        else if (byte == '{' || byte == '[')
            depth++;
        else if (byte == '}' || byte == ']')
            *reaches_out |= --depth < 0;
        else if (byte == ',' || byte == ':')
            *reaches_out |= depth == 0;
    }
    return depth;
}

bool layout_is_open(Text line) {
    bool reaches_out;
    return line.length == LAYOUT_SPAN || scan_brackets(line, &reaches_out) > 0;
}

bool layout_is_fragment(Text line) {
    line = text_trim(line);
    if (!line.length)
        return false;
    char first = line.data[0], last = line.data[line.length - 1];
    if ((first == '{' && last == '}') || (first == '[' && last == ']'))
        return false;
    bool reaches_out;
    scan_brackets(line, &reaches_out);
    return reaches_out;
}

bool layout_expects_more(char byte) {
    return is_one_of(byte, ",:[{");
}

AfterValue layout_after_value(Text text, size_t offset, size_t *next) {
    size_t at = offset, furthest = offset + LAYOUT_LOOKAHEAD - sizeof "false";
    while (at < text.length && at < furthest && is_blank(text.data[at]))
        at++;
    Text rest = text_from(text, at);
    if (!rest.length || rest.data[0] == '\n') {
        *next = at + (rest.length > 0);
        return AFTER_LINE_END;
    }
    bool starts_value = at == furthest || is_one_of(rest.data[0], "{[\"-0123456789") ||
                        text_starts_with(rest, TEXT("true")) ||
                        text_starts_with(rest, TEXT("false")) ||
                        text_starts_with(rest, TEXT("null"));
    return starts_value ? AFTER_VALUE : AFTER_JUNK;
}

static bool is_boundary(Text text, size_t start) {
    if (layout_skip_space(text_slice(text, 0, start + 1), start) > start)
        return false;
    size_t end = start;
    while (end > 0 && (is_blank(text.data[end - 1]) || text.data[end - 1] == '\n'))
        end--;
    return end > 0 && !layout_expects_more(text.data[end - 1]) &&
           !layout_is_fragment(layout_line(text_from(text, start)));
}

RecordBoundary layout_last_boundary(Text text, size_t from) {
    size_t end = from + last_line_start(text_from(text, from));
    for (size_t start; end > from; end = start) {
        start = last_line_start(text_slice(text, 0, end - 1));
        if (is_boundary(text, start))
            return (RecordBoundary){start, end};
    }
    return (RecordBoundary){0};
}
