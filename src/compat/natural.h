/* Whole numbers from 0 up, of any size, as decimal digits. Schemas seldom have more than a few, so
 * the arithmetic is that of school. Results live in the arena. */
#pragma once

#include "base/arena.h"
#include "base/decimal.h"

typedef struct Natural {
    uint8_t *digits; /* the lowest first */
    size_t count;    /* with no zero at the high end, so 0 has none */
} Natural;

/* How many digits a finite decimal has after its point. */
int64_t decimal_places(Decimal number);

/* The size of `number` times ten to the `scale`, which is at least its places. */
Natural natural_scaled(Arena *arena, Decimal number, int64_t scale);

Natural natural_add(Arena *arena, Natural a, Natural b);
Natural natural_multiply(Arena *arena, Natural a, Natural b);

/* `divisor` is not 0. */
Natural natural_divide(Arena *arena, Natural dividend, Natural divisor, Natural *remainder);

/* Neither is 0. */
Natural natural_common_multiple(Arena *arena, Natural a, Natural b);

/* The JSON text of `size` divided by ten to the `scale`. */
Text natural_text(Arena *arena, Natural size, int64_t scale, bool is_negative);
