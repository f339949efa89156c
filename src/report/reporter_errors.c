/* The diagnostics that no keyword found: a syntax error, an instance with no schema or no verdict,
 * and a problem. Each replaces whatever was added for its instance. */
#include "report/reporter.h"

#include "base/quote.h"
#include "base/utf8.h"
#include "report/line.h"
#include "report/mask.h"

static Text made_safe(Reporter *reporter, Text message) {
    reporter->message.length = 0;
    buffer_add_safe(&reporter->message, message);
    return buffer_text(&reporter->message);
}

/* For the formats that have no place for a position. */
static void set_trouble_text(Reporter *reporter, const char *label, const Diagnostic *diagnostic) {
    buffer_add_string(&reporter->trouble, label);
    line_add_place(&reporter->trouble, diagnostic->place);
    buffer_add(&reporter->trouble, TEXT(": "));
    buffer_add(&reporter->trouble, diagnostic->message);
}

/* With no values to go by, any of the instance's text might be a secret one. */
static bool hides_all_text(Reporter *reporter) {
    const Program *program = reporter->info.program;
    return reporter->options.hide_values ||
           (program && secrets_are_possible(&reporter->render.secrets, program->root));
}

void reporter_set_fault(Reporter *reporter, const Document *document, const Value *culprit,
                        Locator *locator, Text message) {
    reporter_forget(reporter);
    reporter->pointer.length = 0;
    value_add_pointer(&reporter->pointer, document->values, culprit);
    Diagnostic diagnostic = {.keyword = TEXT("schema"), .pointer = buffer_text(&reporter->pointer)};
    reporter_place(reporter, &diagnostic, document, culprit, locator);
    diagnostic.hides_source = true;
    acceptor_prepare(&reporter->acceptor, document, reporter->info.record, reporter->info.syntax);
    reporter->is_accepted = acceptor_accepts_value(&reporter->acceptor, diagnostic.keyword,
                                                   diagnostic.pointer, culprit);
    if (reporter->is_accepted)
        return;
    if (reporter->options.hide_values)
        message = TEXT("this value names no schema");
    diagnostic.message = made_safe(reporter, message);
    reporter->faults++;
    set_trouble_text(reporter, "", &diagnostic);
    reporter_add_diagnostic(reporter, &diagnostic);
}

void reporter_set_malformed(Reporter *reporter, const ReadError *error, Locator *locator) {
    reporter_forget(reporter);
    if (acceptor_accepts_malformed(&reporter->acceptor, reporter->info.record)) {
        reporter_set_skipped(reporter, locate(locator, error->offset),
                             TEXT("this is malformed, which the baseline accepts"));
        reporter->is_accepted = true;
        return;
    }
    ReadError shown = *error;
    bool hides = hides_all_text(reporter) && locator->source.length;
    if (hides)
        mask_syntax_error(&shown, locator->source);
    Buffer *raw = &reporter->render.scratch;
    raw->length = 0;
    Position position = read_error_describe(&shown, locator, raw);
    Diagnostic diagnostic = {.place = {reporter->info.place.file, position},
                             .keyword = TEXT("syntax"),
                             .message = made_safe(reporter, buffer_text(raw)),
                             .locator = locator,
                             .offset = locator->offset,
                             .hides_source = hides};
    reporter->faults++;
    set_trouble_text(reporter, "malformed: ", &diagnostic);
    reporter_add_diagnostic(reporter, &diagnostic);
}

/* Each format but those for people repeats a problem in its own way. */
static void set_problem(Reporter *reporter, const Problem *problem) {
    reporter_forget(reporter);
    Diagnostic diagnostic = {.place = problem->place,
                             .keyword = TEXT("unchecked"),
                             .message = made_safe(reporter, problem->message)};
    set_trouble_text(reporter, "not checked: ", &diagnostic);
    reporter_add_to_draft(reporter, &reporter->rejected, &diagnostic);
    if (!reporter->renderer->is_line_for_each) {
        diagnostic.severity = problem_severity(problem);
        diagnostic.keyword = TEXT("");
    }
    if (!reporter->renderer->is_for_people)
        reporter_add_to_draft(reporter, &reporter->shown, &diagnostic);
}

void reporter_set_no_verdict(Reporter *reporter, Position position, Text message) {
    Problem problem = {.status = STATUS_NO_VERDICT,
                       .place = {reporter->info.place.file, position},
                       .message = message};
    set_problem(reporter, &problem);
    problem_add_line(&reporter->messages, &problem, reporter->options.color_messages);
}

/* The warning has no position, so that a stream of skipped records gets it once. */
void reporter_set_skipped(Reporter *reporter, Position position, Text message) {
    Buffer skipped = {0};
    buffer_printf(&skipped, "skipped: %.*s", TEXT_ARGS(message));
    Problem problem = {.place = {reporter->info.place.file, position},
                       .message = buffer_text(&skipped)};
    set_problem(reporter, &problem);
    problem.place.position = (Position){0};
    problem_add_line(&reporter->once, &problem, reporter->options.color_messages);
    buffer_free(&skipped);
}

static size_t offset_of_position(Text source, Position position) {
    Text rest = source;
    for (size_t line = 1; line < position.line && rest.length; line++)
        text_take_line(&rest);
    size_t at = source.length - rest.length;
    for (size_t column = 1; column < position.column && at < source.length; column++)
        while (++at < source.length && utf8_is_continuation(source.data[at]))
            continue;
    return at;
}

/* A command's answer about a schema is shown as a fault is. */
static void set_result(Reporter *reporter, const Problem *problem) {
    static const Value KEY = {.kind = KIND_STRING}; /* so that a quoted keyword is underlined */
    Locator locator = locator_new(problem->source, FILE_START);
    Diagnostic diagnostic = {.severity = problem_severity(problem),
                             .place = problem->place,
                             .keyword = problem->rule.length ? problem->rule : TEXT("schema"),
                             .message = made_safe(reporter, problem->message),
                             .pointer = problem->pointer};
    if (problem->source.length && problem->place.position.line) {
        diagnostic.value = &KEY;
        diagnostic.locator = &locator;
        diagnostic.offset = offset_of_position(problem->source, problem->place.position);
    }
    reporter_add_to_draft(reporter, &reporter->shown, &diagnostic);
}

bool reporter_set_problem(Reporter *reporter, const Problem *problem) {
    bool is_result = problem->is_result ||
                     (reporter->options.is_about_schemas && reporter->renderer->lists_findings &&
                      problem->place.position.line && problem->status != STATUS_NO_VERDICT);
    if (is_result)
        set_result(reporter, problem);
    else
        set_problem(reporter, problem);
    if (!problem->is_result)
        problem_add_line(&reporter->messages, problem, reporter->options.color_messages);
    return is_result;
}
