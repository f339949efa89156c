/* Reading a file ahead of the run, for what it says of other files. */
#pragma once

#include "run/run.h"

typedef struct DocumentVisitor {
    /* Gets each document that is well formed, as a chooser would. */
    void (*visit)(void *context, const SchemaQuery *query);
    void *context;
    bool (*wants_text)(Text text); /* whether to parse the file at all; NULL for always */
} DocumentVisitor;

/* Reads a regular file of JSON, YAML or TOML. It says nothing of any trouble, which is for the run
 * to report if the file is checked. */
void documents_read(const char *path, Syntax syntax, const RunOptions *options,
                    DocumentVisitor visitor);

static inline bool syntax_has_records(Syntax syntax) {
    return syntax == SYNTAX_NDJSON || syntax == SYNTAX_JSON_SEQ;
}

/* The syntax of a file whose name does not tell, if it starts as JSON or a YAML mapping does;
 * otherwise SYNTAX_UNKNOWN. */
Syntax syntax_by_content(const char *path);

/* False if a file can be read and does not start as JSON does. */
bool may_be_json(const char *path);
