/* Chooses the grammar and the matcher for a pattern. A Regex keeps only its text and those choices:
 * most patterns of a large schema are never used, and parsing the rest again costs less than the
 * memory for every tree would. */
#include "regex/regex.h"

#include "regex/automaton.h"
#include "regex/backtrack.h"
#include "regex/program.h"
#include "regex/property_match.h"

/* When one thread's automata hold more than this, they are all dropped and built again. */
enum { AUTOMATA_MEMORY = 96 << 20 };

/* A longer pattern hardly ever matches everything, and is not given a tree just to find out. */
enum { SHORT_PATTERN = 10 };

struct Regex {
    Text source;
    size_t id;
    Grammar grammar;
    const char *foreign_syntax, *caveat;
    bool backtracks, matches_everything;
};

/* What one thread has built for one pattern. */
typedef struct Built {
    Automaton *automata;
    Backtracker *backtracker;
} Built;

struct Matcher {
    LIST(Built) built; /* by id */
    AutomatonShared automaton_shared;
    BacktrackShared *backtrack_shared;
    Arena terms;
    Buffer code_units;
};

/* A pattern in the making. */
typedef struct Reading {
    Regex regex;
    Tree tree;
    Arena *lasting, terms;
    RegexError error;
} Reading;

static bool parse_in(Reading *reading, Grammar grammar) {
    reading->regex.grammar = grammar;
    return tree_parse(&reading->tree, &reading->terms, reading->regex.source, grammar,
                      &reading->error);
}

/* A pattern with none of the other languages' syntax is left to the legacy grammar, which differs
 * from the foreign one in matching UTF-16 code units. */
static bool parse_foreign_or_legacy(Reading *reading) {
    bool is_parsed = parse_in(reading, GRAMMAR_FOREIGN);
    const char *syntax = reading->tree.foreign_syntax;
    if (is_parsed && syntax) {
        reading->regex.foreign_syntax = syntax;
        return true;
    }
    RegexError complaint = reading->error;
    charsets_free(&reading->tree.sets);
    is_parsed = parse_in(reading, GRAMMAR_LEGACY);
    if (syntax && !is_parsed)
        reading->error = complaint;
    else if (syntax)
        reading->regex.caveat =
            arena_printf(reading->lasting,
                         "as other languages read it there is a fault at character %zu (%s), so it "
                         "has the meaning of ECMA-262's legacy grammar",
                         complaint.offset + 1, complaint.message)
                .data;
    return is_parsed;
}

/* The later grammars forgive more, so the last complaint is the one that must be heeded. */
static bool parse(Reading *reading, PatternSyntax syntax) {
    if (parse_in(reading, GRAMMAR_UNICODE))
        return true;
    if (reading->error.over_limit)
        return false;
    if (syntax == PATTERNS_ECMA)
        return parse_in(reading, GRAMMAR_LEGACY);
    if (!parse_foreign_or_legacy(reading))
        return false;
    Text misread = reading->tree.misread;
    if (misread.length && !reading->regex.caveat)
        reading->regex.caveat =
            arena_printf(reading->lasting,
                         "%.*s is taken as plain text, though other languages give it a meaning",
                         TEXT_ARGS(misread))
                .data;
    return true;
}

static bool knows_properties(const CharSets *sets, RegexError *error) {
    FOR_LIST (set, sets->list) {
        PropertyTest *test = set->property_count ? property_test_new(sets, set, error) : NULL;
        if (set->property_count && !test)
            return false;
        property_test_free(test);
    }
    return true;
}

static bool analyse(Reading *reading, PatternSyntax syntax) {
    Regex *regex = &reading->regex;
    Tree *tree = &reading->tree;
    RegexError *error = &reading->error;
    if (regex->source.length > SHORT_PATTERN &&
        tree_parse(tree, NULL, regex->source, GRAMMAR_UNICODE, error) && program_surely_suits(tree))
        return true;
    if (!parse(reading, syntax))
        return false;
    regex->matches_everything = term_matches_empty_at(tree->root, TERM_START) ||
                                term_matches_empty_at(tree->root, TERM_END);
    regex->backtracks = !regex->matches_everything && !program_suits(tree);
    bool accepted = regex->backtracks
                        ? backtracker_accepts(tree, error)
                        : regex->matches_everything || knows_properties(&tree->sets, error);
    charsets_free(&tree->sets);
    return accepted;
}

