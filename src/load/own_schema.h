/* Files that steer jsv itself, checked against the schemas that it carries for them. */
#pragma once

#include "load/load.h"

/* The program for a path within schemas/. NULL, with a problem, only if jsv was built wrongly. */
const Program *own_schema_load(Resolver *resolver, Loader *loader, const char *path,
                               const char *fragment, Problems *problems);

/* Whether `source` is valid. Its faults become problems with `status`, each after `prefix`. */
bool own_schema_accepts(const Program *program, Source *source, Status status, const char *prefix,
                        Problems *problems);
