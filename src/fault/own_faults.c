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
    for (const Finding *at = fault->finding->parent; at != entry; at = at->parent->parent)
        if (!rule_is_reference(at->parent->rule))
            return;
    if (is_undeclared(entry))
        fault->kind = FAULT_UNKNOWN;
}

static bool forbids_all(const Rule *rule) {
    return rule->kind == RULE_FALSE ||
           (rule->kind == RULE_NOT && rule->branches[0].schema->always_passes == KINDS_ALL);
}

static Fault *add_fault(Chooser *chooser, FaultList *list, const Finding *finding,
                        FaultContext context) {
    Fault *fault = arena_take(&chooser->arena, 1, sizeof *fault);
    *fault = (Fault){
        .finding = finding, .site = finding, .subject = finding->instance, .depth = context.depth};
    if (forbids_all(finding->rule))
        blame_presence(fault);
    fault->place = context.encoded ? context.encoded : fault->subject;
    faults_append(list, (FaultList){.first = fault, .last = fault});
    return fault;
}

/* `dependent` is the key that lists the names, if they are under `dependentRequired`. */
static void add_missing(Chooser *chooser, FaultList *list, const Finding *finding,
                        const Value *dependent, FaultContext context) {
    const Value *names = dependent ? dependent + 1 : rule_operand(finding->rule);
    FOR_ITEMS (name, names) {
        if (name->kind != KIND_STRING ||
            speller_find_key(&chooser->speller, finding->instance, name))
            continue;
        Fault *fault = add_fault(chooser, list, finding, context);
        fault->kind = FAULT_MISSING;
        fault->name = name;
        fault->dependent = dependent;
    }
}

static bool has_all_keys(Chooser *chooser, const Value *object, const Value *names) {
    FOR_ITEMS (name, names)
        if (name->kind != KIND_STRING || !speller_find_key(&chooser->speller, object, name))
            return false;
    return names->length > 0;
}

/* For `not: {required: [...]}`, which is how schemas forbid a member or a combination. */
static void add_forbidden_keys(Chooser *chooser, FaultList *list, const Finding *finding,
                               const Rule *rule, FaultContext context) {
    if (!rule || rule->kind != RULE_REQUIRED ||
        !has_all_keys(chooser, finding->instance, rule_operand(rule)))
        return;
    const Value *names = rule_operand(rule);
    Fault *fault = add_fault(chooser, list, finding, context);
    if (names->length == 1) {
        fault->kind = FAULT_FORBIDDEN;
        fault->subject = fault->key =
            speller_find_key(&chooser->speller, finding->instance, names + 1);
        fault->place = context.encoded ? context.encoded : fault->subject;
    } else {
        fault->kind = FAULT_CONFLICT;
        fault->name = names;
    }
}

/* For the rules that name members. It adds nothing for any other. */
static NEVER_INLINE void add_named_members(Chooser *chooser, FaultList *list,
                                           const Finding *finding, FaultContext context) {
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_REQUIRED) {
        add_missing(chooser, list, finding, NULL, context);
    } else if (rule->kind == RULE_DEPENDENT_REQUIRED) {
        FOR_MEMBERS (key, rule_operand(rule))
            if (key[1].kind == KIND_ARRAY &&
                speller_find_key(&chooser->speller, finding->instance, key))
                add_missing(chooser, list, finding, key, context);
    } else if (rule->kind == RULE_NOT && !forbids_all(rule)) {
        const Rule *sole = applied_sole_rule(rule->branches[0].schema);
        add_forbidden_keys(chooser, list, finding, sole, context);
        for (size_t i = 0; sole && rule_is_choice(sole) && i < sole->branch_count; i++)
            add_forbidden_keys(chooser, list, finding, applied_sole_rule(sole->branches[i].schema),
                               context);
    }
}

void faults_add_own(Chooser *chooser, FaultList *list, const Finding *finding,
                    FaultContext context) {
    const Fault *before = list->last;
    if (finding->instance->kind == KIND_OBJECT)
        add_named_members(chooser, list, finding, context);
    if (list->last == before)
        add_fault(chooser, list, finding, context);
}
