/* A diagnostic as one line, in the form that compilers use and editors follow. */
#pragma once

#include "report/renderer.h"

#define STYLE_BOLD "\033[1m"
#define STYLE_RED "\033[1;31m"
#define STYLE_GREEN "\033[1;32m"
#define STYLE_YELLOW "\033[1;33m"
#define STYLE_BLUE "\033[1;34m"
#define STYLE_CYAN "\033[1;36m"
#define STYLE_DIM "\033[2m"
#define STYLE_OFF "\033[0m"

static inline void line_add_style(Buffer *out, const char *style, bool color) {
    if (color)
        buffer_add_string(out, style);
}

const char *severity_name(Severity severity);

/* "file:line:column", with what is known of it. */
void line_add_place(Buffer *out, Place place);

/* "file:line:column: error: " */
void line_add_heading(Buffer *out, const Diagnostic *diagnostic, bool color);

/* "keyword at /pointer", for a diagnostic that has a keyword. */
void line_add_tag(Buffer *out, const Diagnostic *diagnostic);

/* The message, and the tag in brackets. */
void line_add_message(Buffer *out, const Diagnostic *diagnostic, bool color);

/* The heading, the message, the tag and the line's end. */
void line_add(Buffer *out, const Diagnostic *diagnostic, bool color);

/* How the diagnostic's schema was guessed, after a space, if it was. For the formats whose readers
 * do not see standard error. */
void line_add_guess(Buffer *out, const Diagnostic *diagnostic);

/* A whole line with a note. `message` need not be safe. */
void line_add_note(Buffer *out, Place place, Text message, bool color);

/* Escapes each "##[" and "##vso[" from `start` on, which CI runners obey anywhere in a line of a
 * log. JSON keeps its meaning, since they can only be in its strings. */
void line_defuse(Buffer *out, size_t start);

/* Whether `text` starts with one of those. */
bool line_starts_command(Text text);

/* Whether safe text must not start a line: GitHub obeys "::" after any white space, Unicode's too.
 */
bool line_could_start_command(Text text);

/* For the formats that people read: the body, or a line for an instance that -v lists. */
void line_add_instance(RenderContext *render, Buffer *out, const Instance *instance);
