/* Generated patterns and subjects, judged by jsv and by Node's engine. Each pattern is also tried
 * with an empty lookahead after it, which sends it to PCRE2.
 *
 * usage: patterns [SEED [COUNT]] */
#include "base/utf8.h"
#include "regex/regex.h"
#include "support/check.h"
#include "support/random.h"

#include <stdlib.h>
#include <unistd.h>

enum { SUBJECTS = 16, REPEATS_FOR_JIT = 300 };

/* For each line, a pattern and its subjects, prints its grammar and then a digit for each. Matches
 * are tried at each character in turn, since Node's own search can start inside a pair. */
static const char ORACLE[] =
    "const compile = (text, flags) => { try { return new RegExp(text, flags) } catch {} };"
    "const test = (regex, subject) => {"
    "  let at = 0;"
    "  for (const part of regex.unicode ? [...subject, ``] : [...subject.split(``), ``]) {"
    "    regex.lastIndex = at;"
    "    if (regex.test(subject)) return 1;"
    "    at += part.length;"
    "  }"
    "  return 0;"
    "};"
    "console.log(fs.readFileSync(0, `utf8`).trim().split(`\\n`).map(line => {"
    "  const [text, ...subjects] = JSON.parse(line).map(list => String.fromCodePoint(...list));"
    "  const regex = compile(text, `uy`) ?? compile(text, `y`);"
    "  if (!regex) return `-`;"
    "  return (regex.unicode ? `u` : `l`) + subjects.map(one => test(regex, one)).join(``);"
    "}).join(`\\n`))";

// clang-format off
static const char *const ATOMS[] = {
    "a", "b", "c", "a", "b", ".", "[ab]", "[^a]", "\\w", "\\W", "\\d", "\\D", "\\s", "\\S", "é", "😀", "[]", "[^]",
    "[\\s\\S]", "[^\\W\\d]", "[a-é]", "[é-😀]", "\\n", "\\0", "\\ud83d", "\\ude00", "\\u{1F600}", "[\\ud800-\\udfff]",
    "\\p{L}", "\\P{Ll}", "[^\\W\\p{Lu}]", "[^\\P{L}a]", "\\p{sc=Latn}", "\\-", "[\\w-.]", "\\1", "\\2", "\\k<n>"};
static const char *const ASSERTIONS[] = {"^", "$", "^", "$", "\\b", "\\B"};
static const char *const OPENINGS[] = {"(", "(", "(", "(?:", "(?:", "(?<n>", "(?=", "(?!", "(?<=", "(?<!"};
static const char *const COUNTS[] = {
    "*", "+", "?", "*?", "+?", "??", "{2}", "{0}", "{0,2}", "{1,2}?", "{2,}", "{1,3}", "{1,16}", "{0,17}"};
static const char *const SCRAPS[] = {
    "(", ")", "(", ")", "[", "]", "[", "]", "[^", "{", "}", "|", "?", "*", "+", "^", "$", ".", "-", "-", ",", "\\", "\\",
    "\\", "\\", "(?", "(?<", "<", ">", "=", "!", ":", "/", "_", "0", "1", "2", "7", "8", "00", "41", "a", "b", "B", "c", "d",
    "k", "n", "p", "u", "v", "w", "x", "é", "😀", "{1}", "{2,1}", "{1,", "\\k<n>", "(?<n>", "\\u", "\\u{", "d83d", "\\ude00",
    "\\p{", "L}", "gc=", "Script=Greek}", "\\c", "110000}", "\\u006e"};
static const char *const CHARACTERS[] = {
    "a", "b", "a", "b", "c", "A", "1", "_", "-", " ", "\n", "\r", "\v", "\x01", "\\", "k", "{", "é", "Ω", "😀",
    "\xC2\xA0", "\xC2\x85", "\xE2\x80\xA8", "\xEF\xBB\xBF", "\xED\xA0\xBD"};
// clang-format on

typedef struct Case {
    Text pattern, subjects[SUBJECTS];
} Case;

static Random generator = {1};
static size_t case_count = 3000;

/* With `plain`, only letters and references, so that captures matter more often. */
static void add_pattern(Buffer *out, int depth, bool plain) {
    static const char *const PLAIN_ATOMS[] = {"a", "b", "a", "b", ".", "\\1", "\\2"};
    for (size_t terms = 1 + random_below(&generator, 4); terms > 0; terms--) {
        if (random_percent(&generator, 15))
            buffer_add_byte(out, '|');
        if (random_percent(&generator, 15))
            buffer_add_string(out, RANDOM_PICK(&generator, ASSERTIONS));
        if (depth > 0 && random_percent(&generator, 35)) {
            buffer_add_string(out, RANDOM_PICK(&generator, OPENINGS));
            add_pattern(out, depth - 1, plain);
            buffer_add_byte(out, ')');
        } else {
            buffer_add_string(out, plain ? RANDOM_PICK(&generator, PLAIN_ATOMS)
                                         : RANDOM_PICK(&generator, ATOMS));
        }
        if (random_percent(&generator, 35))
            buffer_add_string(out, RANDOM_PICK(&generator, COUNTS));
    }
}

static void add_grammatical(Buffer *out) {
    bool whole = random_percent(&generator, 50);
    buffer_add_string(out, whole ? "^(?:" : "");
    add_pattern(out, 2, random_percent(&generator, 50));
    buffer_add_string(out, whole ? ")$" : "");
}

