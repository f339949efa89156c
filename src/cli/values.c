/* The values of options, read strictly: no signs, no spaces, nothing left over, no overflow. */
#include "cli/options.h"

#include "base/shell_hook.h"
#include "input/encoding.h"

enum { FIRST_ECMA_YEAR = 2009, LAST_ECMA_YEAR = 2099 };

static bool read_count(Text text, size_t *count) {
    *count = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_digit(text.data[i]) || __builtin_mul_overflow(*count, 10, count) ||
            __builtin_add_overflow(*count, text.data[i] - '0', count))
            return false;
    return text.length > 0 && *count <= PTRDIFF_MAX;
}

static bool read_size(Text text, size_t *size) {
    Text units = TEXT("kmg");
    size_t unit = text_find(units, (char)ascii_lower(text.data[text.length - 1]));
    bool has_unit = unit < units.length;
    size_t scale = has_unit ? (size_t)1024 << 10 * unit : 1;
    return read_count(text_slice(text, 0, text.length - has_unit), size) && *size > 0 &&
           !__builtin_mul_overflow(*size, scale, size) && *size <= (size_t)UINT32_MAX + 1;
}

/* fraction = digits ["." digits] | "." digits */
static bool read_fraction(const char *text, double most, double *number) {
    char *end;
    *number = strtod(text, &end);
    return !text[strspn(text, "0123456789.")] && !*end && *number <= most;
}

/* limit = digits | fraction "%" */
static bool read_limit(Text text, Settings *settings, InvalidLimit *limit) {
    *limit = (InvalidLimit){.is_set = true, .is_percent = text_ends_with(text, TEXT("%"))};
    if (!limit->is_percent)
        return read_count(text, &limit->count);
    Text number = arena_copy(&settings->arena, text_slice(text, 0, text.length - 1));
    return number.length && read_fraction(number.data, 100, &limit->percent);
}

static bool read_choice(Text text, Text choices, unsigned *number) {
    Text choice;
    for (*number = 1; choices_take(&choices, &choice); ++*number)
        if (text_equal(text, choice))
            return true;
    return false;
}

static bool read_shard(Text text, RunOptions *run) {
    size_t slash = text_find(text, '/');
    return read_count(text_slice(text, 0, slash), &run->shard) &&
           read_count(text_from(text, slash + 1), &run->shard_count) && run->shard >= 1 &&
           run->shard <= run->shard_count && run->shard_count <= UINT32_MAX;
}

static bool read_year(Text text, unsigned *year) {
    size_t number = 0;
    bool is_year =
        read_count(text, &number) && number >= FIRST_ECMA_YEAR && number <= LAST_ECMA_YEAR;
    *year = is_year ? (unsigned)number : 0;
    return is_year || text_is(text, "auto");
}

static Hook new_hook(Settings *settings, Text name, const char *line) {
    ShellCommand *command = ARENA_NEW(&settings->arena, ShellCommand);
    *command =
        (ShellCommand){name, line, &settings->resolver.timeout, &settings->run.read.max_size};
    return command_hook(command);
}

/* pair = name "=" rest */
static bool store_pair(const Option *option, Text text, void *field, Settings *settings) {
    Text name = text_slice(text, 0, text_find(text, '='));
    Text rest = text_from(text, name.length + 1);
    if (!name.length || !text_trim(rest).length)
        return false;
    if (option->takes == TAKES_MAPPING) {
        LIST_PUSH(settings->resolver.mappings, (UriMapping){name, rest});
    } else if (option->takes == TAKES_PATTERN) {
        LIST_PUSH(settings->schema.format_patterns, (FormatPattern){name, rest});
    } else {
        SchemaOptions *schema = &settings->schema;
        Hook hook = new_hook(settings, name, rest.data);
        if (field == &schema->format_hooks)
            LIST_PUSH(schema->format_hooks, hook);
        else if (field == &schema->decoders)
            LIST_PUSH(schema->decoders, hook);
        else
            LIST_PUSH(schema->media_types, hook);
    }
    return true;
}

/* Each LIST is a type of its own to the compiler, so the field is changed through a copy. */
static void push_string(void *field, const char *string) {
    Strings list;
    memcpy(&list, field, sizeof list);
    LIST_PUSH(list, string);
    memcpy(field, &list, sizeof list);
}

/* `value` is not empty. */
static bool store(const Option *option, const char *value, void *field, Settings *settings) {
    Text text = text_of(value);
    switch (option->takes) {
    case TAKES_COUNT: return read_count(text, field);
    case TAKES_POSITIVE: return read_count(text, field) && *(size_t *)field > 0;
    case TAKES_SIZE: return read_size(text, field);
    case TAKES_SECONDS: return read_fraction(value, 1e9, field);
    case TAKES_PERCENT: return read_fraction(value, 100, field);
    case TAKES_LIMIT: return read_limit(text, settings, field);
    case TAKES_IGNORE: return ignores_add(field, text);
    case TAKES_CHOICE: return read_choice(text, text_of(option->value), field);
    case TAKES_SYNTAX: return (*(Syntax *)field = syntax_named(text)) != SYNTAX_UNKNOWN;
    case TAKES_DIALECT: return (*(Dialect *)field = dialect_named(text)) != DIALECT_NONE;
    case TAKES_FORMAT:
        return (*(OutputFormat *)field = output_format_named(text)) != OUTPUT_UNKNOWN;
    case TAKES_SHARD: return read_shard(text, field);
    case TAKES_YEAR: return read_year(text, field);
    case TAKES_MAPPING:
    case TAKES_PATTERN:
    case TAKES_NAMED_HOOK: return store_pair(option, text, field, settings);
    case TAKES_HOOK:
        *(Hook *)field = new_hook(settings, TEXT(""), value);
        return text_trim(text).length;
    case TAKES_STRINGS: push_string(field, value); return true;
    case TAKES_URIS: LIST_PUSH(settings->schema.vocabularies, text); return true;
    default:
        *(const char **)field = value;
        return option->takes != TAKES_ENCODING || encoding_is_known(value);
    }
}

static const char *expected(const Option *option) {
    switch (option->takes) {
    case TAKES_COUNT: return "a whole number";
    case TAKES_POSITIVE: return "a whole number from 1";
    case TAKES_SIZE: return "a size from 1 to 4G, such as 4096, 64K or 10M";
    case TAKES_SECONDS: return "a number of seconds";
    case TAKES_PERCENT: return "a number from 0 to 100";
    case TAKES_LIMIT: return "a whole number, or a share such as 0.5%";
    case TAKES_IGNORE: return "a keyword, with an optional pointer, such as required:/jobs/*";
    case TAKES_ENCODING: return "an encoding that `iconv -l` lists";
    case TAKES_SHARD: return "K/N, with K from 1 to N";
    case TAKES_YEAR: return "auto or a year from 2009";
    default: return option->value;
    }
}

bool option_apply(const Option *option, const char *value, Settings *settings, Problems *problems) {
    void *field = (char *)settings + option->field;
    if (option->takes == TAKES_NOTHING) {
        *(bool *)field = true;
        return !value || usage_error(problems, "--%s takes no value", option->name);
    }
    if (!value)
        return option->takes == TAKES_OPTIONAL_FILE ||
               usage_error(problems, "--%s needs a value: %s", option->name, expected(option));
    if (*value && store(option, value, field, settings))
        return true;
    return usage_error(problems, "--%s takes %s, not \"%s\"", option->name, expected(option),
                       value);
}
