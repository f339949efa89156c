/* The table of output formats, and what each asks of a run. */
#include "report/renderer.h"

/* With a small --max-errors a rule still finds this many failures, so that the same branch is
 * chosen and the same misspelling is seen as without it. */
enum { FEWEST_FAILURES = 201 };

static const Renderer *const RENDERERS[] = {
    [OUTPUT_UNKNOWN] = &TEXT_RENDERER,      [OUTPUT_TEXT] = &TEXT_RENDERER,
    [OUTPUT_PRETTY] = &PRETTY_RENDERER,     [OUTPUT_JSON] = &JSON_RENDERER,
    [OUTPUT_FLAG] = &FLAG_RENDERER,         [OUTPUT_BASIC] = &BASIC_RENDERER,
    [OUTPUT_DETAILED] = &DETAILED_RENDERER, [OUTPUT_VERBOSE] = &VERBOSE_RENDERER,
    [OUTPUT_GITHUB] = &GITHUB_RENDERER,     [OUTPUT_SARIF] = &SARIF_RENDERER,
    [OUTPUT_JUNIT] = &JUNIT_RENDERER,       [OUTPUT_GITLAB] = &GITLAB_RENDERER,
    [OUTPUT_SUMMARY] = &SUMMARY_RENDERER,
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

size_t report_most_faults(const ReportOptions *options) {
    return options->first_error ? 1 : options->max_errors ? options->max_errors : SIZE_MAX;
}

bool report_shows_faults(const ReportOptions *options) {
    const Renderer *renderer = renderer_of(options->format);
    return !options->quiet &&
           (renderer->diagnostic || renderer->findings || renderer->counts_kinds) &&
           (renderer->is_line_for_each || !options->expect_invalid);
}

ReportNeeds report_needs(const ReportOptions *options) {
    const Renderer *renderer = renderer_of(options->format);
    bool shows = !options->quiet;
    bool everything = options->trace || options->comments ||
                      (shows && renderer->needs_everything) ||
                      (shows && options->annotations && renderer->has_annotations);
    /* A fault that is accepted must not use up the room of one that is not. */
    bool accepts = options->ignores.count || options->baseline;
    size_t most = accepts ? SIZE_MAX : report_most_faults(options),
           failures = most < FEWEST_FAILURES ? FEWEST_FAILURES : most + 1;
    return (ReportNeeds){
        .valid_instances = everything || (shows && (renderer->lists_passes || options->verbose ||
                                                    options->expect_invalid)),
        .explain_valid = everything,
        .explain_invalid =
            everything || accepts || options->rejects || report_shows_faults(options),
        .warnings = options->warnings >= WARNINGS_ON,
        .explain = {.detail = everything ? DETAIL_EVERYTHING : DETAIL_FAILURES,
                    .max_failures = most == SIZE_MAX ? 0 : failures,
                    .may_skim = !renderer->findings && !options->all_branches},
        .whole_documents = everything || options->rejects,
    };
}
