#include "report/line.h"

#include "base/quote.h"

static const struct {
    const char *name, *style;
} SEVERITIES[] = {
    [SEVERITY_ERROR] = {"error", STYLE_RED},
    [SEVERITY_WARNING] = {"warning", STYLE_YELLOW},
    [SEVERITY_NOTE] = {"note", STYLE_CYAN},
};

const char *severity_name(Severity severity) {
    return SEVERITIES[severity].name;
}

bool line_could_start_command(Text text) {
    size_t at = 0;
    while (at < text.length && (text.data[at] == ' ' || (uint8_t)text.data[at] >= 0x80))
        at++;
    return at < text.length && text.data[at] == ':';
}

void line_add_place(Buffer *out, Place place) {
    if (line_could_start_command(place.file))
        buffer_add(out, TEXT("./"));
    buffer_add_safe(out, place.file.length ? place.file : TEXT("jsv"));
    if (!place.position.line)
        return;
    buffer_add_byte(out, ':');
    buffer_add_unsigned(out, place.position.line);
    if (place.position.column) {
        buffer_add_byte(out, ':');
        buffer_add_unsigned(out, place.position.column);
    }
}

void line_add_heading(Buffer *out, const Diagnostic *diagnostic, bool color) {
    line_add_style(out, STYLE_BOLD, color);
    line_add_place(out, diagnostic->place);
    buffer_add(out, TEXT(": "));
    line_add_style(out, SEVERITIES[diagnostic->severity].style, color);
    buffer_add_string(out, severity_name(diagnostic->severity));
    buffer_add_byte(out, ':');
    line_add_style(out, STYLE_OFF, color);
    buffer_add_byte(out, ' ');
}

void line_add_tag(Buffer *out, const Diagnostic *diagnostic) {
    buffer_add(out, diagnostic->keyword);
    if (diagnostic->pointer.data) {
        buffer_add(out, TEXT(" at "));
        buffer_add_safe(out, diagnostic->pointer.length ? diagnostic->pointer : TEXT("the root"));
    }
}

void line_add_message(Buffer *out, const Diagnostic *diagnostic, bool color) {
    buffer_add(out, diagnostic->message);
    if (!diagnostic->keyword.length)
        return;
    buffer_add_byte(out, ' ');
    line_add_style(out, STYLE_DIM, color);
    buffer_add_byte(out, '[');
    line_add_tag(out, diagnostic);
    buffer_add_byte(out, ']');
    line_add_style(out, STYLE_OFF, color);
}

void line_add(Buffer *out, const Diagnostic *diagnostic, bool color) {
    line_add_heading(out, diagnostic, color);
    line_add_message(out, diagnostic, color);
    buffer_add_byte(out, '\n');
}

void line_add_guess(Buffer *out, const Diagnostic *diagnostic) {
    if (!diagnostic->guess)
        return;
    buffer_add(out, TEXT(" ("));
    buffer_add_safe(out, text_of(diagnostic->guess));
    buffer_add_byte(out, ')');
}

bool line_starts_command(Text text) {
    return text_starts_with(text, TEXT("##[")) || text_starts_with(text, TEXT("##vso["));
}

/* The offset of the first command, or the length. */
static size_t find_command(Text text) {
    size_t at = 0;
    while ((at += text_find(text_from(text, at), '#')) < text.length &&
           !line_starts_command(text_from(text, at)))
        at++;
    return at;
}

void line_defuse(Buffer *out, size_t start) {
    start += find_command(text_from(buffer_text(out), start));
    if (start == out->length)
        return;
    Buffer copy = {0};
    buffer_add(&copy, text_from(buffer_text(out), start));
    out->length = start;
    for (Text rest = buffer_text(&copy); rest.length;) {
        size_t plain = find_command(rest);
        buffer_add(out, text_slice(rest, 0, plain));
        if (plain < rest.length)
            buffer_add(out, TEXT("\\u0023"));
        rest = text_from(rest, plain + 1);
    }
    buffer_free(&copy);
}

static void add_plain_line(Buffer *out, Severity severity, Place place, Text message, bool color) {
    size_t start = out->length;
    line_add_heading(out, &(Diagnostic){.severity = severity, .place = place}, color);
    buffer_add_safe(out, message);
    buffer_add_byte(out, '\n');
    line_defuse(out, start);
}

void line_add_note(Buffer *out, Place place, Text message, bool color) {
    add_plain_line(out, SEVERITY_NOTE, place, message, color);
}

void problem_add_line(Buffer *out, const Problem *problem, bool color) {
    add_plain_line(out, problem_severity(problem), problem->place, problem->message, color);
}

void line_add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    buffer_add(out, instance->body);
    if (!instance->passes || render->options->is_about_schemas || !render->options->verbose)
        return;
    bool color = render->options->color_results;
    line_add_place(out, (Place){instance->place.file, {instance->place.position.line, 0}});
    buffer_add(out, TEXT(": "));
    line_add_style(out, STYLE_GREEN, color);
    buffer_add_string(out, instance->outcome != OUTCOME_VALID ? "invalid, as expected"
                           : instance->accepted               ? "valid, but for accepted faults"
                                                              : "valid");
    line_add_style(out, STYLE_OFF, color);
    buffer_add_byte(out, '\n');
}
