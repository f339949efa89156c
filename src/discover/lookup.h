/* What the files of this folder share while they look for the schema of one document.
 *
 * Each way to find a schema is a function `bool by_something(Lookup *)` in a file of that name. It
 * either settles the document, by lookup_use or lookup_skip, and returns true, or leaves it to the
 * next way. choose.c has their order. All of them run under the finder's lock. */
#pragma once

#include "discover/finder.h"
#include "discover/skips.h"
#include "run/chooser.h"

#include <pthread.h>

/* A schema that a file names for itself. */
typedef struct Declaration {
    Text location; /* as it is written; empty if there is none */
    Position position;
    bool is_member; /* "$schema", and not a comment */
} Declaration;

typedef struct Definition Definition;

/* What the earlier documents of a file mean for the later ones. */
typedef struct FileHistory {
    Declaration first;
    Text first_type;         /* the `apiVersion` and `kind` of the first document that it served */
    Declaration for_next;    /* a modeline between the last document and the next "---" */
    bool hides_declaration;  /* a malformed document may have had the first */
    Definition *definitions; /* met so far in a pipe, which cannot be searched beforehand */
} FileHistory;

/* A file that a walk found or an operand named. */
typedef struct Candidate {
    Job job;
    PathContext context;
    SchemaCache *cache; /* NULL if its configuration is at fault */
    bool is_named;
    bool must_have_schema;    /* it was named, without --skip-unknown */
    bool is_stream;           /* it can be read only once */
    const char *why_left_out; /* if it is only counted, and not read */
    Problems problems;        /* to report ahead of it */
    FileSkips skips;
    FileHistory history;
    const CatalogMatches *catalog_matches; /* NULL until they are needed */
} Candidate;

typedef struct SchemaTemplate SchemaTemplate;

struct Finder {
    FinderOptions options;
    ConfigLookup *config_lookup;
    LIST(Candidate *) files;         /* complete before the first is checked */
    Text current_folder, repository; /* absolute; the second is empty outside one */
    bool has_failed;                 /* before any file was read */
    SchemaChooser chooser;
    pthread_mutex_t lock;
    Arena arena;

    /* Each is gathered from all the files when it is first needed. */
    bool has_prefetched, has_definitions, has_patches;
    Map definitions; /* by "KIND.GROUP/VERSION", to a chain */
    Map patches;     /* by absolute path */

    Map copier_trees; /* by the path of a folder; see exemption.c */
    Glob **exemption_globs;
    Map templates_by_rule;
    LIST(SchemaTemplate *) templates;
    Map reported; /* by address, the Problems of schemas that were reported ahead of the run */
};

typedef LIST(Text) Locations;

typedef struct Lookup {
    Finder *finder;
    Candidate *file;
    const SchemaQuery *query;
    Choice *choice;
    Arena *scratch; /* lasts as long as the choice */
    /* Set in the dry run before a prefetch. Nothing is then loaded: each location is added here,
     * and is answered as if it could not be reached. */
    Locations *wanted;
} Lookup;

/* The ways. by_rule needs no document, so the finder calls it before the file is read. */
bool by_rule(Lookup *lookup);
bool by_declaration(Lookup *lookup);
bool by_neighbour(Lookup *lookup);
bool by_kubernetes_kind(Lookup *lookup);
bool by_content(Lookup *lookup);
bool by_catalog(Lookup *lookup);

/* Whether the way of that name may find something in a file with this text, or with this name. */
bool may_declare(Text text);
bool may_have_neighbour(const Candidate *file);
bool may_be_manifest(Text text);
bool may_tell_by_content(Text text);
bool may_be_in_catalog(Finder *finder, Candidate *file);

/* The rule of its configuration that a path matches, or NULL. */
const ConfigRule *rule_for(const PathContext *context);

/* Whether the file's name should be looked up in a catalog that cannot be used. */
bool catalog_has_failed(const Candidate *file);

/* The catalog's entries for the file's path; none if there is no catalog that can be used. */
const CatalogMatches *catalog_matches_for(Finder *finder, Candidate *file);

/* Whether the catalog has a schema for the file's name that knows of a member `name`, or one that
 * cannot be loaded to tell. */
bool catalog_expects_member(Lookup *lookup, Text name);

/* Tries all the ways but by_rule, and so fills in the choice. */
void lookup_choose(Lookup *lookup);

/* The chooser for the jobs whose file_state is their Candidate. */
SchemaChooser lookup_chooser(Finder *finder);

/* Fetches, side by side, the schemas that the finder's files are likely to need. */
void finder_prefetch(Finder *finder);

/* Loads a schema with the options of the file's configuration. */
const LoadedSchema *lookup_load(Lookup *lookup, Text location, NamedBy named_by);

/* The same for a location that is written in the file `within`, and is relative to that. */
const LoadedSchema *lookup_load_written(Lookup *lookup, Text within, Text written);

/* Why a document got a schema. */
typedef struct Basis {
    Text source;       /* goes on from "from", as in: the catalog's "Dependabot" */
    bool is_guess;     /* the user did not name the schema */
    Position position; /* of what named it, if that is in the file */
    Profile profile;   /* that the content calls for */
} Basis;

/* These two settle the document, and return true. The first skips it if the schema cannot be used,
 * which is an error unless --skip-unavailable excuses it. */
bool lookup_use(Lookup *lookup, const LoadedSchema *loaded, Basis basis);
bool lookup_skip(Lookup *lookup, Skip skip);

/* Skips the document, which only -v mentions. Returns true. */
bool lookup_pass_over(Lookup *lookup, const char *why);

/* Has a malformed or empty document reported as that, with no schema. Returns true. */
bool lookup_report_unread(Lookup *lookup);

/* As lookup_use, for a schema that only the content suggested: if it cannot be used, that is only a
 * warning, unless it leaves a named file wholly unchecked. */
bool lookup_use_suggested(Lookup *lookup, const LoadedSchema *loaded, Basis basis);

/* The level for skipping a document because such a schema failed to load. */
SkipLevel lookup_suggested_level(const Lookup *lookup, const LoadedSchema *loaded);

/* Where a value of the document is; with NULL, where the document is. */
Position lookup_position(const Lookup *lookup, const Value *value);

/* The text of a member that is a string, or else empty text. */
Text string_member(const Value *object, Text name);

/* Whether the text of a malformed document seems to have `name` as a key of its root. */
bool seems_to_have_key(Text text, Text name);
