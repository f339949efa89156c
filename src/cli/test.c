/* jsv test. A test file is read as a source, so each group's schema is compiled where it stands:
 * its faults have their true places, and its `$ref`s are relative to the file. */
#include "base/quote.h"
#include "cli/commands.h"
#include "load/own_schema.h"
#include "report/line.h"
#include "run/print.h"

typedef struct Tester {
    const Settings *settings;
    Problems *problems;
    Resolver *resolver;
    Loader *loader;
    const Program *file_schema;
    Source *source; /* of the file that is being run */
    Buffer results;
    size_t passed, failed, not_run;
    Status status;
} Tester;

static bool must_stop(const Tester *tester) {
    return tester->settings->run.fail_fast && (tester->status || tester->problems->worst);
}

static void add_description(Buffer *out, const Value *part, const char *otherwise) {
    const Value *description = value_member(part, TEXT("description"));
    if (description)
        buffer_add(out, value_text(description));
    else
        buffer_add_string(out, otherwise);
}

static void add_first_fault(Buffer *out, Engine *engine, const Subject *subject, Source *source) {
    const Finding *root = engine_explain(engine, subject, (ExplainOptions){.max_failures = 1});
    Problems faults = {0};
    if (root)
        findings_to_problems(root, source, STATUS_BAD_DATA, "", &faults);
    buffer_add(out, faults.list.count ? faults.list.items[0].message : TEXT("it is invalid"));
    problems_free(&faults);
}

static void add_pass(Buffer *out, Place place, Text name) {
    size_t start = out->length;
    line_add_place(out, place);
    buffer_add_string(out, ": passed: ");
    buffer_add_safe(out, name);
    buffer_add_byte(out, '\n');
    line_defuse(out, start);
}

static void report_test(Tester *tester, Engine *engine, const Value *group, const Value *test,
                        Verdict verdict, bool has_passed) {
    Buffer message = {0};
    add_description(&message, group, "(group)");
    buffer_add_string(&message, ": ");
    add_description(&message, test, "(test)");
    Place place = source_place(tester->source, test);
    if (verdict == VERDICT_NONE) {
        problems_add(tester->problems, engine_error_status(engine), place, "%.*s: %.*s",
                     TEXT_ARGS(buffer_text(&message)), TEXT_ARGS(engine_error(engine)));
    } else if (has_passed) {
        add_pass(&tester->results, place, buffer_text(&message));
    } else {
        buffer_add_string(&message, verdict == VERDICT_VALID ? ": expected invalid, but it is valid"
                                                             : ": expected valid, but ");
        if (verdict == VERDICT_INVALID)
            add_first_fault(&message, engine, &(Subject){.value = value_member(test, TEXT("data"))},
                            tester->source);
        problem_add_line(
            &tester->results,
            &(Problem){.status = STATUS_BAD_DATA, .place = place, .message = buffer_text(&message)},
            tester->settings->run.report.color_results);
    }
    buffer_free(&message);
}

static void run_one(Tester *tester, Engine *engine, const Value *group, const Value *test) {
    const ReportOptions *report = &tester->settings->run.report;
    Verdict verdict = engine_verdict(engine, &(Subject){.value = value_member(test, TEXT("data"))});
    bool has_passed =
        verdict ==
        (value_is_true(value_member(test, TEXT("valid"))) ? VERDICT_VALID : VERDICT_INVALID);
    if (verdict == VERDICT_NONE) {
        tester->not_run++;
    } else if (has_passed) {
        tester->passed++;
    } else {
        tester->failed++;
        tester->status = status_worst(tester->status, STATUS_BAD_DATA);
    }
    if (verdict == VERDICT_NONE || (has_passed ? report->verbose : !report->quiet))
        report_test(tester, engine, group, test, verdict, has_passed);
}

static void run_group(Tester *tester, const Value *group) {
    const Value *tests = value_member(group, TEXT("tests"));
    Source *schema =
        resolver_adopt(tester->resolver, tester->source, value_member(group, TEXT("schema")));
    const Program *program =
        loader_load(tester->loader, schema, TEXT(""), &tester->settings->schema, tester->problems);
    if (!program) {
        tester->not_run += tests->length;
        return;
    }
    Engine *engine = engine_new(program, &tester->settings->run.engine);
    FOR_ITEMS (test, tests)
        if (!must_stop(tester))
            run_one(tester, engine, group, test);
    engine_free(engine);
}

/* The resolver takes every file for a schema. This one is data: bad if it is malformed, which has
 * a position, and without a verdict if it is unreadable. */
static Source *open_file(Tester *tester, const char *path) {
    Problems found = {0};
    Text fragment;
    Source *source = resolver_open(tester->resolver, path, &fragment, &found);
    FOR_LIST (problem, found.list) {
        bool is_malformed = problem->place.position.line && problem->status != STATUS_NO_VERDICT;
        problems_add(tester->problems, is_malformed ? STATUS_BAD_DATA : STATUS_NO_VERDICT,
                     problem->place, "%.*s", TEXT_ARGS(problem->message));
    }
    bool is_sound = source && !found.list.count &&
                    own_schema_accepts(tester->file_schema, source, STATUS_BAD_DATA,
                                       "not a test file: ", tester->problems);
    problems_free(&found);
    return is_sound ? source : NULL;
}

/* False if the results could not be written. */
static bool flush(Tester *tester) {
    Status written = print_and_free(&tester->results);
    Status said = print_problems(tester->problems, tester->settings->run.report.color_messages);
    tester->status = status_worst(tester->status, status_worst(written, said));
    return !written;
}

static bool run_file(void *context, const char *path, bool is_named) {
    Tester *tester = context;
    (void)is_named;
    if ((tester->source = open_file(tester, path)))
        FOR_ITEMS (group, tester->source->document.values)
            if (!must_stop(tester))
                run_group(tester, group);
    return flush(tester) && !must_stop(tester);
}

static Status print_totals(const Tester *tester) {
    Buffer totals = {0};
    buffer_printf(&totals, "%zu passed, %zu failed", tester->passed, tester->failed);
    if (tester->not_run)
        buffer_printf(&totals, ", %zu not run", tester->not_run);
    buffer_add_byte(&totals, '\n');
    return print_message_and_free(&totals);
}

Status run_test(Settings *settings, Problems *problems) {
    Tester tester = {.settings = settings, .problems = problems};
    if (!(tester.resolver = resolver_new(&settings->resolver, problems)))
        return STATUS_BAD_USAGE;
    tester.loader = loader_new(tester.resolver);
    tester.file_schema =
        own_schema_load(tester.resolver, tester.loader, "test-file.json", "", problems);
    WalkOptions walk = settings_walk(settings, run_file, &tester);
    if (tester.file_schema)
        walk_operands(settings->operands.items, settings->operands.count, &walk, problems);
    flush(&tester);
    loader_free(tester.loader);
    resolver_free(tester.resolver);
    return status_worst(tester.status,
                        settings->run.report.quiet ? STATUS_OK : print_totals(&tester));
}
