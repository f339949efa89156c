/* Which schemas a `$dynamicRef` or `$recursiveRef` might mean. An anchor counts once its resource
 * is used and a reference asks for its name. Until then it waits for whichever is missing, so it is
 * looked at three times at most, however many rounds the work list takes. */
#include "schema/compiler.h"

struct DynamicAnchor {
    const Resource *resource;
    Text name;
    const Value *value;
    DynamicAnchor *next;
};

/* The anchors of one name that count. */
typedef struct Candidates {
    DynamicAnchor *first;
    size_t count;
    Branch *branches; /* of the references that first lead to their own resource */
} Candidates;

static void push(DynamicAnchor **list, DynamicAnchor *anchor) {
    anchor->next = *list;
    *list = anchor;
}

void note_dynamic_anchor(Compiler *compiler, const Resource *resource, Text name,
                         const Value *value) {
    DynamicAnchor *anchor = ARENA_NEW(&compiler->scratch, DynamicAnchor);
    *anchor = (DynamicAnchor){resource, name, value, NULL};
    push(&compiler->dynamic.ready, anchor);
}

void wake_dynamic_anchors(Compiler *compiler, Text awaited) {
    Dynamics *dynamic = &compiler->dynamic;
    if (!map_get(&dynamic->waiting, awaited))
        return;
    DynamicAnchor **list = (DynamicAnchor **)map_slot(&dynamic->waiting, awaited);
    while (*list) {
        DynamicAnchor *anchor = *list;
        *list = anchor->next;
        push(&dynamic->ready, anchor);
    }
}

void note_dynamic_reference(Compiler *compiler, Rule *rule, Text name) {
    LIST_PUSH(compiler->dynamic_references, (DynamicReference){rule, name});
    void **candidates = map_slot(&compiler->dynamic.candidates, name);
    if (!*candidates)
        *candidates = ARENA_NEW(&compiler->scratch, Candidates);
    wake_dynamic_anchors(compiler, name);
}

/* The root's resource is outermost in every scope, so if it has the anchor no other can count. */
static const Value *outermost_anchor(const Compiler *compiler, Text name) {
    return map_get(&compiler->program->root->resource->dynamic_anchors, name);
}

void reach_dynamic_targets(Compiler *compiler) {
    Dynamics *dynamic = &compiler->dynamic;
    for (DynamicAnchor *anchor; (anchor = dynamic->ready);) {
        dynamic->ready = anchor->next;
        Candidates *candidates = map_get(&dynamic->candidates, anchor->name);
        const Value *outermost = outermost_anchor(compiler, anchor->name);
        if (!candidates || !anchor->resource->is_used) {
            Text awaited = candidates ? map_address(anchor->resource) : anchor->name;
            push((DynamicAnchor **)map_slot(&dynamic->waiting, awaited), anchor);
        } else if (!outermost || outermost == anchor->value) {
            schema_at(compiler, anchor->resource, anchor->value);
            push(&candidates->first, anchor);
            candidates->count++;
        }
    }
}

static int by_resource(const void *a, const void *b) {
    size_t left = ((const Branch *)a)->schema->resource->number;
    size_t right = ((const Branch *)b)->schema->resource->number;
    return (left > right) - (left < right);
}

static Branch *list_branches(Compiler *compiler, Branch first, const Candidates *candidates) {
    Branch *branches = ARENA_ARRAY(&compiler->program->arena, Branch, candidates->count + 1);
    size_t count = 0;
    branches[count++] = first;
    for (const DynamicAnchor *anchor = candidates->first; anchor; anchor = anchor->next)
        branches[count++].schema = schema_at(compiler, anchor->resource, anchor->value);
    qsort(branches + 1, candidates->count, sizeof *branches, by_resource);
    return branches;
}

/* A copy of the candidates' branches with the rule's own first one. NULL past the limit. */
static Branch *copy_branches(Compiler *compiler, const Rule *rule, const Candidates *candidates) {
    enum { MOST_COPIED = 4000000 };
    size_t count = candidates->count + 1;
    if ((compiler->dynamic.copied += count) > MOST_COPIED) {
        if (is_first_mention(compiler, TEXT("too many dynamic targets")))
            complain(compiler, STATUS_NO_VERDICT, rule->owner->resource, rule_operand(rule),
                     "dynamic references go past the fixed limit of %d possible targets",
                     MOST_COPIED);
        return NULL;
    }
    Branch *branches = arena_take(&compiler->program->arena, count, sizeof *branches);
    memcpy(branches, candidates->branches, count * sizeof *branches);
    branches[0] = rule->branches[0];
    return branches;
}

/* References share their branches, or many of them among many anchors would take quadratic room.
 * One that first leads to its own resource never takes its first branch, since that resource is in
 * the scope, unless that branch is a dead end. */
static void give_branches(Compiler *compiler, Rule *rule, Candidates *candidates) {
    const Schema *first = rule->branches[0].schema;
    if (!candidates->branches)
        candidates->branches = list_branches(compiler, rule->branches[0], candidates);
    Branch *branches = candidates->branches;
    if (first->resource != rule->owner->resource || first->is_implied) {
        void **copy = map_slot(&compiler->dynamic.branches, map_address(first));
        branches = *copy = *copy ? *copy : copy_branches(compiler, rule, candidates);
    }
    if (branches) {
        rule->branches = branches;
        rule->branch_count = candidates->count + 1;
    }
}

void settle_dynamic_references(Compiler *compiler) {
    FOR_LIST (reference, compiler->dynamic_references) {
        Rule *rule = reference->rule;
        Candidates *candidates = map_get(&compiler->dynamic.candidates, reference->anchor);
        const Value *outermost = outermost_anchor(compiler, reference->anchor);
        if (outermost)
            rule->branches[0].schema =
                schema_at(compiler, compiler->program->root->resource, outermost);
        /* An implied first branch is the dead end of a reference with no anchor of its own. */
        if (outermost || candidates->count == !rule->branches[0].schema->is_implied)
            rule->kind = RULE_REF;
        else
            give_branches(compiler, rule, candidates);
    }
}
