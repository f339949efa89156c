/* The pieces of JavaScript that the statements for rules are made of. */
#include "javascript/rules.h"

#include "document/writer.h"

enum { LONGEST_IN_MESSAGE = 120 };

const char *js_printf(Generator *generator, const char *layout, ...) {
    va_list arguments;
    va_start(arguments, layout);
    Text text = arena_vprintf(&generator->arena, layout, arguments);
    va_end(arguments);
    return text.data;
}

const char *js_literal(Generator *generator, const Value *value) {
    Buffer out = {0};
    js_add_value(&out, value);
    return js_keep(generator, &out);
}

const char *js_brief(Generator *generator, const Value *value) {
    Buffer out = {0};
    json_write_brief(&out, value, LONGEST_IN_MESSAGE);
    return js_keep(generator, &out);
}

const char *js_branch(Generator *generator, const Rule *rule, size_t index) {
    return js_function(generator, rule->branches[index].schema, rule);
}

const char *js_branches(Generator *generator, const Rule *rule) {
    Buffer out = {0};
    for (size_t i = 0; i < rule->branch_count; i++)
        buffer_printf(&out, "%s%s", i ? ", " : "", js_branch(generator, rule, i));
    return js_printf(generator, "[%s]", js_keep(generator, &out));
}

const char *js_rule_pointer(Generator *generator, const Rule *rule) {
    return js_pointer(generator, rule->owner->resource, rule->keyword);
}

void js_fail_at_if(Generator *generator, const Rule *rule, const Value *key, const char *condition,
                   const char *message) {
    Buffer quoted = {0};
    js_add_string(&quoted, text_of(message));
    js_line(generator, "if (%s)", condition);
    js_line(generator, "    fail(%s, %s, %s);", js_literal(generator, key),
            js_keep(generator, &quoted), js_pointer(generator, rule->owner->resource, key));
}

void js_fail_if(Generator *generator, const Rule *rule, const char *condition,
                const char *message) {
    js_fail_at_if(generator, rule, rule->keyword, condition, message);
}

bool js_is_lenient(const Generator *generator, Leniency leniency) {
    return generator->program->options.leniency & leniency;
}

const char *js_as_number(const Generator *generator) {
    return js_is_lenient(generator, LENIENT_NUMBERS) ? "toNumber(value)" : "value";
}

void js_add_joined(Buffer *out, const char *separator, const char *next) {
    buffer_printf(out, "%s%s", out->length ? separator : "", next);
}
