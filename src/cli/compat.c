/* jsv compat. Its results go through a run with no inputs, which gives them every output format but
 * `json`, where a line stands for a pair of schemas. */
#include "base/path.h"
#include "base/quote.h"
#include "cli/commands.h"
#include "compat/revision.h"
#include "load/load.h"
#include "stream/check_file.h"

#include <errno.h>
#include <sys/stat.h>

/* Where schemas are read: on disk, or with a revision in git. */
typedef struct FileSet {
    Revision *revision;
    Resolver *resolver;
    Loader *loader;
} FileSet;

typedef struct Comparer {
    Settings *settings;
    Problems *problems;
    FileSet today;
    LIST(FileSet) past; /* one for each repository */
    Map compared;       /* the paths, since a folder's files are listed both on disk and in git */
    Buffer lines;       /* for standard output in `json`, and otherwise for standard error */
    Status status;
} Comparer;

static bool file_set_open(FileSet *files, Comparer *comparer, Revision *revision) {
    ResolverOptions options = comparer->settings->resolver;
    options.open_file = revision ? revision_open : NULL;
    options.open_context = revision;
    *files = (FileSet){revision, resolver_new(&options, comparer->problems), NULL};
    files->loader = files->resolver ? loader_new(files->resolver) : NULL;
    return files->loader;
}

static void file_set_close(FileSet *files) {
    if (files->loader)
        loader_free(files->loader);
    resolver_free(files->resolver);
    if (files->revision)
        revision_free(files->revision);
}

static void add_verdict(Comparer *comparer, const Comparison *comparison, Text old, Text new) {
    Buffer *out = &comparer->lines;
    size_t count = comparison->breaks.count, undeclared = 0;
    FOR_LIST (change, comparison->breaks)
        undeclared += change->is_undeclared;
    buffer_add_safe(out, new);
    buffer_add_string(out, count                        ? ": breaking, against "
                           : comparison->unknowns.count ? ": unknown, against "
                                                        : ": compatible with ");
    buffer_add_safe(out, old);
    if (count)
        buffer_printf(out, ": %zu break%s", count, count == 1 ? "" : "s");
    if (undeclared)
        buffer_printf(out, ", %zu shown with a property that --declared-only rules out",
                      undeclared);
    buffer_add_byte(out, '\n');
}

/* Also frees the comparison. */
static void report(Comparer *comparer, Comparison *comparison, Text old, Text new) {
    const ReportOptions *options = &comparer->settings->run.report;
    if (options->format == OUTPUT_JSON)
        comparison_add_json(&comparer->lines, comparison, old, new);
    else
        comparison_add_problems(comparer->problems, comparison);
    if (options->format == OUTPUT_PRETTY || (options->verbose && options->format != OUTPUT_JSON))
        add_verdict(comparer, comparison, old, new);
    comparer->status = status_worst(comparer->status, comparison_status(comparison));
    comparison_free(comparison);
}

/* A whole OpenAPI document takes every value, so any change to one would pass for compatible. */
static const Program *load(Comparer *comparer, const char *operand) {
    const Program *program = loader_open(comparer->today.loader, operand,
                                         &comparer->settings->schema, comparer->problems);
    const Resource *resource = program ? program->root->resource : NULL;
    if (!resource || !resource->is_api || program->root->value != resource->root)
        return program;
    problems_add(comparer->problems, STATUS_BAD_SCHEMA, (Place){.file = resource->source->name},
                 "an OpenAPI document is compared one schema at a time, each named by a fragment");
    return NULL;
}

static void compare_operands(Comparer *comparer, const char *old_name, const char *new_name) {
    const Settings *settings = comparer->settings;
    const Program *old = load(comparer, old_name);
    const Program *new = load(comparer, new_name);
    if (!old || !new)
        return;
    Comparison comparison = {0};
    compat_compare(old, new, &settings->compat, &settings->run.engine, &comparison);
    report(comparer, &comparison, text_of(old_name), text_of(new_name));
}

/* NULL, with a problem, if the path is in no repository that has the revision. */
static FileSet *file_set_for(Comparer *comparer, const char *path) {
    FOR_LIST (files, comparer->past)
        if (revision_covers(files->revision, path))
            return files->loader ? files : NULL;
    Revision *revision = revision_new(comparer->settings->since, path, comparer->problems);
    if (!revision)
        return NULL;
    FileSet files;
    bool is_open = file_set_open(&files, comparer, revision);
    LIST_PUSH(comparer->past, files);
    return is_open ? &comparer->past.items[comparer->past.count - 1] : NULL;
}

/* As git names an old file: "HEAD:schema.json". */
static Text past_name(Comparer *comparer, Text name) {
    Arena *arena = &comparer->settings->arena;
    Text prefix = arena_printf(arena, "%s:", comparer->settings->since);
    bool is_kept =
        !name.length || text_starts_with(name, prefix) || text_contains(name, TEXT("://"));
    return is_kept ? name : arena_printf(arena, "%s%.*s", prefix.data, TEXT_ARGS(name));
}

/* Warnings about the old text are of no use to anyone now. */
static const Program *load_past(Comparer *comparer, const FileSet *files, const char *operand) {
    Problems found = {0};
    const Program *program =
        loader_open(files->loader, operand, &comparer->settings->schema, &found);
    FOR_LIST (problem, found.list) {
        problem->place.file = past_name(comparer, problem->place.file);
        if (problem->status)
            problems_add_copy(comparer->problems, problem);
    }
    problems_free(&found);
    for (size_t i = 0; program && i < program->resources.count; i++) {
        Source *source = program->resources.items[i]->source;
        source->name = past_name(comparer, source->name);
    }
    return program;
}

