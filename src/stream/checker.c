#include "stream/checker.h"

#include "document/writer.h"

static Status outcome_status(const Judge *judge, Outcome outcome) {
    const RunOptions *options = judge->worker->options;
    if (outcome == OUTCOME_NO_VERDICT)
        return judge->blames_schema ? STATUS_BAD_SCHEMA : STATUS_NO_VERDICT;
    Outcome wanted = options->report.expect_invalid ? OUTCOME_INVALID : OUTCOME_VALID;
    return outcome == wanted ? STATUS_OK : STATUS_BAD_DATA;
}

bool judge_must_report(const Judge *judge, Outcome outcome) {
    const Worker *worker = judge->worker;
    if (outcome != OUTCOME_VALID)
        return true;
    return worker->options->pruning != PRUNE_ONLY &&
           (worker->needs.valid_instances || worker->needs.explain_valid ||
            worker->options->report.expect_invalid);
}

Judge judge_new(Worker *worker, const Job *job, Turn *turn) {
    const RunOptions *options = worker->options;
    Judge judge = {worker, job, turn, worker_tools(worker, job->program),
                   .record_kind = PIECE_RECORD};
    judge.only_counts = !judge_must_report(&judge, OUTCOME_VALID) && !job->exempt_schema_key &&
                        options->pruning == PRUNE_NONE && options->pass != PASS_VALID;
    return judge;
}

/* Called before each addition, so that a batch stays small however much one block has to say. */
static Batch *batch_with_room(Judge *judge) {
    if (turn_is_big(judge->turn))
        turn_offer(judge->turn);
    return &judge->turn->batch;
}

void judge_count(Judge *judge, Outcome outcome) {
    const RunOptions *options = judge->worker->options;
    Batch *batch = &judge->turn->batch;
    Status status = outcome_status(judge, outcome);
    judge->blames_schema = false;
    batch->summary.instances[outcome]++;
    batch->summary.status = status_worst(batch->summary.status, status);
    batch->stops_run |= status != STATUS_OK && options->fail_fast;
}

static void copy_if_passed(Judge *judge, Outcome outcome) {
    const RunOptions *options = judge->worker->options;
    bool is_bad = outcome == OUTCOME_INVALID || outcome == OUTCOME_MALFORMED;
    if (options->pass == PASS_VALID ? outcome == OUTCOME_VALID
                                    : options->pass == PASS_INVALID && is_bad)
        batch_add(batch_with_room(judge), judge->record_kind, judge->record);
}

Reporter *judge_begin(Judge *judge, Position position) {
    const char *path = judge->job->path;
    Text name = strcmp(path, "-") == 0 ? TEXT("<stdin>") : text_of(path);
    Reporter *reporter = worker_reporter(judge->worker);
    reporter_begin(reporter, (Place){name, position});
    return reporter;
}

void judge_end(Judge *judge, Outcome outcome) {
    Batch *batch = batch_with_room(judge);
    size_t start = batch->content.bytes.length;
    reporter_end(judge->worker->reporter, outcome, &batch->content);
    batch_close_piece(batch, PIECE_RENDERED, start);
    judge_count(judge, outcome);
}

/* `jsv prune` prints in place of validating. */
static Verdict print_pruned(Judge *judge, const Document *pruned) {
    Batch *batch = batch_with_room(judge);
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
    judge->trouble = TEXT("cannot print this document, since JSON has no Infinity or NaN");
    judge->trouble_offset = document_offset(pruned, culprit);
    return VERDICT_NONE;
}

static const Document *judged_document(const Judge *judge) {
    return judge->tools.pruner ? &judge->worker->pruned : &judge->worker->document;
}

static Verdict find_verdict(Judge *judge) {
    Worker *worker = judge->worker;
    if (judge->tools.pruner) {
        judge->trouble = prune(judge->tools.pruner, &worker->document, &worker->pruned);
        judge->trouble_offset = document_offset(&worker->document, worker->document.values);
        if (judge->trouble.length)
            return VERDICT_NONE;
        if (worker->options->pruning == PRUNE_ONLY)
            return print_pruned(judge, &worker->pruned);
    }
    const Value *root = judged_document(judge)->values;
    const Value *named = judge->job->exempt_schema_key ? value_member(root, TEXT("$schema")) : NULL;
    judge->subject = (Subject){.value = root, .exempt_key = named ? named - 1 : NULL};
    return engine_verdict(judge->tools.engine, &judge->subject);
}

