/* Annotations, from a tree with DETAIL_EVERYTHING. Those of applicators are read off their
 * children. */
#pragma once

#include "report/renderer.h"

/* Whether annotations at and below this finding count, given that those of its parent do. */
bool annotations_count(const Finding *finding);

bool annotation_exists(const Finding *finding);

/* Appends the member `annotation` of a JSON object, after a comma, for a finding that has one. */
void annotation_add_member(RenderContext *render, Buffer *out, const Finding *finding);

/* Appends an output unit for each annotation of a valid tree, each after a comma. */
void annotations_add_units(RenderContext *render, Buffer *out, const Finding *finding);
