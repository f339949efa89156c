/* A test of a member that is missing or wrong decides by accident: with no "kind", every
 * `{"properties": {"kind": ...}}` holds. What a `then` or an `else` goes on to find, or a `oneOf`
 * that has too many matches, is an echo of that member's fault, and is dropped. So is a tie that
 * mending the other faults would settle. */
#include "fault/choose.h"

enum { MOST_FAULTY_MEMBERS = 16, DEEPEST_MEMBER = 3, MOST_COMPARED = 64 };

/* A member that is at fault, as an object up to DEEPEST_MEMBER levels above it sees it. */
typedef struct FaultyMember {
    const Fault *fault;
    const Value *value;                 /* NULL if it is missing or its key is misspelt */
    const Value *names[DEEPEST_MEMBER]; /* its own, then those of the objects around it */
    size_t levels;
    bool is_unknown_tag; /* see the function of this name */
    size_t number;       /* in the list */
    const struct FaultyMember *next;
} FaultyMember;

/* The schema whose passing or failing led to this finding's failure, or NULL. */
static const Schema *deciding_schema(const Finding *finding) {
    const Rule *rule = finding->rule;
    if (rule && (rule->kind == RULE_THEN || rule->kind == RULE_ELSE))
        return rule_condition(rule);
    bool is_ambiguous = rule && rule->kind == RULE_ONE_OF && finding->count > 1;
    return is_ambiguous ? rule->branches[finding->first].schema : NULL;
}

/* Whether mending a member may change what `test` says of it. A value that the test lists was meant
 * to meet it, and one that is only too long keeps its type. */
static bool may_change(const Schema *test, const FaultyMember *member) {
    if (test->always_passes == KINDS_ALL)
        return false;
    if (!member->value)
        return true;
    const Rule *sole = applied_sole_rule(test);
    if (sole && sole->kind == RULE_TYPE)
        return fault_is_wrong_kind(member->fault);
    return !applied_lists(test, member->value);
}

/* Whether a schema tests what is wrong with the member, which is `levels` below its value. */
static bool tests_member(const Schema *schema, const FaultyMember *member, size_t levels) {
    if (!levels)
        return may_change(schema, member);
    const Value *name = member->names[levels - 1];
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_TESTED);
    for (size_t i = 0; i < applied.count; i++) {
        FOR_RULES (rule, applied.schemas[i]) {
            bool has_names = rule->kind == RULE_PROPERTIES || rule->kind == RULE_REQUIRED;
            size_t number = has_names ? name_table_find(rule->names, name) : NOT_FOUND;
            if (number != NOT_FOUND &&
                (rule->kind == RULE_REQUIRED
                     ? levels == 1 && !member->value
                     : tests_member(rule->branches[number].schema, member, levels - 1)))
                return true;
        }
    }
    return false;
}

static bool is_decided_by(const Finding *finding, const FaultyMember *member) {
    const Schema *schema = deciding_schema(finding);
    return schema && tests_member(schema, member, member->levels);
}

/* The `then` or `else` that the member's own fault was found in, if its `if` tests that member. */
static const Finding *own_condition(const Finding *at_object, const FaultyMember *member) {
    for (const Finding *at = at_object; at && at->instance == at_object->instance; at = at->parent)
        if (is_decided_by(at, member))
            return at;
    return NULL;
}

/* Whether a fault shows that the condition which brought it in had nothing to go by: the member
 * that it tests is missing, or meets neither the `if` nor the `else`. All else that the condition
 * brought in is then a guess. Any other fault that a condition brought in says nothing of that
 * condition. */
static bool is_unknown_tag(const Finding *consequence, const Fault *fault) {
    return fault->kind == FAULT_MISSING || fault->kind == FAULT_MISSPELT ||
           (consequence->rule->kind == RULE_ELSE && fault_is_mismatch(fault));
}

/* Lists the member under the object that has it, and under the next few objects around that. */
static void note_member(Chooser *chooser, Map *objects, const Finding *at_object,
                        FaultyMember member) {
    for (;;) {
        const Finding *own = own_condition(at_object, &member);
        if (own && !is_unknown_tag(own, member.fault))
            return;
        member.is_unknown_tag |= own != NULL;
        void **slot = map_slot(objects, map_address(at_object->instance));
        member.next = *slot;
        member.number = member.next ? member.next->number + 1 : 0;
        if (member.number < MOST_FAULTY_MEMBERS)
            *(FaultyMember *)(*slot = ARENA_NEW(&chooser->arena, FaultyMember)) = member;
        const Finding *entry = finding_entry(at_object);
        if (entry->descent != DESCENT_MEMBER || member.levels == DEEPEST_MEMBER)
            return;
        member.names[member.levels++] = entry->key;
        at_object = entry->parent;
    }
}