static void add_scraps(Buffer *out) {
    for (size_t count = 1 + random_below(&generator, 7); count > 0; count--)
        buffer_add_string(out, RANDOM_PICK(&generator, SCRAPS));
}

static void add_subject(Buffer *out) {
    size_t choices = random_percent(&generator, 60) ? 2 : COUNT_OF(CHARACTERS);
    size_t count = random_below(&generator, 7); /* on longer ones Node can take for ever */
    while (count--)
        buffer_add_string(out, CHARACTERS[random_below(&generator, choices)]);
}

/* Makes a text, and writes it for the oracle as a list of code points. */
static Text generate(Arena *arena, void (*add)(Buffer *), FILE *file) {
    Buffer buffer = {0};
    add(&buffer);
    Text text = arena_copy(arena, buffer_text(&buffer));
    buffer_free(&buffer);
    fputc('[', file);
    for (size_t at = 0; at < text.length;) {
        uint32_t code_point;
        at += utf8_decode(text_from(text, at), &code_point);
        fprintf(file, at < text.length ? "%u," : "%u", code_point);
    }
    fputc(']', file);
    return text;
}

/* After many uses, and so with the JIT, the answer and the steps are those of the first. */
static void check_matches(const Regex *regex, const Case *one, const char *expected) {
    Matcher *matcher = matcher_new();
    int64_t first_steps[SUBJECTS];
    for (size_t round = 0; round < 2; round++) {
        for (size_t i = 0; i < SUBJECTS; i++) {
            int64_t steps = 10000000;
            Match match = regex_match(matcher, regex, one->subjects[i], &steps);
            if (!CHECK(match == (expected[i] == '1' ? MATCH_YES : MATCH_NO) || steps < 0) ||
                !CHECK(round == 0 || steps == first_steps[i]))
                printf("# /%.*s/ on subject %zu, '%.*s'\n", TEXT_ARGS(regex_source(regex)), i,
                       TEXT_ARGS(one->subjects[i]));
            first_steps[i] = steps;
        }
        for (size_t i = 0; i < REPEATS_FOR_JIT && round == 0; i++)
            regex_match(matcher, regex, TEXT(""), &(int64_t){1000});
    }
    matcher_free(matcher);
}

/* Returns whether there were matches to compare. */
static bool check_case(Arena *arena, const Case *one, const char *verdict) {
    RegexError error;
    const Regex *regex = regex_new(arena, one->pattern, 0, PATTERNS_ECMA, &error);
    bool unsupported = !regex && (error.over_limit || strstr(error.message, "not supported"));
    if (!CHECK(regex_is_well_formed(one->pattern) == (*verdict == 'u')) ||
        !CHECK((regex || unsupported) == (*verdict != '-')) ||
        !CHECK(!regex || regex_is_legacy(regex) == (*verdict == 'l')))
        printf("# /%.*s/ is '%c' to Node\n", TEXT_ARGS(one->pattern), *verdict);
    if (!regex || *verdict == '-')
        return false;
    check_matches(regex, one, verdict + 1);
    if (regex_matches_everything(regex))
        return true; /* which may hide a part that PCRE2 cannot match */
    regex = regex_new(arena, arena_printf(arena, "(?:%s)(?=)", one->pattern.data), 0, PATTERNS_ECMA,
                      &error);
    if (CHECK(regex || error.over_limit) && regex)
        check_matches(regex, one, verdict + 1);
    return true;
}

static void compare_with_node(void (*add)(Buffer *)) {
    if (system("command -v node >/dev/null") != 0) {
        check_skip("node is not installed");
        return;
    }
    Arena arena = {0};
    Case *cases = ARENA_ARRAY(&arena, Case, case_count);
    FILE *file = tmpfile();
    for (size_t i = 0; i < case_count; i++) {
        fputc('[', file);
        cases[i].pattern = generate(&arena, add, file);
        for (size_t j = 0; j < SUBJECTS; j++) {
            fputc(',', file);
            cases[i].subjects[j] = generate(&arena, add_subject, file);
        }
        fputs("]\n", file);
    }
    rewind(file);
    dup2(fileno(file), STDIN_FILENO);
    FILE *node = popen(arena_printf(&arena, "node -e '%s'", ORACLE).data, "r");
    char verdict[SUBJECTS + 3];
    size_t judged = 0, compared = 0;
    while (judged < case_count && fgets(verdict, sizeof verdict, node))
        compared += check_case(&arena, &cases[judged++], verdict);
    CHECK(pclose(node) == 0 && judged == case_count);
    CHECK(compared > case_count / 4);
    fclose(file);
    arena_free(&arena);
}

static void patterns_match_as_they_do_in_node(void) {
    compare_with_node(add_grammatical);
}

static void odd_syntax_is_read_as_it_is_in_node(void) {
    compare_with_node(add_scraps);
}

int main(int count, char **arguments) {
    if (count > 1)
        generator.state = strtoull(arguments[1], NULL, 10);
    if (count > 2)
        case_count = strtoull(arguments[2], NULL, 10);
    RUN(patterns_match_as_they_do_in_node);
    RUN(odd_syntax_is_read_as_it_is_in_node);
    return check_finish();
}
