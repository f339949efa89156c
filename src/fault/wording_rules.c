/* The sentence for each kind of rule that fails for a reason of its own. */
#include "fault/wording.h"

#include "base/quote.h"
#include "fault/applied.h"
#include "fault/condition.h"
#include "fault/phrase.h"

typedef struct Wording Wording;

struct Wording {
    void (*add)(Buffer *out, const Finding *finding, const Wording *wording);
    const char *words, *noun;
};

static void add_expected(Buffer *out, const Finding *finding, const Wording *wording) {
    (void)wording;
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_ENUM && rule_operand(rule)->length == 0) {
        buffer_add(out, TEXT("no value is allowed by an empty enum"));
        return;
    }
    buffer_add(out, TEXT("expected "));
    phrase_rule(out, rule);
    buffer_add(out, TEXT(", found "));
    phrase_found(out, finding->instance, rule->kind == RULE_TYPE ? 0 : rule->choices->kinds);
}

static void add_bound(Buffer *out, const Finding *finding, const Wording *wording) {
    phrase_value(out, finding->instance);
    buffer_add_string(out, wording->words);
    phrase_value(out, rule_operand(finding->rule));
}

static void add_size(Buffer *out, const Finding *finding, const Wording *wording) {
    const Value *value = finding->instance;
    phrase_subject(out, value);
    buffer_add(out, TEXT(" has "));
    phrase_count(out, value->kind == KIND_STRING ? utf8_count(value_text(value)) : value->length,
                 wording->noun);
    buffer_add_string(out, wording->words);
    phrase_value(out, rule_operand(finding->rule));
}

static void add_pattern(Buffer *out, const Finding *finding, const Wording *wording) {
    phrase_value(out, finding->instance);
    buffer_add_string(out, wording->words);
    phrase_pattern(out, rule_operand(finding->rule));
}

static void add_format(Buffer *out, const Finding *finding, const Wording *wording) {
    phrase_value(out, finding->instance);
    buffer_add_string(out, wording->words);
    buffer_add_safe(out, value_text(rule_operand(finding->rule)));
    const Format *format = finding->rule->format->built_in;
    if (format && format->example) {
        buffer_add(out, TEXT(", such as "));
        buffer_add_quoted(out, text_of(format->example), SIZE_MAX);
    }
}

static void add_duplicates(Buffer *out, const Finding *finding, const Wording *wording) {
    buffer_printf(out, "items %zu and %zu %s", finding->first, finding->second, wording->words);
    const Value *item = value_item(finding->instance, finding->first);
    if (finding->rule->kind == RULE_UNIQUE_KEYS)
        phrase_names(out, finding->operand, " and ");
    else if (item)
        phrase_value(out, item);
    buffer_add_string(out, wording->noun);
}

static void add_words(Buffer *out, const Finding *finding, const Wording *wording) {
    (void)finding;
    buffer_add_string(out, wording->words);
}

static void add_branch_label(Buffer *out, const Rule *rule, size_t index) {
    const Schema *schema = rule->branches[index].schema;
    buffer_printf(out, "%.*s/%zu (", TEXT_ARGS(value_text(rule->keyword)), index);
    if (!phrase_branch_name(out, schema) && !phrase_schema(out, schema)) {
        const Rule *required = applied_rule(schema, RULE_REQUIRED);
        if (!required || !required->names->count) {
            out->length -= strlen(" (");
            return;
        }
        phrase_rule(out, required);
    }
    buffer_add_byte(out, ')');
}

static void add_choice(Buffer *out, const Finding *finding, const Wording *wording) {
    (void)wording;
    const Rule *rule = finding->rule;
    phrase_subject(out, finding->instance);
    if (rule->kind != RULE_ONE_OF || finding->count < 2) {
        buffer_add(out, TEXT(" matches none of "));
        phrase_count(out, rule->branch_count, "alternative");
        return;
    }
    buffer_add(out, TEXT(" matches both "));
    add_branch_label(out, rule, finding->first);
    buffer_add(out, TEXT(" and "));
    add_branch_label(out, rule, finding->second);
    buffer_add(out, TEXT(", but must match exactly one"));
}

static void add_not(Buffer *out, const Finding *finding, const Wording *wording) {
    const Schema *schema = finding->rule->branches[0].schema;
    const Rule *sole = applied_sole_rule(schema);
    phrase_subject(out, finding->instance);
    if (sole && rule_is_constant(sole)) {
        buffer_add(out, TEXT(" is not allowed here"));
        return;
    }
    if (sole && sole->kind == RULE_PATTERN && finding->instance->kind == KIND_STRING) {
        buffer_add(out, TEXT(" must not match the pattern "));
        phrase_pattern(out, rule_operand(sole));
        return;
    }
    size_t start = out->length;
    buffer_add(out, TEXT(" must not be "));
    if (phrase_schema(out, schema))
        return;
    out->length = start;
    buffer_add(out, TEXT(" is not allowed when "));
    if (finding->instance->kind == KIND_OBJECT && condition_add(out, schema, finding->instance))
        return;
    out->length = start;
    buffer_add(out, TEXT(" must not match "));
    if (!phrase_branch_name(out, schema))
        buffer_add_string(out, wording->words);
}

