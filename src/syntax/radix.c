/* Converts a whole number to decimal. It is built in base one billion, so that each limb prints as
 * nine decimal digits. */
#include "syntax/radix.h"

enum { LIMB_BASE = 1000000000, BITS_IN_LIMB = 29, LARGEST_RADIX = 16 };

typedef struct Limbs {
    size_t count;
    uint32_t items[RADIX_LONGEST * 4 / BITS_IN_LIMB + 1]; /* the least significant first */
} Limbs;

static void multiply_and_add(Limbs *limbs, uint32_t factor, uint64_t carry) {
    for (size_t i = 0; i < limbs->count; i++) {
        carry += (uint64_t)limbs->items[i] * factor;
        limbs->items[i] = (uint32_t)(carry % LIMB_BASE);
        carry /= LIMB_BASE;
    }
    if (carry)
        limbs->items[limbs->count++] = (uint32_t)carry;
}

bool radix_to_decimal(Text digits, unsigned radix, Buffer *out) {
    Limbs limbs;
    limbs.count = 1;
    limbs.items[0] = 0;
    uint32_t factor = 1, group = 0;
    for (size_t i = 0, count = 0; i < digits.length; i++) {
        int digit = ascii_hex_value(digits.data[i]);
        if (digit < 0 || (digit == 0 && count == 0))
            continue;
        if (++count > RADIX_LONGEST)
            return false;
        factor *= radix;
        group = group * radix + (uint32_t)digit;
        if (factor > LIMB_BASE / LARGEST_RADIX) {
            multiply_and_add(&limbs, factor, group);
            factor = 1;
            group = 0;
        }
    }
    multiply_and_add(&limbs, factor, group);
    buffer_add_unsigned(out, limbs.items[limbs.count - 1]);
    for (size_t i = limbs.count - 1; i > 0; i--)
        buffer_printf(out, "%09u", (unsigned)limbs.items[i - 1]);
    return true;
}
