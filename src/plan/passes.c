/* One pass over an object's members, or an array's items, for all the rules that look at them.
 * `unevaluatedProperties` joins in as an `additionalProperties` that sees further, and
 * `unevaluatedItems` as an `items`, wherever what they see is the same for every value. */
#include "plan/planner.h"

bool is_in_pass(const Rule *rule) {
    switch (rule->kind) {
    case RULE_REQUIRED:
    case RULE_PROPERTIES:
    case RULE_PATTERN_PROPERTIES:
    case RULE_ADDITIONAL_PROPERTIES:
    case RULE_UNEVALUATED_PROPERTIES:
    case RULE_PREFIX_ITEMS:
    case RULE_ITEMS:
    case RULE_UNEVALUATED_ITEMS: return true;
    default: return false;
    }
}

/* Whether the rule could mark a member or an item as evaluated. */
static bool may_evaluate(const Rule *rule, Kinds kind, int *fuel) {
    if (!(rule->applies_to & kind) || rule->kind == RULE_NOT || !rule->branch_count)
        return false;
    if (!rule_is_in_place(rule))
        return rule->kind == RULE_CONTAINS ? rule->contains->evaluates : is_in_pass(rule);
    if (--*fuel < 0)
        return true;
    for (size_t i = 0; i < rule->branch_count; i++)
        FOR_RULES (inner, rule->branches[i].schema)
            if (may_evaluate(inner, kind, fuel))
                return true;
    return false;
}

static bool choice_may_evaluate(const Rule *choice, Kinds kind) {
    int fuel = MOST_SCHEMAS_PER_QUESTION;
    if (choice->kind != RULE_IF)
        return may_evaluate(choice, kind, &fuel);
    FOR_RULES (rule, choice->owner)
        if (rule->kind >= RULE_IF && rule->kind <= RULE_ELSE && may_evaluate(rule, kind, &fuel))
            return true;
    return false;
}

/* A schema for whatever some rules leave over. */
typedef struct Remainder {
    const Schema *schema; /* NULL if they leave nothing */
    const Rule **rules;   /* `properties`, `patternProperties` or `prefixItems` */
    size_t count;
} Remainder;

static bool takes_all(const Rule *rule) {
    return rule->kind == RULE_ADDITIONAL_PROPERTIES || rule->kind == RULE_ITEMS ||
           rule->kind == RULE_UNEVALUATED_PROPERTIES || rule->kind == RULE_UNEVALUATED_ITEMS;
}

/* False if what is unevaluated depends on the value. */
static bool find_unevaluated(Planner *planner, const Rule *own, const Known *known,
                             Remainder *found) {
    Gathered seen = gather(planner, &own->owner, 1, known, true);
    *found = (Remainder){own->branches[0].schema,
                         ARENA_ARRAY(&planner->scratch, const Rule *, seen.rules.count), 0};
    bool is_fixed = true;
    FOR_LIST (each, seen.rules) {
        const Rule *rule = *each;
        if (!is_in_pass(rule))
            is_fixed = is_fixed && !choice_may_evaluate(rule, known->kinds);
        else if (takes_all(rule))
            found->schema = rule == own ? found->schema : NULL;
        else if (rule->kind != RULE_REQUIRED)
            found->rules[found->count++] = rule;
    }
    free(seen.rules.items);
    if (found->schema && found->schema->always_passes == KINDS_ALL)
        found->schema = NULL;
    return is_fixed || !found->schema;
}

static Remainder find_additional(Planner *planner, const Rule *own) {
    Remainder found = {own->branches[0].schema, ARENA_ARRAY(&planner->scratch, const Rule *, 2), 0};
    FOR_RULES (rule, own->owner)
        if (rule->kind == RULE_PROPERTIES || rule->kind == RULE_PATTERN_PROPERTIES)
            found.rules[found.count++] = rule;
    return found;
}

