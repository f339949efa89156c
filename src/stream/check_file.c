/* Opens an input file, and picks the way to check it by its kind and its syntax. */
#include "stream/check_file.h"

#include "base/quote.h"
#include "stream/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    PROBE = 4,              /* bytes that tell whether a file is plain */
    HELD_ALONE = 128 << 20, /* no two documents of this size are in memory at once */
};

/* SYNTAX_UNKNOWN is left only for standard input and pipes. */
static Syntax choose_syntax(const Intake *intake, const RunOptions *options) {
    const Job *job = intake->job;
    Syntax syntax = options->syntax ? options->syntax : job->syntax;
    if (!syntax)
        syntax = syntax_of_path(text_of(job->path));
    return !syntax && !is_standard_input(job) && intake_is_regular(intake) ? SYNTAX_JSON : syntax;
}

static void introduce(const Intake *intake, Judge *judge) {
    Batch *batch = &judge->turn->batch;
    batch->summary.files++;
    if (!intake->job->reason || !judge->worker->options->report.verbose)
        return;
    Buffer *line = &batch->content.bytes;
    size_t start = line->length;
    buffer_add_safe(line, text_of(intake->job->path));
    buffer_add_string(line, ": ");
    buffer_add_safe(line, text_of(intake->job->reason));
    buffer_add_byte(line, '\n');
    batch_close_piece(batch, PIECE_NOTE, start);
}

/* Another shard's pipe is still read, or whoever writes to it would be killed. */
static void drain(Judge *judge, Feed *feed) {
    while (!feed_is_over(feed)) {
        judge->worker->bytes.length = 0;
        feed_read(feed, judge, BLOCK_SIZE);
    }
}

/* Whether the file is one to divide by bytes, provided that it turns out to be plain. */
static bool may_divide(const Intake *intake, Syntax syntax, const RunOptions *options) {
    return syntax == SYNTAX_NDJSON && !is_standard_input(intake->job) &&
           intake_size(intake) > (options->shard ? 0 : BLOCK_SIZE);
}

static void check_feed(const Intake *intake, Judge *judge, Feed *feed, Syntax syntax) {
    bool divides = may_divide(intake, syntax, judge->worker->options);
    if (divides)
        feed_read(feed, judge, PROBE);
    divides = divides && !feed->has_failed && input_is_plain(feed->input);
    if (!intake->is_owned && !divides && !feed->has_failed) {
        if (feed->is_live)
            drain(judge, feed);
        return;
    }
    introduce(intake, judge);
    if (divides)
        check_ranges(judge, feed, intake->is_owned);
    else if (syntax == SYNTAX_NDJSON || syntax == SYNTAX_UNKNOWN)
        check_stream(judge, feed, syntax);
    else
        check_whole(judge, feed, syntax);
}

static void report_unopened(const Intake *intake, Judge *judge, int error) {
    introduce(intake, judge);
    Buffer message = {0};
    buffer_printf(&message, "cannot read: %s", strerror(error));
    judge_unread(judge, OUTCOME_NO_VERDICT, (Position){0}, buffer_text(&message));
    buffer_free(&message);
}

static void open_and_check(const Intake *intake, Judge *judge, Syntax syntax) {
    bool opens = !is_standard_input(intake->job);
    int descriptor =
        opens ? open(intake->job->path, O_RDONLY | O_CLOEXEC | O_NOCTTY) : STDIN_FILENO;
    if (descriptor < 0) {
        report_unopened(intake, judge, errno);
        return;
    }
    Feed feed = {input_new(descriptor, judge->worker->options->encoding), descriptor,
                 .is_live = !intake_is_regular(intake), .size = intake_size(intake)};
    judge->worker->bytes.length = 0;
    check_feed(intake, judge, &feed, syntax);
    input_free(feed.input);
    if (opens)
        close(descriptor);
    worker_trim(judge->worker);
}

/* Every shard has a part in an NDJSON file, and so every shard must say that it is missing. */
void check_file(const Intake *intake, Worker *worker, Turn *turn) {
    Syntax syntax = choose_syntax(intake, worker->options);
    bool is_pipe = !intake->error && S_ISFIFO(intake->status.st_mode);
    bool is_shared =
        intake->error ? syntax == SYNTAX_NDJSON : may_divide(intake, syntax, worker->options);
    if (!intake->is_owned && !is_pipe && !is_shared)
        return;
    Judge judge = judge_new(worker, intake->job, turn);
    if (intake->error) {
        report_unopened(intake, &judge, intake->error);
        return;
    }
    if (!intake_is_regular(intake) || (syntax != SYNTAX_NDJSON && intake_size(intake) > HELD_ALONE))
        turn_settle(turn);
    if (!queue_is_stopped(turn->queue))
        open_and_check(intake, &judge, syntax);
}
