/* One schema with every resource that it refers to embedded in it. */
#pragma once

#include "schema/schema.h"

/* Appends the bundle as indented JSON. Unless the program was compiled with SchemaOptions.unused,
 * references that nothing uses are left as they are. False, with a problem, if no bundle can mean
 * the same. */
bool bundle_write(Buffer *out, const Program *program, Resolver *resolver, Problems *problems);
