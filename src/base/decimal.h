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

/* Whether all of `text` is a number as people write them in forms and tables. Unlike in JSON, it
 * may have a plus sign, leading zeros, or no digit on one side of the point: "+1", "007", ".5". */
bool decimal_is_loose_number(Text text);

/* Whether the exponent of this number is short enough for decimal_parse. */
bool decimal_in_range(Text number);

/* `number` is a JSON or loose number in range, "Infinity", "-Infinity" or "NaN". */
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

/* A coarse order in which whole numbers are even and all between two of them share the odd number
 * between: twice the whole part, and one further from zero if there is a fraction. It stops at a
 * size that plain_number_rank never reaches. Not for NaN. */
int64_t decimal_rank(Decimal value);

/* Eight bytes of padded text, the first lowest, with each digit turned into its value. */
static inline uint64_t digit_values(const char *text) {
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return little_endian(word) ^ 0x3030303030303030;
}

/* How many of those bytes are digits before one is not. Adding 0x76 overflows any other byte. */
static inline size_t leading_digits(uint64_t values) {
    uint64_t others = (values | (values + 0x7676767676767676)) & 0x8080808080808080;
    return others ? (size_t)__builtin_ctzll(others) / 8 : 8;
}

/* The decimal_rank of a padded JSON number with no exponent, with no branch on its digits. False
 * if it has more than seven before the point. */
static inline bool plain_number_rank(Text number, bool has_fraction, int64_t *rank) {
    size_t sign = number.data[0] == '-';
    uint64_t values = digit_values(number.data + sign);
    size_t count = leading_digits(values);
    count = count < number.length - sign ? count : number.length - sign;
    if (count == 8 || count == 0)
        return false;
    /* Neighbouring digits are joined into pairs, then fours, then all. */
    values <<= 64 - 8 * count;
    values = (values * 10 + (values >> 8)) & 0x00FF00FF00FF00FF;
    values = (values * 100 + (values >> 16)) & 0x0000FFFF0000FFFF;
    values = (values * 10000 + (values >> 32)) & 0xFFFFFFFF;
    *rank = ((int64_t)values * 2 + has_fraction) * (1 - 2 * (int64_t)sign);
    return true;
}
