/* `sarif`: one SARIF 2.1.0 log with one run. Each result is built with cJSON and written as it
 * comes. The rules and the notifications are known only at the end, so they follow the results.
 *
 * The first stage writes a line for each: a notification as JSON, and a result as its fingerprint's
 * digits and then JSON that starts with its rule. */
#include "base/quote.h"
#include "report/excerpt.h"
#include "report/fingerprint.h"
#include "report/line.h"

#include <cJSON.h>

/* GitHub's code scanning refuses a run with more. */
enum { GITHUB_MOST_RESULTS = 25000 };

static const char HEAD[] =
    "{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\","
    "\"runs\":[{\"columnKind\":\"unicodeCodePoints\",\"results\":[";

typedef struct Log {
    Fingerprints fingerprints;
    Buffer notifications; /* each after a comma */
    Buffer rules;         /* their names, each between two newlines */
} Log;

/* The rules that are not a keyword of JSON Schema. */
static const struct {
    const char *name, *description;
} OWN_RULES[] = {
    {"syntax", "The file is not well-formed."},
    {"typo", "A property's name is probably misspelt."},
    {"deprecated", "The schema says that this is deprecated."},
    {"schema", "The schema is at fault, or there is none."},
    {"expect-invalid", "An instance that was expected to be invalid is valid."},
};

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

static void add_number(cJSON *parent, const char *name, size_t number) {
    made(cJSON_AddNumberToObject(parent, name, (double)number));
}

/* A value of several lines is marked to the end of its first. */
static void add_region(cJSON *region, const Diagnostic *diagnostic) {
    Position start = diagnostic->place.position;
    size_t length = diagnostic->locator
                        ? excerpt_value_characters(diagnostic->locator->source, diagnostic->offset,
                                                   diagnostic->value)
                        : 1;
    add_number(region, "startLine", start.line);
    add_number(region, "startColumn", start.column ? start.column : 1);
    add_number(region, "endLine", start.line);
    add_number(region, "endColumn", (start.column ? start.column : 1) + length);
}

static void add_location(RenderContext *render, cJSON *result, const Diagnostic *diagnostic) {
    cJSON *location = add_list_of_one(result, "locations");
    cJSON *physical = add_object(location, "physicalLocation");
    add_text(add_object(physical, "artifactLocation"), "uri",
             uri_of(&render->scratch, repository_path(&render->paths, diagnostic->place.file)));
    if (diagnostic->place.position.line)
        add_region(add_object(physical, "region"), diagnostic);
    if (diagnostic->pointer.data)
        add_text(add_list_of_one(location, "logicalLocations"), "fullyQualifiedName",
                 diagnostic->pointer);
}

/* In SARIF "{0}" is a placeholder, so braces are doubled. And "[words](target)" is a link, so a
 * message that has the makings of one is escaped. */
static void add_message(cJSON *result, Buffer *scratch, const Diagnostic *diagnostic) {
    Buffer plain = {0};
    buffer_add(&plain, diagnostic->message);
    line_add_guess(&plain, diagnostic);
    bool has_link = text_contains(buffer_text(&plain), TEXT("]("));
    scratch->length = 0;
    for (size_t i = 0; i < plain.length; i++) {
        char byte = plain.data[i];
        if (has_link && strchr("[]\\", byte))
            buffer_add_byte(scratch, '\\');
        else if (byte == '{' || byte == '}')
            buffer_add_byte(scratch, byte);
        buffer_add_byte(scratch, byte);
    }
    add_text(add_object(result, "message"), "text", buffer_text(scratch));
    buffer_free(&plain);
}

/* A result or, for trouble, a notification, which has the same members but for the rule. */
static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    cJSON *result = made(cJSON_CreateObject());
    if (diagnostic->keyword.length) {
        fingerprint_add_digits(render, body, diagnostic);
        add_text(result, "ruleId", diagnostic->keyword);
    }
    add_text(result, "level", text_of(severity_name(diagnostic->severity)));
    add_message(result, &render->scratch, diagnostic);
    if (diagnostic->place.file.length)
        add_location(render, result, diagnostic);
    if (diagnostic->fault)
        add_text(add_object(result, "properties"), "absoluteKeywordLocation",
                 locations_uri(&render->locations, diagnostic->fault->finding));
    char *json = cJSON_PrintUnformatted(result);
    if (!json)
        out_of_memory();
    buffer_printf(body, "%s\n", json);
    cJSON_free(json);
    cJSON_Delete(result);
}

