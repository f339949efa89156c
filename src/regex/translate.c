/* Writes a tree in PCRE2's syntax, leaving nothing to PCRE2's own idea of a class or an escape.
 * Three things take more than spelling:
 * - A lookbehind must have a fixed length there, so one that varies is written once for each way.
 * - ECMA-262 clears a loop's captures in each round and PCRE2 keeps them. An unset group matches as
 *   an empty one does, so every path that skips a group is made to capture nothing in its place.
 * - PCRE2's own limits do not bound its work, so every point of choice gets a callout. */
#include "regex/translate.h"

enum {
    COUNT_LIMIT = 65535,
    OUTPUT_LIMIT = 1 << 20,
    UNCOUNTED_RUN = 24, /* how many characters may be compared between callouts */
};

/* One decision in writing a lookbehind: which branch, or how many rounds. */
typedef struct Choice {
    uint32_t taken, last;
} Choice;

typedef struct Choices {
    LIST(Choice) list;
    size_t next;
} Choices;

typedef struct Group {
    bool referenced;
    uint32_t number; /* in the output, where only referenced groups capture; 0 until it is closed */
} Group;

typedef struct Translator {
    const Tree *tree;
    Buffer *out;
    RegexError *error;
    bool failed;
    Group *groups;
    uint32_t captures; /* how many are written so far, along this path */
    size_t uncounted;  /* characters since the last callout */
    /* How many of each enclose this place. A lookaround is atomic too. */
    size_t atomics, capturing_lookaheads;
    size_t work;
} Translator;

static void refuse(Translator *translator, const Term *term, bool over_limit, const char *message) {
    if (translator->failed)
        return;
    translator->failed = true;
    tree_report(translator->tree, term->offset, message, translator->error);
    translator->error->over_limit = over_limit;
}

/* Expanding a lookbehind can take any amount of work, and write nothing meanwhile. */
static bool may_go_on(Translator *translator, const Term *term) {
    if (translator->out->length > OUTPUT_LIMIT || ++translator->work > OUTPUT_LIMIT)
        refuse(translator, term, true, "too large for PCRE2");
    return !translator->failed;
}

static void find_references(Translator *translator, const Term *term) {
    if (term->kind == TERM_REFERENCE)
        translator->groups[term->value].referenced = true;
    for (const Term *child = term->child; child; child = child->next)
        find_references(translator, child);
}

static bool is_lookaround(const Term *term) {
    return term->kind == TERM_LOOKAHEAD || term->kind == TERM_LOOKBEHIND;
}

static bool is_captured(const Translator *translator, const Term *term) {
    return term->kind == TERM_GROUP && translator->groups[term->value].referenced;
}

/* Fills in how many characters each term can match, and how many captures it holds. */
static void measure(const Translator *translator, Term *term) {
    bool one = term->kind == TERM_CHARACTER || term->kind == TERM_SET;
    bool has_branches = term->kind == TERM_GROUP || term->kind == TERM_ATOMIC;
    uint64_t shortest = has_branches ? UNBOUNDED : one;
    uint64_t longest = term->kind == TERM_REFERENCE ? UNBOUNDED : one;
    term->captures = is_captured(translator, term);
    for (Term *child = term->child; child; child = child->next) {
        measure(translator, child);
        term->captures += child->captures;
        if (has_branches) {
            shortest = child->shortest < shortest ? child->shortest : shortest;
            longest = child->longest > longest ? child->longest : longest;
        } else if (!is_lookaround(term)) {
            shortest += (uint64_t)child->shortest * (term->kind == TERM_REPEAT ? term->min : 1);
            longest += (uint64_t)child->longest * (term->kind == TERM_REPEAT ? term->max : 1);
        }
    }
    term->shortest = saturate(shortest);
    term->longest = saturate(longest);
}

static void put(Translator *translator, const char *text) {
    buffer_add_string(translator->out, text);
}

static void put_callout(Translator *translator, size_t number) {
    put(translator, "(?C");
    buffer_add_unsigned(translator->out, number);
    put(translator, ")");
    translator->uncounted = 0;
}

