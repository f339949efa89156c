/* Which branch of a failed `anyOf` or `oneOf` the author meant. Each test narrows the candidates:
 * by type, by tag, and by how far they matched. What is left of a tie is merged. The tests look
 * at a branch's faults and not at its findings, so a nested choice that has been settled counts
 * like any other rule. */
#include "fault/choose.h"

#include "fault/applied.h"

/* Comparing branches takes time for each pair of faults, so it looks only at the first few. */
enum { MOST_TAGS = 8, MOST_COMPARED = 32 };

typedef struct Choice {
    Chooser *chooser;
    const Fault *whole;
    Candidate *candidates; /* those still in the running, in the schema's order */
    size_t count;
} Choice;

#define FOR_CANDIDATES(candidate, choice)                \
    for (Candidate * (candidate) = (choice)->candidates; \
         (candidate) < (choice)->candidates + (choice)->count; (candidate)++)

static void keep_highest_scores(Choice *choice) {
    long best = choice->candidates[0].score;
    FOR_CANDIDATES (candidate, choice)
        best = candidate->score > best ? candidate->score : best;
    size_t kept = 0;
    FOR_CANDIDATES (candidate, choice)
        if (candidate->score == best)
            choice->candidates[kept++] = *candidate;
    choice->count = kept;
}

static bool lists_constants(const Fault *fault) {
    FOR_FAULTS (part, fault->kind == FAULT_EXPECTED ? fault->parts : NULL)
        if (fault_is_constant(part))
            return true;
    return fault_is_constant(fault);
}

/* Whether no other value of the same JSON type would cure the fault. */
static bool is_wrong_kind(const Fault *fault) {
    Kinds kinds = fault->subject->kind & KINDS_NUMBER ? KINDS_NUMBER : fault->subject->kind;
    FOR_FAULTS (part, fault->kind == FAULT_EXPECTED ? fault->parts : NULL)
        if (!is_wrong_kind(part))
            return false;
    if (fault_is_constant(fault))
        return !(fault->finding->rule->choices->kinds & kinds);
    return fault->kind == FAULT_EXPECTED || fault_is_rule(fault, RULE_TYPE);
}

/* The fault that best says what a candidate wants of `subject`: constants, else a type, else the
 * first assertion. NULL if it has none. */
static const Fault *expectation(const Candidate *candidate, const Value *subject) {
    const Fault *best = NULL;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->subject != subject ||
            (fault->kind != FAULT_RULE && fault->kind != FAULT_EXPECTED))
            continue;
        if (lists_constants(fault))
            return fault;
        if (!best || (fault_is_mismatch(fault) && !fault_is_mismatch(best)))
            best = fault;
    }
    return best;
}

static bool rejects(const Candidate *candidate, const Value *subject) {
    const Fault *fault = expectation(candidate, subject);
    return fault && fault_is_mismatch(fault);
}

static bool all_reject(const Choice *choice, const Value *subject) {
    FOR_CANDIDATES (candidate, choice)
        if (!rejects(candidate, subject))
            return false;
    return true;
}

/* One fault at the place of `model` for what each candidate expects there. */
static void add_expected(const Choice *choice, FaultList *list, const Fault *model) {
    Arena *arena = &choice->chooser->arena;
    FaultList parts = {0};
    bool are_same = true;
    FOR_CANDIDATES (candidate, choice) {
        const Fault *fault = expectation(candidate, model->subject);
        if (fault && fault->kind == FAULT_RULE)
            faults_add(&parts, arena, fault);
        FOR_FAULTS (part, fault ? fault->parts : NULL)
            faults_add(&parts, arena, part);
    }
    FOR_FAULTS (part, parts.first)
        are_same = are_same && faults_are_same(part, parts.first);
    if (parts.first && are_same) {
        faults_add(list, arena, parts.first);
        return;
    }
    Fault *merged = faults_add(list, arena, model);
    *merged = (Fault){.kind = FAULT_EXPECTED,
                      .finding = choice->whole->finding,
                      .site = model->site,
                      .subject = model->subject,
                      .place = model->place,
                      .depth = model->depth,
                      .parts = parts.first};
}

static bool has_fault(const Candidate *candidate, const Fault *wanted) {
    size_t compared = 0;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (faults_are_same(fault, wanted))
            return true;
        if (++compared == MOST_COMPARED)
            break;
    }
    return false;
}

