/* Where a guessed schema does not apply: files that have the name or the look of a tool's file, but
 * are not what that tool reads. A file that must have a schema is never exempt. */
#pragma once

#include "discover/lookup.h"

/* Skips the document, and returns true, if its file is a template by its place or a test fixture.
 */
bool skip_if_exempt(Lookup *lookup);

/* The same if it is empty YAML, unless the guessed schema, which may be NULL, accepts that. */
bool skip_if_empty(Lookup *lookup, const LoadedSchema *loaded);

/* The same if it is malformed and has the marks of a template, wherever it is. This is for a guess
 * from content, which rests on less than one from a file's name. */
bool skip_if_malformed_template(Lookup *lookup);

/* Whether a path, from its repository's root, is in a folder of test fixtures. */
bool is_fixture(Finder *finder, Text path);
