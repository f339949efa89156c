/* A tree to a PCRE2 pattern with the same meaning. */
#pragma once

#include "regex/tree.h"

/* The pattern reports its work through numbered callouts. One below CALLOUT_REFERENCE is about to
 * read up to that many times CALLOUT_CHARACTERS characters; one above it is about to compare the
 * group whose number is the difference. */
enum { CALLOUT_REFERENCE = 128, CALLOUT_CHARACTERS = 512 };

/* Appends the translation, for use with the options of pcre_compile. False for a pattern whose
 * meaning PCRE2 cannot be given. */
bool translate_pattern(Tree *tree, Buffer *out, RegexError *error);
