/* Reads a value while outline.c abridges it, and then gives the abridged text to the ordinary
 * reader. That finds every syntax error, also one at which streaming stopped, so errors are worded
 * and placed just as they are in a value that is held. */
#include "stream/large.h"

#include "stream/choice.h"
#include "stream/layout.h"
#include "stream/outline.h"

typedef struct Large {
    Outline outline;
    Checker *checker;
    StreamReader *reader;
    bool is_alone;
    OutlineEnd progress;
    /* Of the last parse. */
    size_t parsed; /* the length of the text */
    ReadStatus status;
    ReadError error;
    size_t end; /* of the value */
} Large;

static Text text_of_large(const Large *large) {
    return block_text(large->outline.block);
}

static bool has_ended(const Large *large) {
    return !large->reader || large->reader->has_ended;
}

static bool is_paused(const Large *large) {
    return large->reader && !stream_reader_is_over(large->reader) &&
           text_ends_with(text_of_large(large), TEXT("\n")) &&
           !stream_reader_is_ready(large->reader);
}

/* Whether enough has been read after `offset` to say what stands there. */
static bool is_in_view(const Large *large, size_t offset) {
    return has_ended(large) || offset + CONTEXT_BYTES <= text_of_large(large).length ||
           is_paused(large);
}

/* Parses the text as it is so far. True if more input could not change the result. */
static bool parse(Large *large) {
    Worker *worker = large->checker->worker;
    Text text = text_of_large(large), value;
    size_t start = large->outline.start, unused;
    ReadOptions options = worker->options->read;
    options.max_size = DOCUMENT_LARGEST;
    json_cursor_start(worker->cursor, text, start, large->is_alone ? FRAMING_ONE : FRAMING_VALUES,
                      &options);
    large->parsed = text.length;
    large->status = json_cursor_next(worker->cursor, &worker->document, &value, &large->error);
    large->end = start + value.length;
    if (large->status == READ_OK && large->is_alone)
        return has_ended(large);
    if (large->status == READ_OK && layout_after_value(text, large->end, &unused) == AFTER_JUNK)
        large->status = worker_read_json(worker, text, start, SYNTAX_JSON, &large->error);
    if (large->status == READ_OK)
        return is_in_view(large, large->end);
    return has_ended(large) || (!large->error.truncated && is_in_view(large, large->error.offset));
}

/* While the outline goes on, a parse can only find an error, such as one outside the arrays. That
 * is worth the time now and then, where other values may follow and must get their answers. */
static bool should_parse(const Large *large) {
    if (has_ended(large) || large->reader->has_failed)
        return true;
    bool has_doubled = text_of_large(large).length > 2 * large->parsed;
    if (large->progress == OUTLINE_NEEDS_MORE)
        return !large->is_alone && (has_doubled || is_paused(large));
    if (large->progress == OUTLINE_CLOSED && !large->is_alone)
        return is_in_view(large, large->outline.skim.at);
    return has_doubled || is_paused(large) || large->progress == OUTLINE_TOO_LARGE;
}

/* Once the outline has ended, the text may still grow: with white space, or up to an error. */
static bool is_too_large(const Large *large) {
    size_t rest = text_of_large(large).length - large->outline.skim.at;
    return large->progress == OUTLINE_TOO_LARGE ||
           (large->progress != OUTLINE_NEEDS_MORE &&
            rest > large->checker->worker->options->read.max_size + BLOCK_SIZE);
}

static void read_more(Large *large) {
    slot_try_flush(large->checker->slot);
    stream_reader_fill(large->reader, large->checker, text_of_large(large).length + BLOCK_SIZE / 2);
}

/* Whether the limit comes before any syntax error that the last parse found. A value that parses
 * although the outline broke has items that were never checked. */
static bool limit_comes_first(const Large *large) {
    if (large->progress == OUTLINE_TOO_LARGE)
        return large->status == READ_OK || large->error.offset >= large->outline.skim.at;
    return large->status == READ_OK && large->progress != OUTLINE_CLOSED;
}

