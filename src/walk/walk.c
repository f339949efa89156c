/* Lists the files of folders and globs. A glob starts at its last plain folder, and goes only into
 * folders where it could still match. Entries are told apart by readdir, so a file costs no stat.
 */
#include "walk/walk.h"

#include "base/map.h"
#include "base/path.h"
#include "syntax/reader.h"
#include "walk/gitignore.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

/* Beyond so many operands, one that is named like a data file is taken for a file without asking.
 * If it is a folder after all, reading it fails and says so. */
enum { MOST_OPERANDS_TO_LOOK_AT = 100 };

typedef struct Entry {
    Text name; /* a folder's ends in "/", so that sorting names sorts whole paths */
    bool is_link;
} Entry;

typedef LIST(Entry) Entries;

typedef struct Exclusion {
    Glob *glob;
    bool is_path; /* it may also be meant for the path as it is shown */
} Exclusion;

typedef struct Walk {
    const WalkOptions *options;
    Problems *problems;
    LIST(Exclusion) exclusions;
    Gitignore gitignore;
    Arena arena;   /* for all the operands */
    Arena scratch; /* for the folders that are being walked */
    bool has_stopped;

    /* For one operand. */
    Buffer path;
    size_t base_length; /* of the folder where it started */
    Text pattern;       /* what follows that folder, or empty */
    Map seen;           /* folders, by device and inode */
    bool has_yielded;   /* a file, or a problem */
} Walk;

static void fail(Walk *walk, const char *path, const char *what, const char *cause) {
    problems_add(walk->problems, STATUS_NO_VERDICT, (Place){.file = text_of(path)}, "%s%s", what,
                 cause);
    walk->has_yielded = true;
}

static void visit(Walk *walk, const char *path, bool is_named) {
    walk->has_yielded = true;
    walk->has_stopped = !walk->options->visit(walk->options->context, path, is_named);
}

/* The vendored schemas and the baseline, which no rule or glob is meant to match. */
static bool is_own_name(Text name) {
    return text_is(name, ".jsv-schemas") || text_is(name, ".jsv-baseline.json");
}

bool walk_is_own_file(Text path) {
    for (; path.length; path = text_from(path, text_find(path, '/') + 1))
        if (is_own_name(text_slice(path, 0, text_find(path, '/'))))
            return true;
    return false;
}

