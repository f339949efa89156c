/* The input is a pattern, a line feed and a subject. Nothing may crash, the two uses of the parser
 * must agree, and so must the automaton and PCRE2. */
#include "base/utf8.h"
#include "regex/regex.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Match match(const Regex *regex, Text subject) {
    Matcher *matcher = matcher_new();
    Match result = regex_match(matcher, regex, subject, &(int64_t){50000});
    matcher_free(matcher);
    return result;
}

static void check_pattern(Arena *arena, const Regex *regex, Text subject) {
    Text pattern = regex_source(regex);
    if (regex_is_well_formed(pattern) == (regex_is_legacy(regex) || regex_foreign_syntax(regex)))
        abort();
    Match direct = match(regex, subject);

    /* An empty lookahead changes no meaning, but only PCRE2 can run it. */
    Buffer longer = {0};
    /* In a foreign pattern a comment or a quotation may run to the end. */
    bool is_foreign = regex_foreign_syntax(regex);
    buffer_add_string(&longer, is_foreign ? "(?!(?!))" : "(?:");
    buffer_add(&longer, pattern);
    buffer_add_string(&longer, is_foreign ? "" : ")(?=)");
    const Regex *twin = regex_new(arena, buffer_text(&longer), 0, PATTERNS_ANY, &(RegexError){0});
    buffer_free(&longer);
    Match backtracked = twin ? match(twin, subject) : MATCH_GAVE_UP;
    if (direct != backtracked && direct != MATCH_GAVE_UP && backtracked != MATCH_GAVE_UP)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    size_t end = text_find(input, '\n');
    Text pattern = text_slice(input, 0, end), subject = text_from(input, end + 1);
    Arena arena = {0};
    RegexError error;
    const Regex *regex = regex_new(&arena, pattern, 0, PATTERNS_ANY, &error);
    subject.length = utf8_valid_length(subject);
    if (regex)
        check_pattern(&arena, regex, arena_copy(&arena, subject));
    else if (error.offset > pattern.length)
        abort();
    arena_free(&arena);
    return 0;
}
