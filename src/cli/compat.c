/* jsv compat. */
#include "cli/commands.h"

Status run_compat(Settings *settings, Problems *problems) {
    usage_error(problems, "`jsv %s` is not built yet", settings->command->name);
    return STATUS_BAD_USAGE;
}
