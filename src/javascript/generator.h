/* What the two halves of the JavaScript generator share: javascript.c names the functions and lays
 * out the file, and rules.c writes what is inside them. */
#pragma once

#include "javascript/javascript.h"
#include "javascript/text.h"

/* What is known of one schema's function. */
typedef struct Function {
    const char *name;   /* NULL until something calls it */
    const Rule *caller; /* the first rule that did */
    bool is_entry;      /* evaluation can come to it from another resource */
} Function;

typedef struct Generator {
    const Program *program;
    const JavaScriptOptions *options;
    Problems *problems;
    Function *functions; /* by the schema's number */
    bool *is_candidate;  /* by the resource's: whether a dynamic reference can choose it */
    LIST(const Schema *) called;
    Buffer constants, code;
    int depth;       /* of indentation in `code` */
    Map name_counts; /* how many functions or constants have asked for each name */
    Map patterns;    /* from a pattern's source to its constant's name */
    Map steps;       /* from a Source to its array of Step */
    bool skips_formats, skips_content, has_unavailable;
    Arena arena;
} Generator;

/* Adds a line of code. One that ends with "{" or starts with "}" changes the indentation. */
PRINTF_LIKE(2, 3) void js_line(Generator *generator, const char *format, ...);

/* The name of the schema's function, which will then be written. */
const char *js_function(Generator *generator, const Schema *schema, const Rule *caller);

/* Declares a variable with this expression as its value, and returns its name. */
const char *js_constant(Generator *generator, const char *stem, const char *expression);

/* A string literal for where a schema or a keyword's key is. */
const char *js_pointer(Generator *generator, const Resource *resource, const Value *value);

/* Writes the statements for all the rules of a schema. */
void js_write_rules(Generator *generator, const Schema *schema);

/* Frees the buffer, and gives its text for as long as the generator lives. */
static inline const char *js_keep(Generator *generator, Buffer *buffer) {
    Text kept = arena_copy(&generator->arena, buffer_text(buffer));
    buffer_free(buffer);
    return kept.data;
}
