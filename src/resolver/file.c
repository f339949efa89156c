/* Local files. One is known by its inode, so that every route to it gives the same source, unless
 * the routes give it different base URIs: its relative references then mean different things. */
#include "resolver/internal.h"

#include "base/file.h"
#include "base/path.h"
#include "base/utf8.h"
#include "input/encoding.h"
#include "input/input.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static Text current_folder(Resolver *resolver) {
    if (!resolver->folder.length) {
        char *path = getcwd(NULL, 0);
        if (!path && errno == ENOMEM)
            out_of_memory();
        resolver->folder = arena_printf(&resolver->arena, "%s/", path && path[1] ? path : "");
        free(path);
    }
    return resolver->folder;
}

static Text uri_of_path(Resolver *resolver, Text path) {
    Buffer uri = {0};
    buffer_add_string(&uri, "file://");
    if (!text_starts_with(path, TEXT("/")))
        uri_add_path(&uri, current_folder(resolver));
    /* In a path "//" is "/", but in a URI it holds a segment, which ".." would remove. */
    for (size_t i = 0; i < path.length; i++)
        if (i == 0 || path.data[i] != '/' || path.data[i - 1] != '/')
            uri_add_path(&uri, text_slice(path, i, i + 1));
    Text normal = uri_resolve(&resolver->arena, TEXT(""), buffer_text(&uri));
    buffer_free(&uri);
    return normal;
}

bool file_add_path(Buffer *out, Text uri_path) {
    size_t start = out->length;
    uri_add_decoded(out, uri_path);
    return !text_contains(uri_path, TEXT("%2F")) &&
           text_find(text_from(buffer_text(out), start), '\0') == out->length - start;
}

static bool read_bytes(Search *search, StoredSource *stored, int fd) {
    const ResolverOptions *options = &search->resolver->options;
    Input *input = input_new(fd, NULL);
    bool is_read = input_read_all(input, &stored->bytes, options->read.max_size);
    if (!is_read)
        search_fail(search, input_error_is_limit(input) ? STATUS_NO_VERDICT : STATUS_BAD_SCHEMA,
                    "%.*s: %s", TEXT_ARGS(stored->source.name), input_error(input));
    else if (options->encoding &&
             utf8_valid_length(buffer_text(&stored->bytes)) < stored->bytes.length)
        encoding_to_utf8(&stored->bytes, options->encoding);
    input_free(input);
    return is_read;
}

/* Whether the base URI makes no difference. Before 2019-09, `$ref` hides the `$id` beside it. */
static bool names_itself(const Source *source) {
    return uri_split(source_declared_id(source)).scheme.data &&
           !value_member(source->document.values, TEXT("$ref"));
}

Text file_identity(Arena *arena, const struct stat *status) {
    return arena_printf(arena, "%jx:%jx", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino);
}

static StoredSource *read_once(Search *search, int fd, const struct stat *status, Text name,
                               Text uri) {
    Resolver *resolver = search->resolver;
    Text inode = file_identity(&resolver->arena, status);
    Text route = arena_printf(&resolver->arena, "%s %.*s", inode.data, TEXT_ARGS(uri));
    StoredSource *stored = map_get(&resolver->files, inode);
    if (stored || (stored = map_get(&resolver->files, route)))
        return stored;
    stored = source_new(resolver, uri, name, ORIGIN_LOCAL);
    if (!read_bytes(search, stored, fd) ||
        !source_parse(search, stored, buffer_text(&stored->bytes), syntax_of_path(name))) {
        source_free(stored);
        return NULL;
    }
    stored->path = stored->source.name;
    /* A pipe's inode number may be used again once it is closed. */
    bool is_lasting = S_ISREG(status->st_mode) && status->st_nlink;
    stored->inode = is_lasting ? inode : TEXT("");
    *map_slot(&resolver->files, is_lasting && names_itself(&stored->source) ? inode : route) =
        stored;
    return stored;
}

/* A pipe such as <(...) has no folder, so its references start from the current one. */
static StoredSource *read_stream(Search *search, int fd, const struct stat *status, Text name,
                                 Text label) {
    Text stand_in = arena_printf(&search->resolver->arena, "<%.*s>", TEXT_ARGS(label));
    StoredSource *stored =
        read_once(search, fd, status, name, uri_of_path(search->resolver, stand_in));
    if (stored && !S_ISREG(status->st_mode))
        stored->path = stand_in;
    return stored;
}

