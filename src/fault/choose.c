/* Collects a fault for each rule that failed for a reason of its own. A rule that failed because a
 * subschema did adds nothing, which is what keeps parents from echoing their children. */
#include "fault/choose.h"

#include "fault/applied.h"

/* What the walk over the findings carries down. */
typedef struct Context {
    size_t depth;
    const Value *encoded; /* the outermost string whose content it is in, or NULL */
    bool is_comparing;    /* the faults are for choosing between branches */
} Context;

static FaultList collect_schema(Chooser *chooser, const Finding *finding, Context context);

bool finding_blames_children(const Finding *finding) {
    RuleKind kind = finding->rule->kind;
    if (kind == RULE_NOT || kind == RULE_CONTAINS || (kind == RULE_ONE_OF && finding->count > 1))
        return false;
    FOR_FINDINGS (child, finding)
        if (!child->valid)
            return true;
    return false;
}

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

static Fault fault_of_finding(const Finding *finding) {
    Fault fault = {.finding = finding, .site = finding, .subject = finding->instance};
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_FALSE ||
        (rule->kind == RULE_NOT && rule->branches[0].schema->always_passes == KINDS_ALL))
        blame_presence(&fault);
    return fault;
}

static Fault *add_fault(Chooser *chooser, FaultList *list, Fault fault, Context context) {
    fault.depth = context.depth;
    fault.place = context.encoded ? context.encoded : fault.subject;
    return faults_add(list, &chooser->arena, &fault);
}

