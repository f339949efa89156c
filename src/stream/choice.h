/* What checker.c calls for the answers of a chooser that are not a program. */
#pragma once

#include "stream/checker.h"

/* Counts the instance in hand as skipped, and says why if that is wanted. `value` is NULL for one
 * that was not read. */
void choice_skip(Checker *checker, const Value *value);

/* Asks about each of the choice's parts, and checks it. */
void choice_check_parts(Checker *checker);
