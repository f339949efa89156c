/* jsv: reads the command line, then runs one command on a stack that --max-depth cannot exhaust. */
#include "base/system.h"
#include "cli/commands.h"
#include "cli/report_files.h"
#include "run/print.h"
#include "run/stack.h"

#include <unistd.h>

static Status finish(const Settings *settings, Status status, Problems *problems) {
    status = status_worst(status, print_problems(problems, settings->run.report.color_messages));
    problems_free(problems);
    return status;
}

static Status run_command(void *context) {
    Settings *settings = context;
    void *heap_filler = system_start_huge_heap();
    Problems problems = {0};
    Status status = report_files_prepare(settings, &problems)
                        ? settings->command->run(settings, &problems)
                        : STATUS_BAD_USAGE;
    free(heap_filler);
    return finish(settings, status, &problems);
}

static Status print_usage(const Command *command) {
    Buffer usage = {0};
    help_write_usage(&usage, command);
    buffer_printf(&usage, "Try `jsv %s%s--help`.\n", command ? command->name : "",
                  command ? " " : "");
    return status_worst(STATUS_BAD_USAGE, print_message_and_free(&usage));
}

/* Waiting for someone to type an instance looks like a hang. An explicit "-" still does. */
static bool would_wait_for_typing(const Settings *settings) {
    return settings->command->run == run_validate && settings->operands.count == 1 &&
           isatty(STDIN_FILENO);
}

static Status start(Settings *settings, char **arguments) {
    Problems problems = {0};
    bool is_sound = settings_parse(settings, arguments, &problems);
    settings_fit_terminal(settings);
    if (is_sound && settings->version)
        return print_results(TEXT("jsv " JSV_VERSION "\n"));
    if (is_sound && settings->help)
        return run_help(settings, &problems);
    if (is_sound && !settings->command)
        is_sound = usage_error(&problems, "a command is missing");
    else if (is_sound && would_wait_for_typing(settings))
        is_sound = usage_error(&problems, "name an INSTANCE, or pipe one to standard input");
    Status status = finish(settings, STATUS_OK, &problems);
    if (!is_sound)
        return status_worst(status, print_usage(settings->command));
    size_t stack_size = engine_stack_size(settings->run.read.max_depth);
    return status_worst(status, call_with_stack(stack_size, run_command, settings));
}

int main(int count, char **arguments) {
    system_keep_freed_memory();
    Settings settings;
    Status status = start(&settings, arguments + (count > 0));
    settings_free(&settings);
    return (int)status;
}
