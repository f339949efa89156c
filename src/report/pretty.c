/* `pretty`: each fault with its source line, and notes on what the schema wanted.
 *
 *     job.json:5:17: error: -1 is less than the minimum 0
 *       5 |     {"retries": -1}
 *         |                 ^^ minimum at /steps/0/retries
 *         = about: How often a step that fails is run again.
 *         = schema: job.schema.json:21:13
 */
#include "base/quote.h"
#include "fault/applied.h"
#include "fault/phrase.h"
#include "report/excerpt.h"
#include "report/line.h"
#include "report/mask.h"

enum { USUAL_WIDTH = 120, NARROWEST_EXCERPT = 12, WIDEST_EXCERPT = 200, DESCRIPTION_LENGTH = 240 };

typedef struct Page {
    Buffer *out, *scratch;
    Secrets *secrets;
    bool color;
    size_t width;  /* at which prose is wrapped; SIZE_MAX if there is no terminal */
    size_t margin; /* the columns left of the gutter's bar */
} Page;

static void add_repeated(Buffer *out, char byte, size_t count) {
    memset(buffer_reserve(out, count), byte, count);
    out->length += count;
}

/* `line` is 0 for a row that is not the source's. */
static void add_gutter(const Page *page, size_t line, const char *bar) {
    line_add_style(page->out, STYLE_BLUE, page->color);
    buffer_printf(page->out, "%*.0zu %s", (int)page->margin - 1, line, bar);
    line_add_style(page->out, STYLE_OFF, page->color);
    buffer_add_byte(page->out, ' ');
}

/* Appends safe text to a line of which `used` columns are taken, going on in further lines. None
 * of those starts with a colon, which GitHub could take for a command. */
static void add_wrapped(const Page *page, Text text, size_t used, size_t indent) {
    for (;;) {
        size_t fitted =
            excerpt_fit(text, used < page->width ? page->width - used : 0, used > indent);
        Text rest = text_trim(text_from(text, fitted));
        if (line_could_start_command(rest))
            fitted = text.length;
        buffer_add(page->out, text_slice(text, 0, fitted));
        if (fitted == text.length)
            return;
        buffer_add_byte(page->out, '\n');
        add_repeated(page->out, ' ', used = indent);
        text = rest;
    }
}

static void add_heading(const Page *page, const Diagnostic *diagnostic) {
    page->scratch->length = 0;
    line_add_heading(page->scratch, diagnostic, false);
    line_add_heading(page->out, diagnostic, page->color);
    line_add_style(page->out, STYLE_BOLD, page->color);
    add_wrapped(page, diagnostic->message, excerpt_columns(buffer_text(page->scratch)), 2);
    line_add_style(page->out, STYLE_OFF, page->color);
    buffer_add_byte(page->out, '\n');
}

/* Starts a note, whose text goes into the buffer that this returns until end_note. */
static Buffer *begin_note(const Page *page, const char *label) {
    page->scratch->length = 0;
    buffer_add_string(page->scratch, label);
    return page->scratch;
}

static void end_note(const Page *page) {
    add_gutter(page, 0, "=");
    add_wrapped(page, buffer_text(page->scratch), page->margin + 2, page->margin + 2);
    buffer_add_byte(page->out, '\n');
}

/* The source line and the underline, with the rule's name beside it if there is room. */
static void add_source(const Page *page, const Diagnostic *diagnostic) {
    Buffer *out = page->out, *tag = begin_note(page, "");
    line_add_tag(tag, diagnostic);
    if (!diagnostic->locator || diagnostic->hides_source) {
        end_note(page);
        return;
    }
    size_t width = page->width == SIZE_MAX ? USUAL_WIDTH : page->width;
    size_t columns = width < page->margin + 2 + NARROWEST_EXCERPT ? NARROWEST_EXCERPT
                     : width > WIDEST_EXCERPT                     ? WIDEST_EXCERPT
                                                                  : width - page->margin - 2;
    add_gutter(page, diagnostic->place.position.line, "|");
    Buffer text = {0};
    MaskedSource masked =
        mask_source(&text, page->secrets, diagnostic->document, diagnostic->locator,
                    diagnostic->offset, excerpt_reach(columns));
    const Value *value = masked.is_secret ? &(Value){.kind = KIND_NULL} : diagnostic->value;
    Excerpt excerpt = excerpt_add(out, &masked.locator, masked.offset, value, columns);
    buffer_free(&text);
    buffer_add_byte(out, '\n');
    add_gutter(page, 0, "|");
    add_repeated(out, ' ', excerpt.column);
    line_add_style(out, STYLE_RED, page->color);
    add_repeated(out, '^', excerpt.width);
    bool fits = excerpt.column + excerpt.width + excerpt_columns(buffer_text(tag)) < columns;
    if (fits) {
        buffer_add_byte(out, ' ');
        buffer_add(out, buffer_text(tag));
    }
    line_add_style(out, STYLE_OFF, page->color);
    buffer_add_byte(out, '\n');
    if (!fits)
        end_note(page);
}

