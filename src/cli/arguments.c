/* The command line to Settings, in GNU style but with no abbreviations, which a new option would
 * break. Options are judged against the command only at the end, so they may stand anywhere. */
#include "cli/commands.h"
#include "cli/suggest.h"

typedef struct Parser {
    char **next;
    Settings *settings;
    Problems *problems;
} Parser;

typedef struct OptionPair {
    const char *first, *second;
} OptionPair;

static const OptionPair CONTRADICTIONS[] = {
    {"quiet", "verbose"},
    {"unique-keys", "no-unique-keys"},
    {"catalog", "no-catalog"},
    {"cache-ttl", "no-cache"},
    {"max-invalid", "fail-fast"},
    {"max-invalid", "expect-invalid"},
    {"update-baseline", "shard"},
    {"update-baseline", "fail-fast"},
    {"update-baseline", "expect-invalid"},
};

/* The first means nothing without the second, in a command that has the second. */
static const OptionPair NEEDS[] = {
    {"undeclared", "prune"},   {"fill-defaults", "prune"},  {"trace-limit", "trace"},
    {"trace-sample", "trace"}, {"header-origin", "header"},
};

bool usage_error(Problems *problems, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    problems_add(problems, STATUS_BAD_USAGE, (Place){0}, "%s", buffer_string(&message));
    buffer_free(&message);
    return false;
}

static bool wants_value(const Option *option) {
    return option->takes != TAKES_NOTHING && option->takes != TAKES_OPTIONAL_FILE;
}

static bool take_option(Parser *parser, const Option *option, const char *value) {
    if (!value && wants_value(option) && *parser->next)
        value = *parser->next++;
    parser->settings->given[option - OPTIONS] = true;
    parser->settings->run.report.trace |= option->takes == TAKES_OPTIONAL_FILE;
    return option_apply(option, value, parser->settings, parser->problems);
}

static bool fail_unknown(Parser *parser, Text name) {
    const Command *command = parser->settings->command;
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (OPTIONS[i].commands & (command ? command->bit : IN_ALL))
            suggestion_offer(&suggestion, OPTIONS[i].name);
    suggestion_fail(&suggestion, "option", "--", parser->problems);
    return false;
}

/* long = "--" name ["=" value] */
static bool parse_long(Parser *parser, const char *word) {
    Text name = {word, strcspn(word, "=")};
    const Option *option = option_named(name);
    if (!option)
        return fail_unknown(parser, name);
    return take_option(parser, option, word[name.length] ? word + name.length + 1 : NULL);
}

/* short = "-" {letter} [letter value] */
static bool parse_short(Parser *parser, const char *word) {
    if (option_named((Text){word, strcspn(word, "=")}))
        return usage_error(parser->problems, "unknown option \"-%s\"; did you mean \"--%s\"?", word,
                           word);
    for (const char *letter = word; *letter; letter++) {
        const Option *option = option_with_letter(*letter);
        if (!option)
            return usage_error(parser->problems, "unknown option \"-%s\"", letter);
        parser->settings->is_help_short |= *letter == 'h';
        if (wants_value(option))
            return take_option(parser, option, letter[1] ? letter + 1 : NULL);
        take_option(parser, option, NULL);
    }
    return true;
}

static bool take_operand(Parser *parser, const char *word) {
    Settings *settings = parser->settings;
    if (settings->command)
        LIST_PUSH(settings->operands, word);
    else
        settings->command = command_named(word, parser->problems);
    return settings->command;
}

/* Also with a fragment, as a SCHEMA may have. */
static bool names_standard_input(const char *word) {
    return word[0] == '-' && (!word[1] || word[1] == '#');
}

