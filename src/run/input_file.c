#include "run/input_file.h"

#include <errno.h>
#include <unistd.h>

bool is_standard_input(const Job *job) {
    return strcmp(job->path, "-") == 0 || strcmp(job->path, "/dev/stdin") == 0;
}

Intake intake_new(const Job *job, bool is_owned) {
    Intake intake = {job, is_owned, .error = 0};
    if (is_standard_input(job) ? fstat(STDIN_FILENO, &intake.status)
                               : stat(job->path, &intake.status))
        intake.error = errno;
    return intake;
}

bool intake_is_regular(const Intake *intake) {
    return !intake->error && S_ISREG(intake->status.st_mode);
}

size_t intake_size(const Intake *intake) {
    return intake_is_regular(intake) ? (size_t)intake->status.st_size : 0;
}
