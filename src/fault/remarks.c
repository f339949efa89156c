/* What a message adds to the fault itself: why the rule applied, and what may have been meant. */
#include "fault/message.h"

#include "fault/condition.h"

/* `finding` is that of the schema which a `then`, an `else` or a `dependentSchemas` applied. */
static void add_condition(const Message *message, const Fault *fault, const Finding *finding) {
    const Rule *rule = finding->parent->rule;
    const Value *trigger = finding->branch->name;
    if (trigger && fault->kind == FAULT_FORBIDDEN &&
        value_equal(trigger, fault->subject, LENIENT_NONE))
        return;
    bool misses_tag = !trigger && fault->kind == FAULT_MISSING && !fault->parts &&
                      fault->subject == finding->instance &&
                      applied_declares(rule_condition(rule), fault->name);
    if (misses_tag)
        return;
    message_add(message, " (because ");
    if (trigger) {
        phrase_value(message->out, trigger);
        message_add(message, " is present");
    } else if (rule->kind == RULE_THEN
                   ? !condition_add(message->out, rule_condition(rule), finding->instance,
                                    message->secrets)
                   : !condition_add_negated(message->out, rule_condition(rule))) {
        message_add(message, "the \"if\" ");
        phrase_value(message->out, rule_condition(rule)->value);
        message_add(message, rule->kind == RULE_THEN ? " holds" : " does not hold");
    }
    buffer_add_byte(message->out, ')');
}

/* Appends, in brackets, the nearest condition, alternative and encoded string that the fault is in.
 */
static void add_remarks(const Message *message, const Fault *fault, bool all_branches) {
    bool needs_condition = true, needs_branch = all_branches, needs_content = true;
    for (const Finding *at = fault->finding->parent; at->parent; at = at->parent->parent) {
        const Rule *rule = at->parent->rule;
        if (needs_condition && rule->kind >= RULE_THEN && rule->kind <= RULE_DEPENDENT_SCHEMAS) {
            add_condition(message, fault, at);
            needs_condition = false;
        } else if (needs_branch && rule_is_choice(rule)) {
            buffer_printf(message->out, " (in %.*s/%td)", TEXT_ARGS(value_text(rule->keyword)),
                          at->branch - rule->branches);
            needs_branch = false;
        } else if (needs_content && at->descent == DESCENT_CONTENT) {
            message_add(message, " (in the string's content");
            message_add_way(message, " at ", fault, at);
            buffer_add_byte(message->out, ')');
            needs_content = false;
        }
    }
}

/* For an unknown property of an object whose names are given by patterns alone. */
static void add_name_patterns(const Message *message, const Schema *schema) {
    const Rule *patterns = schema_rule(schema, RULE_PATTERN_PROPERTIES);
    const Rule *properties = schema_rule(schema, RULE_PROPERTIES);
    if (!patterns || (properties && properties->branch_count))
        return;
    message_add(message, "; names must match ");
    Series series = {.out = message->out, .conjunction = " or "};
    for (size_t i = 0; i < patterns->branch_count; i++) {
        if (series_begin_entry(&series)) {
            phrase_pattern(message->out, patterns->branches[i].name);
            series_end_entry(&series);
        }
    }
    series_finish(&series);
}

static bool has_property(const Schema *schema, const Value *key, Reach reach) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, reach);
    for (size_t i = 0; i < applied.count; i++) {
        const Rule *rule = schema_rule(applied.schemas[i], RULE_PROPERTIES);
        if (rule && name_table_find(rule->names, key) != NOT_FOUND)
            return true;
    }
    return false;
}

/* For a key that `additionalProperties` refuses: the keyword that joins its schema to another that
 * declares the key, or NULL. That other one is within it, or else around it or beside it. */
static const Value *keyword_declaring(const Finding *additional, const Value *key) {
    FOR_RULES (rule, additional->rule->owner) {
        bool is_test = rule->kind == RULE_IF || rule->kind == RULE_NOT;
        for (size_t i = 0; rule_is_in_place(rule) && !is_test && i < rule->branch_count; i++)
            if (has_property(rule->branches[i].schema, key, REACH_POSSIBLE))
                return rule->keyword;
    }
    for (const Finding *at = additional->parent; at->parent && at->descent == DESCENT_NONE;
         at = at->parent->parent)
        if (has_property(at->parent->parent->schema, key, REACH_CERTAIN))
            return at->parent->rule->keyword;
    return NULL;
}

/* Says why a key that looks declared is refused. False if it does not look so. */
static bool add_unseen_declaration(const Message *message, const Fault *fault) {
    const Finding *rule = finding_entry(fault->site)->parent;
    const Value *keyword = rule->rule->kind == RULE_ADDITIONAL_PROPERTIES
                               ? keyword_declaring(rule, fault->subject)
                               : NULL;
    if (!keyword)
        return false;
    message_add(message,
                "; the schema declares it, but \"additionalProperties\" cannot see across ");
    phrase_value(message->out, keyword);
    return true;
}

/* Says why null is refused by a schema that has `nullable: true`. */
static void add_nullable_hint(const Message *message, const Fault *fault) {
    for (const Finding *at = fault->site; at && at->instance == fault->subject; at = at->parent) {
        if (!value_is_true(value_member(at->schema->value, TEXT("nullable"))))
            continue;
        message_add(message,
                    fault_lists_constants(fault)
                        ? "; \"nullable\" does not add null to the values listed"
                        : "; \"nullable\" counts only in OpenAPI 3.0, beside the \"type\"");
        return;
    }
}

const Value *wording_suggestion(const Fault *fault, const Secrets *secrets) {
    const Value *name = fault_suggestion(fault);
    bool is_of_value = fault->kind == FAULT_RULE || fault->kind == FAULT_EXPECTED;
    return name && is_of_value && secrets_hide(secrets, fault->subject) ? NULL : name;
}

void message_add_suggestion(const Message *message, const Fault *fault) {
    bool is_only_choice = fault_is_rule(fault, RULE_CONST);
    if (is_only_choice || !wording_suggestion(fault, message->secrets))
        return;
    message_add(message, "; did you mean ");
    message_add(message, fault->kind == FAULT_MISSPELT ? "the required " : "");
    phrase_value(message->out, fault->name);
    message_add(message, "?");
}

void wording_add_full(Buffer *out, const Fault *fault, const Secrets *secrets, bool all_branches) {
    const Message *message = &(Message){out, secrets};
    message_add_fault(message, fault);
    if (fault->kind != FAULT_TYPO)
        add_remarks(message, fault, all_branches && !fault_is_warning(fault));
    message_add_authors(message, fault);
    if (fault->subject->kind == KIND_NULL && fault_is_mismatch(fault))
        add_nullable_hint(message, fault);
    if (fault->kind == FAULT_UNKNOWN && add_unseen_declaration(message, fault))
        return;
    if (fault->kind == FAULT_UNKNOWN && !fault->name)
        add_name_patterns(message, finding_entry(fault->site)->parent->schema);
    message_add_suggestion(message, fault);
}
