/* What the command line asks for, in the forms that the lower folders take. */
#pragma once

#include "compat/compat.h"
#include "javascript/javascript.h"
#include "run/run.h"
#include "walk/walk.h"

/* Room for every row of the option table. */
enum { OPTIONS_MOST = 128 };

typedef enum Color { COLOR_UNSET, COLOR_ALWAYS, COLOR_NEVER, COLOR_AUTO } Color;
typedef enum Target { TARGET_NONE, TARGET_JS, TARGET_PLAN } Target;

typedef struct Command Command;
typedef LIST(const char *) Strings;

/* Hooks point into it, so it must not move. */
typedef struct Settings {
    char **arguments;       /* as main got them, after the program's name */
    const Command *command; /* NULL if none was named */
    Strings operands;       /* those after the command's name */
    bool given[OPTIONS_MOST];

    RunOptions run;
    ResolverOptions resolver;
    SchemaOptions schema;
    JavaScriptOptions javascript;
    Strings excludes;
    CompatOptions compat;
    const char *since;
    size_t example_count, seed;
    const char *config, *catalog, *kubernetes_version;
    const char *baseline;
    bool no_catalog, skip_unknown, update_baseline;
    Target target;
    bool help, version;
    bool is_help_short; /* it was asked for as -h */

    /* Options that stand for others, which settings_derive works out. */
    bool strict, extensions, unique_keys, no_unique_keys, stringy_numbers, loose_booleans, prune;
    Color color;

    Arena arena;
} Settings;

/* Reads the arguments, which end with NULL, and checks that they go together. False, with a
 * problem, on wrong usage. Either way the caller frees the settings. */
bool settings_parse(Settings *settings, char **arguments, Problems *problems);

/* Sets the fields that follow from others. */
void settings_derive(Settings *settings);

/* Sets the defaults that depend on whether output goes to a terminal. */
void settings_fit_terminal(Settings *settings);

/* Where the baseline and the vendored schemas are: the root of the first operand's repository, or
 * of the current folder's, or else the current folder. It ends in "/", or is empty. */
Text settings_repository_root(Settings *settings);

/* The options for a walk over the operands. */
WalkOptions settings_walk(const Settings *settings, Visitor *visit, void *context);

void settings_free(Settings *settings);

/* Adds a usage error, and returns false. */
PRINTF_LIKE(2, 3) bool usage_error(Problems *problems, const char *format, ...);
