/* Takes a value that has been read, and has its schema, to its verdict and its report. */
#include "stream/checker.h"

#include "document/writer.h"
#include "stream/choice.h"
#include "stream/outcome.h"
#include "stream/spool.h"

static bool reports_valid(const Worker *worker) {
    return worker->needs.valid_instances || worker->needs.explain_valid ||
           worker->options->report.expect_invalid;
}

Checker checker_new(Worker *worker, FileCheck *file, OutputSlot *slot) {
    const RunOptions *options = worker->options;
    const Job *job = file->job;
    Checker checker = {worker, file, slot, .syntax = file->syntax};
    bool only_counts = !reports_valid(worker) && !worker->needs.warnings &&
                       options->pruning == PRUNE_NONE && options->pass != PASS_VALID &&
                       !checker_profile(&checker);
    if (job->chooser) {
        checker.query = choice_query(worker, file);
        checker.chooses_quickly = only_counts && !job->chooser->needs_order;
        return checker;
    }
    checker.choice = (Choice){CHOICE_CHECK, job->program,
                              .exempt_schema_key = job->exempt_schema_key, .guess = job->guess};
    checker.evaluators = worker_evaluators(worker, job->program);
    checker.only_counts = only_counts && !job->exempt_schema_key;
    return checker;
}

/* Whether the next YAML document has arrived must make no difference to an excerpt. */
Locator *checker_locator(Checker *checker) {
    Locator *locator = &checker->locator;
    if (checker->move_locator)
        checker->move_locator(checker);
    if (checker->yaml && checker->record.length)
        locator->source.length =
            (size_t)(checker->record.data - locator->source.data) + checker->record.length;
    return locator;
}

Position checker_position(Checker *checker, const Value *value) {
    Locator *locator = checker_locator(checker);
    if (value)
        return locate(locator, document_offset(&checker->worker->document, value));
    Text content = text_trim(checker->record);
    return locate(locator,
                  content.length ? (size_t)(content.data - locator->source.data) : locator->offset);
}

void checker_conclude(Checker *checker, Verdict verdict) {
    Worker *worker = checker->worker;
    const Evaluators *evaluators = checker->evaluators;
    Evaluated evaluated = {evaluators->engine, &checker->subject, verdict,
                           .document = evaluators->pruner ? &worker->pruned : &worker->document};
    if (evaluators->warnings && verdict != VERDICT_NONE)
        evaluated.warnings = find_warnings(evaluators->warnings, &checker->subject);
    if (verdict == VERDICT_VALID && !evaluated.warnings.first && !reports_valid(worker)) {
        outcome_copy(checker, OUTCOME_VALID);
        outcome_count(checker, OUTCOME_VALID);
        return;
    }
    Position start = checker_position(checker, checker->subject.value);
    evaluated.locator = &checker->locator;
    Reporter *reporter = outcome_begin(checker, start);
    if (verdict != VERDICT_NONE && reporter_add_verdict(reporter, &evaluated))
        outcome_end(checker, verdict == VERDICT_VALID ? OUTCOME_VALID : OUTCOME_INVALID);
    else
        outcome_end_undecided(checker, start, engine_error(evaluators->engine),
                              engine_error_status(evaluators->engine));
}

/* For trouble at `culprit`, which is in the instance `root`. */
static void give_no_verdict(Checker *checker, const Value *root, const Value *culprit, Text message,
                            Status status) {
    outcome_begin(checker, checker_position(checker, root));
    outcome_end_undecided(checker, checker_position(checker, culprit), message, status);
}

static void print_spooled(Checker *checker, const Value *root) {
    Spool *spool = checker->spool;
    if (!spool->error)
        spool_print(spool, checker->abridged, root, checker->slot);
    if (!spool->error) {
        outcome_count(checker, OUTCOME_VALID);
        return;
    }
    Buffer message = {0};
    buffer_printf(&message,
                  "cannot keep the pruned items in a temporary file: %s; TMPDIR says where",
                  strerror(spool->error));
    give_no_verdict(checker, root, root, buffer_text(&message), STATUS_NO_VERDICT);
    buffer_free(&message);
}

/* `jsv prune` prints in place of validating. */
static void print_pruned(Checker *checker, const Value *root) {
    Batch *batch = outcome_batch(checker);
    Buffer *out = &batch->content.bytes;
    size_t start = out->length;
    if (!json_write(out, root)) {
        out->length = start;
        const Value *culprit = root;
        while (culprit->kind != KIND_FRACTION || ascii_is_digit(culprit->text[culprit->length - 1]))
            culprit++;
        give_no_verdict(checker, root, culprit, TEXT(PRUNE_CANNOT_PRINT), STATUS_NO_VERDICT);
    } else if (checker->spool) {
        out->length = start;
        print_spooled(checker, root);
    } else {
        buffer_add_byte(out, '\n');
        batch_close_piece(batch, PIECE_RECORD, start);
        outcome_count(checker, OUTCOME_VALID);
    }
}

static void validate(Checker *checker, const Value *root) {
    const Value *named =
        checker->choice.exempt_schema_key ? value_member(root, TEXT("$schema")) : NULL;
    Subject *subject = &checker->subject;
    *subject = (Subject){
        .value = root, .exempt_key = named ? named - 1 : NULL, .profile = checker_profile(checker)};
    if (checker->abridged) {
        subject->tallies = checker->abridged->tallies.items;
        subject->tally_count = checker->abridged->tallies.count;
    }
    checker_conclude(checker, engine_verdict(checker->evaluators->engine, subject));
    *subject = (Subject){0};
}

static void check_with_program(Checker *checker, const Value *root) {
    Worker *worker = checker->worker;
    Pruner *pruner = checker->evaluators->pruner;
    const Abridged *abridged = checker->abridged;
    Text trouble = pruner ? prune(pruner, &worker->document, root, &worker->pruned) : TEXT("");
    if (trouble.length)
        give_no_verdict(checker, root, root, trouble, STATUS_NO_VERDICT);
    else if (abridged && abridged->trouble.message.length)
        give_no_verdict(checker, root, root, buffer_text(&abridged->trouble.message),
                        abridged->trouble.status);
    else if (worker->options->pruning == PRUNE_ONLY)
        print_pruned(checker, worker->pruned.values);
    else
        validate(checker, pruner ? worker->pruned.values : root);
}

static void report_chosen_fault(Checker *checker, const Value *value) {
    const Choice *choice = &checker->choice;
    Reporter *reporter = outcome_begin(checker, checker_position(checker, value));
    reporter_set_fault(reporter, &checker->worker->document,
                       choice->culprit ? choice->culprit : value, &checker->locator,
                       text_of(choice->message));
    outcome_end(checker, OUTCOME_INVALID);
}

void checker_check_value(Checker *checker, const Value *value) {
    if (checker->slot->batch.stops_run)
        return;
    switch (checker->choice.kind) {
    case CHOICE_CHECK: check_with_program(checker, value); break;
    case CHOICE_FAULT: report_chosen_fault(checker, value); break;
    case CHOICE_PARTS: choice_check_parts(checker); break;
    default: choice_skip(checker, value);
    }
}
