/* The files that `jsv validate` and `jsv check` keep beside their report: the baseline, and the
 * rejects. Both are settled before anything is read, so that a mistake costs nothing. */
#pragma once

#include "cli/settings.h"

/* Opens the baseline into the settings, if there is one, and makes sure that --rejects names no
 * input. False, with a problem, if the command must not run. */
bool report_files_prepare(Settings *settings, Problems *problems);
