/* Values, lists and the demands of rules, in words. */
#include "fault/phrase.h"

#include "base/quote.h"
#include "base/utf8.h"
#include "document/writer.h"
#include "fault/applied.h"

enum { VALUE_LENGTH = 60, PATTERN_LENGTH = 100, SERIES_LENGTH = 160 };

void phrase_value(Buffer *out, const Value *value) {
    if (value->kind == KIND_STRING)
        buffer_add_quoted(out, value_text(value), VALUE_LENGTH);
    else
        json_write_brief(out, value, VALUE_LENGTH);
}

void phrase_count(Buffer *out, size_t count, const char *noun) {
    buffer_add_unsigned(out, count);
    buffer_add_byte(out, ' ');
    buffer_add_string(out, noun);
    if (count == 1)
        return;
    bool ends_in_y = out->data[out->length - 1] == 'y';
    out->length -= ends_in_y;
    buffer_add_string(out, ends_in_y ? "ies" : "s");
}

bool series_is_full(const Series *series) {
    return series->count == SERIES_LONGEST ||
           (series->count > 1 && series->out->length - series->starts[0] > SERIES_LENGTH);
}

bool series_begin_entry(Series *series) {
    if (series_is_full(series)) {
        series->left_out++;
        return false;
    }
    if (series->count)
        buffer_add(series->out, TEXT(", "));
    series->starts[series->count] = series->out->length;
    return true;
}

static Text series_entry(const Series *series, size_t index) {
    return text_slice(buffer_text(series->out), series->starts[index], series->ends[index]);
}

void series_end_entry(Series *series) {
    series->ends[series->count] = series->out->length;
    for (size_t i = 0; i < series->count; i++) {
        if (text_equal(series_entry(series, i), series_entry(series, series->count))) {
            series->out->length = series->ends[series->count - 1];
            return;
        }
    }
    series->count++;
}

void series_add_value(Series *series, const Value *value) {
    if (series_begin_entry(series)) {
        phrase_value(series->out, value);
        series_end_entry(series);
    }
}

void series_finish(Series *series) {
    Buffer *out = series->out;
    Text conjunction = text_of(series->conjunction);
    if (series->left_out) {
        buffer_add(out, conjunction);
        buffer_add_unsigned(out, series->left_out);
        buffer_add(out, TEXT(" more"));
    } else if (series->count > 1) {
        size_t comma = series->ends[series->count - 2], last = series->starts[series->count - 1];
        size_t length = out->length - last;
        buffer_reserve(out, conjunction.length);
        memmove(out->data + comma + conjunction.length, out->data + last, length);
        memcpy(out->data + comma, conjunction.data, conjunction.length);
        out->length = comma + conjunction.length + length;
    }
}

/* Adds the items or keys of a container without walking those that are only counted. */
static void series_add_all(Series *series, const Value *container) {
    const Value *entry = container + 1;
    size_t left = container->length;
    for (; left > 0 && !series_is_full(series); left--) {
        series_add_value(series, entry);
        entry = value_next(entry + (container->kind == KIND_OBJECT));
    }
    series->left_out += left;
}

void phrase_names(Buffer *out, const Value *container, const char *conjunction) {
    Series series = {.out = out, .conjunction = conjunction};
    series_add_all(&series, container);
    series_finish(&series);
}

static const struct {
    Kinds kinds;
    Text words;
} TYPES[] = {
    {KIND_STRING, TEXT_CONSTANT("a string")},    {KINDS_NUMBER, TEXT_CONSTANT("a number")},
    {KIND_INTEGER, TEXT_CONSTANT("an integer")}, {KIND_BOOLEAN, TEXT_CONSTANT("a boolean")},
    {KIND_OBJECT, TEXT_CONSTANT("an object")},   {KIND_ARRAY, TEXT_CONSTANT("an array")},
    {KIND_NULL, TEXT_CONSTANT("null")},
};

static void series_add_types(Series *series, Kinds types) {
    for (size_t i = 0; types && i < COUNT_OF(TYPES); i++) {
        if ((types & TYPES[i].kinds) == TYPES[i].kinds && series_begin_entry(series)) {
            buffer_add(series->out, TYPES[i].words);
            series_end_entry(series);
            types &= (Kinds)~TYPES[i].kinds;
        }
    }
}

/* The words before a rule's operand, and what the operand counts, if anything. */
static const struct {
    const char *before, *noun;
} DEMANDS[] = {
    [RULE_MULTIPLE_OF] = {"a multiple of ", NULL},
    [RULE_MINIMUM] = {"a number of at least ", NULL},
    [RULE_MAXIMUM] = {"a number of at most ", NULL},
    [RULE_EXCLUSIVE_MINIMUM] = {"a number greater than ", NULL},
    [RULE_EXCLUSIVE_MAXIMUM] = {"a number less than ", NULL},
    [RULE_MIN_LENGTH] = {"a string of at least ", "character"},
    [RULE_MAX_LENGTH] = {"a string of at most ", "character"},
    [RULE_MIN_ITEMS] = {"an array of at least ", "item"},
    [RULE_MAX_ITEMS] = {"an array of at most ", "item"},
    [RULE_MIN_PROPERTIES] = {"an object with at least ", "property"},
    [RULE_MAX_PROPERTIES] = {"an object with at most ", "property"},
    [RULE_PATTERN] = {"a string matching ", NULL},
    [RULE_FORMAT] = {"a string in the format ", NULL},
};

