/* Faults in words. A message names what was found and what was expected, on one line that is safe
 * to show. */
#pragma once

#include "fault/fault.h"

/* Appends what is wrong, and nothing of what led there. */
void wording_add_fault(Buffer *out, const Fault *fault);

/* Appends that, the condition that brought the rule in, and what the author may have meant. With
 * `all_branches` it also says which alternative the fault is in. */
void wording_add_message(Buffer *out, const Fault *fault, bool all_branches);

/* Appends why a rule's finding failed, going by that finding alone. */
void wording_add_rule(Buffer *out, const Finding *finding);
