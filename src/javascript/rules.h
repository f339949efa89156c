/* What the files that write a schema's statements share. Every string that these functions return
 * lives as long as the generator. */
#pragma once

#include "javascript/generator.h"

/* expressions.c */

PRINTF_LIKE(2, 3) const char *js_printf(Generator *generator, const char *layout, ...);

/* A value as a JavaScript literal, and as a message shows it. */
const char *js_literal(Generator *generator, const Value *value);
const char *js_brief(Generator *generator, const Value *value);

/* The function for one of a rule's subschemas, and an array of those for all of them. */
const char *js_branch(Generator *generator, const Rule *rule, size_t index);
const char *js_branches(Generator *generator, const Rule *rule);

/* A string literal for where the rule's keyword is. */
const char *js_rule_pointer(Generator *generator, const Rule *rule);

/* Writes a statement that records an error if `condition` holds. The first blames `key`, which is
 * the rule's own keyword or one beside it. */
void js_fail_at_if(Generator *generator, const Rule *rule, const Value *key, const char *condition,
                   const char *message);
void js_fail_if(Generator *generator, const Rule *rule, const char *condition, const char *message);

bool js_is_lenient(const Generator *generator, Leniency leniency);

/* The expression for `value` as a number, which under --stringy-numbers converts a string. */
const char *js_as_number(const Generator *generator);

/* Appends `next`, after `separator` unless `out` is empty. */
void js_add_joined(Buffer *out, const char *separator, const char *next);

/* patterns.c */

/* The name of the pattern's constant. `written` is where it stands in the rule's source. */
const char *js_pattern(Generator *generator, const Rule *rule, const Regex *regex,
                       const Value *written);

/* assertions.c and applicators.c */

void js_write_assertion(Generator *generator, const Rule *rule);
void js_write_applicator(Generator *generator, const Rule *rule);
