/* The sentence for each kind of fault. */
#include "fault/message.h"

#include "fault/choose.h"

static void add_forbidden(const Message *message, const Fault *fault) {
    const Finding *entry = finding_entry(fault->site);
    const Rule *rule = fault->finding->rule;
    if (fault->key || entry->descent == DESCENT_MEMBER || entry->descent == DESCENT_KEY) {
        message_add_property(message, fault);
        Text keyword = rule->keyword ? value_text(rule->keyword) : TEXT("");
        message_add(message, text_is(keyword, "readOnly")
                                 ? " is read-only, so a request may not have it"
                             : text_is(keyword, "writeOnly")
                                 ? " is write-only, so a response may not have it"
                                 : " is not allowed here");
    } else if (entry->descent == DESCENT_ITEM && entry->parent->rule->kind != RULE_PREFIX_ITEMS) {
        message_add(message, "extra item");
        if (!message_hides(message, fault->subject)) {
            message_add(message, " ");
            message_add_value(message, fault->subject);
        }
        if (entry->parent->rule->kind == RULE_ITEMS && fault->finding->parent == entry) {
            message_add(message, "; the array may have at most ");
            phrase_count(message->out, entry->parent->rule->limit, "item");
        }
    } else {
        message_add(message, "no value is allowed here, found ");
        message_add_value(message, fault->subject);
    }
}

static void add_deprecated(const Message *message, const Fault *fault) {
    const Finding *entry = finding_entry(fault->site);
    if (fault->subject == entry->key) {
        message_add_property(message, fault);
    } else if (fault->subject->kind & KINDS_CONTAINER) {
        message_add(message, "this form of ");
        message_add(message, entry->parent ? kind_name(fault->subject->kind) : "document");
    } else {
        message_add_subject(message, fault->subject);
    }
    message_add(message, " is deprecated");
}

void message_add_missing_names(const Message *message, const Fault *fault) {
    Series names = {.out = message->out, .conjunction = " and "};
    series_add_value(&names, fault->name);
    FOR_FAULTS (part, fault->parts)
        series_add_value(&names, part->name);
    series_finish(&names);
}

static void add_missing(const Message *message, const Fault *fault) {
    message_add(message, fault->dependent ? "missing " : "missing required ");
    message_add(message, fault->parts ? "properties " : "property ");
    message_add_missing_names(message, fault);
    if (fault->dependent) {
        message_add(message, ", which ");
        phrase_value(message->out, fault->dependent);
        message_add(message, " requires");
    }
}

/* All but those that one of the `types` takes in. */
static void add_constants(Series *series, const Fault *fault, Kinds types) {
    FOR_FAULTS (part, fault->parts)
        if (fault_is_constant(part) && part->finding->rule->choices->kinds & ~types)
            series_add_rule(series, part->finding->rule);
}

static bool is_repeat(const Fault *first, const Fault *part) {
    for (size_t i = 0; first != part && i < SERIES_LONGEST; i++, first = first->next)
        if (faults_are_same(first, part))
            return true;
    return false;
}

/* Constants come first, unless they are so many that they would crowd out the rest. */
static void add_expected(const Message *message, const Fault *fault) {
    Kinds types = 0, kinds_expected = 0;
    FOR_FAULTS (part, fault->parts) {
        const Rule *rule = part->finding->rule;
        if (rule->kind == RULE_TYPE)
            types |= rule->types;
        else
            kinds_expected |= rule_is_constant(rule) ? rule->choices->kinds : fault->subject->kind;
    }
    message_add(message, "expected ");
    Series series = {.out = message->out, .conjunction = " or "}, empty = series;
    size_t start = message->out->length;
    add_constants(&series, fault, types);
    bool is_crowded = series_is_full(&series);
    if (is_crowded) {
        series = empty;
        message->out->length = start;
    }
    FOR_FAULTS (part, fault->parts)
        if (!fault_is_mismatch(part) && !is_repeat(fault->parts, part))
            series_add_rule(&series, part->finding->rule);
    series_add_rule(&series, &(Rule){.kind = RULE_TYPE, .types = types});
    if (is_crowded)
        add_constants(&series, fault, types);
    series_finish(&series);
    message_add(message, ", found ");
    message_add_found(message, fault->subject, kinds_expected);
}

void message_add_fault(const Message *message, const Fault *fault) {
    if (fault->kind != FAULT_FORBIDDEN && finding_entry(fault->site)->descent == DESCENT_KEY)
        message_add(message, "invalid property name: ");
    switch (fault->kind) {
    case FAULT_UNKNOWN:
    case FAULT_MISSPELT:
    case FAULT_TYPO:
        message_add(message, "unknown ");
        message_add_property(message, fault);
        break;
    case FAULT_DEPRECATED: add_deprecated(message, fault); break;
    case FAULT_FORBIDDEN: add_forbidden(message, fault); break;
    case FAULT_CONFLICT:
        message_add(message, "properties ");
        phrase_names(message->out, fault->name, " and ");
        message_add(message, " are not allowed together");
        break;
    case FAULT_MISSING: add_missing(message, fault); break;
    case FAULT_EXPECTED: add_expected(message, fault); break;
    case FAULT_TIE: message_add_tie(message, fault); break;
    default: message_add_rule(message, fault->finding);
    }
}

void wording_add_brief(Buffer *out, const Fault *fault, const Secrets *secrets) {
    message_add_fault(&(Message){out, secrets}, fault);
}
