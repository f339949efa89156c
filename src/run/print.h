/* Writing that notices when it fails, since output that was lost must never end in exit 0. */
#pragma once

#include "base/file.h"
#include "base/problem.h"

/* Says on standard error that writing to `destination` failed. Returns STATUS_NO_VERDICT. */
Status print_write_failure(Text destination, int error);

/* Writes to standard output: STATUS_OK, or else as print_write_failure. */
Status print_results(Text text);

/* Prints a line for each problem on standard error, and empties the list. Returns their worst
 * status, or STATUS_NO_VERDICT if they could not be written. */
Status print_problems(Problems *problems, bool color);
