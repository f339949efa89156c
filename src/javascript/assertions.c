/* The statements for the rules that look at a value alone. */
#include "javascript/rules.h"

/* `false` has no keyword, so it takes that of the rule that applies it to a member or an item. */
static void write_false(Generator *generator, const Rule *rule) {
    if (rule->loop) {
        js_line(generator, "endless(%s);", js_rule_pointer(generator, rule));
        return;
    }
    if (rule->keyword) {
        bool is_request = generator->program->options.direction == DIRECTION_REQUEST;
        js_line(generator, "fail(%s, \"is not allowed in a %s\", %s);",
                js_literal(generator, rule->keyword), is_request ? "request" : "response",
                js_rule_pointer(generator, rule));
        return;
    }
    const Schema *schema = rule->owner;
    const Rule *caller = generator->functions[schema->number].caller;
    bool is_inside = caller && !rule_is_in_place(caller);
    js_line(generator, "fail(%s, \"is not allowed\", %s);",
            is_inside ? js_literal(generator, caller->keyword) : "\"false\"",
            js_pointer(generator, schema->resource, schema->value));
}

static void write_type(Generator *generator, const Rule *rule) {
    const char *number = js_as_number(generator);
    const char *boolean = js_is_lenient(generator, LENIENT_BOOLEANS) ? "toBoolean(value)" : "value";
    const struct {
        Kinds kinds;
        const char *name, *is_not;
    } TYPES[] = {
        {KIND_STRING, "a string", "typeof value !== \"string\""},
        {KINDS_NUMBER, "a number", js_printf(generator, "typeof %s !== \"number\"", number)},
        {KIND_INTEGER, "an integer", js_printf(generator, "!isInteger(%s)", number)},
        {KIND_BOOLEAN, "a boolean", js_printf(generator, "typeof %s !== \"boolean\"", boolean)},
        {KIND_ARRAY, "an array", "!Array.isArray(value)"},
        {KIND_OBJECT, "an object", "!isObject(value)"},
        {KIND_NULL, "null", "value !== null"},
    };
    Buffer condition = {0}, names = {0};
    Kinds left = rule->types;
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if ((left & TYPES[i].kinds) != TYPES[i].kinds)
            continue;
        left &= (Kinds)~TYPES[i].kinds;
        js_add_joined(&condition, " && ", TYPES[i].is_not);
        js_add_joined(&names, " or ", TYPES[i].name);
    }
    if (rule->branch_count) {
        js_add_joined(
            &condition, " && ",
            js_printf(generator, "!countPassing(%s, value, 1)", js_branches(generator, rule)));
        js_add_joined(&names, " or ", "a value that a schema of the list accepts");
    }
    const char *test = js_keep(generator, &condition), *wanted = js_keep(generator, &names);
    js_fail_if(generator, rule, *test ? test : "true",
               *test ? js_printf(generator, "must be %s", wanted) : "is not allowed");
}

static void write_choices(Generator *generator, const Rule *rule) {
    const Value *operand = rule_operand(rule);
    const char *value = js_literal(generator, operand), *shown = js_brief(generator, operand);
    const char *condition = js_printf(generator, "value !== %s", value);
    bool is_const = rule->kind == RULE_CONST;
    if (!is_const || generator->program->options.leniency || operand->kind & KINDS_CONTAINER) {
        const char *test =
            js_constant(generator, "isChoice",
                        js_printf(generator, is_const ? "among([%s]%s)" : "among(%s%s)", value,
                                  js_is_lenient(generator, LENIENT_NUMBERS) ? ", toNumber" : ""));
        condition =
            js_is_lenient(generator, LENIENT_BOOLEANS) && rule->choices->kinds & KIND_BOOLEAN
                ? js_printf(generator, "!%s(value) && !%s(toBoolean(value))", test, test)
                : js_printf(generator, "!%s(value)", test);
    }
    js_fail_if(generator, rule, condition,
               js_printf(generator, is_const ? "must be %s" : "must be one of %s", shown));
}

