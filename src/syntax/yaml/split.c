/* Finds the markers "---" and "..." at the starts of lines, and the records between them. */
#include "syntax/yaml/split.h"

#include "syntax/yaml/bytes.h"
#include "syntax/yaml/yaml.h"

size_t yaml_skip_blanks(Text text, size_t offset) {
    while (yaml_is_blank(yaml_byte(text, offset)))
        offset++;
    return offset;
}

size_t yaml_skip_space(Text text, size_t offset) {
    while (offset < text.length && yaml_is_space(text.data[offset]))
        offset++;
    return offset;
}

size_t yaml_skip_byte_order_marks(Text text, size_t offset) {
    Text mark = TEXT("\xEF\xBB\xBF");
    while (text_starts_with(text_from(text, offset), mark))
        offset += mark.length;
    return offset;
}

size_t yaml_line_start(Text text, size_t offset) {
    while (!yaml_is_break(yaml_byte(text, offset - 1)))
        offset--;
    return offset;
}

size_t yaml_line_end(Text text, size_t offset) {
    while (!yaml_is_break(yaml_byte(text, offset)))
        offset++;
    return offset;
}

size_t yaml_next_line(Text text, size_t offset) {
    size_t end = yaml_line_end(text, offset);
    if (end >= text.length)
        return text.length;
    return end + 1 + text_starts_with(text_from(text, end), TEXT("\r\n"));
}

typedef enum Line { LINE_COMMENT, LINE_DIRECTIVE, LINE_START, LINE_END, LINE_CONTENT } Line;

static bool has_content(Text text, size_t at) {
    char first = yaml_byte(text, yaml_skip_blanks(text, at));
    return first != '#' && !yaml_is_break(first);
}

/* The kind of line that starts at `at`, after any byte order marks. An empty one is a comment. */
static Line line_at(Text text, size_t at) {
    char first = yaml_byte(text, at);
    if ((first == '-' || first == '.') && yaml_byte(text, at + 1) == first &&
        yaml_byte(text, at + 2) == first && yaml_is_space(yaml_byte(text, at + 3)))
        return first == '-' ? LINE_START : LINE_END;
    return first == '%' ? LINE_DIRECTIVE : has_content(text, at) ? LINE_CONTENT : LINE_COMMENT;
}

/* The start of the first marker's line after `at`, or the length. This is where the time goes, so
 * it looks for a line break before "--", ".." or a byte order mark in many bytes at once. */
static size_t find_marker_line(Text source, size_t at) {
    for (; at < source.length; at += BYTES_AT_ONCE) {
        Bytes here = bytes_load(source.data + at), next = bytes_load(source.data + at + 1);
        Bytes third = bytes_load(source.data + at + 2);
        Bytes starts = (((next == '-') | (next == '.')) & (third == next)) | (next == -0x11);
        for (BytesMask found = bytes_mask(((here == '\n') | (here == '\r')) & starts); found;
             found &= found - 1) {
            size_t line = at + bytes_first(found) + 1;
            Line kind = line_at(source, yaml_skip_byte_order_marks(source, line));
            if (kind == LINE_START || kind == LINE_END)
                return line;
        }
    }
    return source.length;
}

/* record = *( comment / directive ) [ "---" ] *line [ "..." ] */
YamlRecord yaml_record_at(Text source, size_t start) {
    YamlRecord record = {.start = start, .body = start, .end = start};
    while (record.end < source.length && !record.has_end_marker) {
        size_t at = yaml_skip_byte_order_marks(source, record.end);
        Line line = line_at(source, at);
        bool in_body = record.has_start_marker || record.has_content;
        if (line == LINE_START && in_body)
            break;
        record.has_start_marker |= line == LINE_START;
        record.has_end_marker = line == LINE_END;
        record.end_marker = at;
        if (line == LINE_START || line == LINE_END)
            record.has_content |= has_content(source, at + 3);
        else
            record.has_content |= line == LINE_CONTENT || (line == LINE_DIRECTIVE && in_body);
        if (!in_body && (line == LINE_START || record.has_content))
            record.body = at;
        record.end = record.has_content && line != LINE_END ? find_marker_line(source, at)
                                                            : yaml_next_line(source, at);
        if (line == LINE_DIRECTIVE && !in_body) {
            record.first_directive = record.directive_bytes ? record.first_directive : at;
            record.directive_bytes += record.end - at;
        }
    }
    return record;
}

/* Whether a document comes before `end`, rather than only comments, directives and "...". Without
 * one a part of the input could not tell whether the input is empty. */
static bool has_document(Text text, size_t end) {
    for (size_t at = 0; at < end; at = yaml_next_line(text, at)) {
        Line line = line_at(text, yaml_skip_byte_order_marks(text, at));
        if (line == LINE_START || line == LINE_CONTENT)
            return true;
    }
    return false;
}

/* The record of the "---" at `marker` also has the comments and directives before it, if they
 * follow a "..." or start the text. */
static size_t record_start(Text text, size_t marker) {
    for (size_t at = marker, before; at > 0; at = before) {
        before = yaml_line_start(text, at - 1);
        Line line = line_at(text, yaml_skip_byte_order_marks(text, before));
        if (line == LINE_END)
            return yaml_next_line(text, before);
        if (line == LINE_START || line == LINE_CONTENT)
            return marker;
    }
    return 0;
}

size_t yaml_last_boundary(Text text, size_t from) {
    /* A CR at the end may be half of a line break. */
    text.length -= text_ends_with(text, TEXT("\r"));
    for (size_t end = text.length, start; end + 1 >= from; end = start - 1) {
        start = yaml_line_start(text, end);
        size_t at = yaml_skip_byte_order_marks(text, start), boundary = 0;
        Line line = line_at(text, at);
        if (line == LINE_START && at + 3 < text.length)
            boundary = record_start(text, start);
        else if (line == LINE_END && end < text.length)
            boundary = yaml_next_line(text, start);
        if (boundary || !start)
            return has_document(text, boundary) ? boundary : 0;
    }
    return 0;
}
