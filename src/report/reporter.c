/* The first stage: one thread's instances to bytes. Everything is worded as it is added, because
 * the findings and the source of a streamed array are gone by the time that it ends. */
#include "base/quote.h"
#include "fault/wording.h"
#include "report/annotation.h"
#include "report/line.h"
#include "report/trace.h"

/* With a small --max-errors a rule still finds this many failures, so that the same branch is
 * chosen and the same misspelling is seen as without it. */
enum { FEWEST_FAILURES = 201, NAME_LENGTH = 120, MOST_TOLD = 4096 };

struct Reporter {
    ReportOptions options;
    ReportNeeds needs;
    const Renderer *renderer;
    RenderContext render;
    Place place;
    Buffer message, pointer;
    Buffer told;         /* the messages for one place, each after a newline */
    LIST(size_t) starts; /* of each fault in the body */
    Buffer front;        /* faults that go before the body */
    Buffer body, annotations, trouble, messages, trace, comments;
};

static const Renderer *const RENDERERS[] = {
    [OUTPUT_UNKNOWN] = &TEXT_RENDERER,      [OUTPUT_TEXT] = &TEXT_RENDERER,
    [OUTPUT_PRETTY] = &PRETTY_RENDERER,     [OUTPUT_JSON] = &JSON_RENDERER,
    [OUTPUT_FLAG] = &FLAG_RENDERER,         [OUTPUT_BASIC] = &BASIC_RENDERER,
    [OUTPUT_DETAILED] = &DETAILED_RENDERER, [OUTPUT_VERBOSE] = &VERBOSE_RENDERER,
    [OUTPUT_GITHUB] = &GITHUB_RENDERER,     [OUTPUT_SARIF] = &SARIF_RENDERER,
    [OUTPUT_JUNIT] = &JUNIT_RENDERER,
};

const Renderer *renderer_of(OutputFormat format) {
    return RENDERERS[format];
}

OutputFormat output_format_named(Text name) {
    for (size_t i = OUTPUT_TEXT; i < COUNT_OF(RENDERERS); i++)
        if (text_is(name, RENDERERS[i]->name))
            return (OutputFormat)i;
    return OUTPUT_UNKNOWN;
}

static size_t most_faults(const ReportOptions *options) {
    return options->first_error ? 1 : options->max_errors ? options->max_errors : SIZE_MAX;
}

/* Whether the faults of an invalid instance are printed. */
static bool shows_faults(const ReportOptions *options) {
    const Renderer *renderer = renderer_of(options->format);
    return !options->quiet && (renderer->diagnostic || renderer->findings) &&
           (renderer->is_line_for_each || !options->expect_invalid);
}

ReportNeeds report_needs(const ReportOptions *options) {
    const Renderer *renderer = renderer_of(options->format);
    bool shows = !options->quiet;
    bool everything = options->trace || options->comments ||
                      (shows && renderer->needs_everything) ||
                      (shows && options->annotations && renderer->has_annotations);
    size_t most = most_faults(options),
           failures = most < FEWEST_FAILURES ? FEWEST_FAILURES : most + 1;
    return (ReportNeeds){
        .valid_instances = everything || (shows && (renderer->lists_passes || options->verbose ||
                                                    options->expect_invalid)),
        .explain_valid = everything,
        .explain_invalid = everything || shows_faults(options),
        .explain = {.detail = everything ? DETAIL_EVERYTHING : DETAIL_FAILURES,
                    .max_failures = most == SIZE_MAX ? 0 : failures,
                    .may_skim = !renderer->findings && !options->all_branches},
        .whole_documents = everything || (shows && renderer->needs_whole_tree),
    };
}

Reporter *reporter_new(const ReportOptions *options) {
    Reporter *reporter = NEW(Reporter);
    reporter->options = *options;
    reporter->needs = report_needs(options);
    reporter->renderer = renderer_of(options->format);
    reporter->render.options = &reporter->options;
    reporter->render.chooser.all_branches = options->all_branches;
    reporter->render.chooser.max_failures = reporter->needs.explain.max_failures;
    return reporter;
}

