/* Asks a job's chooser about each instance, and acts on the answers that are not a program. */
#include "stream/choice.h"

#include "stream/outcome.h"

static Locator *query_locator(void *checker) {
    return checker_locator(checker);
}

static void report_problems(Checker *checker, Problems *problems) {
    OutputSlot *slot = checker->slot;
    const Problems *shared = checker->choice.shared_problems;
    Status status = problems->worst;
    if (shared && shared != checker->shared_problems && shared->list.count) {
        batch_add_problems(&slot->batch, checker->shared_problems = shared);
        status = status_worst(status, shared->worst);
    }
    if (problems->list.count)
        slot_take_problems(slot, problems);
    slot->batch.stops_run |= status != STATUS_OK && checker->worker->options->fail_fast;
}

/* With no order, there is no last reason to compare with. */
static void say_reason(Checker *checker, Text reason) {
    Buffer *last = &checker->file->reason;
    if (file_needs_order(checker->file)) {
        if (text_equal(buffer_text(last), reason))
            return;
        last->length = 0;
        buffer_add(last, reason);
    }
    outcome_note(checker, reason);
}

SchemaQuery choice_query(Worker *worker, const FileCheck *file) {
    const Job *job = file->job;
    return (SchemaQuery){.path = job->path,
                         .profile = file->profile,
                         .file_state = job->file_state,
                         .thread_state = worker_chooser_state(worker, job->chooser),
                         .locator = query_locator};
}

static void ask(Checker *checker, InstanceKind kind, const Value *value, const ReadError *error) {
    Worker *worker = checker->worker;
    const FileCheck *file = checker->file;
    const SchemaChooser *chooser = file->job->chooser;
    SchemaQuery *query = &checker->query;
    query->kind = kind;
    query->syntax = file->syntax;
    query->index = file->index;
    query->text = checker->record;
    query->document = value ? &worker->document : NULL;
    query->value = value;
    query->error = error;
    query->yaml = checker->yaml;
    query->problems = &checker->problems;
    query->context = checker;
    Choice *choice = &checker->choice;
    *choice = (Choice){0};
    chooser->choose(chooser->context, query, choice);
    if (checker->problems.list.count ||
        (choice->shared_problems && choice->shared_problems->list.count))
        report_problems(checker, &checker->problems);
    if (choice->kind == CHOICE_SKIP || choice->kind == CHOICE_HOLD)
        return;
    if (!file->is_counted)
        outcome_count_file(checker);
    if (choice->reason && worker->options->report.verbose)
        say_reason(checker, text_of(choice->reason));
    checker->evaluators = choice->program ? worker_evaluators(worker, choice->program) : NULL;
}

void choice_ask(Checker *checker, InstanceKind kind, const ReadError *error) {
    if (checker->file->job->chooser)
        ask(checker, kind, kind == INSTANCE_READ ? checker->worker->document.values : NULL, error);
}

/* A file's first instance stands for the file, so it is named with no line. */
static void say_skipped(Checker *checker, const Value *value) {
    Place place = {.file = checker->file->name};
    if (!file_needs_order(checker->file) || checker->file->index > 0 || checker->part_depth)
        place.position = checker_position(checker, value);
    Problems problems = {0};
    problems_add(&problems, STATUS_OK, place, "skipped: %s", checker->choice.message);
    slot_take_problems(checker->slot, &problems);
}

void choice_pass_over(Checker *checker, const Value *value) {
    const Choice *choice = &checker->choice;
    if (choice->message && (choice->warns || checker->worker->options->report.verbose))
        say_skipped(checker, value);
    if (choice->skips_rest && file_needs_order(checker->file))
        checker->file->skips_rest = true;
}

void choice_skip(Checker *checker, const Value *value) {
    choice_pass_over(checker, value);
    checker->has_undecided_part = true;
    if (checker->file->is_counted)
        outcome_count(checker, OUTCOME_SKIPPED);
    else
        checker->file->skipped++;
}

void choice_check_parts(Checker *checker) {
    const Value *parts = checker->choice.parts;
    if (!checker->part_depth++)
        checker->has_bad_part = checker->has_undecided_part = false;
    FOR_ITEMS (part, parts) {
        if (checker_has_stopped(checker))
            break;
        ask(checker, INSTANCE_PART, part, NULL);
        checker_check_value(checker, part);
    }
    checker->part_depth--;
    outcome_copy(checker, checker->has_bad_part         ? OUTCOME_INVALID
                          : checker->has_undecided_part ? OUTCOME_NO_VERDICT
                                                        : OUTCOME_VALID);
}