/* Call before writing what reads `characters` characters with no point of choice. It adds a callout
 * if too many would otherwise be read uncounted. */
static void count_ahead(Translator *translator, size_t characters) {
    size_t number = (characters + CALLOUT_CHARACTERS - UNCOUNTED_RUN) / CALLOUT_CHARACTERS;
    if (translator->uncounted + characters > UNCOUNTED_RUN)
        put_callout(translator, number < CALLOUT_REFERENCE ? number : CALLOUT_REFERENCE - 1);
    translator->uncounted += characters;
}

static void put_character(Translator *translator, uint32_t code_point) {
    if (code_point < ' ' || code_point > '~') {
        buffer_printf(translator->out, "\\x{%x}", code_point);
        return;
    }
    if (!ascii_is_letter((int)code_point) && !ascii_is_digit((int)code_point))
        put(translator, "\\");
    buffer_add_byte(translator->out, (char)code_point);
}

static void put_set(Translator *translator, const CharSet *set) {
    const CharSets *sets = &translator->tree->sets;
    /* PCRE2 has an empty class, but repeats it wrongly. */
    bool empty = !set->range_count && !set->property_count;
    put(translator, set->negated != empty ? "[^" : "[");
    if (empty)
        put(translator, "\\x{0}-\\x{10ffff}");
    for (size_t i = 0; i < set->range_count; i++) {
        CharRange range = sets->ranges.items[set->first_range + i];
        put_character(translator, range.first);
        if (range.last > range.first) {
            put(translator, "-");
            put_character(translator, range.last);
        }
    }
    charset_write_properties(translator->out, sets, set);
    put(translator, "]");
}

static void put_single(Translator *translator, const Term *term) {
    if (term->kind == TERM_SET)
        put_set(translator, &translator->tree->sets.list.items[term->value]);
    else
        put_character(translator, term->value);
}

/* A group that is not closed yet is unset, whatever an earlier round left in it. */
static void put_reference(Translator *translator, const Term *reference) {
    uint32_t number = translator->groups[reference->value].number;
    if (number >= CALLOUT_REFERENCE)
        refuse(translator, reference, true, "over the limit of 127 groups that are referred to");
    if (number) {
        put_callout(translator, CALLOUT_REFERENCE + number);
        buffer_printf(translator->out, reference->any_case ? "(?i:\\g{%u})" : "\\g{%u}", number);
    }
}

static void put_empty_captures(Translator *translator, uint32_t up_to) {
    for (; translator->captures < up_to; translator->captures++)
        put(translator, "()");
}

static void put_term(Translator *translator, const Term *term);

/* In "(?|", each branch numbers its captures from the same start, and here each sets them all. */
static void put_branches(Translator *translator, const Term *group) {
    uint32_t first = translator->captures, before = first;
    uint32_t end = first + group->captures - is_captured(translator, group);
    size_t uncounted = translator->uncounted;
    bool shares_numbers = end > first && group->child->next;
    put(translator, shares_numbers ? "(?|" : "");
    for (const Term *branch = group->child; branch && !translator->failed; branch = branch->next) {
        if (branch != group->child) {
            put(translator, "|");
            put_callout(translator, 0);
        }
        translator->captures = first;
        put_empty_captures(translator, before);
        put_term(translator, branch);
        put_empty_captures(translator, end);
        before += branch->captures;
        uncounted = translator->uncounted > uncounted ? translator->uncounted : uncounted;
    }
    put(translator, shares_numbers ? ")" : "");
    translator->uncounted = uncounted;
}

static void put_group(Translator *translator, const Term *group) {
    uint32_t number = is_captured(translator, group) ? ++translator->captures : 0;
    bool bare = !number && !group->child->next;
    put(translator, bare ? "" : number ? "(" : "(?:");
    put_branches(translator, group);
    put(translator, bare ? "" : ")");
    translator->groups[group->value].number = number;
}