void reporter_free(Reporter *reporter) {
    if (!reporter)
        return;
    Buffer *buffers[] = {&reporter->message,     &reporter->pointer,  &reporter->body,
                         &reporter->annotations, &reporter->trouble,  &reporter->messages,
                         &reporter->trace,       &reporter->comments, &reporter->render.scratch,
                         &reporter->front,       &reporter->told};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    free(reporter->starts.items);
    chooser_free(&reporter->render.chooser);
    locations_free(&reporter->render.locations);
    free(reporter);
}

static void forget_results(Reporter *reporter) {
    reporter->body.length = reporter->annotations.length = 0;
    reporter->trouble.length = reporter->messages.length = 0;
    reporter->front.length = reporter->starts.count = 0;
    reporter->render.room = most_faults(&reporter->options);
    reporter->render.is_cut = false;
}

void reporter_begin(Reporter *reporter, Place place) {
    reporter->place = place;
    reporter->trace.length = reporter->comments.length = 0;
    forget_results(reporter);
}

static void add_diagnostic(Reporter *reporter, const Diagnostic *diagnostic) {
    if (reporter->renderer->diagnostic && !reporter->options.quiet)
        reporter->renderer->diagnostic(&reporter->render, &reporter->body, diagnostic);
}

/* Words a fault, but does not say where it is in the file. */
static Diagnostic diagnose(Reporter *reporter, const Fault *fault) {
    reporter->message.length = reporter->pointer.length = 0;
    wording_add_message(&reporter->message, fault, reporter->options.all_branches);
    location_add_fault(&reporter->pointer, fault, NULL,
                       reporter->renderer->is_for_people ? NAME_LENGTH : SIZE_MAX);
    return (Diagnostic){.place = reporter->place,
                        .keyword = finding_keyword(fault->finding),
                        .message = buffer_text(&reporter->message),
                        .pointer = buffer_text(&reporter->pointer),
                        .fault = fault};
}

static bool document_holds(const Document *document, const Value *value) {
    return document &&
           (uintptr_t)value - (uintptr_t)document->values < document->count * sizeof *value;
}

/* A streamed array's own faults are found last, but their place in the file is before its items,
 * so in a full list they take the room of the last. */
static void add_array_fault(Reporter *reporter, const Fault *fault) {
    RenderContext *render = &reporter->render;
    if (!render->room && reporter->starts.count) {
        reporter->body.length = reporter->starts.items[--reporter->starts.count];
        render->is_cut = true;
        render->room++;
    }
    if (!render_has_room(render))
        return;
    render->room--;
    Diagnostic diagnostic = diagnose(reporter, fault);
    reporter->renderer->diagnostic(render, &reporter->front, &diagnostic);
}

/* Different rules can come to the same words, which would read as one fault told twice. */
static bool is_told(Buffer *told, Text message) {
    size_t before = told->length = told->length < MOST_TOLD ? told->length : 0;
    buffer_add_byte(told, '\n');
    buffer_add(told, message);
    buffer_add_byte(told, '\n');
    return memmem(told->data, before, told->data + before, told->length - before) != NULL;
}

static void add_faults(Reporter *reporter, const Finding *root, const Document *document,
                       Locator *locator) {
    RenderContext *render = &reporter->render;
    FaultList faults = choose_faults(&render->chooser, root, document);
    render->is_cut |= faults.is_cut;
    const Value *place = NULL;
    FOR_FAULTS (fault, faults.first) {
        if (!document_holds(document, fault->place)) {
            add_array_fault(reporter, fault);
            continue;
        }
        if (fault->place != place || reporter->options.all_branches)
            reporter->told.length = 0;
        place = fault->place;
        Diagnostic diagnostic = diagnose(reporter, fault);
        if (is_told(&reporter->told, diagnostic.message))
            continue;
        if (!render_has_room(render))
            return;
        render->room--;
        diagnostic.locator = locator;
        diagnostic.offset = document_offset(document, fault->place);
        diagnostic.place.position = locate(locator, diagnostic.offset);
        LIST_PUSH(reporter->starts, reporter->body.length);
        add_diagnostic(reporter, &diagnostic);
    }
}

