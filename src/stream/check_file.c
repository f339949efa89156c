/* Opens an input file, and picks the way to check it by its kind and its syntax. */
#include "stream/check_file.h"

#include "base/path.h"
#include "stream/outcome.h"
#include "stream/stream.h"
#include "stream/unnamed.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    /* A YAML file up to this size is held if the chooser may not want it parsed at all. */
    LARGEST_UNPARSED = 16 << 20,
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

static Profile choose_profile(const Job *job, const RunOptions *options) {
    Profile profile = options->profile ? options->profile : job->profile;
    return profile ? profile : profile_of_path(text_of(job->path));
}

static void say_profile(Checker *checker) {
    Buffer note = {0};
    buffer_printf(&note, "read with the profile %s; --profile none reads it as it stands",
                  profile_name(checker_profile(checker)));
    outcome_note(checker, buffer_text(&note));
    buffer_free(&note);
}

/* Under a chooser that needs order, the file is counted with its first instance that is checked. */
static void begin_file(Checker *checker) {
    const Job *job = checker->file->job;
    if (!file_needs_order(checker->file))
        outcome_count_file(checker);
    if (job->reason)
        outcome_note(checker, text_of(job->reason));
    else if (!job->chooser && checker_profile(checker))
        say_profile(checker);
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

/* The first bytes tell whether the input is plain, and whether it is a JSON text sequence. */
static void read_start(Checker *checker, StreamReader *reader) {
    const Buffer *bytes = &checker->worker->bytes;
    bool is_small = reader->size && reader->size < BLOCK_SIZE;
    stream_reader_read(reader, checker,
                       is_small ? reader->size + 1 : stream_reader_room(reader, bytes));
    Syntax syntax = checker->syntax;
    if (bytes->length && bytes->data[0] == RECORD_SEPARATOR && !checker->worker->options->syntax &&
        (syntax == SYNTAX_UNKNOWN || syntax == SYNTAX_JSON || syntax == SYNTAX_NDJSON))
        checker->syntax = checker->file->syntax = SYNTAX_JSON_SEQ;
}

static bool holds_yaml(const Checker *checker, const StreamReader *reader) {
    const SchemaChooser *chooser = checker->file->job->chooser;
    size_t most = chooser && chooser->wants_text ? LARGEST_UNPARSED : BLOCK_SIZE;
    return reader->size && reader->size <= most && input_is_plain(reader->input);
}

/* NULL for input that is read whole. */
static const Framer *choose_framer(Checker *checker, StreamReader *reader) {
    if (checker->syntax == SYNTAX_UNKNOWN && unnamed_is_jsonc(checker, reader))
        checker->syntax = checker->file->syntax = SYNTAX_JSON;
    switch (checker->syntax) {
    case SYNTAX_UNKNOWN: return &VALUES_FRAMER;
    case SYNTAX_NDJSON: return &NDJSON_FRAMER;
    case SYNTAX_JSON_SEQ: return &JSON_SEQ_FRAMER;
    case SYNTAX_YAML: return holds_yaml(checker, reader) ? NULL : &YAML_FRAMER;
    default: return NULL;
    }
}

static void check_opened(const InputFile *file, Checker *checker, StreamReader *reader) {
    read_start(checker, reader);
    bool divides = may_divide(file, checker->syntax, checker->worker->options) &&
                   !reader->has_failed && input_is_plain(reader->input);
    if (!file->is_owned && !divides && !reader->has_failed) {
        if (reader->is_live)
            drain(checker, reader);
        return;
    }
    begin_file(checker);
    const Framer *framer = choose_framer(checker, reader);
    if (divides)
        check_ranges(checker, reader, file->is_owned);
    else if (framer)
        check_stream(checker, reader, framer);
    else
        check_whole(checker, reader);
    if (checker->file->skips_rest && reader->is_live)
        drain(checker, reader);
    checker->slot->batch.summary.skipped_files += !checker->file->is_counted;
}

static void report_unopened(Checker *checker, int error) {
    begin_file(checker);
    Buffer message = {0};
    buffer_printf(&message, "cannot read: %s", strerror(error));
    outcome_report_unread(checker, OUTCOME_NO_VERDICT, (Position){0}, buffer_text(&message));
    buffer_free(&message);
}

static void open_and_check(const InputFile *file, Checker *checker) {
    bool opens = !is_standard_input(file->job);
    int descriptor = opens ? open(file->job->path, O_RDONLY | O_CLOEXEC | O_NOCTTY) : STDIN_FILENO;
    if (descriptor < 0) {
        report_unopened(checker, errno);
        return;
    }
    StreamReader reader = {input_new(descriptor, checker->worker->options->encoding), descriptor,
                           .is_live = !input_file_is_regular(file), .size = input_file_size(file)};
    checker->worker->bytes.length = 0;
    check_opened(file, checker, &reader);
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
    FileCheck check = {file->job,
                       .name = is_standard_input(file->job) ? TEXT(STANDARD_INPUT_NAME)
                                                            : text_of(file->job->path),
                       .syntax = syntax, .profile = choose_profile(file->job, worker->options)};
    Checker checker = checker_new(worker, &check, slot);
    if (file->error) {
        report_unopened(&checker, file->error);
        return;
    }
    if (!input_file_is_regular(file) ||
        (syntax != SYNTAX_NDJSON && input_file_size(file) > HELD_ALONE))
        slot_flush(slot);
    if (!queue_is_stopped(slot->queue))
        open_and_check(file, &checker);
    buffer_free(&check.reason);
}
