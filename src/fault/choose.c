/* Collects a fault for each rule that failed for a reason of its own. A rule that failed because a
 * subschema did adds nothing, which is what keeps parents from echoing their children. */
#include "fault/choose.h"

static void collect_schema(Chooser *chooser, FaultList *list, const Finding *finding,
                           FaultContext context);

bool finding_blames_children(const Finding *finding) {
    RuleKind kind = finding->rule->kind;
    if (kind == RULE_NOT || kind == RULE_CONTAINS || (kind == RULE_ONE_OF && finding->count > 1))
        return false;
    FOR_FINDINGS (child, finding)
        if (!child->valid)
            return true;
    return false;
}

/* The engine leaves out the branches that plainly were not meant, unless it was asked for them all.
 * Leaving out the same ones then gives the same faults either way. NULL to keep all that are there.
 */
static const bool *branches_to_compare(Chooser *chooser, const Finding *finding) {
    const Rule *rule = finding->rule;
    size_t count = 0;
    FOR_FINDINGS (child, finding)
        count++;
    if (count < rule->branch_count || rule->kind == RULE_TYPE ||
        !(finding->instance->kind & KINDS_CONTAINER))
        return NULL;
    if (!chooser->catalog)
        chooser->catalog = branch_catalog_new();
    return likely_branches(chooser->catalog, rule, finding->instance, &chooser->arena);
}

/* A candidate for each branch. The names in a `type` list that also has inline schemas are one
 * more, whose faults are `own`. */
static size_t collect_candidates(Chooser *chooser, Candidate *candidates, const Finding *finding,
                                 FaultList own, FaultContext context) {
    size_t count = 0;
    if (finding->rule->kind == RULE_TYPE && finding->rule->types)
        candidates[count++] = (Candidate){.finding = finding->parent, .faults = own};
    context.is_comparing = true;
    const bool *is_likely = branches_to_compare(chooser, finding);
    FOR_FINDINGS (child, finding) {
        if (is_likely && !is_likely[child->branch - finding->rule->branches])
            continue;
        candidates[count] = (Candidate){.finding = child};
        collect_schema(chooser, &candidates[count++].faults, child, context);
    }
    return count;
}

/* Adds the faults of the branch that was meant, and returns its finding. If no one branch was, it
 * adds what they come to together, and returns NULL. */
static NEVER_INLINE const Finding *collect_meant_branch(Chooser *chooser, FaultList *list,
                                                        const Finding *finding,
                                                        FaultContext context) {
    FaultList own = {0};
    faults_add_own(chooser, &own, finding, context);
    Candidate *candidates =
        arena_take(&chooser->arena, finding->rule->branch_count + 1, sizeof *candidates);
    size_t count = collect_candidates(chooser, candidates, finding, own, context);
    FaultList faults = choose_branch(chooser, own.first, candidates, count);
    const Finding *meant = faults.first == candidates[0].faults.first && faults.first != own.first
                               ? candidates[0].finding
                               : NULL;
    if (meant && faults.is_cut && !context.is_comparing)
        collect_schema(chooser, list, meant, context);
    else
        faults_append(list, faults);
    return meant;
}

static void collect_alternatives(Chooser *chooser, FaultList *list, const Finding *finding,
                                 FaultContext context) {
    const Finding *meant = finding->first_child;
    if (chooser->all_branches) {
        faults_add_own(chooser, list, finding, context);
        FOR_FINDINGS (child, finding)
            collect_schema(chooser, list, child, context);
        return;
    }
    if (meant->next || finding->rule->kind == RULE_TYPE)
        meant = collect_meant_branch(chooser, list, finding, context);
    else
        collect_schema(chooser, list, meant, context);
    if (meant && context.has_unevaluated)
        *map_slot(&chooser->chosen, map_address(finding)) = (void *)meant;
}

