/* -h, which fits one screen, and --help, which has everything. Both are written from the tables of
 * commands and options. */
#include "cli/commands.h"

enum { HELP_COLUMN = 30, SCREEN_WIDTH = 80, LONGEST_CHOICES = 24, SHORT_EXAMPLES = 2 };

static const char EXIT_CODES[] =
    "Exit codes: 0 valid, 1 bad data, 2 wrong usage, 3 bad schema, 4 no verdict.\n";

void help_write_usage(Buffer *out, const Command *command) {
    buffer_printf(out, "Usage: jsv %s %s%s\n", command ? command->name : "COMMAND",
                  !command || command->bit & IN_READING ? "[OPTION]... " : "",
                  command ? command->operands : "[OPERAND]...");
}

/* In lines of their own, under the option's help. */
static void write_choices(Buffer *out, Text choices) {
    size_t width = 0;
    for (Text choice; choices_take(&choices, &choice);) {
        if (!width || width + choice.length + strlen(" ,") > SCREEN_WIDTH) {
            buffer_printf(out, "%s%*s", width ? "\n" : "", HELP_COLUMN - 1, "");
            width = HELP_COLUMN - 1;
        }
        buffer_printf(out, " %.*s%s", TEXT_ARGS(choice), choices.length ? "," : "\n");
        width += choice.length + strlen(" ,");
    }
}

static void write_option(Buffer *out, const Option *option) {
    size_t start = out->length;
    if (option->letter)
        buffer_printf(out, "  -%c, --%s", option->letter, option->name);
    else
        buffer_printf(out, "      --%s", option->name);
    bool has_long_list = option->value && strlen(option->value) > LONGEST_CHOICES;
    if (option->takes == TAKES_OPTIONAL_FILE)
        buffer_printf(out, "[=%s]", option->value);
    else if (has_long_list)
        buffer_add_string(out, " NAME");
    else if (option->value)
        buffer_printf(out, " %s", option->value);
    size_t width = out->length - start;
    if (width + 2 > HELP_COLUMN) {
        buffer_add_byte(out, '\n');
        width = 0;
    }
    buffer_printf(out, "%*s%s\n", (int)(HELP_COLUMN - width), "", option->help);
    if (has_long_list)
        write_choices(out, text_of(option->value));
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

static void write_common_options(Buffer *out, const Command *command) {
    Text names = text_of(command->common), name;
    buffer_add_string(out, names.length ? "\nCommon options:\n" : "");
    while (choices_take(&names, &name))
        write_option(out, option_named(name));
}

static void write_examples(Buffer *out, const Command *command, size_t most) {
    for (Text lines = text_of(command->examples); lines.length && most; most--) {
        buffer_add(out, text_take_line(&lines));
        buffer_add_byte(out, '\n');
    }
}

static void write_overview(Buffer *out, bool is_short) {
    buffer_add_string(out, "Validate JSON, NDJSON, YAML and TOML against JSON Schema.\n\n"
                           "Commands:\n");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        buffer_printf(out, "  %-10s%s\n", command->name, command->summary);
    if (!is_short)
        write_options(out, IN_ALL);
    buffer_add_string(out, "\nExamples:\n");
    for (size_t i = 0; i < (is_short ? SHORT_EXAMPLES : COMMAND_COUNT); i++)
        write_examples(out, &COMMANDS[i], 1);
    buffer_add_string(
        out, is_short
                 ? "\n`jsv COMMAND -h` shows a command's options, and `man jsv` explains them.\n"
                 : "\n");
}

static void write_command(Buffer *out, const Command *command, bool is_short) {
    buffer_printf(out, "%c%s.\n\n%s", command->summary[0] - 'a' + 'A', command->summary + 1,
                  command->details);
    if (is_short)
        write_common_options(out, command);
    else
        write_options(out, command->bit);
    buffer_add_string(out, "\nExamples:\n");
    write_examples(out, command, is_short ? SHORT_EXAMPLES : SIZE_MAX);
    buffer_add_byte(out, '\n');
    if (is_short)
        buffer_printf(out, "`jsv %s --help` lists every option.\n", command->name);
}

static void write_help(Buffer *out, const Command *command, bool is_short) {
    help_write_usage(out, command);
    if (command)
        write_command(out, command, is_short);
    else
        write_overview(out, is_short);
    buffer_add_string(out, EXIT_CODES);
}

Status run_help(Settings *settings, Problems *problems) {
    const Command *command = settings->help ? settings->command : NULL;
    if (!settings->help && settings->operands.count &&
        !(command = command_named(settings->operands.items[0], problems)))
        return STATUS_BAD_USAGE;
    Buffer help = {0};
    write_help(&help, command, settings->is_help_short);
    return print_and_free(&help);
}
