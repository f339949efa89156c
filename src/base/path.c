/* Only the last three functions look at the disk. The others go by the text alone, as URIs do. */
#include "base/path.h"

#include "base/memory.h"

#include <errno.h>
#include <sys/stat.h>

Text path_folder(Text path) {
    while (path.length && path.data[path.length - 1] != '/')
        path.length--;
    return path;
}

Text path_name(Text path) {
    return text_from(path, path_folder(path).length);
}

bool name_is_passed_over(const char *name) {
    return strcmp(name, ".git") == 0 || strcmp(name, "node_modules") == 0;
}

Text path_parent(Text folder) {
    return folder.length ? path_folder(text_slice(folder, 0, folder.length - 1)) : folder;
}

static Text keep(Arena *arena, Buffer *path) {
    Text kept = arena_copy(arena, buffer_text(path));
    buffer_free(path);
    return kept;
}

static void add_parts(Buffer *out, Text path) {
    if (text_starts_with(path, TEXT("/"))) {
        out->length = 0;
        buffer_add_byte(out, '/');
    }
    while (path.length) {
        Text name = text_slice(path, 0, text_find(path, '/')), so_far = buffer_text(out);
        Text parent = path_parent(so_far);
        if (text_is(name, "..") && so_far.length &&
            !text_is(text_from(so_far, parent.length), "../"))
            out->length = parent.length + text_is(so_far, "/");
        else if (name.length && !text_is(name, "."))
            buffer_add(out, text_slice(path, 0, name.length + (name.length < path.length)));
        path = text_from(path, name.length + 1);
    }
}

Text path_join(Arena *arena, Text folder, Text path) {
    Buffer joined = {0};
    add_parts(&joined, folder);
    add_parts(&joined, path);
    return keep(arena, &joined);
}

Text path_relative(Arena *arena, Text folder, Text path) {
    Buffer way = {0};
    for (; !text_starts_with(path, folder); folder = path_parent(folder))
        buffer_add_string(&way, "../");
    buffer_add(&way, text_from(path, folder.length));
    return keep(arena, &way);
}

Text path_real_folder(Arena *arena, Text folder) {
    char *real = realpath(folder.length ? arena_copy(arena, folder).data : ".", NULL);
    if (!real && errno == ENOMEM)
        out_of_memory();
    Text kept = real ? arena_printf(arena, "%s%s", real, real[1] ? "/" : "") : TEXT("");
    free(real);
    return kept;
}

bool folder_holds(Text folder, const char *name) {
    Buffer path = {0};
    buffer_add(&path, folder);
    buffer_add_string(&path, name);
    struct stat status;
    bool exists = lstat(buffer_string(&path), &status) == 0;
    buffer_free(&path);
    return exists;
}

Text path_repository_root(Text folder) {
    while (folder.length && !folder_holds(folder, ".git"))
        folder = path_parent(folder);
    return folder;
}
