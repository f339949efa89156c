/* The `format` checks: each is a function from a string to a verdict. */
#pragma once

#include "base/text.h"

typedef struct Format {
    const char *name;
    /* `text` is padded UTF-8, and may hold NUL and lone surrogates. */
    bool (*check)(Text text);
    const char *example; /* a short valid value, for messages */
    bool is_for_numbers; /* it applies to numbers, whose text it is given, and not to strings */
} Format;

/* NULL for a name that is neither the standard's nor OpenAPI's. */
const Format *format_named(Text name);

/* Dialects that cite the same standards for their formats. */
typedef enum FormatEdition {
    FORMATS_DRAFT_3, /* a few names of its own, and a time with no offset */
    FORMATS_DRAFT_4, /* and 6: a host name's "xn--" labels are not decoded */
    FORMATS_DRAFT_7, /* and 2019-09 */
    FORMATS_2020_12, /* a relative JSON Pointer may shift an index, as in "0+1" */
} FormatEdition;

/* The format as these dialects define it. format_named gives the latest. */
const Format *format_named_in(Text name, FormatEdition edition);
