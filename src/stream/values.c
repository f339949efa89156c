/* A pipe with no syntax named: NDJSON, pretty-printed values, or both.
 *
 * Whatever parses as JSON is an instance, however it is laid out. Only a value that does not parse
 * raises the question of what it was, and the lines that the parser went through answer it:
 *
 *   - If each of them could start a record, they are NDJSON, and are read again one by one.
 *   - If one is indented or is a fragment, they are a document. It is one fault, and lines are
 *     passed over until one could start a record.
 *
 * A line is not checked until it has arrived, so the answer never depends on how reads fell. */
#include "stream/framing.h"
#include "stream/large.h"

typedef struct Scan {
    Block *block;
    StreamReader *reader;
    Skipping *skipping;
    Text text;
    bool has_ended;
    size_t horizon;   /* what lies before this has its whole line in view, or LAYOUT_SPAN of it */
    size_t limit;     /* of the records to check now */
    bool starts_line; /* the text does */
    size_t at;
    bool is_waiting; /* what is at `at` needs more input */
    /* Of the value in hand. */
    size_t start;
    size_t record_start; /* that of its line, if it is the first thing there; otherwise `start` */
} Scan;

static void look_at_text(Scan *scan) {
    Text text = scan->text = block_text(scan->block);
    scan->has_ended = !scan->reader || scan->reader->has_ended;
    size_t from = text.length > LAYOUT_SPAN ? text.length - LAYOUT_SPAN : 0;
    scan->horizon = scan->has_ended ? text.length : from + last_line_start(text_from(text, from));
    scan->limit = scan->reader ? scan->horizon : scan->block->end;
}

static size_t after_line(Text text, size_t offset) {
    size_t end = offset + text_find(text_from(text, offset), '\n');
    return end + (end < text.length);
}

static size_t indent_of(Text line) {
    return layout_skip_space(line, 0);
}

/* Notes the last byte of what is passed over, and returns whether it reached the line's end. */
static bool pass_over(Skipping *skipping, Text text) {
    Text content = text_trim(text);
    if (content.length)
        skipping->last = content.data[content.length - 1];
    return text_ends_with(text, TEXT("\n"));
}

/* Passes over the rest of the line from `offset`, as far as it has been read. Returns where to. */
static size_t skip_line(Block *block, Skipping *skipping, size_t offset) {
    Text text = block_text(block), rest = text_slice(text, offset, after_line(text, offset));
    skipping->in_line = !pass_over(skipping, rest);
    if (skipping->copies)
        batch_add(&block->checker.slot->batch, PIECE_RECORD_REST, rest);
    return offset + rest.length;
}

static bool continues_document(Text line, size_t indent) {
    size_t own = indent_of(line);
    return own < line.length && (own > indent || layout_is_fragment(line));
}

static void skip_broken(Scan *scan) {
    Skipping *skipping = scan->skipping;
    if (skipping->in_line)
        scan->at = skip_line(scan->block, skipping, scan->at);
    while (skipping->in_document && !skipping->in_line && scan->at < scan->limit) {
        Text line = layout_line(text_from(scan->text, scan->at));
        bool is_blank = indent_of(line) == line.length && line.length < LAYOUT_SPAN;
        bool is_expected = skipping->is_flat && layout_expects_more(skipping->last);
        if (!is_blank && !is_expected && !continues_document(line, skipping->indent)) {
            *skipping = (Skipping){0};
            return;
        }
        if (!is_blank)
            skipping->is_flat = indent_of(line) <= skipping->indent;
        scan->at = skip_line(scan->block, skipping, scan->at);
    }
    scan->is_waiting = skipping->in_line || skipping->in_document;
}

/* The start of the line that `offset` is on, if that is near; otherwise SIZE_MAX. */
static size_t near_line_start(Text text, size_t offset) {
    size_t from = offset > LAYOUT_LOOKAHEAD ? offset - LAYOUT_LOOKAHEAD : 0;
    size_t start = last_line_start(text_slice(text, from, offset));
    return start ? from + start : SIZE_MAX;
}

/* Sets out to pass over a document that broke at `offset`, on a line after its first. If the parser
 * choked on the first thing there, that line may be the start of the next record. */
