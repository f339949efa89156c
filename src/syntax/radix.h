/* Whole numbers written in base 2, 8 or 16, to the decimal text that a Value holds. */
#pragma once

#include "base/buffer.h"

/* The most digits, leading zeros aside. Converting takes quadratic time, which this bounds. */
enum { RADIX_LONGEST = 4096 };

/* Appends the number in decimal. `digits` are all of this radix, with no sign or prefix; a "_"
 * among them is skipped. False, with nothing appended, if there are more than RADIX_LONGEST. */
bool radix_to_decimal(Text digits, unsigned radix, Buffer *out);
