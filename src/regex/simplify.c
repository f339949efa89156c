/* Turns atomic groups and lookaheads into plain groups where that changes no verdict, so that the
 * automaton can match the pattern in linear time. There are two such places:
 * - At the very end, as in "^a(?>b+)" or "^a\Z". Only whether there is a match counts, not where it
 *   ends.
 * - Where the next character decides each choice inside the group, as in "[a-z]++@": giving back a
 *   letter could never help, since "@" is none. */
#include "regex/property_match.h"

enum { WORK_LIMIT = 100000 };

/* What may come after a term: a chain of terms, of which each comes next if those before it in the
 * chain match nothing. */
typedef struct Follow {
    const Term *terms; /* with its siblings, unless `is_loop` */
    bool is_loop;      /* it is the body of a repeat, which may come again or not */
    const struct Follow *outer;
} Follow;

typedef struct Analysis {
    CharSets sets; /* the tree's, as plain ranges */
    size_t work;
} Analysis;

static void relax_at_end(Term *group) {
    for (Term *branch = group->child; branch; branch = branch->next) {
        Term *last = branch->child;
        while (last && last->next)
            last = last->next;
        if (last && last->kind == TERM_REPEAT && last->max == 1)
            last = last->child;
        if (last && (last->kind == TERM_ATOMIC || (last->kind == TERM_LOOKAHEAD && !last->negated)))
            last->kind = TERM_GROUP;
        if (last && last->kind == TERM_GROUP)
            relax_at_end(last);
    }
}

static bool has_kind(const Term *term, TermKind kind) {
    for (; term; term = term->next)
        if (term->kind == kind || has_kind(term->child, kind))
            return true;
    return false;
}

static bool has_branches(const Term *term) {
    return term->kind == TERM_GROUP || term->kind == TERM_ATOMIC;
}

static bool reads_one(const Term *term) {
    return term->kind == TERM_CHARACTER || term->kind == TERM_SET;
}

/* The number of characters that every match has, or UNBOUNDED if they differ. */
static uint32_t fixed_length(const Term *term) {
    if (term->kind == TERM_REPEAT)
        return term->min == term->max ? saturate((uint64_t)fixed_length(term->child) * term->min)
                                      : UNBOUNDED;
    uint32_t length = reads_one(term);
    for (const Term *child = term->child; child; child = child->next) {
        uint32_t own = fixed_length(child);
        if (term->kind == TERM_BRANCH)
            length = saturate((uint64_t)length + own);
        else
            length = child == term->child || own == length ? own : UNBOUNDED;
    }
    return length;
}

static bool overlaps_range(const Analysis *analysis, const Term *single, CharRange range) {
    if (single->kind == TERM_CHARACTER)
        return single->value >= range.first && single->value <= range.last;
    CharSet set = analysis->sets.list.items[single->value];
    for (size_t i = 0; i < set.range_count; i++) {
        CharRange own = analysis->sets.ranges.items[set.first_range + i];
        if (own.first <= range.last && own.last >= range.first)
            return true;
    }
    return false;
}

static bool overlaps(const Analysis *analysis, const Term *a, const Term *b) {
    if (b->kind == TERM_CHARACTER)
        return overlaps_range(analysis, a, (CharRange){b->value, b->value});
    CharSet set = analysis->sets.list.items[b->value];
    for (size_t i = 0; i < set.range_count; i++)
        if (overlaps_range(analysis, a, analysis->sets.ranges.items[set.first_range + i]))
            return true;
    return false;
}

/* How a term meets a next character that `single` matches. */
typedef enum Meeting {
    MEETING_FAILS,  /* it cannot match there */
    MEETING_PASSES, /* it can match only nothing, so what follows it decides */
    MEETING_READS,  /* it may read the character, or there is no telling */
} Meeting;

static Meeting meet(Analysis *analysis, const Term *term, const Term *single);

static Meeting meet_sequence(Analysis *analysis, const Term *term, const Term *single) {
    Meeting meeting = MEETING_PASSES;
    for (; term && meeting == MEETING_PASSES; term = term->next)
        meeting = meet(analysis, term, single);
    return meeting;
}

