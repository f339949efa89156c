/* Keeps each pattern once, and reads its tree when the search first needs it. */
#include "compat/pattern.h"

static Pattern *pattern_named(Solver *solver, Text key, Pattern wanted) {
    void **slot = map_slot(&solver->pattern_table, key);
    if (!*slot) {
        Pattern *pattern = *slot = solver_allocate(solver, 1, sizeof *pattern);
        *pattern = wanted;
        LIST_PUSH(solver->patterns, pattern);
    }
    return *slot;
}

Pattern *pattern_of_regex(Solver *solver, const Regex *regex, Matcher *matcher) {
    Pattern pattern = {regex, regex_source(regex), matcher, .is_legacy = regex_is_legacy(regex)};
    return pattern_named(solver, pattern.source, pattern);
}

Pattern *pattern_of_literal(Solver *solver, const char *text) {
    return pattern_named(solver, map_address(text), (Pattern){.source = text_of(text)});
}

void pattern_free(Pattern *pattern) {
    charsets_free(&pattern->tree.sets);
    free(pattern->cuts.items);
}

Truth pattern_holds(Solver *solver, const Pattern *pattern, Text text) {
    enum { MOST_MATCH_STEPS = 4000000, MATCH_STEPS_PER_STEP = 4 };
    int64_t steps = MOST_MATCH_STEPS;
    Match match = regex_match(pattern->matcher, pattern->regex, text, &steps);
    solver_spend(solver, (size_t)(MOST_MATCH_STEPS - steps) / MATCH_STEPS_PER_STEP);
    return match == MATCH_GAVE_UP ? TRUTH_MAYBE : match == MATCH_YES ? TRUTH_YES : TRUTH_NO;
}

static void cut_around(Pattern *pattern, uint32_t first, uint32_t last) {
    LIST_PUSH(pattern->cuts, first);
    LIST_PUSH(pattern->cuts, last + 1);
}

/* Notes what the terms need. Returns whether they match the same wherever they stand. */
static bool scan_terms(Pattern *pattern, const Term *term) {
    bool is_plain = true;
    for (; term; term = term->next) {
        bool has_plain_body = scan_terms(pattern, term->child);
        switch (term->kind) {
        case TERM_CHARACTER: cut_around(pattern, term->value, term->value); continue;
        case TERM_GROUP:
            if (has_plain_body && term->value <= pattern->tree.group_count)
                pattern->groups[term->value] = term;
            /* fall through */
        case TERM_SET:
        case TERM_REPEAT:
        case TERM_BRANCH: is_plain &= has_plain_body; continue;
        case TERM_BOUNDARY:
        case TERM_LINE_START:
        case TERM_LINE_END: pattern->looks_back = true; break;
        case TERM_START:
        case TERM_END:
        case TERM_LOOKAHEAD: break;
        default: pattern->is_exact = false;
        }
        is_plain = false;
    }
    return is_plain;
}

/* A legacy pattern sees a character above U+FFFF as two surrogates. That is followed here only if
 * it treats all surrogates alike. */
static bool tells_surrogates_apart(const Pattern *pattern) {
    FOR_LIST (cut, pattern->cuts)
        if (*cut > FIRST_SURROGATE && *cut < AFTER_SURROGATES)
            return true;
    return false;
}

/* Turns each \p{...} into ranges, which is slow. */
static bool expand_properties(Solver *solver, Tree *tree) {
    enum { STEPS_PER_SET = 500000 };
    FOR_LIST (set, tree->sets.list)
        if (set->property_count && !solver_spend(solver, STEPS_PER_SET))
            return false;
    CharSets plain = {0};
    bool is_expanded = charsets_expand(&tree->sets, &plain);
    charsets_free(&tree->sets);
    tree->sets = plain;
    return is_expanded;
}

void pattern_parse(Solver *solver, Pattern *pattern) {
    Tree *tree = &pattern->tree;
    RegexError error;
    pattern->is_parsed = true;
    solver_charge(solver, pattern->source.length * sizeof(Term));
    if (pattern->regex
            ? !regex_parse(pattern->regex, &solver->arena, tree)
            : !tree_parse(tree, &solver->arena, pattern->source, GRAMMAR_UNICODE, &error)) {
        *tree = (Tree){0};
        return;
    }
    if (tree->has_property && !expand_properties(solver, tree))
        return;
    pattern->groups = solver_allocate(solver, tree->group_count + 1, sizeof(const Term *));
    pattern->is_exact = true;
    scan_terms(pattern, tree->root);
    FOR_LIST (range, tree->sets.ranges)
        cut_around(pattern, range->first, range->last);
    if (pattern->looks_back) {
        static const char WORD_AND_NEWLINE[] = "09AZ__az\n\n";
        for (const char *ends = WORD_AND_NEWLINE; *ends; ends += 2)
            cut_around(pattern, (uint8_t)ends[0], (uint8_t)ends[1]);
    }
    pattern->is_usable = !pattern->is_legacy || !tells_surrogates_apart(pattern);
    if (pattern->is_legacy)
        LIST_PUSH(pattern->cuts, FIRST_ASTRAL);
    solver_charge(solver, pattern->cuts.count * sizeof(CharRange));
}
