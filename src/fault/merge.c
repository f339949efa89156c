/* Makes one list of faults from those of several branches. */
#include "fault/choice.h"

const Fault *candidate_expectation(const Candidate *candidate, const Value *subject) {
    const Fault *best = NULL;
    FOR_FAULTS (fault, candidate->faults.first) {
        if (fault->subject != subject ||
            (fault->kind != FAULT_RULE && fault->kind != FAULT_EXPECTED))
            continue;
        if (fault_lists_constants(fault))
            return fault;
        if (!best || (fault_is_mismatch(fault) && !fault_is_mismatch(best)))
            best = fault;
    }
    return best;
}

bool candidate_rejects(const Candidate *candidate, const Value *subject) {
    const Fault *fault = candidate_expectation(candidate, subject);
    return fault && fault_is_mismatch(fault);
}

bool choice_all_reject(const Choice *choice, const Value *subject) {
    FOR_CANDIDATES (candidate, choice)
        if (!candidate_rejects(candidate, subject))
            return false;
    return true;
}

/* Adds a fault of the choice's own rule at the place of `model`. */
static void add_merged(const Choice *choice, FaultList *list, const Fault *model, FaultKind kind,
                       Fault *parts) {
    faults_add(list, &choice->chooser->arena,
               &(Fault){.kind = kind,
                        .finding = choice->whole->finding,
                        .site = model->site,
                        .subject = model->subject,
                        .place = model->place,
                        .depth = model->depth,
                        .parts = parts});
}

void choice_add_expected(const Choice *choice, FaultList *list, const Fault *model) {
    Arena *arena = &choice->chooser->arena;
    FaultList parts = {0};
    bool are_same = true;
    FOR_CANDIDATES (candidate, choice) {
        const Fault *fault = candidate_expectation(candidate, model->subject);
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
    add_merged(choice, list, model, FAULT_EXPECTED, parts.first);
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

FaultList choice_take_common(Choice *choice) {
    Arena *arena = &choice->chooser->arena;
    FaultList common = {0};
    size_t compared = 0;
    FOR_FAULTS (fault, choice->candidates[0].faults.first) {
        bool is_common = true;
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
        FaultList rest = {.is_cut = candidate->faults.is_cut,
                          .left_out = candidate->faults.left_out};
        FOR_FAULTS (fault, candidate->faults.first)
            if (!has_fault(&(Candidate){.faults = common}, fault))
                faults_add(&rest, arena, fault);
        candidate->faults = rest;
    }
    return common;
}

bool choice_is_settled(const Choice *choice) {
    FOR_CANDIDATES (candidate, choice)
        if (!candidate->faults.first)
            return true;
    return false;
}

static bool all_blame(const Choice *choice, const Value *subject) {
    FOR_CANDIDATES (candidate, choice) {
        const Fault *fault = candidate->faults.first;
        while (fault && fault->subject != subject)
            fault = fault->next;
        if (!fault)
            return false;
    }
    return true;
}

/* Whether a fault is with something that is written in the choice's value. What is missing there,
 * or unknown and like no known name, says only that the value does not suit the branch. */
static bool is_inner_fault(const Choice *choice, const Fault *fault) {
    if (fault->kind == FAULT_UNKNOWN || fault->kind == FAULT_FORBIDDEN)
        return fault->name || fault->depth + (fault->key != NULL) > choice->whole->depth + 1;
    return fault->subject != choice->whole->subject;
}

void choice_add_agreed(const Choice *choice, FaultList *list) {
    size_t compared = 0;
    FOR_FAULTS (fault, choice->candidates[0].faults.first) {
        fault_examine(&choice->chooser->speller, fault);
        if (choice->count > 1 && ++compared > MOST_COMPARED)
            break;
        if (!is_inner_fault(choice, fault) ||
            (choice->count > 1 && !all_blame(choice, fault->subject)))
            continue;
        if (choice->count > 1 && choice_all_reject(choice, fault->subject))
            choice_add_expected(choice, list, fault);
        else
            faults_add(list, &choice->chooser->arena, fault);
    }
    list->is_cut |= choice->candidates[0].faults.is_cut;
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

/* If all that is wrong with every candidate is one and the same key: the fault whose name for that
 * key is nearest. Otherwise NULL. */
static const Fault *only_wrong_key(const Choice *choice) {
    const Fault *best = NULL;
    size_t fewest = SIZE_MAX;
    FOR_CANDIDATES (candidate, choice) {
        FOR_FAULTS (fault, candidate->faults.first) {
            fault_examine(&choice->chooser->speller, fault);
            if ((fault->kind != FAULT_MISSPELT && fault->kind != FAULT_UNKNOWN &&
                 fault->kind != FAULT_FORBIDDEN) ||
                (best && fault->subject != best->subject))
                return NULL;
            size_t slips = fault->name ? near_miss_distance(value_text(fault->subject),
                                                            value_text(fault->name))
                                       : SIZE_MAX;
            if (!best || slips < fewest) {
                best = fault;
                fewest = slips;
            }
        }
    }
    return best;
}

/* Leaves out a branch that asks for the same as an earlier one. */
static void add_branch(FaultList *branches, Arena *arena, const Fault *branch) {
    if (!has_fault(&(Candidate){.faults = *branches}, branch))
        faults_add(branches, arena, branch);
}

/* The first fault, if every fault is with the same value. Otherwise the choice's own. */
static const Fault *tie_place(const Choice *choice) {
    const Fault *first = choice->candidates[0].faults.first;
    FOR_CANDIDATES (candidate, choice)
        FOR_FAULTS (fault, candidate->faults.first)
            if (fault->subject != first->subject || fault->subject != fault->site->instance)
                return choice->whole;
    return first;
}

/* A branch whose one fault is a tie at the same place gives its alternatives to this one. */
static void add_tie(const Choice *choice, FaultList *list) {
    Arena *arena = &choice->chooser->arena;
    FOR_CANDIDATES (candidate, choice)
        candidate->faults = faults_tidy(choice->chooser, candidate->faults, NULL);
    const Fault *place = tie_place(choice);
    FaultList branches = {0};
    FOR_CANDIDATES (candidate, choice) {
        Fault *first = candidate->faults.first;
        if (first->kind == FAULT_TIE && !first->next && first->subject == place->subject) {
            FOR_FAULTS (branch, first->parts)
                add_branch(&branches, arena, branch);
        } else {
            add_branch(&branches, arena,
                       &(Fault){.kind = FAULT_BRANCH,
                                .finding = candidate->finding,
                                .depth = place->depth,
                                .parts = first});
        }
    }
    add_merged(choice, list, place, FAULT_TIE, branches.first);
}

FaultList choice_merge_tie(Choice *choice) {
    FaultList list = choice_take_common(choice);
    list.is_cut = choice->candidates[0].faults.is_cut;
    if (choice_is_settled(choice))
        return list;
    const Fault *key_fault = only_wrong_key(choice);
    if (key_fault)
        faults_add(&list, &choice->chooser->arena, key_fault);
    else if (differ_in_one_value(choice))
        choice_add_expected(choice, &list, choice->candidates[0].faults.first);
    else
        add_tie(choice, &list);
    return list;
}
