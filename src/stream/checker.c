/* Takes one instance from its verdict to its count and its report. */
#include "stream/checker.h"

#include "base/quote.h"
#include "document/writer.h"
#include "stream/choice.h"

#define OUTCOME_SKIPPED OUTCOME_VALID

static Status outcome_status(const Checker *checker, Outcome outcome) {
    const RunOptions *options = checker->worker->options;
    if (outcome == OUTCOME_NO_VERDICT)
        return checker->blames_schema ? STATUS_BAD_SCHEMA : STATUS_NO_VERDICT;
    if (outcome == OUTCOME_SKIPPED)
        return STATUS_OK;
    Outcome wanted = options->report.expect_invalid ? OUTCOME_INVALID : OUTCOME_VALID;
    return outcome == wanted ? STATUS_OK : STATUS_BAD_DATA;
}

bool checker_must_report(const Checker *checker, Outcome outcome) {
    const Worker *worker = checker->worker;
    if (outcome != OUTCOME_VALID)
        return true;
    return worker->options->pruning != PRUNE_ONLY &&
           (worker->needs.valid_instances || worker->needs.explain_valid ||
            worker->options->report.expect_invalid);
}

Checker checker_new(Worker *worker, FileCheck *file, OutputSlot *slot) {
    const RunOptions *options = worker->options;
    const Job *job = file->job;
    Checker checker = {worker, file, slot, .record_kind = PIECE_RECORD};
    if (job->chooser)
        return checker;
    checker.choice = (Choice){CHOICE_CHECK, job->program,
                              .exempt_schema_key = job->exempt_schema_key, .guess = job->guess};
    checker.evaluators = worker_evaluators(worker, job->program);
    checker.only_counts = !checker_must_report(&checker, OUTCOME_VALID) &&
                          !job->exempt_schema_key && options->pruning == PRUNE_NONE &&
                          options->pass != PASS_VALID;
    return checker;
}

Locator *checker_locator(Checker *checker) {
    if (checker->move_locator)
        checker->move_locator(checker);
    return &checker->locator;
}

Position checker_position(Checker *checker, const Value *value) {
    Locator *locator = checker_locator(checker);
    if (value)
        return locate(locator, document_offset(&checker->worker->document, value));
    Text content = text_trim(checker->record);
    return locate(locator,
                  content.length ? (size_t)(content.data - locator->source.data) : locator->offset);
}

Text checker_file_name(const Checker *checker) {
    const char *path = checker->file->job->path;
    return strcmp(path, "-") == 0 ? TEXT("<stdin>") : text_of(path);
}

void checker_count_file(Checker *checker) {
    FileCheck *file = checker->file;
    if (file->is_counted)
        return;
    file->is_counted = true;
    checker->slot->batch.summary.files++;
    checker->slot->batch.summary.instances[OUTCOME_SKIPPED] += file->skipped;
}

void checker_note(Checker *checker, Text message) {
    if (!checker->worker->options->report.verbose)
        return;
    Batch *batch = &checker->slot->batch;
    Buffer *line = &batch->content.bytes;
    size_t start = line->length;
    buffer_add_safe(line, checker_file_name(checker));
    buffer_add_string(line, ": ");
    buffer_add_safe(line, message);
    buffer_add_byte(line, '\n');
    batch_close_piece(batch, PIECE_NOTE, start);
}

/* Called before each addition, so that a batch stays small however much one block has to say. */
static Batch *batch_with_room(Checker *checker) {
    if (slot_is_big(checker->slot))
        slot_try_flush(checker->slot);
    return &checker->slot->batch;
}

void checker_count(Checker *checker, Outcome outcome) {
    const RunOptions *options = checker->worker->options;
    Batch *batch = &checker->slot->batch;
    Status status = outcome_status(checker, outcome);
    checker->blames_schema = false;
    batch->summary.instances[outcome]++;
    batch->summary.status = status_worst(batch->summary.status, status);
    batch->stops_run |= status != STATUS_OK && options->fail_fast;
}