static bool has_demand(const Rule *rule) {
    return rule->kind < COUNT_OF(DEMANDS) && DEMANDS[rule->kind].before;
}

static bool can_phrase(const Rule *rule) {
    return rule && (has_demand(rule) || rule_is_constant(rule) || rule->kind == RULE_REQUIRED ||
                    (rule->kind == RULE_TYPE && !rule->branch_count));
}

static void add_demand(Buffer *out, const Rule *rule) {
    if (has_demand(rule)) {
        buffer_add_string(out, DEMANDS[rule->kind].before);
        if (DEMANDS[rule->kind].noun)
            phrase_count(out, rule->limit, DEMANDS[rule->kind].noun);
        else if (rule->kind == RULE_PATTERN)
            phrase_pattern(out, rule_operand(rule));
        else
            phrase_value(out, rule_operand(rule));
    } else if (rule->kind == RULE_REQUIRED) {
        buffer_add(out, TEXT("an object with "));
        phrase_names(out, rule_operand(rule), " and ");
    } else if (rule->kind == RULE_NOT && can_phrase(applied_sole_rule(rule->branches[0].schema))) {
        buffer_add(out, TEXT("anything but "));
        phrase_schema(out, rule->branches[0].schema);
    } else {
        buffer_add(out, TEXT("a value that passes "));
        phrase_value(out, rule->keyword);
    }
}

void phrase_pattern(Buffer *out, const Value *pattern) {
    Text text = value_text(pattern);
    buffer_add_byte(out, '/');
    buffer_add_safe(out, text_shortened(text, PATTERN_LENGTH));
    buffer_add_string(out, text.length > PATTERN_LENGTH ? ".../" : "/");
}

void series_add_rule(Series *series, const Rule *rule) {
    if (rule->kind == RULE_TYPE) {
        series_add_types(series, rule->types);
    } else if (rule->kind == RULE_CONST) {
        series_add_value(series, rule_operand(rule));
    } else if (rule->kind == RULE_ENUM) {
        series_add_all(series, rule_operand(rule));
    } else if (series_begin_entry(series)) {
        if (rule->kind == RULE_PATTERN && series->count && series->patterns_end == series->count)
            phrase_pattern(series->out, rule_operand(rule));
        else
            add_demand(series->out, rule);
        series_end_entry(series);
        series->patterns_end = rule->kind == RULE_PATTERN ? series->count : 0;
    }
}

/* One type is by far the commonest demand, and needs no list. */
void phrase_rule(Buffer *out, const Rule *rule) {
    for (size_t i = 0; rule->kind == RULE_TYPE && i < COUNT_OF(TYPES); i++) {
        if (rule->types == TYPES[i].kinds) {
            buffer_add(out, TYPES[i].words);
            return;
        }
    }
    Series series = {.out = out, .conjunction = " or "};
    series_add_rule(&series, rule);
    series_finish(&series);
}

bool phrase_schema(Buffer *out, const Schema *schema) {
    const Rule *rule = applied_sole_rule(schema);
    if (can_phrase(rule) || (rule && rule->kind == RULE_NOT &&
                             can_phrase(applied_sole_rule(rule->branches[0].schema)))) {
        phrase_rule(out, rule);
        return true;
    }
    if (!rule || !rule_is_choice(rule) || rule->branch_count > SERIES_LONGEST)
        return false;
    for (size_t i = 0; i < rule->branch_count; i++)
        if (!can_phrase(applied_sole_rule(rule->branches[i].schema)))
            return false;
    Series series = {.out = out, .conjunction = " or "};
    for (size_t i = 0; i < rule->branch_count; i++)
        series_add_rule(&series, applied_sole_rule(rule->branches[i].schema));
    series_finish(&series);
    return true;
}

bool phrase_branch_name(Buffer *out, const Schema *schema) {
    const Value *title = applied_text(schema, TEXT("title"));
    const Rule *reference = schema_rule(schema, RULE_REF);
    Text name = title ? value_text(title) : TEXT("");
    if (!title && reference) {
        name = value_text(rule_operand(reference));
        for (size_t slash; (slash = text_find(name, '/')) < name.length;)
            name = text_from(name, slash + 1);
    }
    if (name.length <= 1)
        return false;
    buffer_add_quoted(out, name, VALUE_LENGTH);
    return true;
}