bool judge_fully(Judge *judge, Text record) {
    judge->record = record;
    judge->verdict = find_verdict(judge);
    if (judge->verdict != VERDICT_VALID || judge_must_report(judge, OUTCOME_VALID))
        return false;
    copy_if_passed(judge, OUTCOME_VALID);
    judge_count(judge, OUTCOME_VALID);
    return true;
}

/* False if explaining ran into a limit. */
static bool add_findings(Judge *judge, Locator *locator) {
    const ReportNeeds *needs = &judge->worker->needs;
    if (!(judge->verdict == VERDICT_VALID ? needs->explain_valid : needs->explain_invalid))
        return true;
    const Finding *root = engine_explain(judge->tools.engine, &judge->subject, needs->explain);
    if (root)
        reporter_add_findings(judge->worker->reporter, root, judged_document(judge), locator);
    return root != NULL;
}

void judge_report(Judge *judge, Locator *locator) {
    const Document *document = &judge->worker->document;
    Position start = locate(locator, document_offset(document, document->values));
    Reporter *reporter = judge_begin(judge, start);
    Outcome outcome = OUTCOME_NO_VERDICT;
    if (judge->trouble.length) {
        reporter_set_trouble(reporter, locate(locator, judge->trouble_offset), judge->trouble);
    } else if (judge->verdict == VERDICT_NONE || !add_findings(judge, locator)) {
        reporter_set_trouble(reporter, start, engine_trouble(judge->tools.engine));
        judge->blames_schema = engine_trouble_status(judge->tools.engine) == STATUS_BAD_SCHEMA;
    } else {
        outcome = judge->verdict == VERDICT_VALID ? OUTCOME_VALID : OUTCOME_INVALID;
    }
    copy_if_passed(judge, outcome);
    judge_end(judge, outcome);
}

Outcome judge_set_refused(Judge *judge, ReadStatus status, const ReadError *error,
                          Locator *locator) {
    if (status == READ_MALFORMED) {
        reporter_set_malformed(judge->worker->reporter, error, locator);
        return OUTCOME_MALFORMED;
    }
    Buffer message = {0};
    Position position = read_error_describe(error, locator, &message);
    reporter_set_trouble(judge->worker->reporter, position, buffer_text(&message));
    buffer_free(&message);
    return OUTCOME_NO_VERDICT;
}

void judge_refused(Judge *judge, ReadStatus status, const ReadError *error, Text record,
                   Locator *locator) {
    Text value = text_trim(record);
    size_t start = value.length ? (size_t)(value.data - locator->source.data) : locator->offset;
    judge_begin(judge, locate(locator, start));
    Outcome outcome = judge_set_refused(judge, status, error, locator);
    judge->record = record;
    copy_if_passed(judge, outcome);
    judge_end(judge, outcome);
}

Outcome judge_set_unread(Judge *judge, Outcome outcome, Position position, Text message) {
    if (outcome == OUTCOME_NO_VERDICT) {
        reporter_set_trouble(judge->worker->reporter, position, message);
        return outcome;
    }
    ReadError error;
    read_fail(&error, READ_MALFORMED, 0, "%.*s", TEXT_ARGS(message));
    Locator locator = locator_new(buffer_text(&(Buffer){0}), position);
    return judge_set_refused(judge, READ_MALFORMED, &error, &locator);
}

void judge_unread(Judge *judge, Outcome outcome, Position position, Text message) {
    judge_begin(judge, position);
    judge_end(judge, judge_set_unread(judge, outcome, position, message));
}

void judge_empty(Judge *judge) {
    if (!judge->worker->options->allow_empty)
        judge_unread(judge, OUTCOME_MALFORMED, FILE_START,
                     TEXT("no document: the input is empty; --allow-empty accepts that"));
}
