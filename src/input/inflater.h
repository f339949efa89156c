/* The compressed data and the trailer of a gzip member, through ISA-L, which takes about a third of
 * zlib's time. */
#pragma once

#include "base/text.h"

typedef struct Inflater Inflater;

/* NULL if jsv was built without ISA-L, or the system lacks it. */
Inflater *inflater_new(void);
void inflater_free(Inflater *inflater);

/* Call after each member's header. */
void inflater_start(Inflater *inflater);

typedef struct Inflated {
    size_t length;      /* of what was written */
    bool is_finished;   /* the trailer has been read, and is right */
    const char *damage; /* or NULL */
} Inflated;

/* Decompresses from the front of `*packed`, and moves that on. */
Inflated inflater_step(Inflater *inflater, Text *packed, char *into, size_t room);
