/* The second stage: rendered instances, in input order, to the run's output. */
#include "report/line.h"
#include "report/tally.h"
#include "report/totals.h"

/* On a terminal, this many faults have scrolled past, and so the commonest kinds are repeated. */
enum { MANY_FAULTS = 20, COMMONEST_KINDS = 5 };

struct Report {
    ReportOptions options;
    const Renderer *renderer;
    Output *output;
    RunDocument whole;
    size_t trace_room;
    Map said; /* the lines of CHANNEL_ONCE that have been shown */
    Tally tally;
    InstanceCounts counts;
    Problems problems; /* that only the end of the run brings to light */
    Arena arena;
};

Report *report_new(const ReportOptions *options, Output *output) {
    Report *report = NEW(Report);
    report->options = *options;
    report->renderer = renderer_of(options->format);
    report->output = output;
    report->whole = (RunDocument){&output->results, &report->problems,
                                  arena_zeroed(&report->arena, 1, report->renderer->state_size)};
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

static void add_once(Report *report, Text lines) {
    while (lines.length) {
        Text line = take_line(&lines);
        if (!map_get(&report->said, line)) {
            *map_slot(&report->said, arena_copy(&report->arena, line)) = report;
            buffer_add(&report->output->messages, line);
        }
    }
}

static void add_counts(Report *report, Text bytes) {
    InstanceCounts counts;
    memcpy(&counts, bytes.data, sizeof counts);
    report->counts.warnings += counts.warnings;
    for (size_t i = 0; i < ACCEPTANCE_COUNT; i++)
        report->counts.accepted[i] += counts.accepted[i];
}

static void add_chunk(Report *report, Channel channel, Text text) {
    switch (channel) {
    case CHANNEL_MESSAGES: buffer_add(&report->output->messages, text); break;
    case CHANNEL_TRACE: add_trace(report, text); break;
    case CHANNEL_ONCE: add_once(report, text); break;
    case CHANNEL_REJECTS: buffer_add(&report->output->rejects, text); break;
    case CHANNEL_TALLY: tally_add(&report->tally, text); break;
    case CHANNEL_COUNTS: add_counts(report, text); break;
    default:
        if (report->renderer->add)
            report->renderer->add(&report->whole, (EntryKind)channel, text);
        else
            buffer_add(&report->output->results, text);
    }
}

void report_add(Report *report, const Rendered *rendered) {
    for (size_t at = 0; at < rendered->bytes.length;) {
        Chunk chunk;
        memcpy(&chunk, rendered->bytes.data + at, sizeof chunk);
        Text text = {rendered->bytes.data + at + sizeof chunk, chunk.length};
        at += sizeof chunk + text.length;
        add_chunk(report, (Channel)chunk.channel, text);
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

/* Prints the note, if there is one, and empties it. */
static void add_note(Report *report, Buffer *note) {
    if (note->length && !report->options.quiet)
        line_add_note(&report->output->messages, (Place){0}, buffer_text(note),
                      report->options.color_messages);
    note->length = 0;
}

static void add_late_problems(Report *report) {
    FOR_LIST (problem, report->problems.list)
        problem_add_line(&report->output->messages, problem, report->options.color_messages);
    problems_free(&report->problems);
}

static void add_tally(Report *report) {
    const ReportOptions *options = &report->options;
    Tally *tally = &report->tally;
    if (report->renderer->counts_kinds) {
        tally_print(tally, &report->output->results, SIZE_MAX, options->color_results);
    } else if (tally->total >= MANY_FAULTS && tally->rows.count < tally->total) {
        buffer_printf(&report->output->messages, "The commonest of %zu faults%s:\n", tally->total,
                      tally->rows.count > COMMONEST_KINDS ? " (-o summary lists every kind)" : "");
        tally_print(tally, &report->output->messages, COMMONEST_KINDS, options->color_messages);
    }
}

/* What was accepted or skipped is counted aloud, on a terminal or not. */
static bool shows_totals(const Report *report, const Summary *summary) {
    const ReportOptions *options = &report->options;
    bool never_began = !summary->files && !summary->skipped_files && summary->status != STATUS_OK;
    if (never_began || options->is_about_schemas || options->quiet)
        return false;
    return options->verbose || options->format == OUTPUT_PRETTY ||
           (options->format == OUTPUT_SUMMARY && report->tally.total) ||
           summary->instances[OUTCOME_SKIPPED] || totals_accepted(&report->counts);
}

Status report_finish(Report *report, const Summary *summary) {
    const ReportOptions *options = &report->options;
    Summary final = *summary;
    Buffer baseline_note = {0}, status_note = {0};
    if (options->baseline && summary->status != STATUS_BAD_USAGE)
        baseline_finish(options->baseline, &baseline_note, &report->problems);
    final.status = status_worst(totals_status(options, summary, &report->counts, &status_note),
                                report->problems.worst);
    if (report->renderer->finish && !options->quiet)
        report->renderer->finish(&report->whole, &final);
    add_tally(report);
    add_late_problems(report);
    add_note(report, &baseline_note);
    if (shows_totals(report, &final))
        totals_add_line(&report->output->messages, &final, &report->counts,
                        options->color_messages);
    add_note(report, &status_note);
    buffer_free(&baseline_note);
    buffer_free(&status_note);
    tally_free(&report->tally);
    map_free(&report->said);
    arena_free(&report->arena);
    free(report);
    return final.status;
}
