/* Each rule as a statement or two about `value`. Rules for the same type share one `if`, and
 * whatever needs a loop is a call to a helper in js_runtime.js. */
#include "javascript/generator.h"

#include "document/writer.h"

enum { LONGEST_IN_MESSAGE = 120 };

PRINTF_LIKE(2, 3) static const char *format(Generator *generator, const char *layout, ...) {
    va_list arguments;
    va_start(arguments, layout);
    Text text = arena_vprintf(&generator->arena, layout, arguments);
    va_end(arguments);
    return text.data;
}

static const char *literal(Generator *generator, const Value *value) {
    Buffer out = {0};
    js_add_value(&out, value);
    return js_keep(generator, &out);
}

/* A value as a message shows it. */
static const char *brief(Generator *generator, const Value *value) {
    Buffer out = {0};
    json_write_brief(&out, value, LONGEST_IN_MESSAGE);
    return js_keep(generator, &out);
}

static const char *branch(Generator *generator, const Rule *rule, size_t index) {
    return js_function(generator, rule->branches[index].schema, rule);
}

/* An array of the functions of all the branches. */
static const char *branches(Generator *generator, const Rule *rule) {
    Buffer out = {0};
    for (size_t i = 0; i < rule->branch_count; i++)
        buffer_printf(&out, "%s%s", i ? ", " : "", branch(generator, rule, i));
    return format(generator, "[%s]", js_keep(generator, &out));
}

static const char *pointer_of(Generator *generator, const Rule *rule) {
    return js_pointer(generator, rule->owner->resource, rule->keyword);
}

/* Blames `key`, which is the rule's own keyword or one beside it. */
static void fail_at_if(Generator *generator, const Rule *rule, const Value *key,
                       const char *condition, const char *message) {
    Buffer quoted = {0};
    js_add_string(&quoted, text_of(message));
    js_line(generator, "if (%s)", condition);
    js_line(generator, "    fail(%s, %s, %s);", literal(generator, key),
            js_keep(generator, &quoted), js_pointer(generator, rule->owner->resource, key));
}

static void fail_if(Generator *generator, const Rule *rule, const char *condition,
                    const char *message) {
    fail_at_if(generator, rule, rule->keyword, condition, message);
}

static bool is_lenient(const Generator *generator, Leniency leniency) {
    return generator->program->options.leniency & leniency;
}

static const char *as_number(const Generator *generator) {
    return is_lenient(generator, LENIENT_NUMBERS) ? "toNumber(value)" : "value";
}

/* Patterns. */

/* The first edition of ECMAScript that can compile the pattern, or a later one. */
static unsigned year_of_pattern(const Regex *regex) {
    static const struct {
        const char *start;
        unsigned year;
    } FEATURES[] = {{"\\u{", 2015}, {"\\p{", 2018}, {"\\P{", 2018}, {"(?<", 2018},
                    {"(?i", 2025},  {"(?m", 2025},  {"(?s", 2025},  {"(?-", 2025}};
    unsigned year = 0;
    for (Text rest = regex_source(regex); rest.length;
         rest = text_from(rest, rest.data[0] == '\\' ? 2 : 1))
        for (size_t i = 0; i < COUNT_OF(FEATURES); i++)
            if (FEATURES[i].year > year && text_starts_with(rest, text_of(FEATURES[i].start)))
                year = FEATURES[i].year;
    return year;
}

/* The name of the pattern's constant. `written` is where it stands in the rule's source. */
static const char *pattern(Generator *generator, const Rule *rule, const Regex *regex,
                           const Value *written) {
    enum { YEAR_OF_PROPERTY_ESCAPES = 2018 };
    void **name = map_slot(&generator->patterns, regex_source(regex));
    if (*name)
        return *name;
    unsigned year = generator->options->ecma_year, needed = year_of_pattern(regex);
    if (year && year < needed)
        problems_add(
            generator->problems, STATUS_OK, source_place(rule->owner->resource->source, written),
            "this pattern needs ECMAScript %u, and is skipped where it cannot be compiled", needed);
    bool is_sure = year >= YEAR_OF_PROPERTY_ESCAPES && year >= needed;
    const char *expression =
        format(generator, "%s(%s, \"%s\")", is_sure ? "new RegExp" : "patternOrNull",
               literal(generator, written), regex_is_legacy(regex) ? "" : "u");
    return *name = (void *)js_constant(generator, "PATTERN", expression);
}

static const char *branch_pattern(Generator *generator, const Rule *rule, size_t index) {
    return pattern(generator, rule, rule->branches[index].pattern, rule->branches[index].name);
}

/* Assertions. */

/* `false` has no keyword, so it takes that of the rule that applies it to a member or an item. */
static void write_false(Generator *generator, const Rule *rule) {
    if (rule->loop) {
        js_line(generator, "endless(%s);", pointer_of(generator, rule));
        return;
    }
    const Schema *schema = rule->owner;
    const Rule *caller = generator->functions[schema->number].caller;
    bool is_inside = caller && !rule_is_in_place(caller);
    js_line(generator, "fail(%s, \"is not allowed\", %s);",
            is_inside ? literal(generator, caller->keyword) : "\"false\"",
            js_pointer(generator, schema->resource, schema->value));
}

