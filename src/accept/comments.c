/* The readers keep no comments, so the marker is searched for in the source. It is a comment unless
 * it lies in a string, and the strings that hold one are found in the document. */
#include "accept/comments.h"

typedef struct Marker {
    size_t offset;
    bool is_in_string;
} Marker;

typedef LIST(Marker) Markers;

static bool is_space(char byte) {
    return byte == ' ' || byte == '\t';
}

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

/* The offset of the next "jsv: ignore" from `at` on, or the length. A reason may follow it. */
static size_t next_marker(Text text, size_t at) {
    for (; (at += text_search(text_from(text, at), TEXT("jsv:"))) < text.length; at++) {
        size_t word = at + strlen("jsv:");
        while (word < text.length && is_space(text.data[word]))
            word++;
        size_t end = word + strlen("ignore");
        if (text_starts_with(text_from(text, word), TEXT("ignore")) &&
            (end == text.length || !(ascii_is_letter(text.data[end]) || text.data[end] == '-')))
            break;
    }
    return at;
}

/* A string with N markers in its text accounts for the first N in the source from its start. */
static void note_string(Markers *markers, const Document *document, const Value *string) {
    Text text = value_text(string);
    size_t inside = next_marker(text, 0);
    for (size_t i = 0; i < markers->count && inside < text.length; i++) {
        if (markers->items[i].offset >= document_offset(document, string)) {
            markers->items[i].is_in_string = true;
            inside = next_marker(text, inside + 1);
        }
    }
}

static LineSpan line_around(Text source, size_t offset) {
    LineSpan line = {offset, offset};
    while (line.start > 0 && !is_line_end(source.data[line.start - 1]))
        line.start--;
    while (line.end < source.length && !is_line_end(source.data[line.end]))
        line.end++;
    return line;
}

static void add_line(IgnoredLines *lines, Text source, size_t marker, Text opener) {
    LineSpan line = line_around(source, marker);
    Text before = text_trim(text_slice(source, line.start, marker));
    if (!text_ends_with(before, opener))
        return;
    if (before.length == opener.length) {
        size_t next = line.end + 1 + text_starts_with(text_from(source, line.end), TEXT("\r\n"));
        line = line_around(source, next < source.length ? next : source.length);
    }
    LIST_PUSH(*lines, line);
}

/* What starts a comment, or empty text in a syntax that has none. */
static Text comment_opener(Syntax syntax) {
    switch (syntax) {
    case SYNTAX_JSONC:
    case SYNTAX_JSON5: return TEXT("//");
    case SYNTAX_YAML:
    case SYNTAX_TOML:
    case SYNTAX_MARKDOWN: return TEXT("#");
    default: return TEXT("");
    }
}

void ignored_lines_find(IgnoredLines *lines, const Document *document, Text record, Syntax syntax) {
    lines->count = 0;
    Text source = document->source, opener = comment_opener(syntax);
    size_t start = (uintptr_t)record.data - (uintptr_t)source.data;
    if (!opener.length || start >= source.length)
        return;
    Markers markers = {0};
    for (size_t at = 0; (at = next_marker(record, at)) < record.length; at++)
        LIST_PUSH(markers, (Marker){.offset = start + at});
    for (size_t i = 0; markers.count && i < document->count; i++)
        if (document->values[i].kind == KIND_STRING)
            note_string(&markers, document, &document->values[i]);
    FOR_LIST (marker, markers)
        if (!marker->is_in_string)
            add_line(lines, source, marker->offset, opener);
    free(markers.items);
}

bool ignored_lines_hold(const IgnoredLines *lines, size_t offset) {
    size_t low = 0, high = lines->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (lines->items[middle].end < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low < lines->count && lines->items[low].start <= offset;
}
