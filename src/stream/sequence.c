/* RFC 7464's JSON text sequences: the byte RS, a JSON value and a line feed, again and again. RS
 * cannot be part of JSON, so a broken record spoils nothing past the next one. */
#include "stream/framing.h"

#include "base/system.h"

static RecordBoundary find_boundary(Text text, size_t from) {
    for (size_t end = text.length; end > from;) {
        const char *found = system_find_last(text.data + from, RECORD_SEPARATOR, end - from);
        if (!found)
            break;
        end = (size_t)(found - text.data);
        if (end > 0 && found[-1] == '\n')
            return (RecordBoundary){end, end};
    }
    return (RecordBoundary){0};
}

/* One record, which may not all have arrived. */
typedef struct Element {
    Block *block;
    Text text;    /* the block's, up to the next RS */
    size_t start; /* of its own RS, or of the text that lacks one */
    bool is_whole;
} Element;

static ReadStatus read_element(const Element *element, size_t *end, ReadError *error) {
    Worker *worker = element->block->checker.worker;
    Text text = element->text, value;
    if (text.data[element->start] != RECORD_SEPARATOR)
        return read_fail(error, READ_MALFORMED, element->start,
                         "each value of a JSON text sequence needs the byte 0x1E before it");
    json_cursor_start(worker->cursor, text, element->start + 1, FRAMING_VALUES,
                      &worker->options->read);
    ReadStatus status = json_cursor_next(worker->cursor, &worker->document, &value, error);
    if (status == READ_END || status == READ_OVER_LIMIT)
        return status;
    size_t after = status == READ_OK ? json_cursor_offset(worker->cursor) : 0;
    if (status != READ_OK || layout_after_value(text, after, end) != AFTER_LINE_END) {
        Text content = text_trim(text_from(text, element->start));
        text.length = element->start + content.length;
        *end = element->text.length;
        return worker_read_json(worker, text, element->start + 1, SYNTAX_NDJSON, error);
    }
    if (after == text.length && !(worker->document.values->kind & (KINDS_CONTAINER | KIND_STRING)))
        return read_fail(error, READ_MALFORMED, (size_t)(value.data - text.data),
                         "this value may have been cut short, since no line feed follows it");
    return READ_OK;
}

/* Returns where the next record may start, which is the same place if this one needs more input. A
 * value is answered at its line feed, without waiting for the next RS. */
static size_t check_element(const Element *element) {
    Text text = element->text;
    ReadError error;
    size_t end = text.length;
    ReadStatus status = read_element(element, &end, &error);
    Text record = text_slice(text, element->start, end);
    if (!element->is_whole && !(status == READ_OK && text_ends_with(record, TEXT("\n"))))
        return element->start;
    if (status == READ_OK)
        checker_check(&element->block->checker, record);
    else if (status != READ_END)
        checker_take(&element->block->checker, status, &error, record);
    return end;
}

static size_t check_sequence(Block *block, StreamReader *reader, Skipping *skipping) {
    Text text = block_text(block);
    size_t at = skipping->in_document ? text_find(text, RECORD_SEPARATOR) : 0;
    skipping->in_document &= at == text.length;
    while ((at = layout_skip_space(text, at)) < text.length &&
           !checker_has_stopped(&block->checker)) {
        size_t end = at + 1 + text_find(text_from(text, at + 1), RECORD_SEPARATOR);
        Element element = {block, text_slice(text, 0, end), at,
                           end < text.length || !reader || reader->has_ended};
        size_t next = check_element(&element);
        if (next > at) {
            at = next;
        } else if (block_line_is_too_long(block, end - at - 1)) {
            block_refuse_record(block, layout_skip_space(text, at + 1));
            skipping->in_document = true;
            return end;
        } else {
            break;
        }
    }
    return at;
}

const Framer JSON_SEQ_FRAMER = {find_boundary, check_sequence, .parses_to_find_end = true};
