/* --help, written from the tables of commands and options. */
#include "cli/commands.h"

enum { HELP_COLUMN = 30 };

static const char EXIT_CODES[] =
    "Exit codes: 0 valid, 1 bad data, 2 wrong usage, 3 bad schema, 4 no verdict.\n";

void help_write_usage(Buffer *out, const Command *command) {
    buffer_printf(out, "Usage: jsv %s %s%s\n", command ? command->name : "COMMAND",
                  !command || command->bit & IN_READING ? "[OPTION]... " : "",
                  command ? command->operands : "[OPERAND]...");
}

static void write_option(Buffer *out, const Option *option) {
    size_t start = out->length;
    if (option->letter)
        buffer_printf(out, "  -%c, --%s", option->letter, option->name);
    else
        buffer_printf(out, "      --%s", option->name);
    if (option->takes == TAKES_OPTIONAL_FILE)
        buffer_printf(out, "[=%s]", option->value);
    else if (option->value)
        buffer_printf(out, " %s", option->value);
    size_t width = out->length - start;
    if (width + 2 > HELP_COLUMN) {
        buffer_add_byte(out, '\n');
        width = 0;
    }
    buffer_printf(out, "%*s%s\n", (int)(HELP_COLUMN - width), "", option->help);
}

static void write_options(Buffer *out, unsigned commands) {
    const char *heading = NULL;
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (!option->name) {
            heading = option->help;
        } else if (option->commands & commands) {
            if (heading)
                buffer_printf(out, "\n%s:\n", heading);
            heading = NULL;
            write_option(out, option);
        }
    }
}

static void write_overview(Buffer *out) {
    buffer_add_string(out, "Validate JSON, NDJSON, YAML and TOML against JSON Schema.\n\n"
                           "Commands:\n");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        buffer_printf(out, "  %-10s%s\n", command->name, command->summary);
    write_options(out, IN_ALL);
    buffer_add_string(out, "\nExamples:\n");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        buffer_add(out, (Text){command->examples, strcspn(command->examples, "\n") + 1});
}

static void write_help(Buffer *out, const Command *command) {
    help_write_usage(out, command);
    if (command) {
        buffer_printf(out, "%c%s.\n\n%s", command->summary[0] - 'a' + 'A', command->summary + 1,
                      command->details);
        write_options(out, command->bit);
        buffer_printf(out, "\nExamples:\n%s", command->examples);
    } else {
        write_overview(out);
    }
    buffer_printf(out, "\n%s", EXIT_CODES);
}

Status run_help(Settings *settings, Problems *problems) {
    const Command *command = settings->help ? settings->command : NULL;
    if (!settings->help && settings->operands.count &&
        !(command = command_named(settings->operands.items[0], problems)))
        return STATUS_BAD_USAGE;
    Buffer help = {0};
    write_help(&help, command);
    return print_and_free(&help);
}
