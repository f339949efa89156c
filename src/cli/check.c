/* jsv check. A configuration's options are put in front of the command line, which is then parsed
 * again: so they mean the same in both places, and the command line has the last word. */
#include "cli/commands.h"
#include "discover/finder.h"
#include "stream/check_file.h"

typedef struct Check {
    Settings *settings;
    LIST(Settings *) configured;
} Check;

static SchemaCacheOptions schema_cache_options(const Settings *settings) {
    const char *catalog = settings->catalog ? settings->catalog : DEFAULT_CATALOG;
    return (SchemaCacheOptions){&settings->resolver, &settings->schema,
                                settings->no_catalog ? NULL : catalog};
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
        settings_parse(settings, join_arguments(check->settings, config->options), &found);
    FOR_LIST (problem, found.list)
        if (problem->status)
            problems_add(problems, problem->status, (Place){.file = config->source->name},
                         "bad configuration: %.*s", TEXT_ARGS(problem->message));
    problems_free(&found);
    *options = schema_cache_options(settings);
    return is_sound;
}

Status run_check(Settings *settings, Problems *problems) {
    if (!settings->operands.count)
        LIST_PUSH(settings->operands, ".");
    Check check = {.settings = settings};
    SchemaCacheOptions cache = schema_cache_options(settings);
    ConfigLookup *config_lookup =
        config_lookup_new(&cache, settings->config, configure, &check, problems);
    FinderOptions options = {&settings->run, settings_walk(settings, NULL, NULL),
                             settings->skip_unknown};
    Run *run = run_new(&settings->run, check_file);
    if (config_lookup)
        find_and_check(settings->operands.items, settings->operands.count, &options, config_lookup,
                       run, problems);
    run_add_problems(run, problems);
    Status status = run_finish(run);
    config_lookup_free(config_lookup);
    FOR_LIST (configured, check.configured) {
        settings_free(*configured);
        free(*configured);
    }
    free(check.configured.items);
    return status;
}
