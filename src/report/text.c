/* `text`: one line for each fault. */
#include "report/line.h"

static void add_diagnostic(RenderContext *render, Buffer *body, const Diagnostic *diagnostic) {
    line_add(body, diagnostic, render->options->color_results);
}

const Renderer TEXT_RENDERER = {
    .name = "text",
    .is_for_people = true,
    .diagnostic = add_diagnostic,
    .instance = line_add_instance,
};
