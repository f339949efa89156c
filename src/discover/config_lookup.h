/* What the folders above a file hold for `jsv check`: a configuration, and a repository's root. */
#pragma once

#include "discover/config.h"
#include "discover/schema_cache.h"

/* Gives the options for a configuration: its own, outranked by those of the command line. False,
 * with a problem, if they do not go together. */
typedef bool Configure(void *context, const Config *config, SchemaCacheOptions *options,
                       Problems *problems);

/* A configuration, or the lack of one, ready for use. */
typedef struct ActiveConfig {
    const Config *config; /* NULL if there is none, or it is at fault */
    SchemaCache *cache;   /* NULL if it is at fault */
    Text path;            /* absolute */
} ActiveConfig;

typedef struct ConfigLookup ConfigLookup;

/* `config_path` names the one configuration for all files, or is NULL. Returns NULL, with a
 * problem, if that or the options are at fault. */
ConfigLookup *config_lookup_new(const SchemaCacheOptions *options, const char *config_path,
                                Configure *configure, void *context, Problems *problems);
void config_lookup_free(ConfigLookup *self);

/* The configuration that applies to a file or folder, and its path from several starting points. */
typedef struct PathContext {
    const ActiveConfig *active;
    Text absolute;
    Text from_config;     /* if there is one */
    Text from_repository; /* or from the root, if it is in none */
    Text from_top;        /* the same, but outside a repository from the current folder, or from the
                             nearest that holds both */
    bool is_config;       /* a configuration file, whether in use or not */
} PathContext;

/* The text is put in `arena`. A configuration's problems are added when it is first met. */
PathContext config_lookup_path(ConfigLookup *self, Arena *arena, Text path);

/* schemas/config.json. */
const Program *config_lookup_config_schema(ConfigLookup *self);
