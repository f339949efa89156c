/* The faults of one rule that failed for a reason of its own. Most rules give one. A `required`
 * gives one for each missing name, and the ways to forbid a member give a fault at its key. */
#include "fault/choose.h"

/* A member that only some other alternative or condition declares is not unknown, but misplaced. */
static bool is_undeclared(const Finding *member) {
    const Rule *rule = member->parent->rule;
    return rule->kind == RULE_ADDITIONAL_PROPERTIES ||
           (rule->kind == RULE_UNEVALUATED_PROPERTIES &&
            !applied_declares(rule->owner, member->key));
}

/* Of `false` and `not: {}`. If a member can have no value, the fault is with its key. */
static void blame_presence(Fault *fault) {
    const Finding *entry = finding_entry(fault->finding);
    fault->kind = FAULT_FORBIDDEN;
    if (entry->descent != DESCENT_MEMBER)
        return;
    fault->subject = entry->key;
    bool is_direct = true;
    for (const Finding *at = fault->finding->parent; at != entry; at = at->parent)
        is_direct &= !at->rule || rule_is_reference(at->rule);
    if (is_direct && is_undeclared(entry))
        fault->kind = FAULT_UNKNOWN;
}

static ALWAYS_INLINE Fault fault_of_finding(const Finding *finding) {
    Fault fault = {.finding = finding, .site = finding, .subject = finding->instance};
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_FALSE ||
        (rule->kind == RULE_NOT && rule->branches[0].schema->always_passes == KINDS_ALL))
        blame_presence(&fault);
    return fault;
}

static void add_fault(Chooser *chooser, FaultList *list, const Fault *fault,
                      const FaultContext *context) {
    Fault *added = faults_add(list, &chooser->arena, fault);
    added->depth = context->depth;
    added->place = context->encoded ? context->encoded : fault->subject;
}

static void add_missing(Chooser *chooser, FaultList *list, Fault *fault, const Value *names,
                        const FaultContext *context) {
    fault->kind = FAULT_MISSING;
    FOR_ITEMS (name, names) {
        fault->name = name;
        if (name->kind == KIND_STRING && !speller_find_key(&chooser->speller, fault->subject, name))
            add_fault(chooser, list, fault, context);
    }
}

static bool has_all_keys(Chooser *chooser, const Value *object, const Value *names) {
    FOR_ITEMS (name, names)
        if (name->kind != KIND_STRING || !speller_find_key(&chooser->speller, object, name))
            return false;
    return names->length > 0;
}

/* For `not: {required: [...]}`, which is how schemas forbid a member or a combination. */
static void add_forbidden_keys(Chooser *chooser, FaultList *list, Fault fault, const Rule *rule,
                               const FaultContext *context) {
    if (!rule || rule->kind != RULE_REQUIRED ||
        !has_all_keys(chooser, fault.subject, rule_operand(rule)))
        return;
    const Value *names = rule_operand(rule);
    if (names->length == 1) {
        fault.kind = FAULT_FORBIDDEN;
        fault.subject = fault.key = speller_find_key(&chooser->speller, fault.subject, names + 1);
    } else {
        fault.kind = FAULT_CONFLICT;
        fault.name = names;
    }
    add_fault(chooser, list, &fault, context);
}

void faults_add_own(Chooser *chooser, FaultList *list, const Finding *finding,
                    const FaultContext *context) {
    const Fault *before = list->last;
    Fault fault = fault_of_finding(finding);
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_REQUIRED) {
        add_missing(chooser, list, &fault, rule_operand(rule), context);
    } else if (rule->kind == RULE_DEPENDENT_REQUIRED) {
        FOR_MEMBERS (key, rule_operand(rule)) {
            fault.dependent = key;
            if (key[1].kind == KIND_ARRAY &&
                speller_find_key(&chooser->speller, fault.subject, key))
                add_missing(chooser, list, &fault, key + 1, context);
        }
    } else if (rule->kind != RULE_NOT || fault.subject->kind != KIND_OBJECT) {
        add_fault(chooser, list, &fault, context);
    } else {
        const Rule *sole = applied_sole_rule(rule->branches[0].schema);
        add_forbidden_keys(chooser, list, fault, sole, context);
        for (size_t i = 0; sole && rule_is_choice(sole) && i < sole->branch_count; i++)
            add_forbidden_keys(chooser, list, fault, applied_sole_rule(sole->branches[i].schema),
                               context);
    }
    if (list->last == before) {
        fault = fault_of_finding(finding);
        add_fault(chooser, list, &fault, context);
    }
}
