/* Which branch of a failed `anyOf` or `oneOf` the author meant. Each test narrows the candidates:
 * by type, by discriminator, by tag, and by how far they matched. What is left of a tie is merged.
 * The tests look at a branch's faults and not at its findings, so a nested choice that has been
 * settled counts like any other rule.
 *
 * A tag is a member or an item for which the branches list different constants, such as "kind". */
#include "fault/choice.h"

enum { MOST_TAGS = 8, DEEPEST_TAG = 3 };

void choice_keep_highest_scores(Choice *choice) {
    long best = choice->candidates[0].score;
    FOR_CANDIDATES (candidate, choice)
        best = candidate->score > best ? candidate->score : best;
    size_t kept = 0;
    FOR_CANDIDATES (candidate, choice)
        if (candidate->score == best)
            choice->candidates[kept++] = *candidate;
    choice->count = kept;
}

/* A branch that is `false` says nothing of what was meant, and one of another type says little. */
static long type_score(const Choice *choice, const Candidate *candidate) {
    long score = 2;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->depth != choice->whole->depth || fault->key)
            continue;
        if (fault->kind == FAULT_FORBIDDEN)
            return 0;
        if (fault_is_wrong_kind(fault))
            score = 1;
    }
    return score;
}

/* The possible tags, `levels` below the choice's value: what some candidate wants to be another
 * constant. Below the first level only a demand for one constant counts. */
static size_t find_tags(const Choice *choice, size_t levels, const Fault *tags[MOST_TAGS]) {
    size_t count = 0;
    FOR_CANDIDATES (candidate, choice) {
        FOR_FAULTS (fault, candidate->faults.first) {
            bool is_new = count < MOST_TAGS && fault->depth == choice->whole->depth + levels &&
                          fault_lists_constants(fault) && fault_is_mismatch(fault) &&
                          (levels == 1 || fault_count_constants(fault) == 1) &&
                          finding_entry(fault->site)->descent != DESCENT_KEY;
            for (size_t i = 0; is_new && i < count; i++)
                is_new = tags[i]->subject != fault->subject;
            if (is_new)
                tags[count++] = fault;
        }
    }
    return count;
}

/* Whether every candidate wants another value there, and they do not all want the same. */
static bool is_unknown_tag(const Choice *choice, const Fault *tag) {
    bool differ = false;
    if (!choice_all_reject(choice, tag->subject))
        return false;
    FOR_CANDIDATES (candidate, choice)
        differ = differ || !faults_are_same(candidate_expectation(candidate, tag->subject), tag);
    return differ;
}

/* Scores 1 for each candidate that accepts the tag, and counts them. A member further in is a tag
 * only if every candidate either accepts it or rejects it. */
static size_t score_tag(Choice *choice, const Fault *tag) {
    size_t count = 0, levels = tag->depth - choice->whole->depth;
    FOR_CANDIDATES (candidate, choice) {
        bool rejects = candidate_rejects(candidate, tag->subject);
        candidate->score = !rejects && applied_accepts_tag(candidate->finding->schema,
                                                           finding_entry(tag->site), levels);
        if (levels > 1 && !rejects && !candidate->score)
            return 0;
        count += (size_t)candidate->score;
    }
    return count;
}

/* Narrows by the outermost tag that singles out the fewest, or returns a tag that none accepts. */
static const Fault *narrow_by_tag(Choice *choice) {
    const Fault *tags[MOST_TAGS], *best = NULL;
    size_t fewest = choice->count;
    for (size_t levels = 1; levels <= DEEPEST_TAG && !best; levels++) {
        size_t count = find_tags(choice, levels, tags);
        for (size_t i = 0; i < count; i++) {
            if (is_unknown_tag(choice, tags[i]))
                return tags[i];
            size_t accepting = score_tag(choice, tags[i]);
            if (accepting && accepting < fewest) {
                fewest = accepting;
                best = tags[i];
            }
        }
    }
    if (best) {
        score_tag(choice, best);
        choice_keep_highest_scores(choice);
    }
    return NULL;
}

