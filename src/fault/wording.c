/* The sentence for each kind of fault, and the remarks after it. */
#include "fault/wording.h"

#include "base/quote.h"
#include "fault/applied.h"
#include "fault/condition.h"
#include "fault/location.h"
#include "fault/phrase.h"

enum { MOST_ALTERNATIVES = 4, NAME_LENGTH = 60 };

static void add_forbidden(Buffer *out, const Fault *fault) {
    const Finding *entry = finding_entry(fault->site);
    if (fault->key || entry->descent == DESCENT_MEMBER || entry->descent == DESCENT_KEY) {
        buffer_add(out, TEXT("property "));
        phrase_value(out, fault->subject);
        buffer_add(out, TEXT(" is not allowed here"));
    } else if (entry->descent == DESCENT_ITEM && entry->parent->rule->kind != RULE_PREFIX_ITEMS) {
        buffer_add(out, TEXT("extra item "));
        phrase_value(out, fault->subject);
        if (entry->parent->rule->kind == RULE_ITEMS && fault->finding->parent == entry) {
            buffer_add(out, TEXT("; the array may have at most "));
            phrase_count(out, entry->parent->rule->limit, "item");
        }
    } else {
        buffer_add(out, TEXT("no value is allowed here, found "));
        phrase_value(out, fault->subject);
    }
}

static void add_missing_names(Buffer *out, const Fault *fault) {
    Series names = {.out = out, .conjunction = " and "};
    series_add_value(&names, fault->name);
    FOR_FAULTS (part, fault->parts)
        series_add_value(&names, part->name);
    series_finish(&names);
}

static void add_missing(Buffer *out, const Fault *fault) {
    buffer_add_string(out, fault->dependent ? "missing " : "missing required ");
    buffer_add_string(out, fault->parts ? "properties " : "property ");
    add_missing_names(out, fault);
    if (fault->dependent) {
        buffer_add(out, TEXT(", which "));
        phrase_value(out, fault->dependent);
        buffer_add(out, TEXT(" requires"));
    }
}

/* All but those that one of the `types` takes in. */
static void add_constants(Series *series, const Fault *fault, Kinds types) {
    FOR_FAULTS (part, fault->parts)
        if (fault_is_constant(part) && part->finding->rule->choices->kinds & ~types)
            series_add_rule(series, part->finding->rule);
}

/* Constants come first, unless they are so many that they would crowd out the rest. */
static void add_expected(Buffer *out, const Fault *fault) {
    Kinds types = 0, kinds_expected = 0;
    FOR_FAULTS (part, fault->parts) {
        const Rule *rule = part->finding->rule;
        if (rule->kind == RULE_TYPE)
            types |= rule->types;
        else
            kinds_expected |= rule_is_constant(rule) ? rule->choices->kinds : fault->subject->kind;
    }
    buffer_add(out, TEXT("expected "));
    Series series = {.out = out, .conjunction = " or "}, empty = series;
    size_t start = out->length;
    add_constants(&series, fault, types);
    bool is_crowded = series_is_full(&series);
    if (is_crowded) {
        series = empty;
        out->length = start;
    }
    FOR_FAULTS (part, fault->parts)
        if (!fault_is_mismatch(part))
            series_add_rule(&series, part->finding->rule);
    series_add_rule(&series, &(Rule){.kind = RULE_TYPE, .types = types});
    if (is_crowded)
        add_constants(&series, fault, types);
    series_finish(&series);
    buffer_add(out, TEXT(", found "));
    phrase_found(out, fault->subject, kinds_expected);
}

/* Whether all that is wrong with each alternative is one member of the tie's value. */
static bool excludes_only_members(const Fault *tie) {
    FOR_FAULTS (branch, tie->parts) {
        const Fault *fault = branch->parts;
        if ((fault->kind != FAULT_UNKNOWN && fault->kind != FAULT_FORBIDDEN) || fault->next ||
            fault->depth + (fault->key != NULL) != tie->depth + 1)
            return false;
    }
    return tie->subject->kind == KIND_OBJECT;
}

