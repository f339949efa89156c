/* Counts lines and columns, forward or backward from the last place that was asked for. */
#include "document/position.h"

#include "base/utf8.h"

static bool ends_line(Text source, size_t at) {
    return source.data[at] == '\n' ||
           (source.data[at] == '\r' && (at + 1 == source.length || source.data[at + 1] != '\n'));
}

/* Counts the line ends in [start, end), and sets `*line_start` to just after the last one. */
static size_t count_line_ends(Text source, size_t start, size_t end, size_t *line_start) {
    size_t count = 0, after_last = 0;
    for (const char *byte = "\n\r"; *byte; byte++) {
        for (size_t at = start; (at += text_find(text_slice(source, at, end), *byte)) < end; at++) {
            if (ends_line(source, at)) {
                after_last = at + 1 > after_last ? at + 1 : after_last;
                count++;
            }
        }
    }
    if (count)
        *line_start = after_last;
    return count;
}

/* The compiler's own vectors, which are SSE2 or NEON registers or else plain loops. */
typedef int8_t Lanes __attribute__((vector_size(16)));

static Lanes unusual_lanes(const char *bytes) {
    Lanes lanes;
    memcpy(&lanes, bytes, sizeof lanes);
    return lanes < ' ';
}

/* Whether it is all ASCII and has no control, so that each byte is a column. */
static bool is_plain(Text text) {
    if (text.length < sizeof(Lanes)) {
        size_t at = 0;
        while (at < text.length && (int8_t)text.data[at] >= ' ')
            at++;
        return at == text.length;
    }
    size_t last = text.length - sizeof(Lanes);
    Lanes unusual = unusual_lanes(text.data + last);
    for (size_t at = 0; at < last; at += sizeof(Lanes))
        unusual |= unusual_lanes(text.data + at);
    uint64_t halves[2];
    memcpy(halves, &unusual, sizeof halves);
    return !(halves[0] | halves[1]);
}

static Position forward(const Locator *locator, size_t offset) {
    enum { LONGEST_USUAL_LINE = 4096 };
    size_t from = locator->offset;
    if (offset - from < LONGEST_USUAL_LINE && is_plain(text_slice(locator->source, from, offset)))
        return (Position){locator->position.line, locator->position.column + offset - from};
    size_t lines = count_line_ends(locator->source, from, offset, &from);
    size_t columns = utf8_count(text_slice(locator->source, from, offset));
    return (Position){locator->position.line + lines,
                      (lines ? 1 : locator->position.column) + columns};
}

static Position backward(const Locator *locator, size_t offset) {
    Text source = locator->source;
    size_t start, lines = count_line_ends(source, offset, locator->offset, &start);
    if (!lines) {
        size_t columns = utf8_count(text_slice(source, offset, locator->offset));
        return (Position){locator->position.line, locator->position.column - columns};
    }
    for (start = offset; start > 0 && !ends_line(source, start - 1);)
        start--;
    size_t columns = utf8_count(text_slice(source, start, offset));
    return (Position){locator->position.line - lines,
                      (start ? 1 : locator->origin.column) + columns};
}

/* Makes sure that no cut lies between the locator's place and `offset`. */
static void go_to_landmark(Locator *locator, size_t offset) {
    size_t low = 0, high = locator->landmark_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (locator->landmarks[middle].offset <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    Landmark last = low ? locator->landmarks[low - 1] : (Landmark){0, locator->origin};
    if (locator->offset < last.offset || locator->offset > offset) {
        locator->offset = last.offset;
        locator->position = last.position;
    }
}

Position locate(Locator *locator, size_t offset) {
    if (offset > locator->source.length)
        offset = locator->source.length;
    if (locator->landmark_count)
        go_to_landmark(locator, offset);
    if (offset == locator->offset)
        return locator->position;
    locator->position =
        offset >= locator->offset ? forward(locator, offset) : backward(locator, offset);
    locator->offset = offset;
    return locator->position;
}

Position read_error_describe(const ReadError *error, Locator *locator, Buffer *message) {
    buffer_add_string(message, error->message);
    if (error->has_related) {
        Position related = locate(locator, error->related);
        buffer_printf(message, " at line %zu, column %zu", related.line, related.column);
    }
    return locate(locator, error->offset);
}
