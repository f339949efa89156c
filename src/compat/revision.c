/* Asks git for one file at a time. git is started with no shell, and a path reaches it only on its
 * standard input or after the name of a tree, so no name is ever read as an option or a command. */
#include "compat/revision.h"

#include "base/file.h"
#include "base/map.h"
#include "base/path.h"
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 12, GIT_SAYS_NO = 1 };

struct Revision {
    Text root;        /* of the work tree: absolute, and ending in "/" */
    Text tree;        /* its object's name; empty before the first commit */
    Map blobs;        /* by path: the FILE that holds it */
    LIST(FILE *) all; /* they stay open, so that no two have the same inode */
    Arena arena;
};

/* Appends all that a temporary file holds. */
static int read_back(FILE *file, Buffer *out) {
    enum { PIECE = 1 << 16 };
    rewind(file);
    for (size_t got; (got = fread(buffer_reserve(out, PIECE), 1, PIECE, file));)
        out->length += got;
    return ferror(file) ? EIO : 0;
}

/* A file with no name that holds `text`, ready to be read. NULL, with errno, on failure. */
static FILE *temporary_file(Text text) {
    FILE *file = tmpfile();
    int error = file ? write_all(fileno(file), text) : errno;
    if (file && !error && !fcntl(fileno(file), F_SETFD, FD_CLOEXEC) &&
        !lseek(fileno(file), 0, SEEK_SET))
        return file;
    if (file)
        fclose(file);
    errno = error ? error : EIO;
    return NULL;
}

static int wait_for(pid_t child) {
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return -errno;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -EINTR;
}

/* Returns git's exit code, or minus an errno. `output` gets what it printed: its results if it
 * succeeded, and otherwise its complaint. `words` ends with NULL. */
static int run_git(const Revision *revision, const char *const *words, Text input, Buffer *output) {
    const char *arguments[MOST_ARGUMENTS] = {"git", "-C", revision->root.data};
    for (size_t i = 0; words[i]; i++)
        arguments[3 + i] = words[i];
    FILE *files[] = {temporary_file(input), temporary_file(TEXT("")), temporary_file(TEXT(""))};
    pid_t child;
    int error = !files[0] || !files[1] || !files[2]
                    ? EIO
                    : system_spawn(&(Spawn){"git", arguments, fileno(files[0]), fileno(files[1]),
                                            fileno(files[2]), false},
                                   &child);
    int code = error ? -error : wait_for(child);
    output->length = 0;
    if (code >= 0 && (error = read_back(files[code ? 2 : 1], output)))
        code = -error;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i])
            fclose(files[i]);
    return code;
}

/* The absolute path, with no symbolic links among the folders of it that exist. */
static Text real_path(Arena *arena, const char *path) {
    Text whole = path_join(arena, path[0] == '/' ? TEXT("") : path_real_folder(arena, TEXT("")),
                           text_of(path));
    for (Text folder = path_folder(whole); folder.length; folder = path_parent(folder)) {
        Text real = path_real_folder(arena, folder);
        if (real.length)
            return path_join(arena, real, text_from(whole, folder.length));
    }
    return whole;
}

/* The path from the root, which ends with a NUL. It has no `data` if it is in another repository or
 * in none. */
static Text path_within(Revision *revision, const char *path) {
    Text real = real_path(&revision->arena, path);
    bool is_inside = text_equal(path_repository_root(path_folder(real)), revision->root);
    return is_inside
               ? (Text){real.data + revision->root.length, real.length - revision->root.length}
               : (Text){0};
}

static bool has_no_commit(const Revision *revision, const char *name) {
    Buffer output = {0};
    const char *words[] = {"symbolic-ref", "--quiet", "HEAD", NULL};
    bool is_unborn = strcmp(name, "HEAD") == 0 && run_git(revision, words, TEXT(""), &output) == 0;
    buffer_free(&output);
    return is_unborn;
}

static bool find_tree(Revision *revision, const char *name, Problems *problems) {
    const char *tree = arena_printf(&revision->arena, "%s^{tree}", name).data;
    const char *words[] = {"rev-parse", "--quiet", "--verify", tree, NULL};
    Buffer output = {0};
    int code = name[0] == '-' ? GIT_SAYS_NO : run_git(revision, words, TEXT(""), &output);
    Text said = text_trim(buffer_text(&output));
    if (code == 0)
        revision->tree = arena_copy(&revision->arena, said);
    else if (code == GIT_SAYS_NO && has_no_commit(revision, name))
        code = 0;
    else if (code == GIT_SAYS_NO)
        problems_add(problems, STATUS_BAD_USAGE, (Place){0},
                     "--since: git knows no revision \"%s\" in %s; a shallow clone may have to "
                     "fetch it first",
                     name, revision->root.data);
    else
        problems_add(problems, STATUS_NO_VERDICT, (Place){0}, "--since: cannot run git: %.*s",
                     TEXT_ARGS(code < 0 ? text_of(strerror(-code)) : said));
    buffer_free(&output);
    return code == 0;
}

