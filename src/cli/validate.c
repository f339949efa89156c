/* jsv validate and jsv prune: the schema that the first operand names, and a job for each instance.
 */
#include "base/file.h"
#include "base/path.h"
#include "cli/commands.h"
#include "discover/documents.h"
#include "discover/template.h"
#include "stream/check_file.h"

#include <sys/stat.h>

typedef struct Validation {
    const Settings *settings;
    Run *run;
    Problems *problems;
    Job job;            /* for any file; with no program or chooser if the schema is at fault */
    bool has_no_schema; /* --skip-unavailable let that pass */
    SchemaTemplate *template;
    pthread_mutex_t lock; /* for the template */
} Validation;

/* With no schema, malformed input is still a fault. */
static void skip_if_read(void *context, const SchemaQuery *query, Choice *choice) {
    (void)context;
    bool is_unread = query->kind == INSTANCE_REFUSED || query->kind == INSTANCE_EMPTY;
    choice->kind = is_unread ? CHOICE_CHECK : CHOICE_SKIP;
}

static const SchemaChooser NO_SCHEMA = {.choose = skip_if_read};

static bool name_one_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && is_same_file(&first, &second);
}

/* Why --skip-unknown leaves out a named file, or NULL. */
static const char *why_left_out(const Settings *settings, const char *path) {
    if (name_one_file(path, settings->operands.items[0]))
        return "it is the schema";
    if (walk_is_own_file(text_of(path)))
        return "it is one of jsv's own files";
    bool is_data = settings->run.syntax || syntax_is_walked(text_of(path)) ||
                   (!syntax_of_path(text_of(path)) && may_be_json(path));
    return is_data ? NULL : "it is not JSON, YAML or TOML, and --input names no syntax";
}

static bool add_job(void *context, const char *path, bool is_named) {
    Validation *self = context;
    const char *why =
        is_named && self->settings->skip_unknown ? why_left_out(self->settings, path) : NULL;
    Place place = {.file = path_in_reports(text_of(path))};
    if (why || self->has_no_schema)
        problems_add(self->problems, STATUS_OK, place, "skipped: %s",
                     why ? why : "its schema cannot be had");
    run_add_problems(self->run, self->problems);
    if (why) {
        run_skip(self->run);
        return true;
    }
    self->job.path = path;
    return run_add(self->run, &self->job);
}

static void use_template(Validation *self, SchemaCache *cache, Text operand) {
    TemplateOptions options = {.written = operand,
                               .named_by = NAMED_BY_OPERAND,
                               .cache = cache,
                               .lock = &self->lock,
                               .hides_values = self->settings->run.report.hide_values};
    self->template = template_new(&options, self->problems);
    self->job.chooser = template_chooser(self->template);
    self->has_no_schema = !self->job.chooser && !self->problems->worst;
}

static void use_schema(Validation *self, SchemaCache *cache, Text operand) {
    const LoadedSchema *loaded = schema_cache_load(cache, operand, NAMED_BY_OPERAND);
    self->job.program = loaded->program;
    self->has_no_schema = schema_cache_excuses(cache, loaded);
    if (self->has_no_schema)
        problems_add(self->problems, STATUS_OK, (Place){0}, "%.*s", TEXT_ARGS(loaded->cause));
    else
        FOR_LIST (problem, loaded->problems->list)
            problems_add_copy(self->problems, problem);
}

Status run_validate(Settings *settings, Problems *problems) {
    SchemaCache *cache = schema_cache_new(
        &(SchemaCacheOptions){.resolver = &settings->resolver, .schema = &settings->schema},
        problems);
    if (problems->worst == STATUS_BAD_USAGE && !cache)
        return STATUS_BAD_USAGE;
    /* Any other trouble goes through the run, so that its report is complete. */
    Validation self = {settings, .problems = problems, .lock = PTHREAD_MUTEX_INITIALIZER};
    const Strings *operands = &settings->operands;
    Text schema = text_of(operands->items[0]);
    if (cache)
        (is_template(TEXT(""), schema) ? use_template : use_schema)(&self, cache, schema);
    if (self.has_no_schema)
        self.job.chooser = &NO_SCHEMA;
    self.run = run_new(&settings->run, check_file);
    WalkOptions walk = settings_walk(settings, add_job, &self);
    bool is_ready = self.job.program || self.job.chooser;
    if (is_ready && operands->count == 1 && settings->skip_unknown)
        problems_add(
            problems, STATUS_OK, (Place){0},
            "nothing was checked: under --skip-unknown, standard input must be named as -");
    else if (is_ready && operands->count == 1)
        add_job(&self, "-", false);
    else if (is_ready)
        walk_operands(operands->items + 1, operands->count - 1, &walk, problems);
    run_add_problems(self.run, problems);
    Status status = run_finish(self.run);
    template_free(self.template);
    schema_cache_free(cache);
    return status;
}
