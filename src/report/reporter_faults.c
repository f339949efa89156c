/* From a verdict to diagnostics: has the engine explain the instance, has fault/ choose and word
 * what matters, and leaves out what accept/ takes. */
#include "report/reporter.h"

#include "fault/wording.h"
#include "report/annotation.h"
#include "report/line.h"
#include "report/trace.h"

enum { MOST_TOLD = 4096 };

static Diagnostic diagnose(Reporter *reporter, const Fault *fault) {
    reporter->message.length = 0;
    wording_add_full(&reporter->message, fault, &reporter->render.secrets,
                     reporter->options.all_branches);
    return (Diagnostic){.severity = fault_is_warning(fault) ? SEVERITY_WARNING : SEVERITY_ERROR,
                        .keyword = fault_keyword(fault),
                        .message = buffer_text(&reporter->message),
                        .fault = fault,
                        .guess = reporter->info.guess};
}

/* Different rules can come to the same words, which would read as one fault told twice. */
static bool is_told(Buffer *told, Text message) {
    size_t before = told->length = told->length < MOST_TOLD ? told->length : 0;
    buffer_add_byte(told, '\n');
    buffer_add(told, message);
    buffer_add_byte(told, '\n');
    return before && memmem(told->data, before, told->data + before, told->length - before);
}

/* Warnings have as much room as faults, so that neither can crowd out the other. */
static void add_faults(Reporter *reporter, FaultList faults, const Evaluated *evaluated) {
    size_t most = report_most_faults(&reporter->options);
    const Value *place = NULL;
    FOR_FAULTS (fault, faults.first) {
        size_t *count = fault_is_warning(fault) ? &reporter->warnings : &reporter->faults;
        if (*count > most)
            continue;
        if (fault->place != place || reporter->options.all_branches)
            reporter->told.length = 0;
        place = fault->place;
        Diagnostic diagnostic = diagnose(reporter, fault);
        if ((faults.first != faults.last && is_told(&reporter->told, diagnostic.message)) ||
            ++*count > most)
            continue;
        reporter_place(reporter, &diagnostic, evaluated->document, place, evaluated->locator);
        reporter_add_diagnostic(reporter, &diagnostic);
    }
    reporter->render.is_cut |=
        faults.is_cut || reporter->faults > most || reporter->warnings > most;
    reporter->faults -= reporter->faults > most;
    reporter->warnings -= reporter->warnings > most;
}

/* What goes by the whole tree of findings, and not by the faults that are chosen from it. */
static void add_tree(Reporter *reporter, const Finding *root) {
    const ReportOptions *options = &reporter->options;
    const Renderer *renderer = reporter->renderer;
    RenderContext *render = &reporter->render;
    if (options->trace)
        trace_add_steps(render, &reporter->trace, reporter->info.place, root);
    if (options->comments)
        trace_add_comments(render, &reporter->once, root);
    if (!report_shows_faults(options))
        return;
    render->room = report_most_faults(options);
    if (renderer->findings)
        renderer->findings(render, &reporter->shown.body, root);
    if (options->annotations && renderer->has_annotations && !renderer->annotates_itself)
        annotations_add_units(render, &reporter->annotations, root);
}

/* `root` is NULL if the instance was not explained. */
static void add_explained(Reporter *reporter, const Finding *root, const Evaluated *evaluated) {
    RenderContext *render = &reporter->render;
    const Finding *top = root ? root : evaluated->warnings.first->finding;
    while (top->parent)
        top = top->parent;
    secrets_find(&render->secrets, top->schema, top->instance, evaluated->document);
    if (root)
        add_tree(reporter, root);
    bool chooses = root && !root->valid &&
                   (!reporter->renderer->findings || reporter->options.rejects ||
                    render->chooser.filter.accepts);
    if (!chooses && !evaluated->warnings.first)
        return;
    add_faults(reporter,
               choose_diagnostics(&render->chooser, chooses ? root : NULL, evaluated->warnings,
                                  evaluated->document),
               evaluated);
    reporter->is_accepted = chooses && !reporter->faults && acceptor_total(&reporter->acceptor);
}

bool reporter_add_verdict(Reporter *reporter, const Evaluated *evaluated) {
    const ReportNeeds *needs = &reporter->needs;
    bool is_valid = evaluated->verdict == VERDICT_VALID;
    bool may_accept = (!is_valid || evaluated->warnings.first) &&
                      acceptor_prepare(&reporter->acceptor, evaluated->document,
                                       reporter->info.record, reporter->info.syntax);
    ExplainOptions explain = needs->explain;
    explain.follows_verdict = true;
    Chooser *chooser = &reporter->render.chooser;
    chooser->max_failures = explain.max_failures = may_accept ? 0 : explain.max_failures;
    chooser->filter.accepts = may_accept ? acceptor_accepts : NULL;
    chooser->filter.context = &reporter->acceptor;
    const Finding *root = NULL;
    if ((is_valid ? needs->explain_valid : needs->explain_invalid || may_accept) &&
        !(root = engine_explain(evaluated->engine, evaluated->subject, explain)))
        return false;
    if (root || evaluated->warnings.first)
        add_explained(reporter, root, evaluated);
    return true;
}

void findings_to_problems(const Finding *root, Source *source, Status status, const char *prefix,
                          Problems *problems) {
    Reporter *reporter = reporter_new(&(ReportOptions){.format = OUTPUT_TEXT});
    Buffer *line = &reporter->shown.body;
    FOR_FAULTS (fault, choose_faults(&reporter->render.chooser, root, &source->document).first) {
        Diagnostic diagnostic = diagnose(reporter, fault);
        diagnostic.pointer = reporter_pointer(reporter, fault, NAME_LENGTH);
        line->length = 0;
        line_add_message(line, &diagnostic, false);
        problems_add(problems, status, source_place(source, fault->place), "%s%s", prefix,
                     buffer_string(line));
    }
    reporter_free(reporter);
}