/* Schemas that are being collected for one link. */
typedef struct SchemaList {
    const Schema **schemas;
    size_t count, capacity;
} SchemaList;

static void add_schema(Planner *planner, SchemaList *list, const Schema *schema) {
    if (list->count == list->capacity) {
        list->capacity = list->capacity * 2 + 1;
        const Schema **grown = arena_take(&planner->scratch, list->capacity, sizeof *grown);
        if (list->count)
            memcpy(grown, list->schemas, list->count * sizeof *grown);
        list->schemas = grown;
    }
    list->schemas[list->count++] = schema;
}

/* Whether every array of strings passes, whatever its length. */
static bool takes_any_strings(Planner *planner, const Plan *plan) {
    const Step *step = plan->steps[__builtin_ctz(KIND_ARRAY)];
    if ((step && step->kind <= STEP_FAIL) || stays_as_written(planner, plan))
        return false;
    Gathered gathered =
        gather(planner, plan->schemas, plan->count, &(Known){.kinds = KIND_ARRAY}, false);
    bool takes = !gathered.fails;
    FOR_LIST (rule, gathered.rules)
        takes = takes && (*rule)->kind == RULE_ITEMS &&
                (*rule)->branches->schema->always_passes & KIND_STRING;
    free(gathered.rules.items);
    return takes;
}

static Link link_list(Planner *planner, SchemaList list) {
    Link link = link_to(planner, list.schemas, list.count);
    link.passing_flags = takes_any_strings(planner, link.plan) ? VALUE_ONLY_STRINGS : 0;
    return link;
}

typedef struct MembersDraft {
    Planner *planner;
    const Known *known;
    Members *members;
    NameTable names;
    bool *is_required;
    SchemaList *by_name, unnamed, by_pattern[MOST_PATTERNS];
    const Regex *patterns[MOST_PATTERNS];
    size_t pattern_count;
    uint64_t *matches; /* for each name, the patterns that it matches */
    OtherLink *others;
} MembersDraft;

/* NOT_FOUND if there are too many. */
static size_t number_pattern(MembersDraft *draft, const Regex *pattern) {
    for (size_t i = 0; i < draft->pattern_count; i++)
        if (draft->patterns[i] == pattern)
            return i;
    if (draft->pattern_count == MOST_PATTERNS)
        return NOT_FOUND;
    draft->patterns[draft->pattern_count] = pattern;
    return draft->pattern_count++;
}

static bool add_names_and_patterns(MembersDraft *draft, const Rule *rule) {
    Planner *planner = draft->planner;
    bool has_names = rule->kind == RULE_PROPERTIES || rule->kind == RULE_REQUIRED;
    for (size_t i = 0; has_names && i < rule->names->count; i++) {
        size_t number = name_table_add(&draft->names, &planner->arena, &rule->names->names[i]);
        if (rule->kind == RULE_REQUIRED)
            draft->is_required[number] = true;
        else if (predict_member(rule->branches[i].schema, &rule->names->names[i], draft->known) !=
                 ALWAYS)
            add_schema(planner, &draft->by_name[number], rule->branches[i].schema);
    }
    for (size_t i = 0; rule->kind == RULE_PATTERN_PROPERTIES && i < rule->branch_count; i++) {
        size_t number = number_pattern(draft, rule->branches[i].pattern);
        if (number == NOT_FOUND)
            return false;
        add_schema(planner, &draft->by_pattern[number], rule->branches[i].schema);
    }
    return true;
}