static void note_rule(Log *log, Text result) {
    Text rest = text_from(result, strlen("{\"ruleId\":\""));
    size_t known = log->rules.length;
    buffer_printf(&log->rules, "\n%.*s\n", (int)text_search(rest, TEXT("\",\"level\"")), rest.data);
    Text rules = buffer_text(&log->rules);
    if (text_contains(text_slice(rules, 0, known), text_from(rules, known)))
        log->rules.length = known;
}

static void add_result(Buffer *out, Log *log, Text line) {
    Text result = text_from(line, FINGERPRINT_DIGITS);
    note_rule(log, result);
    buffer_printf(out, "%s\n", log->fingerprints.total ? "," : HEAD);
    buffer_add(out, text_slice(result, 0, result.length - strlen("}")));
    buffer_add_string(out, ",\"partialFingerprints\":{\"primaryLocationLineHash\":\"");
    fingerprints_add(&log->fingerprints, out, text_slice(line, 0, FINGERPRINT_DIGITS));
    buffer_add_string(out, "\"}}");
}

static void add_entry(RunDocument *whole, EntryKind kind, Text entry) {
    (void)kind;
    Log *log = whole->state;
    while (entry.length) {
        Text line = text_take_line(&entry);
        if (line.data[0] == '{')
            buffer_printf(&log->notifications, ",\n%.*s", TEXT_ARGS(line));
        else
            add_result(whole->out, log, line);
    }
}

/* `name` is escaped for JSON already. GitHub requires all three texts. */
static void add_rule(Buffer *out, Text name) {
    static const char *const TEXTS[] = {"shortDescription", "fullDescription", "help"};
    const char *description = NULL;
    for (size_t i = 0; i < COUNT_OF(OWN_RULES); i++)
        description = text_is(name, OWN_RULES[i].name) ? OWN_RULES[i].description : description;
    buffer_printf(out, ",\n{\"id\":\"%.*s\"", TEXT_ARGS(name));
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        buffer_printf(out, ",\"%s\":{\"text\":\"", TEXTS[i]);
        if (description)
            buffer_printf(out, "%s\"}", description);
        else
            buffer_printf(out, "JSON Schema check failed: %.*s.\"}", TEXT_ARGS(name));
    }
    buffer_add_byte(out, '}');
}

static void add_tool(Buffer *out, Text names) {
    Buffer rules = {0};
    while (names.length) {
        Text name = text_take_line(&names);
        if (name.length)
            add_rule(&rules, name);
    }
    buffer_add_string(out, "\"tool\":{\"driver\":{\"name\":\"jsv\",\"version\":\"" JSV_VERSION
                           "\",\"rules\":");
    buffer_add_array(out, buffer_text(&rules));
    buffer_add_string(out, "}}");
    buffer_free(&rules);
}

static void finish(RunDocument *whole, const Summary *summary) {
    Log *log = whole->state;
    buffer_printf(whole->out, "%s\n],", log->fingerprints.total ? "" : HEAD);
    add_tool(whole->out, buffer_text(&log->rules));
    buffer_printf(whole->out,
                  ",\"invocations\":[{\"executionSuccessful\":%s,\"exitCode\":%d,"
                  "\"toolExecutionNotifications\":",
                  summary->status <= STATUS_BAD_DATA ? "true" : "false", (int)summary->status);
    buffer_add_array(whole->out, buffer_text(&log->notifications));
    buffer_add(whole->out, TEXT("}]}]}\n"));
    if (log->fingerprints.total > GITHUB_MOST_RESULTS)
        problems_add(whole->problems, STATUS_OK, (Place){0},
                     "this report has %zu results, and GitHub refuses one with more than 25,000; "
                     "a baseline or a lower --max-errors makes it shorter",
                     log->fingerprints.total);
    fingerprints_free(&log->fingerprints);
    buffer_free(&log->notifications);
    buffer_free(&log->rules);
}

const Renderer SARIF_RENDERER = {
    .name = "sarif",
    .lists_findings = true,
    .diagnostic = add_diagnostic,
    .instance = render_body_alone,
    .add = add_entry,
    .finish = finish,
    .state_size = sizeof(Log),
};