void reporter_add_findings(Reporter *reporter, const Finding *root, const Document *document,
                           Locator *locator) {
    const ReportOptions *options = &reporter->options;
    const Renderer *renderer = reporter->renderer;
    RenderContext *render = &reporter->render;
    if (options->trace)
        trace_add_steps(render, &reporter->trace, reporter->place, root);
    if (options->comments)
        trace_add_comments(render, &reporter->comments, root);
    if (!shows_faults(options))
        return;
    if (renderer->findings)
        renderer->findings(render, &reporter->body, root);
    else if (!root->valid)
        add_faults(reporter, root, document, locator);
    if (options->annotations && renderer->has_annotations && !renderer->needs_whole_tree)
        annotations_add_units(&render->locations, &reporter->annotations, root);
}

bool reporter_is_full(const Reporter *reporter) {
    return reporter->render.is_cut || (reporter->options.first_error && !reporter->render.room);
}

/* For the formats that have no place for a position. */
static void set_trouble_text(Reporter *reporter, const char *label, const Diagnostic *diagnostic) {
    buffer_add_string(&reporter->trouble, label);
    line_add_place(&reporter->trouble, diagnostic->place);
    buffer_add(&reporter->trouble, TEXT(": "));
    buffer_add(&reporter->trouble, diagnostic->message);
}

static Text made_safe(Reporter *reporter, Text message) {
    reporter->message.length = 0;
    buffer_add_safe(&reporter->message, message);
    return buffer_text(&reporter->message);
}

void reporter_set_malformed(Reporter *reporter, const ReadError *error, Locator *locator) {
    forget_results(reporter);
    Buffer *raw = &reporter->render.scratch;
    raw->length = 0;
    Position position = read_error_describe(error, locator, raw);
    Diagnostic diagnostic = {.place = {reporter->place.file, position},
                             .keyword = TEXT("syntax"),
                             .message = made_safe(reporter, buffer_text(raw)),
                             .locator = locator,
                             .offset = locator->offset};
    set_trouble_text(reporter, "malformed: ", &diagnostic);
    add_diagnostic(reporter, &diagnostic);
}

static void set_problem(Reporter *reporter, const Problem *problem) {
    forget_results(reporter);
    problem_add_line(&reporter->messages, problem, reporter->options.color_messages);
    Diagnostic diagnostic = {
        .severity = problem->status == STATUS_OK ? SEVERITY_WARNING : SEVERITY_ERROR,
        .place = problem->place,
        .keyword = reporter->renderer->is_line_for_each ? TEXT("unchecked") : TEXT(""),
        .message = made_safe(reporter, problem->message)};
    set_trouble_text(reporter, "not checked: ", &diagnostic);
    if (!reporter->renderer->is_for_people)
        add_diagnostic(reporter, &diagnostic);
}

void reporter_set_no_verdict(Reporter *reporter, Position position, Text message) {
    set_problem(reporter, &(Problem){.status = STATUS_NO_VERDICT,
                                     .place = {reporter->place.file, position},
                                     .message = message});
}

/* Starts a chunk, and returns what close_chunk needs. */
static size_t open_chunk(Buffer *bytes) {
    buffer_reserve(bytes, sizeof(Chunk));
    return bytes->length += sizeof(Chunk);
}

