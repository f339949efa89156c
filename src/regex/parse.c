/* The structure of a pattern, in any of the three grammars: groups, branches, anchors and
 * quantifiers. Nothing recurses, so the syntax of any text can be checked. */
#include "regex/parser.h"

#include <stdio.h>

static Term *new_term(PatternParser *parser, TermKind kind) {
    Term *term = parser->arena ? arena_take(parser->arena, 1, sizeof *term) : &parser->unused;
    *term = (Term){.kind = kind, .offset = (uint32_t)parser->at};
    return term;
}

static Term *append_term(PatternParser *parser, TermKind kind) {
    Term *term = new_term(parser, kind);
    *parser->tail = term;
    parser->tail = &term->next;
    return term;
}

static void begin_branch(PatternParser *parser, Term *group, Term **link) {
    Term *branch = new_term(parser, TERM_BRANCH);
    branch->parent = group;
    *link = parser->branch = branch;
    parser->tail = &branch->child;
}

static void exceed_limit(PatternParser *parser, int limit, const char *what) {
    char message[sizeof parser->error->message];
    snprintf(message, sizeof message, "over the limit of %d %s", limit, what);
    pattern_fail(parser, parser->at, message);
    parser->error->over_limit = true;
}

/* braces = "{" digits ("," digits?)? "}" | "{," digits "}" */
static bool take_braces(PatternParser *parser, uint64_t *min, uint64_t *max) {
    size_t start = parser->at;
    *min = 0;
    if (foreign_take(parser, "{,", NULL) && pattern_take_number(parser, max) &&
        foreign_take(parser, "}", "{,n}"))
        return true;
    parser->at = start;
    if (pattern_take(parser, '{') && pattern_take_number(parser, min)) {
        *max = *min;
        if (pattern_take(parser, ',') && !pattern_take_number(parser, max))
            *max = UINT64_MAX;
        if (pattern_take(parser, '}'))
            return true;
    }
    parser->at = start;
    return false;
}

/* count = "*" | "+" | "?" | braces */
static bool take_count(PatternParser *parser, uint64_t *min, uint64_t *max) {
    int byte = pattern_peek(parser, 0);
    if (byte != '*' && byte != '+' && byte != '?')
        return byte == '{' && take_braces(parser, min, max);
    parser->at++;
    *min = byte == '+';
    *max = byte == '?' ? 1 : UINT64_MAX;
    return true;
}

/* Makes `term` the one child of a new term, which takes its place. */
static void wrap(PatternParser *parser, Term *term, TermKind kind, size_t offset) {
    Term *inner = new_term(parser, kind);
    *inner = *term;
    *term = (Term){.kind = kind, .offset = (uint32_t)offset, .child = inner};
}

/* quantifier = count ("?" | "+")?
 * After a term that cannot be repeated it is left unread, to be reported as the next term. */
static void parse_quantifier(PatternParser *parser, Term *term, TermKind kind) {
    bool repeatable = kind == TERM_CHARACTER || kind == TERM_SET || kind == TERM_REFERENCE ||
                      kind == TERM_GROUP || kind == TERM_ATOMIC ||
                      (kind == TERM_LOOKAHEAD && pattern_forgives(parser));
    if (parser->foreign)
        foreign_skip(parser);
    size_t start = parser->at;
    uint64_t min, max;
    if (!repeatable || parser->is_quoting || !take_count(parser, &min, &max))
        return;
    if (min > max)
        pattern_fail(parser, start, "the numbers in {} are out of order");
    uint32_t count = saturate(max == UINT64_MAX ? min : max);
    if (count > 1)
        parser->tree->count_product = saturate((uint64_t)parser->tree->count_product * count);
    wrap(parser, term, TERM_REPEAT, start);
    term->min = saturate(min);
    term->max = saturate(max);
    if (parser->foreign && foreign_take(parser, "+", "a possessive repeat")) {
        wrap(parser, term, TERM_BRANCH, start);
        wrap(parser, term, TERM_ATOMIC, start);
    } else {
        term->lazy = pattern_take(parser, '?') != ((parser->flags & FLAG_UNGREEDY) != 0);
    }
}

