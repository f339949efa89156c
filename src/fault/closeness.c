/* Which branches came closest to a container that no tag decides: those that know most of what is
 * in it, and then those with the fewest and deepest faults. */
#include "fault/choice.h"

/* What a branch gains for each member or item that it knows, and loses for each that is wrong. A
 * known member with a bad value still counts in its favour, and so does a near miss. */
enum {
    GAIN_TAG = 4,
    GAIN_NAMED = 4,
    GAIN_WILDCARD = 2,
    GAIN_NEAR_MISS = 3,
    LOSS_OWN = 2, /* for a fault of the container itself; once for all that is missing */
    LOSS_CHILD = 2,
    LOSS_CONSTANT = 3,
    LOSS_NEAR_CONSTANT = 1,
    LOSS_DEEPER = 1,
};

/* A longer list of constants is a member's range of values, and no tag. */
enum { FEW_CONSTANTS = 2 };

/* The member or item of the choice's value that a deeper fault is in. */
static const Value *child_holding(const Choice *choice, const Fault *fault) {
    const Finding *entry = finding_entry(fault->site);
    for (size_t depth = fault->depth; depth > choice->whole->depth + 1; depth--)
        entry = finding_entry(entry->parent);
    return entry->instance;
}

/* A member that is not the one constant that a branch wants looks like another branch's tag. */
static long child_loss(const Choice *choice, Fault *fault) {
    if (fault->depth > choice->whole->depth + 1)
        return LOSS_DEEPER;
    if (fault->kind == FAULT_FORBIDDEN)
        return LOSS_CHILD + GAIN_NAMED;
    if (fault->kind == FAULT_UNKNOWN)
        return LOSS_CHILD - (fault->name ? GAIN_NEAR_MISS : 0);
    if (!fault_lists_constants(fault))
        return LOSS_CHILD;
    fault_examine(&choice->chooser->speller, fault);
    if (fault->name)
        return LOSS_NEAR_CONSTANT;
    return fault_count_constants(fault) <= FEW_CONSTANTS ? LOSS_CONSTANT : LOSS_CHILD;
}

static long match_score(const Choice *choice, const Candidate *candidate) {
    const Value *container = choice->whole->subject, *child = NULL;
    Coverage coverage = applied_coverage(candidate->finding->schema, container);
    long score = (long)(coverage.tags * GAIN_TAG + coverage.named * GAIN_NAMED +
                        coverage.wildcard * GAIN_WILDCARD);
    bool misses = false;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->depth == choice->whole->depth) {
            misses |= fault->kind == FAULT_MISSING;
            score += fault->kind == FAULT_MISSPELT ? GAIN_NEAR_MISS : 0;
            score -= fault->kind == FAULT_MISSING ? 0 : LOSS_OWN;
            score -= fault->kind == FAULT_FORBIDDEN ? GAIN_NAMED : 0;
        } else if (!child || fault->subject < child || fault->subject >= value_next(child)) {
            child = child_holding(choice, fault);
            score -= child_loss(choice, fault);
        }
    }
    if (container->length > FAILURES_COMPARED)
        score -= (long)candidate->faults.left_out * LOSS_CHILD;
    return score - (misses ? LOSS_OWN : 0);
}

/* Scores 1 if a misspelt key has a value that the branch lists for the name that was meant, as in
 * {"knid": "http"}. It looks for near misses among the container's own keys, for the next test too.
 */
static long misspelt_tag_score(const Choice *choice, const Candidate *candidate) {
    long score = 0;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->depth != choice->whole->depth + (fault->kind == FAULT_UNKNOWN))
            continue;
        fault_examine(&choice->chooser->speller, fault);
        if ((fault->kind == FAULT_MISSPELT || fault->kind == FAULT_UNKNOWN) && fault->name &&
            applied_lists_member(candidate->finding->schema, fault->name, fault->subject + 1))
            score = 1;
    }
    return score;
}

/* Whether a fault is inside a container that one of `others` calls a wrong type. */
static bool is_within_wrong_kind(const Fault *fault, Fault *others) {
    size_t compared = 0;
    for (const Fault *other = others; other && compared++ < MOST_COMPARED; other = other->next)
        if (fault->subject >= other->subject && fault->subject < value_next(other->subject) &&
            other->subject->kind & KINDS_CONTAINER && fault_is_wrong_kind(other))
            return !(fault->subject == other->subject && fault_is_wrong_kind(fault));
    return false;
}

/* Scores 0 if the containers that a branch rejects hold all the faults of another branch. A list of
 * objects with a typo in one was not meant as a list of strings, however many faults the typo
 * makes. */
static long depth_score(const Choice *choice, const Candidate *candidate) {
    for (size_t i = 0; i < choice->count && i < MOST_COMPARED; i++) {
        const Fault *fault = choice->candidates[i].faults.first;
        while (fault && is_within_wrong_kind(fault, candidate->faults.first))
            fault = fault->next;
        if (!fault)
            return 0;
    }
    return 1;
}

/* Fewer faults are better, and then deeper ones. Missing members count as one fault, and a misspelt
 * key as one, though it is both unknown and missing. */
static long fault_score(const Choice *choice, const Candidate *candidate) {
    long count = (long)candidate->faults.left_out, shallowest = INT16_MAX;
    const Fault *before = NULL, *misspelt = NULL;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->kind == FAULT_MISSING && candidate->faults.first->next)
            fault_examine(&choice->chooser->speller, fault);
        count += (!before || before->subject != fault->subject) &&
                 (!misspelt || misspelt->subject != fault->subject);
        long depth = 2 * (long)fault->depth - (fault->kind == FAULT_UNKNOWN && !fault->name) -
                     fault_is_wrong_kind(fault);
        shallowest = depth < shallowest ? depth : shallowest;
        before = fault;
        misspelt = fault->kind == FAULT_MISSPELT ? fault : misspelt;
    }
    return shallowest - count * 2 * INT16_MAX;
}

void choice_narrow_by_closeness(Choice *choice) {
    static long (*const TESTS[])(const Choice *, const Candidate *) = {
        misspelt_tag_score, match_score, depth_score, fault_score};
    for (size_t i = 0; i < COUNT_OF(TESTS) && choice->count > 1; i++) {
        FOR_CANDIDATES (candidate, choice)
            candidate->score = TESTS[i](choice, candidate);
        choice_keep_highest_scores(choice);
    }
}
