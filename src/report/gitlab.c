/* `gitlab`: GitLab's Code Quality report, a JSON array with one issue on each line. The first stage
 * writes an issue as its fingerprint's digits and then its other members. */
#include "base/quote.h"
#include "report/fingerprint.h"
#include "report/line.h"

static const char *severity_of(const Diagnostic *diagnostic) {
    if (diagnostic->severity != SEVERITY_ERROR)
        return diagnostic->keyword.length ? "minor" : "info";
    return diagnostic->keyword.length ? "major" : "critical";
}

/* GitLab refuses an issue with no file, so such trouble is on standard error alone. */
static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    Place place = diagnostic->place;
    if (!place.file.length)
        return;
    fingerprint_add_digits(render, body, diagnostic);
    render->scratch.length = 0;
    line_add_message(&render->scratch, diagnostic, false);
    line_add_guess(&render->scratch, diagnostic);
    buffer_add_string(body, "{\"description\":");
    buffer_add_quoted(body, buffer_text(&render->scratch), SIZE_MAX);
    buffer_add_string(body, ",\"check_name\":");
    buffer_add_quoted(body, diagnostic->keyword.length ? diagnostic->keyword : TEXT("unchecked"),
                      SIZE_MAX);
    buffer_printf(body, ",\"severity\":\"%s\",\"location\":{\"path\":", severity_of(diagnostic));
    buffer_add_quoted(body, repository_path(&render->paths, place.file), SIZE_MAX);
    buffer_printf(body, ",\"lines\":{\"begin\":%zu}}\n",
                  place.position.line ? place.position.line : 1);
}

static void add_entry(RunDocument *whole, EntryKind kind, Text entry) {
    (void)kind;
    Fingerprints *fingerprints = whole->state;
    while (entry.length) {
        Text issue = text_take_line(&entry);
        buffer_add_string(whole->out, fingerprints->total ? ",\n" : "[\n");
        buffer_add(whole->out, text_from(issue, FINGERPRINT_DIGITS));
        buffer_add_string(whole->out, ",\"fingerprint\":\"");
        fingerprints_add(fingerprints, whole->out, text_slice(issue, 0, FINGERPRINT_DIGITS));
        buffer_add_string(whole->out, "\"}");
    }
}

static void finish(RunDocument *whole, const Summary *summary) {
    (void)summary;
    Fingerprints *fingerprints = whole->state;
    buffer_add_string(whole->out, fingerprints->total ? "\n]\n" : "[]\n");
    fingerprints_free(fingerprints);
}

const Renderer GITLAB_RENDERER = {
    .name = "gitlab",
    .lists_findings = true,
    .diagnostic = add_diagnostic,
    .instance = render_body_alone,
    .add = add_entry,
    .finish = finish,
    .state_size = sizeof(Fingerprints),
};
