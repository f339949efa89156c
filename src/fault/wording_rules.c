/* The sentence for each kind of rule that fails for a reason of its own. */
#include "fault/message.h"

#include "base/quote.h"
#include "fault/condition.h"

static const char FEWER[] = "fewer", MORE[] = "more";

typedef struct Wording Wording;

struct Wording {
    void (*add)(const Message *message, const Finding *finding, const Wording *wording);
    const char *words, *noun;
};

static void add_expected(const Message *message, const Finding *finding, const Wording *wording) {
    (void)wording;
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_ENUM && rule_operand(rule)->length == 0) {
        message_add(message, "no value is allowed by an empty enum");
        return;
    }
    message_add(message, "expected ");
    phrase_rule(message->out, rule);
    message_add(message, ", found ");
    message_add_found(message, finding->instance,
                      rule->kind == RULE_TYPE ? 0 : rule->choices->kinds);
}

static void add_bound(const Message *message, const Finding *finding, const Wording *wording) {
    message_add_subject(message, finding->instance);
    message_add(message, wording->words);
    phrase_value(message->out, rule_operand(finding->rule));
}

/* The size of a list that only holds a secret gives nothing away. */
static void add_size(const Message *message, const Finding *finding, const Wording *wording) {
    const Value *value = finding->instance;
    bool is_string = value->kind == KIND_STRING;
    message_add_subject(message, value);
    message_add(message, " has ");
    if (is_string ? message_hides(message, value) : message->secrets->hiding != HIDE_SECRETS) {
        buffer_printf(message->out, "%s than ", wording->words);
        phrase_count(message->out, finding->rule->limit, wording->noun);
        return;
    }
    phrase_count(message->out, is_string ? utf8_count(value_text(value)) : value->length,
                 wording->noun);
    message_add(message,
                wording->words == FEWER ? ", fewer than the minimum " : ", more than the maximum ");
    phrase_value(message->out, rule_operand(finding->rule));
}

/* A hook's or a parser's reason may quote the value. */
static void add_note(const Message *message, const Finding *finding) {
    if (finding->note.length && !message_hides(message, finding->instance)) {
        message_add(message, ": ");
        buffer_add_safe(message->out, finding->note);
    }
}

static void add_pattern(const Message *message, const Finding *finding, const Wording *wording) {
    message_add_subject(message, finding->instance);
    message_add(message, wording->words);
    phrase_pattern(message->out, rule_operand(finding->rule));
}

static void add_format(const Message *message, const Finding *finding, const Wording *wording) {
    message_add_subject(message, finding->instance);
    message_add(message, wording->words);
    buffer_add_safe(message->out, value_text(rule_operand(finding->rule)));
    const Format *format = finding->rule->format->built_in;
    if (format && format->example) {
        message_add(message, ", such as ");
        if (format->is_for_numbers)
            message_add(message, format->example);
        else
            buffer_add_quoted(message->out, text_of(format->example), SIZE_MAX);
    }
    add_note(message, finding);
}

static void add_duplicates(const Message *message, const Finding *finding, const Wording *wording) {
    if (message->secrets->hiding == HIDE_VARYING)
        message_add(message, "two items ");
    else
        buffer_printf(message->out, "items %zu and %zu ", finding->first, finding->second);
    const Value *item = value_item(finding->instance, finding->second);
    if (finding->rule->kind == RULE_UNIQUE_KEYS) {
        message_add(message, "have the same ");
        phrase_names(message->out, finding->operand, " and ");
    } else if (!item || message_hides(message, item)) {
        message_add(message, "are equal");
    } else {
        message_add(message, "are both ");
        message_add_value(message, item);
    }
    message_add(message, wording->words);
}

static void add_words(const Message *message, const Finding *finding, const Wording *wording) {
    (void)finding;
    message_add(message, wording->words);
}

static void add_branch_label(const Message *message, const Rule *rule, size_t index) {
    const Schema *schema = rule->branches[index].schema;
    buffer_printf(message->out, "%.*s/%zu (", TEXT_ARGS(value_text(rule->keyword)), index);
    if (!phrase_branch_name(message->out, schema) && !phrase_schema(message->out, schema)) {
        const Rule *required = applied_rule(schema, RULE_REQUIRED);
        if (!required || !required->names->count) {
            message->out->length -= strlen(" (");
            return;
        }
        phrase_rule(message->out, required);
    }
    buffer_add_byte(message->out, ')');
}

/* The one name that a branch asks for, if it asks for nothing else. */
static const Value *sole_required_name(const Rule *choice, size_t index) {
    const Rule *rule = applied_sole_rule(choice->branches[index].schema);
    return rule && rule->kind == RULE_REQUIRED && rule->names->count == 1 ? rule->names->names
                                                                          : NULL;
}