const Regex *regex_new(Arena *arena, Text pattern, size_t id, PatternSyntax syntax,
                       RegexError *error) {
    Reading reading = {.regex = {.source = pattern, .id = id}, .lasting = arena};
    bool accepted = analyse(&reading, syntax);
    arena_free(&reading.terms);
    if (!accepted) {
        *error = reading.error;
        return NULL;
    }
    reading.regex.source = arena_copy(arena, pattern);
    return memcpy(ARENA_NEW(arena, Regex), &reading.regex, sizeof(Regex));
}

bool regex_parse(const Regex *regex, Arena *arena, Tree *tree) {
    RegexError error;
    return tree_parse(tree, arena, regex->source, regex->grammar, &error);
}

Text regex_source(const Regex *regex) {
    return regex->source;
}

bool regex_is_legacy(const Regex *regex) {
    return regex->grammar == GRAMMAR_LEGACY;
}

const char *regex_foreign_syntax(const Regex *regex) {
    return regex->foreign_syntax;
}

const char *regex_caveat(const Regex *regex) {
    return regex->caveat;
}

bool regex_matches_everything(const Regex *regex) {
    return regex->matches_everything;
}

bool regex_is_well_formed(Text pattern) {
    Tree tree;
    RegexError error;
    return tree_parse(&tree, NULL, pattern, GRAMMAR_UNICODE, &error);
}

Matcher *matcher_new(void) {
    return NEW(Matcher);
}

static void drop_automata(Matcher *matcher) {
    FOR_LIST (built, matcher->built) {
        automaton_free(built->automata);
        built->automata = NULL;
    }
}

void matcher_free(Matcher *matcher) {
    if (!matcher)
        return;
    drop_automata(matcher);
    FOR_LIST (built, matcher->built)
        backtracker_free(built->backtracker);
    free(matcher->built.items);
    automaton_shared_free(&matcher->automaton_shared);
    backtrack_shared_free(matcher->backtrack_shared);
    arena_free(&matcher->terms);
    buffer_free(&matcher->code_units);
    free(matcher);
}

static void build(Matcher *matcher, const Regex *regex, Built *built, size_t length) {
    Tree tree;
    RegexError error;
    arena_reset(&matcher->terms);
    if (!regex_parse(regex, &matcher->terms, &tree))
        return;
    if (regex->backtracks)
        built->backtracker = backtracker_new(&tree, &error);
    else
        automaton_add(&built->automata, &matcher->automaton_shared, &tree, length);
    charsets_free(&tree.sets);
}

static Text as_code_units(Matcher *matcher, Text subject) {
    size_t at = 0;
    while (at < subject.length && (uint8_t)subject.data[at] < 0xF0)
        at++;
    if (at == subject.length)
        return subject;
    matcher->code_units.length = 0;
    add_code_units(&matcher->code_units, subject);
    return buffer_text(&matcher->code_units);
}

static Match backtrack(Matcher *matcher, const Regex *regex, Built *built, Text subject,
                       int64_t *steps) {
    if (!matcher->backtrack_shared)
        matcher->backtrack_shared = backtrack_shared_new();
    if (!built->backtracker)
        build(matcher, regex, built, subject.length);
    if (!built->backtracker)
        return MATCH_GAVE_UP;
    return backtracker_match(built->backtracker, matcher->backtrack_shared, subject, steps);
}

Match regex_match(Matcher *matcher, const Regex *regex, Text subject, int64_t *steps) {
    if (regex->matches_everything)
        return MATCH_YES;
    if (!subject.length)
        subject = TEXT("");
    if (regex->grammar == GRAMMAR_LEGACY)
        subject = as_code_units(matcher, subject);
    while (matcher->built.count <= regex->id)
        LIST_PUSH(matcher->built, (Built){0});
    Built *built = &matcher->built.items[regex->id];
    if (regex->backtracks)
        return backtrack(matcher, regex, built, subject, steps);
    if (matcher->automaton_shared.memory > AUTOMATA_MEMORY)
        drop_automata(matcher);
    Match match = MATCH_GAVE_UP;
    if (!automaton_match(built->automata, subject, steps, &match)) {
        build(matcher, regex, built, subject.length);
        automaton_match(built->automata, subject, steps, &match);
    }
    return match;
}
