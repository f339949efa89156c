/* Other languages' syntax: which grammar reads a pattern, and which patterns stay linear.
 * tests/property/foreign_patterns.c compares many more with Go and Python. */
#include "base/utf8.h"
#include "regex/program.h"
#include "support/check.h"

static Arena arena;

static const Regex *compiled(const char *pattern) {
    return regex_new(&arena, text_of(pattern), 0, PATTERNS_ANY, &(RegexError){0});
}

static bool matches(const Regex *regex, const char *subject) {
    Matcher *matcher = matcher_new();
    Match match =
        regex_match(matcher, regex, arena_copy(&arena, text_of(subject)), &(int64_t){1000000});
    matcher_free(matcher);
    return match == MATCH_YES;
}

static void check_meaning(const char *pattern, const char *accepted, const char *rejected) {
    const Regex *regex = compiled(pattern);
    if (!CHECK(regex && matches(regex, accepted) && !matches(regex, rejected)))
        printf("# /%s/\n", pattern);
}

static void each_construct_has_its_usual_meaning(void) {
    check_meaning("(?i)^straße$", "STRAẞE", "STRASSE");
    check_meaning("^a(?i)b|c$", "C", "AB");
    check_meaning("^(a(?i)b)c$", "aBc", "aBC");
    check_meaning("(?i)^i$", "I", "İ");
    check_meaning("(?x) ^ a \\  [ ] # b\n c+ $", "a  cc", "a c");
    check_meaning("(?x)^a +$", "aa", "a ");
    check_meaning("(?-mix:^a.$)", "ab", "Ab");
    check_meaning("\\Aa\\Z", "a\n", "a\n\n");
    check_meaning("\\Aa\\z", "a", "a\n");
    check_meaning("^a{,2}$", "aa", "a{,2}");
    check_meaning("^\\Qa+(\\E+[\\Q]-^\\E]$", "a+((-", "aa(-");
    check_meaning("^(?'q'[ab])\\k'q'(?P<1st>c)$", "bbc", "abc");
    check_meaning("^a*+a|b$", "b", "aaa");
    check_meaning("(?U)^(?>a+)b", "ab", "aab");
    check_meaning("\\A\\a\\e", "\a\x1B", "ae");
    check_meaning("^[\\p{L}\\_]\\u{1F600}.$", "é😀😀", "{😀😀");
}

static void properties_go_by_other_languages_names(void) {
    check_meaning("^\\p{Katakana}\\pL\\PN$", "カéa", "かéa");
    check_meaning("^\\p{IsLatin}\\p{IsLu}\\p{IsAlphabetic}\\p{L&}$", "éÉカa", "éÉカカ");
    check_meaning("^\\p{Alnum}\\P{XDigit}\\p{Punct}$", "1g$", "ég$");
    check_meaning("^\\p{InBasicLatin}\\P{IsLatin-1Supplement}\\p{InGreek}$", "aaω", "aéω");
    check_meaning("^\\p{script=greek}\\p{uppercase letter}$", "ωA", "ωa");
}

static void a_pattern_that_ecma_262_takes_keeps_its_meaning(void) {
    check_meaning("^[[:alpha:]$", ":", "b");
    check_meaning("^[^][a]$", "]a", "b");
    check_meaning("^\\p{Alpha}$", "é", "1");
    check_meaning("^\\_..$", "_😀", "_😀😀");
    CHECK(regex_is_legacy(compiled("[^]\\_[a]")));
    CHECK(!regex_is_well_formed(TEXT("(?i)a")) && !regex_is_well_formed(TEXT("\\pL")));
}

