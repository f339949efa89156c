/* A program as one standalone JavaScript validator. */
#pragma once

#include "schema/schema.h"

typedef struct JavaScriptOptions {
    bool module;
    unsigned ecma_year; /* 0 for "auto" */
} JavaScriptOptions;

/* Appends the file. Adds a warning for whatever it will not check. False, with a problem, if it
 * cannot be written. */
bool javascript_write(Buffer *out, const Program *program, const JavaScriptOptions *options,
                      Problems *problems);
