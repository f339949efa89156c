/* Small files that jsv keeps for the user, read and written whole. An int is 0 or an errno. */
#pragma once

#include "base/buffer.h"

#include <sys/stat.h>

static inline bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Appends the file's bytes as they are. */
int file_read_whole(const char *path, Buffer *bytes);

/* Writes `bytes` under another name and renames that, so that a reader, or a run that is killed,
 * finds the old file or the new one and never a part. An existing file keeps its permissions. A
 * symbolic link at `path` is replaced, not followed. */
int file_replace(const char *path, Text bytes);

/* Writes all of `text`, also to a descriptor that is set not to block. */
int write_all(int descriptor, Text text);