static void close_chunk(Buffer *bytes, size_t start, Channel channel) {
    line_defuse(bytes, start);
    Chunk chunk = {channel, bytes->length - start};
    memcpy(bytes->data + start - sizeof chunk, &chunk, sizeof chunk);
    if (!chunk.length)
        bytes->length -= sizeof chunk;
}

static void add_chunk(Rendered *rendered, Channel channel, const Buffer *text) {
    if (!text->length)
        return;
    size_t start = open_chunk(&rendered->bytes);
    buffer_add(&rendered->bytes, buffer_text(text));
    close_chunk(&rendered->bytes, start, channel);
}

static void add_entry(Reporter *reporter, Outcome outcome, bool passes, Rendered *rendered) {
    Buffer *body = reporter->front.length ? &reporter->front : &reporter->body;
    if (body != &reporter->body)
        buffer_add(body, buffer_text(&reporter->body));
    Instance instance = {.place = reporter->place,
                         .outcome = outcome,
                         .passes = passes,
                         .is_cut = reporter->render.is_cut && !reporter->options.first_error,
                         .trouble = buffer_text(&reporter->trouble),
                         .body = buffer_text(body),
                         .annotations = buffer_text(&reporter->annotations)};
    size_t start = open_chunk(&rendered->bytes);
    reporter->renderer->instance(&reporter->render, &rendered->bytes, &instance);
    close_chunk(&rendered->bytes, start,
                passes                          ? CHANNEL_PASS
                : outcome == OUTCOME_NO_VERDICT ? CHANNEL_TROUBLE
                                                : CHANNEL_FAILURE);
    if (instance.is_cut) {
        Text note = arena_printf(&reporter->render.chooser.arena,
                                 "more faults were left out after the first %zu; "
                                 "--max-errors 0 shows them all",
                                 most_faults(&reporter->options) - reporter->render.room);
        line_add(
            &reporter->messages,
            &(Diagnostic){.severity = SEVERITY_NOTE, .place = reporter->place, .message = note},
            reporter->options.color_messages);
    }
}

void reporter_end(Reporter *reporter, Outcome outcome, Rendered *rendered) {
    const ReportOptions *options = &reporter->options;
    bool passes = outcome == (options->expect_invalid ? OUTCOME_INVALID : OUTCOME_VALID);
    if (outcome == OUTCOME_VALID && !passes && !reporter->renderer->is_line_for_each)
        add_diagnostic(reporter,
                       &(Diagnostic){.place = reporter->place,
                                     .keyword = TEXT("expect-invalid"),
                                     .message = TEXT("valid, but expected to be invalid")});
    add_chunk(rendered, CHANNEL_TRACE, &reporter->trace);
    add_chunk(rendered, CHANNEL_COMMENTS, &reporter->comments);
    if (!options->quiet)
        add_entry(reporter, outcome, passes, rendered);
    add_chunk(rendered, CHANNEL_MESSAGES, &reporter->messages);
}

void reporter_add_problem(Reporter *reporter, const Problem *problem, Rendered *rendered) {
    reporter_begin(reporter, problem->place);
    set_problem(reporter, problem);
    if (reporter->body.length && !reporter->renderer->is_line_for_each)
        add_entry(reporter, OUTCOME_NO_VERDICT, false, rendered);
    add_chunk(rendered, CHANNEL_MESSAGES, &reporter->messages);
}

void findings_to_problems(const Finding *root, Source *source, Status status, const char *prefix,
                          Problems *problems) {
    Reporter *reporter = reporter_new(&(ReportOptions){.format = OUTPUT_TEXT});
    Buffer *line = &reporter->body;
    FOR_FAULTS (fault, choose_faults(&reporter->render.chooser, root, &source->document).first) {
        Diagnostic diagnostic = diagnose(reporter, fault);
        line->length = 0;
        line_add_message(line, &diagnostic, false);
        problems_add(problems, status, source_place(source, fault->place), "%s%s", prefix,
                     buffer_string(line));
    }
    reporter_free(reporter);
}
