/* `jsv check` from start to end. All the files are listed first, since one may say something of
 * another. Those that a rule covers get their schema at once, and the others while they are read.
 */
#include "base/path.h"
#include "discover/documents.h"
#include "discover/lookup.h"
#include "discover/template.h"

#include <sys/stat.h>

/* After looking into this many files of unknown type, it is cheaper to read the catalog. */
enum { MOST_LOOKS_WITHOUT_CATALOG = 64 };

typedef struct Listing {
    Finder *finder;
    Problems *problems;
    size_t looks;
    Arena scratch;
} Listing;

Finder *finder_new(const FinderOptions *options, ConfigLookup *config_lookup) {
    Finder *finder = NEW(Finder);
    *finder = (Finder){.options = *options, .config_lookup = config_lookup};
    finder->chooser = lookup_chooser(finder);
    finder->current_folder = path_real_folder(&finder->arena, TEXT(""));
    finder->repository = path_repository_root(finder->current_folder);
    pthread_mutex_init(&finder->lock, NULL);
    return finder;
}

void finder_free(Finder *finder) {
    if (!finder)
        return;
    FOR_LIST (file, finder->files) {
        problems_free(&(*file)->problems);
        free((*file)->skips.list.items);
    }
    FOR_LIST (template, finder->templates)
        template_free(*template);
    free(finder->files.items);
    free(finder->templates.items);
    Map *maps[] = {&finder->definitions, &finder->patches, &finder->copier_trees,
                   &finder->templates_by_rule, &finder->reported};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        map_free(maps[i]);
    pthread_mutex_destroy(&finder->lock);
    arena_free(&finder->arena);
    free(finder);
}

static bool is_excluded(const PathContext *context) {
    const Config *config = context->active->config;
    return config && config_excludes(config, context->from_config);
}

/* The syntax of a file such as Chart.lock, which the catalog names exactly and which looks like
 * data; else SYNTAX_UNKNOWN. A README is no reason to fetch the catalog. */
static Syntax syntax_if_in_catalog(Listing *listing, const PathContext *context) {
    SchemaCache *cache = context->active->cache;
    const char *path = context->absolute.data;
    if (!cache || !cache->options.catalog || syntax_of_path(context->absolute))
        return SYNTAX_UNKNOWN;
    if (!cache->catalog_outcome && listing->looks++ < MOST_LOOKS_WITHOUT_CATALOG &&
        !syntax_by_content(path))
        return SYNTAX_UNKNOWN;
    Catalog *catalog = schema_cache_catalog(cache);
    if (!catalog || !catalog_has_name(catalog, path_name(context->absolute)) ||
        !catalog_match(catalog, context->from_repository).count)
        return SYNTAX_UNKNOWN;
    /* Most tools that have a file such as ".hintrc" allow comments in it. */
    Syntax syntax = syntax_by_content(path);
    return syntax == SYNTAX_JSON ? SYNTAX_JSONC : syntax;
}

static bool wants(void *context, Text path, bool is_likely) {
    Listing *listing = context;
    PathContext found = config_lookup_path(listing->finder->config_lookup, &listing->scratch, path);
    bool is_wanted = !is_excluded(&found) &&
                     (is_likely || rule_for(&found) || syntax_is_walked(found.absolute) ||
                      syntax_if_in_catalog(listing, &found));
    arena_reset(&listing->scratch);
    return is_wanted;
}