/* A scalar inside the choice's value that every candidate wants otherwise, and one lists. */
static const Fault *find_refused_value(const Choice *choice) {
    const Fault *tags[MOST_TAGS];
    size_t count = find_tags(choice, 1, tags);
    for (size_t i = 0; i < count; i++) {
        bool is_refused = !(tags[i]->subject->kind & KINDS_CONTAINER), differ = false;
        FOR_CANDIDATES (candidate, choice) {
            const Fault *expected = candidate_expectation(candidate, tags[i]->subject);
            is_refused = is_refused && expected;
            differ = differ || (expected && !faults_are_same(expected, tags[i]));
        }
        if (is_refused && differ)
            return tags[i];
    }
    return NULL;
}

/* Narrows as far as it can, or until it meets a tag that no candidate accepts, which it returns. */
static const Fault *narrow(Choice *choice) {
    for (size_t before = 0; choice->count > 1 && choice->count != before;) {
        before = choice->count;
        const Fault *unknown = narrow_by_tag(choice);
        if (unknown)
            return unknown;
        if (choice->count == before)
            choice_narrow_by_closeness(choice);
    }
    return choice->count > 1 ? find_refused_value(choice) : NULL;
}

/* Takes the faults of an unknown tag out of the candidates. One scores 1 if it lists `meant`. */
static void take_out_tag(Choice *choice, const Value *tag, const Value *meant) {
    FOR_CANDIDATES (candidate, choice) {
        FaultList rest = {.is_cut = candidate->faults.is_cut};
        candidate->score = 0;
        FOR_FAULTS (fault, candidate->faults.first) {
            if (fault->subject != tag)
                faults_add(&rest, &choice->chooser->arena, fault);
            else if (meant && fault_is_constant(fault))
                candidate->score |= choices_find(fault->finding->rule->choices, meant) != NOT_FOUND;
        }
        candidate->faults = rest;
    }
}

/* An unknown tag is one fault, which lists the tags. If no tag would make the value pass, there are
 * more: those that all branches have, and those inside the value that the likeliest branches find.
 */
static FaultList report_unknown_tag(Choice *choice, const Fault *tag) {
    FaultList list = {0};
    for (size_t round = 0; tag && round < MOST_TAGS; round++) {
        choice_add_expected(choice, &list, tag);
        fault_examine(&choice->chooser->speller, list.last);
        take_out_tag(choice, tag->subject, list.last->name);
        faults_append(&list, choice_take_common(choice));
        if (choice_is_settled(choice))
            return list;
        choice_keep_highest_scores(choice);
        tag = narrow(choice);
    }
    choice_add_agreed(choice, &list);
    return list;
}

FaultList choose_branch(Chooser *chooser, const Fault *whole, Candidate *candidates, size_t count) {
    Choice *choice = &(Choice){chooser, whole, candidates, count};
    FOR_CANDIDATES (candidate, choice)
        candidate->score = type_score(choice, candidate) > 0;
    choice_keep_highest_scores(choice);
    if (choice->count > 1 && choice_all_reject(choice, whole->subject)) {
        FaultList list = {0};
        choice_add_expected(choice, &list, whole);
        return list;
    }
    FOR_CANDIDATES (candidate, choice)
        candidate->score = type_score(choice, candidate);
    choice_keep_highest_scores(choice);
    if (choice->count > 1 && whole->subject->kind == KIND_OBJECT)
        choice_narrow_by_discriminator(choice);
    const Fault *tag = whole->subject->kind & KINDS_CONTAINER ? narrow(choice) : NULL;
    if (tag)
        return report_unknown_tag(choice, tag);
    return choice->count == 1 ? choice->candidates[0].faults : choice_merge_tie(choice);
}