static void add_joined(Buffer *out, const char *separator, const char *next) {
    buffer_printf(out, "%s%s", out->length ? separator : "", next);
}

static void write_type(Generator *generator, const Rule *rule) {
    const char *number = as_number(generator);
    const char *boolean = is_lenient(generator, LENIENT_BOOLEANS) ? "toBoolean(value)" : "value";
    const struct {
        Kinds kinds;
        const char *name, *is_not;
    } TYPES[] = {
        {KIND_STRING, "a string", "typeof value !== \"string\""},
        {KINDS_NUMBER, "a number", format(generator, "typeof %s !== \"number\"", number)},
        {KIND_INTEGER, "an integer", format(generator, "!isInteger(%s)", number)},
        {KIND_BOOLEAN, "a boolean", format(generator, "typeof %s !== \"boolean\"", boolean)},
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
        add_joined(&condition, " && ", TYPES[i].is_not);
        add_joined(&names, " or ", TYPES[i].name);
    }
    if (rule->branch_count) {
        add_joined(&condition, " && ",
                   format(generator, "!countPassing(%s, value, 1)", branches(generator, rule)));
        add_joined(&names, " or ", "a value that a schema of the list accepts");
    }
    const char *test = js_keep(generator, &condition), *wanted = js_keep(generator, &names);
    fail_if(generator, rule, *test ? test : "true",
            *test ? format(generator, "must be %s", wanted) : "is not allowed");
}

static void write_choices(Generator *generator, const Rule *rule) {
    const Value *operand = rule_operand(rule);
    const char *value = literal(generator, operand), *shown = brief(generator, operand);
    const char *condition = format(generator, "value !== %s", value);
    bool is_const = rule->kind == RULE_CONST;
    if (!is_const || generator->program->options.leniency || operand->kind & KINDS_CONTAINER) {
        const char *test =
            js_constant(generator, "isChoice",
                        format(generator, is_const ? "among([%s]%s)" : "among(%s%s)", value,
                               is_lenient(generator, LENIENT_NUMBERS) ? ", toNumber" : ""));
        condition = is_lenient(generator, LENIENT_BOOLEANS) && rule->choices->kinds & KIND_BOOLEAN
                        ? format(generator, "!%s(value) && !%s(toBoolean(value))", test, test)
                        : format(generator, "!%s(value)", test);
    }
    fail_if(generator, rule, condition,
            format(generator, is_const ? "must be %s" : "must be one of %s", shown));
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
    const char *value = as_number(generator), *bound = literal(generator, rule_operand(rule));
    const char *relation = BOUNDS[rule->kind].relation;
    /* Negated, so that NaN, which an empty field of a form may give, fails too. */
    fail_if(generator, rule,
            relation ? format(generator, "!(%s %s %s)", value, relation, bound)
                     : format(generator, "!isMultiple(%s, %s)", value, bound),
            format(generator, "must be %s %s", BOUNDS[rule->kind].words,
                   brief(generator, rule_operand(rule))));
}

static void write_size(Generator *generator, const Rule *rule) {
    static const struct {
        const char *size, *one, *many;
    } MEASURES[] = {{"lengthOf(value)", "character", "characters"},
                    {"value.length", "item", "items"},
                    {"Object.keys(value).length", "property", "properties"}};
    size_t row = (rule->kind - RULE_MIN_LENGTH) / 2;
    bool is_maximum = (rule->kind - RULE_MIN_LENGTH) % 2;
    fail_if(generator, rule,
            format(generator, "%s %c %zu", MEASURES[row].size, is_maximum ? '>' : '<', rule->limit),
            format(generator, "must have at %s %zu %s", is_maximum ? "most" : "least", rule->limit,
                   rule->limit == 1 ? MEASURES[row].one : MEASURES[row].many));
}

static void write_pattern(Generator *generator, const Rule *rule) {
    const Value *source = rule_operand(rule);
    fail_if(
        generator, rule,
        format(generator, "!matches(%s, value)", pattern(generator, rule, rule->pattern, source)),
        format(generator, "must match the pattern %s", brief(generator, source)));
}

/* `keys` is NULL for whole items. */
static void write_unique(Generator *generator, const Rule *rule, const Value *keys) {
    js_line(generator, "unique(value, %s, %s, %s);", keys ? literal(generator, keys) : "null",
            is_lenient(generator, LENIENT_NUMBERS) ? "toNumber" : "null",
            pointer_of(generator, rule));
}

static void write_required(Generator *generator, const Rule *rule, const Value *names,
                           const char *reason) {
    FOR_ITEMS (name, names)
        fail_if(generator, rule, format(generator, "!has(value, %s)", literal(generator, name)),
                format(generator, "must have the property %s%s", brief(generator, name), reason));
}

static void write_dependent_required(Generator *generator, const Rule *rule) {
    FOR_MEMBERS (key, rule_operand(rule)) {
        if (key[1].kind != KIND_ARRAY || !key[1].length)
            continue;
        js_line(generator, "if (has(value, %s)) {", literal(generator, key));
        write_required(generator, rule, key + 1,
                       format(generator, ", since it has %s", brief(generator, key)));
        js_line(generator, "}");
    }
}