static bool is_stream(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static void set_syntax(Listing *listing, Candidate *file) {
    const ConfigRule *rule = rule_for(&file->context);
    Syntax syntax = listing->finder->options.run->syntax;
    syntax = syntax ? syntax : rule ? rule->syntax : SYNTAX_UNKNOWN;
    syntax = syntax ? syntax : syntax_of_path(file->context.absolute);
    if (!syntax && !file->is_stream)
        syntax = syntax_if_in_catalog(listing, &file->context);
    file->job.syntax = syntax;
}

/* Why a named file is left out under --skip-unknown, or NULL. */
static const char *why_left_out(const Finder *finder, const Candidate *file) {
    const PathContext *context = &file->context;
    if (is_excluded(context))
        return "its configuration excludes it";
    if (walk_is_own_file(context->absolute))
        return "it is one of jsv's own files";
    bool is_data =
        file->is_stream || finder->options.run->syntax || rule_for(context) ||
        (file->job.syntax ? file->job.syntax != SYNTAX_MARKDOWN : may_be_json(file->job.path));
    return is_data ? NULL : "it is not JSON, YAML or TOML";
}

static bool list_file(void *context, const char *path, bool is_named) {
    Listing *listing = context;
    Finder *finder = listing->finder;
    Candidate *file = ARENA_NEW(&finder->arena, Candidate);
    Text kept = arena_copy(&finder->arena, text_of(path));
    file->job.path = kept.data;
    file->skips.path = path_in_reports(kept);
    file->context = config_lookup_path(finder->config_lookup, &finder->arena, kept);
    file->cache = file->context.active->cache;
    file->is_named = is_named;
    file->must_have_schema = is_named && !finder->options.skip_unknown;
    file->is_stream = is_named && is_stream(path);
    set_syntax(listing, file);
    if (!file->cache)
        file->why_left_out = "its configuration is at fault";
    else if (is_named && !file->must_have_schema && !file->context.is_config)
        file->why_left_out = why_left_out(finder, file);
    file->problems = *listing->problems;
    *listing->problems = (Problems){0};
    LIST_PUSH(finder->files, file);
    return true;
}

/* A file that a rule covers is checked as `jsv validate` would, with no chooser to slow it. */
static bool settle_by_rule(Finder *finder, Candidate *file, Arena *scratch) {
    Choice choice = {0};
    SchemaQuery query = {.problems = &file->problems};
    if (!by_rule(&(Lookup){finder, file, &query, &choice, scratch, NULL}))
        return false;
    if (choice.shared_problems) {
        *map_slot(&finder->reported, map_address(choice.shared_problems)) = file;
        FOR_LIST (problem, choice.shared_problems->list)
            problems_add_copy(&file->problems, problem);
    }
    if (choice.kind == CHOICE_SKIP)
        file->why_left_out = arena_copy(&finder->arena, text_of(choice.message)).data;
    if (choice.reason)
        file->job.reason = arena_copy(&finder->arena, text_of(choice.reason)).data;
    file->job.program = choice.program;
    file->job.profile = choice.profile ? choice.profile : file->job.profile;
    file->skips.has_checked = choice.kind == CHOICE_CHECK;
    return true;
}

static void prepare_job(Finder *finder, Candidate *file, Arena *scratch) {
    const ConfigRule *rule = rule_for(&file->context);
    if (file->context.is_config) {
        file->skips.has_checked = true;
        if (!file->is_named)
            return; /* it was checked when it was loaded */
        file->job.program = config_lookup_config_schema(finder->config_lookup);
        file->job.reason = "jsv's own schema for a configuration";
        return;
    }
    file->job.profile = rule && rule->profile ? rule->profile : file->cache->options.profile;
    file->job.ignores = rule ? &rule->ignores : NULL;
    if (!settle_by_rule(finder, file, scratch)) {
        file->job.chooser = &finder->chooser;
        file->job.file_state = file;
    }
}

/* False once the run has stopped. */
static bool add_job(const Finder *finder, Candidate *file, Run *run) {
    if (file->why_left_out && finder->options.run->report.verbose)
        problems_add(&file->problems, STATUS_OK, (Place){.file = file->skips.path}, "skipped: %s",
                     file->why_left_out);
    run_add_problems(run, &file->problems);
    if (file->why_left_out)
        run_skip(run);
    else if (file->job.chooser || (file->job.program && !finder->options.only_loads))
        return run_add(run, &file->job);
    return true;
}

static void report_skips(const Finder *finder, Problems *problems) {
    size_t count = finder->files.count;
    const FileSkips **skips = allocate_zeroed(count + 1, sizeof *skips);
    bool has_checked = false;
    for (size_t i = 0; i < count; i++) {
        skips[i] = &finder->files.items[i]->skips;
        has_checked |= skips[i]->has_checked;
    }
    skips_report(skips, count, finder->options.only_loads, problems);
    free(skips);
    const RunOptions *options = finder->options.run;
    if (count && !has_checked && !problems->worst && !options->shard && !finder->has_failed &&
        !finder->options.only_loads)
        problems_add(problems, STATUS_OK, (Place){0}, "nothing was checked: %zu file%s skipped%s",
                     count, count == 1 ? " was" : "s were",
                     options->report.verbose ? "" : "; -v says why");
}

void finder_check(Finder *finder, const char *const *operands, size_t count, Run *run,
                  Problems *problems) {
    Listing listing = {finder, problems, 0, {0}};
    WalkOptions walk = finder->options.walk;
    walk.honour_gitignore = true;
    walk.visit = list_file;
    walk.wants = wants;
    walk.context = &listing;
    walk_operands(operands, count, &walk, problems);
    FOR_LIST (file, finder->files) {
        if (!(*file)->why_left_out)
            prepare_job(finder, *file, &listing.scratch);
        finder->has_failed |= (*file)->problems.worst != STATUS_OK;
        arena_reset(&listing.scratch);
    }
    arena_free(&listing.scratch);
    for (size_t i = 0; i < finder->files.count && add_job(finder, finder->files.items[i], run);)
        i++;
    run_wait(run);
    report_skips(finder, problems);
}
