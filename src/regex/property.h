/* The names that ECMA-262 allows in \p{...}, and how PCRE2 spells them. */
#pragma once

#include "base/text.h"

typedef struct UnicodeProperty {
    const char *prefix; /* "sc=", "scx=" or "" */
    Text name;
    bool negated;
} UnicodeProperty;

/* Looks up what stands between the braces. Case and underscores must be exact. */
bool unicode_property_find(Text text, bool negated, UnicodeProperty *property);
