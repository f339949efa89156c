/* What makes a fault the same fault in a later run, for baselines and for the fingerprints of SARIF
 * and GitLab. It holds no line, no index and no wording, since those change when lines move or jsv
 * is upgraded. It is part of the baseline's format: to change it is to make a new version. */
#pragma once

#include "fault/fault.h"
#include "fault/secret.h"

enum { DIGEST_DIGITS = 12 };

typedef struct FaultIdentity {
    Text keyword;
    Text pointer; /* with "*" for each index */
    /* Of what else tells two faults at one place apart, such as the wrong value or the missing
     * name. A secret value is not part of it. */
    char digest[DIGEST_DIGITS + 1];
} FaultIdentity;

/* The pointer is put in `scratch`. */
FaultIdentity identify_fault(const Fault *fault, Secrets *secrets, Buffer *scratch);

/* For a fault that is about one value, and that no keyword of a schema found. */
FaultIdentity identify_value(Text keyword, Text pointer, const Value *value);

/* For the syntax error of `record`. A malformed record may hide any fault, so its identity is all
 * that it says: it outlasts moved lines, comments and indentation, but no other edit. */
FaultIdentity identify_malformed(Text record);
