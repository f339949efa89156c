/* Takes one instance from its verdict to its count and its report. */
#include "stream/checker.h"

#include "document/writer.h"

static Status outcome_status(const Checker *checker, Outcome outcome) {
    const RunOptions *options = checker->worker->options;
    if (outcome == OUTCOME_NO_VERDICT)
        return checker->blames_schema ? STATUS_BAD_SCHEMA : STATUS_NO_VERDICT;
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

Checker checker_new(Worker *worker, const Job *job, OutputSlot *slot) {
    const RunOptions *options = worker->options;
    Checker checker = {worker, job, slot, worker_evaluators(worker, job->program),
                       .record_kind = PIECE_RECORD};
    checker.only_counts = !checker_must_report(&checker, OUTCOME_VALID) &&
                          !job->exempt_schema_key && options->pruning == PRUNE_NONE &&
                          options->pass != PASS_VALID;
    return checker;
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

static void copy_if_passed(Checker *checker, Outcome outcome) {
    const RunOptions *options = checker->worker->options;
    bool is_bad = outcome == OUTCOME_INVALID || outcome == OUTCOME_MALFORMED;
    if (options->pass == PASS_VALID ? outcome == OUTCOME_VALID
                                    : options->pass == PASS_INVALID && is_bad)
        batch_add(batch_with_room(checker), checker->record_kind, checker->record);
}

Reporter *checker_begin(Checker *checker, Position position) {
    const char *path = checker->job->path;
    Text name = strcmp(path, "-") == 0 ? TEXT("<stdin>") : text_of(path);
    Reporter *reporter = worker_reporter(checker->worker);
    reporter_begin(reporter, (Place){name, position});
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
    return checker->evaluators.pruner ? &checker->worker->pruned : &checker->worker->document;
}

static Verdict find_verdict(Checker *checker) {
    Worker *worker = checker->worker;
    if (checker->evaluators.pruner) {
        checker->trouble = prune(checker->evaluators.pruner, &worker->document, &worker->pruned);
        checker->trouble_offset = document_offset(&worker->document, worker->document.values);
        if (checker->trouble.length)
            return VERDICT_NONE;
        if (worker->options->pruning == PRUNE_ONLY)
            return print_pruned(checker, &worker->pruned);
    }
    const Value *root = checked_document(checker)->values;
    const Value *named =
        checker->job->exempt_schema_key ? value_member(root, TEXT("$schema")) : NULL;
    checker->subject = (Subject){.value = root, .exempt_key = named ? named - 1 : NULL};
    return engine_verdict(checker->evaluators.engine, &checker->subject);
}

bool checker_check_fully(Checker *checker, Text record) {
    checker->record = record;
    checker->verdict = find_verdict(checker);
    if (checker->verdict != VERDICT_VALID || checker_must_report(checker, OUTCOME_VALID))
        return false;
    copy_if_passed(checker, OUTCOME_VALID);
    checker_count(checker, OUTCOME_VALID);
    return true;
}

/* False if explaining ran into a limit. */
static bool add_findings(Checker *checker, Locator *locator) {
    const ReportNeeds *needs = &checker->worker->needs;
    if (!(checker->verdict == VERDICT_VALID ? needs->explain_valid : needs->explain_invalid))
        return true;
    const Finding *root =
        engine_explain(checker->evaluators.engine, &checker->subject, needs->explain);
    if (root)
        reporter_add_findings(checker->worker->reporter, root, checked_document(checker), locator);
    return root != NULL;
}

void checker_report(Checker *checker, Locator *locator) {
    const Document *document = &checker->worker->document;
    Position start = locate(locator, document_offset(document, document->values));
    Reporter *reporter = checker_begin(checker, start);
    Outcome outcome = OUTCOME_NO_VERDICT;
    if (checker->trouble.length) {
        reporter_set_no_verdict(reporter, locate(locator, checker->trouble_offset),
                                checker->trouble);
    } else if (checker->verdict == VERDICT_NONE || !add_findings(checker, locator)) {
        reporter_set_no_verdict(reporter, start, engine_error(checker->evaluators.engine));
        checker->blames_schema =
            engine_error_status(checker->evaluators.engine) == STATUS_BAD_SCHEMA;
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

void checker_refused(Checker *checker, ReadStatus status, const ReadError *error, Text record,
                     Locator *locator) {
    Text value = text_trim(record);
    size_t start = value.length ? (size_t)(value.data - locator->source.data) : locator->offset;
    checker_begin(checker, locate(locator, start));
    Outcome outcome = checker_set_refused(checker, status, error, locator);
    checker->record = record;
    copy_if_passed(checker, outcome);
    checker_end(checker, outcome);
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

void checker_empty(Checker *checker) {
    if (!checker->worker->options->allow_empty)
        checker_unread(checker, OUTCOME_MALFORMED, FILE_START,
                       TEXT("no document: the input is empty; --allow-empty accepts that"));
}
