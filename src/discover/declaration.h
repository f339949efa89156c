/* The schema that a file names for itself. */
#pragma once

#include "base/problem.h"
#include "syntax/reader.h"

typedef enum DeclarationKind {
    DECLARED_NOTHING,
    DECLARED_BY_MEMBER,  /* "$schema" */
    DECLARED_BY_COMMENT, /* "# yaml-language-server: $schema=..." or "#:schema ..." */
    /* The file cannot be read, or is malformed and mentions "$schema". */
    DECLARATION_HIDDEN,
    /* The same, in the first of several YAML documents. `location` then says what is wrong. */
    DECLARATION_SPOILT,
} DeclarationKind;

typedef struct Declaration {
    DeclarationKind kind;
    Text location; /* as it is written */
    Position position;
} Declaration;

/* Working memory, reused from file to file. Start with only the first two set. */
typedef struct DeclarationReader {
    const char *encoding;
    ReadOptions options;
    Buffer bytes, message;
    Document document;
} DeclarationReader;

/* What it returns lives until the reader is next used. A pipe declares nothing, as it can be read
 * only once; nor does NDJSON. Of several YAML documents, the first speaks for all. */
Declaration declaration_read(DeclarationReader *reader, const char *path, Syntax syntax);

void declaration_reader_free(DeclarationReader *reader);
