#include "run/print.h"

#include "report/report.h"

#include <unistd.h>

Status print_write_failure(Text destination, int error) {
    Problems problems = {0};
    problems_add(&problems, STATUS_NO_VERDICT, (Place){0}, "cannot write to %.*s: %s",
                 TEXT_ARGS(destination), strerror(error));
    return print_problems(&problems, false);
}

Status print_results(Text text) {
    int error = write_all(STDOUT_FILENO, text);
    return error ? print_write_failure(TEXT("standard output"), error) : STATUS_OK;
}

Status print_problems(Problems *problems, bool color) {
    Buffer lines = {0};
    FOR_LIST (problem, problems->list)
        problem_add_line(&lines, problem, color);
    bool failed = write_all(STDERR_FILENO, buffer_text(&lines));
    Status status = failed ? STATUS_NO_VERDICT : problems->worst;
    buffer_free(&lines);
    problems_free(problems);
    return status;
}
