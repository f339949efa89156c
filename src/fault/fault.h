/* A fault is one thing that the author of an instance has to change. It is typed data that points
 * into the findings, and has no words until it is printed. */
#pragma once

#include "fault/applied.h"

typedef enum FaultKind {
    FAULT_RULE,      /* the rule failed for a reason of its own, which its kind tells */
    FAULT_UNKNOWN,   /* a member that nothing declares; `name` may be the one that was meant */
    FAULT_FORBIDDEN, /* any other value, item or member that may not be there at all */
    FAULT_CONFLICT,  /* the members in the array `name` may not all be there */
    FAULT_MISSING,   /* the member `name`; `parts` are the others that the same rule misses */
    FAULT_MISSPELT,  /* `key` is there, and the required `name` is not */
    FAULT_EXPECTED,  /* the value fails each of `parts`, and any one of them would do */
    FAULT_TIE,       /* `parts` are alternatives, none of which is closer than the others */
    FAULT_BRANCH,    /* one of those: its `finding` is its schema's, and `parts` are its faults */

    /* Warnings, which leave an instance valid. */
    FAULT_TYPO,       /* `key` is there, and the declared `name` is not */
    FAULT_DEPRECATED, /* the subject is a key if the member is deprecated whatever its value */
} FaultKind;

/* What the Chooser's filter said of a fault. */
typedef enum FilterAnswer { ANSWER_NONE, ANSWER_ACCEPTED, ANSWER_REFUSED } FilterAnswer;

typedef struct Fault Fault;

struct Fault {
    FaultKind kind;
    bool is_examined;       /* a near miss has been looked for */
    bool is_echo;           /* follow_on.c found that it follows from another */
    uint8_t answer;         /* a FilterAnswer */
    const Finding *finding; /* of the rule to blame */
    const Finding *site;    /* whose instance is at fault, or has `key` */
    const Value *key;       /* set if the fault is with a member that `site` has not gone into */
    const Value *subject;   /* the value or key at fault */
    const Value *place;     /* the same, or the string whose decoded content it is in */
    const Value *name;
    const Value *dependent; /* under `dependentRequired`: the schema's key that asks for `name` */
    size_t depth;           /* of `site` in the instance */
    Fault *original;        /* while a filter is asked: the fault that this is a copy of */
    Fault *parts, *next;
};

#define FOR_FAULTS(fault, first) for (Fault * (fault) = (first); (fault); (fault) = (fault)->next)

/* A zeroed list is empty. */
typedef struct FaultList {
    Fault *first, *last;
    bool is_cut;     /* the engine stopped looking, so there may be more */
    size_t left_out; /* how many failing members and items that left without faults */
} FaultList;

static inline void faults_append(FaultList *list, FaultList more) {
    list->is_cut |= more.is_cut;
    list->left_out += more.left_out;
    if (!more.first)
        return;
    *(list->last ? &list->last->next : &list->first) = more.first;
    list->last = more.last;
}

/* Adds a copy, so a fault can be taken from a list that is being walked. */
static inline Fault *faults_add(FaultList *list, Arena *arena, const Fault *fault) {
    Fault *copy = arena_take(arena, 1, sizeof *copy);
    *copy = *fault;
    copy->next = NULL;
    faults_append(list, (FaultList){.first = copy, .last = copy});
    return copy;
}

static inline bool fault_is_warning(const Fault *fault) {
    return fault->kind >= FAULT_TYPO;
}

static inline bool fault_is_rule(const Fault *fault, RuleKind kind) {
    return fault->kind == FAULT_RULE && fault->finding->rule->kind == kind;
}

static inline bool fault_is_constant(const Fault *fault) {
    return fault_is_rule(fault, RULE_CONST) || fault_is_rule(fault, RULE_ENUM);
}

/* Whether a fault is of a type or of constants, or a merger of such faults. */
static inline bool fault_is_mismatch(const Fault *fault) {
    FOR_FAULTS (part, fault->kind == FAULT_EXPECTED ? fault->parts : NULL)
        if (!fault_is_mismatch(part))
            return false;
    return fault->kind == FAULT_EXPECTED || fault_is_constant(fault) ||
           fault_is_rule(fault, RULE_TYPE);
}

/* Whether a fault is of constants, or a merger that has some. */
static inline bool fault_lists_constants(const Fault *fault) {
    FOR_FAULTS (part, fault->kind == FAULT_EXPECTED ? fault->parts : NULL)
        if (fault_is_constant(part))
            return true;
    return fault_is_constant(fault);
}

/* Whether no other value of the same JSON type would cure the fault. */
static inline bool fault_is_wrong_kind(const Fault *fault) {
    Kinds kinds = fault->subject->kind & KINDS_NUMBER ? KINDS_NUMBER : fault->subject->kind;
    FOR_FAULTS (part, fault->kind == FAULT_EXPECTED ? fault->parts : NULL)
        if (!fault_is_wrong_kind(part))
            return false;
    if (fault_is_constant(fault))
        return !(fault->finding->rule->choices->kinds & kinds);
    return fault->kind == FAULT_EXPECTED || fault_is_rule(fault, RULE_TYPE);
}

/* How many constants would do, counting any other demand as one. */
static inline size_t fault_count_constants(const Fault *fault) {
    const Rule *rule = fault->finding->rule;
    size_t count = fault_is_rule(fault, RULE_ENUM) ? rule_operand(rule)->length : !fault->parts;
    FOR_FAULTS (part, fault->parts)
        count += fault_count_constants(part);
    return count;
}

/* For a fault whose subject is a key: a finding of the object that has it. */
static inline const Finding *fault_object(const Fault *fault) {
    return fault->key ? fault->site : finding_entry(fault->site)->parent;
}

/* What the author may have meant to write, or NULL. */
static inline const Value *fault_suggestion(const Fault *fault) {
    return fault->kind == FAULT_MISSING || fault->kind == FAULT_CONFLICT ? NULL : fault->name;
}

/* The array of names that a missing or misspelt one is among. */
static inline const Value *fault_required_names(const Fault *fault) {
    return fault->dependent ? fault->dependent + 1 : rule_operand(fault->finding->rule);
}

/* Whether a rule's finding failed because its children did, and so has nothing to add to them.
 * This is what tells the failures that matter from the rest of a DETAIL_EVERYTHING tree. */
bool finding_blames_children(const Finding *finding);

/* Whether it failed, and made its parent fail if that blames its children. */
static inline bool finding_is_failure(const Finding *finding) {
    return !finding->valid && !(finding->rule && finding->rule->kind == RULE_IF);
}