Revision *revision_new(const char *name, const char *path, Problems *problems) {
    Revision *revision = NEW(Revision);
    Text root = path_repository_root(path_folder(real_path(&revision->arena, path)));
    revision->root = arena_copy(&revision->arena, root);
    if (!root.length)
        problems_add(problems, STATUS_BAD_USAGE, (Place){.file = text_of(path)},
                     "--since needs a git repository, and this is in none");
    else if (find_tree(revision, name, problems))
        return revision;
    revision_free(revision);
    return NULL;
}

void revision_free(Revision *revision) {
    FOR_LIST (file, revision->all)
        fclose(*file);
    free(revision->all.items);
    map_free(&revision->blobs);
    arena_free(&revision->arena);
    free(revision);
}

bool revision_covers(Revision *revision, const char *path) {
    return path_within(revision, path).data;
}

/* The reply is "NAME blob SIZE", the bytes and a newline. Anything else means no such file. */
static int read_blob(Revision *revision, Text path, FILE **file) {
    if (text_find(path, '\n') < path.length)
        return EINVAL;
    if (!revision->tree.length)
        return ENOENT;
    const char *words[] = {"cat-file", "--batch", "--follow-symlinks", NULL};
    Text request = arena_printf(&revision->arena, "%s:%s\n", revision->tree.data, path.data);
    Buffer output = {0};
    int error = run_git(revision, words, request, &output) ? EIO : 0;
    Text reply = buffer_text(&output);
    size_t end = text_find(reply, '\n');
    if (!error && !text_starts_with(text_from(reply, revision->tree.length), TEXT(" blob ")))
        error = ENOENT;
    if (!error && !(*file = temporary_file(text_slice(reply, end + 1, reply.length - 1))))
        error = EIO;
    buffer_free(&output);
    return error;
}

/* A folder may have more schemas than a process may at first have open files. */
static void make_room_for_files(size_t count) {
    enum { OTHER_FILES = 64 };
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= count + OTHER_FILES)
        return;
    rlim_t wanted = 2 * (count + OTHER_FILES);
    limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

/* Returns 0 or an errno. */
static int find_blob(Revision *revision, Text path, FILE **file) {
    if ((*file = map_get(&revision->blobs, path)))
        return 0;
    make_room_for_files(revision->all.count);
    int error = read_blob(revision, path, file);
    if (!error) {
        *map_slot(&revision->blobs, path) = *file;
        LIST_PUSH(revision->all, *file);
    }
    return error;
}

bool revision_lacks(Revision *revision, const char *path) {
    FILE *file;
    Text within = path_within(revision, path);
    return within.data && find_blob(revision, within, &file) == ENOENT;
}

static bool is_ignored(const Revision *revision, Text path) {
    const char *words[] = {"check-ignore", "--quiet", "--stdin", "-z", NULL};
    Buffer request = {0}, output = {0};
    buffer_printf(&request, "./%s", path.data);
    buffer_add_byte(&request, '\0');
    int code = run_git(revision, words, buffer_text(&request), &output);
    buffer_free(&request);
    buffer_free(&output);
    return code == 0;
}

int revision_open(void *context, const char *path) {
    Revision *revision = context;
    Text within = path_within(revision, path);
    FILE *file = NULL;
    int error = within.data ? find_blob(revision, within, &file) : 0;
    if (!within.data || (error == ENOENT && is_ignored(revision, within)))
        return open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (error) {
        errno = error;
        return -1;
    }
    return lseek(fileno(file), 0, SEEK_SET) ? -1 : fcntl(fileno(file), F_DUPFD_CLOEXEC, 0);
}

bool revision_list(Revision *revision, const char *folder, RevisionVisitor *visit, void *context) {
    Text prefix = arena_printf(&revision->arena, "%s%s", folder,
                               text_ends_with(text_of(folder), TEXT("/")) ? "" : "/");
    Text inside = path_within(revision, arena_printf(&revision->arena, "%s_", prefix.data).data);
    if (!inside.data || !revision->tree.length)
        return false;
    Text tree = arena_printf(&revision->arena, "%s:%.*s", revision->tree.data,
                             TEXT_ARGS(path_folder(inside)));
    const char *words[] = {"ls-tree", "-r", "-z", "--name-only", tree.data, NULL};
    Buffer output = {0};
    bool is_folder = run_git(revision, words, TEXT(""), &output) == 0;
    for (size_t at = 0; is_folder && at < output.length; at += strlen(output.data + at) + 1)
        visit(context, arena_printf(&revision->arena, "%s%s", prefix.data, output.data + at).data);
    buffer_free(&output);
    return is_folder;
}
