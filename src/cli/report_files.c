#include "cli/report_files.h"

#include "base/file.h"
#include "base/path.h"
#include "cli/commands.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static bool open_baseline(Settings *settings, Problems *problems) {
    ReportOptions *report = &settings->run.report;
    const char *path = settings->baseline;
    if (!path && settings->command->bit == IN_CHECK) {
        Text root = settings_repository_root(settings);
        if (settings->update_baseline || folder_holds(root, DEFAULT_BASELINE))
            path = path_join(&settings->arena, root, TEXT(DEFAULT_BASELINE)).data;
    }
    if (!path)
        return !settings->update_baseline ||
               usage_error(problems, "--update-baseline needs --baseline FILE in `jsv validate`");
    settings->baseline = path;
    BaselineOptions options = {.path = path,
                               .updates = settings->update_baseline,
                               .has_warnings = report->warnings >= WARNINGS_ON,
                               .is_partial = settings->run.shard || settings->run.fail_fast};
    return (report->baseline = baseline_open(&options, problems));
}

typedef struct InputSearch {
    struct stat wanted;
    bool is_found;
} InputSearch;

static bool compare_file(void *context, const char *path, bool is_named) {
    (void)is_named;
    InputSearch *search = context;
    struct stat status;
    bool exists =
        path && (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(path, &status)) == 0;
    search->is_found |= exists && is_same_file(&status, &search->wanted);
    return !search->is_found;
}

/* Files are compared by inode, so that a link or another spelling makes no difference. */
static bool is_an_input(Settings *settings, const struct stat *file) {
    InputSearch search = {.wanted = *file};
    const Strings *operands = &settings->operands;
    const char *others[] = {"-", settings->config, settings->catalog, settings->baseline};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        compare_file(&search, others[i], true);
    FOR_LIST (operand, *operands)
        compare_file(&search,
                     arena_copy(&settings->arena, (Text){*operand, strcspn(*operand, "#")}).data,
                     true);
    Problems ignored = {0};
    WalkOptions walk = settings_walk(settings, compare_file, &search);
    walk_operands(operands->count ? operands->items : &(const char *){"."},
                  operands->count ? operands->count : 1, &walk, &ignored);
    walk_operands(settings->resolver.refs.items, settings->resolver.refs.count, &walk, &ignored);
    problems_free(&ignored);
    return search.is_found;
}

/* A new file is made first, since a walk would find it once it exists. A failure to make it is left
 * for the run to report. */
static bool rejects_are_apart(Settings *settings, Problems *problems) {
    const char *path = settings->run.report.rejects;
    if (strcmp(path, "-") == 0)
        return !settings->run.pass ||
               usage_error(problems, "--rejects - and --pass cannot share standard output");
    int created = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (created >= 0)
        close(created);
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !is_an_input(settings, &status))
        return true;
    if (created >= 0)
        unlink(path);
    return usage_error(problems,
                       "--rejects names \"%s\", which is among the inputs; name another file, or "
                       "--exclude it",
                       path);
}

bool report_files_prepare(Settings *settings, Problems *problems) {
    return !(settings->command->bit & IN_REPORTS) ||
           (open_baseline(settings, problems) &&
            (!settings->run.report.rejects || rejects_are_apart(settings, problems)));
}