/* A list is one record, so it is copied or not when all its parts have been checked. */
static void copy_if_passed(Checker *checker, Outcome outcome) {
    const RunOptions *options = checker->worker->options;
    bool is_bad = outcome == OUTCOME_INVALID || outcome == OUTCOME_MALFORMED;
    if (checker->part_depth) {
        checker->has_bad_part |= is_bad;
        checker->has_undecided_part |= !is_bad && outcome != OUTCOME_VALID;
    } else if (options->pass == PASS_VALID ? outcome == OUTCOME_VALID
                                           : options->pass == PASS_INVALID && is_bad) {
        batch_add(batch_with_room(checker), checker->record_kind, checker->record);
    }
}

Reporter *checker_begin(Checker *checker, Position position) {
    checker_count_file(checker);
    Reporter *reporter = worker_reporter(checker->worker);
    reporter_begin(reporter, (Place){checker_file_name(checker), position});
    return reporter;
}

void checker_end(Checker *checker, Outcome outcome) {
    Batch *batch = batch_with_room(checker);
    size_t start = batch->content.bytes.length;
    reporter_end(checker->worker->reporter, outcome, &batch->content);
    batch_close_piece(batch, PIECE_RENDERED, start);
    checker_count(checker, outcome);
}

/* `jsv prune` prints in place of validating. */
static Verdict print_pruned(Checker *checker, const Document *pruned) {
    Batch *batch = batch_with_room(checker);
    Buffer *out = &batch->content.bytes;
    size_t start = out->length;
    if (json_write(out, pruned->values)) {
        buffer_add_byte(out, '\n');
        batch_close_piece(batch, PIECE_RECORD, start);
        return VERDICT_VALID;
    }
    out->length = start;
    const Value *culprit = pruned->values;
    while (culprit->kind != KIND_FRACTION || ascii_is_digit(culprit->text[culprit->length - 1]))
        culprit++;
    checker->trouble = TEXT("cannot print this document, since JSON has no Infinity or NaN");
    checker->trouble_offset = document_offset(pruned, culprit);
    return VERDICT_NONE;
}

static const Document *checked_document(const Checker *checker) {
    return checker->evaluators->pruner ? &checker->worker->pruned : &checker->worker->document;
}

static Verdict find_verdict(Checker *checker, const Value *root) {
    Worker *worker = checker->worker;
    if (checker->evaluators->pruner) {
        checker->trouble =
            prune(checker->evaluators->pruner, &worker->document, root, &worker->pruned);
        checker->trouble_offset = document_offset(&worker->document, root);
        if (checker->trouble.length)
            return VERDICT_NONE;
        if (worker->options->pruning == PRUNE_ONLY)
            return print_pruned(checker, &worker->pruned);
        root = worker->pruned.values;
    }
    const Value *named =
        checker->choice.exempt_schema_key ? value_member(root, TEXT("$schema")) : NULL;
    checker->subject = (Subject){.value = root, .exempt_key = named ? named - 1 : NULL};
    return engine_verdict(checker->evaluators->engine, &checker->subject);
}

static void report_chosen_fault(Checker *checker, const Value *value) {
    const Choice *choice = &checker->choice;
    checker_begin(checker, checker_position(checker, value));
    Position position = checker_position(checker, choice->culprit ? choice->culprit : value);
    Outcome outcome =
        checker_set_unread(checker, OUTCOME_MALFORMED, position, text_of(choice->message));
    copy_if_passed(checker, outcome);
    checker_end(checker, outcome);
}

static void check_parts(Checker *checker) {
    if (!checker->part_depth)
        checker->has_bad_part = checker->has_undecided_part = false;
    choice_check_parts(checker);
    copy_if_passed(checker, checker->has_bad_part         ? OUTCOME_INVALID
                            : checker->has_undecided_part ? OUTCOME_NO_VERDICT
                                                          : OUTCOME_VALID);
}

static void check_with_program(Checker *checker, const Value *value) {
    checker->subject.value = value;
    checker->verdict = find_verdict(checker, value);
    if (checker->verdict != VERDICT_VALID || checker_must_report(checker, OUTCOME_VALID)) {
        checker_report(checker);
        return;
    }
    copy_if_passed(checker, OUTCOME_VALID);
    checker_count(checker, OUTCOME_VALID);
}

void checker_check_value(Checker *checker, const Value *value) {
    switch (checker->choice.kind) {
    case CHOICE_CHECK: check_with_program(checker, value); break;
    case CHOICE_FAULT: report_chosen_fault(checker, value); break;
    case CHOICE_PARTS: check_parts(checker); break;
    default: checker->has_undecided_part = true; choice_skip(checker, value);
    }
}

