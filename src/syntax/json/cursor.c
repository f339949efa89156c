/* Cuts a text into values for assemble.c, and hands what that refuses to the careful reader. */
#include "syntax/json/cursor.h"

#include "syntax/json/assemble.h"
#include "syntax/json/json.h"

struct JsonCursor {
    Framing framing;
    Text source;
    const ReadOptions *options;
    size_t offset, lines;
    bool after_comma, is_over;
    size_t read_carefully; /* bytes, for want of an assembler */
    Assembler *assembler;
};

/* Touching the assembler's memory for the first time takes longer than reading this much without.
 */
enum { WORTH_AN_ASSEMBLER = 64 << 10 };

static void add_assembler(JsonCursor *cursor, Vectors vectors) {
    cursor->assembler = reallocate(NULL, 1, sizeof *cursor->assembler);
    assembler_init(cursor->assembler, vectors);
}

JsonCursor *json_cursor_new(void) {
    return NEW(JsonCursor);
}

JsonCursor *json_cursor_new_with(Vectors vectors) {
    JsonCursor *cursor = json_cursor_new();
    add_assembler(cursor, vectors);
    return cursor;
}

void json_cursor_free(JsonCursor *cursor) {
    if (cursor)
        free(cursor->assembler);
    free(cursor);
}

void json_cursor_start(JsonCursor *cursor, Text source, size_t offset, Framing framing,
                       const ReadOptions *options) {
    cursor->framing = framing;
    cursor->source = source;
    cursor->options = options;
    cursor->offset = offset;
    cursor->lines = 0;
    cursor->after_comma = cursor->is_over = false;
    if (!cursor->assembler && framing == FRAMING_ONE &&
        (cursor->read_carefully += source.length) < WORTH_AN_ASSEMBLER)
        return;
    if (!cursor->assembler)
        add_assembler(cursor, cpu_best());
    assembler_start(cursor->assembler, source, offset, framing == FRAMING_LINES);
}

/* Whether the token that was peeked at is the end. */
static bool at_end(const Assembler *assembler) {
    return assembler->next == assembler->tokens.count;
}

static ALWAYS_INLINE Text take_line(JsonCursor *cursor, size_t start, size_t end) {
    cursor->offset = end + (end < cursor->source.length);
    return text_slice(cursor->source, start, cursor->offset);
}

static NEVER_INLINE ReadStatus read_line_carefully(JsonCursor *cursor, size_t start,
                                                   Document *document, Text *record,
                                                   ReadError *error) {
    Text source = cursor->source;
    size_t end = start + text_find(text_from(source, start), '\n');
    Text up_to_end = {source.data, end - (end > start && source.data[end - 1] == '\r')};
    ReadStatus status =
        json_read(document, up_to_end, start, SYNTAX_NDJSON, cursor->options, error);
    document->source = source;
    assembler_start(cursor->assembler, source, end, true);
    *record = take_line(cursor, start, end);
    return status;
}

/* A line's LF stays the next token until the line after it is asked for. */
ReadStatus json_cursor_next_line(JsonCursor *cursor, Document *document, Text *record,
                                 ReadError *error) {
    Assembler *assembler = cursor->assembler;
    size_t start = cursor->offset;
    for (; assembler_peek(assembler) == '\n'; assembler->next++) {
        start = assembler_offset(assembler) + 1;
        cursor->lines++;
    }
    if (UNLIKELY(at_end(assembler))) {
        cursor->offset = assembler->source.length;
        return READ_END;
    }
    if (UNLIKELY(!assemble(assembler, document, cursor->options->max_depth) ||
                 (assembler_peek(assembler) != '\n' && !at_end(assembler)) ||
                 assembler_offset(assembler) - start > cursor->options->max_size))
        return read_line_carefully(cursor, start, document, record, error);
    *record = take_line(cursor, start, assembler_offset(assembler));
    return READ_OK;
}

/* Where the value that was just assembled ends. */
static size_t value_end(Assembler *assembler) {
    assembler_peek(assembler);
    size_t end = assembler_offset(assembler);
    while ((uint8_t)assembler->source.data[end - 1] <= ' ')
        end--;
    return end;
}

static ReadStatus next_value(JsonCursor *cursor, Document *document, Text *record,
                             ReadError *error) {
    Assembler *assembler = cursor->assembler;
    Text source = assembler->source;
    size_t start = assembler_offset(assembler), end = start;
    ReadStatus status = READ_OK;
    if (assemble(assembler, document, cursor->options->max_depth))
        end = value_end(assembler);
    if (end == start || end - start > cursor->options->max_size) {
        end = start;
        status = json_read_value(document, source, &end, SYNTAX_JSON, cursor->options, error);
        cursor->is_over = status != READ_OK;
        end = cursor->is_over ? source.length : end;
        assembler_start(assembler, source, end, false);
    }
    *record = (Text){source.data + start, end - start};
    cursor->offset = cursor->is_over ? start : end;
    return status;
}

static ReadStatus next_item(JsonCursor *cursor, Document *document, Text *record,
                            ReadError *error) {
    Assembler *assembler = cursor->assembler;
    ReadStatus status = next_value(cursor, document, record, error);
    cursor->after_comma = status == READ_OK && assembler_peek(assembler) == ',';
    cursor->is_over = !cursor->after_comma;
    if (cursor->after_comma) {
        cursor->offset = assembler_offset(assembler) + 1;
        assembler->next++;
    }
    return status;
}

static ReadStatus only_value(JsonCursor *cursor, Document *document, Text *record,
                             ReadError *error) {
    Assembler *assembler = cursor->assembler;
    Text source = cursor->source;
    size_t start = cursor->offset;
    *record = text_from(source, start);
    cursor->offset = source.length;
    cursor->is_over = true;
    if (assembler && record->length <= cursor->options->max_size &&
        assemble(assembler, document, cursor->options->max_depth) && !assembler_peek(assembler) &&
        at_end(assembler))
        return READ_OK;
    return json_read(document, source, start, SYNTAX_JSON, cursor->options, error);
}

ReadStatus json_cursor_next(JsonCursor *cursor, Document *document, Text *record,
                            ReadError *error) {
    if (cursor->framing == FRAMING_LINES)
        return json_cursor_next_line(cursor, document, record, error);
    if (cursor->is_over)
        return READ_END;
    if (cursor->framing == FRAMING_ONE)
        return only_value(cursor, document, record, error);
    uint8_t token = assembler_peek(cursor->assembler);
    if (at_end(cursor->assembler) || (cursor->framing == FRAMING_ITEMS && token == ']')) {
        cursor->offset = assembler_offset(cursor->assembler);
        return READ_END;
    }
    return cursor->framing == FRAMING_ITEMS ? next_item(cursor, document, record, error)
                                            : next_value(cursor, document, record, error);
}

size_t json_cursor_offset(const JsonCursor *cursor) {
    return cursor->offset;
}

size_t json_cursor_lines(const JsonCursor *cursor) {
    return cursor->lines;
}

bool json_cursor_after_comma(const JsonCursor *cursor) {
    return cursor->after_comma;
}
