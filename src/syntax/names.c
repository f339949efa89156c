/* The tables of extensions and well-known file names. Many tools allow comments in a file that
 * ends in ".json", or read one that has no extension. */
#include "syntax/names.h"

#include "base/path.h"

/* The first `option_names` of a row's extensions are also names for --input. */
static const struct {
    Syntax syntax;
    unsigned option_names;
    const char *extensions[12];
} EXTENSIONS[] = {
    {SYNTAX_JSON,
     1,
     {"json", "geojson", "topojson", "cityjson", "jsonld", "webmanifest", "har", "sarif", "avsc",
      "gltf", "ipynb"}},
    {SYNTAX_YAML, 2, {"yaml", "yml"}},
    {SYNTAX_NDJSON, 2, {"ndjson", "jsonl", "jsonlines", "ldjson", "geojsonl", "ndgeojson"}},
    {SYNTAX_TOML, 1, {"toml"}},
    {SYNTAX_JSONC, 1, {"jsonc", "code-workspace", "code-snippets"}},
    {SYNTAX_JSON5, 1, {"json5"}},
    {SYNTAX_JSON_SEQ, 1, {"json-seq", "jsonseq", "geojsons"}},
    {SYNTAX_MARKDOWN, 2, {"markdown", "md", "mdx"}},
};

/* Patterns for path_fits. */
static const char *const JSON_WITH_COMMENTS[] = {
    "tsconfig*.json",
    "*.tsconfig.json",
    "jsconfig*.json",
    ".vscode/*.json",
    ".zed/*.json",
    "language-configuration.json",
    "devcontainer.json",
    ".devcontainer.json",
    "devcontainer-feature.json",
    ".devcontainer-feature.json",
    "appsettings.json",
    "appsettings.*.json",
    "launchSettings.json",
    "api-extractor.json",
    "api-documenter.json",
    "deno.json",
    "turbo.json",
    "rush.json",
    "tslint.json",
    "typedoc.json",
    "pyrightconfig.json",
    "cspell.json",
    ".cspell.json",
    ".markdownlint.json",
    "babel.config.json",
    "renovate.json",
    ".babelrc.json",
    ".eslintrc.json",
    ".oxlintrc.json",
    ".renovaterc.json",
};

/* Files whose extension, if they have one, says nothing. */
static const struct {
    Syntax syntax;
    const char *name;
} NAMES[] = {
    {SYNTAX_JSONC, "bun.lock"},    {SYNTAX_JSONC, ".babelrc"},     {SYNTAX_JSONC, ".eslintrc"},
    {SYNTAX_JSONC, ".renovaterc"}, {SYNTAX_JSONC, ".jshintrc"},    {SYNTAX_JSONC, ".swcrc"},
    {SYNTAX_YAML, ".prettierrc"},  {SYNTAX_YAML, ".clang-format"}, {SYNTAX_YAML, ".clang-tidy"},
    {SYNTAX_YAML, ".clangd"},      {SYNTAX_YAML, ".yamllint"},     {SYNTAX_YAML, ".ansible-lint"},
    {SYNTAX_YAML, "CITATION.cff"},
};

static Syntax find_extension(Text word, bool is_option) {
    for (size_t row = 0; row < COUNT_OF(EXTENSIONS); row++) {
        const char *const *extensions = EXTENSIONS[row].extensions;
        for (size_t i = 0; is_option ? i < EXTENSIONS[row].option_names : !!extensions[i]; i++)
            if (text_equal_ignoring_case(word, text_of(extensions[i])))
                return EXTENSIONS[row].syntax;
    }
    return SYNTAX_UNKNOWN;
}

Syntax syntax_named(Text name) {
    return find_extension(name, true);
}

const char *syntax_title(Syntax syntax) {
    switch (syntax) {
    case SYNTAX_YAML: return "YAML";
    case SYNTAX_TOML: return "TOML";
    case SYNTAX_MARKDOWN: return "front matter";
    default: return "JSON";
    }
}

bool path_fits(Text path, const char *pattern) {
    Text whole = text_of(pattern);
    size_t star = text_find(whole, '*');
    Text head = text_slice(whole, 0, star), tail = text_from(whole, star + 1);
    if (!text_ends_with(path, tail))
        return false;
    path.length -= tail.length;
    /* Without a "*" the head ends where the path does. With one, it ends inside the last name. */
    size_t earliest = star < whole.length ? path_folder(path).length : path.length;
    for (size_t end = earliest > head.length ? earliest : head.length; end <= path.length; end++) {
        size_t start = end - head.length;
        if ((!start || path.data[start - 1] == '/') &&
            text_equal(text_slice(path, start, end), head))
            return true;
    }
    return false;
}

/* Cuts the last extension off `path`, and returns it without its dot. */
static Text take_extension(Text *path) {
    size_t start = path->length;
    while (start > 0 && path->data[start - 1] != '.')
        start--;
    if (!start)
        return TEXT("");
    Text extension = text_from(*path, start);
    path->length = start - 1;
    return extension;
}

static Syntax syntax_of_extension(Text path) {
    Text extension = take_extension(&path);
    if (text_equal_ignoring_case(extension, TEXT("gz")) ||
        text_equal_ignoring_case(extension, TEXT("zst")))
        extension = take_extension(&path);
    return find_extension(extension, false);
}

Syntax syntax_of_path(Text path) {
    Syntax syntax = syntax_of_extension(path);
    Text name = path_name(path);
    for (size_t i = 0; syntax == SYNTAX_UNKNOWN && i < COUNT_OF(NAMES); i++)
        if (text_is(name, NAMES[i].name))
            return NAMES[i].syntax;
    for (size_t i = 0; syntax == SYNTAX_JSON && i < COUNT_OF(JSON_WITH_COMMENTS); i++) {
        /* Comparing first bytes spares a run over many thousand files most of the work. */
        const char *pattern = JSON_WITH_COMMENTS[i];
        bool may_fit = pattern[0] == name.data[0] || strchr(pattern, '*');
        if (may_fit && path_fits(path, pattern))
            return SYNTAX_JSONC;
    }
    return syntax;
}

bool syntax_is_walked(Text path) {
    Syntax syntax = syntax_of_path(path);
    return syntax != SYNTAX_UNKNOWN && syntax != SYNTAX_MARKDOWN;
}
