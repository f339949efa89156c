/* JSON Schema's equality: numbers by value, and objects in any order. */
#pragma once

#include "document/value.h"

/* Ways in which a value of one kind may stand for another. */
typedef enum Leniency {
    LENIENT_NONE = 0,
    LENIENT_NUMBERS = 1 << 0,  /* a string that decimal_is_loose_number() accepts */
    LENIENT_BOOLEANS = 1 << 1, /* "true", "false", 0, 1, "0" and "1" */
} Leniency;

/* The number that `value` is, or stands for, in `*number`. False if there is none. */
bool value_as_number(const Value *value, Leniency leniency, Value *number);

/* The same for a boolean. */
bool value_as_boolean(const Value *value, Leniency leniency, Value *boolean);

/* Of the leniencies, only LENIENT_NUMBERS counts here. */
bool value_equal(const Value *a, const Value *b, Leniency leniency);

/* The same for equal values. */
uint64_t value_hash(const Value *value, Leniency leniency);

/* Whether `a` and `b` differ. If so, appends the JSON Pointer to the first difference in `a`'s
 * order, and sets them to the values there, one of which may be NULL. */
bool value_find_difference(const Value **a, const Value **b, Buffer *pointer);
