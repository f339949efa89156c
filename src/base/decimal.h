/* Exact arithmetic on numbers as they are written, of any length. Nothing is rounded or copied. */
#pragma once

#include "base/text.h"

/* Readers refuse a number whose exponent has more digits than this. */
enum { DECIMAL_EXPONENT_DIGITS = 18 };

/* The value 0.DIGITS times ten to the `exponent`. */
typedef struct Decimal {
    Text digits; /* no zero at either end; may have a '.' among them; empty for zero */
    int64_t exponent;
    bool negative, infinite, not_a_number;
} Decimal;

/* The length of the JSON number that `text` starts with, or 0 if it starts with none. */
size_t decimal_length(Text text);

/* Whether the exponent of this JSON number is short enough for decimal_parse. */
bool decimal_in_range(Text number);

/* `number` is a JSON number in range, "Infinity", "-Infinity" or "NaN". */
Decimal decimal_parse(Text number);

static inline bool decimal_is_finite(Decimal value) {
    return !value.infinite && !value.not_a_number;
}

/* Negative, zero or positive. NaN equals itself and comes after everything else. */
int decimal_compare(Decimal a, Decimal b);

bool decimal_is_whole(Decimal value);

/* Whether `value` is a whole multiple of `step`, exactly as both are written.
 * `step` is positive. The cost grows with the digits, never with the exponents. */
bool decimal_is_multiple(Decimal value, Decimal step);

/* The whole part of a value that is not negative, or SIZE_MAX if it is larger. */
size_t decimal_to_size(Decimal value);

/* The same for equal values, however they are spelt. */
uint64_t decimal_hash(Decimal value);
