/* What is known of each built-in format beyond its check. */
#pragma once

#include "compat/language.h"

/* A pattern for some of the format's strings, or if `leaning` is wide for all of them and more.
 * NULL if there is none. */
const char *format_pattern(const Format *format, Leaning leaning);

/* Whether every string of `narrow` is one of `wide`. */
bool format_implies(const Format *narrow, const Format *wide);

/* The numbers that a format such as "int32" takes. */
Formula number_format_formula(Solver *solver, const Format *format);

/* The format for strings that a schema names, asserted or not; or NULL. */
const Format *annotated_format(const Value *schema);