static void skip_from_later_line(Scan *scan, size_t offset) {
    Skipping *skipping = scan->skipping;
    size_t start = near_line_start(scan->text, offset);
    size_t first = start == SIZE_MAX ? SIZE_MAX : layout_skip_space(scan->text, start);
    skipping->in_line = first != offset;
    skipping->is_flat = skipping->in_line && start != SIZE_MAX && first - start <= skipping->indent;
    scan->at = skipping->in_line ? offset : start;
    pass_over(skipping, text_slice(scan->text, offset - 1, offset));
}

static Skipping skipping_new(const Scan *scan, bool in_document) {
    return (Skipping){
        .in_line = true, .in_document = in_document, .indent = scan->start - scan->record_start};
}

/* The value's first line decides whether more lines may belong to it. An indented fragment is the
 * tail of a document that was closed too soon. */
static Skipping skipping_after_first_line(const Scan *scan) {
    Text line = layout_line(text_from(scan->text, scan->start));
    Skipping skipping = skipping_new(scan, layout_is_open(line));
    if (skipping.indent && layout_is_fragment(line)) {
        skipping.in_document = true;
        skipping.indent--;
    }
    return skipping;
}

/* Whether the value in hand is an array or an object with more than `size` bytes before `end`. */
static bool is_large(const Scan *scan, size_t end, size_t size) {
    char first = scan->text.data[scan->start];
    return (first == '[' || first == '{') && end - scan->start > size;
}

/* A large value counts as a document whatever its lines look like, as it must when it is streamed
 * and its lines are gone. */
static bool is_laid_out(const Scan *scan, size_t second_line, size_t error) {
    if (is_large(scan, error, LARGE_VALUE / 2))
        return true;
    for (size_t at = second_line; at <= error && at < scan->text.length;
         at = after_line(scan->text, at)) {
        Text line = layout_line(text_from(scan->text, at));
        if (continues_document(line, scan->start - scan->record_start))
            return true;
    }
    return false;
}

/* A line that stops inside a string, or is whole by its brackets, gets the words that it would in
 * an NDJSON file. A large value keeps those that it gets when it is streamed. */
static bool reword_as_line(const Scan *scan, size_t offset, size_t line_feed, ReadError *error) {
    Worker *worker = scan->block->checker.worker;
    size_t end = line_feed - (scan->text.data[line_feed - 1] == '\r');
    Text rest = text_slice(scan->text, offset, end);
    bool is_cut = !rest.length || text_is(rest, "\\");
    if (is_cut ? is_large(scan, offset, LARGE_VALUE / 2)
               : layout_is_open(layout_line(text_from(scan->text, scan->start))))
        return false;
    return worker_read_json(worker, text_slice(scan->text, 0, end), scan->start, SYNTAX_NDJSON,
                            error) == READ_MALFORMED;
}

static void refuse_value(Scan *scan, ReadStatus status, const ReadError *error) {
    Block *block = scan->block;
    size_t line_feed = scan->start + text_find(text_from(scan->text, scan->start), '\n');
    bool on_first_line = error->offset <= line_feed;
    if (!on_first_line && status == READ_MALFORMED &&
        !is_laid_out(scan, line_feed + 1, error->offset)) {
        size_t end = last_line_start(text_slice(scan->text, 0, error->offset));
        scan->at = block_check_lines(block, scan->record_start, end, true);
        return;
    }
    Skipping *skipping = scan->skipping;
    *skipping = on_first_line ? skipping_after_first_line(scan) : skipping_new(scan, true);
    scan->at = scan->start;
    if (!on_first_line)
        skip_from_later_line(scan, error->offset);
    if (skipping->in_line)
        scan->at = skip_line(block, skipping, scan->at);
    skipping->copies =
        status == READ_MALFORMED && block->checker.worker->options->pass == PASS_INVALID;
    ReadError in_line;
    if (on_first_line && status == READ_MALFORMED &&
        reword_as_line(scan, error->offset, line_feed, &in_line))
        error = &in_line;
    Text record = text_slice(scan->text, scan->record_start, scan->at);
    checker_take(&block->checker, status, error, record);
}

