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

static void add_diagnostic(Studio *studio, Buffer *body, const Diagnostic *diagnostic) {
    (void)studio;
    if (diagnostic->severity == SEVERITY_ERROR)
        line_add(body, diagnostic, false);
}

static void add_place(Studio *studio, Buffer *out, const char *attribute, Place place) {
    studio->scratch.length = 0;
    line_add_place(&studio->scratch, place);
    buffer_printf(out, " %s=\"", attribute);
    add_xml(out, buffer_text(&studio->scratch));
    buffer_add_byte(out, '"');
}

static void add_instance(Studio *studio, Buffer *out, const Instance *instance) {
    static const char *const TYPES[OUTCOME_COUNT] = {"valid", "invalid", "malformed", "unchecked"};
    Place file = {.file = instance->place.file}, place = instance->place;
    place.position.column = place.position.column > 1 ? place.position.column : 0;
    buffer_add(out, TEXT("<testcase"));
    add_place(studio, out, "classname", file);
    add_place(studio, out, "name", place);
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

static void add_start_tag(const Envelope *envelope, const char *element, bool has_totals) {
    buffer_printf(envelope->out, "<%s name=\"jsv\"", element);
    if (has_totals)
        buffer_printf(envelope->out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"",
                      envelope->passes + envelope->failures + envelope->errors, envelope->failures,
                      envelope->errors);
    buffer_add(envelope->out, TEXT(">\n"));
}

static void add_suite(Envelope *envelope, bool is_last) {
    if (!envelope->is_open) {
        buffer_add(envelope->out, TEXT("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"));
        add_start_tag(envelope, "testsuites", is_last);
    }
    add_start_tag(envelope, "testsuite", true);
    buffer_add(envelope->out, buffer_text(&envelope->held));
    buffer_add(envelope->out, TEXT("</testsuite>\n"));
    envelope->is_open = true;
    envelope->held.length = envelope->passes = envelope->failures = envelope->errors = 0;
}

static void add_entry(Envelope *envelope, EntryKind kind, Text entry) {
    if (envelope->held.length >= MOST_HELD)
        add_suite(envelope, false);
    buffer_add(&envelope->held, entry);
    envelope->passes += kind == ENTRY_PASS;
    envelope->failures += kind == ENTRY_FAILURE;
    envelope->errors += kind == ENTRY_TROUBLE;
}

static void finish(Envelope *envelope, const Summary *summary) {
    (void)summary;
    add_suite(envelope, true);
    buffer_add(envelope->out, TEXT("</testsuites>\n"));
}

const Renderer JUNIT_RENDERER = {
    .name = "junit",
    .lists_passes = true,
    .diagnostic = add_diagnostic,
    .instance = add_instance,
    .add = add_entry,
    .finish = finish,
};
