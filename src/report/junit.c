/* `junit`: a test case for each instance. A suite's totals come before its cases, so the cases are
 * held back; a run too long for that is written as several suites, and has no grand totals. */
#include "base/quote.h"
#include "report/line.h"

enum { MOST_HELD = 8 << 20 };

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
    if (diagnostic->severity == SEVERITY_ERROR)
        line_add(body, diagnostic, false);
}

static void add_place(RenderContext *render, Buffer *out, const char *attribute, Place place) {
    render->scratch.length = 0;
    line_add_place(&render->scratch, place);
    buffer_printf(out, " %s=\"", attribute);
    add_xml(out, buffer_text(&render->scratch));
    buffer_add_byte(out, '"');
}

static void add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    static const char *const TYPES[OUTCOME_COUNT] = {"valid", "invalid", "malformed", "unchecked"};
    Place file = {.file = instance->place.file}, place = instance->place;
    place.position.column = place.position.column > 1 ? place.position.column : 0;
    buffer_add(out, TEXT("<testcase"));
    add_place(render, out, "classname", file);
    add_place(render, out, "name", place);
    if (instance->passes) {
        buffer_add(out, TEXT("/>\n"));
        return;
    }
    const char *element = instance->outcome == OUTCOME_NO_VERDICT ? "error" : "failure";
    buffer_printf(out, ">\n<%s type=\"%s\" message=\"", element, TYPES[instance->outcome]);
    add_xml(out, text_slice(instance->body, 0, text_find(instance->body, '\n')));
    buffer_add(out, TEXT("\">"));
    add_xml(out, instance->body);
    buffer_add_string(out,
                      instance->is_cut ? "More faults were left out; see --max-errors.\n" : "");
    buffer_printf(out, "</%s>\n</testcase>\n", element);
}

static void add_start_tag(const RunDocument *whole, const char *element, bool has_totals) {
    buffer_printf(whole->out, "<%s name=\"jsv\"", element);
    if (has_totals)
        buffer_printf(whole->out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"",
                      whole->passes + whole->failures + whole->errors, whole->failures,
                      whole->errors);
    buffer_add(whole->out, TEXT(">\n"));
}

static void add_suite(RunDocument *whole, bool is_last) {
    if (!whole->is_open) {
        buffer_add(whole->out, TEXT("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"));
        add_start_tag(whole, "testsuites", is_last);
    }
    add_start_tag(whole, "testsuite", true);
    buffer_add(whole->out, buffer_text(&whole->held));
    buffer_add(whole->out, TEXT("</testsuite>\n"));
    whole->is_open = true;
    whole->held.length = whole->passes = whole->failures = whole->errors = 0;
}

static void add_entry(RunDocument *whole, EntryKind kind, Text entry) {
    if (whole->held.length >= MOST_HELD)
        add_suite(whole, false);
    buffer_add(&whole->held, entry);
    whole->passes += kind == ENTRY_PASS;
    whole->failures += kind == ENTRY_FAILURE;
    whole->errors += kind == ENTRY_TROUBLE;
}

static void finish(RunDocument *whole, const Summary *summary) {
    (void)summary;
    add_suite(whole, true);
    buffer_add(whole->out, TEXT("</testsuites>\n"));
}

const Renderer JUNIT_RENDERER = {
    .name = "junit",
    .lists_passes = true,
    .diagnostic = add_diagnostic,
    .instance = add_instance,
    .add = add_entry,
    .finish = finish,
};