/* For a value that is still not whole, or is over a limit. False if it has no array to stream. */
static bool try_to_stream(Scan *scan, size_t size) {
    if (!is_large(scan, scan->text.length, size))
        return false;
    Skipping skipping = skipping_new(scan, true);
    LargeEnd end = large_check(scan->block, scan->reader, scan->start, false);
    if (end.kind == LARGE_HELD)
        return false;
    look_at_text(scan);
    scan->at = end.offset;
    if (end.kind == LARGE_BROKEN) {
        *scan->skipping = skipping;
        if (!end.on_first_line)
            skip_from_later_line(scan, end.offset);
    }
    return true;
}

static void wait_for_value(Scan *scan) {
    if (try_to_stream(scan, LARGE_VALUE))
        return;
    scan->at = scan->record_start;
    scan->is_waiting = true;
}

static void handle_failure(Scan *scan, ReadStatus status, const ReadError *error) {
    bool is_too_large = status == READ_OVER_LIMIT && error->offset == scan->start;
    if (is_too_large && try_to_stream(scan, 0))
        return;
    if (!scan->has_ended && (error->truncated || error->offset >= scan->horizon))
        wait_for_value(scan);
    else
        refuse_value(scan, status, error);
}

/* Junk after a value spoils the value too, as it does on a line of NDJSON. */
static void refuse_after(Scan *scan) {
    ReadError error;
    ReadStatus status =
        worker_read_json(scan->block->checker.worker, scan->text, scan->start, SYNTAX_JSON, &error);
    handle_failure(scan, status, &error);
}

/* A value that has its lines to itself is a record with them. False if it was not accepted. */
static bool check_value(Scan *scan, size_t end) {
    if (end > scan->horizon) {
        wait_for_value(scan);
        return false;
    }
    size_t next = end;
    AfterValue after = layout_after_value(scan->text, end, &next);
    if (after == AFTER_JUNK) {
        refuse_after(scan);
        return false;
    }
    scan->at = next;
    Checker *checker = &scan->block->checker;
    checker_check(checker, text_slice(scan->text, scan->record_start, next));
    return !checker_has_stopped(checker);
}

/* False if no value starts within the limit. */
static bool find_value(Scan *scan) {
    size_t at = scan->at;
    scan->start = layout_skip_space(scan->text, at);
    size_t line = at + last_line_start(text_slice(scan->text, at, scan->start));
    bool starts_line = line ? scan->text.data[line - 1] == '\n' : scan->starts_line;
    scan->record_start = starts_line && scan->start - line < LAYOUT_SPAN ? line : scan->start;
    if (scan->start < scan->limit)
        return true;
    scan->at = scan->record_start;
    scan->is_waiting = true;
    return false;
}

/* Up to the first value that needs more than the cursor. */
static void check_values(Scan *scan) {
    Worker *worker = scan->block->checker.worker;
    if (!find_value(scan))
        return;
    json_cursor_start(worker->cursor, scan->text, scan->start, FRAMING_VALUES,
                      &worker->options->read);
    Text value;
    do {
        ReadError error;
        ReadStatus status = json_cursor_next(worker->cursor, &worker->document, &value, &error);
        if (status != READ_OK) {
            handle_failure(scan, status, &error);
            return;
        }
    } while (check_value(scan, scan->start + value.length) && find_value(scan));
}

/* A large value is read from `reader` to its end. */
static size_t check_block(Block *block, StreamReader *reader, Skipping *skipping) {
    Scan scan = {block, reader, skipping, .starts_line = block->position.column == 1};
    look_at_text(&scan);
    /* NDJSON, which is the usual case, is done here. */
    if (scan.starts_line && !skipping->in_line && !skipping->in_document) {
        size_t end = last_line_start(text_slice(scan.text, 0, scan.limit));
        scan.at = block_check_lines(block, 0, end, false);
    }
    while (!scan.is_waiting && !checker_has_stopped(&block->checker)) {
        skip_broken(&scan);
        if (!scan.is_waiting)
            check_values(&scan);
    }
    return scan.at;
}

const Framer VALUES_FRAMER = {layout_last_boundary, check_block, .parses_to_find_end = true};
