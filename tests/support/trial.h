/* A schema from text, and every way that there is to evaluate it, held against each other. */
#pragma once

#include "engine/evaluation.h"
#include "fault/choose.h"
#include "load/load.h"
#include "report/report.h"

typedef struct Trial {
    Text schema;
    Resolver *resolver;
    Loader *loader;
    Problems problems;
    const Program *program;
    Engine *optimized, *as_written;
    size_t explained;
} Trial;

#define TRIAL_URI "urn:jsv:trial"
#define UNAVAILABLE_URI "urn:jsv:unavailable"

/* Stands in for --resolver. Breaking ends the search before the file system, the cache or the
 * network is tried. */
static inline HookResult serve_schema(const void *context, Text uri, Text input, Buffer *output) {
    (void)input;
    if (text_is(uri, UNAVAILABLE_URI))
        return HOOK_REJECTED;
    bool is_wanted = text_is(uri, TRIAL_URI);
    buffer_add(output, is_wanted ? ((const Trial *)context)->schema : TEXT("no such schema"));
    return is_wanted ? HOOK_ACCEPTED : HOOK_BROKE;
}

/* False if the schema is at fault. Either way, trial_end follows. */
static inline bool trial_start(Trial *trial, Text schema, const SchemaOptions *options,
                               size_t max_steps) {
    *trial = (Trial){.schema = schema};
    ResolverOptions finding = resolver_defaults();
    finding.offline = finding.no_cache = true;
    finding.command = (Hook){.call = serve_schema, .context = trial};
    finding.read.max_depth = options->max_depth;
    trial->resolver = resolver_new(&finding, &trial->problems);
    trial->loader = loader_new(trial->resolver);
    Source *source = resolver_find(trial->resolver, TEXT(TRIAL_URI), NULL, &trial->problems);
    if (source)
        trial->program = loader_load(trial->loader, source, TEXT(""), options, &trial->problems);
    if (!trial->program)
        return false;
    trial->optimized =
        engine_new(trial->program, &(EngineOptions){options->max_depth, max_steps, false});
    trial->as_written =
        engine_new(trial->program, &(EngineOptions){options->max_depth, max_steps, true});
    return true;
}

static inline void trial_end(Trial *trial) {
    engine_free(trial->optimized);
    engine_free(trial->as_written);
    loader_free(trial->loader);
    resolver_free(trial->resolver);
    problems_free(&trial->problems);
}

/* One bit for each option that bears on evaluation. */
static inline SchemaOptions options_from_bits(unsigned bits, size_t max_depth) {
    return (SchemaOptions){.leniency = (Leniency)(bits & (LENIENT_NUMBERS | LENIENT_BOOLEANS)),
                           .unique_keys = bits & 4,
                           .inline_types = bits & 4,
                           .assert_formats = bits & 8,
                           .assert_content = bits & 8,
                           .annotations = bits & 16,
                           .max_depth = max_depth};
}

static inline Verdict trial_verdict(Trial *trial, const Value *value) {
    return engine_verdict(trial->optimized, &(Subject){.value = value});
}

/* Running into a limit contradicts nothing. */
static inline bool contradict(Verdict a, Verdict b) {
    return a != b && a != VERDICT_NONE && b != VERDICT_NONE;
}

static inline Verdict verdict_of_finding(const Finding *root) {
    return !root ? VERDICT_NONE : root->valid ? VERDICT_VALID : VERDICT_INVALID;
}

/* Whether it holds only failures, each the child of its parent. */
static inline bool has_only_failures(const Finding *finding) {
    FOR_FINDINGS (child, finding)
        if (child->parent != finding || !has_only_failures(child))
            return false;
    return !finding->valid && (finding->rule || finding->first_child || finding->same_as);
}

/* What a user would be shown. The caller frees it. The verdict is asked for again, since explaining
 * makes use of the trail that it leaves. */
