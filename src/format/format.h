/* The `format` checks: each is a function from a string to a verdict. */
#pragma once

#include "base/text.h"

typedef struct Format {
    const char *name;
    /* `text` is padded UTF-8, and may hold NUL and lone surrogates. */
    bool (*check)(Text text);
    const char *example; /* a short valid value, for messages */
} Format;

/* NULL for a name that is not one of the standard's. */
const Format *format_named(Text name);
