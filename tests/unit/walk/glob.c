/* Globs, and paths as text. */
#include "walk/glob.h"

#include "base/path.h"
#include "support/check.h"

static Arena arena;

static bool matches_with(GlobFlags flags, const char *pattern, const char *path) {
    return glob_matches(glob_compile(&arena, text_of(pattern), flags), text_of(path));
}

static bool matches(const char *pattern, const char *path) {
    return matches_with(GLOB_PLAIN, pattern, path);
}

static bool excludes(const char *pattern, const char *path) {
    return glob_matches(glob_compile_exclusion(&arena, text_of(pattern)), text_of(path));
}

static void one_star_stays_within_a_name(void) {
    CHECK(matches("*.json", "a.json") && matches("*.json", ".json") && matches("a*b*c", "abbcc"));
    CHECK(!matches("*.json", "d/a.json") && !matches("*.json", "a.json5") &&
          !matches("a?b", "a/b"));
    CHECK(matches("d/**.json", "d/a.json") && !matches("d/**.json", "d/e/a.json"));
}

static void two_stars_cross_any_number_of_folders(void) {
    CHECK(matches("**/a", "a") && matches("**/a", "x/y/a") && !matches("**/a", "xa"));
    CHECK(matches("d/**/a", "d/a") && matches("d/**/a", "d/x/y/a") && !matches("d/**/a", "da"));
    CHECK(matches("d/**", "d/x/y") && !matches("d/**", "d"));
    CHECK(matches("{**/a,b/**}", "x/y/a") && matches("{**/a,b/**}", "b/x/y"));
}

static void braces_nest_and_may_be_empty(void) {
    const char *pattern = "a{,.{b,c{1,2}},/d}.json";
    CHECK(matches(pattern, "a.json") && matches(pattern, "a.b.json"));
    CHECK(matches(pattern, "a.c2.json") && matches(pattern, "a/d.json"));
    CHECK(!matches(pattern, "a.c.json") && !matches(pattern, "a.b/d.json"));
}

static void brackets_take_ranges_classes_and_negation(void) {
    CHECK(matches("[a-c]", "b") && !matches("[a-c]", "d") && matches("[!a-c]", "d"));
    CHECK(matches("[]-]", "]") && matches("[]-]", "-") && !matches("a[!x]b", "a/b"));
    CHECK(matches("[[:digit:]x]", "7") && !matches("[[:digit:]x]", "d") && matches("{[,],b}", ","));
}

static void what_is_escaped_or_not_closed_stands_for_itself(void) {
    CHECK(matches("\\*", "*") && !matches("\\*", "a") && matches("a\\", "a\\"));
    CHECK(matches("[a", "[a") && matches("{a,b", "{a,b") && matches("{a}", "{a}"));
    CHECK(matches("{{a,b}", "{b") && matches("a,b}", "a,b}") && matches("{a\\,b,c}", "a,b"));
}

static void a_wildcard_is_one_character_but_for_git_one_byte(void) {
    CHECK(matches("?", "é") && matches("[à-ü]", "é") && matches("?", "\xE9"));
    CHECK(!matches("é", "\xE9") && matches_with(GLOB_AS_GIT, "??", "é"));
    CHECK(matches_with(GLOB_AS_GIT, "{a,b}", "{a,b}") && !matches_with(GLOB_AS_GIT, "{a,b}", "a"));
}

static void a_walk_can_tell_which_folders_are_worth_entering(void) {
    Glob *glob = glob_compile(&arena, TEXT("{a,b}/*/c.json"), GLOB_PLAIN);
    CHECK(glob_may_match_after(glob, TEXT("a/")) && glob_may_match_after(glob, TEXT("b/x/")));
    CHECK(!glob_may_match_after(glob, TEXT("c/")) && !glob_may_match_after(glob, TEXT("a/x/y/")));
}

static void an_exclusion_without_a_slash_is_a_name_at_any_depth(void) {
    CHECK(excludes("out", "out") && excludes("out/", "a/out/b.json") && !excludes("out", "about"));
    CHECK(excludes("./out", "out/b") && !excludes("./out", "a/out") && excludes("a/**", "a/"));
    CHECK(!excludes("a/**", "b/a/c"));
}

static void many_stars_and_braces_take_no_exponential_time(void) {
    Buffer pattern = {0}, path = {0};
    for (int i = 0; i < 200; i++) {
        buffer_add_string(&pattern, "{a,a*,*a}*");
        buffer_add_string(&path, "aaa");
    }
    CHECK(matches(buffer_string(&pattern), buffer_string(&path)));
    buffer_add_string(&pattern, "[b]");
    CHECK(!matches(buffer_string(&pattern), buffer_string(&path)));
    buffer_free(&pattern);
    buffer_free(&path);
}

static void joining_paths_takes_out_dots(void) {
    CHECK_TEXT(path_join(&arena, TEXT("a/b/"), TEXT(".././c//d")), "a/c/d");
    CHECK_TEXT(path_join(&arena, TEXT("a/"), TEXT("../../../c/")), "../../c/");
    CHECK_TEXT(path_join(&arena, TEXT("/a/"), TEXT("../../c")), "/c");
    CHECK_TEXT(path_join(&arena, TEXT("a/"), TEXT("/c")), "/c");
}

static void the_way_to_a_path_may_go_up(void) {
    CHECK_TEXT(path_relative(&arena, TEXT("/a/"), TEXT("/a/b/c")), "b/c");
    CHECK_TEXT(path_relative(&arena, TEXT("/a/b/"), TEXT("/ab/c")), "../../ab/c");
}

int main(void) {
    RUN(one_star_stays_within_a_name);
    RUN(two_stars_cross_any_number_of_folders);
    RUN(braces_nest_and_may_be_empty);
    RUN(brackets_take_ranges_classes_and_negation);
    RUN(what_is_escaped_or_not_closed_stands_for_itself);
    RUN(a_wildcard_is_one_character_but_for_git_one_byte);
    RUN(a_walk_can_tell_which_folders_are_worth_entering);
    RUN(an_exclusion_without_a_slash_is_a_name_at_any_depth);
    RUN(many_stars_and_braces_take_no_exponential_time);
    RUN(joining_paths_takes_out_dots);
    RUN(the_way_to_a_path_may_go_up);
    arena_free(&arena);
    return check_finish();
}
