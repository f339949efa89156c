/* Prints as `text` does, for now. */
#include "report/line.h"

static void add_diagnostic(Studio *studio, Buffer *body, const Diagnostic *diagnostic) {
    line_add(body, diagnostic, studio->options->color_results);
}

const Renderer SARIF_RENDERER = {
    .name = "sarif",
    .is_for_people = true,
    .diagnostic = add_diagnostic,
    .instance = line_add_instance,
};
