/* The table of commands. Each has a file of its own. */
#pragma once

#include "cli/options.h"

struct Command {
    const char *name;
    CommandSet bit;
    /* What is left in `problems` is printed afterwards, and counts towards the exit code. */
    Status (*run)(Settings *settings, Problems *problems);
    const char *operands;
    size_t fewest, most; /* operands */
    const char *summary;
    const char *details, *examples; /* for its help, as whole lines */
    const char *common;             /* the options that -h shows, with "|" between them */
};

extern const Command COMMANDS[];
extern const size_t COMMAND_COUNT;

/* NULL, with a problem, if there is none. */
const Command *command_named(const char *name, Problems *problems);

Status run_validate(Settings *settings, Problems *problems);
Status run_check(Settings *settings, Problems *problems);
Status run_vendor(Settings *settings, Problems *problems);
Status run_compat(Settings *settings, Problems *problems);
Status run_example(Settings *settings, Problems *problems);
Status run_lint(Settings *settings, Problems *problems);
Status run_test(Settings *settings, Problems *problems);
Status run_compile(Settings *settings, Problems *problems);
Status run_equal(Settings *settings, Problems *problems);
Status run_cache(Settings *settings, Problems *problems);
Status run_help(Settings *settings, Problems *problems);

/* These write to standard output and to standard error, and leave the buffer empty. A failure to
 * write is STATUS_NO_VERDICT. */
Status print_and_free(Buffer *results);
Status print_message_and_free(Buffer *message);

/* Appends the "Usage:" line for a command, or for jsv as a whole if it is NULL. */
void help_write_usage(Buffer *out, const Command *command);