static void add_missing(Chooser *chooser, FaultList *list, Fault fault, const Value *names,
                        Context context) {
    fault.kind = FAULT_MISSING;
    FOR_ITEMS (name, names) {
        fault.name = name;
        if (name->kind == KIND_STRING && !speller_find_key(&chooser->speller, fault.subject, name))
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
                               Context context) {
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
    add_fault(chooser, list, fault, context);
}

/* The faults of a rule that failed by itself, and not because a subschema did. */
static NEVER_INLINE FaultList collect_own(Chooser *chooser, const Finding *finding,
                                          Context context) {
    FaultList list = {0};
    Fault fault = fault_of_finding(finding);
    const Rule *rule = finding->rule;
    if (rule->kind == RULE_REQUIRED) {
        add_missing(chooser, &list, fault, rule_operand(rule), context);
    } else if (rule->kind == RULE_DEPENDENT_REQUIRED) {
        FOR_MEMBERS (key, rule_operand(rule)) {
            fault.dependent = key;
            if (key[1].kind == KIND_ARRAY &&
                speller_find_key(&chooser->speller, fault.subject, key))
                add_missing(chooser, &list, fault, key + 1, context);
        }
    } else if (rule->kind == RULE_NOT && fault.subject->kind == KIND_OBJECT) {
        const Rule *sole = applied_sole_rule(rule->branches[0].schema);
        add_forbidden_keys(chooser, &list, fault, sole, context);
        for (size_t i = 0; sole && rule_is_choice(sole) && i < sole->branch_count; i++)
            add_forbidden_keys(chooser, &list, fault, applied_sole_rule(sole->branches[i].schema),
                               context);
    }
    if (!list.first)
        add_fault(chooser, &list, fault, context);
    return list;
}

/* The names in a `type` list that also has inline schemas are one more alternative. */
static FaultList collect_alternatives(Chooser *chooser, const Finding *finding, Context context) {
    FaultList own = collect_own(chooser, finding, context);
    const Rule *rule = finding->rule;
    Candidate *candidates = ARENA_ARRAY(&chooser->arena, Candidate, rule->branch_count + 1);
    size_t count = 0;
    if (rule->kind == RULE_TYPE && rule->types)
        candidates[count++] = (Candidate){.finding = finding->parent, .faults = own};
    Context comparing = context;
    comparing.is_comparing = !chooser->all_branches;
    FOR_FINDINGS (child, finding) {
        candidates[count].finding = child;
        candidates[count++].faults = collect_schema(chooser, child, comparing);
    }
    if (!chooser->all_branches) {
        FaultList chosen = choose_branch(chooser, own.first, candidates, count);
        bool has_more = chosen.is_cut && chosen.first == candidates[0].faults.first;
        return has_more && !context.is_comparing
                   ? collect_schema(chooser, candidates[0].finding, context)
                   : chosen;
    }
    for (size_t i = 0; i < count; i++)
        if (candidates[i].faults.first != own.first)
            faults_append(&own, candidates[i].faults);
    return own;
}

/* Whether a member that a failed subschema would have evaluated has that failure on show. If the
 * subschema was an `if`, or an alternative that was not needed, the member is the only clue. */
static bool is_explained(const Finding *unevaluated) {
    FOR_FINDINGS (sibling, unevaluated->parent)
        if (sibling != unevaluated && finding_is_failure(sibling) && sibling->rule->branch_count &&
            rule_is_in_place(sibling->rule))
            return true;
    return false;
}

static FaultList collect_children(Chooser *chooser, const Finding *finding, Context context) {
    FaultList list = {0};
    bool drops_echoes = finding->rule->kind >= RULE_UNEVALUATED_PROPERTIES && is_explained(finding);
    size_t most = context.is_comparing ? FAILURES_COMPARED : chooser->max_failures, count = 0;
    most = most && !rule_is_in_place(finding->rule) ? most : SIZE_MAX;
    FOR_FINDINGS (child, finding) {
        if (child->valid)
            continue;
        if (count < most && !(child->is_echo && drops_echoes))
            faults_append(&list, collect_schema(chooser, child, context));
        count += !child->is_echo;
    }
    count = finding->is_cut && finding->count > count ? finding->count : count;
    list.left_out += count > most ? count - most : 0;
    list.is_cut = list.first && (list.is_cut || finding->is_cut || count >= most);
    return list;
}

static FaultList collect_rules(Chooser *chooser, const Finding *finding, Context context) {
    context.depth += finding->descent != DESCENT_NONE;
    if (finding->descent == DESCENT_CONTENT && !context.encoded)
        context.encoded = finding->parent->instance;
    FaultList list = {0};
    FOR_FINDINGS (child, finding) {
        if (!finding_is_failure(child))
            continue;
        if (!finding_blames_children(child))
            faults_append(&list, collect_own(chooser, child, context));
        else if (rule_is_choice(child->rule) || child->rule->kind == RULE_TYPE)
            faults_append(&list, collect_alternatives(chooser, child, context));
        else
            faults_append(&list, collect_children(chooser, child, context));
    }
    return list;
}

/* Two ways to one shared finding give the same faults twice, which would double at each level. */
static FaultList without_copies(Chooser *chooser, FaultList faults) {
    FaultList kept = {.is_cut = faults.is_cut, .left_out = faults.left_out};
    Map met = {0};
    FOR_FAULTS (fault, faults.first) {
        const void **identity = ARENA_ARRAY(&chooser->arena, const void *, 3);
        identity[0] = fault->finding;
        identity[1] = fault->subject;
        identity[2] = fault->name;
        void **slot = map_slot(&met, (Text){(const char *)identity, 3 * sizeof *identity});
        if (!*slot)
            *slot = faults_add(&kept, &chooser->arena, fault);
    }
    map_free(&met);
    return kept;
}

/* The faults of a finding that others refer to are collected once, and copied for each. */
static NEVER_INLINE FaultList collect_shared(Chooser *chooser, const Finding *finding,
                                             Context context) {
    Map *known = &chooser->shared[context.is_comparing];
    FaultList *faults = map_get(known, map_address(finding));
    if (!faults) {
        faults = ARENA_NEW(&chooser->arena, FaultList);
        *faults = without_copies(chooser, collect_rules(chooser, finding, context));
        *map_slot(known, map_address(finding)) = faults;
    }
    FaultList copies = {.is_cut = faults->is_cut, .left_out = faults->left_out};
    FOR_FAULTS (fault, faults->first)
        faults_add(&copies, &chooser->arena, fault);
    return copies;
}

static FaultList collect_schema(Chooser *chooser, const Finding *finding, Context context) {
    if (UNLIKELY(finding->same_as || finding->is_shared))
        return collect_shared(chooser, finding->same_as ? finding->same_as : finding, context);
    return collect_rules(chooser, finding, context);
}

static void forget_shared(Chooser *chooser) {
    for (size_t i = 0; i < COUNT_OF(chooser->shared); i++)
        if (chooser->shared[i].count)
            map_free(&chooser->shared[i]);
}

static void start_afresh(Chooser *chooser) {
    forget_shared(chooser);
    arena_reset(&chooser->arena);
    speller_reset(&chooser->speller);
    chooser->speller.arena = &chooser->arena;
}

FaultList choose_own_faults(Chooser *chooser, const Finding *finding) {
    start_afresh(chooser);
    FaultList faults = collect_own(chooser, finding, (Context){0});
    FOR_FAULTS (fault, faults.first)
        fault->is_examined = true;
    return faults_tidy(chooser, faults, NULL);
}

FaultList choose_diagnostics(Chooser *chooser, const Finding *root, FaultList warnings,
                             const Document *document) {
    start_afresh(chooser);
    FaultList faults = {0};
    if (root && !root->valid)
        faults = collect_schema(chooser, root, (Context){0});
    FOR_FAULTS (warning, warnings.first)
        faults_add(&faults, &chooser->arena, warning);
    faults.is_cut |= warnings.is_cut;
    if (chooser->filter.accepts)
        return faults_filter(chooser, faults, document);
    return faults_tidy(chooser, faults_without_follow_ons(chooser, faults), document);
}

FaultList choose_faults(Chooser *chooser, const Finding *root, const Document *document) {
    return choose_diagnostics(chooser, root, (FaultList){0}, document);
}

void chooser_free(Chooser *chooser) {
    forget_shared(chooser);
    speller_reset(&chooser->speller);
    arena_free(&chooser->arena);
}
