/* The structure of an ECMA-262 pattern: groups, branches and quantifiers, in the grammar of the `u`
 * flag or the legacy one of Annex B. Nothing recurses, so the syntax of any text can be checked. */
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

/* braces = "{" digits ("," digits?)? "}" */
static bool take_braces(PatternParser *parser, uint64_t *min, uint64_t *max) {
    size_t start = parser->at;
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

/* quantifier = count "?"?
 * After a term that cannot be repeated it is left unread, to be reported as the next term. */
static void parse_quantifier(PatternParser *parser, Term *term, TermKind kind) {
    bool repeatable = kind == TERM_CHARACTER || kind == TERM_SET || kind == TERM_REFERENCE ||
                      kind == TERM_GROUP || (kind == TERM_LOOKAHEAD && parser->legacy);
    size_t start = parser->at;
    uint64_t min, max;
    if (!repeatable || !take_count(parser, &min, &max))
        return;
    if (min > max)
        pattern_fail(parser, start, "the numbers in {} are out of order");
    uint32_t count = saturate(max == UINT64_MAX ? min : max);
    if (count > 1)
        parser->tree->count_product = saturate((uint64_t)parser->tree->count_product * count);
    Term *body = new_term(parser, kind);
    *body = *term;
    *term = (Term){.kind = TERM_REPEAT,
                   .lazy = pattern_take(parser, '?'),
                   .min = saturate(min),
                   .max = saturate(max),
                   .offset = (uint32_t)start,
                   .child = body};
}

static void name_group(PatternParser *parser, uint32_t number) {
    size_t start = parser->at;
    Text name = pattern_take_group_name(parser);
    if (parser->second_pass)
        return;
    void **slot = map_slot(&parser->names, arena_copy(&parser->name_arena, name));
    if (*slot)
        pattern_fail(parser, start, "two groups have this name");
    uint32_t *kept = ARENA_NEW(&parser->name_arena, uint32_t);
    *kept = number;
    *slot = kept;
}

/* opening = "(" | "(?:" | "(?=" | "(?!" | "(?<=" | "(?<!" | "(?<" name ">" */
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
    } else if (angle) {
        group->value = ++parser->groups_opened;
        name_group(parser, group->value);
    } else {
        pattern_fail(parser, start, "\"(?\" must be followed by \":\", \"=\", \"!\" or \"<\"");
    }
}

static void open_group(PatternParser *parser) {
    if (parser->arena && parser->open_kinds.length == PATTERN_DEPTH_LIMIT) {
        exceed_limit(parser, PATTERN_DEPTH_LIMIT, "nested groups");
        return;
    }
    Term *group = append_term(parser, TERM_GROUP);
    group->parent = parser->branch;
    parse_opening(parser, group);
    buffer_add_byte(&parser->open_kinds, (char)group->kind);
    if (parser->tree->depth < parser->open_kinds.length)
        parser->tree->depth++;
    begin_branch(parser, group, &group->child);
}

static Term *open_group_of(PatternParser *parser) {
    return parser->arena ? parser->branch->parent : &parser->unused;
}

static void close_group(PatternParser *parser) {
    if (!parser->open_kinds.length) {
        pattern_fail(parser, parser->at, "\")\" closes no group");
        return;
    }
    parser->at++;
    Term *group = open_group_of(parser);
    parser->branch = parser->arena ? group->parent : group;
    parser->tail = &group->next;
    parse_quantifier(parser, group, (TermKind)parser->open_kinds.data[--parser->open_kinds.length]);
}

/* term = "^" | "$" | atom quantifier? */
static void parse_term(PatternParser *parser) {
    size_t start = parser->at;
    uint64_t min, max;
    Term *term = append_term(parser, TERM_CHARACTER);
    if (pattern_take(parser, '^'))
        term->kind = TERM_START;
    else if (pattern_take(parser, '$'))
        term->kind = TERM_END;
    else if (take_count(parser, &min, &max))
        pattern_fail(parser, start, "nothing to repeat");
    else
        pattern_take_atom(parser, term);
    parse_quantifier(parser, term, term->kind);
}

/* pattern = branch ("|" branch)*
 * branch  = (term | opening pattern ")" quantifier?)* */
static void parse_pattern(PatternParser *parser) {
    Term *root = parser->tree->root = new_term(parser, TERM_GROUP);
    begin_branch(parser, root, &root->child);
    while (parser->at < parser->text.length) {
        int byte = pattern_peek(parser, 0);
        if (byte == '(')
            open_group(parser);
        else if (byte == ')')
            close_group(parser);
        else if (pattern_take(parser, '|'))
            begin_branch(parser, open_group_of(parser), &parser->branch->next);
        else
            parse_term(parser);
    }
    if (parser->open_kinds.length)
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
    PatternParser parser = {
        .tree = tree, .text = tree->source, .legacy = legacy, .error = error, .arena = arena};
    if (arena && pattern.length > PATTERN_LENGTH_LIMIT)
        exceed_limit(&parser, PATTERN_LENGTH_LIMIT, "bytes in a pattern");
    parse_pattern(&parser);
    if (parser.met_reference && !parser.failed) {
        charsets_free(&tree->sets);
        parser.at = parser.groups_opened = 0;
        parser.second_pass = true;
        parse_pattern(&parser);
    }
    buffer_free(&parser.open_kinds);
    buffer_free(&parser.name);
    map_free(&parser.names);
    arena_free(&parser.name_arena);
    if (parser.failed || !arena) {
        charsets_free(&tree->sets);
        tree->root = NULL;
    }
    return !parser.failed;
}
