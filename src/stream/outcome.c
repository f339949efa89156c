/* Counts instances, and has the worker's reporter render them into the slot's batch. */
#include "stream/outcome.h"

#include "base/quote.h"

void outcome_count_file(Checker *checker) {
    FileCheck *file = checker->file;
    if (file->is_counted)
        return;
    file->is_counted = true;
    checker->slot->batch.summary.files++;
    checker->slot->batch.summary.instances[OUTCOME_SKIPPED] += file->skipped;
}

static void count(Checker *checker, Outcome outcome, Status status) {
    Batch *batch = &checker->slot->batch;
    batch->summary.instances[outcome]++;
    batch->summary.status = status_worst(batch->summary.status, status);
    batch->stops_run |= status != STATUS_OK && checker->worker->options->fail_fast;
}

void outcome_count(Checker *checker, Outcome outcome) {
    bool expects_invalid = checker->worker->options->report.expect_invalid;
    bool passes = outcome == OUTCOME_SKIPPED ||
                  outcome == (expects_invalid ? OUTCOME_INVALID : OUTCOME_VALID);
    count(checker, outcome, passes ? STATUS_OK : STATUS_BAD_DATA);
}

Batch *outcome_batch(Checker *checker) {
    if (slot_is_big(checker->slot))
        slot_try_flush(checker->slot);
    return &checker->slot->batch;
}

/* A list is one record, so it is copied or not once all its parts have been checked. */
void outcome_copy(Checker *checker, Outcome outcome) {
    const RunOptions *options = checker->worker->options;
    bool is_bad = outcome == OUTCOME_INVALID || outcome == OUTCOME_MALFORMED;
    if (checker->part_depth) {
        checker->has_bad_part |= is_bad;
        checker->has_undecided_part |= !is_bad && outcome != OUTCOME_VALID;
    } else if (options->pass == PASS_VALID ? outcome == OUTCOME_VALID
                                           : options->pass == PASS_INVALID && is_bad) {
        batch_add(outcome_batch(checker), checker->yaml ? PIECE_YAML_RECORD : PIECE_RECORD,
                  checker->record);
    }
}

Reporter *outcome_begin(Checker *checker, Position position) {
    outcome_count_file(checker);
    Reporter *reporter = worker_reporter(checker->worker);
    reporter_start(reporter, &(InstanceInfo){{checker->file->name, position},
                                             checker->record,
                                             checker->syntax,
                                             checker->choice.program,
                                             checker->file->job->ignores,
                                             checker->choice.guess});
    if (reporter_needs_order(reporter))
        slot_flush(checker->slot);
    return reporter;
}

static void render(Checker *checker, Outcome outcome) {
    outcome_copy(checker, outcome);
    Batch *batch = outcome_batch(checker);
    size_t start = batch->content.bytes.length;
    bool is_only_results = reporter_end(checker->worker->reporter, outcome, &batch->content);
    batch_close_piece(batch, is_only_results ? PIECE_RESULTS : PIECE_RENDERED, start);
}

void outcome_end(Checker *checker, Outcome outcome) {
    outcome = reporter_outcome(checker->worker->reporter, outcome);
    render(checker, outcome);
    outcome_count(checker, outcome);
}

void outcome_end_undecided(Checker *checker, Position position, Text message, Status status) {
    Outcome outcome = status == STATUS_OK ? OUTCOME_SKIPPED : OUTCOME_NO_VERDICT;
    if (outcome == OUTCOME_SKIPPED)
        reporter_set_skipped(checker->worker->reporter, position, message);
    else
        reporter_set_no_verdict(checker->worker->reporter, position, message);
    render(checker, outcome);
    count(checker, outcome, status);
}

void outcome_report_unread(Checker *checker, Outcome outcome, Position position, Text message) {
    checker->record = TEXT("");
    Reporter *reporter = outcome_begin(checker, position);
    checker->slot->batch.summary.unread++;
    if (outcome == OUTCOME_NO_VERDICT) {
        outcome_end_undecided(checker, position, message, STATUS_NO_VERDICT);
        return;
    }
    ReadError error;
    read_fail(&error, READ_MALFORMED, 0, "%.*s", TEXT_ARGS(message));
    Locator locator = locator_new(buffer_text(&(Buffer){0}), position);
    reporter_set_malformed(reporter, &error, &locator);
    outcome_end(checker, OUTCOME_MALFORMED);
}

void outcome_note(Checker *checker, Text message) {
    if (!checker->worker->options->report.verbose)
        return;
    Batch *batch = outcome_batch(checker);
    Buffer *line = &batch->content.bytes;
    size_t start = line->length;
    buffer_add_safe(line, checker->file->name);
    buffer_add_string(line, ": ");
    buffer_add_safe(line, message);
    buffer_add_byte(line, '\n');
    batch_close_piece(batch, PIECE_NOTE, start);
}
