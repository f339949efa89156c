/* The sentence for alternatives of which none is closer to the value than the others. */
#include "fault/message.h"

enum { MOST_ALTERNATIVES = 4 };

/* Whether all that is wrong with each alternative is one member of the tie's value. */
static bool excludes_only_members(const Message *message, const Fault *tie) {
    FOR_FAULTS (branch, tie->parts) {
        const Fault *fault = branch->parts;
        if ((fault->kind != FAULT_UNKNOWN && fault->kind != FAULT_FORBIDDEN) || fault->next ||
            fault->depth + (fault->key != NULL) != tie->depth + 1 ||
            message_hides_key(message, fault))
            return false;
    }
    return tie->subject->kind == KIND_OBJECT;
}

static void add_exclusion(const Message *message, const Fault *tie) {
    message_add(message, "properties ");
    Series series = {.out = message->out, .conjunction = " and "};
    FOR_FAULTS (branch, tie->parts)
        series_add_value(&series, branch->parts->subject);
    series_finish(&series);
    message_add(message, " are not allowed together");
}

/* Whether all that is wrong with each alternative is that it misses members of the tie's value. */
static bool needs_only_members(const Fault *tie) {
    FOR_FAULTS (branch, tie->parts)
        if (branch->parts->kind != FAULT_MISSING || branch->parts->next ||
            branch->parts->subject != tie->subject)
            return false;
    return true;
}

static void add_needs(const Message *message, const Fault *tie) {
    message_add(message, "the object needs one of the properties ");
    Series series = {.out = message->out, .conjunction = " or "};
    FOR_FAULTS (branch, tie->parts) {
        if (!series_begin_entry(&series))
            continue;
        message_add(message, branch->parts->parts ? "(" : "");
        message_add_missing_names(message, branch->parts);
        message_add(message, branch->parts->parts ? ")" : "");
        series_end_entry(&series);
    }
    series_finish(&series);
}

/* The first fault of an alternative. A tie within a tie is not spelt out. */
static void add_alternative(const Message *message, const Fault *branch, const Finding *base) {
    const Fault *fault = branch->parts;
    size_t start = message->out->length, others = 0;
    message_add(message, "as ");
    if (phrase_branch_name(message->out, branch->finding->schema))
        message_add(message, ", ");
    else
        message->out->length = start;
    if (fault->kind == FAULT_TIE && !needs_only_members(fault))
        message_add_rule(message, fault->finding);
    else
        message_add_fault(message, fault);
    bool names_key = fault->subject != fault->site->instance;
    if (!names_key || fault->depth > branch->depth + !fault->key)
        message_add_way(message, " at ", fault, base);
    FOR_FAULTS (other, fault->next)
        others++;
    if (others)
        buffer_printf(message->out, " (and %zu more)", others);
}

/* Branches that come to the same words are told once. */
static void add_alternatives(const Message *message, const Fault *tie) {
    Buffer *out = message->out;
    size_t starts[MOST_ALTERNATIVES + 1], ends[MOST_ALTERNATIVES + 1], count = 0, left_out = 0;
    FOR_FAULTS (branch, tie->parts) {
        if (count == MOST_ALTERNATIVES) {
            left_out++;
            continue;
        }
        message_add(message, count ? "; or " : "");
        starts[count] = out->length;
        add_alternative(message, branch, tie->site);
        ends[count] = out->length;
        Text all = buffer_text(out), words = text_from(all, starts[count]);
        size_t same = 0;
        while (!text_equal(text_slice(all, starts[same], ends[same]), words))
            same++;
        if (same == count)
            count++;
        else
            out->length = ends[count - 1];
    }
    if (left_out)
        buffer_printf(out, "; or %zu more, which --all-branches shows", left_out);
}

void message_add_tie(const Message *message, const Fault *tie) {
    if (needs_only_members(tie)) {
        add_needs(message, tie);
        return;
    }
    if (excludes_only_members(message, tie)) {
        add_exclusion(message, tie);
        return;
    }
    message_add_subject(message, tie->subject);
    message_add(message, " matches no alternative: ");
    add_alternatives(message, tie);
}
