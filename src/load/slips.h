/* Slips: faults against a meta-schema that can mean only one thing, such as a name that `required`
 * lists twice. The compiler reads them as they were meant, so they need only be reported. */
#pragma once

#include "schema/schema.h"

/* Reports the slips in the part of a document that `check` names: as warnings, or under
 * SchemaOptions.strict as errors. Adds to `excused` the address of each value that the meta-schema
 * should then not see. */
void find_slips(const Program *program, const MetaCheck *check, Map *excused, Problems *problems);
