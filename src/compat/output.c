/* A comparison as a line of JSON, or as results for the formats that report/ prints. */
#include "compat/compat.h"

#include "base/quote.h"

static void add_member(Buffer *out, const char *name, Text text) {
    buffer_printf(out, ",\"%s\":", name);
    buffer_add_quoted(out, text, SIZE_MAX);
}

static void add_changes(Buffer *out, const char *name, const Changes *changes) {
    buffer_printf(out, ",\"%s\":[", name);
    FOR_LIST (change, *changes) {
        buffer_printf(out, "%s{\"direction\":\"%s\"", change == changes->items ? "" : ",",
                      change->is_forward ? "forward" : "backward");
        add_member(out, "keyword", change->keyword);
        add_member(out, "message", change->message);
        if (change->example.length) {
            buffer_add_string(out, ",\"example\":");
            buffer_add(out, change->example);
            add_member(out, "instanceLocation", change->pointer);
        }
        Place place = source_place(change->source, change->place);
        add_member(out, "file", place.file);
        buffer_printf(out, ",\"line\":%zu,\"column\":%zu}", place.position.line,
                      place.position.column);
    }
    buffer_add_byte(out, ']');
}

void comparison_add_json(Buffer *out, const Comparison *comparison, Text old_name, Text new_name) {
    Status status = comparison_status(comparison);
    buffer_add_string(out, "{\"old\":");
    buffer_add_quoted(out, old_name, SIZE_MAX);
    add_member(out, "new", new_name);
    add_member(out, "verdict",
               text_of(!status                     ? "compatible"
                       : status == STATUS_BAD_DATA ? "breaking"
                                                   : "unknown"));
    add_changes(out, "changes", &comparison->breaks);
    if (comparison->unknowns.count)
        add_changes(out, "unknowns", &comparison->unknowns);
    buffer_add_string(out, "}\n");
}

static Problem *add_result(Problems *problems, Status status, const Change *change,
                           Buffer *message) {
    Problem *problem = problems_add(problems, status, source_place(change->source, change->place),
                                    "%.*s", TEXT_ARGS(buffer_text(message)));
    problem->is_result = true;
    problem->rule = change->keyword;
    problem->source = change->source->document.source;
    message->length = 0;
    return problem;
}

void comparison_add_problems(Problems *problems, const Comparison *comparison) {
    Buffer message = {0};
    FOR_LIST (change, comparison->breaks) {
        buffer_add(&message, change->message);
        if (change->brief_example.length)
            buffer_printf(&message, "; %s %s", change->brief_example.data,
                          change->is_forward ? "was not valid before" : "is no longer valid");
        Text pointer = arena_copy(&problems->arena, change->pointer);
        add_result(problems, STATUS_BAD_DATA, change, &message)->pointer = pointer;
    }
    FOR_LIST (change, comparison->unknowns) {
        buffer_printf(&message, "cannot tell whether %s: %s",
                      comparison->breaks.count ? "anything else breaks"
                      : change->is_forward     ? "the old schema takes all that the new one does"
                                               : "valid data stays valid",
                      change->message.data);
        add_result(problems, comparison->breaks.count ? STATUS_OK : STATUS_NO_VERDICT, change,
                   &message);
    }
    buffer_free(&message);
}