StoredSource *file_read_standard_input(Search *search) {
    struct stat status = {0};
    fstat(STDIN_FILENO, &status);
    return read_stream(search, STDIN_FILENO, &status, TEXT(STANDARD_INPUT_NAME), TEXT("stdin"));
}

Source *resolver_keep(Resolver *resolver, Text name, Text text, Position origin, Syntax syntax,
                      Problems *problems) {
    Search search = search_begin(resolver, problems);
    StoredSource *stored = source_new(resolver, uri_of_path(resolver, name), name, ORIGIN_LOCAL);
    stored->start = origin;
    buffer_add(&stored->bytes, text);
    stored = source_parse(&search, stored, buffer_text(&stored->bytes), syntax);
    return search_finish(&search, stored, (Place){0}, TEXT(""));
}

static bool names_descriptor(Text path) {
    return text_starts_with(path, TEXT("/dev/fd/")) || text_is(path, "/dev/stdin") ||
           text_starts_with(path, TEXT("/proc/self/fd/"));
}

static bool is_rejects_file(const Resolver *resolver, const struct stat *status) {
    struct stat rejects;
    return resolver->options.rejects && S_ISREG(status->st_mode) &&
           stat(resolver->options.rejects, &rejects) == 0 && is_same_file(&rejects, status);
}

static StoredSource *read_opened(Search *search, int fd, Text path, Text uri, Requester requester) {
    struct stat status = {0};
    fstat(fd, &status);
    if (S_ISDIR(status.st_mode))
        return search_note(search, "%s: %s", path.data, strerror(EISDIR));
    if (requester != REQUESTER_USER && !S_ISREG(status.st_mode))
        return search_fail(search, STATUS_BAD_SCHEMA, "%s: not a regular file", path.data);
    if (is_rejects_file(search->resolver, &status))
        return search_fail(search, STATUS_BAD_USAGE, "--rejects would overwrite %s", path.data);
    if (!uri.length && names_descriptor(path))
        return read_stream(search, fd, &status, path, text_of(strrchr(path.data, '/') + 1));
    return read_once(search, fd, &status, path,
                     uri.length ? uri : uri_of_path(search->resolver, path));
}

StoredSource *file_read(Search *search, Text path, Text uri, Requester requester) {
    if (!path.length)
        return search_note(search, "the path is empty");
    if (search->wanted)
        return access(path.data, F_OK) == 0 ? search_stop(search) : NULL;
    const ResolverOptions *options = &search->resolver->options;
    /* Without O_NONBLOCK, opening a named pipe waits for a writer. */
    int flags = O_RDONLY | O_CLOEXEC | O_NOCTTY | (requester == REQUESTER_USER ? 0 : O_NONBLOCK);
    int fd = options->open_file ? options->open_file(options->open_context, path.data)
                                : open(path.data, flags);
    if (fd < 0 && (errno == ENOENT || errno == ENOTDIR || errno == ENAMETOOLONG))
        return search_note(search, "%s: %s", path.data, strerror(errno));
    if (fd < 0)
        return search_fail(search, STATUS_BAD_SCHEMA, "%s: %s", path.data, strerror(errno));
    StoredSource *stored = read_opened(search, fd, path, uri, requester);
    close(fd);
    return stored;
}

/* A file under the current folder is named from there. */
static Text shortened(Resolver *resolver, Text path) {
    Text folder = current_folder(resolver);
    bool is_below =
        folder.length > 1 && path.length > folder.length && text_starts_with(path, folder);
    return is_below ? text_from(path, folder.length) : path;
}

StoredSource *file_find(Search *search, Text uri) {
    Uri parts = uri_split(uri);
    if (parts.authority.length)
        return search_note(search, "it names a file on another host");
    Buffer path = {0};
    StoredSource *stored = NULL;
    if (file_add_path(&path, parts.path))
        stored = file_read(search, shortened(search->resolver, text_of(buffer_string(&path))), uri,
                           REQUESTER_DOCUMENT);
    else
        search_note(search, "no file can have that name");
    buffer_free(&path);
    return stored;
}
