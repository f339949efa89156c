/* `junit`: a test case for each instance. A suite's totals come before its cases, so the cases are
 * held back; a run too long for that is written as several suites, and has no grand totals. */
#include "base/quote.h"
#include "report/line.h"

enum { MOST_HELD = 8 << 20 };

typedef struct Suite {
    Buffer held; /* its cases */
    size_t counts[ENTRY_SKIP + 1];
    bool has_begun; /* the document has, with an earlier suite */
} Suite;

/* Appends text that is safe to show, and so has no character that XML forbids. */
static void add_xml(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        switch (text.data[i]) {
        case '&': buffer_add(out, TEXT("&amp;")); break;
        case '<': buffer_add(out, TEXT("&lt;")); break;
        case '>': buffer_add(out, TEXT("&gt;")); break;
        case '"': buffer_add(out, TEXT("&quot;")); break;
        default: buffer_add_byte(out, text.data[i]);
        }
    }
}

static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    (void)render;
    line_add(body, diagnostic, false);
}

static void add_place(RenderContext *render, Buffer *out, const char *attribute, Place place) {
    render->scratch.length = 0;
    line_add_place(&render->scratch, place);
    buffer_printf(out, " %s=\"", attribute);
    add_xml(out, buffer_text(&render->scratch));
    buffer_add_byte(out, '"');
}

/* A valid instance fails for its warnings, under --warnings error. */
static void add_failure(Buffer *out, const Instance *instance) {
    static const char *const TYPES[] = {"valid", "invalid", "malformed", "unchecked"};
    const char *element = instance->outcome == OUTCOME_NO_VERDICT ? "error" : "failure";
    Text lines = instance->body.length ? instance->body : instance->warnings;
    buffer_printf(out, "<%s type=\"%s\" message=\"", element, TYPES[instance->outcome]);
    add_xml(out, text_slice(lines, 0, text_find(lines, '\n')));
    buffer_add(out, TEXT("\">"));
    add_xml(out, lines);
    buffer_add_string(out,
                      instance->is_cut ? "More faults were left out; see --max-errors.\n" : "");
    buffer_printf(out, "</%s>\n", element);
}

static void add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    Place file = {.file = instance->place.file}, place = instance->place;
    place.position.column = place.position.column > 1 ? place.position.column : 0;
    buffer_add(out, TEXT("<testcase"));
    add_place(render, out, "classname", file);
    add_place(render, out, "name", place);
    if (instance->passes && !instance->warnings.length) {
        buffer_add(out, TEXT("/>\n"));
        return;
    }
    buffer_add(out, TEXT(">\n"));
    if (instance->outcome == OUTCOME_SKIPPED) {
        buffer_add(out, TEXT("<skipped message=\""));
        add_xml(out, instance->trouble);
        buffer_add(out, TEXT("\"/>\n"));
    } else if (!instance->passes) {
        add_failure(out, instance);
    }
    if (instance->warnings.length && instance->outcome != OUTCOME_SKIPPED) {
        buffer_add(out, TEXT("<system-out>"));
        add_xml(out, instance->warnings);
        buffer_add(out, TEXT("</system-out>\n"));
    }
    buffer_add(out, TEXT("</testcase>\n"));
}

/* `counts` may be NULL. */
static void add_start_tag(Buffer *out, const char *element, const size_t *counts) {
    buffer_printf(out, "<%s name=\"jsv\"", element);
    if (counts)
        buffer_printf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"",
                      counts[ENTRY_PASS] + counts[ENTRY_FAILURE] + counts[ENTRY_TROUBLE] +
                          counts[ENTRY_SKIP],
                      counts[ENTRY_FAILURE], counts[ENTRY_TROUBLE]);
    if (counts && counts[ENTRY_SKIP])
        buffer_printf(out, " skipped=\"%zu\"", counts[ENTRY_SKIP]);
    buffer_add(out, TEXT(">\n"));
}

static void add_suite(Buffer *out, Suite *suite, bool is_last) {
    if (!suite->has_begun) {
        buffer_add(out, TEXT("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"));
        add_start_tag(out, "testsuites", is_last ? suite->counts : NULL);
    }
    add_start_tag(out, "testsuite", suite->counts);
    buffer_add(out, buffer_text(&suite->held));
    buffer_add(out, TEXT("</testsuite>\n"));
    buffer_free(&suite->held);
    *suite = (Suite){.has_begun = true};
}

static void add_entry(RunDocument *whole, EntryKind kind, Text entry) {
    Suite *suite = whole->state;
    if (suite->held.length >= MOST_HELD)
        add_suite(whole->out, suite, false);
    buffer_add(&suite->held, entry);
    suite->counts[kind]++;
}

static void finish(RunDocument *whole, const Summary *summary) {
    (void)summary;
    add_suite(whole->out, whole->state, true);
    buffer_add(whole->out, TEXT("</testsuites>\n"));
}

const Renderer JUNIT_RENDERER = {
    .name = "junit",
    .lists_passes = true,
    .diagnostic = add_diagnostic,
    .warning = add_diagnostic,
    .instance = add_instance,
    .add = add_entry,
    .finish = finish,
    .state_size = sizeof(Suite),
};
