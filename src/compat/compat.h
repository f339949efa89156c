/* Whether one schema accepts every value that another does. */
#pragma once

#include <stdbool.h>

/* In the order of the choices of --mode. Unset means backward. */
typedef enum CompatMode { COMPAT_UNSET, COMPAT_BACKWARD, COMPAT_FORWARD, COMPAT_FULL } CompatMode;

typedef struct CompatOptions {
    CompatMode mode;
    bool declared_only; /* data has only the properties that its own schema declares */
} CompatOptions;
