/* Prints a shell's completions from the tables of commands and options: generate bash|zsh|fish */
#include "cli/commands.h"

#include <stdio.h>

static const char NOTICE[] =
    "# Written by `make completions` from src/cli/options.c and commands.c.";

static bool takes_file(const Option *option) {
    return strstr(option->value, "FILE") || strstr(option->value, "PATH");
}

/* Choices are in lower case; a word in capitals is a value's name. */
static void print_choices(const char *value) {
    const char *space = "";
    for (Text rest = text_of(value), choice; choices_take(&rest, &choice);) {
        if (ascii_lower(choice.data[0]) == choice.data[0]) {
            printf("%s%.*s", space, TEXT_ARGS(choice));
            space = " ";
        }
    }
}

static bool has_choices(const char *value) {
    return strchr(value, '|') && ascii_lower(value[0]) == value[0];
}

static void print_command_names(unsigned commands) {
    const char *space = "";
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        if (command->bit & commands) {
            printf("%s%s", space, command->name);
            space = " ";
        }
    }
}

/* The operands of a command that takes words rather than files. */
static void print_operands(const Command *command) {
    if (command->bit == IN_HELP)
        print_command_names(IN_ALL);
    else
        print_choices(command->operands);
}

/* For text between single quotes. A backslash goes before each of `special`. */
static void print_escaped(const char *text, const char *special) {
    for (; *text; text++) {
        if (*text == '\'')
            printf("'\\''");
        else
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

static void print_bash_value(const Option *option) {
    printf("    ");
    if (option->letter)
        printf("-%c | ", option->letter);
    if (option->takes != TAKES_OPTIONAL_FILE)
        printf("--%s | ", option->name);
    printf("--%s=) ", option->name);
    if (has_choices(option->value)) {
        printf("_jsv_words '");
        print_choices(option->value);
        printf("' ");
    }
    printf("%s;;\n", takes_file(option) ? "_jsv_files " : "");
}

static void print_bash_command(const Command *command) {
    printf("    %s)\n        options='", command->name);
    size_t column = 17;
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (!(option->commands & command->bit))
            continue;
        bool is_first = column == 17, is_full = column + strlen(option->name) > 90;
        printf("%s--%s", is_first ? "" : is_full ? "\n            " : " ", option->name);
        column = (is_full ? 18 : column + 3) + strlen(option->name);
    }
    printf("'\n");
    if (!(command->bit & IN_READING)) {
        printf("        operands='");
        print_operands(command);
        printf("'\n");
    }
    printf("        ;;\n");
}

static void print_bash(void) {
    printf("# shellcheck shell=bash\n%s\n\n", NOTICE);
    puts("_jsv_words() {\n"
         "    local word\n"
         "    for word in $1; do\n"
         "        if [[ $word == \"$current\"* ]]; then COMPREPLY+=(\"$word\"); fi\n"
         "    done\n"
         "}\n\n"
         "_jsv_files() {\n"
         "    compopt -o default 2>/dev/null\n"
         "}\n\n"
         "_jsv_operand_or_option() {\n"
         "    local options='--help --version' operands=\n"
         "    case ${COMP_WORDS[1]} in");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        print_bash_command(command);
    printf("    esac\n    if ((COMP_CWORD == 1)); then\n        operands='");
    print_command_names(IN_ALL);
    puts("'\n    fi\n"
         "    if [[ $current == -* ]]; then\n"
         "        _jsv_words \"$options\"\n"
         "    elif [[ $operands ]]; then\n"
         "        _jsv_words \"$operands\"\n"
         "    else\n"
         "        _jsv_files\n"
         "    fi\n"
         "}\n\n"
         "_jsv() {\n"
         "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
         "    # Bash splits --name=value into three words.\n"
         "    if [[ $current == = ]]; then\n"
         "        current='' previous+='='\n"
         "    elif [[ $previous == = ]]; then\n"
         "        previous=${COMP_WORDS[COMP_CWORD - 2]}=\n"
         "    fi\n"
         "    COMPREPLY=()\n"
         "    case $previous in");
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++)
        if (option->value)
            print_bash_value(option);
    puts("    *) _jsv_operand_or_option ;;\n    esac\n}\n\ncomplete -F _jsv jsv");
}

