/* The first stage: one thread's instances to bytes. Each diagnostic is worded once, and given to
 * every output that wants it: the format, the line for --rejects, and the tally of kinds. */
#include "report/reporter.h"

#include "report/line.h"
#include "report/tally.h"

Reporter *reporter_new(const ReportOptions *options) {
    Reporter *reporter = NEW(Reporter);
    reporter->options = *options;
    reporter->needs = report_needs(options);
    reporter->renderer = renderer_of(options->format);
    reporter->shown.renderer = options->quiet ? NULL : reporter->renderer;
    reporter->rejected.renderer = options->rejects ? &JSON_RENDERER : NULL;
    reporter->tallies =
        !options->quiet && (reporter->renderer->counts_kinds || options->ends_with_commonest);
    reporter->render.options = &reporter->options;
    reporter->render.chooser.all_branches = options->all_branches;
    reporter->render.secrets.hiding = options->hide_values ? HIDE_ALL : HIDE_SECRETS;
    reporter->acceptor = (Acceptor){.run_ignores = &reporter->options.ignores,
                                    .baseline = options->baseline,
                                    .secrets = &reporter->render.secrets};
    return reporter;
}

void reporter_free(Reporter *reporter) {
    if (!reporter)
        return;
    Buffer *buffers[] = {&reporter->shown.body,    &reporter->shown.warnings,
                         &reporter->rejected.body, &reporter->rejected.warnings,
                         &reporter->annotations,   &reporter->trouble,
                         &reporter->messages,      &reporter->once,
                         &reporter->trace,         &reporter->tally,
                         &reporter->message,       &reporter->pointer,
                         &reporter->told,          &reporter->render.scratch};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    acceptor_free(&reporter->acceptor);
    chooser_free(&reporter->render.chooser);
    locations_free(&reporter->render.locations);
    secrets_free(&reporter->render.secrets);
    repository_paths_free(&reporter->render.paths);
    free(reporter);
}

void reporter_forget(Reporter *reporter) {
    reporter->shown.body.length = reporter->shown.warnings.length = 0;
    reporter->rejected.body.length = reporter->rejected.warnings.length = 0;
    reporter->annotations.length = reporter->tally.length = 0;
    reporter->trouble.length = reporter->messages.length = 0;
    reporter->faults = reporter->warnings = 0;
    reporter->is_accepted = reporter->render.is_cut = false;
}

void reporter_start(Reporter *reporter, const InstanceInfo *info) {
    reporter->info = *info;
    reporter->trace.length = reporter->once.length = 0;
    acceptor_start(&reporter->acceptor, info->place.file, info->ignores);
    reporter_forget(reporter);
}

bool reporter_needs_order(const Reporter *reporter) {
    Baseline *baseline = reporter->options.baseline;
    return baseline && baseline_needs_order(baseline, reporter->info.place.file);
}

void reporter_place(Reporter *reporter, Diagnostic *diagnostic, const Document *document,
                    const Value *value, Locator *locator) {
    diagnostic->place = reporter->info.place;
    diagnostic->document = document;
    diagnostic->value = value;
    diagnostic->locator = locator;
    diagnostic->offset = document_offset(document, value);
    diagnostic->place.position = locate(locator, diagnostic->offset);
    diagnostic->hides_source = reporter->options.hide_values;
}

Text reporter_pointer(Reporter *reporter, const Fault *fault, size_t limit) {
    reporter->pointer.length = 0;
    location_add_shown(&reporter->pointer, fault->site, fault->key, &reporter->render.secrets,
                       limit);
    return buffer_text(&reporter->pointer);
}

void reporter_add_to_draft(Reporter *reporter, Draft *draft, Diagnostic *diagnostic) {
    const Renderer *renderer = draft->renderer;
    if (!renderer)
        return;
    bool is_apart = renderer->warning && diagnostic->severity == SEVERITY_WARNING;
    if (!is_apart && !renderer->diagnostic)
        return;
    if (diagnostic->fault)
        diagnostic->pointer = reporter_pointer(reporter, diagnostic->fault,
                                               renderer->is_for_people ? NAME_LENGTH : SIZE_MAX);
    if (is_apart)
        renderer->warning(&reporter->render, &draft->warnings, diagnostic);
    else
        renderer->diagnostic(&reporter->render, &draft->body, diagnostic);
}

