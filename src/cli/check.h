/* What `jsv vendor` shares with `jsv check`. */
#pragma once

#include "cli/settings.h"

/* Loads every catalog and schema that `jsv check` would, and reports their problems, but checks no
 * instance. The vendor store is the one in `settings->resolver`. */
Status check_load_schemas(Settings *settings, Problems *problems);