static void add_keys(const Page *page, const Fault *fault) {
    const Value *object = fault->finding->instance;
    phrase_names(begin_note(page, "required: "), fault_required_names(fault), ", ");
    end_note(page);
    FOR_MEMBERS (key, object)
        if (secrets_hide_key(page->secrets, fault->finding, key))
            return;
    phrase_names(begin_note(page, object->length ? "present: " : "present: nothing"), object, ", ");
    end_note(page);
}

static const Value *describe_member(const Finding *finding, const Value *name) {
    const Rule *rule = schema_rule(finding->rule->owner, RULE_PROPERTIES);
    if (!rule)
        rule = applied_rule(finding_entry(finding)->schema, RULE_PROPERTIES);
    size_t number = rule ? name_table_find(rule->names, name) : NOT_FOUND;
    return rule && number < rule->branch_count
               ? applied_text(rule->branches[number].schema, TEXT("description"))
               : NULL;
}

/* What the schema says of the thing that has to be put right. That of an object does not help
 * with one of its members, and that of the root is about the whole file. */
static const Value *helpful_description(const Fault *fault) {
    if (fault->kind == FAULT_MISSING)
        return fault->parts ? NULL : describe_member(fault->finding, fault->name);
    if (fault->kind == FAULT_UNKNOWN || fault->kind == FAULT_MISSPELT || fault_is_warning(fault))
        return NULL;
    bool is_merged = fault->kind == FAULT_EXPECTED && fault->finding->instance == fault->subject;
    const Value *description = NULL;
    for (const Finding *at = (is_merged ? fault->finding : fault->site)->parent; at->parent;
         at = at->parent->parent) {
        const Value *outer = value_member(at->schema->value, TEXT("description"));
        if (value_is(outer, KIND_STRING) && outer->length && !description)
            description = outer;
        if (at->descent != DESCENT_NONE || fault->key)
            break;
    }
    return description;
}

/* Its first paragraph, on one line. */
static void add_description(const Page *page, Text text) {
    Buffer *note = begin_note(page, "about: ");
    text = text_trim(text);
    Text shown = text_shortened(text, DESCRIPTION_LENGTH);
    bool is_cut = shown.length < text.length;
    for (bool is_first = true; shown.length; is_first = false) {
        Text line = text_slice(shown, 0, text_find(shown, '\n'));
        shown = text_from(shown, line.length + 1);
        if (!text_trim(line).length) {
            is_cut = false;
            break;
        }
        buffer_add_string(note, is_first ? "" : " ");
        buffer_add_safe(note, text_trim(line));
    }
    buffer_add_string(note, is_cut ? "..." : "");
    end_note(page);
}

static void add_notes(const Page *page, LocationCache *locations, const Fault *fault) {
    if (fault->kind == FAULT_MISSING)
        add_keys(page, fault);
    const Rule *allowed = fault->kind == FAULT_UNKNOWN && !fault->name
                              ? finding_entry(fault->site)->parent->rule
                              : NULL;
    if (allowed && allowed->kind == RULE_ADDITIONAL_PROPERTIES &&
        (allowed = schema_rule(allowed->owner, RULE_PROPERTIES)) && allowed->branch_count) {
        phrase_names(begin_note(page, "known: "), rule_operand(allowed), ", ");
        end_note(page);
    }
    const Value *description = helpful_description(fault);
    if (description)
        add_description(page, value_text(description));
    line_add_place(begin_note(page, "schema: "), locations_place(locations, fault->finding));
    end_note(page);
}

static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    const ReportOptions *options = render->options;
    Page page = {body,
                 &render->scratch,
                 &render->secrets,
                 options->color_results,
                 options->width ? options->width : SIZE_MAX,
                 4};
    for (size_t line = diagnostic->place.position.line; line >= 1000; line /= 10)
        page.margin++;
    add_heading(&page, diagnostic);
    if (diagnostic->locator || diagnostic->pointer.data)
        add_source(&page, diagnostic);
    if (diagnostic->fault)
        add_notes(&page, &render->locations, diagnostic->fault);
    buffer_add_byte(body, '\n');
}

const Renderer PRETTY_RENDERER = {
    .name = "pretty",
    .is_for_people = true,
    .diagnostic = add_diagnostic,
    .instance = line_add_instance,
};
