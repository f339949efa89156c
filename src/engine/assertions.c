/* What each assertion means. The plan and the walk both come here. */
#include "engine/evaluation.h"

#include "base/quote.h"
#include "base/utf8.h"

static bool spend_on_text(Engine *engine, const Value *value) {
    return spend(engine, 1 + value->length / BYTES_PER_STEP);
}

static bool never(Engine *engine, const Rule *rule, const Value *value) {
    (void)value;
    return rule->loop && give_up_on_loop(engine, rule->loop);
}

/* Passes, and leaves word that it cannot be relied on: see `unavailable` in evaluation.h. */
static bool is_undecided(Engine *engine, const Rule *rule, const Value *value) {
    (void)value;
    note_undecided(engine, rule->unavailable);
    return true;
}

static bool has_type(Engine *engine, const Rule *rule, const Value *value) {
    Value meant;
    if (rule->types & value->kind)
        return true;
    if (!engine->leniency || !(value->kind & (KIND_STRING | KIND_INTEGER)) ||
        !spend_on_text(engine, value))
        return false;
    return (value_as_number(value, engine->leniency, &meant) && rule->types & meant.kind) ||
           (value_as_boolean(value, engine->leniency, &meant) && rule->types & meant.kind);
}

static bool is_among_choices(Engine *engine, const Rule *rule, const Value *value) {
    if (!(rule->choices->kinds & value->kind) ||
        !spend(engine, value->kind & KINDS_CONTAINER ? steps_to_read(value)
                                                     : value->length / BYTES_PER_STEP))
        return false;
    Value meant;
    return choices_find(rule->choices, value) != NOT_FOUND ||
           (engine->leniency && value_as_boolean(value, engine->leniency, &meant) &&
            choices_find(rule->choices, &meant) != NOT_FOUND);
}

/* Under --stringy-numbers these rules see strings too, and leave alone those that are no number. */
static bool is_other_string(const Value *value) {
    Value number;
    return value->kind == KIND_STRING && !value_as_number(value, LENIENT_NUMBERS, &number);
}

static bool is_multiple(Engine *engine, const Rule *rule, const Value *value) {
    /* A step that is too long for a machine word takes long division. */
    size_t digits = rule->number->digits.length;
    return spend(engine, (value->length + 4 * digits) * (1 + digits / 8)) &&
           (is_other_string(value) || decimal_is_multiple(value_decimal(value), *rule->number));
}

static ALWAYS_INLINE bool is_on_right_side(RuleKind bound, int64_t order) {
    switch (bound) {
    case RULE_MINIMUM: return order >= 0;
    case RULE_MAXIMUM: return order <= 0;
    case RULE_EXCLUSIVE_MINIMUM: return order > 0;
    default: return order < 0;
    }
}

static NEVER_INLINE bool is_exactly_within(Engine *engine, const Rule *rule, const Value *value) {
    if (!spend_on_text(engine, value))
        return false;
    if (is_other_string(value))
        return true;
    Decimal number = value_decimal(value);
    return !number.not_a_number &&
           is_on_right_side(rule->kind, decimal_compare(number, *rule->number));
}

/* Most numbers are told from a bound by their whole parts. */
static bool is_within_bound(Engine *engine, const Rule *rule, const Value *value) {
    int64_t rank;
    if (LIKELY(value_rank(value, &rank) && (rank != rule->rank || rank % 2 == 0)))
        return is_on_right_side(rule->kind, rank - rule->rank);
    return is_exactly_within(engine, rule, value);
}

/* A character takes one to four bytes, so the length in bytes mostly settles these two. */
static bool is_long_enough(Engine *engine, const Rule *rule, const Value *value) {
    return (value->length + 3ULL) / 4 >= rule->limit ||
           (spend_on_text(engine, value) && utf8_count(value_text(value)) >= rule->limit);
}

static bool is_short_enough(Engine *engine, const Rule *rule, const Value *value) {
    return value->length <= rule->limit ||
           (spend_on_text(engine, value) && utf8_count(value_text(value)) <= rule->limit);
}

static bool has_enough(Engine *engine, const Rule *rule, const Value *value) {
    (void)engine;
    return value->length >= rule->limit;
}

static bool has_few_enough(Engine *engine, const Rule *rule, const Value *value) {
    (void)engine;
    return value->length <= rule->limit;
}

