/* Input that is read to its end before it is parsed: one document, or a small YAML stream. The
 * large arrays of a JSON document are streamed instead. */
#include "stream/stream.h"

#include "stream/large.h"

/* False if there is more than --max-size allows. A YAML stream's documents have that limit each. */
static bool read_rest(Checker *checker, StreamReader *reader) {
    Worker *worker = checker->worker;
    const Buffer *bytes = &worker->bytes;
    size_t limit =
        checker->syntax == SYNTAX_YAML ? DOCUMENT_LARGEST : worker->options->read.max_size;
    size_t size = input_is_plain(reader->input) ? reader->size : 0;
    if (size > limit + input_mark_length(reader->input))
        return false;
    if (size > bytes->length && size <= limit)
        worker_reserve(worker, size - bytes->length + 1);
    while (bytes->length <= limit && !stream_reader_is_over(reader)) {
        size_t room = bytes->capacity - bytes->length;
        bool is_sized = room && size >= bytes->length && size <= limit;
        stream_reader_read(reader, checker, is_sized ? room : BLOCK_SIZE);
    }
    return bytes->length <= limit;
}

static void check_text(Checker *checker, Text text) {
    Worker *worker = checker->worker;
    const ReadOptions *options = &worker->options->read;
    Syntax syntax = checker->syntax;
    if (syntax == SYNTAX_YAML) {
        yaml_check_documents(checker, text, true, true);
        return;
    }
    if (syntax != SYNTAX_TOML && syntax != SYNTAX_MARKDOWN &&
        layout_skip_space(text, 0) == text.length) {
        checker_take_empty(checker, text);
        return;
    }
    ReadError error;
    ReadStatus status;
    if (syntax == SYNTAX_JSON) {
        Text value;
        json_cursor_start(worker->cursor, text, 0, FRAMING_ONE, options);
        status = json_cursor_next(worker->cursor, &worker->document, &value, &error);
    } else {
        status = document_read(&worker->document, text, syntax, options, &error);
    }
    checker_take(checker, status, &error, text);
}

/* Reads as much as tells whether the input is large. */
static bool is_large(Checker *checker, StreamReader *reader) {
    const Buffer *bytes = &checker->worker->bytes;
    size_t max_size = checker->worker->options->read.max_size;
    size_t most = max_size < LARGE_VALUE ? max_size : LARGE_VALUE;
    bool is_sized = reader->size && input_is_plain(reader->input);
    if (is_sized && reader->size <= most)
        return false;
    while (!stream_reader_is_over(reader) &&
           (is_sized ? bytes->length < BLOCK_SIZE : bytes->length <= most))
        stream_reader_read(reader, checker, stream_reader_room(reader, bytes));
    return is_sized || bytes->length > most;
}

/* False if the document is left to be held. */
static bool stream_arrays(Checker *checker, StreamReader *reader) {
    Text text = buffer_text(&checker->worker->bytes);
    size_t start = layout_skip_space(text, 0);
    if (start == text.length || (text.data[start] != '[' && text.data[start] != '{'))
        return false;
    Block block = block_new(checker->worker, checker->file, checker->slot, start);
    block.position = position_after_any_lines((Position){0, 1}, text_slice(text, 0, start));
    block.first_line = 1;
    return large_check(&block, reader, start, true).kind != LARGE_HELD;
}

static bool is_wanted(const Checker *checker, Text text) {
    const Job *job = checker->file->job;
    const SchemaChooser *chooser = job->chooser;
    return !chooser || !chooser->wants_text ||
           chooser->wants_text(chooser->context, job->file_state, text);
}

void check_whole(Checker *checker, StreamReader *reader) {
    if (checker->syntax == SYNTAX_JSON && is_large(checker, reader) &&
        stream_arrays(checker, reader))
        return;
    bool fits = read_rest(checker, reader);
    Text text = buffer_text(&checker->worker->bytes);
    checker->locator = locator_new(text, FILE_START);
    if (!fits) {
        ReadError error;
        checker_take(checker, read_too_large(&error, 0, &checker->worker->options->read), &error,
                     TEXT(""));
    } else if (reader->has_failed) {
        stream_reader_report(reader, checker, FILE_START);
    } else if (is_wanted(checker, text)) {
        check_text(checker, text);
    }
}
