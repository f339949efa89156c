#include "report/totals.h"

#include "fault/phrase.h"
#include "report/line.h"

size_t summary_instances(const Summary *summary) {
    size_t total = 0;
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        total += summary->instances[i];
    return total;
}

size_t totals_accepted(const InstanceCounts *counts) {
    size_t total = 0;
    for (size_t i = 0; i < ACCEPTANCE_COUNT; i++)
        total += counts->accepted[i];
    return total;
}

static void add_outcomes(Buffer *out, const Summary *summary) {
    static const char *const WORDS[OUTCOME_COUNT] = {"valid", "invalid", "malformed", "not checked",
                                                     "skipped"};
    if (summary_instances(summary) != summary->files) {
        phrase_count(out, summary_instances(summary), "instance");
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
}

void totals_add_line(Buffer *out, const Summary *summary, const InstanceCounts *counts,
                     bool color) {
    static const char *const WAYS[ACCEPTANCE_COUNT] = {"an ignore", "a comment", "the baseline"};
    line_add_style(out, summary->status == STATUS_OK ? STYLE_GREEN : STYLE_RED, color);
    add_outcomes(out, summary);
    line_add_style(out, STYLE_OFF, color);
    if (counts->warnings) {
        buffer_add(out, TEXT("; "));
        phrase_count(out, counts->warnings, "warning");
    }
    for (size_t i = 0; i < ACCEPTANCE_COUNT; i++) {
        if (counts->accepted[i]) {
            buffer_add(out, TEXT("; "));
            phrase_count(out, counts->accepted[i], "fault");
            buffer_printf(out, " accepted by %s", WAYS[i]);
        }
    }
    if (summary->skipped_files) {
        buffer_add(out, TEXT("; skipped "));
        phrase_count(out, summary->skipped_files, "file");
        buffer_add(out, TEXT(" with no usable schema"));
    }
    buffer_add_byte(out, '\n');
}

/* Input that was never read may hold any number of bad instances, so no limit covers it. */
static bool tolerates(const InvalidLimit *limit, const Summary *summary, Buffer *note) {
    size_t bad = summary->instances[OUTCOME_INVALID] + summary->instances[OUTCOME_MALFORMED];
    size_t checked = bad + summary->instances[OUTCOME_VALID];
    if (!bad)
        return false;
    if (summary->unread) {
        buffer_add_string(note, "--max-invalid does not cover input that is missing or cut off");
        return false;
    }
    /* A percentage such as 0.7 is not exact in binary, and a share that equals it must pass. */
    const double slack = 1 + 1e-12;
    bool is_within = limit->is_percent
                         ? (double)bad * 100 <= limit->percent * (double)checked * slack
                         : bad <= limit->count;
    buffer_printf(note, "%zu of ", bad);
    phrase_count(note, checked, "instance");
    buffer_printf(note, " (%.3g%%) invalid or malformed: %s --max-invalid ",
                  (double)bad * 100 / (double)checked, is_within ? "within" : "more than");
    if (limit->is_percent)
        buffer_printf(note, "%g%%", limit->percent);
    else
        buffer_add_unsigned(note, limit->count);
    return is_within;
}

Status totals_status(const ReportOptions *options, const Summary *summary,
                     const InstanceCounts *counts, Buffer *note) {
    Status status = summary->status;
    if (status == STATUS_BAD_DATA && options->max_invalid.is_set &&
        tolerates(&options->max_invalid, summary, note))
        status = STATUS_OK;
    if (status == STATUS_OK && counts->warnings && options->warnings == WARNINGS_ERROR) {
        buffer_add_string(note, note->length ? "; " : "");
        phrase_count(note, counts->warnings, "warning");
        buffer_add_string(note, ", and --warnings error makes that a failure");
        status = STATUS_BAD_DATA;
    }
    return status;
}
