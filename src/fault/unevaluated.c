/* A subschema that fails evaluates nothing, so `unevaluatedProperties` goes on to refuse every
 * member that the subschema declares. Those are echoes of its failure, and mending that one mends
 * them. */
#include "fault/choose.h"

/* If the subschema was an `if`, or an alternative that was not needed, the member is the only clue.
 */
static bool has_failed_sibling(const Finding *unevaluated) {
    FOR_FINDINGS (sibling, unevaluated->parent)
        if (sibling != unevaluated && finding_is_failure(sibling) && sibling->rule->branch_count &&
            rule_is_in_place(sibling->rule))
            return true;
    return false;
}

/* The child of `parent` for this rule or this branch. NULL if there is none, or no parent. */
static const Finding *child_for(const Finding *parent, const Rule *rule, const Branch *branch) {
    const Finding *child = parent ? parent->first_child : NULL;
    while (child && (child->rule != rule || child->branch != branch))
        child = child->next;
    return child;
}

typedef struct Search {
    const Chooser *chooser;
    const Finding *member;
    int schemas_left;
} Search;

static bool rule_may_evaluate(const Search *search, const Rule *rule) {
    if (rule->kind == RULE_PROPERTIES)
        return name_table_find(rule->names, search->member->key) != NOT_FOUND;
    return rule->kind == RULE_PATTERN_PROPERTIES || rule->kind == RULE_ADDITIONAL_PROPERTIES ||
           (rule->kind == RULE_UNEVALUATED_PROPERTIES && rule != search->member->parent->rule);
}

/* Whether the schema may evaluate the member, leaving out the branches that were not meant.
 * `finding` is the schema's, or NULL if it passed. */
static bool may_evaluate(Search *search, const Schema *schema, const Finding *finding) {
    if (--search->schemas_left < 0)
        return true;
    FOR_RULES (rule, schema) {
        if (rule_may_evaluate(search, rule))
            return true;
        if (!rule_is_in_place(rule) || rule->kind == RULE_NOT)
            continue;
        const Finding *applied = child_for(finding, rule, NULL);
        const Finding *chosen = map_get(&search->chooser->chosen, map_address(applied));
        for (const Branch *branch = rule->branches;
             branch && branch < rule->branches + rule->branch_count; branch++)
            if ((!chosen || chosen->branch == branch) &&
                may_evaluate(search, branch->schema, child_for(applied, NULL, branch)))
                return true;
    }
    return false;
}

bool is_unevaluated_echo(const Chooser *chooser, const Finding *part) {
    const Finding *object = part->parent->parent;
    return part->is_echo && has_failed_sibling(part->parent) &&
           (part->descent != DESCENT_MEMBER || !chooser->chosen.count ||
            may_evaluate(&(Search){chooser, part, MOST_APPLIED_SCHEMAS}, object->schema, object));
}
