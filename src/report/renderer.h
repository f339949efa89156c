/* The interface behind which each output format has its own file. A format renders an instance's
 * diagnostics one by one into a body, and then the instance around that body. */
#pragma once

#include "fault/choose.h"
#include "fault/location.h"
#include "report/report.h"

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

/* One thing to tell: a fault, a syntax error or a problem. */
typedef struct Diagnostic {
    Severity severity;
    Place place;
    Text keyword;       /* empty for a problem */
    Text message;       /* safe to show */
    Text pointer;       /* to a fault's value; not yet safe */
    const Fault *fault; /* or NULL */
    /* Where it is in the source, if that is at hand. */
    const Locator *locator;
    size_t offset;
} Diagnostic;

typedef struct Instance {
    Place place;
    Outcome outcome;
    bool passes;      /* it is valid or, with --expect-invalid, invalid */
    bool is_cut;      /* it has more faults than the body does */
    Text trouble;     /* why it is malformed or has no verdict; safe to show */
    Text body;        /* the diagnostics, or what `findings` made */
    Text annotations; /* JSON objects, each after a comma */
} Instance;

/* One thread's options and working memory, for the formats to use. */
typedef struct RenderContext {
    const ReportOptions *options;
    Chooser chooser;
    LocationCache locations;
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
    Buffer held; /* what cannot be written yet */
    bool is_open;
    size_t passes, failures, errors; /* of the entries that are held */
} RunDocument;

typedef enum EntryKind { ENTRY_PASS, ENTRY_FAILURE, ENTRY_TROUBLE } EntryKind;

typedef struct Renderer {
    const char *name;
    bool is_line_for_each; /* every instance has a line, with its true verdict */
    bool lists_passes;     /* with or without -v */
    bool is_for_people;    /* so trouble is on standard error alone, and long keys are cut short */
    bool has_annotations;
    bool needs_whole_tree; /* of an instance that is not streamed */
    bool needs_everything; /* DETAIL_EVERYTHING, for valid instances too */

    /* A format has one of these two, or neither if it shows only verdicts. */
    void (*diagnostic)(RenderContext *render, Buffer *body, const Diagnostic *diagnostic);
    void (*findings)(RenderContext *render, Buffer *body, const Finding *root);

    void (*instance)(RenderContext *render, Buffer *out, const Instance *instance);

    /* If a format has these, what `instance` made goes through `add`, in order. Unless it has a
     * line for each instance, a problem goes the same way, as an instance with no verdict. */
    void (*add)(RunDocument *whole, EntryKind kind, Text entry);
    void (*finish)(RunDocument *whole, const Summary *summary);
} Renderer;

extern const Renderer TEXT_RENDERER, PRETTY_RENDERER, JSON_RENDERER, FLAG_RENDERER, BASIC_RENDERER,
    DETAILED_RENDERER, VERBOSE_RENDERER, GITHUB_RENDERER, SARIF_RENDERER, JUNIT_RENDERER;

const Renderer *renderer_of(OutputFormat format);

/* A Rendered is a run of chunks, each a Chunk and then its bytes. */
typedef enum Channel {
    CHANNEL_PASS = ENTRY_PASS,
    CHANNEL_FAILURE = ENTRY_FAILURE,
    CHANNEL_TROUBLE = ENTRY_TROUBLE,
    CHANNEL_MESSAGES,
    CHANNEL_TRACE,    /* lines, of which the run shows only so many */
    CHANNEL_COMMENTS, /* lines, of which the run shows each once */
} Channel;

typedef struct Chunk {
    size_t channel, length;
} Chunk;

/* Renders a problem as the format's entry, if it has one for that. */
void reporter_add_problem(Reporter *reporter, const Problem *problem, Rendered *rendered);

/* Appends a list of JSON values, each of which comes after a comma, as an array. */
static inline void buffer_add_array(Buffer *out, Text values) {
    buffer_add_byte(out, '[');
    buffer_add(out, text_from(values, 1));
    buffer_add_byte(out, ']');
}
