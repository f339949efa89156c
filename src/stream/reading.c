/* Between the reader and the verdict. How a text is read can depend on its schema, which can depend
 * on what was read. So a record is read in the usual way, has its schema chosen, and is then read
 * again if that calls for a profile or allows comments. */
#include "stream/checker.h"

#include "stream/choice.h"
#include "stream/large.h"
#include "stream/outcome.h"
#include "syntax/cause.h"

static Profile real_profile(Profile profile) {
    return profile == PROFILE_NONE ? PROFILE_AUTO : profile;
}

Profile checker_profile(const Checker *checker) {
    Profile chosen = checker->worker->options->profile ? PROFILE_AUTO : checker->choice.profile;
    return real_profile(chosen ? chosen : checker->file->profile);
}

static bool program_says(const Program *program, Text keyword) {
    return program && value_is_true(value_member(program->root->value, keyword));
}

bool program_allows_jsonc(const Program *program) {
    return program_says(program, TEXT("allowComments")) ||
           program_says(program, TEXT("allowTrailingCommas"));
}

ReadStatus checker_read_jsonc(Checker *checker, Text text, ReadError *error) {
    const Program *program = checker->choice.program;
    ReadOptions options = checker->worker->options->read;
    options.refuse_comments = !program_says(program, TEXT("allowComments"));
    options.refuse_trailing_commas = !program_says(program, TEXT("allowTrailingCommas"));
    return document_read(&checker->worker->document, text, SYNTAX_JSONC, &options, error);
}

/* Whether an earlier error of the file had the same cause, which one report is enough to name. In
 * --rejects, and where each line of NDJSON gets a verdict, every record has to be accounted for.
 * A value that is large enough to be streamed is no template. */
static bool repeats_cause(Checker *checker, ReadError *error) {
    const Worker *worker = checker->worker;
    bool is_large =
        checker->abridged || (!checker->yaml && checker->record.length > LARGE_VALUE / 2);
    if (is_large || !read_error_name_cause(error, checker_locator(checker)->source, checker->record,
                                           checker->syntax))
        return false;
    if (worker->options->report.rejects || (!checker->yaml && worker->needs.valid_instances))
        return false;
    slot_flush(checker->slot);
    bool is_named = checker->file->has_named_cause;
    checker->file->has_named_cause = true;
    return is_named;
}

void checker_refuse(Checker *checker, ReadStatus status, ReadError *error) {
    if (checker->slot->batch.stops_run)
        return;
    if (checker->choice.kind == CHOICE_SKIP) {
        choice_skip(checker, NULL);
    } else if (status != READ_MALFORMED) {
        outcome_begin(checker, checker_position(checker, NULL));
        Buffer message = {0};
        Position position = read_error_describe(error, &checker->locator, &message);
        outcome_end_undecided(checker, position, buffer_text(&message), STATUS_NO_VERDICT);
        buffer_free(&message);
    } else if (repeats_cause(checker, error)) {
        outcome_copy(checker, OUTCOME_MALFORMED);
        checker->slot->batch.summary.unread++;
    } else {
        Reporter *reporter = outcome_begin(checker, checker_position(checker, NULL));
        reporter_set_malformed(reporter, error, &checker->locator);
        outcome_end(checker, OUTCOME_MALFORMED);
    }
}

static ReadStatus apply_profile(Checker *checker, Profile profile, ReadStatus status,
                                ReadError *error) {
    Worker *worker = checker->worker;
    return profile_apply(profile, status, checker->yaml, &worker->document, &worker->options->read,
                         error);
}

/* A choice that points into the document does not outlast its being read again. */
static ReadStatus read_as_chosen(Checker *checker, ReadStatus status, ReadError *error) {
    const Choice *choice = &checker->choice;
    if (status == READ_MALFORMED && checker->syntax == SYNTAX_JSON &&
        !checker->worker->options->syntax && program_allows_jsonc(choice->program)) {
        status = checker_read_jsonc(checker, checker->record, error);
        checker->syntax = SYNTAX_JSONC;
        outcome_note(checker,
                     TEXT("read with the comments or trailing commas that its schema allows"));
    }
    Profile profile = checker_profile(checker);
    if (choice->kind == CHOICE_SKIP || profile == real_profile(checker->file->profile))
        return status;
    status = apply_profile(checker, profile, status, error);
    if (status == READ_OK && choice->kind != CHOICE_CHECK)
        choice_ask(checker, INSTANCE_READ, NULL);
    return status;
}

static void report_empty(Checker *checker, Position position) {
    if (checker->choice.kind == CHOICE_SKIP)
        choice_pass_over(checker, NULL);
    else if (!checker->worker->options->allow_empty)
        outcome_report_unread(checker, OUTCOME_MALFORMED, position,
                              TEXT("no document: the input is empty; --allow-empty accepts that"));
}

static void take_chosen(Checker *checker, ReadStatus status, ReadError *error) {
    if ((status = read_as_chosen(checker, status, error)) == READ_OK)
        checker_check_value(checker, checker->worker->document.values);
    else
        checker_refuse(checker, status, error);
}

/* An empty YAML document is null, if there is a schema to say what that is worth. */
void checker_take(Checker *checker, ReadStatus status, const ReadError *error, Text record) {
    ReadError own;
    if (status != READ_OK)
        own = *error;
    checker->record = record;
    if (real_profile(checker->file->profile))
        status = apply_profile(checker, checker->file->profile, status, &own);
    bool is_empty = status == READ_OK && checker->yaml && yaml_stream_is_empty(checker->yaml);
    if (status != READ_OK)
        choice_ask(checker, INSTANCE_REFUSED, &own);
    else
        choice_ask(checker, is_empty ? INSTANCE_EMPTY : INSTANCE_READ, NULL);
    if (is_empty && (!checker->choice.program || checker->worker->options->allow_empty))
        report_empty(checker, checker_position(checker, NULL));
    else
        take_chosen(checker, status, &own);
    choice_end_instance(checker);
}

bool checker_choose_quickly(Checker *checker, Text record) {
    if (!checker->chooses_quickly) {
        checker_take(checker, READ_OK, NULL, record);
        return false;
    }
    checker->record = record;
    choice_ask(checker, INSTANCE_READ, NULL);
    const Choice *choice = &checker->choice;
    if (choice->kind == CHOICE_CHECK && !choice->exempt_schema_key && !choice->profile &&
        !checker->slot->batch.stops_run)
        return true;
    ReadError error;
    take_chosen(checker, READ_OK, &error);
    return false;
}

void checker_take_empty(Checker *checker, Text text) {
    checker->move_locator = NULL;
    checker->locator = locator_new(text, FILE_START);
    checker->record = text;
    choice_ask(checker, INSTANCE_EMPTY, NULL);
    report_empty(checker, FILE_START);
}
