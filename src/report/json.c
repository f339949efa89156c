/* `json`: one line for each instance, with the faults of `text`, as schemas/output.json describes.
 * It is written directly, since building a tree for each record would cost more than checking it.
 */
#include "base/quote.h"
#include "fault/wording.h"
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

static void add_required(Buffer *out, const Value *names) {
    size_t count = 0;
    FOR_ITEMS (name, names)
        if (count++ < MOST_NAMES)
            add_string(out, count > 1 ? "," : "", value_text(name));
}

static void add_keys(Buffer *out, const Finding *object, const Secrets *secrets) {
    size_t count = 0;
    FOR_MEMBERS (key, object->instance) {
        if (count++ == MOST_NAMES)
            break;
        add_string(out, count > 1 ? "," : "",
                   secrets_hide_key(secrets, object, key) ? TEXT("*") : value_text(key));
    }
}

static void add_details(Buffer *out, const Fault *fault, Secrets *secrets) {
    const Finding *finding = fault->finding;
    if (fault->kind == FAULT_MISSING || fault->kind == FAULT_MISSPELT) {
        add_string(out, ",\"missing\":[", value_text(fault->name));
        FOR_FAULTS (part, fault->parts)
            add_string(out, ",", value_text(part->name));
        buffer_add(out, TEXT("],\"required\":["));
        add_required(out, fault_required_names(fault));
        buffer_add(out, TEXT("],\"present\":["));
        add_keys(out, finding, secrets);
        buffer_add_byte(out, ']');
    }
    const Value *suggestion = wording_suggestion(fault, secrets);
    if (suggestion)
        add_string(out, ",\"suggestion\":", value_text(suggestion));
    if (fault_is_rule(fault, RULE_UNIQUE_ITEMS) || fault_is_rule(fault, RULE_UNIQUE_KEYS))
        buffer_printf(out, ",\"indexes\":[%zu,%zu]", finding->first, finding->second);
}

void json_add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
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
        add_details(body, diagnostic->fault, &render->secrets);
    buffer_add_byte(body, '}');
}

void render_add_locations(RenderContext *render, Buffer *out, const Finding *finding) {
    locations_add_members(&render->locations, out, finding);
    Buffer *pointer = &render->locations.scratch;
    pointer->length = 0;
    location_add_shown(pointer, finding, NULL, &render->secrets, SIZE_MAX);
    add_string(out, ",\"instanceLocation\":", buffer_text(pointer));
}

void json_add_remarks(Buffer *out, const Instance *instance) {
    if (instance->warnings.length) {
        buffer_add(out, TEXT(",\"warnings\":"));
        buffer_add_array(out, instance->warnings);
    }
    if (instance->accepted)
        add_number(out, ",\"accepted\":", instance->accepted);
}

static void add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    add_string(out, "{\"file\":", instance->place.file);
    add_number(out, ",\"line\":", instance->place.position.line);
    if (instance->outcome == OUTCOME_VALID)
        buffer_add(out, TEXT(",\"valid\":true,\"errors\":"));
    else
        buffer_add(out, TEXT(",\"valid\":false,\"errors\":"));
    buffer_add_array(out, instance->body);
    json_add_remarks(out, instance);
    if (instance->is_cut)
        buffer_add(out, TEXT(",\"truncated\":true"));
    if (render->options->annotations && instance->outcome == OUTCOME_VALID) {
        buffer_add(out, TEXT(",\"annotations\":"));
        buffer_add_array(out, instance->annotations);
    }
    if (instance->record)
        add_string(out, ",\"record\":", *instance->record);
    buffer_add(out, TEXT("}\n"));
}

const Renderer JSON_RENDERER = {
    .name = "json",
    .is_line_for_each = true,
    .lists_passes = true,
    .has_annotations = true,
    .diagnostic = json_add_diagnostic,
    .warning = json_add_diagnostic,
    .instance = add_instance,
};
