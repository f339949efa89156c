/* `github`: a workflow command for each fault, which GitHub shows beside the line. It keeps
 * only 10 for a step, and logs only their messages, so each message starts with its place. */
#include "base/quote.h"
#include "report/line.h"

/* Appends the scratch text with the characters in `special` as percent-escapes, and empties it. */
static void add_escaped(Buffer *out, Buffer *scratch, const char *special) {
    for (size_t i = 0; i < scratch->length; i++) {
        if (strchr(special, scratch->data[i]))
            buffer_printf(out, "%%%02X", (unsigned)scratch->data[i]);
        else
            buffer_add_byte(out, scratch->data[i]);
    }
    scratch->length = 0;
}

static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    Place place = diagnostic->place;
    place.file = repository_path(&render->paths, place.file);
    Buffer *scratch = &render->scratch;
    scratch->length = 0;
    buffer_printf(body, "::%s ", severity_name(diagnostic->severity));
    if (place.file.length) {
        buffer_add(body, TEXT("file="));
        buffer_add_safe(scratch, place.file);
        add_escaped(body, scratch, "%:,");
        buffer_add_byte(body, ',');
    }
    if (place.position.line)
        buffer_printf(body, "line=%zu,col=%zu,", place.position.line, place.position.column);
    buffer_add(body, TEXT("title=jsv::"));
    if (place.file.length) {
        line_add_place(scratch, place);
        buffer_add(scratch, TEXT(": "));
    }
    line_add_message(scratch, diagnostic, false);
    line_add_guess(scratch, diagnostic);
    add_escaped(body, scratch, "%");
    buffer_add_byte(body, '\n');
}

const Renderer GITHUB_RENDERER = {
    .name = "github",
    .diagnostic = add_diagnostic,
    .instance = line_add_instance,
};