/* Takes the faults that every candidate has out of them all, but for those of `spared`. */
static FaultList take_common(Choice *choice, const Value *spared) {
    Arena *arena = &choice->chooser->arena;
    FaultList common = {0};
    size_t compared = 0;
    FOR_FAULTS (fault, choice->candidates[0].faults.first) {
        bool is_common = fault->subject != spared;
        FOR_CANDIDATES (candidate, choice)
            is_common = is_common && has_fault(candidate, fault);
        if (is_common)
            faults_add(&common, arena, fault);
        if (++compared == MOST_COMPARED)
            break;
    }
    FOR_CANDIDATES (candidate, choice) {
        if (!common.first)
            break;
        FaultList rest = {0};
        FOR_FAULTS (fault, candidate->faults.first)
            if (!has_fault(&(Candidate){.faults = common}, fault))
                faults_add(&rest, arena, fault);
        candidate->faults = rest;
    }
    return common;
}

/* A branch that is `false` says nothing of what was meant, and one of another type says little. */
static long type_score(const Choice *choice, const Candidate *candidate) {
    long score = 2;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->depth != choice->whole->depth || fault->key)
            continue;
        if (fault->kind == FAULT_FORBIDDEN)
            return 0;
        if (is_wrong_kind(fault))
            score = 1;
    }
    return score;
}

