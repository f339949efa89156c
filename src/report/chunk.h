/* How the first stage hands its work to the second. A Rendered is a run of chunks, each a Chunk and
 * then its bytes. */
#pragma once

#include "report/renderer.h"

typedef enum Channel {
    CHANNEL_PASS = ENTRY_PASS,
    CHANNEL_FAILURE = ENTRY_FAILURE,
    CHANNEL_TROUBLE = ENTRY_TROUBLE,
    CHANNEL_SKIP = ENTRY_SKIP,
    CHANNEL_MESSAGES,
    CHANNEL_TRACE, /* lines, of which the run shows only so many */
    CHANNEL_ONCE,  /* lines for standard error, of which the run shows each once */
    CHANNEL_REJECTS,
    /* These two are not text. */
    CHANNEL_TALLY,  /* see tally.h */
    CHANNEL_COUNTS, /* one InstanceCounts */
} Channel;

typedef struct Chunk {
    size_t channel, length;
} Chunk;

/* What the run's last lines count besides outcomes. */
typedef struct InstanceCounts {
    size_t warnings;
    size_t accepted[ACCEPTANCE_COUNT];
} InstanceCounts;

/* Renders a problem for standard error, and as the format's entry if it has one for that. */
void reporter_add_problem(Reporter *reporter, const Problem *problem, Rendered *rendered);