static void write_bound(Generator *generator, const Rule *rule) {
    static const struct {
        const char *relation, *words;
    } BOUNDS[] = {
        [RULE_MINIMUM] = {">=", "at least"},
        [RULE_MAXIMUM] = {"<=", "at most"},
        [RULE_EXCLUSIVE_MINIMUM] = {">", "greater than"},
        [RULE_EXCLUSIVE_MAXIMUM] = {"<", "less than"},
        [RULE_MULTIPLE_OF] = {NULL, "a multiple of"},
    };
    const char *value = js_as_number(generator), *bound = js_literal(generator, rule_operand(rule));
    const char *relation = BOUNDS[rule->kind].relation;
    /* Negated, so that NaN, which an empty field of a form may give, fails too. */
    js_fail_if(generator, rule,
               relation ? js_printf(generator, "!(%s %s %s)", value, relation, bound)
                        : js_printf(generator, "!isMultiple(%s, %s)", value, bound),
               js_printf(generator, "must be %s %s", BOUNDS[rule->kind].words,
                         js_brief(generator, rule_operand(rule))));
}

static void write_size(Generator *generator, const Rule *rule) {
    static const struct {
        const char *size, *one, *many;
    } MEASURES[] = {{"lengthOf(value)", "character", "characters"},
                    {"value.length", "item", "items"},
                    {"Object.keys(value).length", "property", "properties"}};
    size_t row = (rule->kind - RULE_MIN_LENGTH) / 2;
    bool is_maximum = (rule->kind - RULE_MIN_LENGTH) % 2;
    js_fail_if(
        generator, rule,
        js_printf(generator, "%s %c %zu", MEASURES[row].size, is_maximum ? '>' : '<', rule->limit),
        js_printf(generator, "must have at %s %zu %s", is_maximum ? "most" : "least", rule->limit,
                  rule->limit == 1 ? MEASURES[row].one : MEASURES[row].many));
}

static void write_pattern(Generator *generator, const Rule *rule) {
    const Value *source = rule_operand(rule);
    js_fail_if(generator, rule,
               js_printf(generator, "!matches(%s, value)",
                         js_pattern(generator, rule, rule->pattern, source)),
               js_printf(generator, "must match the pattern %s", js_brief(generator, source)));
}

/* `keys` is NULL for whole items. */
static void write_unique(Generator *generator, const Rule *rule, const Value *keys) {
    js_line(generator, "unique(value, %s, %s, %s);", keys ? js_literal(generator, keys) : "null",
            js_is_lenient(generator, LENIENT_NUMBERS) ? "toNumber" : "null",
            js_rule_pointer(generator, rule));
}

static void write_required(Generator *generator, const Rule *rule, const Value *names,
                           const char *reason) {
    FOR_ITEMS (name, names)
        js_fail_if(
            generator, rule, js_printf(generator, "!has(value, %s)", js_literal(generator, name)),
            js_printf(generator, "must have the property %s%s", js_brief(generator, name), reason));
}

static void write_dependent_required(Generator *generator, const Rule *rule) {
    FOR_MEMBERS (key, rule_operand(rule)) {
        if (key[1].kind != KIND_ARRAY || !key[1].length)
            continue;
        js_line(generator, "if (has(value, %s)) {", js_literal(generator, key));
        write_required(generator, rule, key + 1,
                       js_printf(generator, ", since it has %s", js_brief(generator, key)));
        js_line(generator, "}");
    }
}

void js_write_assertion(Generator *generator, const Rule *rule) {
    switch (rule->kind) {
    case RULE_FALSE: write_false(generator, rule); break;
    case RULE_TYPE: write_type(generator, rule); break;
    case RULE_CONST:
    case RULE_ENUM: write_choices(generator, rule); break;
    case RULE_MULTIPLE_OF:
    case RULE_MINIMUM:
    case RULE_MAXIMUM:
    case RULE_EXCLUSIVE_MINIMUM:
    case RULE_EXCLUSIVE_MAXIMUM: write_bound(generator, rule); break;
    case RULE_MIN_LENGTH:
    case RULE_MAX_LENGTH:
    case RULE_MIN_ITEMS:
    case RULE_MAX_ITEMS:
    case RULE_MIN_PROPERTIES:
    case RULE_MAX_PROPERTIES: write_size(generator, rule); break;
    case RULE_PATTERN: write_pattern(generator, rule); break;
    case RULE_UNIQUE_ITEMS: write_unique(generator, rule, NULL); break;
    case RULE_UNIQUE_KEYS:
        FOR_ITEMS (keys, rule_operand(rule))
            write_unique(generator, rule, keys);
        break;
    case RULE_REQUIRED: write_required(generator, rule, rule_operand(rule), ""); break;
    case RULE_DEPENDENT_REQUIRED: write_dependent_required(generator, rule); break;
    case RULE_UNAVAILABLE:
        generator->has_unavailable = true;
        js_line(generator, "unavailable(%s);", js_rule_pointer(generator, rule));
        break;
    default: break;
    }
}
