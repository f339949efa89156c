/* GitHub and GitLab find a file by its path from the repository's root, wherever jsv was run. */
#pragma once

#include "base/arena.h"

/* Remembers the last answer. A zeroed one is ready. */
typedef struct RepositoryPaths {
    Text current_folder, root; /* absolute; known after the first question */
    Text asked, answer;
    Arena arena;
    ArenaMark mark;
} RepositoryPaths;

/* The path from the root of the repository that holds the current folder or, failing that, the
 * file. Any other name is only relieved of a leading "./". It lasts until the next call. */
Text repository_path(RepositoryPaths *paths, Text file);

void repository_paths_free(RepositoryPaths *paths);
