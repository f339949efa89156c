/* Paths as text. A folder's path ends in "/", or is empty for the current folder. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

/* Up to and with the last "/". */
Text path_folder(Text path);

/* What follows that. */
Text path_name(Text path);

/* Whether walks leave out a folder of this name, unless they are asked for it. */
bool name_is_passed_over(const char *name);

/* The folder above an absolute folder; empty text above "/". */
Text path_parent(Text folder);

/* `path` as seen from `folder`, without "//", "." or a ".." that can be taken out. These three
 * functions end their text with a NUL. */
Text path_join(Arena *arena, Text folder, Text path);

/* The way from an absolute folder to an absolute path, both as path_join gives them. */
Text path_relative(Arena *arena, Text folder, Text path);

/* The absolute path of a folder, with no symbolic links; empty text if there is none. */
Text path_real_folder(Arena *arena, Text folder);

/* Whether `folder` has an entry of this name. */
bool folder_holds(Text folder, const char *name);

/* The nearest folder that holds ".git", from an absolute folder upwards; empty text if none does.
 */
Text path_repository_root(Text folder);

#define STANDARD_INPUT_NAME "<stdin>"

/* What reports call the input that an operand names: the path itself, unless it is "-". */
static inline Text path_in_reports(Text path) {
    return text_is(path, "-") ? TEXT(STANDARD_INPUT_NAME) : path;
}