static void name_group(PatternParser *parser, Term *group, char end) {
    uint32_t number = group->value = ++parser->groups_opened;
    size_t start = parser->at;
    Text name = pattern_take_group_name(parser, end);
    if (parser->second_pass)
        return;
    void **slot = map_slot(&parser->names, arena_copy(&parser->name_arena, name));
    if (*slot)
        pattern_fail(parser, start, "two groups have this name");
    uint32_t *kept = ARENA_NEW(&parser->name_arena, uint32_t);
    *kept = number;
    *slot = kept;
}

/* opening = "(" | "(?:" | "(?=" | "(?!" | "(?<=" | "(?<!" | "(?<" name ">"
 *         | "(?P<" name ">" | "(?'" name "'" | "(?>" */
static void parse_opening(PatternParser *parser, Term *group) {
    size_t start = parser->at++;
    if (!pattern_take(parser, '?')) {
        group->value = ++parser->groups_opened;
        return;
    }
    if (pattern_take(parser, ':'))
        return;
    bool angle = pattern_take(parser, '<');
    group->negated = pattern_take(parser, '!');
    if (group->negated || pattern_take(parser, '=')) {
        group->kind = angle ? TERM_LOOKBEHIND : TERM_LOOKAHEAD;
        *(angle ? &parser->tree->has_lookbehind : &parser->tree->has_lookahead) = true;
    } else if (angle || foreign_take(parser, "P<", "(?P<name>...)")) {
        name_group(parser, group, '>');
    } else if (foreign_take(parser, "'", "(?'name'...)")) {
        name_group(parser, group, '\'');
    } else if (foreign_take(parser, ">", "an atomic group")) {
        group->kind = TERM_ATOMIC;
    } else {
        pattern_fail(parser, start, "\"(?\" must be followed by \":\", \"=\", \"!\" or \"<\"");
    }
}

/* "(?i)" opens nothing, and its flags last to the end of the group around it. */
static void open_group(PatternParser *parser) {
    size_t start = parser->at;
    PatternFlags outer_flags = parser->flags;
    int flags_end = parser->foreign ? foreign_take_flags(parser) : 0;
    if (flags_end == ')' || parser->failed)
        return;
    if (parser->arena && parser->open.count == PATTERN_DEPTH_LIMIT) {
        exceed_limit(parser, PATTERN_DEPTH_LIMIT, "nested groups");
        return;
    }
    Term *group = append_term(parser, TERM_GROUP);
    group->offset = (uint32_t)start;
    group->parent = parser->branch;
    if (!flags_end)
        parse_opening(parser, group);
    LIST_PUSH(parser->open, (OpenGroup){group->kind, outer_flags});
    if (parser->tree->depth < parser->open.count)
        parser->tree->depth++;
    begin_branch(parser, group, &group->child);
}

static Term *open_group_of(PatternParser *parser) {
    return parser->arena ? parser->branch->parent : &parser->unused;
}

static void close_group(PatternParser *parser) {
    if (!parser->open.count) {
        pattern_fail(parser, parser->at, "\")\" closes no group");
        return;
    }
    parser->at++;
    Term *group = open_group_of(parser);
    parser->branch = parser->arena ? group->parent : group;
    parser->tail = &group->next;
    OpenGroup closed = parser->open.items[--parser->open.count];
    parser->flags = closed.outer_flags;
    parse_quantifier(parser, group, closed.kind);
}

/* "\Z" is "(?=\n?$)". */
static void expand_end_of_last_line(PatternParser *parser, Term *term) {
    term->value = '\n';
    wrap(parser, term, TERM_REPEAT, term->offset);
    term->max = 1;
    term->next = new_term(parser, TERM_END);
    wrap(parser, term, TERM_BRANCH, term->offset);
    wrap(parser, term, TERM_LOOKAHEAD, term->offset);
}

