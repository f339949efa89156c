/* The commands, in the order of the help. */
#include "cli/commands.h"

#include "cli/suggest.h"

/* clang-format off */
const Command COMMANDS[] = {
    {"validate", IN_VALIDATE, run_validate, "SCHEMA [INSTANCE]...", 1, SIZE_MAX,
     "validate against one schema",
     "SCHEMA is a path, a URL or -, with an optional #/json/pointer or #anchor.\n"
     "INSTANCE is a file, a pipe, a folder, a quoted glob or -. With none, standard\n"
     "input is read.\n",
     "  jsv validate schema.json data.json\n"
     "  producer | jsv validate schema.json\n"
     "  jsv validate 'api.yaml#/components/schemas/Pet' 'pets/**/*.{json,yaml}'\n"
     "  jsv validate --pass valid schema.json events.ndjson.gz >clean.ndjson\n"},

    {"prune", IN_PRUNE, run_validate, "SCHEMA [INSTANCE]...", 1, SIZE_MAX,
     "print instances without their unknown properties",
     "Prints each instance as one line of JSON, without the properties that\n"
     "\"additionalProperties\": false shuts out. Nothing is validated.\n",
     "  jsv prune schema.json data.json\n"
     "  producer | jsv prune --undeclared --fill-defaults schema.json\n"},

    {"help", IN_HELP, run_help, "[COMMAND]", 0, 1,
     "show a command's options and examples",
     "The full reference is `man jsv`.\n",
     "  jsv help validate\n"},
};
/* clang-format on */

const size_t COMMAND_COUNT = COUNT_OF(COMMANDS);

const Command *command_named(const char *name, Problems *problems) {
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return &COMMANDS[i];
    Suggestion suggestion = {.typed = text_of(name)};
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        suggestion_offer(&suggestion, COMMANDS[i].name);
    if (strpbrk(name, "./"))
        suggestion.best = "validate";
    suggestion_fail(&suggestion, "command", "", problems);
    return NULL;
}