void checker_check_chosen(Checker *checker) {
    if (!checker->slot->batch.stops_run)
        checker_check_value(checker, checker->worker->document.values);
}

/* False if explaining ran into a limit. */
static bool add_findings(Checker *checker, Locator *locator) {
    const ReportNeeds *needs = &checker->worker->needs;
    if (!(checker->verdict == VERDICT_VALID ? needs->explain_valid : needs->explain_invalid))
        return true;
    const Finding *root =
        engine_explain(checker->evaluators->engine, &checker->subject, needs->explain);
    if (root)
        reporter_add_findings(checker->worker->reporter, root, checked_document(checker), locator);
    return root != NULL;
}

void checker_report(Checker *checker) {
    Locator *locator = checker_locator(checker);
    Position start =
        locate(locator, document_offset(&checker->worker->document, checker->subject.value));
    Reporter *reporter = checker_begin(checker, start);
    Outcome outcome = OUTCOME_NO_VERDICT;
    if (checker->trouble.length) {
        reporter_set_no_verdict(reporter, locate(locator, checker->trouble_offset),
                                checker->trouble);
    } else if (checker->verdict == VERDICT_NONE || !add_findings(checker, locator)) {
        reporter_set_no_verdict(reporter, start, engine_error(checker->evaluators->engine));
        checker->blames_schema =
            engine_error_status(checker->evaluators->engine) == STATUS_BAD_SCHEMA;
    } else {
        outcome = checker->verdict == VERDICT_VALID ? OUTCOME_VALID : OUTCOME_INVALID;
    }
    copy_if_passed(checker, outcome);
    checker_end(checker, outcome);
}

Outcome checker_set_refused(Checker *checker, ReadStatus status, const ReadError *error,
                            Locator *locator) {
    if (status == READ_MALFORMED) {
        reporter_set_malformed(checker->worker->reporter, error, locator);
        return OUTCOME_MALFORMED;
    }
    Buffer message = {0};
    Position position = read_error_describe(error, locator, &message);
    reporter_set_no_verdict(checker->worker->reporter, position, buffer_text(&message));
    buffer_free(&message);
    return OUTCOME_NO_VERDICT;
}

void checker_refuse_chosen(Checker *checker, ReadStatus status, const ReadError *error) {
    if (checker->slot->batch.stops_run)
        return;
    if (checker->choice.kind == CHOICE_SKIP) {
        choice_skip(checker, NULL);
        return;
    }
    checker_begin(checker, checker_position(checker, NULL));
    Outcome outcome = checker_set_refused(checker, status, error, checker_locator(checker));
    copy_if_passed(checker, outcome);
    checker_end(checker, outcome);
}

void checker_refuse(Checker *checker, ReadStatus status, const ReadError *error, Text record) {
    checker_choose(checker, INSTANCE_REFUSED, error, record);
    checker_refuse_chosen(checker, status, error);
}

Outcome checker_set_unread(Checker *checker, Outcome outcome, Position position, Text message) {
    if (outcome == OUTCOME_NO_VERDICT) {
        reporter_set_no_verdict(checker->worker->reporter, position, message);
        return outcome;
    }
    ReadError error;
    read_fail(&error, READ_MALFORMED, 0, "%.*s", TEXT_ARGS(message));
    Locator locator = locator_new(buffer_text(&(Buffer){0}), position);
    return checker_set_refused(checker, READ_MALFORMED, &error, &locator);
}

void checker_unread(Checker *checker, Outcome outcome, Position position, Text message) {
    checker_begin(checker, position);
    checker_end(checker, checker_set_unread(checker, outcome, position, message));
}

void checker_empty(Checker *checker, Text text) {
    checker->move_locator = NULL;
    checker->locator = locator_new(text, FILE_START);
    checker_choose(checker, INSTANCE_EMPTY, NULL, text);
    if (checker->choice.kind == CHOICE_SKIP)
        choice_skip(checker, NULL);
    else if (!checker->worker->options->allow_empty)
        checker_unread(checker, OUTCOME_MALFORMED, FILE_START,
                       TEXT("no document: the input is empty; --allow-empty accepts that"));
}
