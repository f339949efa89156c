/* The window holds the item in hand and a little on each side. A syntax error is found again by the
 * ordinary reader, behind a stand-in for the items already gone, so it is worded just the same. */
#include "stream/array.h"

#include "base/utf8.h"
#include "stream/layout.h"

enum {
    CONTEXT = 2048, /* bytes on each side of an item, which a report may show or go by */
    LARGEST_MARGIN = BLOCK_SIZE / 2,
};

typedef enum Step { STEP_MORE, STEP_CLOSED, STEP_BROKEN, STEP_UNREAD } Step;

typedef struct Array {
    Block *block;
    Checker *checker;
    StreamReader *reader;
    bool is_alone;
    ReadOptions item_options;
    Position opened;
    Locator locator; /* its source is the window */
    bool has_ended;
    bool is_paused; /* the input has stopped for now, at the end of a line */
    size_t mark;    /* the end of the last item, or of the "[" */
    size_t next;    /* after the comma that follows that, or after the "]" */
    size_t count;
    /* So near the window's end, an item is probably cut, and finding that out is slow. */
    size_t margin;
    Verdict verdict;
    Reporter *reporter; /* NULL until the report has begun */
    Status trouble_status;
    Buffer trouble;
    bool is_too_large;
} Array;

bool array_can_stream(const Checker *checker) {
    const Worker *worker = checker->worker;
    const RunOptions *options = worker->options;
    return !checker->file->job->chooser && !worker->needs.whole_documents &&
           !worker->needs.explain_valid && options->pass == PASS_NONE &&
           options->pruning == PRUNE_NONE && options->read.max_depth > 0 &&
           engine_can_stream(checker->evaluators->engine);
}

static Reporter *begin_report(Array *array) {
    if (!array->reporter)
        array->reporter = checker_begin(array->checker, array->opened);
    return array->reporter;
}

static void lose_verdict(Array *array) {
    array->verdict = VERDICT_NONE;
    array->trouble_status = engine_error_status(array->checker->evaluators->engine);
    buffer_add(&array->trouble, engine_error(array->checker->evaluators->engine));
}

static bool wants_faults(const Array *array) {
    return array->checker->worker->needs.explain_invalid &&
           !(array->reporter && reporter_is_full(array->reporter));
}

/* The array's own faults are wanted even when the list is full, since they come first in it. */
static void checker_part(Array *array, const Subject *subject, Locator *locator) {
    const Worker *worker = array->checker->worker;
    Engine *engine = array->checker->evaluators->engine;
    if (UNLIKELY(array->verdict != VERDICT_VALID)) {
        bool is_wanted = subject->value ? wants_faults(array) : worker->needs.explain_invalid;
        if (array->verdict == VERDICT_NONE || !is_wanted)
            return;
    }
    Verdict verdict = engine_verdict(engine, subject);
    if (LIKELY(verdict == VERDICT_VALID))
        return;
    array->verdict = VERDICT_INVALID;
    if (verdict == VERDICT_INVALID && !worker->needs.explain_invalid)
        return;
    const Finding *root =
        verdict == VERDICT_INVALID ? engine_explain(engine, subject, worker->needs.explain) : NULL;
    if (root)
        reporter_add_findings(begin_report(array), root, &worker->document, locator);
    else
        lose_verdict(array);
}

/* Whether enough has been read after `offset` to judge what stands there. */
static bool is_in_view(const Array *array, size_t offset) {
    return array->has_ended || array->is_paused || offset + CONTEXT <= array->locator.source.length;
}

static Step checker_closing(Array *array, size_t offset, bool may_close) {
    Text text = array->locator.source;
    size_t at = layout_skip_space(text, offset), unused;
    bool closes = may_close && at < text.length && text.data[at] == ']';
    size_t furthest = closes && array->is_alone ? layout_skip_space(text, at + 1) : at;
    if (!array->has_ended && (furthest == text.length || !is_in_view(array, furthest)))
        return STEP_MORE;
    if (!closes || (array->is_alone ? furthest < text.length
                                    : layout_after_value(text, at + 1, &unused) == AFTER_JUNK))
        return STEP_BROKEN;
    array->next = at + 1;
    return STEP_CLOSED;
}