/* Reads until the value's result is known. False if the input fails first. */
static bool read_to_result(Large *large) {
    for (;; read_more(large)) {
        if (large->progress == OUTLINE_NEEDS_MORE)
            large->progress = outline_advance(&large->outline);
        bool is_over_limit = is_too_large(large);
        bool is_known = (is_over_limit || should_parse(large)) && parse(large);
        if (is_known ? limit_comes_first(large) : is_over_limit)
            large->status = read_too_large(&large->error, outline_large_part(&large->outline),
                                           &large->checker->worker->options->read);
        if (is_known || is_over_limit)
            return true;
        if (large->reader->has_failed)
            return false;
    }
}

static void check_abridged(Large *large) {
    Checker *checker = large->checker;
    Document *document = &checker->worker->document;
    abridged_mark(&large->outline.abridged, document);
    checker->spool = large->outline.spool;
    checker_check_value(checker, document->values);
    checker->spool = NULL;
}

static LargeEnd conclude(Large *large) {
    Checker *checker = large->checker;
    const Abridged *abridged = &large->outline.abridged;
    bool is_read = read_to_result(large);
    Text text = text_of_large(large);
    checker->record = text_from(text, large->outline.start);
    checker->locator = abridged_locator(abridged, text);
    if (!is_read) {
        stream_reader_report(large->reader, checker, abridged->landmarks.items->position);
        large->reader->is_reported = true;
        return (LargeEnd){LARGE_CHECKED, .offset = text.length};
    }
    if (large->status == READ_OK) {
        check_abridged(large);
        return (LargeEnd){LARGE_CHECKED, .offset = large->end};
    }
    checker_refuse(checker, large->status, &large->error);
    size_t last = abridged->landmarks.items[abridged->landmarks.count - 1].offset;
    size_t offset = large->error.offset > last ? large->error.offset : last;
    return (LargeEnd){LARGE_BROKEN, offset,
                      locate(&checker->locator, offset).line ==
                          abridged->landmarks.items->position.line};
}

/* Moves the block's place past the gaps, which it knows nothing of. The caller may go on from the
 * start of the line of `offset`. */
static void update_block(Large *large, size_t offset) {
    Block *block = large->outline.block;
    const Abridged *abridged = &large->outline.abridged;
    size_t line_start = last_line_start(text_slice(text_of_large(large), 0, offset));
    if (line_start >= abridged->landmarks.items[abridged->landmarks.count - 1].offset)
        offset = line_start;
    block->offset = offset;
    block->position = locate(&large->checker->locator, offset);
    block->position.line -= block->first_line;
}

/* False if no array gets streamed. */
static bool begin_streaming(Large *large) {
    for (;; read_more(large)) {
        large->progress = outline_advance(&large->outline);
        if (outline_has_streamed(&large->outline))
            return true;
        if (large->progress != OUTLINE_NEEDS_MORE || !large->is_alone ||
            stream_reader_is_over(large->reader))
            return false;
    }
}

LargeEnd large_check(Block *block, StreamReader *reader, size_t start, bool is_alone) {
    Checker *checker = &block->checker;
    Large large = {outline_new(block, reader, start), checker, reader, .is_alone = is_alone};
    LargeEnd end = {.kind = LARGE_HELD};
    if (begin_streaming(&large)) {
        void (*move_locator)(Checker *) = checker->move_locator;
        checker->move_locator = NULL;
        checker->abridged = &large.outline.abridged;
        end = conclude(&large);
        checker->abridged = NULL;
        update_block(&large, end.offset);
        checker->move_locator = move_locator;
        choice_end_instance(checker);
    } else if (is_alone && large.progress == OUTLINE_DECLINED &&
               checker->choice.kind == CHOICE_SKIP) {
        choice_skip(checker, NULL);
        end.kind = LARGE_CHECKED;
    }
    outline_free(&large.outline);
    return end;
}
