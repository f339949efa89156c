/* The documents that --ref names. A file that was named must be readable, while one that a walk
 * comes across may be anything, so a failure to read it is only a warning. */
#include "resolver/internal.h"

#include "walk/walk.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct RefReader {
    Resolver *resolver;
    Problems *problems;
    Text operand; /* the value of the --ref that is being read */
    Map seen;     /* sources, by address */
} RefReader;

static bool is_new(RefReader *reader, const StoredSource *stored) {
    void **slot = map_slot(&reader->seen, map_address(stored));
    bool was_absent = !*slot;
    *slot = reader;
    return was_absent;
}

static void offer(RefReader *reader, Text path, Requester requester, Problems *problems) {
    Search search = search_begin(reader->resolver, problems);
    StoredSource *stored = file_read(&search, path, TEXT(""), requester);
    if (stored && is_new(reader, stored)) {
        stored->source.offered = true;
        LIST_PUSH(reader->resolver->refs, &stored->source);
    }
    search_finish(&search, stored, (Place){0}, TEXT("cannot read --ref"));
}

static bool offer_if_usable(void *context, const char *path, bool is_named) {
    (void)is_named;
    RefReader *reader = context;
    if (syntax_of_path(text_of(path)) == SYNTAX_NDJSON)
        return true;
    Problems found = {0};
    offer(reader, arena_copy(&reader->resolver->arena, text_of(path)), REQUESTER_DOCUMENT, &found);
    /* With `open_file`, the folder may list what the files' own revision does not have. */
    if (found.worst && reader->resolver->options.open_file &&
        resolver_last_miss(reader->resolver) == MISS_ABSENT)
        found.list.count = 0;
    FOR_LIST (problem, found.list)
        problems_add(reader->problems, STATUS_OK, problem->place, "%.*s%s",
                     TEXT_ARGS(problem->message), problem->status ? " (left out of --ref)" : "");
    problems_free(&found);
    return true;
}

/* Only the folder that the user named must be readable. `path` ends in "/". */
static void report_unreadable(void *context, Text path, int error) {
    RefReader *reader = context;
    bool is_named = path.length <= reader->operand.length + 1;
    Place place = {.file = is_named ? reader->operand : text_slice(path, 0, path.length - 1)};
    problems_add(reader->problems, is_named ? STATUS_BAD_SCHEMA : STATUS_OK, place,
                 "cannot list this folder for --ref: %s", strerror(error));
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
        RefReader reader = {.resolver = resolver, .problems = problems};
        WalkOptions walk = {
            .visit = offer_if_usable, .unreadable = report_unreadable, .context = &reader};
        FOR_LIST (path, resolver->options.refs) {
            reader.operand = text_of(*path);
            struct stat status;
            if (stat(*path, &status) == 0 && S_ISDIR(status.st_mode))
                walk_tree(reader.operand, &walk, problems);
            else
                offer(&reader, reader.operand, REQUESTER_USER, problems);
        }
        map_free(&reader.seen);
    }
    return index < resolver->refs.count ? resolver->refs.items[index] : NULL;
}
