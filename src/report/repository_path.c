#include "report/repository_path.h"

#include "base/path.h"

#include <stdlib.h>

/* A runner that checks out a plain archive leaves no ".git", but says where the root is. */
static const char *const ROOT_VARIABLES[] = {"GITHUB_WORKSPACE", "CI_PROJECT_DIR"};

static void find_root(RepositoryPaths *paths) {
    paths->current_folder = path_real_folder(&paths->arena, TEXT(""));
    paths->root = path_repository_root(paths->current_folder);
    for (size_t i = 0; i < COUNT_OF(ROOT_VARIABLES) && !paths->root.length; i++) {
        const char *value = getenv(ROOT_VARIABLES[i]);
        Text root = value && *value ? path_real_folder(&paths->arena, text_of(value)) : TEXT("");
        if (text_starts_with(paths->current_folder, root))
            paths->root = root;
    }
    paths->mark = arena_mark(&paths->arena);
}

static Text work_out(RepositoryPaths *paths, Text file) {
    if (text_is(file, STANDARD_INPUT_NAME) || text_contains(file, TEXT("://")))
        return file;
    Text folder = path_real_folder(&paths->arena, path_folder(file));
    Text absolute = folder.length ? path_join(&paths->arena, folder, path_name(file))
                                  : path_join(&paths->arena, paths->current_folder, file);
    Text root = paths->root.length && text_starts_with(absolute, paths->root)
                    ? paths->root
                    : path_repository_root(path_folder(absolute));
    return root.length ? text_from(absolute, root.length)
                       : path_join(&paths->arena, TEXT(""), file);
}

Text repository_path(RepositoryPaths *paths, Text file) {
    if (!file.length || text_equal(file, paths->asked))
        return file.length ? paths->answer : file;
    if (!paths->current_folder.data)
        find_root(paths);
    arena_rewind(&paths->arena, paths->mark);
    paths->asked = arena_copy(&paths->arena, file);
    return paths->answer = work_out(paths, paths->asked);
}

void repository_paths_free(RepositoryPaths *paths) {
    arena_free(&paths->arena);
}
