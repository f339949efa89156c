/* A .jsv.json or .jsv.yaml: which files have which schema, what to leave out, and options. */
#pragma once

#include "accept/ignore.h"
#include "load/own_schema.h"
#include "profile/profile.h"
#include "walk/glob.h"

typedef struct ConfigRule {
    Glob *files;
    bool is_absolute;
    const Value *schema; /* the string, as it is written */
    Syntax syntax;
    Profile profile;
    Ignores ignores;
} ConfigRule;

typedef struct Config {
    Source *source;
    ConfigRule *rules; /* one for each glob */
    size_t rule_count;
    Glob **excludes;
    size_t exclude_count;
    /* Its options as words of a command line, each ended by a NUL. `"name": false` is "--no-name",
     * whether or not there is such an option. */
    Text options;
} Config;

/* `schema` is schemas/config.json. NULL, with a usage problem, if the file is at fault. */
Config *config_load(Arena *arena, Resolver *resolver, const Program *schema, const char *path,
                    Problems *problems);

/* `relative` is a path from the configuration's folder. */
const ConfigRule *config_find_rule(const Config *config, Text relative, Text absolute);
bool config_excludes(const Config *config, Text relative);

/* A path or URL that is written in `file`, as seen from the current folder. Ends with a NUL. */
Text location_from_file(Arena *arena, Text file, Text written);