/* Members and items that some candidate wants to be another constant: the possible tags. */
static size_t find_tags(const Choice *choice, const Fault *tags[MOST_TAGS]) {
    size_t count = 0;
    FOR_CANDIDATES (candidate, choice) {
        FOR_FAULTS (fault, candidate->faults.first) {
            bool is_new = count < MOST_TAGS && fault->depth == choice->whole->depth + 1 &&
                          lists_constants(fault) && fault_is_mismatch(fault) &&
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
    if (!all_reject(choice, tag->subject))
        return false;
    FOR_CANDIDATES (candidate, choice)
        differ = differ || !faults_are_same(expectation(candidate, tag->subject), tag);
    return differ;
}

/* Scores 1 for each candidate that accepts the tag, and counts them. */
static size_t score_tag(Choice *choice, const Fault *tag) {
    size_t count = 0;
    FOR_CANDIDATES (candidate, choice) {
        candidate->score =
            !rejects(candidate, tag->subject) &&
            applied_accepts_tag(candidate->finding->schema, finding_entry(tag->site));
        count += (size_t)candidate->score;
    }
    return count;
}

/* Narrows by the tag that singles out the fewest, again and again. Returns an unknown tag. */
static const Fault *narrow_by_tags(Choice *choice) {
    for (size_t round = 0; round < MOST_TAGS && choice->count > 1; round++) {
        const Fault *tags[MOST_TAGS], *best = NULL;
        size_t count = find_tags(choice, tags), fewest = choice->count;
        for (size_t i = 0; i < count; i++) {
            if (is_unknown_tag(choice, tags[i]))
                return tags[i];
            size_t accepting = score_tag(choice, tags[i]);
            if (accepting && accepting < fewest) {
                fewest = accepting;
                best = tags[i];
            }
        }
        if (!best)
            break;
        score_tag(choice, best);
        keep_highest_scores(choice);
    }
    return NULL;
}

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
    LOSS_DEEPER = 1,
};

/* The member or item of the choice's value that a deeper fault is in. */
static const Value *child_holding(const Choice *choice, const Fault *fault) {
    const Finding *entry = finding_entry(fault->site);
    for (size_t depth = fault->depth; depth > choice->whole->depth + 1; depth--)
        entry = finding_entry(entry->parent);
    return entry->instance;
}

static long match_score(const Choice *choice, const Candidate *candidate) {
    Coverage coverage = applied_coverage(candidate->finding->schema, choice->whole->subject);
    long score = (long)(coverage.tags * GAIN_TAG + coverage.named * GAIN_NAMED +
                        coverage.wildcard * GAIN_WILDCARD);
    const Value *child = NULL;
    bool misses = false;
    FOR_FAULTS (fault, candidate->faults.first) {
        size_t depth = fault->depth - choice->whole->depth;
        if (depth == 0 || (depth == 1 && fault->kind == FAULT_UNKNOWN))
            fault_examine(&choice->chooser->speller, fault);
        if (depth == 0) {
            misses |= fault->kind == FAULT_MISSING;
            score += fault->kind == FAULT_MISSPELT ? GAIN_NEAR_MISS : 0;
            score -= fault->kind == FAULT_MISSING ? 0 : LOSS_OWN;
            score -= fault->kind == FAULT_FORBIDDEN ? GAIN_NAMED : 0;
        } else if (!child || fault->subject < child || fault->subject >= value_next(child)) {
            child = child_holding(choice, fault);
            score += depth == 1 && fault->kind == FAULT_UNKNOWN && fault->name ? GAIN_NEAR_MISS : 0;
            score -= depth == 1 && fault->kind == FAULT_FORBIDDEN ? GAIN_NAMED : 0;
            score -= depth > 1 ? LOSS_DEEPER : lists_constants(fault) ? LOSS_CONSTANT : LOSS_CHILD;
        }
    }
    return score - (misses ? LOSS_OWN : 0);
}

/* Fewer faults are better, and then deeper ones. Missing members count as one fault. */
static long fault_score(const Candidate *candidate) {
    long count = 0, shallowest = INT16_MAX;
    const Fault *before = NULL;
    FOR_FAULTS (fault, candidate->faults.first) {
        count += !before || before->subject != fault->subject;
        long depth = 2 * (long)fault->depth - (fault->kind == FAULT_UNKNOWN && !fault->name) -
                     is_wrong_kind(fault);
        shallowest = depth < shallowest ? depth : shallowest;
        before = fault;
    }
    return shallowest - count * 2 * INT16_MAX;
}

static void narrow_by_match(Choice *choice) {
    FOR_CANDIDATES (candidate, choice)
        candidate->score = match_score(choice, candidate);
    keep_highest_scores(choice);
    FOR_CANDIDATES (candidate, choice)
        candidate->score = fault_score(candidate);
    keep_highest_scores(choice);
}

/* Whether every fault of every candidate is about one and the same value. */
static bool differ_in_one_value(const Choice *choice) {
    const Value *subject = choice->candidates[0].faults.first->subject;
    FOR_CANDIDATES (candidate, choice)
        FOR_FAULTS (fault, candidate->faults.first)
            if (fault->subject != subject ||
                !(fault_is_mismatch(fault) || fault->kind == FAULT_EXPECTED ||
                  (fault->kind == FAULT_RULE && !(subject->kind & KINDS_CONTAINER))))
                return false;
    return true;
}

static void add_tie(const Choice *choice, FaultList *list) {
    Arena *arena = &choice->chooser->arena;
    FaultList branches = {0};
    FOR_CANDIDATES (candidate, choice) {
        Fault *first = faults_tidy(choice->chooser, candidate->faults, NULL).first;
        if (first->kind == FAULT_TIE && !first->next && first->subject == choice->whole->subject) {
            FOR_FAULTS (branch, first->parts)
                faults_add(&branches, arena, branch);
        } else {
            Fault branch = {.kind = FAULT_BRANCH,
                            .finding = candidate->finding,
                            .depth = choice->whole->depth,
                            .parts = first};
            faults_add(&branches, arena, &branch);
        }
    }
    Fault *tie = faults_add(list, arena, choice->whole);
    tie->kind = FAULT_TIE;
    tie->parts = branches.first;
}

static FaultList merge_tie(Choice *choice) {
    FaultList list = take_common(choice, NULL);
    FOR_CANDIDATES (candidate, choice)
        if (!candidate->faults.first)
            return list;
    if (differ_in_one_value(choice))
        add_expected(choice, &list, choice->candidates[0].faults.first);
    else
        add_tie(choice, &list);
    return list;
}

static FaultList merge_at(Choice *choice, const Fault *model) {
    FaultList list = {0};
    add_expected(choice, &list, model);
    if (model != choice->whole)
        faults_append(&list, take_common(choice, model->subject));
    return list;
}

FaultList choose_branch(Chooser *chooser, const Fault *whole, Candidate *candidates, size_t count) {
    Choice *choice = &(Choice){chooser, whole, candidates, count};
    FOR_CANDIDATES (candidate, choice)
        candidate->score = type_score(choice, candidate) > 0;
    keep_highest_scores(choice);
    if (choice->count > 1 && all_reject(choice, whole->subject))
        return merge_at(choice, whole);
    FOR_CANDIDATES (candidate, choice)
        candidate->score = type_score(choice, candidate);
    keep_highest_scores(choice);
    while (choice->count > 1 && whole->subject->kind & KINDS_CONTAINER) {
        const Fault *tag = narrow_by_tags(choice);
        if (tag)
            return merge_at(choice, tag);
        size_t before = choice->count;
        if (before > 1)
            narrow_by_match(choice);
        if (choice->count == before)
            break;
    }
    return choice->count == 1 ? choice->candidates[0].faults : merge_tie(choice);
}
