/* The second stage: rendered instances, in input order, to the run's output. */
#include "fault/phrase.h"
#include "report/line.h"

struct Report {
    ReportOptions options;
    const Renderer *renderer;
    Output *output;
    RunDocument whole;
    size_t trace_room;
    Map comments; /* the lines that have been shown */
    Arena arena;
};

Report *report_new(const ReportOptions *options, Output *output) {
    Report *report = NEW(Report);
    report->options = *options;
    report->renderer = renderer_of(options->format);
    report->output = output;
    report->whole.out = &output->results;
    report->trace_room = options->trace_limit ? options->trace_limit : SIZE_MAX;
    return report;
}

/* Moves past the first line, and returns it with its end. */
static Text take_line(Text *lines) {
    Text line = text_slice(*lines, 0, text_find(*lines, '\n') + 1);
    *lines = text_from(*lines, line.length);
    return line;
}

static void add_trace(Report *report, Text lines) {
    for (; lines.length && report->trace_room; report->trace_room--)
        buffer_add(&report->output->trace, take_line(&lines));
}

static void add_comments(Report *report, Text lines) {
    while (lines.length) {
        Text line = take_line(&lines);
        if (!map_get(&report->comments, line)) {
            *map_slot(&report->comments, arena_copy(&report->arena, line)) = report;
            buffer_add(&report->output->messages, line);
        }
    }
}

void report_add(Report *report, const Rendered *rendered) {
    for (size_t at = 0; at < rendered->bytes.length;) {
        Chunk chunk;
        memcpy(&chunk, rendered->bytes.data + at, sizeof chunk);
        Text text = {rendered->bytes.data + at + sizeof chunk, chunk.length};
        at += sizeof chunk + text.length;
        if (chunk.channel == CHANNEL_MESSAGES)
            buffer_add(&report->output->messages, text);
        else if (chunk.channel == CHANNEL_TRACE)
            add_trace(report, text);
        else if (chunk.channel == CHANNEL_COMMENTS)
            add_comments(report, text);
        else if (report->renderer->add)
            report->renderer->add(&report->whole, (EntryKind)chunk.channel, text);
        else
            buffer_add(&report->output->results, text);
    }
}

void report_problem(Report *report, const Problem *problem) {
    Reporter *reporter = reporter_new(&report->options);
    Rendered rendered = {0};
    reporter_add_problem(reporter, problem, &rendered);
    report_add(report, &rendered);
    buffer_free(&rendered.bytes);
    reporter_free(reporter);
}

/* "3 instances in 2 files: 2 valid, 1 invalid" */
static void add_summary(Buffer *out, const Summary *summary, bool color) {
    static const char *const WORDS[OUTCOME_COUNT] = {"valid", "invalid", "malformed",
                                                     "not checked"};
    size_t total = 0;
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        total += summary->instances[i];
    line_add_style(out, summary->status == STATUS_OK ? STYLE_GREEN : STYLE_RED, color);
    if (total != summary->files) {
        phrase_count(out, total, "instance");
        buffer_add(out, TEXT(" in "));
    }
    phrase_count(out, summary->files, "file");
    const char *joint = ": ";
    for (size_t i = 0; i < OUTCOME_COUNT; i++) {
        if (summary->instances[i]) {
            buffer_printf(out, "%s%zu %s", joint, summary->instances[i], WORDS[i]);
            joint = ", ";
        }
    }
    line_add_style(out, STYLE_OFF, color);
    if (summary->skipped_files) {
        buffer_add(out, TEXT("; skipped "));
        phrase_count(out, summary->skipped_files, "file");
        buffer_add(out, TEXT(" with no usable schema"));
    }
    buffer_add_byte(out, '\n');
}

void report_finish(Report *report, const Summary *summary) {
    const ReportOptions *options = &report->options;
    if (report->renderer->finish && !options->quiet)
        report->renderer->finish(&report->whole, summary);
    bool never_began = !summary->files && !summary->skipped_files && summary->status != STATUS_OK;
    if (!never_began && (options->verbose || (options->format == OUTPUT_PRETTY && !options->quiet)))
        add_summary(&report->output->messages, summary, options->color_messages);
    buffer_free(&report->whole.held);
    map_free(&report->comments);
    arena_free(&report->arena);
    free(report);
}
