/* What the two files that call PCRE2 share: backtrack.c and property_match.c. */
#pragma once

#include "regex/tree.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* With the options that translate.c writes for. NULL, with an error, if PCRE2 refuses it. */
pcre2_code *pcre_compile(Text pattern, RegexError *error);

/* Returns what one of PCRE2's constructors did, unless that is NULL. */
static inline void *pcre_checked(void *allocation) {
    if (!allocation)
        out_of_memory();
    return allocation;
}
