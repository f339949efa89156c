/* School arithmetic on decimal digits. */
#include "compat/natural.h"

enum { BASE = 10 };

static Natural natural_new(Arena *arena, size_t count) {
    return (Natural){ARENA_ARRAY(arena, uint8_t, count + 1), count};
}

static Natural trimmed(Natural number) {
    while (number.count && !number.digits[number.count - 1])
        number.count--;
    return number;
}

static unsigned digit_at(Natural number, size_t index) {
    return index < number.count ? number.digits[index] : 0;
}

static int64_t digit_count(Decimal number) {
    return (int64_t)number.digits.length - (text_find(number.digits, '.') < number.digits.length);
}

int64_t decimal_places(Decimal number) {
    int64_t places = number.digits.length ? digit_count(number) - number.exponent : 0;
    return places > 0 ? places : 0;
}

Natural natural_scaled(Arena *arena, Decimal number, int64_t scale) {
    Natural scaled =
        natural_new(arena, number.digits.length ? (size_t)(number.exponent + scale) : 0);
    for (size_t i = 0, at = scaled.count; i < number.digits.length; i++)
        if (number.digits.data[i] != '.')
            scaled.digits[--at] = (uint8_t)(number.digits.data[i] - '0');
    return scaled;
}

Natural natural_add(Arena *arena, Natural a, Natural b) {
    Natural sum = natural_new(arena, 1 + (a.count > b.count ? a.count : b.count));
    unsigned carry = 0;
    for (size_t i = 0; i < sum.count; i++, carry /= BASE) {
        carry += digit_at(a, i) + digit_at(b, i);
        sum.digits[i] = (uint8_t)(carry % BASE);
    }
    return trimmed(sum);
}

Natural natural_multiply(Arena *arena, Natural a, Natural b) {
    Natural product = natural_new(arena, a.count + b.count);
    for (size_t i = 0; i < a.count; i++) {
        unsigned carry = 0;
        for (size_t j = 0; j <= b.count; j++, carry /= BASE) {
            carry += product.digits[i + j] + a.digits[i] * digit_at(b, j);
            product.digits[i + j] = (uint8_t)(carry % BASE);
        }
    }
    return trimmed(product);
}

/* Subtracts `b` from `a` in place, unless it is larger. */
static bool try_subtracting(Natural a, Natural b) {
    a = trimmed(a);
    size_t top = a.count;
    while (a.count == b.count && top && a.digits[top - 1] == b.digits[top - 1])
        top--;
    if (a.count < b.count || (a.count == b.count && top && a.digits[top - 1] < b.digits[top - 1]))
        return false;
    unsigned borrow = 0;
    for (size_t i = 0; i < a.count; i++) {
        unsigned taken = digit_at(b, i) + borrow;
        borrow = a.digits[i] < taken;
        a.digits[i] = (uint8_t)(a.digits[i] + borrow * BASE - taken);
    }
    return true;
}

Natural natural_divide(Arena *arena, Natural dividend, Natural divisor, Natural *remainder) {
    Natural quotient = natural_new(arena, dividend.count);
    Natural rest = natural_add(arena, dividend, (Natural){0});
    for (size_t i = dividend.count; i--;) {
        rest = trimmed(rest);
        while (rest.count > i &&
               try_subtracting((Natural){rest.digits + i, rest.count - i}, divisor))
            quotient.digits[i]++;
    }
    *remainder = trimmed(rest);
    return trimmed(quotient);
}

Natural natural_common_multiple(Arena *arena, Natural a, Natural b) {
    Natural divisor = a, rest = b;
    while (rest.count) {
        Natural dividend = divisor;
        divisor = rest;
        natural_divide(arena, dividend, divisor, &rest);
    }
    return natural_multiply(arena, natural_divide(arena, a, divisor, &rest), b);
}

Text natural_text(Arena *arena, Natural size, int64_t scale, bool is_negative) {
    size_t point = (size_t)scale, lowest = 0, length = 0;
    size_t count = size.count > point ? size.count : point + 1;
    while (lowest < point && !digit_at(size, lowest))
        lowest++;
    char *text = arena_take(arena, count + sizeof "-.", 1);
    if (is_negative && size.count)
        text[length++] = '-';
    for (size_t i = count; i-- > lowest;) {
        if (i + 1 == point)
            text[length++] = '.';
        text[length++] = (char)('0' + digit_at(size, i));
    }
    return (Text){text, length};
}
