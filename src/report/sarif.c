/* `sarif`: one SARIF 2.1.0 log with one run. Each result is built with cJSON and written as it
 * comes, between a fixed head and a tail that has the notifications and the exit code. */
#include "base/quote.h"
#include "report/line.h"

#include <cJSON.h>

static const char HEAD[] =
    "{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\","
    "\"runs\":[{\"tool\":{\"driver\":{\"name\":\"jsv\",\"version\":\"" JSV_VERSION "\"}},"
    "\"columnKind\":\"unicodeCodePoints\",\"results\":[";

/* cJSON answers a failed allocation with NULL, and would go on without the member. */
static cJSON *made(cJSON *item) {
    if (!item)
        out_of_memory();
    return item;
}

static cJSON *add_object(cJSON *parent, const char *name) {
    return made(cJSON_AddObjectToObject(parent, name));
}

/* An array with one object, which is returned. */
static cJSON *add_list_of_one(cJSON *parent, const char *name) {
    cJSON *object = made(cJSON_CreateObject());
    cJSON_AddItemToArray(made(cJSON_AddArrayToObject(parent, name)), object);
    return object;
}

/* Raw, because cJSON's own strings end at a NUL. */
static void add_text(cJSON *parent, const char *name, Text text) {
    Buffer quoted = {0};
    buffer_add_quoted(&quoted, text, SIZE_MAX);
    made(cJSON_AddRawToObject(parent, name, buffer_string(&quoted)));
    buffer_free(&quoted);
}

/* A path as a URI reference. A schema's name may be a URL already. */
static Text uri_of(Buffer *uri, Text file) {
    bool is_url =
        text_starts_with(file, TEXT("http://")) || text_starts_with(file, TEXT("https://"));
    uri->length = 0;
    buffer_add_string(uri, text_starts_with(file, TEXT("/")) ? "file://" : "");
    if (text_starts_with(file, TEXT("./")) && !text_starts_with(file, TEXT(".//")))
        file = text_from(file, 2);
    for (size_t i = 0; i < file.length; i++) {
        uint8_t byte = (uint8_t)file.data[i];
        if (ascii_is_letter(byte) || ascii_is_digit(byte) ||
            (byte && strchr(is_url ? "/-._~:%?=&" : "/-._~", byte)))
            buffer_add_byte(uri, (char)byte);
        else
            buffer_printf(uri, "%%%02X", byte);
    }
    return buffer_text(uri);
}

static void add_location(Buffer *scratch, cJSON *result, const Diagnostic *diagnostic) {
    Place place = diagnostic->place;
    cJSON *location = add_list_of_one(result, "locations");
    cJSON *physical = add_object(location, "physicalLocation");
    add_text(add_object(physical, "artifactLocation"), "uri", uri_of(scratch, place.file));
    if (place.position.line) {
        cJSON *region = add_object(physical, "region");
        made(cJSON_AddNumberToObject(region, "startLine", (double)place.position.line));
        if (place.position.column)
            made(cJSON_AddNumberToObject(region, "startColumn", (double)place.position.column));
    }
    if (diagnostic->fault)
        add_text(add_list_of_one(location, "logicalLocations"), "fullyQualifiedName",
                 diagnostic->pointer);
}

/* In SARIF "[words](target)" is a link, so a message that has the makings of one is escaped. */
static Text message_of(Buffer *scratch, Text message) {
    if (!memmem(message.data, message.length, "](", 2))
        return message;
    scratch->length = 0;
    for (size_t i = 0; i < message.length; i++) {
        if (strchr("[]\\", message.data[i]))
            buffer_add_byte(scratch, '\\');
        buffer_add_byte(scratch, message.data[i]);
    }
    return buffer_text(scratch);
}

/* A result or, for trouble, a notification, which has the same members but for the rule. */
static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    cJSON *result = made(cJSON_CreateObject());
    if (diagnostic->keyword.length)
        add_text(result, "ruleId", diagnostic->keyword);
    add_text(result, "level", text_of(severity_name(diagnostic->severity)));
    add_text(add_object(result, "message"), "text",
             message_of(&render->scratch, diagnostic->message));
    if (diagnostic->place.file.length)
        add_location(&render->scratch, result, diagnostic);
    if (diagnostic->fault)
        add_text(add_object(result, "properties"), "absoluteKeywordLocation",
                 locations_uri(&render->locations, diagnostic->fault->finding));
    char *json = cJSON_PrintUnformatted(result);
    if (!json)
        out_of_memory();
    buffer_printf(body, ",\n%s", json);
    cJSON_free(json);
    cJSON_Delete(result);
}

static void add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    (void)render;
    buffer_add(out, instance->body);
}

static void add_entry(RunDocument *whole, EntryKind kind, Text entry) {
    if (kind == ENTRY_TROUBLE) {
        buffer_add(&whole->held, entry);
        return;
    }
    if (!whole->is_open)
        buffer_add_string(whole->out, HEAD);
    buffer_add(whole->out, text_from(entry, !whole->is_open));
    whole->is_open = true;
}

static void finish(RunDocument *whole, const Summary *summary) {
    add_entry(whole, ENTRY_PASS, TEXT(""));
    buffer_printf(whole->out,
                  "\n],\"invocations\":[{\"executionSuccessful\":%s,\"exitCode\":%d,"
                  "\"toolExecutionNotifications\":",
                  summary->status <= STATUS_BAD_DATA ? "true" : "false", (int)summary->status);
    buffer_add_array(whole->out, buffer_text(&whole->held));
    buffer_add(whole->out, TEXT("}]}]}\n"));
}

const Renderer SARIF_RENDERER = {
    .name = "sarif",
    .diagnostic = add_diagnostic,
    .instance = add_instance,
    .add = add_entry,
    .finish = finish,
};