static inline Buffer render(Engine *engine, const Document *document, Verdict verdict,
                            OutputFormat format) {
    ReportOptions options = {.format = format, .max_errors = 200, .trace_percent = 100};
    Locator locator = locator_new(document->source, FILE_START);
    Reporter *reporter = reporter_new(&options);
    Rendered rendered = {0};
    Evaluated evaluated = {.engine = engine,
                           .subject = &(Subject){.value = document->values},
                           .verdict = verdict,
                           .document = document,
                           .locator = &locator};
    engine_verdict(engine, evaluated.subject);
    reporter_start(reporter, &(InstanceInfo){.place = {TEXT("instance"), FILE_START}});
    if (reporter_add_verdict(reporter, &evaluated))
        reporter_end(reporter, verdict == VERDICT_VALID ? OUTCOME_VALID : OUTCOME_INVALID,
                     &rendered);
    reporter_free(reporter);
    Output output = {0};
    Report *report = report_new(&options, &output);
    report_add(report, &rendered);
    report_finish(report, &(Summary){0});
    buffer_free(&rendered.bytes);
    buffer_free(&output.messages);
    buffer_free(&output.trace);
    return output.results;
}

static inline const char *compare_explanations(Trial *trial, const Document *document,
                                               Verdict verdict, Detail detail) {
    Subject subject = {.value = document->values};
    ExplainOptions options = {.detail = detail};
    const Finding *fast = engine_explain(trial->optimized, &subject, options);
    const Finding *plain = engine_explain(trial->as_written, &subject, options);
    if (contradict(verdict, verdict_of_finding(fast)) ||
        contradict(verdict, verdict_of_finding(plain)))
        return "the explanation has another verdict";
    if (!fast || !plain)
        return NULL;
    trial->explained++;
    if (detail == DETAIL_FAILURES && !has_only_failures(fast))
        return "the explanation holds more than failures";
    OutputFormat format = detail == DETAIL_FAILURES ? OUTPUT_JSON : OUTPUT_VERBOSE;
    Buffer a = render(trial->optimized, document, verdict, format);
    Buffer b = render(trial->as_written, document, verdict, format);
    Buffer lines = render(trial->optimized, document, verdict, OUTPUT_TEXT);
    const char *wrong = NULL;
    if (!text_equal(buffer_text(&a), buffer_text(&b)))
        wrong = "--no-optimize changes the report";
    if (!lines.length != (verdict == VERDICT_VALID))
        wrong = "the faults do not fit the verdict";
    buffer_free(&a);
    buffer_free(&b);
    buffer_free(&lines);
    return wrong;
}

static inline bool shows_a_fault(const Finding *root, const Document *document) {
    Chooser chooser = {0};
    bool has_fault = choose_faults(&chooser, root, document).first;
    chooser_free(&chooser);
    return has_fault;
}

/* Explains as for an instance that is large: with unlikely branches left out, and with findings
 * shared from the start. */
static inline const char *check_short_explanation(Engine *engine, const Document *document) {
    Subject subject = {.value = document->values};
    if (!engine_explain(engine, &subject, (ExplainOptions){.detail = DETAIL_FAILURES}))
        return NULL;
    Finding *root = NULL;
    engine->findings_left = -1;
    walk_subject(engine, engine->program->root, subject.value, &root);
    memo_clear(&engine->memo);
    if (engine->has_given_up)
        return NULL;
    if (!has_only_failures(root))
        return "the short explanation holds more than failures";
    return shows_a_fault(root, document) ? NULL : "the short explanation has no fault";
}

/* How two ways to evaluate the document disagree, or NULL. */
static inline const char *trial_disagreement(Trial *trial, const Document *document) {
    const Value *value = document->values;
    Verdict verdict = engine_verdict(trial->as_written, &(Subject){.value = value});
    if (contradict(verdict, trial_verdict(trial, value)))
        return "--no-optimize changes the verdict";
    if (verdict == VERDICT_NONE)
        return NULL;
    const char *wrong = compare_explanations(trial, document, verdict, DETAIL_EVERYTHING);
    if (!wrong && verdict == VERDICT_INVALID)
        wrong = compare_explanations(trial, document, verdict, DETAIL_FAILURES);
    if (!wrong && verdict == VERDICT_INVALID)
        wrong = check_short_explanation(trial->optimized, document);
    return wrong;
}