static void collect_children(Chooser *chooser, FaultList *list, const Finding *finding,
                             FaultContext context) {
    const Fault *before = list->last;
    size_t most = context.is_comparing ? FAILURES_COMPARED : chooser->max_failures, count = 0;
    most = most && !rule_is_in_place(finding->rule) ? most : SIZE_MAX;
    FOR_FINDINGS (child, finding) {
        if (child->valid)
            continue;
        if (count < most && !(child->is_echo && is_unevaluated_echo(chooser, child)))
            collect_schema(chooser, list, child, context);
        count += !child->is_echo;
    }
    if (count < most && !finding->is_cut)
        return;
    count = finding->is_cut && finding->count > count ? finding->count : count;
    list->left_out += count > most ? count - most : 0;
    list->is_cut |= list->last != before;
}

static void collect_rules(Chooser *chooser, FaultList *list, const Finding *finding,
                          FaultContext context) {
    context.depth += finding->descent != DESCENT_NONE;
    context.has_unevaluated |= (finding->schema->has_unevaluated & KIND_OBJECT) != 0;
    if (finding->descent == DESCENT_CONTENT && !context.encoded)
        context.encoded = finding->parent->instance;
    FOR_FINDINGS (child, finding) {
        if (!finding_is_failure(child))
            continue;
        if (!child->first_child || !finding_blames_children(child))
            faults_add_own(chooser, list, child, context);
        else if (rule_is_choice(child->rule) || child->rule->kind == RULE_TYPE)
            collect_alternatives(chooser, list, child, context);
        else
            collect_children(chooser, list, child, context);
    }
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
static NEVER_INLINE void collect_shared(Chooser *chooser, FaultList *list, const Finding *finding,
                                        FaultContext context) {
    Map *known = &chooser->shared[context.is_comparing];
    FaultList *faults = map_get(known, map_address(finding));
    if (!faults) {
        faults = ARENA_NEW(&chooser->arena, FaultList);
        collect_rules(chooser, faults, finding, context);
        *faults = without_copies(chooser, *faults);
        *map_slot(known, map_address(finding)) = faults;
    }
    faults_append(list, (FaultList){.is_cut = faults->is_cut, .left_out = faults->left_out});
    FOR_FAULTS (fault, faults->first)
        faults_add(list, &chooser->arena, fault);
}

static void collect_schema(Chooser *chooser, FaultList *list, const Finding *finding,
                           FaultContext context) {
    if (UNLIKELY(finding->same_as || finding->is_shared))
        collect_shared(chooser, list, finding->same_as ? finding->same_as : finding, context);
    else
        collect_rules(chooser, list, finding, context);
}

static void forget_findings(Chooser *chooser) {
    if (LIKELY(!chooser->chosen.count && !chooser->shared[0].count && !chooser->shared[1].count))
        return;
    map_free(&chooser->chosen);
    map_free(&chooser->shared[0]);
    map_free(&chooser->shared[1]);
}

static void start_afresh(Chooser *chooser) {
    forget_findings(chooser);
    arena_reset(&chooser->arena);
    speller_reset(&chooser->speller);
    chooser->speller.arena = &chooser->arena;
}

FaultList choose_own_faults(Chooser *chooser, const Finding *finding) {
    start_afresh(chooser);
    FaultList faults = {0};
    faults_add_own(chooser, &faults, finding, (FaultContext){0});
    FOR_FAULTS (fault, faults.first)
        fault->is_examined = true;
    return faults_tidy(chooser, faults, NULL);
}

FaultList choose_diagnostics(Chooser *chooser, const Finding *root, FaultList warnings,
                             const Document *document) {
    start_afresh(chooser);
    FaultList faults = {0};
    if (root && !root->valid)
        collect_schema(chooser, &faults, root, (FaultContext){0});
    FOR_FAULTS (warning, warnings.first)
        faults_add(&faults, &chooser->arena, warning);
    faults.is_cut |= warnings.is_cut;
    if (chooser->filter.accepts)
        return faults_filter(chooser, faults, document);
    if (faults.first && faults.first == faults.last) {
        fault_examine(&chooser->speller, faults.first);
        return faults;
    }
    return faults_tidy(chooser, faults_without_follow_ons(chooser, faults), document);
}

FaultList choose_faults(Chooser *chooser, const Finding *root, const Document *document) {
    return choose_diagnostics(chooser, root, (FaultList){0}, document);
}

void chooser_free(Chooser *chooser) {
    branch_catalog_free(chooser->catalog);
    forget_findings(chooser);
    speller_reset(&chooser->speller);
    arena_free(&chooser->arena);
}