/* The names are known now, so no pattern has to be tried on them later. */
static bool match_names(MembersDraft *draft) {
    enum { STEPS_FOR_NAMES = 1 << 20 };
    Planner *planner = draft->planner;
    const NameTable *names = &draft->names;
    if (draft->pattern_count && names->count && !planner->matcher)
        planner->matcher = matcher_new();
    int64_t steps = STEPS_FOR_NAMES;
    for (size_t p = 0; p < draft->pattern_count; p++) {
        for (size_t n = 0; n < names->count; n++) {
            Match match = regex_match(planner->matcher, draft->patterns[p],
                                      value_text(&names->names[n]), &steps);
            size_t work = match == MATCH_YES ? draft->by_pattern[p].count : 1;
            if (match == MATCH_GAVE_UP || !planner_allows(planner, work))
                return false;
            draft->matches[n] |= (uint64_t)(match == MATCH_YES) << p;
            for (size_t i = 0; match == MATCH_YES && i < draft->by_pattern[p].count; i++)
                add_schema(planner, &draft->by_name[n], draft->by_pattern[p].schemas[i]);
        }
    }
    return true;
}

/* False if the remainder depends on a pattern that the pass does not try. */
static bool add_remainder(MembersDraft *draft, Remainder remainder) {
    Planner *planner = draft->planner;
    const NameTable *names = &draft->names;
    bool *is_covered = ARENA_ARRAY(&planner->scratch, bool, names->count);
    size_t tried = draft->pattern_count;
    uint64_t unless = 0;
    for (size_t r = 0; r < remainder.count; r++) {
        const Rule *rule = remainder.rules[r];
        for (size_t i = 0; i < rule->branch_count; i++) {
            const Branch *branch = &rule->branches[i];
            size_t number = branch->pattern ? number_pattern(draft, branch->pattern)
                                            : name_table_find(names, branch->name);
            if (number >= (branch->pattern ? tried : names->count))
                return false;
            if (branch->pattern)
                unless |= 1ULL << number;
            else
                is_covered[number] = true;
        }
    }
    for (size_t n = 0; n < names->count; n++)
        if (!is_covered[n] && !(draft->matches[n] & unless))
            add_schema(planner, &draft->by_name[n], remainder.schema);
    if (unless)
        draft->others[draft->members->other_count++] =
            (OtherLink){unless, link_to(planner, &remainder.schema, 1)};
    else
        add_schema(planner, &draft->unnamed, remainder.schema);
    return planner_allows(planner, names->count);
}

static bool add_remainders(MembersDraft *draft, const Gathered *gathered, const Known *known) {
    FOR_LIST (each, gathered->rules) {
        Remainder remainder = {0};
        if ((*each)->kind == RULE_ADDITIONAL_PROPERTIES)
            remainder = find_additional(draft->planner, *each);
        if ((*each)->kind == RULE_UNEVALUATED_PROPERTIES &&
            !find_unevaluated(draft->planner, *each, known, &remainder))
            return false;
        if (remainder.schema && remainder.schema->always_passes != KINDS_ALL &&
            !add_remainder(draft, remainder))
            return false;
    }
    return true;
}

/* Returns whether the pass has anything to check. */
static bool link_members(MembersDraft *draft) {
    Planner *planner = draft->planner;
    Members *members = draft->members;
    members->unnamed = link_list(planner, draft->unnamed);
    Kinds passes = members->unnamed.passes;
    members->named = word_table_new(&planner->arena, &draft->names);
    for (size_t n = 0; n < draft->names.count; n++) {
        Link *link = &members->named.words[n].link;
        *link = link_list(planner, draft->by_name[n]);
        link->is_required = draft->is_required[n];
        members->required_count += link->is_required;
        passes &= link->passes;
    }
    PatternLink *patterns = ARENA_ARRAY(&planner->arena, PatternLink, draft->pattern_count);
    for (size_t p = 0; p < draft->pattern_count; p++)
        patterns[p] = (PatternLink){draft->patterns[p], link_list(planner, draft->by_pattern[p])};
    members->patterns = patterns;
    members->pattern_count = draft->pattern_count;
    members->others = draft->others;
    return passes != KINDS_ALL || members->required_count || members->pattern_count;
}