static NEVER_INLINE bool match_again(Engine *engine, const Regex *pattern, const Value *string) {
    Match match = MATCH_GAVE_UP;
    bool is_out_of_steps = engine->steps < 0;
    while (match == MATCH_GAVE_UP && is_out_of_steps && find_more_steps(engine)) {
        match = regex_match(engine->matcher, pattern, value_text(string), &engine->steps);
        is_out_of_steps = engine->steps < 0;
    }
    if (match != MATCH_GAVE_UP)
        return match == MATCH_YES;
    Buffer source = {0};
    buffer_add_quoted(&source, regex_source(pattern), 80);
    engine->has_given_up = false;
    if (is_out_of_steps)
        give_up(
            engine,
            "matching the pattern %s takes more than the limit of %lld steps; --max-steps raises it",
            buffer_string(&source), (long long)engine->granted);
    else
        give_up(engine, "matching the pattern %s goes past the fixed limit on a match's memory",
                buffer_string(&source));
    buffer_free(&source);
    return false;
}

bool pattern_matches(Engine *engine, const Regex *pattern, const Value *string) {
    if (!spend_on_text(engine, string))
        return false;
    if (UNLIKELY(!engine->matcher))
        engine->matcher = matcher_new();
    Match match = regex_match(engine->matcher, pattern, value_text(string), &engine->steps);
    return LIKELY(match != MATCH_GAVE_UP) ? match == MATCH_YES
                                          : match_again(engine, pattern, string);
}

static bool matches_pattern(Engine *engine, const Rule *rule, const Value *value) {
    return pattern_matches(engine, rule->pattern, value);
}

/* Enough for the slowest format, which is a host name in another script. */
enum { STEPS_PER_FORMAT_BYTE = 2 };

static bool has_format(Engine *engine, const Rule *rule, const Value *value) {
    const FormatCheck *check = rule->format;
    if (check->built_in)
        return spend(engine, STEPS_PER_FORMAT_BYTE * (size_t)value->length) &&
               check->built_in->check(value_text(value));
    return check->pattern
               ? pattern_matches(engine, check->pattern, value)
               : hook_accepts(engine, check->hook, value_text(value), &engine->hook_output);
}

/* An object has no key twice, so it is enough to count. */
static bool has_required(Engine *engine, const Rule *rule, const Value *value) {
    size_t found = 0;
    FOR_MEMBERS (key, value)
        found += name_table_find_key(rule->names, key) != NOT_FOUND;
    return spend(engine, value->length) && found == rule->names->count;
}

static bool are_present(const NameTable *names, const bool *is_present, const Value *list) {
    FOR_ITEMS (name, list)
        if (!is_present[name_table_find(names, name)])
            return false;
    return true;
}

static bool has_dependents(Engine *engine, const Rule *rule, const Value *value) {
    const NameTable *names = rule->names;
    ArenaMark mark = arena_mark(&engine->scratch);
    bool *is_present = NULL, holds = spend(engine, value->length + names->count);
    FOR_MEMBERS (key, value) {
        size_t number = name_table_find_key(names, key);
        if (number == NOT_FOUND)
            continue;
        is_present = is_present ? is_present : ARENA_ARRAY(&engine->scratch, bool, names->count);
        is_present[number] = true;
    }
    if (is_present)
        FOR_MEMBERS (key, rule_operand(rule))
            if (key[1].kind == KIND_ARRAY && is_present[name_table_find_key(names, key)])
                holds = holds && are_present(names, is_present, key + 1);
    arena_rewind(&engine->scratch, mark);
    return holds;
}

Assertion *const ASSERTIONS[RULE_REF] = {
    [RULE_FALSE] = never,
    [RULE_TYPE] = has_type,
    [RULE_CONST] = is_among_choices,
    [RULE_ENUM] = is_among_choices,
    [RULE_MULTIPLE_OF] = is_multiple,
    [RULE_MINIMUM] = is_within_bound,
    [RULE_MAXIMUM] = is_within_bound,
    [RULE_EXCLUSIVE_MINIMUM] = is_within_bound,
    [RULE_EXCLUSIVE_MAXIMUM] = is_within_bound,
    [RULE_MIN_LENGTH] = is_long_enough,
    [RULE_MAX_LENGTH] = is_short_enough,
    [RULE_MIN_ITEMS] = has_enough,
    [RULE_MAX_ITEMS] = has_few_enough,
    [RULE_MIN_PROPERTIES] = has_enough,
    [RULE_MAX_PROPERTIES] = has_few_enough,
    [RULE_PATTERN] = matches_pattern,
    [RULE_FORMAT] = has_format,
    [RULE_UNIQUE_ITEMS] = has_unique_items,
    [RULE_UNIQUE_KEYS] = has_unique_keys,
    [RULE_REQUIRED] = has_required,
    [RULE_DEPENDENT_REQUIRED] = has_dependents,
    [RULE_UNAVAILABLE] = is_undecided,
};
