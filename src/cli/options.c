/* The options, in the order of the help. A row says where its value goes as an offset, so most
 * options need no code of their own. */
#include "cli/options.h"

#define AT(member) offsetof(Settings, member)
#define HEADING(title) \
    { .help = (title) }
#define FLAG(name, letter, member) name, letter, TAKES_NOTHING, NULL, AT(member)

/* clang-format off */
const Option OPTIONS[] = {
    HEADING("Finding each file's schema"),
    {"config", 0, TAKES_STRING, "FILE", AT(config), IN_DISCOVERY,
     "use this configuration, not the nearest one"},
    {"catalog", 0, TAKES_STRING, "FILE|URL", AT(catalog), IN_DISCOVERY,
     "use this catalog, not SchemaStore's"},
    {FLAG("no-catalog", 0, no_catalog), IN_DISCOVERY | IN_CONFIG,
     "use no catalog"},
    {FLAG("skip-unknown", 0, skip_unknown), IN_REPORTS,
     "skip a named file that a walk would skip"},
    {"kubernetes-version", 0, TAKES_STRING, "VERSION", AT(kubernetes_version),
     IN_DISCOVERY | IN_CONFIG,
     "for manifests, as 1.N.M (default: master)"},

    HEADING("Comparing"),
    {"mode", 0, TAKES_CHOICE, "backward|forward|full", AT(compat.mode), IN_COMPAT,
     "which schema must take all the other's values"},
    {FLAG("declared-only", 0, compat.declared_only), IN_COMPAT,
     "assume data has only declared properties"},
    {"since", 0, TAKES_STRING, "REVISION", AT(since), IN_COMPAT,
     "compare each SCHEMA with itself in git"},

    HEADING("Examples"),
    {"count", 0, TAKES_POSITIVE, "N", AT(example_count), IN_EXAMPLE,
     "how many to print (default: 1)"},
    {"seed", 0, TAKES_COUNT, "N", AT(seed), IN_EXAMPLE,
     "another seed gives other examples"},

    HEADING("Compiling"),
    {"target", 0, TAKES_CHOICE, "js|plan", AT(target), IN_COMPILE,
     "a JavaScript validator, or the plan as a tree"},
    {FLAG("module", 0, javascript.module), IN_COMPILE,
     "export validate from an ES module"},
    {"ecma", 0, TAKES_YEAR, "auto|YEAR", AT(javascript.ecma_year), IN_COMPILE,
     "the edition of JavaScript that patterns may need"},

    HEADING("Input"),
    {"input", 'i', TAKES_SYNTAX, "json|ndjson|jsonc|json5|json-seq|yaml|toml|markdown", AT(run.syntax),
     IN_RUNS | IN_EQUAL,
     "the syntax (default: by extension, else JSON)"},
    {"profile", 0, TAKES_CHOICE, "gitlab|azure|cloudformation|kubernetes|ansible|none",
     AT(run.profile), IN_RUNS | IN_CONFIG,
     "read files as that tool does (default: by name)"},
    {"encoding", 0, TAKES_ENCODING, "NAME", AT(run.encoding), IN_READING,
     "read a legacy code page, such as latin1"},
    {FLAG("allow-duplicate-keys", 0, run.read.allow_duplicate_keys), IN_RUNS | IN_EQUAL,
     "let the last of two equal keys win"},
    {FLAG("allow-empty", 0, run.allow_empty), IN_RUNS,
     "accept a stream with no document"},
    {"exclude", 0, TAKES_STRINGS, "GLOB", AT(excludes), IN_RUNS | IN_TEST | IN_LINT | IN_VENDOR,
     "leave these out of folders and globs"},
    {"shard", 0, TAKES_SHARD, "K/N", AT(run), IN_RUNS,
     "take only the K-th of N parts of the input"},

    HEADING("Loading schemas"),
    {"dialect", 0, TAKES_DIALECT, "3|4|6|7|2019-09|2020-12|v1|openapi-3.0",
     AT(schema.dialect),
     IN_LOADING | IN_CONFIG,
     "for schemas with no $schema (default: 2020-12)"},
    {"require-dialect", 0, TAKES_DIALECT, "3|4|6|7|2019-09|2020-12|v1|openapi-3.0",
     AT(schema.required_dialect),
     IN_LOADING | IN_CONFIG,
     "refuse another dialect, and its keywords"},
    {FLAG("strict-patterns", 0, schema.strict_patterns), IN_LOADING | IN_CONFIG,
     "read patterns as ECMA-262 alone"},
    {FLAG("skip-unavailable", 0, schema.skip_unavailable), IN_EVALUATION | IN_VENDOR | IN_CONFIG,
     "skip what needs a schema that cannot be had"},
    {"ref", 'r', TAKES_STRINGS, "PATH", AT(resolver.refs), IN_LOADING,
     "make a file, or a folder's schemas, known by $id"},
    {"map", 0, TAKES_MAPPING, "PREFIX=TARGET", AT(resolver), IN_LOADING | IN_CONFIG,
     "read URIs under PREFIX from a folder or a URL"},
    {"resolver", 0, TAKES_HOOK, "COMMAND", AT(resolver.command), IN_LOADING,
     "ask a command for the schema at a URI"},
    {"vocabulary", 0, TAKES_URIS, "URI", AT(schema.vocabularies), IN_LOADING | IN_CONFIG,
     "accept this unknown required vocabulary"},
    {FLAG("ignore-unknown-vocabularies", 0, schema.ignore_unknown_vocabularies),
     IN_LOADING | IN_CONFIG,
     "accept all of them"},

    HEADING("Network"),
    {FLAG("offline", 0, resolver.offline), IN_LOADING,
     "open no connection; the cache still serves"},
    {FLAG("no-cache", 0, resolver.no_cache), IN_LOADING,
     "neither read nor write the cache"},
    {"cache-ttl", 0, TAKES_SECONDS, "SECONDS", AT(resolver.cache_ttl), IN_LOADING,
     "how long a cached schema stays fresh"},
    {"timeout", 0, TAKES_SECONDS, "SECONDS", AT(resolver.timeout), IN_LOADING,
     "the time limit for a fetch, or a call of a hook"},
    {"cacert", 0, TAKES_STRING, "FILE", AT(resolver.cacert), IN_LOADING,
     "trust these certificate authorities"},
    {FLAG("netrc", 0, resolver.netrc), IN_LOADING,
     "take credentials from ~/.netrc"},
    {"header", 'H', TAKES_STRINGS, "HEADER", AT(resolver.headers), IN_LOADING,
     "send 'Name: value', or @FILE, to SCHEMA's origin"},
    {"header-origin", 0, TAKES_STRINGS, "URL", AT(resolver.header_origins), IN_LOADING,
     "send the headers to this origin too"},

    HEADING("Evaluation"),
    {FLAG("assert-formats", 0, schema.assert_formats), IN_EVALUATION | IN_CONFIG,
     "enforce format"},
    {FLAG("assert-content", 0, schema.assert_content), IN_EVALUATION | IN_CONFIG,
     "enforce the content keywords"},
    {FLAG("strict", 0, strict), IN_EVALUATION | IN_CONFIG,
     "both; unknown formats and lint's warnings fail"},
    {"direction", 0, TAKES_CHOICE, "request|response", AT(schema.direction),
     IN_EVALUATION | IN_PRUNE | IN_CONFIG,
     "enforce readOnly, or writeOnly"},
    {FLAG("unique-keys", 0, unique_keys), IN_LOADING | IN_CONFIG,
     "enforce the uniqueKeys keyword"},
    {FLAG("no-unique-keys", 0, no_unique_keys), IN_LOADING | IN_CONFIG,
     "ignore it, even with --extensions"},
    {FLAG("extensions", 0, extensions), IN_LOADING | IN_CONFIG,
     "uniqueKeys, and inline schemas in a type list"},
    {FLAG("stringy-numbers", 0, stringy_numbers), IN_EVALUATION | IN_CONFIG,
     "accept a string such as \"12\" as a number"},
    {FLAG("loose-booleans", 0, loose_booleans), IN_EVALUATION | IN_CONFIG,
     "accept \"true\", \"false\", 0 and 1 as booleans"},
    {"format-regex", 0, TAKES_PATTERN, "NAME=REGEX", AT(schema), IN_EVALUATION | IN_CONFIG,
     "define a format by a pattern"},
    {"format-command", 0, TAKES_NAMED_HOOK, "NAME=COMMAND", AT(schema.format_hooks), IN_EVALUATION,
     "define a format by a command"},
    {"decoder", 0, TAKES_NAMED_HOOK, "NAME=COMMAND", AT(schema.decoders), IN_EVALUATION,
     "define a contentEncoding by a command"},
    {"media-type", 0, TAKES_NAMED_HOOK, "TYPE=COMMAND", AT(schema.media_types), IN_EVALUATION,
     "define a contentMediaType by a command"},
    {FLAG("no-optimize", 0, run.engine.no_optimize), IN_EVALUATION | IN_PRUNE,
     "evaluate the schema as it is written"},

    HEADING("Pruning"),
    {FLAG("prune", 0, prune), IN_REPORTS,
     "drop unknown properties, then validate"},
    {FLAG("undeclared", 0, run.prune.undeclared), IN_RUNS,
     "drop them without additionalProperties too"},
    {FLAG("fill-defaults", 0, run.prune.fill_defaults), IN_RUNS,
     "add missing properties that have a default"},

    HEADING("Output"),
    {"output", 'o', TAKES_FORMAT,
     "text|pretty|summary|json|flag|basic|detailed|verbose|github|gitlab|sarif|junit",
     AT(run.report.format), IN_REPORTS | IN_LINT | IN_COMPAT,
     "the format (default: pretty on a terminal)"},
    {"warnings", 0, TAKES_CHOICE, "off|on|error", AT(run.report.warnings), IN_REPORTS,
     "about likely typos and deprecated properties"},
    {FLAG("hide-values", 0, run.report.hide_values), IN_REPORTS,
     "keep the instances' values out of reports"},
    {FLAG("annotations", 0, run.report.annotations), IN_REPORTS,
     "add annotations to the JSON formats"},
    {FLAG("all-branches", 0, run.report.all_branches), IN_REPORTS,
     "show every branch of a failed anyOf or oneOf"},
    {"max-errors", 0, TAKES_COUNT, "N", AT(run.report.max_errors), IN_REPORTS,
     "for each instance (default: 200; 0 for all)"},
    {FLAG("first-error", 0, run.report.first_error), IN_REPORTS,
     "stop an instance at its first error"},
    {FLAG("fail-fast", 0, run.fail_fast), IN_RUNS | IN_TEST,
     "stop the run at its first failure"},
    {"pass", 0, TAKES_CHOICE, "valid|invalid", AT(run.pass), IN_REPORTS,
     "copy those records to standard output"},
    {"rejects", 0, TAKES_STRING, "FILE", AT(run.report.rejects), IN_REPORTS,
     "write each bad record there, with its faults"},
    {FLAG("expect-invalid", 0, run.report.expect_invalid), IN_REPORTS,
     "succeed only if every instance is invalid"},
    {"trace", 0, TAKES_OPTIONAL_FILE, "FILE", AT(run.trace_path), IN_REPORTS,
     "log each step as JSON (default: standard error)"},
    {"trace-limit", 0, TAKES_COUNT, "N", AT(run.report.trace_limit), IN_REPORTS,
     "log at most so many steps"},
    {"trace-sample", 0, TAKES_PERCENT, "PERCENT", AT(run.report.trace_percent), IN_REPORTS,
     "log only this share of them"},
    {FLAG("comments", 0, run.report.comments), IN_REPORTS,
     "print each $comment met, once"},
    {FLAG("quiet", 'q', run.report.quiet),
     IN_RUNS | IN_LINT | IN_TEST | IN_EQUAL | IN_COMPAT | IN_VENDOR,
     "print no results"},
    {FLAG("verbose", 'v', run.report.verbose), IN_RUNS | IN_TEST | IN_COMPAT | IN_VENDOR,
     "also list what passed, and a summary"},
    {"color", 0, TAKES_CHOICE, "always|never|auto", AT(color), IN_ALL,
     "when to use colour (default: auto)"},

    HEADING("Accepting faults"),
    {"ignore", 0, TAKES_IGNORE, "KEYWORD[:POINTER]", AT(run.report.ignores), IN_REPORTS,
     "accept these faults; * is any one segment"},
    {"baseline", 0, TAKES_STRING, "FILE", AT(baseline), IN_REPORTS,
     "accept the faults that are recorded there"},
    {FLAG("update-baseline", 0, update_baseline), IN_REPORTS,
     "record today's faults in the baseline"},
    {"max-invalid", 0, TAKES_LIMIT, "N|P%", AT(run.report.max_invalid), IN_REPORTS,
     "exit with 0 while no more instances are bad"},

    HEADING("Limits (BYTES may end in K, M or G)"),
    {"jobs", 'j', TAKES_POSITIVE, "N", AT(run.jobs), IN_RUNS,
     "threads (default: the cores available)"},
    {"max-depth", 0, TAKES_POSITIVE, "N", AT(run.read.max_depth), IN_READING,
     "levels of nesting (default: 1000)"},
    {"max-size", 0, TAKES_SIZE, "BYTES", AT(run.read.max_size), IN_READING,
     "the size of one document (default: 512M)"},
    {"max-steps", 0, TAKES_POSITIVE, "N", AT(run.engine.max_steps),
     IN_RUNS | IN_LINT | IN_TEST | IN_REASONING,
     "the work for one instance, pair or example"},
    {"max-fetches", 0, TAKES_COUNT, "N", AT(resolver.max_fetches), IN_LOADING,
     "how many schemas may be fetched"},
    {"max-fetch-size", 0, TAKES_SIZE, "BYTES", AT(resolver.max_fetch_size), IN_LOADING,
     "the size of one fetched schema"},

    HEADING("About jsv"),
    {FLAG("help", 'h', help), IN_ALL,
     "print the help; -h has only the common options"},
    {FLAG("version", 0, version), IN_ALL,
     "print the version"},
};
/* clang-format on */

const size_t OPTION_COUNT = COUNT_OF(OPTIONS);

_Static_assert(COUNT_OF(OPTIONS) <= OPTIONS_MOST, "Settings.given needs a place for each option");

const Option *option_named(Text name) {
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (OPTIONS[i].name && text_is(name, OPTIONS[i].name))
            return &OPTIONS[i];
    return NULL;
}

const Option *option_with_letter(char letter) {
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (OPTIONS[i].letter == letter)
            return &OPTIONS[i];
    return NULL;
}

bool option_repeats(const Option *option) {
    Takes takes = option->takes;
    return takes == TAKES_STRINGS || takes == TAKES_URIS || takes == TAKES_MAPPING ||
           takes == TAKES_PATTERN || takes == TAKES_IGNORE || takes == TAKES_NAMED_HOOK;
}

bool choices_take(Text *choices, Text *choice) {
    size_t end = text_find(*choices, '|');
    *choice = text_slice(*choices, 0, end);
    *choices = text_from(*choices, end + 1);
    return end > 0;
}
