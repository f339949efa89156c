/* Asks stat about a job's file. */
#include "run/input_file.h"

#include <errno.h>
#include <unistd.h>

bool is_standard_input(const Job *job) {
    return strcmp(job->path, "-") == 0 || strcmp(job->path, "/dev/stdin") == 0;
}

InputFile input_file_new(const Job *job, bool is_owned) {
    InputFile file = {job, is_owned, .error = 0};
    if (is_standard_input(job) ? fstat(STDIN_FILENO, &file.status) : stat(job->path, &file.status))
        file.error = errno;
    return file;
}

bool input_file_is_regular(const InputFile *file) {
    return !file->error && S_ISREG(file->status.st_mode);
}

size_t input_file_size(const InputFile *file) {
    return input_file_is_regular(file) ? (size_t)file->status.st_size : 0;
}
