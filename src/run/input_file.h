/* A job, with what stat says of its file. */
#pragma once

#include "run/run.h"

#include <sys/stat.h>

typedef struct InputFile {
    const Job *job;
    bool is_owned; /* by this shard, if it is dealt out whole */
    struct stat status;
    int error; /* from finding that out, or 0 */
} InputFile;

/* "/dev/stdin" counts, because a socket or a finished FIFO cannot be opened again by that name. */
bool is_standard_input(const Job *job);

/* Looks at the file without opening it, which for a pipe might block. */
InputFile input_file_new(const Job *job, bool is_owned);

bool input_file_is_regular(const InputFile *file);

/* The size of a regular file, else 0. */
size_t input_file_size(const InputFile *file);