static void add_exclusion(Buffer *out, const Fault *tie) {
    buffer_add(out, TEXT("properties "));
    Series series = {.out = out, .conjunction = " and "};
    FOR_FAULTS (branch, tie->parts)
        series_add_value(&series, branch->parts->subject);
    series_finish(&series);
    buffer_add(out, TEXT(" are not allowed together"));
}

/* Whether all that is wrong with each alternative is that it misses members of the tie's value. */
static bool needs_only_members(const Fault *tie) {
    FOR_FAULTS (branch, tie->parts)
        if (branch->parts->kind != FAULT_MISSING || branch->parts->next ||
            branch->parts->subject != tie->subject)
            return false;
    return true;
}

static void add_needs(Buffer *out, const Fault *tie) {
    buffer_add(out, TEXT("the object needs one of the properties "));
    Series series = {.out = out, .conjunction = " or "};
    FOR_FAULTS (branch, tie->parts) {
        if (!series_begin_entry(&series))
            continue;
        buffer_add_string(out, branch->parts->parts ? "(" : "");
        add_missing_names(out, branch->parts);
        buffer_add_string(out, branch->parts->parts ? ")" : "");
        series_end_entry(&series);
    }
    series_finish(&series);
}

/* Appends " at " and the way from `base` to the fault, unless it is there already. */
static void add_way(Buffer *out, const Fault *fault, const Finding *base) {
    Buffer pointer = {0};
    location_add_fault(&pointer, fault, base, NAME_LENGTH);
    if (pointer.length) {
        buffer_add(out, TEXT(" at "));
        buffer_add_safe(out, text_from(buffer_text(&pointer), 1));
    }
    buffer_free(&pointer);
}

/* The first fault of an alternative. A tie within a tie is not spelt out. */
static void add_alternative(Buffer *out, const Fault *branch, const Finding *base) {
    const Fault *fault = branch->parts;
    size_t start = out->length, others = 0;
    buffer_add(out, TEXT("as "));
    if (phrase_branch_name(out, branch->finding->schema))
        buffer_add(out, TEXT(", "));
    else
        out->length = start;
    if (fault->kind == FAULT_TIE && !needs_only_members(fault))
        wording_add_rule(out, fault->finding);
    else
        wording_add_fault(out, fault);
    bool names_key = fault->subject != fault->site->instance;
    if (!names_key || fault->depth > branch->depth + !fault->key)
        add_way(out, fault, base);
    FOR_FAULTS (other, fault->next)
        others++;
    if (others)
        buffer_printf(out, " (and %zu more)", others);
}

static void add_tie(Buffer *out, const Fault *tie) {
    if (needs_only_members(tie)) {
        add_needs(out, tie);
        return;
    }
    if (excludes_only_members(tie)) {
        add_exclusion(out, tie);
        return;
    }
    size_t count = 0;
    phrase_subject(out, tie->subject);
    buffer_add(out, TEXT(" matches no alternative: "));
    FOR_FAULTS (branch, tie->parts) {
        if (++count > MOST_ALTERNATIVES)
            continue;
        buffer_add_string(out, count > 1 ? "; or " : "");
        add_alternative(out, branch, tie->site);
    }
    if (count > MOST_ALTERNATIVES)
        buffer_printf(out, "; or %zu more, which --all-branches shows", count - MOST_ALTERNATIVES);
}

void wording_add_fault(Buffer *out, const Fault *fault) {
    if (fault->kind != FAULT_FORBIDDEN && finding_entry(fault->site)->descent == DESCENT_KEY)
        buffer_add(out, TEXT("invalid property name: "));
    switch (fault->kind) {
    case FAULT_UNKNOWN:
    case FAULT_MISSPELT:
        buffer_add(out, TEXT("unknown property "));
        phrase_value(out, fault->subject);
        break;
    case FAULT_FORBIDDEN: add_forbidden(out, fault); break;
    case FAULT_CONFLICT:
        buffer_add(out, TEXT("properties "));
        phrase_names(out, fault->name, " and ");
        buffer_add(out, TEXT(" are not allowed together"));
        break;
    case FAULT_MISSING: add_missing(out, fault); break;
    case FAULT_EXPECTED: add_expected(out, fault); break;
    case FAULT_TIE: add_tie(out, fault); break;
    default: wording_add_rule(out, fault->finding);
    }
}

