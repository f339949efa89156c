/* A user's shell command as a Hook. */
#pragma once

#include "base/hook.h"

typedef struct ShellCommand {
    Text name;                /* of what it serves, or empty */
    const char *line;         /* for `sh -c` */
    const double *timeout;    /* in seconds, for one call; 0 for none */
    const size_t *max_output; /* in bytes */
} ShellCommand;

/* `command`, and what it points at, outlive the hook. The reason for a rejection is the first line
 * of the command's standard error or else of its output. The standard error of any other call, and
 * of a command with no name, goes to that of jsv. */
Hook command_hook(const ShellCommand *command);
