/* How many threads can really run at once. */
#pragma once

#include <stddef.h>

/* The cores that the CPU affinity allows, or fewer under a quota. At least 1. */
size_t cores_available(void);

/* The tightest CPU quota of the process's control groups (v1 or v2) and their ancestors, rounded up
 * to whole cores; SIZE_MAX if there is none. `root` is put before "/proc" and "/sys". */
size_t cores_in_quota(const char *root);
