/* A schema's bounds, with those that `$ref` and `allOf` bring in, are narrowed to the tightest pair
 * for each measure. A pair with nothing between is blamed once, however many schemas share it. */
#include "lint/linter.h"

typedef struct Bound {
    const Schema *schema;
    const Value *key; /* NULL if there is no bound */
    Decimal number;
    bool is_exclusive;
} Bound;

typedef struct Range {
    Bound low, high;
} Range;

typedef enum Measure { NUMBERS, STRINGS, ARRAYS, OBJECTS, MEASURE_COUNT } Measure;

static const char *const NOUNS[] = {"number", "string", "array", "object"};

static const struct {
    RuleKind kind;
    Measure measure;
    bool is_low, is_exclusive;
} BOUNDS[] = {
    {RULE_MINIMUM, NUMBERS, true, false},        {RULE_EXCLUSIVE_MINIMUM, NUMBERS, true, true},
    {RULE_MAXIMUM, NUMBERS, false, false},       {RULE_EXCLUSIVE_MAXIMUM, NUMBERS, false, true},
    {RULE_MIN_LENGTH, STRINGS, true, false},     {RULE_MAX_LENGTH, STRINGS, false, false},
    {RULE_MIN_ITEMS, ARRAYS, true, false},       {RULE_MAX_ITEMS, ARRAYS, false, false},
    {RULE_MIN_PROPERTIES, OBJECTS, true, false}, {RULE_MAX_PROPERTIES, OBJECTS, false, false},
};

static Bound bound_at(const Schema *schema, const Value *key) {
    return (Bound){schema, key, value_decimal(key + 1), false};
}

/* A bound that a keyword sets by having so many parts, as `required` does. */
static Bound implied_bound(Linter *linter, const Rule *rule, size_t count) {
    Decimal number = decimal_parse(arena_printf(&linter->arena, "%zu", count));
    return (Bound){rule->owner, rule->keyword, number, false};
}

static void narrow(Range *range, bool is_low, Bound bound) {
    Bound *old = is_low ? &range->low : &range->high;
    int order = old->key ? decimal_compare(bound.number, old->number) : 0;
    if (!old->key || (is_low ? order > 0 : order < 0) || (order == 0 && bound.is_exclusive))
        *old = bound;
}

static Bound fewest_contained(Linter *linter, const Rule *rule) {
    const Value *key = rule->contains->min_keyword;
    return key ? bound_at(rule->owner, key) : implied_bound(linter, rule, 1);
}

static void narrow_by_rule(Linter *linter, Range *ranges, const Rule *rule) {
    for (size_t i = 0; i < COUNT_OF(BOUNDS); i++) {
        if (BOUNDS[i].kind != rule->kind)
            continue;
        Bound bound = bound_at(rule->owner, rule->keyword);
        bound.is_exclusive = BOUNDS[i].is_exclusive;
        narrow(&ranges[BOUNDS[i].measure], BOUNDS[i].is_low, bound);
    }
    if (rule->kind == RULE_REQUIRED)
        narrow(&ranges[OBJECTS], true, implied_bound(linter, rule, rule->names->count));
    else if (rule->kind == RULE_CONTAINS)
        narrow(&ranges[ARRAYS], true, fewest_contained(linter, rule));
    else if (rule->kind == RULE_ITEMS && rule->branches[0].schema->value->kind == KIND_BOOLEAN &&
             rule->branches[0].schema->rule_count)
        narrow(&ranges[ARRAYS], false, implied_bound(linter, rule, rule->limit));
}

static bool is_empty(const Range *range) {
    int order = decimal_compare(range->low.number, range->high.number);
    return order > 0 || (order == 0 && (range->low.is_exclusive || range->high.is_exclusive));
}

/* Says no unless both bounds are short enough for a double to keep them apart from any integer. */
static bool lacks_integers(Linter *linter, const Range *range) {
    enum { SAFE_DIGITS = 15 };
    double ends[2];
    for (size_t i = 0; i < 2; i++) {
        const Bound *bound = i ? &range->high : &range->low;
        if (bound->number.digits.length > SAFE_DIGITS ||
            llabs(bound->number.exponent) > SAFE_DIGITS)
            return false;
        ends[i] = strtod(arena_copy(&linter->arena, value_text(bound->key + 1)).data, NULL);
    }
    double whole = (double)(int64_t)ends[0];
    double first =
        whole < ends[0] || (whole == ends[0] && range->low.is_exclusive) ? whole + 1 : whole;
    return range->high.is_exclusive ? first >= ends[1] : first > ends[1];
}

static const char *describe(Linter *linter, const Bound *bound) {
    const Value *key = bound->key;
    bool has_number = key[1].kind & (KINDS_NUMBER | KIND_BOOLEAN);
    bool is_made_exclusive = bound->is_exclusive && key->text[0] != 'e';
    return arena_printf(&linter->arena, "%s%s%s%s", is_made_exclusive ? "the exclusive " : "",
                        lint_show(linter, key), has_number ? ": " : "",
                        has_number ? lint_show(linter, key + 1) : "")
        .data;
}

/* The warning goes where `schema` has one of the two bounds itself, if it does. */
static void blame(Linter *linter, const Schema *schema, const Range *range, const char *noun) {
    const Bound *here =
        range->low.schema != schema && range->high.schema == schema ? &range->high : &range->low;
    const Value *pair[] = {range->low.key, range->high.key};
    Text name = arena_copy(&linter->arena, (Text){(const char *)pair, sizeof pair});
    if (map_get(&linter->blamed, name))
        return;
    *map_slot(&linter->blamed, name) = linter;
    LINT_WARN(linter, here->schema, here->key, "no %s can meet both %s and %s", noun,
              describe(linter, &range->low), describe(linter, &range->high))
        ->rule = TEXT("impossible-bounds");
}

void lint_bounds(Linter *linter, const Schema *schema) {
    /* A lone `$ref` adds nothing to its target, which has its own turn. */
    if (schema->rule_count == 1 && schema->rules[0].kind == RULE_REF)
        return;
    joiner_add(&linter->joiner, schema, true);
    const Joined *joined = joiner_join(&linter->joiner);
    Range ranges[MEASURE_COUNT] = {0};
    bool wants_integer = false;
    for (size_t i = 0; i < joined->certain_count; i++) {
        FOR_RULES (rule, joined->members[i].schema) {
            narrow_by_rule(linter, ranges, rule);
            wants_integer |= rule->kind == RULE_TYPE && !rule->branch_count &&
                             rule->types & KIND_INTEGER && !(rule->types & KIND_FRACTION);
        }
    }
    joiner_free(&linter->joiner);
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        const Range *range = &ranges[measure];
        if (!range->low.key || !range->high.key)
            continue;
        if (is_empty(range))
            blame(linter, schema, range, NOUNS[measure]);
        else if (measure == NUMBERS && wants_integer && lacks_integers(linter, range))
            blame(linter, schema, range, "integer");
    }
    const Rule *contains = schema_rule(schema, RULE_CONTAINS);
    if (contains && contains->contains->min > contains->contains->max) {
        Range range = {fewest_contained(linter, contains),
                       bound_at(schema, contains->contains->max_keyword)};
        blame(linter, schema, &range, "array");
    }
}
