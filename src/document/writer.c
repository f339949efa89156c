/* Values lie in the order in which they are written, so writing is one loop over them, with a list
 * of the containers that are still open. */
#include "document/writer.h"

#include "base/list.h"
#include "base/quote.h"
#include "base/utf8.h"

typedef enum Layout { LAYOUT_COMPACT, LAYOUT_INDENTED, LAYOUT_BRIEF } Layout;

typedef struct Writer {
    Buffer *out;
    Layout layout;
    size_t room;    /* characters that may still be written; SIZE_MAX unless it is brief */
    size_t counted; /* bytes of `out` that have been taken from the room */
    bool is_json;
    LIST(const Value *) open;
} Writer;

/* A scalar is not cut below this many characters, however little room is left. */
enum { SHORTEST_CUT = 8, INDENT = 2 };

static void update_room(Writer *writer) {
    if (writer->layout != LAYOUT_BRIEF)
        return;
    size_t used = utf8_count(text_from(buffer_text(writer->out), writer->counted));
    writer->room -= used < writer->room ? used : writer->room;
    writer->counted = writer->out->length;
}

static size_t scalar_room(const Writer *writer) {
    return writer->room < SHORTEST_CUT ? SHORTEST_CUT : writer->room;
}

static void start_line(Writer *writer) {
    if (writer->layout != LAYOUT_INDENTED)
        return;
    size_t width = writer->open.count * INDENT;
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

/* Writes a scalar or an empty container, or else opens the container. */
static void start_value(Writer *writer, const Value *value) {
    if (value->kind == KIND_STRING) {
        buffer_add_quoted(writer->out, value_text(value), scalar_room(writer));
    } else if (value->kind & KINDS_NUMBER) {
        write_number(writer, value_text(value));
    } else if (value->kind == KIND_BOOLEAN) {
        buffer_add(writer->out, value_is_true(value) ? TEXT("true") : TEXT("false"));
    } else if (value->kind == KIND_NULL) {
        buffer_add(writer->out, TEXT("null"));
    } else if (value->span == 1) {
        buffer_add(writer->out, value->kind == KIND_ARRAY ? TEXT("[]") : TEXT("{}"));
    } else {
        buffer_add_byte(writer->out, value->kind == KIND_ARRAY ? '[' : '{');
        LIST_PUSH(writer->open, value);
    }
}

/* Starts the item or the member at `entry`, and returns what is to be written next. */
static const Value *start_entry(Writer *writer, const Value *container, const Value *entry) {
    if (entry > container + 1)
        buffer_add(writer->out, writer->layout == LAYOUT_BRIEF ? TEXT(", ") : TEXT(","));
    start_line(writer);
    update_room(writer);
    if (!writer->room) {
        buffer_add(writer->out, TEXT("..."));
        return value_next(container);
    }
    if (container->kind == KIND_OBJECT) {
        start_value(writer, entry++);
        buffer_add(writer->out, writer->layout == LAYOUT_COMPACT ? TEXT(":") : TEXT(": "));
        update_room(writer);
    }
    start_value(writer, entry);
    return entry + 1;
}

static bool write_value(Buffer *out, const Value *value, Layout layout, size_t room) {
    Writer writer = {out, layout, room, out->length, true, {0}};
    start_value(&writer, value++);
    while (writer.open.count) {
        const Value *container = writer.open.items[writer.open.count - 1];
        if (value < value_next(container)) {
            value = start_entry(&writer, container, value);
            continue;
        }
        writer.open.count--;
        start_line(&writer);
        buffer_add_byte(out, container->kind == KIND_ARRAY ? ']' : '}');
    }
    free(writer.open.items);
    return writer.is_json;
}

bool json_write(Buffer *out, const Value *value) {
    return write_value(out, value, LAYOUT_COMPACT, SIZE_MAX);
}

bool json_write_indented(Buffer *out, const Value *value) {
    return write_value(out, value, LAYOUT_INDENTED, SIZE_MAX);
}

void json_write_brief(Buffer *out, const Value *value, size_t limit) {
    write_value(out, value, LAYOUT_BRIEF, limit);
}