static bool is_missing(const char *path) {
    struct stat status;
    return stat(path, &status) != 0 && (errno == ENOENT || errno == ENOTDIR);
}

static void compare_with_past(Comparer *comparer, const char *operand) {
    Settings *settings = comparer->settings;
    Text name = arena_copy(&settings->arena, text_of(operand));
    size_t end = is_missing(operand) ? text_find(name, '#') : name.length;
    const char *path = arena_copy(&settings->arena, text_slice(name, 0, end)).data;
    void **is_done = map_slot(&comparer->compared, path_join(&settings->arena, TEXT(""), name));
    FileSet *files = *is_done ? NULL : file_set_for(comparer, path);
    *is_done = comparer;
    if (!files)
        return;
    bool is_new = revision_lacks(files->revision, path), is_deleted = !is_new && is_missing(path);
    const Program *old = is_new ? NULL : load_past(comparer, files, name.data);
    const Program *new = is_deleted ? NULL : load(comparer, name.data);
    if ((!old && !is_new) || (!new && !is_deleted))
        return;
    Comparison comparison = {0};
    if (is_deleted)
        compat_deleted(old, &settings->run.engine, &comparison);
    else if (!is_new)
        compat_compare(old, new, &settings->compat, &settings->run.engine, &comparison);
    /* A deletion is shown at the path that a reviewer sees. */
    if (is_deleted)
        old->root->resource->source->name = name;
    report(comparer, &comparison, past_name(comparer, name), name);
}

static bool visit_present(void *context, const char *path, bool is_named) {
    (void)is_named;
    compare_with_past(context, path);
    return true;
}

static void visit_past(void *context, const char *path) {
    if (syntax_of_path(text_of(path)) != SYNTAX_UNKNOWN && is_missing(path))
        compare_with_past(context, path);
}

/* A folder stands for the schemas that are in it, and for those that were. */
static void compare_since(Comparer *comparer, const char *operand) {
    Settings *settings = comparer->settings;
    struct stat status;
    bool exists = stat(operand, &status) == 0, is_folder = exists && S_ISDIR(status.st_mode);
    const char *inside = is_folder ? arena_printf(&settings->arena, "%s/_", operand).data : operand;
    FileSet *files = file_set_for(comparer, inside);
    if (!files)
        return;
    Revision *revision = files->revision;
    WalkOptions walk = settings_walk(settings, visit_present, comparer);
    walk.honour_gitignore = true;
    if (is_folder)
        walk_tree(text_of(operand), &walk, comparer->problems);
    if (((is_folder || !exists) && revision_list(revision, operand, visit_past, comparer)) ||
        is_folder)
        return;
    if (exists || strchr(operand, '#') || !revision_lacks(revision, operand))
        compare_with_past(comparer, operand);
    else
        walk_operands(&operand, 1, &walk, comparer->problems);
}

static bool usage_is_sound(const Settings *settings, Problems *problems) {
    OutputFormat format = settings->run.report.format;
    if (format != OUTPUT_TEXT && format != OUTPUT_PRETTY && format != OUTPUT_JSON &&
        format != OUTPUT_GITHUB && format != OUTPUT_SARIF && format != OUTPUT_GITLAB &&
        format != OUTPUT_JUNIT)
        return usage_error(problems,
                           "`jsv compat` has only the outputs text, pretty, json, github, "
                           "gitlab, sarif and junit");
    if (!settings->since && settings->operands.count != 2)
        return usage_error(problems, "`jsv compat` takes OLD and NEW, or --since and any schemas");
    FOR_LIST (operand, settings->operands)
        if (settings->since && (strcmp(*operand, "-") == 0 || strstr(*operand, "://")))
            return usage_error(problems, "--since needs a file in a repository, not \"%s\"",
                               *operand);
    return true;
}

static Status finish(Comparer *comparer) {
    RunOptions options = comparer->settings->run;
    if (options.report.quiet)
        buffer_free(&comparer->lines);
    if (options.report.format == OUTPUT_JSON)
        return print_and_free(&comparer->lines);
    options.report.verbose = false;
    Run *run = run_new(&options, check_file);
    run_add_problems(run, comparer->problems);
    Status status = run_finish(run);
    return status_worst(status, print_message_and_free(&comparer->lines));
}

Status run_compat(Settings *settings, Problems *problems) {
    Comparer comparer = {settings, .problems = problems};
    if (!usage_is_sound(settings, problems) || !file_set_open(&comparer.today, &comparer, NULL))
        return STATUS_BAD_USAGE;
    if (!settings->since)
        compare_operands(&comparer, settings->operands.items[0], settings->operands.items[1]);
    for (size_t i = 0; settings->since && i < settings->operands.count; i++)
        if (problems->worst != STATUS_BAD_USAGE)
            compare_since(&comparer, settings->operands.items[i]);
    Status status = status_worst(finish(&comparer), comparer.status);
    FOR_LIST (files, comparer.past)
        file_set_close(files);
    file_set_close(&comparer.today);
    free(comparer.past.items);
    map_free(&comparer.compared);
    return status;
}