/* Applicators. */

static void write_dynamic_ref(Generator *generator, const Rule *rule) {
    Buffer candidates = {0};
    for (size_t i = 1; i < rule->branch_count; i++)
        add_joined(&candidates, ", ",
                   format(generator, "[%zu, %s]", rule->branches[i].schema->resource->number,
                          branch(generator, rule, i)));
    js_line(generator, "refer(outermost([%s], %s), value);", js_keep(generator, &candidates),
            branch(generator, rule, 0));
}

static void write_choice(Generator *generator, const Rule *rule) {
    bool is_one = rule->kind == RULE_ONE_OF;
    fail_if(generator, rule,
            format(generator, "countPassing(%s, value, %s", branches(generator, rule),
                   is_one ? "2) !== 1" : "1) === 0"),
            format(generator, "must match %s one of the alternatives",
                   is_one ? "exactly" : "at least"));
}

static const char *consequence(Generator *generator, const Schema *schema, RuleKind kind) {
    const Rule *rule = schema_rule(schema, kind);
    return rule ? branch(generator, rule, 0) : NULL;
}

static void write_if(Generator *generator, const Rule *rule) {
    const char *test = format(generator, "passes(%s, value)", branch(generator, rule, 0));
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
    const char *function = branch(generator, rule, index);
    const Value *name = rule->branches[index].name;
    if (rule->kind == RULE_PROPERTIES) {
        js_line(generator, "property(value, %s, %s);", literal(generator, name), function);
    } else if (rule->kind == RULE_PATTERN_PROPERTIES) {
        js_line(generator, "patternProperties(value, %s, %s);",
                branch_pattern(generator, rule, index), function);
    } else if (rule->kind == RULE_DEPENDENT_SCHEMAS) {
        js_line(generator, "if (has(value, %s))", literal(generator, name));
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
        add_joined(&names, ", ", literal(generator, named->branches[i].name));
    for (size_t i = 0; matched && i < matched->branch_count; i++)
        add_joined(&patterns, ", ", branch_pattern(generator, matched, i));
    const char *test = format(generator, "among([%s])", js_keep(generator, &names));
    js_line(generator, "additionalProperties(value, %s, [%s], %s);",
            named ? js_constant(generator, "isDeclaredName", test) : "null",
            js_keep(generator, &patterns), branch(generator, rule, 0));
}

static void write_contains(Generator *generator, const Rule *rule) {
    const Contains *contains = rule->contains;
    js_line(generator, "var count = countItems(value, %s, %s);", branch(generator, rule, 0),
            contains->evaluates ? "true" : "false");
    if (contains->min)
        fail_at_if(generator, rule, contains->min_keyword ? contains->min_keyword : rule->keyword,
                   format(generator, "count < %zu", contains->min),
                   format(generator,
                          "must have at least %zu of the items that \"contains\" describes",
                          contains->min));
    if (contains->max_keyword)
        fail_at_if(
            generator, rule, contains->max_keyword, format(generator, "count > %zu", contains->max),
            format(generator, "must have at most %zu of the items that \"contains\" describes",
                   contains->max));
}

static void write_call(Generator *generator, const Rule *rule, const char *helper) {
    js_line(generator, "%s(value, %s);", helper, branch(generator, rule, 0));
}

static void write_rule(Generator *generator, const Rule *rule) {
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
    case RULE_REF: js_line(generator, "refer(%s, value);", branch(generator, rule, 0)); break;
    case RULE_DYNAMIC_REF: write_dynamic_ref(generator, rule); break;
    case RULE_ANY_OF:
    case RULE_ONE_OF: write_choice(generator, rule); break;
    case RULE_NOT:
        fail_if(generator, rule, format(generator, "passes(%s, value)", branch(generator, rule, 0)),
                "must not match the schema under \"not\"");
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
        js_line(generator, "prefixItems(value, %s);", branches(generator, rule));
        break;
    case RULE_ITEMS:
        js_line(generator, "items(value, %zu, %s);", rule->limit, branch(generator, rule, 0));
        break;
    case RULE_CONTAINS: write_contains(generator, rule); break;
    case RULE_UNEVALUATED_PROPERTIES:
    case RULE_UNEVALUATED_ITEMS: write_call(generator, rule, "unevaluated"); break;
    case RULE_FORMAT:
    case RULE_CONTENT:
    case RULE_THEN:
    case RULE_ELSE:
    case RULE_ANNOTATION:
    case RULE_COMMENT: break;
    }
}

/* The test for the kind of value that the rule is about, or empty text if it is about all. */
static const char *guard_of(Generator *generator, const Rule *rule) {
    if (rule->kind >= RULE_MULTIPLE_OF && rule->kind <= RULE_EXCLUSIVE_MAXIMUM)
        return format(generator, "typeof %s === \"number\"", as_number(generator));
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
        write_rule(generator, rule);
    }
    if (*open)
        js_line(generator, "}");
}
