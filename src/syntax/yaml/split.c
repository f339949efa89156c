#include "syntax/yaml/split.h"

size_t yaml_skip_blanks(Text text, size_t offset) {
    while (yaml_is_blank(yaml_byte(text, offset)))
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

static size_t next_line(Text source, size_t offset) {
    size_t end = yaml_line_end(source, offset);
    if (end >= source.length)
        return source.length;
    return end + 1 + text_starts_with(text_from(source, end), TEXT("\r\n"));
}

static bool is_marker(Text line, Text marker) {
    return text_starts_with(line, marker) && yaml_is_space(yaml_byte(line, marker.length));
}

static bool has_content(Text line, size_t from) {
    char first = yaml_byte(line, yaml_skip_blanks(line, from));
    return first != '#' && !yaml_is_break(first);
}

/* record = *( comment / directive ) [ "---" ] *line [ "..." ] */
YamlRecord yaml_record_at(Text source, size_t start) {
    YamlRecord record = {.start = start, .body = start, .end = start};
    while (record.end < source.length && !record.has_end_marker) {
        size_t at = yaml_skip_byte_order_marks(source, record.end);
        Text line = text_from(source, at);
        bool in_body = record.has_start_marker || record.has_content;
        bool starts = is_marker(line, TEXT("---"));
        if (starts && in_body)
            break;
        record.end = next_line(source, at);
        if (!in_body && yaml_byte(line, 0) == '%') {
            if (!record.directive_bytes)
                record.first_directive = at;
            record.directive_bytes += record.end - at;
            continue;
        }
        record.has_start_marker |= starts;
        record.has_end_marker = is_marker(line, TEXT("..."));
        record.has_content =
            record.has_content || has_content(line, starts || record.has_end_marker ? 3 : 0);
        if (!in_body && (starts || record.has_content))
            record.body = at;
    }
    return record;
}
