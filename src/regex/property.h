/* The names that ECMA-262 and other languages allow in \p{...}, and how PCRE2 spells them. */
#pragma once

#include "base/text.h"

typedef struct UnicodeProperty {
    const char *prefix; /* "sc=", "scx=" or "" */
    Text name;
    bool negated;
} UnicodeProperty;

/* Looks up what stands between the braces. Case and underscores must be exact. */
bool unicode_property_find(Text text, bool negated, UnicodeProperty *property);

/* The same as other languages do: a script needs no "sc=", "Is" may come first, and case, spaces,
 * "-" and "_" count for nothing. */
bool unicode_property_find_loosely(Text text, bool negated, UnicodeProperty *property);

/* A block's code points, by a name such as Java's "InBasicLatin" or .NET's "IsBasicLatin". */
bool unicode_block_find(Text text, uint32_t *first, uint32_t *last);

/* What it stands for where case is ignored: "Lu", for one, then takes any letter that has cases. */
UnicodeProperty unicode_property_in_any_case(UnicodeProperty property);
