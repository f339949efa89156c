/* jsv check. A configuration's options are put in front of the command line, which is then parsed
 * again: so they mean the same in both places, and the command line has the last word. */
#include "cli/check.h"

#include "cli/commands.h"
#include "discover/finder.h"
#include "resolver/dead_hosts.h"
#include "resolver/vendor_store.h"
#include "stream/check_file.h"

typedef struct Check {
    Settings *settings;
    LIST(Settings *) configured;
} Check;

/* version = "master" | ["v"] "1." digits "." digits. Returns it without the "v", or NULL. */
static const char *kubernetes_release(const char *version) {
    static const char DIGITS[] = "0123456789";
    const char *release = version + (version[0] == 'v'), *rest = release;
    if (strcmp(version, "master") == 0)
        return version;
    for (const char *end = "..";; end++) {
        size_t count = strspn(rest, DIGITS);
        if (!count || rest[count] != *end)
            return NULL;
        if (!*end)
            return release;
        rest += count + 1;
    }
}

/* Whoever names another catalog, or none, has not agreed to jsv asking any other public source. */
static bool make_cache_options(const Settings *settings, SchemaCacheOptions *options,
                               Problems *problems) {
    const char *catalog = settings->catalog ? settings->catalog : DEFAULT_CATALOG;
    const char *version = settings->kubernetes_version;
    if (!version && !settings->no_catalog && strcmp(catalog, DEFAULT_CATALOG) == 0)
        version = "master";
    *options = (SchemaCacheOptions){
        &settings->resolver, &settings->schema, settings->no_catalog ? NULL : catalog,
        version ? kubernetes_release(version) : NULL, settings->run.profile};
    return !version || options->kubernetes_version ||
           usage_error(
               problems,
               "--kubernetes-version takes master or three numbers, such as 1.31.0, not \"%s\"",
               version);
}

/* Only options marked IN_CONFIG are taken, so a configuration can never name a command to run, even
 * if schemas/config.json were to let it. */
static bool may_configure(const Settings *settings, const char *word) {
    const Option *option = option_named((Text){word + 2, strcspn(word + 2, "=")});
    return option && option->commands & IN_CONFIG && !settings_contradict(settings, option);
}

static char **join_arguments(Settings *settings, Text words) {
    size_t given = 0, count = 0;
    while (settings->arguments[given])
        given++;
    char **arguments = ARENA_ARRAY(&settings->arena, char *, words.length + given + 1);
    for (; words.length; words = text_from(words, strlen(words.data) + 1))
        if (may_configure(settings, words.data))
            arguments[count++] = (char *)words.data;
    memcpy(arguments + count, settings->arguments, given * sizeof *arguments);
    return arguments;
}

static bool configure(void *context, const Config *config, SchemaCacheOptions *options,
                      Problems *problems) {
    Check *check = context;
    Settings *settings = NEW(Settings);
    LIST_PUSH(check->configured, settings);
    Problems found = {0};
    bool is_sound =
        settings_parse(settings, join_arguments(check->settings, config->options), &found) &&
        make_cache_options(settings, options, &found);
    settings->resolver.dead_hosts = check->settings->resolver.dead_hosts;
    settings->resolver.vendored = check->settings->resolver.vendored;
    FOR_LIST (problem, found.list)
        if (problem->status)
            problems_add(problems, problem->status, (Place){.file = config->source->name},
                         "bad configuration: %.*s", TEXT_ARGS(problem->message));
    problems_free(&found);
    return is_sound;
}

static void check_free(Check *check) {
    FOR_LIST (configured, check->configured) {
        settings_free(*configured);
        free(*configured);
    }
    free(check->configured.items);
}

/* If `problems` has an error already, it is reported in the run's format, and nothing is checked.
 */
static Status find_and_check(Settings *settings, bool only_loads, Problems *problems) {
    SchemaCacheOptions cache;
    if (!make_cache_options(settings, &cache, problems))
        return STATUS_BAD_USAGE;
    if (!settings->operands.count)
        LIST_PUSH(settings->operands, ".");
    settings->resolver.dead_hosts = dead_hosts_new();
    Check check = {.settings = settings};
    ConfigLookup *config_lookup =
        problems->worst ? NULL
                        : config_lookup_new(&cache, settings->config, configure, &check, problems);
    FinderOptions options = {&settings->run, settings_walk(settings, NULL, NULL),
                             settings->skip_unknown, only_loads};
    Finder *finder = config_lookup ? finder_new(&options, config_lookup) : NULL;
    Run *run = run_new(&settings->run, check_file);
    if (finder)
        finder_check(finder, settings->operands.items, settings->operands.count, run, problems);
    run_add_problems(run, problems);
    Status status = run_finish(run);
    finder_free(finder);
    config_lookup_free(config_lookup);
    check_free(&check);
    dead_hosts_free(settings->resolver.dead_hosts);
    settings->resolver.dead_hosts = NULL;
    return status;
}

Status check_load_schemas(Settings *settings, Problems *problems) {
    settings->run.report.format = OUTPUT_TEXT;
    settings->run.report.verbose = false;
    return find_and_check(settings, true, problems);
}

Status run_check(Settings *settings, Problems *problems) {
    VendorStore *store =
        vendor_store_open(settings_repository_root(settings), VENDOR_READ, problems);
    settings->resolver.vendored = store;
    Status status = find_and_check(settings, false, problems);
    vendor_store_free(store);
    return status;
}
