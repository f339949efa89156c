/* Faults in words. A message names what was found and what was expected, on one line that is safe
 * to show, and has nothing that `secrets` hides. */
#pragma once

#include "fault/fault.h"
#include "fault/secret.h"

/* Appends what is wrong, and nothing of what led there. */
void wording_add_brief(Buffer *out, const Fault *fault, const Secrets *secrets);

/* Appends that, the condition that brought the rule in, the schema's own message, and what the
 * author may have meant. With `all_branches` it also says which alternative the fault is in. */
void wording_add_full(Buffer *out, const Fault *fault, const Secrets *secrets, bool all_branches);

/* What a sentence about a value starts with: the value itself, or words such as "the object". */
void wording_add_subject(Buffer *out, const Value *value, const Secrets *secrets);

/* What the author may have meant, or NULL. A near miss of a hidden value would give it away. */
const Value *wording_suggestion(const Fault *fault, const Secrets *secrets);
