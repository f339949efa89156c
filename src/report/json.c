/* `json`: one line for each instance, with the faults of `text`, as schemas/output.json describes.
 * It is written directly, since building a tree for each record would cost more than checking it.
 */
#include "base/quote.h"
#include "report/renderer.h"

/* Every fault of one large object would otherwise repeat all of its keys. */
enum { MOST_NAMES = 1000 };

static void add_string(Buffer *out, const char *before, Text text) {
    buffer_add_string(out, before);
    buffer_add_quoted(out, text, SIZE_MAX);
}

static void add_number(Buffer *out, const char *before, size_t number) {
    buffer_add_string(out, before);
    buffer_add_unsigned(out, number);
}

/* The strings of an array, or the keys of an object. */
static void add_names(Buffer *out, const char *before, const Value *container) {
    buffer_add_string(out, before);
    const Value *name = container + 1;
    for (size_t i = 0; i < container->length && i < MOST_NAMES; i++) {
        add_string(out, i ? "," : "", value_text(name));
        name = value_next(name + (container->kind == KIND_OBJECT));
    }
    buffer_add_byte(out, ']');
}

static void add_details(Buffer *out, const Fault *fault) {
    const Finding *finding = fault->finding;
    if (fault->kind == FAULT_MISSING || fault->kind == FAULT_MISSPELT) {
        add_string(out, ",\"missing\":[", value_text(fault->name));
        FOR_FAULTS (part, fault->parts)
            add_string(out, ",", value_text(part->name));
        add_names(out, "],\"required\":[", fault_required_names(fault));
        add_names(out, ",\"present\":[", finding->instance);
    }
    if (fault_suggestion(fault))
        add_string(out, ",\"suggestion\":", value_text(fault_suggestion(fault)));
    if (fault_is_rule(fault, RULE_UNIQUE_ITEMS) || fault_is_rule(fault, RULE_UNIQUE_KEYS))
        buffer_printf(out, ",\"indexes\":[%zu,%zu]", finding->first, finding->second);
}

static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    add_string(body, ",{\"keyword\":", diagnostic->keyword);
    add_string(body, ",\"message\":", diagnostic->message);
    add_string(body, ",\"instanceLocation\":", diagnostic->pointer);
    buffer_add_byte(body, ',');
    if (diagnostic->fault)
        locations_add_members(&render->locations, body, diagnostic->fault->finding);
    else
        buffer_add(body, TEXT("\"keywordLocation\":\"\""));
    add_number(body, ",\"line\":", diagnostic->place.position.line);
    add_number(body, ",\"column\":", diagnostic->place.position.column);
    if (diagnostic->fault)
        add_details(body, diagnostic->fault);
    buffer_add_byte(body, '}');
}

static void add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    add_string(out, "{\"file\":", instance->place.file);
    add_number(out, ",\"line\":", instance->place.position.line);
    if (instance->outcome == OUTCOME_VALID)
        buffer_add(out, TEXT(",\"valid\":true,\"errors\":"));
    else
        buffer_add(out, TEXT(",\"valid\":false,\"errors\":"));
    buffer_add_array(out, instance->body);
    if (instance->is_cut)
        buffer_add(out, TEXT(",\"truncated\":true"));
    if (render->options->annotations && instance->outcome == OUTCOME_VALID) {
        buffer_add(out, TEXT(",\"annotations\":"));
        buffer_add_array(out, instance->annotations);
    }
    buffer_add(out, TEXT("}\n"));
}

const Renderer JSON_RENDERER = {
    .name = "json",
    .is_line_for_each = true,
    .lists_passes = true,
    .has_annotations = true,
    .diagnostic = add_diagnostic,
    .instance = add_instance,
};
