/* The documents that --ref names. A file that was named must be readable, while one that a walk
 * comes across may be anything, so its trouble is only a warning. */
#include "resolver/internal.h"

#include "base/path.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

typedef struct Walk {
    Resolver *resolver;
    Problems *problems;
    Map seen; /* folders by device and inode, which ends symlink loops; sources by address */
} Walk;

static bool is_new(Walk *walk, Text key) {
    void **slot = map_slot(&walk->seen, key);
    bool was_absent = !*slot;
    *slot = walk;
    return was_absent;
}

static void offer(Walk *walk, Text path, Requester requester, Problems *problems) {
    Search search = {.resolver = walk->resolver, .problems = problems};
    StoredSource *held = file_read(&search, path, TEXT(""), requester);
    if (held && is_new(walk, map_address(held))) {
        held->source.offered = true;
        LIST_PUSH(walk->resolver->refs, &held->source);
    }
    search_finish(&search, held, (Place){0}, TEXT("cannot read --ref"));
}

static void offer_if_usable(Walk *walk, Text path) {
    Problems found = {0};
    offer(walk, path, REQUESTER_DOCUMENT, &found);
    FOR_LIST (problem, found.list)
        problems_add(walk->problems, STATUS_OK, problem->place, "%.*s%s",
                     TEXT_ARGS(problem->message), problem->status ? " (left out of --ref)" : "");
    problems_free(&found);
}

static int is_wanted(const struct dirent *entry) {
    const char *name = entry->d_name;
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && !name_is_passed_over(name);
}

/* By bytes, where alphasort would follow the locale. */
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* `trouble` is the status of a folder that cannot be listed. */
static void walk_folder(Walk *walk, Text folder, const struct stat *status, Status trouble) {
    Arena *arena = &walk->resolver->arena;
    if (!is_new(walk, file_identity(arena, status)))
        return;
    struct dirent **entries;
    int count = scandir(folder.data, &entries, is_wanted, by_name);
    if (count < 0) {
        if (errno == ENOMEM)
            out_of_memory();
        problems_add(walk->problems, trouble, (Place){.file = folder},
                     "cannot list this folder for --ref: %s", strerror(errno));
        return;
    }
    const char *separator = text_ends_with(folder, TEXT("/")) ? "" : "/";
    for (int i = 0; i < count; i++) {
        Text path = arena_printf(arena, "%s%s%s", folder.data, separator, entries[i]->d_name);
        Syntax syntax = syntax_of_path(path);
        struct stat entry;
        if (stat(path.data, &entry) == 0 && S_ISDIR(entry.st_mode))
            walk_folder(walk, path, &entry, STATUS_OK);
        else if (syntax != SYNTAX_UNKNOWN && syntax != SYNTAX_NDJSON)
            offer_if_usable(walk, path);
        free(entries[i]);
    }
    free(entries);
}

bool refs_exist(const ResolverOptions *options, Problems *problems) {
    FOR_LIST (path, options->refs) {
        struct stat status;
        if (stat(*path, &status) != 0 && errno == ENOENT) {
            problems_add(problems, STATUS_BAD_SCHEMA, (Place){.file = text_of(*path)},
                         "cannot read --ref: %s", strerror(ENOENT));
            return false;
        }
    }
    return true;
}

Source *resolver_offered(Resolver *resolver, size_t index, Problems *problems) {
    if (!resolver->has_read_refs) {
        resolver->has_read_refs = true;
        Walk walk = {.resolver = resolver, .problems = problems};
        FOR_LIST (path, resolver->options.refs) {
            struct stat status;
            if (stat(*path, &status) == 0 && S_ISDIR(status.st_mode))
                walk_folder(&walk, text_of(*path), &status, STATUS_BAD_SCHEMA);
            else
                offer(&walk, text_of(*path), REQUESTER_USER, problems);
        }
        map_free(&walk.seen);
    }
    return index < resolver->refs.count ? resolver->refs.items[index] : NULL;
}
