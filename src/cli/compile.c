/* jsv compile and jsv bundle: one schema in, one text out, and nothing out if anything failed. */
#include "cli/commands.h"
#include "run/load.h"
#include "transform/bundle.h"
#include "transform/outline.h"

static bool write_target(Buffer *out, const Program *program, const Settings *settings,
                         Resolver *resolver, Problems *problems) {
    if (settings->command->bit == IN_BUNDLE)
        return bundle_write(out, program, resolver, problems);
    if (settings->target == TARGET_JS)
        return javascript_write(out, program, &settings->javascript, problems);
    outline_write(out, program, !settings->run.engine.no_optimize);
    return true;
}

Status run_compile(Settings *settings, Problems *problems) {
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (!resolver)
        return STATUS_BAD_USAGE;
    Loader *loader = loader_new(resolver);
    const Program *program =
        loader_open(loader, settings->operands.items[0], &settings->schema, problems);
    Buffer out = {0};
    if (!program || !write_target(&out, program, settings, resolver, problems))
        out.length = 0;
    else if (!text_ends_with(buffer_text(&out), TEXT("\n")))
        buffer_add_byte(&out, '\n');
    loader_free(loader);
    resolver_free(resolver);
    return print_and_free(&out);
}