/* `finding` is that of the schema which a `then`, an `else` or a `dependentSchemas` applied. */
static void add_condition(Buffer *out, const Fault *fault, const Finding *finding) {
    const Rule *rule = finding->parent->rule;
    const Value *trigger = finding->branch->name;
    if (trigger && fault->kind == FAULT_FORBIDDEN &&
        value_equal(trigger, fault->subject, LENIENT_NONE))
        return;
    buffer_add(out, TEXT(" (because "));
    if (trigger) {
        phrase_value(out, trigger);
        buffer_add(out, TEXT(" is present"));
    } else if (rule->kind == RULE_THEN
                   ? !condition_add(out, rule_condition(rule), finding->instance)
                   : !condition_add_negated(out, rule_condition(rule))) {
        buffer_add(out, TEXT("the \"if\" "));
        phrase_value(out, rule_condition(rule)->value);
        buffer_add_string(out, rule->kind == RULE_THEN ? " holds" : " does not hold");
    }
    buffer_add_byte(out, ')');
}

/* Appends, in brackets, the nearest condition, alternative and encoded string that the fault is in.
 */
static void add_remarks(Buffer *out, const Fault *fault, bool all_branches) {
    bool needs_condition = true, needs_branch = all_branches, needs_content = true;
    for (const Finding *at = fault->finding->parent; at->parent; at = at->parent->parent) {
        const Rule *rule = at->parent->rule;
        if (needs_condition && rule->kind >= RULE_THEN && rule->kind <= RULE_DEPENDENT_SCHEMAS) {
            add_condition(out, fault, at);
            needs_condition = false;
        } else if (needs_branch && rule_is_choice(rule)) {
            buffer_printf(out, " (in %.*s/%td)", TEXT_ARGS(value_text(rule->keyword)),
                          at->branch - rule->branches);
            needs_branch = false;
        } else if (needs_content && at->descent == DESCENT_CONTENT) {
            buffer_add(out, TEXT(" (in the string's content"));
            add_way(out, fault, at);
            buffer_add_byte(out, ')');
            needs_content = false;
        }
    }
}

/* For an unknown property of an object whose names are given by patterns alone. */
static void add_name_patterns(Buffer *out, const Schema *schema) {
    const Rule *patterns = schema_rule(schema, RULE_PATTERN_PROPERTIES);
    const Rule *properties = schema_rule(schema, RULE_PROPERTIES);
    if (!patterns || (properties && properties->branch_count))
        return;
    buffer_add(out, TEXT("; names must match "));
    Series series = {.out = out, .conjunction = " or "};
    for (size_t i = 0; i < patterns->branch_count; i++) {
        if (series_begin_entry(&series)) {
            phrase_pattern(out, patterns->branches[i].name);
            series_end_entry(&series);
        }
    }
    series_finish(&series);
}

static void add_suggestion(Buffer *out, const Fault *fault) {
    if (fault->kind == FAULT_UNKNOWN && !fault->name)
        add_name_patterns(out, finding_entry(fault->site)->parent->schema);
    bool is_only_choice = fault_is_rule(fault, RULE_CONST);
    if (!fault_suggestion(fault) || is_only_choice)
        return;
    buffer_add(out, TEXT("; did you mean "));
    buffer_add_string(out, fault->kind == FAULT_MISSPELT ? "the required " : "");
    phrase_value(out, fault->name);
    buffer_add_byte(out, '?');
}

void wording_add_message(Buffer *out, const Fault *fault, bool all_branches) {
    wording_add_fault(out, fault);
    add_remarks(out, fault, all_branches);
    add_suggestion(out, fault);
}
