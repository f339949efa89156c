/* Output is gathered for each batch and written at its end. When standard error is the same file
 * as standard output, as on a terminal, both go through one buffer, so that their lines keep the
 * order of the input wherever the batches happen to end. */
#include "run/sink.h"

#include "base/clock.h"
#include "run/print.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PROGRESS_DELAY_MS = 1000, PROGRESS_PERIOD_MS = 100 };

typedef struct Channel {
    int descriptor;
    const char *name;
    Buffer pending;
    bool has_failed;
} Channel;

struct Sink {
    const RunOptions *options;
    Report *report;
    Output output;
    Channel standard, errors, trace, rejects;
    Channel *messages; /* `errors` or `standard`; NULL until the first message */
    Summary summary;
    size_t bytes_read;
    char last_copied; /* the last byte of the last record, or NUL before the first */
    bool has_failed, shows_progress;
    int64_t progress_due;
};

static bool lead_to_one_file(int one, int other) {
    struct stat a, b;
    return fstat(one, &a) == 0 && fstat(other, &b) == 0 && is_same_file(&a, &b);
}

static Channel *messages(Sink *sink) {
    if (!sink->messages)
        sink->messages =
            lead_to_one_file(STDOUT_FILENO, STDERR_FILENO) ? &sink->standard : &sink->errors;
    return sink->messages;
}

static void erase_progress(Sink *sink) {
    if (sink->shows_progress)
        write_all(STDERR_FILENO, TEXT("\r\033[K"));
    sink->shows_progress = false;
}

static void show_progress(Sink *sink) {
    int64_t now = clock_milliseconds();
    if (now < sink->progress_due)
        return;
    size_t checked = summary_instances(&sink->summary);
    char line[96];
    snprintf(line, sizeof line, "\r%zu checked, %zu not valid, %zu MB\033[K", checked,
             checked - sink->summary.instances[OUTCOME_VALID], sink->bytes_read / 1000000);
    write_all(STDERR_FILENO, text_of(line));
    sink->shows_progress = true;
    sink->progress_due = now + PROGRESS_PERIOD_MS;
}

static void fail(Sink *sink, Channel *channel, int error) {
    print_write_failure(text_of(channel->name), error);
    channel->has_failed = sink->has_failed = true;
    sink->summary.status = STATUS_NO_VERDICT;
}

static void flush_channel(Sink *sink, Channel *channel) {
    if (channel->pending.length && !channel->has_failed) {
        erase_progress(sink);
        int error = write_all(channel->descriptor, buffer_text(&channel->pending));
        if (error)
            fail(sink, channel, error);
    }
    channel->pending.length = 0;
}

static void flush(Sink *sink) {
    flush_channel(sink, &sink->trace);
    flush_channel(sink, &sink->rejects);
    flush_channel(sink, &sink->standard);
    flush_channel(sink, &sink->errors);
}

static void move_bytes(Buffer *from, Channel *channel) {
    if (channel->pending.length) {
        buffer_add(&channel->pending, buffer_text(from));
    } else {
        Buffer empty = channel->pending;
        channel->pending = *from;
        *from = empty;
    }
    from->length = 0;
}

static bool rejects_go_to_output(const Sink *sink) {
    return sink->options->report.rejects && strcmp(sink->options->report.rejects, "-") == 0;
}

static void collect_report(Sink *sink) {
    Output *output = &sink->output;
    bool copies = sink->options->pass != PASS_NONE || sink->options->pruning == PRUNE_ONLY ||
                  rejects_go_to_output(sink);
    if (output->trace.length)
        move_bytes(&output->trace, sink->trace.name ? &sink->trace : messages(sink));
    if (output->rejects.length)
        move_bytes(&output->rejects, rejects_go_to_output(sink) ? &sink->standard : &sink->rejects);
    if (output->results.length)
        move_bytes(&output->results, copies ? messages(sink) : &sink->standard);
    if (output->messages.length)
        move_bytes(&output->messages, messages(sink));
}

static bool has_document_marker(Text record) {
    return text_starts_with(record, TEXT("---")) || memmem(record.data, record.length, "\n---", 4);
}

