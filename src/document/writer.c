/* One recursive writer serves the three layouts. A brief one counts characters, not bytes. */
#include "document/writer.h"

#include "base/quote.h"
#include "base/utf8.h"

typedef enum Layout { LAYOUT_COMPACT, LAYOUT_INDENTED, LAYOUT_BRIEF } Layout;

typedef struct Writer {
    Buffer *out;
    Layout layout;
    size_t full; /* the length of `out` at which no room is left; SIZE_MAX unless it is brief */
    bool is_json;
} Writer;

/* A scalar is not cut below this many characters, however little room is left. */
enum { SHORTEST_CUT = 8, INDENT = 2 };

static size_t scalar_room(const Writer *writer) {
    size_t length = writer->out->length;
    return writer->full < length + SHORTEST_CUT ? SHORTEST_CUT : writer->full - length;
}

static void start_line(Writer *writer, size_t depth) {
    if (writer->layout != LAYOUT_INDENTED)
        return;
    size_t width = depth * INDENT;
    buffer_add_byte(writer->out, '\n');
    memset(buffer_reserve(writer->out, width), ' ', width);
    writer->out->length += width;
}

static void write_number(Writer *writer, Text number) {
    bool is_finite = ascii_is_digit(number.data[number.length - 1]);
    if (!is_finite && writer->layout != LAYOUT_BRIEF) {
        writer->is_json = false;
        buffer_add(writer->out, TEXT("null"));
    } else if (is_finite && number.length > scalar_room(writer)) {
        buffer_add(writer->out, text_slice(number, 0, scalar_room(writer)));
        buffer_add(writer->out, TEXT("..."));
    } else {
        buffer_add(writer->out, number);
    }
}

static void write_string(Writer *writer, Text string) {
    size_t start = writer->out->length;
    buffer_add_quoted(writer->out, string, scalar_room(writer));
    if (writer->layout == LAYOUT_BRIEF) {
        Text written = text_from(buffer_text(writer->out), start);
        writer->full += written.length - utf8_count(written);
    }
}

static void write_value(Writer *writer, const Value *value, size_t depth);

static void write_container(Writer *writer, const Value *container, size_t depth) {
    Buffer *out = writer->out;
    bool is_object = container->kind == KIND_OBJECT;
    buffer_add_byte(out, is_object ? '{' : '[');
    for (const Value *entry = container + 1; entry < value_next(container);
         entry = value_next(entry)) {
        if (entry > container + 1)
            buffer_add(out, writer->layout == LAYOUT_BRIEF ? TEXT(", ") : TEXT(","));
        start_line(writer, depth + 1);
        if (out->length >= writer->full) {
            buffer_add(out, TEXT("..."));
            break;
        }
        if (is_object) {
            write_string(writer, value_text(entry++));
            buffer_add(out, writer->layout == LAYOUT_COMPACT ? TEXT(":") : TEXT(": "));
        }
        write_value(writer, entry, depth + 1);
    }
    if (container->span > 1)
        start_line(writer, depth);
    buffer_add_byte(out, is_object ? '}' : ']');
}

static void write_value(Writer *writer, const Value *value, size_t depth) {
    if (value->kind == KIND_STRING)
        write_string(writer, value_text(value));
    else if (value->kind & KINDS_NUMBER)
        write_number(writer, value_text(value));
    else if (value->kind == KIND_BOOLEAN)
        buffer_add(writer->out, value_is_true(value) ? TEXT("true") : TEXT("false"));
    else if (value->kind == KIND_NULL)
        buffer_add(writer->out, TEXT("null"));
    else
        write_container(writer, value, depth);
}

static bool write_root(Buffer *out, const Value *value, Layout layout, size_t full) {
    Writer writer = {out, layout, full, true};
    write_value(&writer, value, 0);
    return writer.is_json;
}

bool json_write(Buffer *out, const Value *value) {
    return write_root(out, value, LAYOUT_COMPACT, SIZE_MAX);
}

bool json_write_indented(Buffer *out, const Value *value) {
    return write_root(out, value, LAYOUT_INDENTED, SIZE_MAX);
}

void json_write_brief(Buffer *out, const Value *value, size_t limit) {
    write_root(out, value, LAYOUT_BRIEF, out->length + limit);
}