/* anchor = "^" | "$" | "\A" | "\z" | "\Z" */
static bool take_anchor(PatternParser *parser, Term *term) {
    bool is_multiline = parser->flags & FLAG_MULTILINE;
    if (pattern_take(parser, '^'))
        term->kind = is_multiline ? TERM_LINE_START : TERM_START;
    else if (pattern_take(parser, '$'))
        term->kind = is_multiline ? TERM_LINE_END : TERM_END;
    else if (!parser->foreign)
        return false;
    else if (foreign_take(parser, "\\A", "\\A"))
        term->kind = TERM_START;
    else if (foreign_take(parser, "\\z", "\\z"))
        term->kind = TERM_END;
    else if (foreign_take(parser, "\\Z", "\\Z"))
        expand_end_of_last_line(parser, term);
    parser->tree->has_line_anchor |= term->kind == TERM_LINE_START || term->kind == TERM_LINE_END;
    return term->kind != TERM_CHARACTER;
}

/* term = anchor | atom quantifier? */
static void parse_term(PatternParser *parser) {
    size_t start = parser->at;
    uint64_t min, max;
    Term *term = append_term(parser, TERM_CHARACTER);
    if (!parser->is_quoting && take_anchor(parser, term))
        return;
    if (!parser->is_quoting && take_count(parser, &min, &max))
        pattern_fail(parser, start, "nothing to repeat");
    else
        pattern_take_atom(parser, term);
    parse_quantifier(parser, term, term->kind);
}

/* Whether a bracket or "|" that comes next would be a term's. */
static bool is_at_foreign_term(const PatternParser *parser) {
    return parser->is_quoting ||
           text_starts_with(text_from(parser->text, parser->at), TEXT("(?P="));
}

/* pattern = branch ("|" branch)*
 * branch  = (term | opening pattern ")" quantifier?)* */
static void parse_pattern(PatternParser *parser) {
    Term *root = parser->tree->root = new_term(parser, TERM_GROUP);
    begin_branch(parser, root, &root->child);
    while (parser->at < parser->text.length) {
        if (parser->foreign && foreign_skip(parser))
            continue;
        int byte = pattern_peek(parser, 0);
        if (parser->foreign && is_at_foreign_term(parser))
            byte = 0;
        if (byte == '(')
            open_group(parser);
        else if (byte == ')')
            close_group(parser);
        else if (byte == '|' && pattern_take(parser, '|'))
            begin_branch(parser, open_group_of(parser), &parser->branch->next);
        else
            parse_term(parser);
    }
    if (parser->open.count)
        pattern_fail(parser, open_group_of(parser)->offset, "\"(\" is never closed");
    parser->tree->group_count = parser->groups_opened;
}

static Text as_code_units(Arena *arena, Text pattern) {
    Buffer units = {0};
    add_code_units(&units, pattern);
    Text copy = arena_copy(arena, buffer_text(&units));
    buffer_free(&units);
    return copy;
}

bool tree_parse(Tree *tree, Arena *arena, Text pattern, Grammar grammar, RegexError *error) {
    bool legacy = grammar == GRAMMAR_LEGACY;
    *tree = (Tree){.source = legacy && arena ? as_code_units(arena, pattern) : pattern,
                   .count_product = 1};
    PatternParser parser = {.tree = tree,
                            .text = tree->source,
                            .legacy = legacy,
                            .foreign = grammar == GRAMMAR_FOREIGN,
                            .error = error,
                            .arena = arena};
    if (arena && pattern.length > PATTERN_LENGTH_LIMIT)
        exceed_limit(&parser, PATTERN_LENGTH_LIMIT, "bytes in a pattern");
    parse_pattern(&parser);
    if (parser.met_reference && !parser.failed) {
        charsets_free(&tree->sets);
        parser.at = parser.groups_opened = 0;
        parser.flags = 0;
        parser.is_quoting = false;
        parser.second_pass = true;
        parse_pattern(&parser);
    }
    if (parser.foreign && !parser.failed)
        tree_simplify(tree);
    free(parser.open.items);
    buffer_free(&parser.name);
    map_free(&parser.names);
    arena_free(&parser.name_arena);
    if (parser.failed || !arena) {
        charsets_free(&tree->sets);
        tree->root = NULL;
    }
    return !parser.failed;
}
