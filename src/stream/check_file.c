/* Opens an input file, and picks the way to check it by its kind and its syntax. */
#include "stream/check_file.h"

#include "stream/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    PROBE = 4,              /* bytes that tell whether a file is plain */
    HELD_ALONE = 128 << 20, /* no two documents of this size are in memory at once */
};

/* SYNTAX_UNKNOWN is left only for standard input and pipes. */
static Syntax choose_syntax(const InputFile *file, const RunOptions *options) {
    const Job *job = file->job;
    Syntax syntax = options->syntax ? options->syntax : job->syntax;
    if (!syntax)
        syntax = syntax_of_path(text_of(job->path));
    return !syntax && !is_standard_input(job) && input_file_is_regular(file) ? SYNTAX_JSON : syntax;
}

/* Under a chooser that needs order, the file is counted with its first instance that is checked. */
static void begin_file(Checker *checker) {
    const Job *job = checker->file->job;
    if (!file_needs_order(checker->file))
        checker_count_file(checker);
    if (job->reason)
        checker_note(checker, text_of(job->reason));
}

/* A pipe that is another shard's, or is skipped, is still read, or whoever writes to it would be
 * killed. */
static void drain(Checker *checker, StreamReader *reader) {
    while (!stream_reader_is_over(reader)) {
        checker->worker->bytes.length = 0;
        stream_reader_read(reader, checker, BLOCK_SIZE);
    }
}

/* Whether the file is one to divide by bytes, provided that it turns out to be plain. */
static bool may_divide(const InputFile *file, Syntax syntax, const RunOptions *options) {
    const SchemaChooser *chooser = file->job->chooser;
    return syntax == SYNTAX_NDJSON && !(chooser && chooser->needs_order) &&
           !is_standard_input(file->job) &&
           input_file_size(file) > (options->shard ? 0 : BLOCK_SIZE);
}

static void check_opened(const InputFile *file, Checker *checker, StreamReader *reader,
                         Syntax syntax) {
    bool divides = may_divide(file, syntax, checker->worker->options);
    if (divides)
        stream_reader_read(reader, checker, PROBE);
    divides = divides && !reader->has_failed && input_is_plain(reader->input);
    if (!file->is_owned && !divides && !reader->has_failed) {
        if (reader->is_live)
            drain(checker, reader);
        return;
    }
    begin_file(checker);
    if (divides)
        check_ranges(checker, reader, file->is_owned);
    else if (syntax == SYNTAX_NDJSON || syntax == SYNTAX_UNKNOWN)
        check_stream(checker, reader, syntax);
    else
        check_whole(checker, reader, syntax);
    if (checker->file->skips_rest && reader->is_live)
        drain(checker, reader);
    checker->slot->batch.summary.skipped_files += !checker->file->is_counted;
}

static void report_unopened(Checker *checker, int error) {
    begin_file(checker);
    Buffer message = {0};
    buffer_printf(&message, "cannot read: %s", strerror(error));
    checker_unread(checker, OUTCOME_NO_VERDICT, (Position){0}, buffer_text(&message));
    buffer_free(&message);
}

static void open_and_check(const InputFile *file, Checker *checker, Syntax syntax) {
    bool opens = !is_standard_input(file->job);
    int descriptor = opens ? open(file->job->path, O_RDONLY | O_CLOEXEC | O_NOCTTY) : STDIN_FILENO;
    if (descriptor < 0) {
        report_unopened(checker, errno);
        return;
    }
    StreamReader reader = {input_new(descriptor, checker->worker->options->encoding), descriptor,
                           .is_live = !input_file_is_regular(file), .size = input_file_size(file)};
    checker->worker->bytes.length = 0;
    check_opened(file, checker, &reader, syntax);
    input_free(reader.input);
    if (opens)
        close(descriptor);
    worker_trim(checker->worker);
}

/* Every shard has a part in an NDJSON file, and so every shard must say that it is missing. */
void check_file(const InputFile *file, Worker *worker, OutputSlot *slot) {
    Syntax syntax = choose_syntax(file, worker->options);
    bool is_pipe = !file->error && S_ISFIFO(file->status.st_mode);
    bool is_shared =
        file->error ? syntax == SYNTAX_NDJSON : may_divide(file, syntax, worker->options);
    if (!file->is_owned && !is_pipe && !is_shared)
        return;
    FileCheck check = {file->job, .syntax = syntax};
    Checker checker = checker_new(worker, &check, slot);
    if (file->error) {
        report_unopened(&checker, file->error);
        return;
    }
    if (!input_file_is_regular(file) ||
        (syntax != SYNTAX_NDJSON && input_file_size(file) > HELD_ALONE))
        slot_flush(slot);
    if (!queue_is_stopped(slot->queue))
        open_and_check(file, &checker, syntax);
    buffer_free(&check.reason);
}
