/* Input that is read to its end before it is parsed: one JSON, JSONC, JSON5 or TOML document, or a
 * stream of YAML documents. A large JSON array is handed over to be streamed instead. */
#include "stream/stream.h"

#include "stream/array.h"
#include "stream/layout.h"
#include "syntax/yaml/yaml.h"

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
static bool read_rest(Checker *checker, StreamReader *reader, Syntax syntax) {
    Worker *worker = checker->worker;
    const Buffer *bytes = &worker->bytes;
    size_t max_size = worker->options->read.max_size, limit = max_size;
    size_t size = input_is_plain(reader->input) ? reader->size : 0;
    if (size > max_size + input_mark_length(reader->input) && syntax != SYNTAX_YAML)
        return false;
    if (size > bytes->length && size <= max_size)
        worker_reserve(worker, size - bytes->length + 1);
    for (;;) {
        if (bytes->length > limit && syntax == SYNTAX_YAML)
            limit = yaml_limit(buffer_text(bytes), limit, max_size);
        if (bytes->length > limit || stream_reader_is_over(reader))
            return bytes->length <= limit;
        size_t room = bytes->capacity - bytes->length;
        bool is_sized = room && size >= bytes->length && size <= max_size;
        stream_reader_read(reader, checker, is_sized ? room : BLOCK_SIZE);
    }
}

static void check_document(Checker *checker, ReadStatus status, const ReadError *error,
                           Text record) {
    if (status == READ_OK)
        checker_check(checker, record);
    else
        checker_refuse(checker, status, error, record);
}

static void check_yaml(Checker *checker, Text text) {
    Worker *worker = checker->worker;
    YamlStream *stream = yaml_stream_new(text, &worker->options->read);
    checker->record_kind = PIECE_YAML_RECORD;
    ReadError error;
    ReadStatus status;
    while (!checker_has_stopped(checker) && !queue_is_stopped(checker->slot->queue) &&
           (status = yaml_stream_next(stream, &worker->document, &error)) != READ_END)
        check_document(checker, status, &error, yaml_stream_record(stream));
    yaml_stream_free(stream);
}

static void check_text(Checker *checker, Syntax syntax) {
    Worker *worker = checker->worker;
    const ReadOptions *options = &worker->options->read;
    Text text = buffer_text(&worker->bytes), value;
    checker->locator = locator_new(text, FILE_START);
    ReadError error;
    ReadStatus status;
    if (syntax == SYNTAX_YAML) {
        check_yaml(checker, text);
        return;
    }
    if (syntax != SYNTAX_TOML && layout_skip_space(text, 0) == text.length) {
        checker_empty(checker, text);
        return;
    }
    if (syntax == SYNTAX_JSON) {
        json_cursor_start(worker->cursor, text, 0, FRAMING_ONE, options);
        status = json_cursor_next(worker->cursor, &worker->document, &value, &error);
    } else {
        status = document_read(&worker->document, text, syntax, options, &error);
    }
    check_document(checker, status, &error, text);
}

static void read_start(Checker *checker, StreamReader *reader) {
    const Buffer *bytes = &checker->worker->bytes;
    if (reader->size && reader->size < BLOCK_SIZE)
        stream_reader_read(reader, checker, reader->size + 1);
    while (!stream_reader_is_over(reader) && bytes->length < BLOCK_SIZE) {
        bool is_all =
            bytes->length == reader->size && reader->size && input_is_plain(reader->input);
        stream_reader_read(reader, checker, is_all ? 1 : stream_reader_room(reader, bytes));
    }
}

static bool stream_if_array(Checker *checker, StreamReader *reader) {
    Worker *worker = checker->worker;
    Text text = buffer_text(&worker->bytes);
    if (stream_reader_is_over(reader) &&
        (reader->has_failed || text.length <= worker->options->read.max_size))
        return false;
    size_t start = layout_skip_space(text, 0);
    if (start == text.length || text.data[start] != '[' || !array_can_stream(checker))
        return false;
    Block block = block_new(worker, checker->file, checker->slot, start);
    Locator locator = locator_new(text, FILE_START);
    block.position = locate(&locator, start);
    block.position.line--;
    block.first_line = 1;
    array_check(&block, reader, start, true);
    return true;
}

static bool is_wanted(const Checker *checker) {
    const Job *job = checker->file->job;
    const SchemaChooser *chooser = job->chooser;
    return !chooser || !chooser->wants_text ||
           chooser->wants_text(chooser->context, job->file_state,
                               buffer_text(&checker->worker->bytes));
}

void check_whole(Checker *checker, StreamReader *reader, Syntax syntax) {
    read_start(checker, reader);
    if (syntax == SYNTAX_JSON && stream_if_array(checker, reader))
        return;
    if (!read_rest(checker, reader, syntax)) {
        ReadError error;
        read_too_large(&error, 0, &checker->worker->options->read);
        checker_unread(checker, OUTCOME_NO_VERDICT, FILE_START, text_of(error.message));
    } else if (reader->has_failed) {
        stream_reader_report(reader, checker, FILE_START);
    } else if (is_wanted(checker)) {
        check_text(checker, syntax);
    }
}
