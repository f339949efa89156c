/* An `if`, a `not` or a `contains` in words, such as `"kind" is "disk" and "size" is present`. */
#pragma once

#include "fault/secret.h"

/* Appends what `schema` asks of a value. If `value` is not NULL it passes, and the words tell how,
 * as far as `secrets` allows. False, with nothing added, if that cannot be put briefly. */
bool condition_add(Buffer *out, const Schema *schema, const Value *value, const Secrets *secrets);

/* The same for what holds of a value that fails. */
bool condition_add_negated(Buffer *out, const Schema *schema);