/* arguments = {long | short | operand} ["--" {operand}] */
static bool parse_words(Parser *parser) {
    bool is_sound = true, options_ended = false;
    while (is_sound && *parser->next) {
        const char *word = *parser->next++;
        if (options_ended || word[0] != '-' || names_standard_input(word))
            is_sound = take_operand(parser, word);
        else if (word[1] != '-')
            is_sound = parse_short(parser, word + 1);
        else if (word[2])
            is_sound = parse_long(parser, word + 2);
        else
            options_ended = true;
    }
    return is_sound;
}

static bool is_given(const Settings *settings, const char *name) {
    return option_is_given(settings, option_named(text_of(name)));
}

const Option *settings_contradict(const Settings *settings, const Option *option) {
    for (size_t i = 0; i < COUNT_OF(CONTRADICTIONS); i++) {
        const char *first = CONTRADICTIONS[i].first, *second = CONTRADICTIONS[i].second;
        bool is_first = strcmp(option->name, first) == 0;
        if ((is_first || strcmp(option->name, second) == 0) &&
            is_given(settings, is_first ? second : first))
            return option_named(text_of(is_first ? second : first));
    }
    return NULL;
}

static bool check_option(const Settings *settings, const Option *option, Problems *problems) {
    const Command *command = settings->command;
    if (!(option->commands & command->bit))
        return usage_error(problems, "--%s does not apply to `jsv %s`", option->name,
                           command->name);
    const Option *opposite = settings_contradict(settings, option);
    if (opposite)
        return usage_error(problems, "--%s contradicts --%s", option->name, opposite->name);
    for (const OptionPair *pair = NEEDS; pair < NEEDS + COUNT_OF(NEEDS); pair++)
        if (strcmp(option->name, pair->first) == 0 && !is_given(settings, pair->second) &&
            option_named(text_of(pair->second))->commands & command->bit)
            return usage_error(problems, "--%s needs --%s", pair->first, pair->second);
    return true;
}

static bool check_options(const Settings *settings, Problems *problems) {
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (settings->given[i] && !check_option(settings, &OPTIONS[i], problems))
            return false;
    const ReportOptions *report = &settings->run.report;
    if (report->annotations && (report->format < OUTPUT_JSON || report->format == OUTPUT_FLAG ||
                                report->format > OUTPUT_VERBOSE))
        problems_add(problems, STATUS_OK, (Place){0},
                     "--annotations shows only with -o json, basic, detailed or verbose");
    Dialect dialect = settings->schema.dialect, required = settings->schema.required_dialect;
    if (dialect && required && dialect != required)
        return usage_error(problems, "--dialect %s contradicts --require-dialect %s",
                           dialect_name(dialect), dialect_name(required));
    if (settings->command->bit == IN_COMPILE && !settings->target)
        return usage_error(problems, "`jsv compile` needs --target js or --target plan");
    if (settings->target == TARGET_PLAN &&
        (settings->javascript.module || is_given(settings, "ecma")))
        return usage_error(problems, "--module and --ecma need --target js");
    return true;
}

static bool check_operands(const Settings *settings, Problems *problems) {
    const Command *command = settings->command;
    if (settings->operands.count < command->fewest)
        return usage_error(problems, "an operand is missing");
    if (settings->operands.count > command->most)
        return usage_error(problems, "extra operand \"%s\"",
                           settings->operands.items[command->most]);
    size_t readers = command->run == run_validate && settings->operands.count == 1;
    for (size_t i = 0; i < settings->operands.count; i++)
        readers += names_standard_input(settings->operands.items[i]);
    return readers <= 1 || usage_error(problems, "standard input can be read only once");
}

bool settings_parse(Settings *settings, char **arguments, Problems *problems) {
    *settings = (Settings){
        .arguments = arguments,
        .run = {.read = READ_DEFAULTS, .report = {.max_errors = 200, .trace_percent = 100}},
        .resolver = resolver_defaults(),
        .example_count = 1,
    };
    if (!parse_words(&(Parser){arguments, settings, problems}))
        return false;
    if (settings->help || settings->version || !settings->command)
        return true;
    settings_derive(settings);
    return check_options(settings, problems) && check_operands(settings, problems);
}