/* The list is searched from its start, so it is kept short. */
static void list_joined(Planner *planner, Step *pass, const Gathered *gathered) {
    enum { MOST_LISTED = 32 };
    size_t room = gathered->rules.count < MOST_LISTED ? gathered->rules.count : MOST_LISTED;
    const Rule **joined = arena_take(&planner->arena, room, sizeof *joined);
    FOR_LIST (rule, gathered->rules)
        if (is_in_pass(*rule) && (*rule)->branch_count && pass->count < room)
            joined[pass->count++] = *rule;
    pass->joined = joined;
}

const Step *build_members(Planner *planner, const Gathered *gathered, const Known *known) {
    size_t room = 0, remainders = 0;
    FOR_LIST (rule, gathered->rules) {
        if ((*rule)->kind == RULE_PROPERTIES || (*rule)->kind == RULE_REQUIRED)
            room += (*rule)->names->count;
        remainders += takes_all(*rule);
    }
    Step *step = new_step(planner, STEP_MEMBERS);
    MembersDraft draft = {.planner = planner,
                          .known = known,
                          .members = &step->members,
                          .names = name_table_new(&planner->arena, room),
                          .is_required = ARENA_ARRAY(&planner->scratch, bool, room),
                          .by_name = ARENA_ARRAY(&planner->scratch, SchemaList, room),
                          .matches = ARENA_ARRAY(&planner->scratch, uint64_t, room),
                          .others = ARENA_ARRAY(&planner->arena, OtherLink, remainders)};
    FOR_LIST (rule, gathered->rules)
        if (!add_names_and_patterns(&draft, *rule))
            return NULL;
    if (!match_names(&draft) || !add_remainders(&draft, gathered, known))
        return NULL;
    step->kind = link_members(&draft) ? STEP_MEMBERS : STEP_PASS;
    step->requiring = step->members.required_count ? &step->members : NULL;
    list_joined(planner, step, gathered);
    return step;
}

/* The schema of an `items` or `unevaluatedItems`, if any, and the first index that it is for. */
static bool find_tail(Planner *planner, const Rule *rule, const Known *known, const Schema **schema,
                      size_t *start) {
    Remainder remainder = {rule->branches[0].schema, NULL, 0};
    if (rule->kind == RULE_UNEVALUATED_ITEMS && !find_unevaluated(planner, rule, known, &remainder))
        return false;
    *schema = remainder.schema;
    *start = rule->kind == RULE_ITEMS ? rule->limit : 0;
    for (size_t i = 0; i < remainder.count; i++)
        if (remainder.rules[i]->branch_count > *start)
            *start = remainder.rules[i]->branch_count;
    return true;
}

const Step *build_items(Planner *planner, const Gathered *gathered, const Known *known) {
    size_t count = 0;
    FOR_LIST (rule, gathered->rules)
        if ((*rule)->kind == RULE_PREFIX_ITEMS && (*rule)->branch_count > count)
            count = (*rule)->branch_count;
    SchemaList *lists = ARENA_ARRAY(&planner->scratch, SchemaList, count + 1);
    FOR_LIST (each, gathered->rules) {
        const Rule *rule = *each;
        for (size_t i = 0; rule->kind == RULE_PREFIX_ITEMS && i < rule->branch_count; i++)
            add_schema(planner, &lists[i], rule->branches[i].schema);
        const Schema *tail = NULL;
        size_t start = 0;
        if (takes_all(rule) && (!find_tail(planner, rule, known, &tail, &start) || start > count ||
                                !planner_allows(planner, count)))
            return NULL;
        for (size_t i = start; tail && i <= count; i++)
            add_schema(planner, &lists[i], tail);
    }
    Link *links = ARENA_ARRAY(&planner->arena, Link, count + 1);
    Kinds passes = KINDS_ALL;
    for (size_t i = 0; i <= count; i++) {
        links[i] = link_list(planner, lists[i]);
        passes &= links[i].passes;
    }
    Step *step = new_step(planner, passes == KINDS_ALL ? STEP_PASS : STEP_ITEMS);
    step->items = (Items){links, count, links[count]};
    list_joined(planner, step, gathered);
    return step;
}
