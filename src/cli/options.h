/* The one table of options, from which parsing, help and the shells' completions derive. */
#pragma once

#include "cli/settings.h"

/* One bit for each command, and the sets of them that options share. */
typedef enum CommandSet {
    IN_VALIDATE = 1 << 0,
    IN_CHECK = 1 << 1,
    IN_LINT = 1 << 2,
    IN_TEST = 1 << 3,
    IN_BUNDLE = 1 << 4,
    IN_PRUNE = 1 << 5,
    IN_COMPILE = 1 << 6,
    IN_EQUAL = 1 << 7,
    IN_CACHE = 1 << 8,
    IN_HELP = 1 << 9,
    IN_VENDOR = 1 << 10,
    IN_COMPAT = 1 << 11,
    IN_EXAMPLE = 1 << 12,
    /* Not a command: a configuration file may set the option too. */
    IN_CONFIG = 1 << 13,

    IN_REPORTS = IN_VALIDATE | IN_CHECK,
    IN_RUNS = IN_REPORTS | IN_PRUNE,
    IN_DISCOVERY = IN_CHECK | IN_VENDOR,
    IN_REASONING = IN_COMPAT | IN_EXAMPLE,
    IN_EVALUATION = IN_REPORTS | IN_LINT | IN_TEST | IN_COMPILE | IN_REASONING,
    IN_LOADING = IN_EVALUATION | IN_PRUNE | IN_BUNDLE | IN_VENDOR,
    IN_READING = IN_LOADING | IN_EQUAL,
    IN_ALL = IN_READING | IN_CACHE | IN_HELP,
} CommandSet;

/* What an option takes, and so the type of its field. */
typedef enum Takes {
    TAKES_NOTHING,      /* bool */
    TAKES_STRING,       /* const char * */
    TAKES_STRINGS,      /* a list of them */
    TAKES_URIS,         /* a list of Text */
    TAKES_COUNT,        /* size_t */
    TAKES_POSITIVE,     /* size_t */
    TAKES_SIZE,         /* size_t */
    TAKES_SECONDS,      /* double */
    TAKES_PERCENT,      /* double */
    TAKES_LIMIT,        /* InvalidLimit */
    TAKES_IGNORE,       /* Ignores */
    TAKES_CHOICE,       /* an enum whose values from 1 are in the order of the choices */
    TAKES_SYNTAX,       /* Syntax */
    TAKES_DIALECT,      /* Dialect */
    TAKES_FORMAT,       /* OutputFormat */
    TAKES_ENCODING,     /* const char * */
    TAKES_SHARD,        /* RunOptions */
    TAKES_MAPPING,      /* ResolverOptions */
    TAKES_PATTERN,      /* SchemaOptions */
    TAKES_HOOK,         /* Hook */
    TAKES_NAMED_HOOK,   /* a list of them */
    TAKES_YEAR,         /* unsigned */
    TAKES_OPTIONAL_FILE /* const char *; the value can only follow "=" */
} Takes;

typedef struct Option {
    const char *name; /* NULL in a row that is only a heading for the help */
    char letter;
    Takes takes;
    /* The value's name, or the choices with "|" between them. FILE and PATH complete as files. */
    const char *value;
    size_t field; /* its offset in Settings */
    unsigned commands;
    const char *help;
} Option;

extern const Option OPTIONS[];
extern const size_t OPTION_COUNT;

/* NULL if there is none. */
const Option *option_named(Text name);
const Option *option_with_letter(char letter);

static inline bool option_is_given(const Settings *settings, const Option *option) {
    return settings->given[option - OPTIONS];
}

/* The given option that rules this one out, or NULL. */
const Option *settings_contradict(const Settings *settings, const Option *option);

/* Whether giving it again adds to the earlier value. */
bool option_repeats(const Option *option);

/* Checks the value, which outlives the settings, and stores it. It is NULL if none was given.
 * False, with a problem, if it is wrong. */
bool option_apply(const Option *option, const char *value, Settings *settings, Problems *problems);

/* Moves the first of a list of choices into `choice`. False after the last. */
bool choices_take(Text *choices, Text *choice);
