/* Checks the lines of a block, and works out their numbers only when a report needs them. */
#include "stream/block.h"

static NEVER_INLINE Position position_at(const Block *block, size_t offset) {
    Text passed = text_slice(block_text(block), block->offset, offset);
    return block->checker.file->syntax == SYNTAX_YAML
               ? position_after_any_lines(block->position, passed)
               : position_after(block->position, passed);
}

static void tell_lines(Block *block) {
    if (block->has_told_lines)
        return;
    slot_set_lines(block->checker.slot, position_at(block, block->end).line);
    block->has_told_lines = true;
}

/* Once a stream has had something to report, blocks are counted first, so that none has to wait. */
void block_close(Block *block, size_t end) {
    block->end = end;
    block->is_closed = true;
    if (block->checker.slot->queue->wants_lines)
        tell_lines(block);
}

void block_finish(Block *block) {
    tell_lines(block);
    slot_end(block->checker.slot);
}

static void move_to(Block *block, size_t offset) {
    if (offset == block->offset)
        return;
    block->position = position_at(block, offset);
    block->offset = offset;
}

static size_t first_line(Block *block) {
    if (block->first_line)
        return block->first_line;
    if (block->is_closed)
        tell_lines(block);
    size_t earlier = block->count_earlier ? block->count_earlier(block->context) : 0;
    return block->first_line = 1 + earlier + slot_lines_before(block->checker.slot);
}

/* Field by field, since copying a struct that has just been built stalls the processor. */
static ALWAYS_INLINE void aim_locator(Block *block, size_t offset, Locator *locator) {
    move_to(block, offset);
    size_t line = first_line(block) + block->position.line;
    locator->source = block_text(block);
    locator->origin.line = locator->position.line = line;
    locator->origin.column = locator->position.column = block->position.column;
    locator->offset = offset;
    locator->landmark_count = 0;
}

Locator block_locator(Block *block, size_t offset) {
    Locator locator = {0};
    aim_locator(block, offset, &locator);
    return locator;
}

/* A record that is too long to keep is empty, and is at the block's last place. */
static void move_locator(Checker *checker) {
    Block *block = (Block *)checker;
    Text record = checker->record;
    size_t offset = record.length ? (size_t)(record.data - block_text(block).data) : block->offset;
    aim_locator(block, offset, &checker->locator);
}

Block block_new(Worker *worker, FileCheck *file, OutputSlot *slot, size_t offset) {
    Block block = {checker_new(worker, file, slot), .offset = offset, .position = {0, 1}};
    block.checker.move_locator = move_locator;
    return block;
}

void block_drop(Block *block, size_t offset) {
    Buffer *bytes = &block->checker.worker->bytes;
    if (!offset)
        return;
    move_to(block, offset);
    bytes->length -= offset;
    memmove(bytes->data, bytes->data + offset, bytes->length);
    block->offset = 0;
    if (block->is_closed)
        block->end -= offset;
}

/* The line end, which may be two bytes, does not count. */
bool block_line_is_too_long(const Block *block, size_t length) {
    return length > block->checker.worker->options->read.max_size + 2;
}

void block_refuse_record(Block *block, size_t offset) {
    ReadError error;
    ReadStatus status = read_too_large(&error, offset, &block->checker.worker->options->read);
    move_to(block, offset);
    checker_take(&block->checker, status, &error, TEXT(""));
}

/* A first line with nothing but a bracket suggests that the file is not NDJSON at all. */
static void blame_layout(ReadError *error, Text line) {
    if (text_is(text_trim(line), "{") || text_is(text_trim(line), "["))
        read_fail(error, READ_MALFORMED, error->offset,
                  "a line of NDJSON needs a whole value; "
                  "if this is pretty-printed JSON, use --input json or a pipe");
}

static void refuse_line(Block *block, ReadStatus status, ReadError *error, Text line) {
    if (block_line_is_too_long(block, line.length)) {
        block_refuse_record(block, block->offset);
        return;
    }
    if (status == READ_MALFORMED && block_locator(block, block->offset).position.line == 1)
        blame_layout(error, line);
    checker_take(&block->checker, status, error, line);
}

/* The cursor has counted the lines on its way, so that nothing else has to. */
static void catch_up(Block *block, size_t line_start) {
    size_t lines = json_cursor_lines(block->checker.worker->cursor);
    if (lines) {
        block->position.line = block->cursor_line + lines;
        block->position.column = 1;
        block->offset = line_start;
    }
}

static void move_locator_with_cursor(Checker *checker) {
    Block *block = (Block *)checker;
    if (checker->record.length)
        catch_up(block, (size_t)(checker->record.data - block_text(block).data));
    move_locator(checker);
}

/* As block_check_lines, for a cursor that has been started on `text`. */
static size_t check_cursor_lines(Block *block, Text text, bool reports_broken) {
    Checker *checker = &block->checker;
    JsonCursor *cursor = checker->worker->cursor;
    Document *document = &checker->worker->document;
    Text line;
    ReadError error;
    for (ReadStatus status;
         (status = json_cursor_next_line(cursor, document, &line, &error)) != READ_END;) {
        if (LIKELY(status == READ_OK)) {
            if (LIKELY(checker_check(checker, line)))
                continue;
        } else {
            catch_up(block, (size_t)(line.data - text.data));
            if (!reports_broken)
                return block->offset;
            refuse_line(block, status, &error, line);
        }
        if (checker_has_stopped(checker))
            return text.length;
    }
    catch_up(block, last_line_start(text));
    return text.length;
}

size_t block_check_lines(Block *block, size_t start, size_t end, bool reports_broken) {
    if (start >= end)
        return start;
    Checker *checker = &block->checker;
    Text text = text_slice(block_text(block), 0, end);
    move_to(block, start);
    block->cursor_line = block->position.line;
    json_cursor_start(checker->worker->cursor, text, start, FRAMING_LINES,
                      &checker->worker->options->read);
    checker->move_locator = move_locator_with_cursor;
    end = check_cursor_lines(block, text, reports_broken);
    checker->move_locator = move_locator;
    return end;
}
