/* A pipe whose syntax was not named is taken for JSON values. These look at its start for the two
 * other things that people send that way. Both read only if the first line is not JSON. */
#pragma once

#include "stream/block.h"

/* Whether all of the input is one document that needs the comments or trailing commas which the
 * job's schema allows. If so, it has been read to its end. */
bool unnamed_is_jsonc(Checker *checker, StreamReader *reader);

/* If the block, which starts the input, looks like YAML: reports that once, and drops lines up to
 * the first that does not. */
void unnamed_skip_yaml(Block *block, StreamReader *reader);