/* Nothing is added to a record unless it would otherwise run into the one before. */
static void copy_record(Sink *sink, PieceKind kind, Text record) {
    Buffer *out = &sink->standard.pending;
    if (sink->last_copied && sink->last_copied != '\n' && kind != PIECE_RECORD_REST)
        buffer_add_byte(out, '\n');
    if (sink->last_copied && kind == PIECE_YAML_RECORD && !has_document_marker(record))
        buffer_add_string(out, "---\n");
    buffer_add(out, record);
    sink->last_copied = text_ends_with(record, TEXT("\n")) ? '\n' : ' ';
}

static void take_piece(Sink *sink, const Piece *piece, const Batch *batch, size_t start) {
    const Buffer *content = &batch->content.bytes;
    Text bytes = text_slice(buffer_text(content), start, start + piece->length);
    switch (piece->kind) {
    case PIECE_RENDERED:
    case PIECE_RESULTS:
        report_add(sink->report, &(Rendered){{content->data + start, bytes.length, bytes.length}});
        break;
    case PIECE_PROBLEMS:
        for (size_t i = 0; i < piece->problems->list.count; i++) {
            report_problem(sink->report, &piece->problems->list.items[i]);
            collect_report(sink);
        }
        break;
    case PIECE_NOTE: buffer_add(&sink->output.messages, bytes); break;
    default: copy_record(sink, piece->kind, bytes);
    }
    collect_report(sink);
}

/* If standard output is closed, the file must not take its number and so swallow the results. */
static int create_file(const char *path) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0 || descriptor > STDERR_FILENO)
        return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(descriptor);
    return moved;
}

static void open_channel(Sink *sink, Channel *channel, const char *path) {
    channel->name = path;
    if ((channel->descriptor = create_file(path)) < 0)
        fail(sink, channel, errno);
}

static void close_channel(Sink *sink, Channel *channel) {
    if (channel->name && channel->descriptor >= 0 && close(channel->descriptor) != 0)
        fail(sink, channel, errno);
    buffer_free(&channel->pending);
}

Sink *sink_new(const RunOptions *options) {
    Sink *sink = NEW(Sink);
    sink->options = options;
    sink->standard = (Channel){.descriptor = STDOUT_FILENO, .name = "standard output"};
    sink->errors = (Channel){.descriptor = STDERR_FILENO, .name = "standard error"};
    sink->report = report_new(&options->report, &sink->output);
    collect_report(sink);
    if (options->progress)
        sink->progress_due = clock_milliseconds() + PROGRESS_DELAY_MS;
    if (options->report.trace && options->trace_path)
        open_channel(sink, &sink->trace, options->trace_path);
    return sink;
}

/* The file is not touched by a run that fails before its first instance, since the failure may be
 * that the file is one of the schemas. */
static void open_rejects(Sink *sink) {
    const char *path = sink->options->report.rejects;
    if (path && !sink->rejects.name && !rejects_go_to_output(sink))
        open_channel(sink, &sink->rejects, path);
}

void sink_note_file(Sink *sink, const char *path) {
    if (sink->options->report.baseline)
        baseline_note_file(sink->options->report.baseline, text_of(path));
}

bool sink_take(Sink *sink, const Batch *batch) {
    if (summary_instances(&batch->summary))
        open_rejects(sink);
    for (size_t i = 0, start = 0; i < batch->pieces.count; start += batch->pieces.items[i++].length)
        take_piece(sink, &batch->pieces.items[i], batch, start);
    summary_add(&sink->summary, &batch->summary);
    sink->bytes_read += batch->bytes_read;
    flush(sink);
    if (sink->options->progress)
        show_progress(sink);
    return !sink->has_failed;
}

bool sink_has_failed(const Sink *sink) {
    return sink->has_failed;
}

Status sink_finish(Sink *sink) {
    erase_progress(sink);
    if (sink->summary.status <= STATUS_BAD_DATA)
        open_rejects(sink);
    sink->summary.status = report_finish(sink->report, &sink->summary);
    collect_report(sink);
    flush(sink);
    close_channel(sink, &sink->trace);
    close_channel(sink, &sink->rejects);
    Buffer *buffers[] = {&sink->output.results, &sink->output.messages,  &sink->output.trace,
                         &sink->output.rejects, &sink->standard.pending, &sink->errors.pending};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    Status status = sink->summary.status;
    free(sink);
    return status;
}
