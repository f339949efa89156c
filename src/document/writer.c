/* Values lie in the order in which they are written, so writing is one loop over them, with a list
 * of the containers that are still open. A brief layout counts characters, not bytes. */
#include "document/writer.h"

#include "base/list.h"
#include "base/quote.h"
#include "base/utf8.h"

typedef enum Layout { LAYOUT_COMPACT, LAYOUT_INDENTED, LAYOUT_BRIEF } Layout;

/* A scalar is not cut below this many characters, however little room is left. */
enum { SHORTEST_CUT = 8, INDENT = 2, SHALLOW = 4 };

typedef struct Writer {
    Buffer *out;
    Layout layout;
    size_t full; /* the length of `out` at which no room is left; SIZE_MAX unless it is brief */
    bool is_json;
    /* The open containers. Most values in messages are shallow, and so need no allocation. */
    size_t depth;
    const Value *shallow[SHALLOW];
    LIST(const Value *) deep;
} Writer;

static size_t scalar_room(const Writer *writer) {
    size_t length = writer->out->length;
    return writer->full < length + SHORTEST_CUT ? SHORTEST_CUT : writer->full - length;
}

static void start_line(Writer *writer) {
    if (writer->layout != LAYOUT_INDENTED)
        return;
    size_t width = writer->depth * INDENT;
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

static void open_container(Writer *writer, const Value *container) {
    buffer_add_byte(writer->out, container->kind == KIND_OBJECT ? '{' : '[');
    if (writer->depth < SHALLOW)
        writer->shallow[writer->depth] = container;
    else
        LIST_PUSH(writer->deep, container);
    writer->depth++;
}

static const Value *innermost(const Writer *writer) {
    return writer->deep.count ? writer->deep.items[writer->deep.count - 1]
                              : writer->shallow[writer->depth - 1];
}

static void close_container(Writer *writer, const Value *container) {
    writer->deep.count -= writer->depth-- > SHALLOW;
    if (container->span > 1)
        start_line(writer);
    buffer_add_byte(writer->out, container->kind == KIND_OBJECT ? '}' : ']');
}

/* Writes a scalar, or opens a container. */
static void start_value(Writer *writer, const Value *value) {
    if (value->kind == KIND_STRING)
        write_string(writer, value_text(value));
    else if (value->kind & KINDS_NUMBER)
        write_number(writer, value_text(value));
    else if (value->kind == KIND_BOOLEAN)
        buffer_add(writer->out, value_is_true(value) ? TEXT("true") : TEXT("false"));
    else if (value->kind == KIND_NULL)
        buffer_add(writer->out, TEXT("null"));
    else
        open_container(writer, value);
}

/* Starts the item or the member at `entry`, and returns what is to be written next. */
static const Value *start_entry(Writer *writer, const Value *container, const Value *entry) {
    Buffer *out = writer->out;
    if (entry > container + 1)
        buffer_add(out, writer->layout == LAYOUT_BRIEF ? TEXT(", ") : TEXT(","));
    start_line(writer);
    if (out->length >= writer->full) {
        buffer_add(out, TEXT("..."));
        return value_next(container);
    }
    if (container->kind == KIND_OBJECT) {
        write_string(writer, value_text(entry++));
        buffer_add(out, writer->layout == LAYOUT_COMPACT ? TEXT(":") : TEXT(": "));
    }
    start_value(writer, entry);
    return entry + 1;
}

static bool write_root(Buffer *out, const Value *value, Layout layout, size_t full) {
    Writer writer = {.out = out, .layout = layout, .full = full, .is_json = true};
    start_value(&writer, value++);
    while (writer.depth) {
        const Value *container = innermost(&writer);
        if (value < value_next(container))
            value = start_entry(&writer, container, value);
        else
            close_container(&writer, container);
    }
    free(writer.deep.items);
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
