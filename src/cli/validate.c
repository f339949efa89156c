/* jsv validate and jsv prune: one schema, and a job for each instance. */
#include "cli/commands.h"
#include "run/load.h"

Status run_validate(Settings *settings, Problems *problems) {
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (!resolver)
        return STATUS_BAD_USAGE;
    Loader *loader = loader_new(resolver);
    const Strings *operands = &settings->operands;
    Job job = {"-", loader_open(loader, operands->items[0], &settings->schema, problems), 0, 0, 0};
    Run *run = run_new(&settings->run);
    run_add_problems(run, problems);
    if (job.program && operands->count == 1)
        run_add(run, &job);
    for (size_t i = 1; job.program && i < operands->count; i++) {
        job.path = operands->items[i];
        if (!run_add(run, &job))
            break;
    }
    Status status = run_finish(run);
    loader_free(loader);
    resolver_free(resolver);
    return status;
}
