/* A test of a member that is missing or wrong decides by accident: with no "kind", every
 * `{"properties": {"kind": ...}}` holds. What a `then` or an `else` goes on to find, or a `oneOf`
 * that has too many matches, is an echo of that member's fault, and is dropped. */
#include "fault/choose.h"

#include "fault/applied.h"

enum { MOST_FAULTY_MEMBERS = 8 };

/* The names of one object's members that are at fault. */
typedef struct FaultyMembers {
    const Value *names[MOST_FAULTY_MEMBERS];
    size_t count;
} FaultyMembers;

/* The schema whose passing or failing led to this finding's failure, or NULL. */
static const Schema *deciding_schema(const Finding *finding) {
    const Rule *rule = finding->rule;
    if (rule && (rule->kind == RULE_THEN || rule->kind == RULE_ELSE))
        return rule_condition(rule);
    bool is_ambiguous = rule && rule->kind == RULE_ONE_OF && finding->count > 1;
    return is_ambiguous ? rule->branches[finding->first].schema : NULL;
}

static bool is_decided_by(const Finding *finding, const Value *name) {
    const Schema *schema = deciding_schema(finding);
    return schema && applied_declares(schema, name);
}

/* Records the member that a fault is about, unless the fault was found inside a `then` or an `else`
 * whose `if` tests that same member: such a fault must not be dropped as its own echo. */
static void note_faulty_member(Chooser *chooser, Map *objects, Fault *fault) {
    const Finding *at_object = fault->finding, *entry = finding_entry(fault->site);
    const Value *name = fault->name;
    if (fault->kind != FAULT_MISSING && fault->kind != FAULT_MISSPELT) {
        if (entry->descent != DESCENT_MEMBER || fault->subject->kind & KINDS_CONTAINER)
            return;
        fault_examine(&chooser->speller, fault);
        at_object = entry->parent;
        name = fault->kind == FAULT_UNKNOWN ? fault->name : fault->key ? NULL : entry->key;
    }
    const Value *object = at_object->instance;
    for (const Finding *at = at_object; at && at->instance == object; at = at->parent)
        if (!name || is_decided_by(at, name))
            return;
    void **slot = map_slot(objects, map_address(object));
    FaultyMembers *faulty = *slot = *slot ? *slot : ARENA_NEW(&chooser->arena, FaultyMembers);
    if (faulty->count < MOST_FAULTY_MEMBERS)
        faulty->names[faulty->count++] = name;
}

static bool is_follow_on(const Map *objects, const Fault *fault) {
    for (const Finding *at = fault->finding; at; at = at->parent) {
        const FaultyMembers *faulty =
            deciding_schema(at) ? map_get(objects, map_address(at->instance)) : NULL;
        for (size_t i = 0; faulty && i < faulty->count; i++)
            if (is_decided_by(at, faulty->names[i]))
                return true;
    }
    return false;
}

FaultList faults_without_follow_ons(Chooser *chooser, FaultList faults) {
    if (faults.first == faults.last)
        return faults;
    Map objects = {0};
    FOR_FAULTS (fault, faults.first)
        if (!fault_is_warning(fault))
            note_faulty_member(chooser, &objects, fault);
    bool keeps_an_error = false;
    FOR_FAULTS (fault, faults.first)
        keeps_an_error =
            keeps_an_error || (!fault_is_warning(fault) && !is_follow_on(&objects, fault));
    FaultList kept = {.is_cut = faults.is_cut};
    FOR_FAULTS (fault, faults.first)
        if (!keeps_an_error || !is_follow_on(&objects, fault))
            faults_append(&kept, (FaultList){.first = fault, .last = fault});
    map_free(&objects);
    if (kept.last)
        kept.last->next = NULL;
    return kept;
}