static Step checker_error(Array *array, ReadStatus status, const ReadError *error) {
    if (!array->has_ended && (error->truncated || !is_in_view(array, error->offset)))
        return STEP_MORE;
    ReadError too_large;
    read_too_large(&too_large, 0, &array->item_options);
    array->is_too_large = status == READ_OVER_LIMIT && !strcmp(error->message, too_large.message);
    return STEP_BROKEN;
}

/* items = [value {"," value}] "]" */
static Step checker_items(Array *array) {
    Worker *worker = array->checker->worker;
    Text text = array->locator.source, item;
    json_cursor_start(worker->cursor, text, array->next, FRAMING_ITEMS, &array->item_options);
    while (is_in_view(array, array->next + array->margin)) {
        ReadError error;
        ReadStatus status = json_cursor_next(worker->cursor, &worker->document, &item, &error);
        if (status == READ_END)
            return checker_closing(array, array->next, array->count == 0);
        if (status != READ_OK)
            return checker_error(array, status, &error);
        size_t end = (size_t)(item.data - text.data) + item.length;
        bool is_last = !json_cursor_after_comma(worker->cursor);
        Step step = is_last ? checker_closing(array, end, true) : STEP_MORE;
        if (is_last ? step == STEP_MORE : !is_in_view(array, end))
            return STEP_MORE;
        Subject subject = {worker->document.values, .part = STREAMED_ITEM, .index = array->count++};
        checker_part(array, &subject, &array->locator);
        array->mark = end;
        if (is_last)
            return step;
        array->next = json_cursor_offset(worker->cursor);
        if (item.length > array->margin)
            array->margin = item.length < LARGEST_MARGIN ? item.length : LARGEST_MARGIN;
    }
    return STEP_MORE;
}

/* The locator is exact but slow on many short lines, and is needed only for a CR. */
static Position position_at(Locator *locator, size_t offset) {
    Text passed = text_slice(locator->source, locator->offset, offset);
    if (!passed.length || text_find(passed, '\r') < passed.length)
        return locate(locator, offset);
    return position_after(locator->position, passed);
}

static void drop_judged(Array *array) {
    Buffer *bytes = &array->checker->worker->bytes;
    size_t kept = array->mark > CONTEXT ? array->mark - CONTEXT : 0;
    while (kept > 0 && utf8_is_continuation(bytes->data[kept]))
        kept--;
    if (!kept)
        return;
    Position origin = position_at(&array->locator, kept);
    bytes->length -= kept;
    memmove(bytes->data, bytes->data + kept, bytes->length);
    array->locator = locator_new(buffer_text(bytes), origin);
    array->mark -= kept;
    array->next -= kept;
}

static void look_at_window(Array *array) {
    Text text = array->locator.source = block_text(array->block);
    StreamReader *reader = array->reader;
    array->has_ended = !reader || reader->has_ended;
    array->is_paused = reader && !stream_reader_is_over(reader) &&
                       text_ends_with(text, TEXT("\n")) && !stream_reader_is_ready(reader);
}

/* An item that does not fit is read again each time the window has doubled. */
static Step read_more(Array *array) {
    size_t most = array->item_options.max_size + 2 * (size_t)BLOCK_SIZE;
    size_t pending = array->locator.source.length - array->mark;
    array->is_too_large = pending > most;
    if (array->is_too_large)
        return STEP_BROKEN;
    if (array->reader->has_failed)
        return STEP_UNREAD;
    drop_judged(array);
    slot_try_flush(array->checker->slot);
    stream_reader_fill(array->reader, array->checker, pending < most / 2 ? 2 * pending : most);
    return STEP_MORE;
}

/* Ends as the last item did, since messages go by that. */
static Text stand_in(const Array *array) {
    char last = array->locator.source.data[array->mark - 1];
    if (!array->count)
        return TEXT("[");
    return last == '"' ? TEXT("[\"\"") : last == ']' || last == '}' ? TEXT("[[]") : TEXT("[0");
}

