/* --trace and --comments, from a tree with DETAIL_EVERYTHING. */
#pragma once

#include "report/renderer.h"

/* Appends a JSON line for each rule that was evaluated, before those of its subschemas. Whether a
 * step is sampled depends on its number and on the instance's position, and on nothing else. */
void trace_add_steps(RenderContext *render, Buffer *out, Place place, const Finding *root);

/* Appends a line for each `$comment` that was met. */
void trace_add_comments(RenderContext *render, Buffer *out, const Finding *root);