static void put_count(Translator *translator, const Term *repeat, uint32_t min) {
    if (min > COUNT_LIMIT || (repeat->max > COUNT_LIMIT && repeat->max != UNBOUNDED))
        refuse(translator, repeat, true, "a count over 65535 is too large for PCRE2");
    if (repeat->max == UNBOUNDED)
        buffer_printf(translator->out, "{%u,}", min);
    else
        buffer_printf(translator->out, "{%u,%u}", min, repeat->max);
    put(translator, repeat->lazy ? "?" : "");
}

static void put_rounds(Translator *translator, const Term *repeat, uint32_t min) {
    const Term *body = repeat->child;
    if (body->kind == TERM_CHARACTER || body->kind == TERM_SET) {
        /* An atomic group can read a long run and leave it without backtracking. A callout at the
         * run's start lets the next one count that distance. */
        count_ahead(translator, min);
        if (translator->atomics && repeat->max - min > UNCOUNTED_RUN)
            put_callout(translator, 0);
        put_single(translator, body);
    } else {
        put(translator, "(?:");
        if (repeat->max > 1)
            put_callout(translator, 0);
        put_term(translator, body);
        put(translator, ")");
    }
    put_count(translator, repeat, min);
}

static void put_repeat(Translator *translator, const Term *repeat) {
    uint32_t first = translator->captures, end = first + repeat->captures;
    if (repeat->longest == 0) {
        if (repeat->min)
            put_term(translator, repeat->child);
        put_empty_captures(translator, end);
        return;
    }
    /* ECMA-262 undoes a round that matched nothing and PCRE2 keeps it. Only a capture can tell. */
    if (repeat->child->shortest == 0 && repeat->max > repeat->min &&
        (repeat->captures || translator->capturing_lookaheads))
        refuse(
            translator, repeat, false,
            "a back-reference that depends on a repeat of something that can be empty is not supported");
    if (repeat->min || !repeat->captures) {
        put_rounds(translator, repeat, repeat->min);
    } else {
        put(translator, "(?|");
        for (int side = 0; side < 2; side++) {
            translator->captures = first;
            if (side == repeat->lazy)
                put_rounds(translator, repeat, 1);
            put_empty_captures(translator, end);
            put(translator, side ? ")" : "|");
        }
    }
    if (repeat->max > repeat->min)
        put_callout(translator, 0);
}

/* Replays the choices made so far, and then takes the first of each new one. */
static uint32_t choose(Choices *choices, uint32_t last) {
    if (choices->next == choices->list.count)
        LIST_PUSH(choices->list, (Choice){0, last});
    return choices->list.items[choices->next++].taken;
}

/* Moves on as an odometer does. False once every combination has been had. */
static bool choose_anew(Choices *choices) {
    choices->next = 0;
    for (; choices->list.count; choices->list.count--) {
        Choice *choice = &choices->list.items[choices->list.count - 1];
        if (choice->taken++ < choice->last)
            return true;
    }
    return false;
}

static const Term *choose_branch(Choices *choices, const Term *group) {
    const Term *branch = group->child;
    while (branch->next && choose(choices, 1))
        branch = branch->next;
    return branch;
}

static void put_one_way(Translator *translator, Choices *choices, const Term *term, bool leading);

/* At the far end of a lookbehind, more rounds than the fewest can add no match. */
static void put_chosen_rounds(Translator *translator, Choices *choices, const Term *repeat,
                              bool leading) {
    if (!leading && repeat->max == UNBOUNDED)
        refuse(translator, repeat, false, "a lookbehind of unbounded length is not supported");
    Term fixed = *repeat;
    fixed.min = fixed.max =
        repeat->min + (leading ? 0 : choose(choices, repeat->max - repeat->min));
    if (fixed.min && repeat->child->shortest == repeat->child->longest)
        put_rounds(translator, &fixed, fixed.min);
    else
        for (uint32_t i = 0; i < fixed.min && !translator->failed; i++)
            put_one_way(translator, choices, repeat->child, false);
}