/* The "[" has left the window, so its place goes into the message as words. */
static void name_opening(const Array *array, ReadError *error) {
    Buffer message = {0};
    Locator opening = locator_new(TEXT(""), array->opened);
    read_error_describe(error, &opening, &message);
    read_fail(error, READ_MALFORMED, error->offset, "%s", buffer_string(&message));
    buffer_free(&message);
}

static ReadStatus find_error(Array *array, ReadError *error) {
    Worker *worker = array->checker->worker;
    Text text = array->locator.source, prefix = stand_in(array);
    if (array->is_too_large)
        return read_too_large(error, layout_skip_space(text, array->next), &array->item_options);
    Buffer replay = {0};
    buffer_add(&replay, prefix);
    buffer_add(&replay, text_from(text, array->mark));
    ReadStatus status = worker_read_json(worker, buffer_text(&replay), 0, error);
    buffer_free(&replay);
    if (error->has_related && error->related == 0)
        name_opening(array, error);
    error->offset += array->mark - prefix.length;
    error->related += array->mark - prefix.length;
    return status;
}

static Outcome conclude_broken(Array *array, ArrayEnd *end) {
    ReadError error = {0};
    ReadStatus status = find_error(array, &error);
    *end = (ArrayEnd){true, error.offset,
                      locate(&array->locator, error.offset).line == array->opened.line};
    begin_report(array);
    return checker_set_refused(array->checker, status, &error, &array->locator);
}

static Outcome conclude_unread(Array *array, ArrayEnd *end) {
    *end = (ArrayEnd){.offset = array->locator.source.length};
    begin_report(array);
    array->trouble.length = 0;
    array->reader->is_reported = true;
    return checker_set_unread(array->checker, stream_reader_outcome(array->reader), array->opened,
                              stream_reader_error(array->reader, &array->trouble));
}

static Outcome conclude_closed(Array *array, ArrayEnd *end) {
    *end = (ArrayEnd){.offset = array->next};
    Locator opening = locator_new(buffer_text(&(Buffer){0}), array->opened);
    checker_part(array, &(Subject){.part = STREAMED_END, .index = array->count}, &opening);
    if (array->verdict != VERDICT_NONE)
        return array->verdict == VERDICT_VALID ? OUTCOME_VALID : OUTCOME_INVALID;
    reporter_set_no_verdict(begin_report(array), array->opened, buffer_text(&array->trouble));
    array->checker->blames_schema = array->trouble_status == STATUS_BAD_SCHEMA;
    return OUTCOME_NO_VERDICT;
}

/* Makes the block's place true again, now that bytes have been dropped behind its back. The
 * caller may go on from the start of the line of `offset`. */
static void update_block(Array *array, size_t offset) {
    Block *block = array->block;
    size_t line_start = last_line_start(text_slice(array->locator.source, 0, offset));
    if (line_start > array->mark)
        offset = line_start;
    block->offset = offset;
    block->position = position_at(&array->locator, offset);
    block->position.line -= block->first_line;
}

ArrayEnd array_check(Block *block, StreamReader *reader, size_t start, bool is_alone) {
    Checker *checker = &block->checker;
    Array array = {block,
                   checker,
                   reader,
                   is_alone,
                   checker->worker->options->read,
                   .locator = block_locator(block, start),
                   .mark = start + 1,
                   .next = start + 1,
                   .verdict = VERDICT_VALID};
    array.item_options.max_depth--;
    array.opened = array.locator.position;
    Step step;
    do {
        look_at_window(&array);
        step = checker_items(&array);
    } while (step == STEP_MORE && (step = read_more(&array)) == STEP_MORE);

    ArrayEnd end;
    Outcome outcome = step == STEP_CLOSED   ? conclude_closed(&array, &end)
                      : step == STEP_BROKEN ? conclude_broken(&array, &end)
                                            : conclude_unread(&array, &end);
    if (checker_must_report(checker, outcome)) {
        begin_report(&array);
        checker_end(checker, outcome);
    } else {
        checker_count(checker, outcome);
    }
    update_block(&array, end.offset);
    buffer_free(&array.trouble);
    return end;
}
