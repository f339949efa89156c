/* Each rule as a statement or two about `value`. Rules for the same type share one `if`, and
 * whatever needs a loop is a call to a helper in runtime.js. */
#include "javascript/rules.h"

/* The test for the kind of value that the rule is about, or empty text if it is about all. */
static const char *guard_of(Generator *generator, const Rule *rule) {
    if (rule->kind >= RULE_MULTIPLE_OF && rule->kind <= RULE_EXCLUSIVE_MAXIMUM)
        return js_printf(generator, "typeof %s === \"number\"", js_as_number(generator));
    switch (rule->applies_to) {
    case KIND_STRING: return "typeof value === \"string\"";
    case KIND_ARRAY: return "Array.isArray(value)";
    case KIND_OBJECT: return "isObject(value)";
    default: return "";
    }
}

void js_write_rules(Generator *generator, const Schema *schema) {
    const char *open = "";
    FOR_RULES (rule, schema) {
        generator->skips_formats |= rule->kind == RULE_FORMAT;
        generator->skips_content |= rule->kind == RULE_CONTENT;
        if (rule->kind == RULE_FORMAT || rule->kind == RULE_CONTENT ||
            rule->kind >= RULE_ANNOTATION)
            continue;
        const char *guard = guard_of(generator, rule);
        if (*open && strcmp(guard, open) != 0)
            js_line(generator, "}");
        if (*guard && strcmp(guard, open) != 0)
            js_line(generator, "if (%s) {", guard);
        open = guard;
        if (rule->kind < RULE_REF)
            js_write_assertion(generator, rule);
        else
            js_write_applicator(generator, rule);
    }
    if (*open)
        js_line(generator, "}");
}
