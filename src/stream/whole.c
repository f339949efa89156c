/* Input that is read to its end before it is parsed: one JSON, JSONC, JSON5 or TOML document, or a
 * stream of YAML documents. A large JSON array is handed over to be streamed instead. */
#include "stream/stream.h"

#include "syntax/yaml/yaml.h"
#include "stream/array.h"
#include "stream/layout.h"

/* How far a YAML stream may be read: --max-size past the last document's marker, within a bound for
 * the whole, which is held in memory. `limit` is how far it could before. */
static size_t yaml_limit(Text text, size_t limit, size_t max_size) {
    size_t most = max_size > READ_DEFAULTS.max_size ? max_size : READ_DEFAULTS.max_size;
    for (size_t at = limit - max_size; at < text.length; at++) {
        const char *marker = memmem(text.data + at, text.length - at, "\n---", 4);
        if (!marker)
            break;
        at = (size_t)(marker - text.data);
        limit = at + 1 + max_size;
    }
    return limit < most ? limit : most;
}

/* False if there is more than the limit allows. */
static bool read_rest(Judge *judge, Feed *feed, Syntax syntax) {
    Worker *worker = judge->worker;
    const Buffer *bytes = &worker->bytes;
    size_t max_size = worker->options->read.max_size, limit = max_size;
    size_t size = input_is_plain(feed->input) ? feed->size : 0;
    if (size > max_size + input_mark_length(feed->input) && syntax != SYNTAX_YAML)
        return false;
    if (size > bytes->length && size <= max_size)
        worker_reserve(worker, size - bytes->length + 1);
    for (;;) {
        if (bytes->length > limit && syntax == SYNTAX_YAML)
            limit = yaml_limit(buffer_text(bytes), limit, max_size);
        if (bytes->length > limit || feed_is_over(feed))
            return bytes->length <= limit;
        size_t room = bytes->capacity - bytes->length;
        bool is_sized = room && size >= bytes->length && size <= max_size;
        feed_read(feed, judge, is_sized ? room : BLOCK_SIZE);
    }
}

static void judge_document(Judge *judge, ReadStatus status, const ReadError *error, Text record,
                           Locator *locator) {
    if (status != READ_OK)
        judge_refused(judge, status, error, record, locator);
    else if (!judge_instance(judge, record))
        judge_report(judge, locator);
}

static void check_yaml(Judge *judge, Locator *locator) {
    Worker *worker = judge->worker;
    YamlStream *stream = yaml_stream_new(locator->source, &worker->options->read);
    judge->record_kind = PIECE_YAML_RECORD;
    ReadError error;
    ReadStatus status;
    while (!judge_has_stopped(judge) && !queue_is_stopped(judge->turn->queue) &&
           (status = yaml_stream_next(stream, &worker->document, &error)) != READ_END)
        judge_document(judge, status, &error, yaml_stream_record(stream), locator);
    yaml_stream_free(stream);
}

static void check_text(Judge *judge, Syntax syntax) {
    Worker *worker = judge->worker;
    const ReadOptions *options = &worker->options->read;
    Text text = buffer_text(&worker->bytes), value;
    Locator locator = locator_new(text, FILE_START);
    ReadError error;
    ReadStatus status;
    if (syntax == SYNTAX_YAML) {
        check_yaml(judge, &locator);
        return;
    }
    if (syntax != SYNTAX_TOML && layout_skip_space(text, 0) == text.length) {
        judge_empty(judge);
        return;
    }
    if (syntax == SYNTAX_JSON) {
        json_cursor_start(worker->cursor, text, 0, FRAMING_ONE, options);
        status = json_cursor_next(worker->cursor, &worker->document, &value, &error);
    } else {
        status = document_read(&worker->document, text, syntax, options, &error);
    }
    judge_document(judge, status, &error, text, &locator);
}

static void read_start(Judge *judge, Feed *feed) {
    const Buffer *bytes = &judge->worker->bytes;
    if (feed->size && feed->size < BLOCK_SIZE)
        feed_read(feed, judge, feed->size + 1);
    while (!feed_is_over(feed) && bytes->length < BLOCK_SIZE) {
        bool is_all = bytes->length == feed->size && feed->size && input_is_plain(feed->input);
        feed_read(feed, judge, is_all ? 1 : feed_room(feed, bytes));
    }
}

static bool stream_if_array(Judge *judge, Feed *feed) {
    Worker *worker = judge->worker;
    Text text = buffer_text(&worker->bytes);
    if (feed_is_over(feed) && (feed->has_failed || text.length <= worker->options->read.max_size))
        return false;
    size_t start = layout_skip_space(text, 0);
    if (start == text.length || text.data[start] != '[' || !array_can_stream(judge))
        return false;
    Block block = block_new(worker, judge->job, judge->turn, start);
    Locator locator = locator_new(text, FILE_START);
    block.position = locate(&locator, start);
    block.position.line--;
    block.first_line = 1;
    array_check(&block, feed, start, true);
    return true;
}

void check_whole(Judge *judge, Feed *feed, Syntax syntax) {
    read_start(judge, feed);
    if (syntax == SYNTAX_JSON && stream_if_array(judge, feed))
        return;
    if (!read_rest(judge, feed, syntax)) {
        ReadError error;
        read_too_large(&error, 0, &judge->worker->options->read);
        judge_unread(judge, OUTCOME_NO_VERDICT, FILE_START, text_of(error.message));
    } else if (feed->has_failed) {
        feed_report(feed, judge, FILE_START);
    } else {
        check_text(judge, syntax);
    }
}