static void print_zsh_option(const Option *option) {
    const char *equals = option->takes == TAKES_OPTIONAL_FILE ? "=-" : option->value ? "=" : "";
    printf("    '%s", option_repeats(option) ? "*" : "");
    if (option->letter)
        printf("'{-%c%s,--%s%s}'[", option->letter, option->value ? "+" : "", option->name, equals);
    else
        printf("--%s%s[", option->name, equals);
    print_escaped(option->help, "[]:");
    printf("]");
    if (option->value && has_choices(option->value)) {
        printf(":%s:(", option->name);
        print_choices(option->value);
        printf(")");
    } else if (option->value) {
        printf(":%s:%s", option->value, takes_file(option) ? "_files" : " ");
    }
    printf("'");
}

static void print_zsh(void) {
    printf("#compdef jsv\n%s\n\nlocal -a commands specs\nlocal command=$words[2]\n\n", NOTICE);
    puts("if ((CURRENT == 2)) && [[ $command != -* ]]; then\n    commands=(");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        printf("        '%s:", command->name);
        print_escaped(command->summary, "");
        puts("'");
    }
    puts("    )\n    _describe command commands\n    return\nfi\n\n"
         "if [[ $command == -* ]]; then\n    _arguments --help --version\n    return\nfi\n");
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (!option->name)
            continue;
        printf("[[ ' ");
        print_command_names(option->commands);
        printf(" ' == *\" $command \"* ]] && specs+=(\n");
        print_zsh_option(option);
        puts(")");
    }
    puts("\ncase $command in");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        if (command->bit & IN_READING)
            continue;
        printf("%s) specs+=(':operand:(", command->name);
        print_operands(command);
        puts(")') ;;");
    }
    puts(
        "*) specs+=('*:file:_files') ;;\nesac\n\nshift words\n((CURRENT--))\n_arguments -s -S : $specs");
}

static void print_fish_option(const Option *option) {
    printf("complete -c jsv");
    if ((option->commands & IN_ALL) != IN_ALL) {
        printf(" -n '__jsv_in ");
        print_command_names(option->commands);
        printf("'");
    }
    if (option->letter)
        printf(" -s %c", option->letter);
    printf(" -l %s", option->name);
    if (option->value && option->takes != TAKES_OPTIONAL_FILE)
        printf(takes_file(option) ? " -rF" : " -x");
    if (option->value && has_choices(option->value)) {
        printf(" -a '");
        print_choices(option->value);
        printf("'");
    }
    printf(" -d '");
    print_escaped(option->help, "");
    puts("'");
}

static void print_fish(void) {
    printf("%s\n\nfunction __jsv_in\n    set -l words (commandline -opc)\n"
           "    contains -- \"$words[2]\" $argv\nend\n\n",
           NOTICE);
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        printf("complete -c jsv -n __fish_use_subcommand -f -a %s -d '", command->name);
        print_escaped(command->summary, "");
        puts("'");
        if (!(command->bit & IN_READING)) {
            printf("complete -c jsv -n '__jsv_in %s' -f -a '", command->name);
            print_operands(command);
            puts("'");
        }
    }
    puts("");
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++)
        if (option->name)
            print_fish_option(option);
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*print)(void);
    } SHELLS[] = {{"bash", print_bash}, {"zsh", print_zsh}, {"fish", print_fish}};
    for (size_t i = 0; count == 2 && i < COUNT_OF(SHELLS); i++) {
        if (strcmp(arguments[1], SHELLS[i].name) == 0) {
            SHELLS[i].print();
            return fflush(stdout) || ferror(stdout);
        }
    }
    fputs("usage: generate bash|zsh|fish\n", stderr);
    return 2;
}