static void note_fault(Chooser *chooser, Map *objects, Fault *fault) {
    const Finding *at_object = fault->finding, *entry = finding_entry(fault->site);
    FaultyMember member = {.fault = fault, .names = {fault->name}, .levels = 1};
    if (fault->kind != FAULT_MISSING && fault->kind != FAULT_MISSPELT) {
        if (entry->descent != DESCENT_MEMBER || fault->subject->kind & KINDS_CONTAINER ||
            fault->key)
            return;
        fault_examine(&chooser->speller, fault);
        at_object = entry->parent;
        member.names[0] = fault->kind == FAULT_UNKNOWN ? fault->name : entry->key;
        member.value = fault->subject == entry->instance ? fault->subject : NULL;
    }
    if (member.names[0])
        note_member(chooser, objects, at_object, member);
}

/* Unknown tags do not drop themselves, or one another. */
static bool is_spared(const FaultyMember *member, const Fault *fault) {
    if (!member->is_unknown_tag || fault->depth != member->fault->depth)
        return false;
    return member->value ? fault->subject == member->value || fault_lists_constants(fault)
                         : fault->name && value_equal(fault->name, member->names[0], LENIENT_NONE);
}

/* Whether a condition on a faulty member led to the fault. */
static bool is_follow_on(const Map *objects, const Fault *fault) {
    for (const Finding *at = fault->finding; at; at = at->parent) {
        const FaultyMember *member =
            deciding_schema(at) ? map_get(objects, map_address(at->instance)) : NULL;
        for (; member; member = member->next)
            if (!is_spared(member, fault) && is_decided_by(at, member))
                return true;
    }
    return false;
}

/* The name whose presence forbids a member under `dependentSchemas`, or NULL. */
static const Value *excluding_name(const Fault *fault) {
    if (fault->kind != FAULT_FORBIDDEN || fault->subject == fault->site->instance)
        return NULL;
    const Finding *object = fault_object(fault);
    for (const Finding *at = object; at->parent && at->instance == object->instance;
         at = at->parent)
        if (!at->rule && at->parent->rule->kind == RULE_DEPENDENT_SCHEMAS)
            return at->branch->name;
    return NULL;
}

/* Of two members that forbid each other, only the later is at fault. */
static bool is_excluded_by_later(const Fault *fault, const Fault *faults) {
    const Value *name = excluding_name(fault);
    for (size_t i = 0; name && faults && i < MOST_COMPARED; i++, faults = faults->next)
        if (faults->subject > fault->subject && excluding_name(faults) &&
            fault_object(faults)->instance == fault_object(fault)->instance &&
            value_equal(faults->subject, name, LENIENT_NONE) &&
            value_equal(excluding_name(faults), fault->subject, LENIENT_NONE))
            return true;
    return false;
}

/* Whether one of the first few `faults` asks for the same change as `wanted`. */
static bool is_asked_for(const Fault *wanted, const Fault *faults) {
    for (size_t i = 0; faults && i < MOST_COMPARED; i++, faults = faults->next)
        if (faults_are_same(wanted, faults) ||
            (wanted->kind == FAULT_MISSPELT && faults->subject == wanted->subject))
            return true;
    return false;
}

/* Whether all that one alternative of a tie asks for is asked for anyway. */
static bool is_settled_tie(const Fault *tie, const Fault *faults) {
    FOR_FAULTS (branch, tie->kind == FAULT_TIE ? tie->parts : NULL) {
        const Fault *fault = branch->parts;
        while (fault && is_asked_for(fault, faults))
            fault = fault->next;
        if (!fault)
            return true;
    }
    return false;
}

static bool is_conditional(const Fault *fault) {
    const Finding *at = fault->finding;
    while (at && !deciding_schema(at))
        at = at->parent;
    return at != NULL;
}

FaultList faults_without_follow_ons(Chooser *chooser, FaultList faults) {
    if (faults.first == faults.last)
        return faults;
    bool has_conditions = false, keeps_an_error = false;
    FOR_FAULTS (fault, faults.first)
        has_conditions = has_conditions || is_conditional(fault);
    Map objects = {0};
    FOR_FAULTS (fault, has_conditions ? faults.first : NULL)
        if (!fault_is_warning(fault))
            note_fault(chooser, &objects, fault);
    FOR_FAULTS (fault, faults.first) {
        fault->is_echo = (objects.count && is_follow_on(&objects, fault)) ||
                         is_settled_tie(fault, faults.first) ||
                         is_excluded_by_later(fault, faults.first);
        keeps_an_error |= !fault->is_echo && !fault_is_warning(fault);
    }
    map_free(&objects);
    if (!keeps_an_error)
        return faults;
    FaultList kept = {.is_cut = faults.is_cut};
    FOR_FAULTS (fault, faults.first)
        if (!fault->is_echo)
            faults_append(&kept, (FaultList){.first = fault, .last = fault});
    kept.last->next = NULL;
    return kept;
}
