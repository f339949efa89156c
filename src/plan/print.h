/* A program as a tree for people to read: `jsv compile --target plan`. */
#pragma once

#include "schema/schema.h"

/* Appends the optimized plan, or else the rules as they are written. */
void outline_write(Buffer *out, const Program *program, bool optimized);
