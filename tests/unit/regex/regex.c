/* Patterns: their meaning, their errors and their limits. tests/property/patterns.c compares many
 * more with Node. */
#include "regex/regex.h"
#include "base/buffer.h"
#include "support/check.h"
#include "support/random.h"

enum { BUDGET = 2000000 };

static Arena arena;

static Match match_text(const char *pattern, Text subject) {
    RegexError error;
    const Regex *regex = regex_new(&arena, text_of(pattern), 3, PATTERNS_ECMA, &error);
    if (!CHECK(regex))
        return MATCH_GAVE_UP;
    Matcher *matcher = matcher_new();
    Match match = regex_match(matcher, regex, subject, &(int64_t){BUDGET});
    matcher_free(matcher);
    return match;
}

/* Checks the pattern as it is, and as PCRE2 runs it. */
static void check_meaning(const char *pattern, const char *accepted, const char *rejected) {
    const char *forms[] = {pattern, arena_printf(&arena, "(?:%s)(?=)", pattern).data};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (!CHECK(match_text(forms[i], text_of(accepted)) == MATCH_YES) ||
            !CHECK(match_text(forms[i], text_of(rejected)) == MATCH_NO))
            printf("# /%s/\n", forms[i]);
}

static RegexError error_of(const char *pattern) {
    RegexError error = {0};
    CHECK(!regex_new(&arena, text_of(pattern), 0, PATTERNS_ECMA, &error));
    return error;
}

static Text repeated(const char *unit, size_t count, const char *end) {
    Buffer buffer = {0};
    while (count--)
        buffer_add_string(&buffer, unit);
    buffer_add_string(&buffer, end);
    Text text = arena_copy(&arena, buffer_text(&buffer));
    buffer_free(&buffer);
    return text;
}

static Text random_letters(Random *random, size_t count) {
    char *letters = arena_take(&arena, count, 1);
    for (size_t i = 0; i < count; i++)
        letters[i] = random_percent(random, 50) ? 'a' : 'b';
    return (Text){letters, count};
}

static void classes_and_anchors_have_their_ecma_meaning(void) {
    check_meaning("^a$", "a", "a\n");
    check_meaning("^.*$", "\v\xC2\x85", "\xE2\x80\xA8");
    check_meaning("^\\s+$", "\xC2\xA0\xEF\xBB\xBF", "\xC2\x85");
    check_meaning("^\\w\\d$", "_1", "é1");
    check_meaning("\\bb", "éb", "ab");
    check_meaning("\\B\\n", "a\r\n", "a\n");
    check_meaning("^[]*[^]$", "\n", "");
    check_meaning("^\\v\\cj[\\b]$", "\v\n\b", "\n\n\b");
    check_meaning("^\\ud83d\\ude00\\u{e9}$", "😀é", "😁é");
    check_meaning("^[а-в]$", "б", "г");
}

static void unicode_properties_go_by_all_their_names(void) {
    check_meaning("^\\p{Letter}\\p{digit}\\p{gc=Lu}\\p{Script=Greek}$", "é٣AΩ", "é٣AO");
    check_meaning("^\\p{Assigned}$", "a", "\xCD\xB8");
    check_meaning("^[^\\W\\p{Lu}]$", "a", "ж");
    CHECK(!regex_is_well_formed(TEXT("\\p{letter}")));
    CHECK(!regex_is_well_formed(TEXT("\\p{Greek}")));
    CHECK(regex_is_well_formed(TEXT("\\p{CWKCF}")));
}

static void nul_and_lone_surrogates_are_characters(void) {
    CHECK(match_text("^a\\0b$", TEXT("a\0b")) == MATCH_YES);
    check_meaning("^.$", "\xED\xA0\xBD", "");
    check_meaning("\\ud83d", "\xED\xA0\xBD", "😀");
}

static void the_legacy_grammar_is_a_fallback_but_no_format(void) {
    check_meaning("^\\:\\a\\8\\101$", ":a8A", ":\a8A");
    check_meaning("^[\\w-.]{2}{$", "-.{", "-/{");
    check_meaning("^[[:alpha:]]$", "a]", "b");
    check_meaning("^\\_..$", "_😀", "_é");
    CHECK(regex_is_legacy(regex_new(&arena, TEXT("\\a"), 0, PATTERNS_ECMA, &(RegexError){0})));
    CHECK(!regex_is_well_formed(TEXT("\\a")));
}

static void references_see_only_the_current_round(void) {
    check_meaning("^(?:(a)|b)*\\1$", "ab", "aba");
    check_meaning("^(?:(a)?b\\1)+$", "abab", "ababa");
    check_meaning("^\\k<$é>(?<$é>.)\\k<$é>$", "xx", "xy");
}

static void a_lookbehind_may_vary_in_length(void) {
    check_meaning("(?<=^(a|bc){1,2})d", "bcad", "aaad");
    check_meaning("(?<!\\d+x?)y", "xy", "12xy");
}

static void what_cannot_be_matched_rightly_is_refused_but_well_formed(void) {
    const char *patterns[] = {"(?<=^a+)b", "(a)(?<=\\1)", "(?<=(a))\\1", "^(a*)*\\1$"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        CHECK(strstr(error_of(patterns[i]).message, "not supported"));
        CHECK(regex_is_well_formed(text_of(patterns[i])));
    }
}