static void add_contains(Buffer *out, const Finding *finding, const Wording *wording) {
    const Contains *contains = finding->rule->contains;
    const Schema *schema = finding->rule->branches[0].schema;
    bool too_few = finding->count < contains->min;
    size_t limit = too_few ? contains->min : contains->max;
    buffer_add_string(out, too_few ? "expected at least " : "expected at most ");
    phrase_count(out, limit, "item");
    size_t start = out->length;
    buffer_add_string(out, limit == 1 ? " that is " : " that are each ");
    if (!phrase_schema(out, schema)) {
        out->length = start;
        buffer_add(out, TEXT(" where "));
        if (!condition_add(out, schema, NULL)) {
            out->length = start;
            buffer_add_string(out, wording->words);
        }
    }
    buffer_printf(out, ", found %zu", finding->count);
}

static void add_content(Buffer *out, const Finding *finding, const Wording *wording) {
    const Value *keyword = finding->keyword ? finding->keyword : finding->rule->keyword;
    phrase_value(out, finding->instance);
    if (keyword == finding->rule->content->schema) {
        buffer_add(out, TEXT(" has content that does not match its schema"));
        return;
    }
    buffer_add_string(out, wording->words);
    phrase_value(out, keyword + 1);
    if (finding->note.length) {
        buffer_add(out, TEXT(": "));
        buffer_add_safe(out, finding->note);
    }
}

static const char FEWER[] = ", fewer than the minimum ", MORE[] = ", more than the maximum ";

static const Wording WORDINGS[] = {
    [RULE_FALSE] = {add_words, "no value is allowed here", NULL},
    [RULE_TYPE] = {add_expected, NULL, NULL},
    [RULE_CONST] = {add_expected, NULL, NULL},
    [RULE_ENUM] = {add_expected, NULL, NULL},
    [RULE_MULTIPLE_OF] = {add_bound, " is not a multiple of ", NULL},
    [RULE_MINIMUM] = {add_bound, " is less than the minimum ", NULL},
    [RULE_MAXIMUM] = {add_bound, " is greater than the maximum ", NULL},
    [RULE_EXCLUSIVE_MINIMUM] = {add_bound, " is not greater than the exclusive minimum ", NULL},
    [RULE_EXCLUSIVE_MAXIMUM] = {add_bound, " is not less than the exclusive maximum ", NULL},
    [RULE_MIN_LENGTH] = {add_size, FEWER, "character"},
    [RULE_MAX_LENGTH] = {add_size, MORE, "character"},
    [RULE_MIN_ITEMS] = {add_size, FEWER, "item"},
    [RULE_MAX_ITEMS] = {add_size, MORE, "item"},
    [RULE_MIN_PROPERTIES] = {add_size, FEWER, "property"},
    [RULE_MAX_PROPERTIES] = {add_size, MORE, "property"},
    [RULE_PATTERN] = {add_pattern, " does not match the pattern ", NULL},
    [RULE_FORMAT] = {add_format, " is not a valid ", NULL},
    [RULE_UNIQUE_ITEMS] = {add_duplicates, "are both ", "; items must be unique"},
    [RULE_UNIQUE_KEYS] = {add_duplicates, "have the same ", ", which must be unique"},
    [RULE_REQUIRED] = {add_words, "a required property is missing", NULL},
    [RULE_DEPENDENT_REQUIRED] = {add_words, "a property that another requires is missing", NULL},
    [RULE_ANY_OF] = {add_choice, NULL, NULL},
    [RULE_ONE_OF] = {add_choice, NULL, NULL},
    [RULE_NOT] = {add_not, "the schema under \"not\"", NULL},
    [RULE_CONTENT] = {add_content, " is not valid ", NULL},
    [RULE_CONTAINS] = {add_contains, " matching the schema under \"contains\"", NULL},
};

void wording_add_rule(Buffer *out, const Finding *finding) {
    RuleKind kind = finding->rule->kind;
    if (kind == RULE_TYPE && !finding->rule->types)
        kind = RULE_ANY_OF;
    if (kind < COUNT_OF(WORDINGS) && WORDINGS[kind].add)
        WORDINGS[kind].add(out, finding, &WORDINGS[kind]);
    else
        buffer_add(out, TEXT("a subschema failed"));
}