static Meeting meet(Analysis *analysis, const Term *term, const Term *single) {
    if (++analysis->work > WORK_LIMIT)
        return MEETING_READS;
    Meeting meeting = MEETING_FAILS;
    switch (term->kind) {
    case TERM_CHARACTER:
    case TERM_SET: return overlaps(analysis, single, term) ? MEETING_READS : MEETING_FAILS;
    case TERM_END: return MEETING_FAILS;
    case TERM_LINE_END:
        return overlaps_range(analysis, single, (CharRange){'\n', '\n'}) ? MEETING_READS
                                                                         : MEETING_FAILS;
    case TERM_REPEAT:
        meeting = meet(analysis, term->child, single);
        return meeting == MEETING_FAILS && !term->min ? MEETING_PASSES : meeting;
    case TERM_GROUP:
    case TERM_ATOMIC:
        for (const Term *branch = term->child; branch; branch = branch->next) {
            Meeting own = meet_sequence(analysis, branch->child, single);
            meeting = own > meeting ? own : meeting;
        }
        return meeting;
    default: return MEETING_READS;
    }
}

/* Getting to the end of the pattern without reading is no clash: that succeeds anywhere. */
static bool follow_reads(Analysis *analysis, const Follow *follow, const Term *single) {
    for (; follow; follow = follow->outer) {
        Meeting meeting = (follow->is_loop ? meet : meet_sequence)(analysis, follow->terms, single);
        if (meeting == MEETING_READS || (meeting == MEETING_FAILS && !follow->is_loop))
            return meeting == MEETING_READS;
    }
    return false;
}

/* Whether a character that `term` can start with is also one that `follow` can. */
static bool starts_alike(Analysis *analysis, const Term *term, const Follow *follow) {
    if (reads_one(term))
        return follow_reads(analysis, follow, term);
    for (const Term *child = term->child; child; child = child->next) {
        if (starts_alike(analysis, child, follow))
            return true;
        if (term->kind == TERM_BRANCH && !term_may_be_empty(child))
            break;
    }
    return false;
}

/* Whether the next character decides the choice that the term itself makes. */
static bool is_decided(Analysis *analysis, const Term *term, const Follow *follow) {
    if (term->kind == TERM_REPEAT && term->min < term->max)
        return !term->lazy && !term_may_be_empty(term->child) &&
               !starts_alike(analysis, term->child, follow);
    if (!has_branches(term) || !term->child->next)
        return true;
    for (const Term *branch = term->child; branch; branch = branch->next) {
        if (term_may_be_empty(branch))
            return false;
        for (const Term *later = branch->next; later; later = later->next)
            if (starts_alike(analysis, branch, &(Follow){.terms = later->child}))
                return false;
    }
    return true;
}

/* Whether each atomic group in `term` matches as a plain one would. */
static bool atomics_are_idle(Analysis *analysis, const Term *term, const Follow *follow,
                             bool is_in_atomic) {
    /* Whichever way a term of one length matches, it ends at the same place. */
    is_in_atomic = (is_in_atomic || term->kind == TERM_ATOMIC) && fixed_length(term) == UNBOUNDED;
    if (is_in_atomic && !is_decided(analysis, term, follow))
        return false;
    for (const Term *child = term->child; child; child = child->next) {
        Follow inner = {.outer = follow};
        if (term->kind == TERM_BRANCH)
            inner.terms = child->next;
        else if (term->kind == TERM_REPEAT && term->max > 1)
            inner = (Follow){child, true, follow};
        if (!atomics_are_idle(analysis, child, &inner, is_in_atomic))
            return false;
    }
    return true;
}

static void relax_atomics(Term *term) {
    for (; term; term = term->next) {
        if (term->kind == TERM_ATOMIC)
            term->kind = TERM_GROUP;
        relax_atomics(term->child);
    }
}

static bool are_idle_with(const Tree *tree, Expansion expansion) {
    Analysis analysis = {0};
    bool are_idle = charsets_expand_as(&tree->sets, expansion, &analysis.sets) &&
                    atomics_are_idle(&analysis, tree->root, NULL, false);
    charsets_free(&analysis.sets);
    return are_idle;
}

void tree_simplify(Tree *tree) {
    relax_at_end(tree->root);
    tree->has_lookahead = has_kind(tree->root, TERM_LOOKAHEAD);
    tree->has_atomic = has_kind(tree->root, TERM_ATOMIC);
    /* Any of these needs backtracking whatever becomes of the atomic groups. */
    if (!tree->has_atomic || tree->has_lookahead || tree->has_lookbehind || tree->has_reference)
        return;
    /* Sets that are apart stay so if they shrink, and sets that meet stay so if they grow. */
    if (are_idle_with(tree, EXPANSION_SUPERSET) ||
        (tree->has_property && are_idle_with(tree, EXPANSION_SUBSET) &&
         are_idle_with(tree, EXPANSION_EXACT))) {
        relax_atomics(tree->root);
        tree->has_atomic = false;
    }
}
