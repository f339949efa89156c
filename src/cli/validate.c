/* jsv validate and jsv prune: one schema, and a job for each instance. */
#include "cli/commands.h"
#include "load/load.h"
#include "stream/check_file.h"

typedef struct Validation {
    const Program *program;
    Run *run;
    Problems *problems;
} Validation;

static bool add_job(void *context, const char *path, bool is_named) {
    Validation *validation = context;
    (void)is_named;
    if (validation->problems->list.count)
        run_add_problems(validation->run, validation->problems);
    return run_add(validation->run, &(Job){.path = path, .program = validation->program});
}

Status run_validate(Settings *settings, Problems *problems) {
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (problems->worst == STATUS_BAD_USAGE && !resolver)
        return STATUS_BAD_USAGE;
    /* Any other trouble goes through the run, so that its report is complete. */
    Loader *loader = resolver ? loader_new(resolver) : NULL;
    const Strings *operands = &settings->operands;
    const Program *program =
        loader ? loader_open(loader, operands->items[0], &settings->schema, problems) : NULL;
    Validation validation = {program, run_new(&settings->run, check_file), problems};
    WalkOptions walk = settings_walk(settings, add_job, &validation);
    if (program && operands->count == 1)
        add_job(&validation, "-", true);
    else if (program)
        walk_operands(operands->items + 1, operands->count - 1, &walk, problems);
    run_add_problems(validation.run, problems);
    Status status = run_finish(validation.run);
    loader_free(loader);
    resolver_free(resolver);
    return status;
}
