/* The commands, in the order of the help, and what they share. */
#include "cli/commands.h"

#include "cli/suggest.h"
#include "run/print.h"

#include <unistd.h>

/* clang-format off */
const Command COMMANDS[] = {
    {"validate", IN_VALIDATE, run_validate, "SCHEMA [INSTANCE]...", 1, SIZE_MAX,
     "validate against one schema",
     "SCHEMA is a path, a URL or -, with an optional #/json/pointer or #anchor. A\n"
     "{/pointer} in it is filled from each instance. INSTANCE is a file, a pipe, a\n"
     "folder, a quoted glob or -. With none, standard input is read.\n",
     "  jsv validate schema.json data.json\n"
     "  producer | jsv validate schema.json\n"
     "  jsv validate 'api.yaml#/components/schemas/Pet' 'pets/**/*.{json,yaml}'\n"
     "  jsv validate --pass valid schema.json events.ndjson.gz >clean.ndjson\n"
     "  jsv validate -o summary 'events/{/type}.json' log.ndjson\n",
     "input|ref|assert-formats|output"},

    {"check", IN_CHECK, run_check, "[PATH]...", 0, SIZE_MAX,
     "find each file's schema, then validate",
     "A document's schema is the first of: a rule in .jsv.json or .jsv.yaml; its own\n"
     "$schema or modeline; what its content or the catalog suggests. With no PATH,\n"
     "the current folder is walked. Walks honour .gitignore.\n",
     "  jsv check\n"
     "  jsv check --update-baseline\n"
     "  helm template . | jsv check -i yaml -\n"
     "  jsv check --no-catalog -o sarif >jsv.sarif\n",
     "skip-unavailable|exclude|offline|output|verbose|update-baseline"},

    {"vendor", IN_VENDOR, run_vendor, "[PATH]...", 0, SIZE_MAX,
     "copy the schemas that `jsv check` fetches",
     "Copies them into .jsv-schemas/ at the repository's root, where `jsv check`\n"
     "looks first. Running it again updates them, and drops the unused ones.\n",
     "  jsv vendor\n"
     "  jsv check --offline\n",
     "skip-unavailable|map|header|header-origin|verbose"},

    {"lint", IN_LINT, run_lint, "SCHEMA...", 1, SIZE_MAX,
     "check schemas themselves",
     "Checks every schema reached, and every $ref and pattern, used or not. Warns of\n"
     "misspelt and ignored keywords, impossible bounds, and defaults and examples that\n"
     "fail. SCHEMA may also be a folder or a quoted glob.\n",
     "  jsv lint schema.json\n"
     "  jsv lint --strict -o github schemas/\n",
     "dialect|ref|offline|strict|output"},

    {"compat", IN_COMPAT, run_compat, "OLD NEW | --since REVISION SCHEMA...", 1, SIZE_MAX,
     "prove that a schema change breaks no valid data",
     "Exits with 0 if NEW is proved to take every value that OLD takes, with 1 and an\n"
     "example for each break if it does not, and with 4 if it cannot tell.\n",
     "  jsv compat old.json new.json\n"
     "  jsv compat --since origin/main -o github schemas/*.json\n",
     "mode|declared-only|since|assert-formats|output|max-steps"},

    {"example", IN_EXAMPLE, run_example, "SCHEMA", 1, 1,
     "print valid instances of a schema",
     "Prints one line of JSON for each. Exits with 1 if no value can be valid, and\n"
     "with 4 if it cannot tell.\n",
     "  jsv example schema.json\n"
     "  jsv example --count 100 --seed 7 schema.json >samples.ndjson\n",
     "count|seed|ref|direction"},

    {"test", IN_TEST, run_test, "FILE...", 1, SIZE_MAX,
     "run tests in the official suite's format",
     "A FILE, which may also be a folder or a quoted glob, is a list of groups:\n"
     "  [{\"description\": \"...\", \"schema\": {\"$ref\": \"schema.json\"},\n"
     "    \"tests\": [{\"description\": \"...\", \"data\": 1, \"valid\": true}]}]\n",
     "  jsv test tests/\n"
     "  jsv test -v --assert-formats dates.yaml\n",
     "dialect|ref|assert-formats|fail-fast|verbose"},

    {"bundle", IN_BUNDLE, run_compile, "SCHEMA", 1, 1,
     "print one self-contained schema",
     "Every external resource that SCHEMA refers to is embedded in it.\n",
     "  jsv bundle schema.json >bundled.json\n"
     "  jsv bundle --map https://example.com/=schemas/ api.yaml\n",
     "dialect|ref|map|offline"},

    {"prune", IN_PRUNE, run_validate, "SCHEMA [INSTANCE]...", 1, SIZE_MAX,
     "print instances without their unknown properties",
     "Prints each instance as one line of JSON, without the properties that\n"
     "\"additionalProperties\": false shuts out. Nothing is validated.\n",
     "  jsv prune schema.json data.json\n"
     "  producer | jsv prune --undeclared --fill-defaults schema.json\n",
     "input|ref|undeclared|fill-defaults"},

    {"compile", IN_COMPILE, run_compile, "--target js|plan SCHEMA", 1, 1,
     "print a JavaScript validator, or the optimized plan",
     "The JavaScript is one standalone file. It defines validate(instance), which\n"
     "returns an array of errors. It does not check formats or content.\n",
     "  jsv compile --target js schema.json >validate.js\n"
     "  jsv compile --target js --module --ecma 2018 schema.json >validate.mjs\n"
     "  jsv compile --target plan schema.json\n",
     "target|module|ecma|ref"},

    {"equal", IN_EQUAL, run_equal, "A B", 2, 2,
     "compare by JSON Schema's equality",
     "Key order, the spelling of numbers and the syntax do not count. If the two\n"
     "differ, prints the first pointer at which they do, and exits with 1.\n",
     "  jsv equal old.json new.yaml\n"
     "  producer | jsv equal - expected.ndjson\n",
     "input|allow-duplicate-keys|quiet"},

    {"cache", IN_CACHE, run_cache, "dir|list|clear", 1, 1,
     "show or empty the cache of fetched schemas",
     "dir prints its folder, list prints each entry's URL, size and time, and clear\n"
     "empties it.\n",
     "  jsv cache list\n"
     "  jsv cache clear\n",
     ""},

    {"help", IN_HELP, run_help, "[COMMAND]", 0, 1,
     "show a command's options and examples",
     "The full reference is `man jsv`.\n",
     "  jsv help validate\n",
     ""},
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

Status print_and_free(Buffer *results) {
    Status status = print_results(buffer_text(results));
    buffer_free(results);
    return status;
}

Status print_message_and_free(Buffer *message) {
    int error = write_all(STDERR_FILENO, buffer_text(message));
    buffer_free(message);
    return error ? STATUS_NO_VERDICT : STATUS_OK;
}