void reporter_add_diagnostic(Reporter *reporter, Diagnostic *diagnostic) {
    const ReportOptions *options = &reporter->options;
    reporter_add_to_draft(reporter, &reporter->rejected, diagnostic);
    if (diagnostic->fault && options->expect_invalid && !reporter->renderer->is_line_for_each)
        return;
    reporter_add_to_draft(reporter, &reporter->shown, diagnostic);
    if (reporter->tallies)
        tally_write_entry(&reporter->tally, &reporter->render, diagnostic);
}

Outcome reporter_outcome(const Reporter *reporter, Outcome outcome) {
    if (!reporter->is_accepted)
        return outcome;
    return outcome == OUTCOME_INVALID     ? OUTCOME_VALID
           : outcome == OUTCOME_MALFORMED ? OUTCOME_SKIPPED
                                          : outcome;
}

/* Starts a chunk, and returns what close_chunk needs. */
static size_t open_chunk(Buffer *bytes) {
    buffer_reserve(bytes, sizeof(Chunk));
    return bytes->length += sizeof(Chunk);
}

static void close_chunk(Buffer *bytes, size_t start, Channel channel) {
    if (channel < CHANNEL_TALLY)
        line_defuse(bytes, start);
    Chunk chunk = {channel, bytes->length - start};
    memcpy(bytes->data + start - sizeof chunk, &chunk, sizeof chunk);
    if (!chunk.length)
        bytes->length -= sizeof chunk;
}

static inline void add_chunk(Rendered *rendered, Channel channel, const void *bytes,
                             size_t length) {
    if (!length)
        return;
    size_t start = open_chunk(&rendered->bytes);
    buffer_add(&rendered->bytes, (Text){bytes, length});
    close_chunk(&rendered->bytes, start, channel);
}

static Channel channel_of(const Instance *instance) {
    return instance->passes                          ? CHANNEL_PASS
           : instance->outcome == OUTCOME_SKIPPED    ? CHANNEL_SKIP
           : instance->outcome == OUTCOME_NO_VERDICT ? CHANNEL_TROUBLE
                                                     : CHANNEL_FAILURE;
}

static void add_entry(Reporter *reporter, const Draft *draft, Instance *instance, Channel channel,
                      Rendered *rendered) {
    if (!draft->renderer || !draft->renderer->instance)
        return;
    instance->body = buffer_text(&draft->body);
    instance->warnings = buffer_text(&draft->warnings);
    size_t start = open_chunk(&rendered->bytes);
    draft->renderer->instance(&reporter->render, &rendered->bytes, instance);
    close_chunk(&rendered->bytes, start, channel);
}

/* The record is given without its last line end, which `jq -r` puts back. */
static void add_reject(Reporter *reporter, Instance instance, Rendered *rendered) {
    Text record = reporter->info.record;
    record.length -= text_ends_with(record, TEXT("\n"));
    record.length -= text_ends_with(record, TEXT("\r"));
    instance.record = &record;
    add_entry(reporter, &reporter->rejected, &instance, CHANNEL_REJECTS, rendered);
}

static void add_notes(Reporter *reporter, const Instance *instance) {
    const InstanceInfo *info = &reporter->info;
    bool color = reporter->options.color_messages;
    if (instance->is_cut) {
        Buffer note = {0};
        size_t most = report_most_faults(&reporter->options);
        buffer_printf(
            &note, "more faults were left out after the first %zu; --max-errors 0 shows them all",
            reporter->renderer->findings ? most - reporter->render.room
            : reporter->faults           ? reporter->faults
                                         : reporter->warnings);
        line_add_note(&reporter->messages, info->place, buffer_text(&note), color);
        buffer_free(&note);
    }
    if (info->guess &&
        ((instance->outcome == OUTCOME_INVALID && !reporter->is_accepted) || reporter->warnings))
        line_add_note(&reporter->once, (Place){.file = info->place.file}, text_of(info->guess),
                      color);
}