/* Writes, of the ways in which the term can match, one that has a fixed length. */
static void put_one_way(Translator *translator, Choices *choices, const Term *term, bool leading) {
    if (!may_go_on(translator, term))
        return;
    if (term->shortest == term->longest)
        put_term(translator, term);
    else if (term->kind == TERM_GROUP)
        put_one_way(translator, choices, choose_branch(choices, term), leading);
    else if (term->kind == TERM_REPEAT)
        put_chosen_rounds(translator, choices, term, leading);
    else if (term->kind == TERM_ATOMIC)
        refuse(translator, term, false,
               "an atomic group of varying length in a lookbehind is not supported");
    else if (term->kind == TERM_REFERENCE)
        refuse(translator, term, false, "a back-reference in a lookbehind is not supported");
    else
        for (const Term *child = term->child; child; child = child->next)
            put_one_way(translator, choices, child, leading && child == term->child);
}

/* Each way is a lookbehind of its own, so that a callout can come before its step back. */
static void put_lookbehind(Translator *translator, const Term *lookbehind) {
    if (lookbehind->captures)
        refuse(translator, lookbehind, false,
               "a back-reference into a lookbehind is not supported");
    Choices choices = {0};
    put(translator, lookbehind->negated ? "(?!" : "(?=");
    for (bool more = true; more;) {
        const Term *branch = choose_branch(&choices, lookbehind);
        count_ahead(translator, branch->longest == UNBOUNDED ? branch->shortest : branch->longest);
        put(translator, "(?<=");
        put_one_way(translator, &choices, branch, true);
        more = !translator->failed && choose_anew(&choices);
        put(translator, more ? ")|(?C)" : "))");
    }
    free(choices.list.items);
}

static void put_lookahead(Translator *translator, const Term *lookahead) {
    size_t capturing = lookahead->captures && !lookahead->negated;
    translator->capturing_lookaheads += capturing;
    put(translator, lookahead->negated ? "(?!" : "(?=");
    put_branches(translator, lookahead);
    put(translator, ")");
    translator->capturing_lookaheads -= capturing;
}

static void put_term(Translator *translator, const Term *term) {
    if (!may_go_on(translator, term))
        return;
    if (term->kind != TERM_BRANCH && term->kind != TERM_REPEAT)
        count_ahead(translator, 1);
    bool is_atomic = is_lookaround(term) || term->kind == TERM_ATOMIC;
    translator->atomics += is_atomic;
    switch (term->kind) {
    case TERM_CHARACTER:
    case TERM_SET: put_single(translator, term); break;
    case TERM_REFERENCE: put_reference(translator, term); break;
    case TERM_START: put(translator, "^"); break;
    case TERM_END: put(translator, "\\z"); break;
    case TERM_LINE_START: put(translator, "(?<![^\\n])"); break;
    case TERM_LINE_END: put(translator, "(?![^\\n])"); break;
    case TERM_BOUNDARY: put(translator, term->negated ? "\\B" : "\\b"); break;
    case TERM_REPEAT: put_repeat(translator, term); break;
    case TERM_GROUP: put_group(translator, term); break;
    case TERM_ATOMIC:
        put(translator, "(?>");
        put_branches(translator, term);
        put(translator, ")");
        break;
    case TERM_LOOKAHEAD: put_lookahead(translator, term); break;
    case TERM_LOOKBEHIND: put_lookbehind(translator, term); break;
    case TERM_BRANCH:
        for (const Term *child = term->child; child; child = child->next)
            put_term(translator, child);
    }
    translator->atomics -= is_atomic;
}

bool translate_pattern(Tree *tree, Buffer *out, RegexError *error) {
    Translator translator = {.tree = tree, .out = out, .error = error};
    translator.groups = allocate_zeroed((size_t)tree->group_count + 1, sizeof(Group));
    find_references(&translator, tree->root);
    measure(&translator, tree->root);
    put_branches(&translator, tree->root);
    free(translator.groups);
    return !translator.failed;
}