/* For a `oneOf` of `required`s, which is how schemas ask for exactly one of several members. */
static bool add_exclusive_members(const Message *message, const Finding *finding) {
    const Value *first = sole_required_name(finding->rule, finding->first);
    const Value *second = sole_required_name(finding->rule, finding->second);
    if (!first || !second || finding->instance->kind != KIND_OBJECT ||
        value_equal(first, second, LENIENT_NONE))
        return false;
    message_add(message, " has both ");
    phrase_value(message->out, first);
    message_add(message, " and ");
    phrase_value(message->out, second);
    message_add(message, ", but may have only one of them");
    return true;
}

static void add_choice(const Message *message, const Finding *finding, const Wording *wording) {
    (void)wording;
    const Rule *rule = finding->rule;
    message_add_subject(message, finding->instance);
    if (rule->kind != RULE_ONE_OF || finding->count < 2) {
        message_add(message, " matches none of ");
        phrase_count(message->out, rule->branch_count, "alternative");
        return;
    }
    if (!add_exclusive_members(message, finding)) {
        message_add(message, " matches both ");
        add_branch_label(message, rule, finding->first);
        message_add(message, " and ");
        add_branch_label(message, rule, finding->second);
        message_add(message, ", but must match exactly one");
    }
    if (value_member(rule->owner->value, TEXT("discriminator")))
        message_add(message, "; \"discriminator\" does not rule a branch out");
}

static void add_not(const Message *message, const Finding *finding, const Wording *wording) {
    const Schema *schema = finding->rule->branches[0].schema;
    const Rule *sole = applied_sole_rule(schema);
    message_add_subject(message, finding->instance);
    if (sole && rule_is_constant(sole)) {
        message_add(message, " is not allowed here");
        return;
    }
    if (sole && sole->kind == RULE_PATTERN && finding->instance->kind == KIND_STRING) {
        message_add(message, " must not match the pattern ");
        phrase_pattern(message->out, rule_operand(sole));
        return;
    }
    size_t start = message->out->length;
    message_add(message, " must not be ");
    if (phrase_schema(message->out, schema))
        return;
    message->out->length = start;
    message_add(message, " is not allowed when ");
    if (finding->instance->kind == KIND_OBJECT &&
        condition_add(message->out, schema, finding->instance, message->secrets))
        return;
    message->out->length = start;
    message_add(message, " must not match ");
    if (phrase_branch_name(message->out, schema))
        return;
    message_add(message, wording->words);
    phrase_value(message->out, finding->rule->keyword);
}

static void add_contains(const Message *message, const Finding *finding, const Wording *wording) {
    const Contains *contains = finding->rule->contains;
    const Schema *schema = finding->rule->branches[0].schema;
    bool too_few = finding->count < contains->min;
    size_t limit = too_few ? contains->min : contains->max;
    message_add(message, too_few ? "expected at least " : "expected at most ");
    phrase_count(message->out, limit, "item");
    size_t start = message->out->length;
    message_add(message, limit == 1 ? " that is " : " that are each ");
    if (!phrase_schema(message->out, schema)) {
        message->out->length = start;
        message_add(message, " where ");
        if (!condition_add(message->out, schema, NULL, NULL)) {
            message->out->length = start;
            message_add(message, wording->words);
        }
    }
    if (message->secrets->hiding == HIDE_SECRETS)
        buffer_printf(message->out, ", found %zu", finding->count);
}

static void add_content(const Message *message, const Finding *finding, const Wording *wording) {
    const Value *keyword = finding->keyword ? finding->keyword : finding->rule->keyword;
    message_add_subject(message, finding->instance);
    if (keyword == finding->rule->content->schema) {
        message_add(message, " has content that does not match its schema");
        return;
    }
    message_add(message, wording->words);
    phrase_value(message->out, keyword + 1);
    add_note(message, finding);
}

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
    [RULE_UNIQUE_ITEMS] = {add_duplicates, "; items must be unique", NULL},
    [RULE_UNIQUE_KEYS] = {add_duplicates, ", which must be unique", NULL},
    [RULE_REQUIRED] = {add_words, "a required property is missing", NULL},
    [RULE_DEPENDENT_REQUIRED] = {add_words, "a property that another requires is missing", NULL},
    [RULE_ANY_OF] = {add_choice, NULL, NULL},
    [RULE_ONE_OF] = {add_choice, NULL, NULL},
    [RULE_NOT] = {add_not, "the schema under ", NULL},
    [RULE_CONTENT] = {add_content, " is not valid ", NULL},
    [RULE_CONTAINS] = {add_contains, " matching the schema under \"contains\"", NULL},
};

void message_add_rule(const Message *message, const Finding *finding) {
    RuleKind kind = finding->rule->kind;
    if (kind == RULE_TYPE && !finding->rule->types)
        kind = RULE_ANY_OF;
    if (kind < COUNT_OF(WORDINGS) && WORDINGS[kind].add)
        WORDINGS[kind].add(message, finding, &WORDINGS[kind]);
    else
        message_add(message, "a subschema failed");
}
