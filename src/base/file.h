/* Small files that jsv keeps for the user, read and written whole. Each function returns 0 or an
 * errno. */
#pragma once

#include "base/buffer.h"

/* Appends the file's bytes as they are. */
int file_read_whole(const char *path, Buffer *bytes);

/* Writes `bytes` under another name and renames that, so that a reader, or a run that is killed,
 * finds the old file or the new one and never a part. An existing file keeps its permissions. A
 * symbolic link at `path` is replaced, not followed. */
int file_replace(const char *path, Text bytes);

/* Writes all of `text`, also to a descriptor that is set not to block. */
int write_all(int descriptor, Text text);
