/* The interface behind which each output format has its own file. A format renders an instance's
 * diagnostics one by one into a body, and then the instance around that body. */
#pragma once

#include "fault/choose.h"
#include "fault/location.h"
#include "report/report.h"
#include "report/repository_path.h"

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

static inline Severity problem_severity(const Problem *problem) {
    return problem->status == STATUS_OK ? SEVERITY_WARNING : SEVERITY_ERROR;
}

/* One thing to tell: a fault, a syntax error or a problem. */
typedef struct Diagnostic {
    Severity severity;
    Place place;
    Text keyword;       /* empty for a problem that is not a result */
    Text message;       /* safe to show */
    Text pointer;       /* to the value at fault, or with no `data`; not yet safe */
    const Fault *fault; /* or NULL */
    const Document *document;
    const Value *value; /* that it is placed at, or NULL */
    const char *guess;  /* as in InstanceInfo */
    /* Where it is in the source, if that is at hand. */
    const Locator *locator;
    size_t offset;
    bool hides_source; /* no excerpt may be shown */
} Diagnostic;

typedef struct Instance {
    Place place;
    Outcome outcome;
    bool passes;        /* it is valid or, with --expect-invalid, invalid */
    bool is_cut;        /* it has more faults than the body does */
    Text trouble;       /* why it is malformed or has no verdict; safe to show */
    Text body;          /* the diagnostics, or what `findings` made */
    Text warnings;      /* for a format that keeps them apart, else in the body */
    size_t accepted;    /* faults that are not shown, because the user has accepted them */
    const Text *record; /* its source, for --rejects; else NULL */
    Text annotations;   /* JSON objects, each after a comma */
} Instance;

/* One thread's options and working memory, for the formats to use. */
typedef struct RenderContext {
    const ReportOptions *options;
    Chooser chooser;
    LocationCache locations;
    Secrets secrets; /* of the instance in hand */
    RepositoryPaths paths;
    Buffer scratch;
    /* How many more errors the instance may have, and whether one was left out. */
    size_t room;
    bool is_cut;
} RenderContext;

/* Asked for an error that is about to be added, so a no means that the list is cut. */
static inline bool render_has_room(RenderContext *render) {
    render->is_cut |= !render->room;
    return render->room > 0;
}

/* A whole run's output, for a format that is one document. */
typedef struct RunDocument {
    Buffer *out;
    Problems *problems; /* for a warning about the output itself */
    void *state;        /* the format's own, of its `state_size`, and zeroed at first */
} RunDocument;

typedef enum EntryKind { ENTRY_PASS, ENTRY_FAILURE, ENTRY_TROUBLE, ENTRY_SKIP } EntryKind;

typedef struct Renderer {
    const char *name;
    bool is_line_for_each; /* every instance has a line, with its true verdict */
    bool lists_passes;     /* with or without -v */
    bool is_for_people;    /* so trouble is on standard error alone, and long keys are cut short */
    bool is_standard;      /* one of the standard's, whose verdict no accepted fault changes */
    bool lists_findings;   /* what `jsv lint` finds is a result, and not trouble */
    bool has_annotations;
    bool counts_kinds;     /* its faults go to the run's Tally, which it prints at the end */
    bool annotates_itself; /* its `findings` puts annotations in their places */
    bool needs_everything; /* DETAIL_EVERYTHING, for valid instances too */

    /* A format has one of these two, or neither if it shows only verdicts. */
    void (*diagnostic)(RenderContext *render, Buffer *body, const Diagnostic *diagnostic);
    void (*findings)(RenderContext *render, Buffer *body, const Finding *root);

    /* If a format has this, its warnings are kept apart from the body. */
    void (*warning)(RenderContext *render, Buffer *warnings, const Diagnostic *diagnostic);

    void (*instance)(RenderContext *render, Buffer *out, const Instance *instance);

    /* If a format has these, what `instance` made goes through `add`, in order. Unless it has a
     * line for each instance, a problem goes the same way, as an instance with no verdict. */
    void (*add)(RunDocument *whole, EntryKind kind, Text entry);
    void (*finish)(RunDocument *whole, const Summary *summary);
    size_t state_size;
} Renderer;

extern const Renderer TEXT_RENDERER, PRETTY_RENDERER, JSON_RENDERER, FLAG_RENDERER, BASIC_RENDERER,
    DETAILED_RENDERER, VERBOSE_RENDERER, GITHUB_RENDERER, SARIF_RENDERER, JUNIT_RENDERER,
    GITLAB_RENDERER, SUMMARY_RENDERER;

const Renderer *renderer_of(OutputFormat format);

/* Appends a diagnostic as `json` has it, after a comma. */
void json_add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic);

/* Appends the members "warnings" and "accepted" of a JSON object, if there are any. */
void json_add_remarks(Buffer *out, const Instance *instance);

/* Appends the members of a JSON object that say where a finding is, in the schema and the instance.
 */
void render_add_locations(RenderContext *render, Buffer *out, const Finding *finding);

/* The most faults that an instance shows, and whether they are printed at all. */
size_t report_most_faults(const ReportOptions *options);
bool report_shows_faults(const ReportOptions *options);

/* A Renderer's `instance`, for a format that has nothing but its diagnostics. */
static inline void render_body_alone(RenderContext *render, Buffer *out, const Instance *instance) {
    (void)render;
    buffer_add(out, instance->body);
}

/* Appends a list of JSON values, each of which comes after a comma, as an array. */
static inline void buffer_add_array(Buffer *out, Text values) {
    buffer_add_byte(out, '[');
    buffer_add(out, text_from(values, 1));
    buffer_add_byte(out, ']');
}
