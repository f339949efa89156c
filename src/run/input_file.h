/* A job, with what stat says of its file. */
#pragma once

#include "run/run.h"

#include <sys/stat.h>

typedef struct Intake {
    const Job *job;
    bool is_owned; /* by this shard, if it is dealt out whole */
    struct stat status;
    int error; /* from finding that out, or 0 */
} Intake;

/* "/dev/stdin" counts, because a socket or a finished FIFO cannot be opened again by that name. */
bool is_standard_input(const Job *job);

/* Looks at the file without opening it, which for a pipe might block. */
Intake intake_new(const Job *job, bool is_owned);

bool intake_is_regular(const Intake *intake);

/* The size of a regular file, else 0. */
size_t intake_size(const Intake *intake);
