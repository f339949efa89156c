/* Many tools allow comments in a file that ends in ".json", or read one with no extension. */
#include "discover/known_names.h"

#include "walk/glob.h"

static const struct {
    Syntax syntax;
    const char *pattern;
} NAMES[] = {
    {SYNTAX_JSONC, "tsconfig*.json"},
    {SYNTAX_JSONC, "*.tsconfig.json"},
    {SYNTAX_JSONC, "jsconfig*.json"},
    {SYNTAX_JSONC, ".vscode/*.json"},
    {SYNTAX_JSONC, ".zed/*.json"},
    {SYNTAX_JSONC, "*.code-{workspace,snippets}"},
    {SYNTAX_JSONC, "language-configuration.json"},
    {SYNTAX_JSONC, "{,.}devcontainer{,-feature}.json"},
    {SYNTAX_JSONC, "appsettings{,.*}.json"},
    {SYNTAX_JSONC, "launchSettings.json"},
    {SYNTAX_JSONC, "api-{extractor,documenter}.json"},
    {SYNTAX_JSONC, "deno.json"},
    {SYNTAX_JSONC, "turbo.json"},
    {SYNTAX_JSONC, "rush.json"},
    {SYNTAX_JSONC, "tslint.json"},
    {SYNTAX_JSONC, "typedoc.json"},
    {SYNTAX_JSONC, "pyrightconfig.json"},
    {SYNTAX_JSONC, "{,.}cspell.json"},
    {SYNTAX_JSONC, ".markdownlint.json"},
    {SYNTAX_JSONC, "babel.config.json"},
    {SYNTAX_JSONC, "renovate.json"},
    {SYNTAX_JSONC, "bun.lock"},
    {SYNTAX_JSONC, ".babelrc{,.json}"},
    {SYNTAX_JSONC, ".eslintrc{,.json}"},
    {SYNTAX_JSONC, ".oxlintrc.json"},
    {SYNTAX_JSONC, ".renovaterc{,.json}"},
    {SYNTAX_JSONC, ".jshintrc"},
    {SYNTAX_JSONC, ".swcrc"},
    {SYNTAX_JSON, "*.webmanifest"},
    {SYNTAX_YAML, ".prettierrc"},
    {SYNTAX_YAML, ".clang-format"},
    {SYNTAX_YAML, ".clang-tidy"},
    {SYNTAX_YAML, ".clangd"},
    {SYNTAX_YAML, ".yamllint"},
    {SYNTAX_YAML, ".ansible-lint"},
    {SYNTAX_YAML, "CITATION.cff"},
};

struct KnownNames {
    Glob *globs[COUNT_OF(NAMES)];
};

KnownNames *known_names_new(Arena *arena) {
    KnownNames *names = ARENA_NEW(arena, KnownNames);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        names->globs[i] = glob_compile(arena, text_of(NAMES[i].pattern), GLOB_ANY_DEPTH);
    return names;
}

Syntax known_names_syntax(KnownNames *names, Text path) {
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (glob_matches(names->globs[i], path))
            return NAMES[i].syntax;
    return syntax_of_path(path);
}