static bool is_passed_over(const Walk *walk, const char *name) {
    if (name_is_passed_over(name) || is_own_name(text_of(name)))
        return !memmem(walk->pattern.data, walk->pattern.length, name, strlen(name));
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

/* Pipes and devices are left out, since reading one could wait for ever. A broken link is kept, to
 * be reported. */
static void add_entry(Walk *walk, DIR *folder, const struct dirent *found, Entries *entries) {
    unsigned type = found->d_type;
    struct stat status;
    if (type == DT_UNKNOWN && !fstatat(dirfd(folder), found->d_name, &status, AT_SYMLINK_NOFOLLOW))
        type = IFTODT(status.st_mode);
    bool is_link = type == DT_LNK;
    if (is_link || type == DT_UNKNOWN)
        type = fstatat(dirfd(folder), found->d_name, &status, 0) ? DT_REG : IFTODT(status.st_mode);
    if (type != DT_REG && type != DT_DIR)
        return;
    Text name = type == DT_DIR ? arena_printf(&walk->scratch, "%s/", found->d_name)
                               : arena_copy(&walk->scratch, text_of(found->d_name));
    LIST_PUSH(*entries, (Entry){name, is_link});
}

static int compare_entries(const void *a, const void *b) {
    return text_compare(((const Entry *)a)->name, ((const Entry *)b)->name);
}

static bool is_first_visit(Walk *walk, DIR *folder) {
    struct stat status = {0};
    fstat(dirfd(folder), &status);
    uint64_t identity[] = {(uint64_t)status.st_dev, status.st_ino};
    Text key = arena_copy(&walk->arena, (Text){(const char *)identity, sizeof identity});
    void **slot = map_slot(&walk->seen, key);
    bool is_first = !*slot;
    *slot = walk;
    return is_first;
}

static Entries list_folder(Walk *walk, bool only_if_new) {
    Entries entries = {0};
    const char *path = walk->path.length ? buffer_string(&walk->path) : ".";
    DIR *folder = opendir(path);
    int error = folder ? 0 : errno;
    if (folder && (is_first_visit(walk, folder) || !only_if_new)) {
        for (const struct dirent *found; (errno = 0, found = readdir(folder));)
            if (!is_passed_over(walk, found->d_name))
                add_entry(walk, folder, found, &entries);
        error = errno;
    }
    if (folder)
        closedir(folder);
    bool is_missing_base =
        walk->path.length == walk->base_length && (error == ENOENT || error == ENOTDIR);
    if (error && walk->options->unreadable)
        walk->options->unreadable(walk->options->context, text_of(path), error);
    else if (error && !is_missing_base)
        fail(walk, path, "cannot read this folder: ", strerror(error));
    if (entries.count)
        qsort(entries.items, entries.count, sizeof *entries.items, compare_entries);
    return entries;
}

static bool is_left_out(Walk *walk, Text name) {
    Text path = buffer_text(&walk->path), shown = path;
    while (text_starts_with(shown, TEXT("./")))
        shown = text_from(shown, 2);
    FOR_LIST (exclusion, walk->exclusions)
        if (glob_matches(exclusion->glob, text_from(path, walk->base_length)) ||
            (exclusion->is_path && glob_matches(exclusion->glob, shown)))
            return true;
    return walk->options->honour_gitignore && gitignore_covers(&walk->gitignore, name);
}

static bool is_wanted(Walk *walk, Text name, bool is_likely) {
    const WalkOptions *options = walk->options;
    if (!options->wants)
        return is_likely && !is_left_out(walk, name);
    return !is_left_out(walk, name) &&
           options->wants(options->context, buffer_text(&walk->path), is_likely);
}

/* Whether the link that the path ends in leads to a folder that holds it. */
static bool leads_upwards(Walk *walk) {
    Text link = buffer_text(&walk->path);
    Text target = path_real_folder(&walk->scratch, link);
    return target.length &&
           text_starts_with(path_real_folder(&walk->scratch, path_parent(link)), target);
}

static void walk_folder(Walk *walk, Glob *glob, bool is_behind_link);

/* A folder that a glob matches is walked whole, as it would be if the shell had expanded it. */
static void take_folder(Walk *walk, const Entry *entry, Glob *glob, bool is_behind_link) {
    Text path = text_from(buffer_text(&walk->path), walk->base_length);
    bool wants_slash = text_ends_with(walk->pattern, TEXT("/"));
    if (glob && !text_ends_with(walk->pattern, TEXT("**")) &&
        glob_matches(glob, text_slice(path, 0, path.length - !wants_slash)))
        glob = NULL;
    if ((glob && !glob_may_match_after(glob, path)) || !is_wanted(walk, entry->name, true))
        return;
    /* A link can lead in a circle only where the depth has no limit: under "**" or a folder. */
    bool is_endless = !glob || memmem(walk->pattern.data, walk->pattern.length, "**", 2);
    if (is_endless && entry->is_link && leads_upwards(walk))
        return;
    GitignoreMark mark = {0};
    if (walk->options->honour_gitignore)
        mark = gitignore_enter(&walk->gitignore, entry->name);
    walk_folder(walk, glob, is_endless && (is_behind_link || entry->is_link));
    gitignore_leave(&walk->gitignore, mark);
}

static void take_file(Walk *walk, Text name, Glob *glob) {
    if (glob && !glob_matches(glob, text_from(buffer_text(&walk->path), walk->base_length)))
        return;
    if (is_wanted(walk, name, glob || syntax_is_walked(name)))
        visit(walk, buffer_string(&walk->path), false);
}

/* A folder is always walked under its own name, but through links at most once. */
static void walk_folder(Walk *walk, Glob *glob, bool is_behind_link) {
    ArenaMark mark = arena_mark(&walk->scratch);
    size_t length = walk->path.length;
    Entries entries = list_folder(walk, is_behind_link);
    for (size_t i = 0; i < entries.count && !walk->has_stopped; i++) {
        const Entry *entry = &entries.items[i];
        buffer_add(&walk->path, entry->name);
        if (text_ends_with(entry->name, TEXT("/")))
            take_folder(walk, entry, glob, is_behind_link);
        else
            take_file(walk, entry->name, glob);
        walk->path.length = length;
    }
    free(entries.items);
    arena_rewind(&walk->scratch, mark);
}

static void walk_from(Walk *walk, Text base, Text pattern) {
    walk->path.length = 0;
    buffer_add(&walk->path, base);
    walk->base_length = base.length;
    walk->pattern = pattern;
    walk->has_yielded = false;
    if (walk->options->honour_gitignore)
        gitignore_start(&walk->gitignore, base);
    walk_folder(walk, pattern.length ? glob_compile(&walk->arena, pattern, GLOB_PLAIN) : NULL,
                false);
    map_free(&walk->seen);
}

/* Whether a glob has "." or ".." after a wildcard, as in "a?/../b". Listing a folder never yields
 * those names, so that part of the glob would silently match nothing. */
static bool leaves_its_folder(const char *pattern) {
    static const char *const WAYS_OUT[] = {"/../", "{../", ",../", "/./", "{./", ",./"};
    for (size_t i = 0; i < COUNT_OF(WAYS_OUT); i++)
        if (strstr(pattern, WAYS_OUT[i]))
            return true;
    return pattern[0] == '{' && (pattern[1] == '/' || strstr(pattern, ",/"));
}

static void walk_glob(Walk *walk, Text operand, size_t literal_length) {
    Text base = path_folder(text_slice(operand, 0, literal_length));
    if (leaves_its_folder(operand.data + base.length)) {
        fail(walk, operand.data,
             "\".\", \"..\" and a leading \"/\" must come before the first wildcard or brace", "");
        return;
    }
    walk_from(walk, base, text_from(operand, base.length));
    if (!walk->has_yielded)
        fail(walk, operand.data, "no file matches this pattern", "");
}

static Text with_slash(Walk *walk, Text folder) {
    const char *slash = text_ends_with(folder, TEXT("/")) ? "" : "/";
    return arena_printf(&walk->arena, "%.*s%s", TEXT_ARGS(folder), slash);
}

static void walk_named_folder(Walk *walk, Text operand) {
    walk_from(walk, text_is(operand, ".") ? TEXT("") : with_slash(walk, operand), TEXT(""));
    if (!walk->has_yielded)
        fail(walk, operand.data, "this folder has no JSON, YAML or TOML file that is not excluded",
             "");
}

static void walk_operand(Walk *walk, Text operand, bool trusts_names) {
    size_t literal_length = glob_literal_length(operand);
    bool is_literal = literal_length == operand.length;
    bool is_file = text_is(operand, "-") || (is_literal && trusts_names && syntax_of_path(operand));
    struct stat status;
    bool exists = !is_file && stat(operand.data, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        walk_named_folder(walk, operand);
    else if (exists || is_literal)
        visit(walk, operand.data, true);
    else
        walk_glob(walk, operand, literal_length);
}

static Walk walk_new(const WalkOptions *options, Problems *problems) {
    Walk walk = {.options = options, .problems = problems};
    for (size_t i = 0; i < options->exclude_count; i++) {
        Text pattern = text_of(options->excludes[i]);
        Exclusion exclusion = {glob_compile_exclusion(&walk.arena, pattern),
                               text_find(pattern, '/') + 1 < pattern.length};
        LIST_PUSH(walk.exclusions, exclusion);
    }
    return walk;
}

static void walk_free(Walk *walk) {
    free(walk->exclusions.items);
    gitignore_free(&walk->gitignore);
    buffer_free(&walk->path);
    arena_free(&walk->arena);
    arena_free(&walk->scratch);
}

void walk_operands(const char *const *operands, size_t count, const WalkOptions *options,
                   Problems *problems) {
    Walk walk = walk_new(options, problems);
    for (size_t i = 0; i < count && !walk.has_stopped; i++)
        walk_operand(&walk, text_of(operands[i]), count > MOST_OPERANDS_TO_LOOK_AT);
    walk_free(&walk);
}

void walk_tree(Text folder, const WalkOptions *options, Problems *problems) {
    Walk walk = walk_new(options, problems);
    walk_from(&walk, with_slash(&walk, folder), TEXT(""));
    walk_free(&walk);
}