static void a_doubtful_reading_has_a_caveat(void) {
    CHECK(strstr(regex_caveat(compiled("^\\h+$")), "\\h"));
    CHECK(strstr(regex_caveat(compiled("\\A\\R")), "\\R"));
    CHECK(strstr(regex_caveat(compiled("[a-z&&[^b]]")), "&&["));
    CHECK(strstr(regex_caveat(compiled("\\p{Klingon}")), "unknown Unicode property"));
    CHECK(strstr(regex_caveat(compiled("[[:letter:]]")), "unknown POSIX class"));
    CHECK(!regex_caveat(compiled("a\\_\\-")) && !regex_caveat(compiled("(?i)a\\z")));
}

static void a_fault_in_foreign_syntax_is_named(void) {
    static const char *const FAULTS[][2] = {
        {"(?iq)a", "unknown flag"},         {"(?i)a(", "never closed"},
        {"(?#a", "never closed"},           {"(?P=none)", "does not exist"},
        {"(?i)*", "nothing to repeat"},     {"a+++", "nothing to repeat"},
        {"(?<=c(?>a|bb))", "not supported"}};
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++) {
        RegexError error = {0};
        if (!CHECK(!regex_new(&arena, text_of(FAULTS[i][0]), 0, PATTERNS_ANY, &error) &&
                   strstr(error.message, FAULTS[i][1])))
            printf("# /%s/: %s\n", FAULTS[i][0], error.message);
    }
}

static bool is_linear(const char *pattern) {
    Tree tree;
    regex_parse(compiled(pattern), &arena, &tree);
    bool suits = program_suits(&tree);
    charsets_free(&tree.sets);
    return suits;
}

static void patterns_are_linear_where_they_can_be(void) {
    static const char *const LINEAR[] = {
        "(?i)^(a+)+$",       "^(\\p{L}+\\s?)+$",      "^([[:alpha:]]*)*\\Z", "(?m)^(a+$\\n^)+b",
        "^\"[^\"]*+\"$",     "^\\w++(?:\\.\\w++)*+$", "^(?>ab|cd)e",         "^(a+)+(?>b|bc)",
        "^\\pL++-\\pN++\\z", "^(?>a+b|c+d)+e",        "^\\pL++\\pN"};
    static const char *const BACKTRACKING[] = {"^a*+a",      "^\\pL++é",  "^[^\\pN]++\\p{Greek}",
                                               "^(?>a|ab)c", "^(?>a*?)b", "a\\Z\\n"};
    for (size_t i = 0; i < COUNT_OF(LINEAR); i++)
        if (!CHECK(is_linear(LINEAR[i])))
            printf("# /%s/\n", LINEAR[i]);
    for (size_t i = 0; i < COUNT_OF(BACKTRACKING); i++)
        if (!CHECK(!is_linear(BACKTRACKING[i])))
            printf("# /%s/\n", BACKTRACKING[i]);
}

static bool is_case_of(uint32_t code_point, uint32_t other) {
    CharSets sets = {0};
    CharSet set = charset_begin(&sets, false);
    charset_add_any_case(&sets, other, other);
    bool is_member = charset_contains(&sets, charset_end(&sets, set), code_point);
    charsets_free(&sets);
    return is_member;
}

/* This fails if a newer libunistring knows of a variant that case.c lacks. */
static void every_character_is_a_case_of_its_folded_form(void) {
    for (uint32_t code_point = 0; code_point <= CODE_POINT_MAX; code_point++) {
        uint32_t folded = case_fold(code_point);
        if (folded != code_point &&
            !CHECK(is_case_of(code_point, folded) && is_case_of(folded, code_point)))
            printf("# U+%04X\n", code_point);
    }
}

int main(void) {
    RUN(each_construct_has_its_usual_meaning);
    RUN(properties_go_by_other_languages_names);
    RUN(a_pattern_that_ecma_262_takes_keeps_its_meaning);
    RUN(a_doubtful_reading_has_a_caveat);
    RUN(a_fault_in_foreign_syntax_is_named);
    RUN(patterns_are_linear_where_they_can_be);
    RUN(every_character_is_a_case_of_its_folded_form);
    arena_free(&arena);
    return check_finish();
}
