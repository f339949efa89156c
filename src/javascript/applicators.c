/* The statements for the rules that apply other schemas, whose functions they call. */
#include "javascript/rules.h"

static const char *branch_pattern(Generator *generator, const Rule *rule, size_t index) {
    return js_pattern(generator, rule, rule->branches[index].pattern, rule->branches[index].name);
}

static void write_dynamic_ref(Generator *generator, const Rule *rule) {
    Buffer candidates = {0};
    for (size_t i = 1; i < rule->branch_count; i++)
        js_add_joined(&candidates, ", ",
                      js_printf(generator, "[%zu, %s]", rule->branches[i].schema->resource->number,
                                js_branch(generator, rule, i)));
    js_line(generator, "refer(outermost([%s], %s), value);", js_keep(generator, &candidates),
            js_branch(generator, rule, 0));
}

static void write_choice(Generator *generator, const Rule *rule) {
    bool is_one = rule->kind == RULE_ONE_OF;
    js_fail_if(generator, rule,
               js_printf(generator, "countPassing(%s, value, %s", js_branches(generator, rule),
                         is_one ? "2) !== 1" : "1) === 0"),
               js_printf(generator, "must match %s one of the alternatives",
                         is_one ? "exactly" : "at least"));
}

static const char *consequence(Generator *generator, const Schema *schema, RuleKind kind) {
    const Rule *rule = schema_rule(schema, kind);
    return rule ? js_branch(generator, rule, 0) : NULL;
}

static void write_if(Generator *generator, const Rule *rule) {
    const char *test = js_printf(generator, "passes(%s, value)", js_branch(generator, rule, 0));
    const char *then = consequence(generator, rule->owner, RULE_THEN);
    const char *otherwise = consequence(generator, rule->owner, RULE_ELSE);
    if (!then && !otherwise) {
        js_line(generator, "%s;", test);
        return;
    }
    js_line(generator, "if (%s%s)", then ? "" : "!", test);
    js_line(generator, "    %s(value);", then ? then : otherwise);
    if (then && otherwise) {
        js_line(generator, "else");
        js_line(generator, "    %s(value);", otherwise);
    }
}

/* For the rules whose branches each make a statement of their own. */
static void write_branch(Generator *generator, const Rule *rule, size_t index) {
    const char *function = js_branch(generator, rule, index);
    const Value *name = rule->branches[index].name;
    if (rule->kind == RULE_PROPERTIES) {
        js_line(generator, "property(value, %s, %s);", js_literal(generator, name), function);
    } else if (rule->kind == RULE_PATTERN_PROPERTIES) {
        js_line(generator, "patternProperties(value, %s, %s);",
                branch_pattern(generator, rule, index), function);
    } else if (rule->kind == RULE_DEPENDENT_SCHEMAS) {
        js_line(generator, "if (has(value, %s))", js_literal(generator, name));
        js_line(generator, "    %s(value);", function);
    } else {
        js_line(generator, "%s(value);", function);
    }
}

static void write_additional_properties(Generator *generator, const Rule *rule) {
    const Rule *named = schema_rule(rule->owner, RULE_PROPERTIES);
    const Rule *matched = schema_rule(rule->owner, RULE_PATTERN_PROPERTIES);
    Buffer names = {0}, patterns = {0};
    for (size_t i = 0; named && i < named->branch_count; i++)
        js_add_joined(&names, ", ", js_literal(generator, named->branches[i].name));
    for (size_t i = 0; matched && i < matched->branch_count; i++)
        js_add_joined(&patterns, ", ", branch_pattern(generator, matched, i));
    const char *test = js_printf(generator, "among([%s])", js_keep(generator, &names));
    js_line(generator, "additionalProperties(value, %s, [%s], %s);",
            named ? js_constant(generator, "isDeclaredName", test) : "null",
            js_keep(generator, &patterns), js_branch(generator, rule, 0));
}

static void write_contains(Generator *generator, const Rule *rule) {
    const Contains *contains = rule->contains;
    js_line(generator, "var count = countItems(value, %s, %s);", js_branch(generator, rule, 0),
            contains->evaluates ? "true" : "false");
    if (contains->min)
        js_fail_at_if(
            generator, rule, contains->min_keyword ? contains->min_keyword : rule->keyword,
            js_printf(generator, "count < %zu", contains->min),
            js_printf(generator, "must have at least %zu of the items that \"contains\" describes",
                      contains->min));
    if (contains->max_keyword)
        js_fail_at_if(generator, rule, contains->max_keyword,
                      js_printf(generator, "count > %zu", contains->max),
                      js_printf(generator,
                                "must have at most %zu of the items that \"contains\" describes",
                                contains->max));
}

static void write_call(Generator *generator, const Rule *rule, const char *helper) {
    js_line(generator, "%s(value, %s);", helper, js_branch(generator, rule, 0));
}

void js_write_applicator(Generator *generator, const Rule *rule) {
    switch (rule->kind) {
    case RULE_REF: js_line(generator, "refer(%s, value);", js_branch(generator, rule, 0)); break;
    case RULE_DYNAMIC_REF: write_dynamic_ref(generator, rule); break;
    case RULE_ANY_OF:
    case RULE_ONE_OF: write_choice(generator, rule); break;
    case RULE_NOT:
        js_fail_if(generator, rule,
                   js_printf(generator, "passes(%s, value)", js_branch(generator, rule, 0)),
                   js_printf(generator, "must not match the schema under %s",
                             js_brief(generator, rule->keyword)));
        break;
    case RULE_IF: write_if(generator, rule); break;
    case RULE_ALL_OF:
    case RULE_DEPENDENT_SCHEMAS:
    case RULE_PROPERTIES:
    case RULE_PATTERN_PROPERTIES:
        for (size_t i = 0; i < rule->branch_count; i++)
            write_branch(generator, rule, i);
        break;
    case RULE_ADDITIONAL_PROPERTIES: write_additional_properties(generator, rule); break;
    case RULE_PROPERTY_NAMES: write_call(generator, rule, "propertyNames"); break;
    case RULE_PREFIX_ITEMS:
        js_line(generator, "prefixItems(value, %s);", js_branches(generator, rule));
        break;
    case RULE_ITEMS:
        js_line(generator, "items(value, %zu, %s);", rule->limit, js_branch(generator, rule, 0));
        break;
    case RULE_CONTAINS: write_contains(generator, rule); break;
    case RULE_UNEVALUATED_PROPERTIES:
    case RULE_UNEVALUATED_ITEMS: write_call(generator, rule, "unevaluated"); break;
    default: break;
    }
}
