/* What the folders above a file hold for `jsv check`: a configuration, and a repository's root. */
#pragma once

#include "discover/config.h"
#include "discover/schema_cache.h"

/* Gives the options for a configuration: its own, outranked by those of the command line. False,
 * with a problem, if they do not go together. */
typedef bool Configure(void *context, const Config *config, ScopeOptions *options,
                       Problems *problems);

/* A configuration, or the lack of one, ready for use. */
typedef struct Governor {
    const Config *config; /* NULL if there is none, or it is at fault */
    Scope *scope;         /* NULL if it is at fault */
    Text path;            /* absolute */
} Governor;

typedef struct Surroundings Surroundings;

/* `config_path` names the one configuration for all files, or is NULL. Returns NULL, with a
 * problem, if that or the options are at fault. */
Surroundings *surroundings_new(const ScopeOptions *options, const char *config_path,
                               Configure *configure, void *context, Problems *problems);
void surroundings_free(Surroundings *self);

/* Where a file or folder stands. */
typedef struct Standing {
    const Governor *governor;
    Text absolute;
    Text from_config;     /* if there is one */
    Text from_repository; /* or from the root, if it is in none */
    bool is_config;       /* a configuration file, whether in use or not */
} Standing;

/* The text is put in `arena`. A configuration's problems are added when it is first met. */
Standing surroundings_place(Surroundings *self, Arena *arena, Text path);

/* schemas/config.json, or the part of it that nothing passes. */
const Program *surroundings_config_schema(Surroundings *self);
const Program *surroundings_false_schema(Surroundings *self);