static void a_malformed_pattern_is_reported_at_its_character(void) {
    static const struct {
        const char *pattern;
        size_t offset;
    } CASES[] = {{"é(a", 1},     {"😀\\:)", 3},   {"a[z-a]", 2}, {"a++", 2}, {"(?i)a", 0},
                 {"(?P<n>)", 0}, {"ab{2,1}", 2}, {"a\\", 1},    {"a[b", 1}, {"a\xFF", 1}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        RegexError error = error_of(CASES[i].pattern);
        CHECK(error.offset == CASES[i].offset && !error.over_limit);
    }
}

static void a_pattern_that_is_too_deep_or_too_large_meets_a_limit(void) {
    Text deep = repeated("(", 100000, repeated(")", 100000, "").data);
    CHECK(error_of(deep.data).over_limit);
    CHECK(regex_is_well_formed(deep));
    check_meaning(repeated("(b|", 249, repeated("a)+", 249, "").data).data, "b", "c");
    CHECK(error_of("((a{1000}){1000}){1000}").over_limit);
    CHECK(error_of("(?=a)(?:[a-z]x){1,5000}").over_limit);
    CHECK(error_of("(?<=b(a|bc){40})").over_limit);
}

static void only_what_matches_everything_says_so(void) {
    const char *patterns[] = {"", ".*", "^.*", "a|$", "^.*$", ".+", "^$", "\\b"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        const Regex *regex =
            regex_new(&arena, text_of(patterns[i]), 0, PATTERNS_ECMA, &(RegexError){0});
        CHECK(regex_matches_everything(regex) == (i < 4));
    }
}

static void large_counts_are_exact_at_every_length(void) {
    CHECK(match_text("^.{1,2147483647}$", TEXT("aa!")) == MATCH_YES);
    const Regex *regex =
        regex_new(&arena, TEXT("^(a{2,20}|é{1,30})$"), 0, PATTERNS_ECMA, &(RegexError){0});
    Matcher *matcher = matcher_new();
    for (size_t i = 0; i < 80; i++) {
        size_t count = i * 7 % 40;
        int64_t steps = 0;
        CHECK(regex_match(matcher, regex, repeated("a", count, ""), &steps) ==
              (count >= 2 && count <= 20));
        CHECK(regex_match(matcher, regex, repeated("é", count, ""), &steps) ==
              (count >= 1 && count <= 30));
    }
    matcher_free(matcher);
    CHECK(match_text("^.{1,70000}$", repeated("a", 70001, "")) == MATCH_NO);
}

static void long_subjects_and_nested_repeats_get_their_answer(void) {
    Text subject = repeated("ab", 100000, "");
    CHECK(match_text("^(a|b)*$", subject) == MATCH_YES);
    CHECK(match_text("^(?!c)(a|b)*$", subject) == MATCH_YES);
    CHECK(match_text("^(a+)+$", repeated("a", 100000, "!")) == MATCH_NO);
    CHECK(match_text("a*[bc]", repeated("a", 100000, "")) == MATCH_NO);
}

static void runaway_work_is_given_up(void) {
    Text subject = repeated("a", 100000, "!");
    CHECK(match_text("^(?=a)(a+)+$", subject) == MATCH_GAVE_UP);
    CHECK(match_text("(?=a)a*[bc]", subject) == MATCH_GAVE_UP);
    CHECK(match_text("(?=.*)b", subject) == MATCH_GAVE_UP);
    CHECK(match_text("(?=a)a{50000}b", subject) == MATCH_GAVE_UP);
    CHECK(match_text("^(.*)\\1$", subject) == MATCH_GAVE_UP);
    CHECK(match_text("a[ab]{5000}c", random_letters(&(Random){1}, 100000)) == MATCH_GAVE_UP);
}

/* The subjects are long enough for the automaton to forget its states on the way. */
static void steps_do_not_depend_on_earlier_subjects(void) {
    const Regex *regex = regex_new(&arena, TEXT("a[ab]{600}$"), 0, PATTERNS_ECMA, &(RegexError){0});
    Random random = {2};
    Matcher *used = matcher_new();
    for (int i = 0; i < 4; i++) {
        Text subject = random_letters(&random, 4000);
        Match expected = subject.data[subject.length - 601] == 'a' ? MATCH_YES : MATCH_NO;
        Matcher *fresh = matcher_new();
        int64_t steps[] = {BUDGET, BUDGET, BUDGET};
        for (size_t j = 0; j < COUNT_OF(steps); j++)
            CHECK(regex_match(j ? used : fresh, regex, subject, &steps[j]) == expected);
        CHECK(steps[0] < BUDGET && steps[1] == steps[0] && steps[2] == steps[0]);
        matcher_free(fresh);
    }
    matcher_free(used);
}

int main(void) {
    RUN(classes_and_anchors_have_their_ecma_meaning);
    RUN(unicode_properties_go_by_all_their_names);
    RUN(nul_and_lone_surrogates_are_characters);
    RUN(the_legacy_grammar_is_a_fallback_but_no_format);
    RUN(references_see_only_the_current_round);
    RUN(a_lookbehind_may_vary_in_length);
    RUN(what_cannot_be_matched_rightly_is_refused_but_well_formed);
    RUN(a_malformed_pattern_is_reported_at_its_character);
    RUN(a_pattern_that_is_too_deep_or_too_large_meets_a_limit);
    RUN(only_what_matches_everything_says_so);
    RUN(large_counts_are_exact_at_every_length);
    RUN(long_subjects_and_nested_repeats_get_their_answer);
    RUN(runaway_work_is_given_up);
    RUN(steps_do_not_depend_on_earlier_subjects);
    arena_free(&arena);
    return check_finish();
}