static void add_counts(const Reporter *reporter, Rendered *rendered) {
    InstanceCounts counts = {.warnings = reporter->warnings};
    memcpy(counts.accepted, reporter->acceptor.counts, sizeof counts.accepted);
    if (counts.warnings || acceptor_total(&reporter->acceptor))
        add_chunk(rendered, CHANNEL_COUNTS, &counts, sizeof counts);
}

bool reporter_end(Reporter *reporter, Outcome outcome, Rendered *rendered) {
    const ReportOptions *options = &reporter->options;
    const Renderer *renderer = reporter->renderer;
    bool passes = outcome == (options->expect_invalid ? OUTCOME_INVALID : OUTCOME_VALID);
    if (outcome == OUTCOME_VALID && !passes && !renderer->is_line_for_each)
        reporter_add_diagnostic(
            reporter, &(Diagnostic){.place = reporter->info.place,
                                    .keyword = TEXT("expect-invalid"),
                                    .message = TEXT("valid, but expected to be invalid")});
    if (options->baseline && outcome > OUTCOME_INVALID)
        baseline_note_unchecked(options->baseline, reporter->info.place.file,
                                outcome == OUTCOME_MALFORMED || reporter->is_accepted);
    Instance instance = {
        .place = reporter->info.place,
        /* The standard's formats give the standard's verdict, whatever was accepted. */
        .outcome = reporter->is_accepted && outcome == OUTCOME_VALID && renderer->is_standard
                       ? OUTCOME_INVALID
                       : outcome,
        .passes = passes && !(reporter->warnings && options->warnings == WARNINGS_ERROR),
        .is_cut = reporter->render.is_cut && !options->first_error,
        .trouble = buffer_text(&reporter->trouble),
        .accepted = acceptor_total(&reporter->acceptor),
        .annotations = buffer_text(&reporter->annotations)};
    add_chunk(rendered, CHANNEL_TRACE, reporter->trace.data, reporter->trace.length);
    add_chunk(rendered, CHANNEL_ONCE, reporter->once.data, reporter->once.length);
    bool has_preamble = reporter->trace.length || reporter->once.length;
    reporter->once.length = 0;
    add_entry(reporter, &reporter->shown, &instance, channel_of(&instance), rendered);
    if (reporter->shown.renderer && (renderer->is_line_for_each || !options->expect_invalid))
        add_notes(reporter, &instance);
    if (options->rejects && outcome != OUTCOME_VALID)
        add_reject(reporter, instance, rendered);
    add_chunk(rendered, CHANNEL_MESSAGES, reporter->messages.data, reporter->messages.length);
    add_chunk(rendered, CHANNEL_ONCE, reporter->once.data, reporter->once.length);
    add_chunk(rendered, CHANNEL_TALLY, reporter->tally.data, reporter->tally.length);
    add_counts(reporter, rendered);
    return !has_preamble && !options->rejects && !reporter->messages.length &&
           !reporter->once.length;
}

void reporter_add_problem(Reporter *reporter, const Problem *problem, Rendered *rendered) {
    const Renderer *renderer = reporter->renderer;
    reporter_start(reporter, &(InstanceInfo){.place = problem->place});
    bool is_result = reporter_set_problem(reporter, problem);
    bool fails = is_result && problem->status != STATUS_NO_VERDICT;
    Instance instance = {.place = problem->place,
                         .outcome = fails ? OUTCOME_INVALID : OUTCOME_NO_VERDICT,
                         .passes = is_result && !problem->status};
    if (reporter->shown.body.length && !renderer->is_line_for_each)
        add_entry(reporter, &reporter->shown, &instance, channel_of(&instance), rendered);
    add_chunk(rendered, CHANNEL_MESSAGES, reporter->messages.data, reporter->messages.length);
}
