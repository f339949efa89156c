/* Generated patterns in other languages' syntax, judged by jsv and by Go's and Python's engines,
 * and by Node's as the generated JavaScript writes them. Each is also tried behind an empty
 * lookahead, which sends it to PCRE2 with its atomic groups intact. */
#include "javascript/regexp.h"
#include "support/check.h"
#include "support/rounds.h"

#include <unistd.h>

enum { CASES = 1500, SUBJECTS = 16, GO = 1, PYTHON = 2, BOTH = GO | PYTHON };

/* An oracle reads lines of a pattern and its subjects, each "x" and then in hexadecimal. For each
 * line it prints a digit for each subject. */
typedef struct Oracle {
    const char *probe, *missing, *file_name, *command, *program;
    int languages;
} Oracle;

static const Oracle GO_ORACLE = {
    "command -v go",
    "go is not installed",
    "oracle.go",
    "GOCACHE=$PWD/cache GOFLAGS= GOPROXY=off GOTOOLCHAIN=local go run oracle.go",
    "package main\n"
    "import (\"bufio\"; \"encoding/hex\"; \"fmt\"; \"os\"; \"regexp\"; \"strings\")\n"
    "func text(field string) string { b, _ := hex.DecodeString(field[1:]); return string(b) }\n"
    "func main() {\n"
    "  for lines := bufio.NewScanner(os.Stdin); lines.Scan(); fmt.Println() {\n"
    "    fields := strings.Fields(lines.Text())\n"
    "    pattern := regexp.MustCompile(text(fields[0]))\n"
    "    for _, field := range fields[1:] {\n"
    "      if pattern.MatchString(text(field)) { fmt.Print(1) } else { fmt.Print(0) }\n"
    "} } }\n",
    GO};

static const Oracle PYTHON_ORACLE = {
    "python3 -c 'import re; re.compile(\"(?>a)\")'",
    "Python 3.11 or later is not installed",
    "oracle.py",
    "python3 oracle.py",
    "import re, sys\n"
    "for line in sys.stdin:\n"
    "    pattern, *subjects = (bytes.fromhex(field[1:]).decode() for field in line.split())\n"
    "    print(''.join('1' if re.search(pattern, one) else '0' for one in subjects))\n",
    PYTHON};

/* Node's own search can start inside a surrogate pair, so the pattern is anchored. */
static const Oracle NODE_ORACLE = {
    "command -v node",
    "node is not installed",
    "oracle.js",
    "node oracle.js",
    "for (const line of require('fs').readFileSync(0, 'utf8').trim().split('\\n')) {\n"
    "  const [text, ...subjects] = line.split(' ').map(x => `${Buffer.from(x.slice(1), 'hex')}`);\n"
    "  const pattern = new RegExp(`^[^]*?(?:${text})`, 'u');\n"
    "  console.log(subjects.map(one => +pattern.test(one)).join(''));\n"
    "}\n",
    BOTH};

/* `python` is how Python says the same, where it has a spelling or a meaning of its own. */
typedef struct Piece {
    int languages;
    const char *text, *python;
} Piece;

// clang-format off
static const Piece ATOMS[] = {
    {BOTH, "a"}, {BOTH, "b"}, {BOTH, "a"}, {BOTH, "b"}, {BOTH, "c"}, {BOTH, "A"}, {BOTH, "k"}, {BOTH, "."},
    {BOTH, "[ab]"}, {BOTH, "[^a]"}, {BOTH, "[a-k]"}, {BOTH, "[^B-K]"}, {BOTH, "é"}, {BOTH, "σ"}, {BOTH, "[À-Ö]"},
    {BOTH, "\\n"}, {BOTH, "\\d"}, {BOTH, "\\_"}, {BOTH, "😀"}, {BOTH, "[]a]"}, {BOTH, "[^]]"},
    {GO, "[[:alpha:]]"}, {GO, "[[:^lower:]]"}, {GO, "[^[:upper:][:digit:]]"}, {GO, "[[:punct:]b]"},
    {GO, "[[:space:][:xdigit:]]"}, {GO, "\\x{e9}"}, {GO, "[\\x{3b1}-\\x{1F600}]"}, {GO, "\\pL"}, {GO, "\\PL"},
    {GO, "\\pN"}, {GO, "\\p{Lu}"}, {GO, "\\p{Latin}"}, {GO, "[\\p{Greek}a]"}, {GO, "\\p{^Greek}"}, {GO, "[^\\p{Ll}1]"},
    {GO, "\\p{Katakana}"}, {GO, "\\Q.\\E"}, {GO, "\\Qa]\\E"}, {PYTHON, "\\U0001F600"}, {PYTHON, "(?x: a #c\n b)"}};
static const Piece ASSERTIONS[] = {
    {BOTH, "^"}, {BOTH, "\\A"}, {BOTH, "\\z", "\\Z"}, {BOTH, "(?m:^)"}, {BOTH, "(?m:$)"}, {BOTH, "\\b", "(?a:\\b)"},
    {GO, "$"}, {GO, "(?i)"}, {GO, "(?-i)"}, {GO, "(?ms)"}, {GO, "(?U)"},
    {PYTHON, "\\Z", "(?=\\n?\\Z)"}, {PYTHON, "(?#note)"}, {PYTHON, "(?<=a)"}};
static const Piece OPENINGS[] = {
    {BOTH, "(?:"}, {BOTH, "("}, {BOTH, "(?i:"}, {BOTH, "(?-i:"}, {BOTH, "(?s:"}, {BOTH, "(?im-s:"},
    {PYTHON, "(?>"}, {PYTHON, "(?>"}, {PYTHON, "(?>"}, {PYTHON, "(?>"}, {PYTHON, "(?="}};
static const Piece COUNTS[] = {
    {BOTH, "*"}, {BOTH, "+"}, {BOTH, "?"}, {BOTH, "{2}"}, {BOTH, "{1,2}"}, {PYTHON, "{,2}"}};
static const Piece STARTS[] = {
    {BOTH, ""}, {BOTH, ""}, {BOTH, "(?i)"}, {BOTH, "(?m)"}, {BOTH, "(?is)"}, {BOTH, "(?P<n>a?)"},
    {PYTHON, "(?P<n>[ab])(?P=n)"}, {PYTHON, "(?i)(?P<n>[a-cé])(?P=n)"}};
static const char *const CHARACTERS[] = {
    "a", "b", "c", "A", "B", "k", "K", "\xE2\x84\xAA", "\n", "\n", "1", "_", ".", "]", " ", "é", "É", "Σ", "ς", "カ", "😀"};
// clang-format on

typedef struct Generator {
    Random random;
    int languages;
    Buffer ours, python;
} Generator;

typedef struct Case {
    Text pattern, subjects[SUBJECTS];
} Case;

static void add(Generator *generator, const char *text, const char *python) {
    buffer_add_string(&generator->ours, text);
    buffer_add_string(&generator->python, python ? python : text);
}

static void add_one_of(Generator *generator, const Piece *pieces, size_t count) {
    const Piece *piece;
    do
        piece = &pieces[random_below(&generator->random, count)];
    while (!(piece->languages & generator->languages));
    add(generator, piece->text, piece->python);
}

/* With `plain`, only a few letters, so that backtracking matters more often. Python's own
 * possessive repeats were faulty in early releases of 3.11, so it gets atomic groups for them. */
static void add_pattern(Generator *generator, int depth, bool plain) {
    Random *random = &generator->random;
    for (size_t terms = 1 + random_below(random, 3); terms > 0; terms--) {
        if (random_percent(random, 15))
            add_one_of(generator, ASSERTIONS, COUNT_OF(ASSERTIONS));
        bool repeats = random_percent(random, 45);
        bool is_possessive = repeats && generator->languages & PYTHON && random_percent(random, 40);
        add(generator, "", is_possessive ? "(?>" : "");
        if (depth > 0 && random_percent(random, 30)) {
            add_one_of(generator, OPENINGS, COUNT_OF(OPENINGS));
            add_pattern(generator, depth - 1, plain);
            add(generator, ")", NULL);
        } else {
            add_one_of(generator, ATOMS, plain ? 5 : COUNT_OF(ATOMS));
        }
        if (repeats)
            add_one_of(generator, COUNTS, COUNT_OF(COUNTS));
        if (is_possessive)
            add(generator, "+", ")");
        else if (repeats && random_percent(random, 15))
            add(generator, "?", NULL);
        if (terms > 1 && random_percent(random, 20))
            add(generator, "|", NULL);
    }
}

/* It always has "\A" somewhere, so that it is never read by the legacy grammar. */
static Case generate(Generator *generator, Arena *arena) {
    Random *random = &generator->random;
    generator->ours.length = generator->python.length = 0;
    bool plain = random_percent(random, 50), is_whole = random_percent(random, 50);
    add_one_of(generator, STARTS, plain ? 1 : COUNT_OF(STARTS));
    add(generator, is_whole && plain ? "\\A(?:" : "(?:\\A|)(?:", NULL);
    add_pattern(generator, 2, plain);
    add(generator, is_whole ? ")\\z" : ")", is_whole ? ")\\Z" : ")");
    Case one = {.pattern = arena_copy(arena, buffer_text(&generator->ours))};
    for (size_t i = 0; i < SUBJECTS; i++) {
        one.subjects[i] = arena_copy(arena, TEXT(""));
        size_t choices = plain && i ? 3 : COUNT_OF(CHARACTERS);
        for (size_t count = random_below(random, 6); count > 0; count--)
            one.subjects[i] = arena_printf(arena, "%s%s", one.subjects[i].data,
                                           CHARACTERS[random_below(random, choices)]);
    }
    return one;
}

static void write_hex(FILE *file, Text text, char after) {
    fputc('x', file);
    for (size_t i = 0; i < text.length; i++)
        fprintf(file, "%02x", (uint8_t)text.data[i]);
    fputc(after, file);
}

/* Sets the generator's `python` to what the oracle is given. False if JavaScript cannot have it. */
static bool spell_for(const Oracle *oracle, Generator *generator, Arena *arena, Text pattern) {
    if (oracle == &PYTHON_ORACLE)
        return true;
    generator->python.length = 0;
    if (oracle == &GO_ORACLE) {
        buffer_add(&generator->python, pattern);
        return true;
    }
    const Regex *regex = regex_new(arena, pattern, 0, PATTERNS_ANY, &(RegexError){0});
    return regex && !js_add_regexp(&generator->python, regex);
}

static void check_pattern(Arena *arena, Text pattern, const Case *one, const char *expected) {
    RegexError error;
    const Regex *regex = regex_new(arena, pattern, 0, PATTERNS_ANY, &error);
    if (!CHECK(regex && regex_foreign_syntax(regex) && !regex_caveat(regex))) {
        printf("# /%s/: %s\n", pattern.data, regex ? "" : error.message);
        return;
    }
    Matcher *matcher = matcher_new();
    for (size_t i = 0; i < SUBJECTS; i++) {
        Match match = regex_match(matcher, regex, one->subjects[i], &(int64_t){10000000});
        if (!CHECK(match == (expected[i] == '1' ? MATCH_YES : MATCH_NO))) {
            printf("# /%s/ on '%s'\n", pattern.data, one->subjects[i].data);
            break;
        }
    }
    matcher_free(matcher);
}

static void write_cases(const Oracle *oracle, Arena *arena, Case *cases, size_t count, FILE *file) {
    Generator generator = {.random = random_seeded(1), .languages = oracle->languages};
    for (size_t i = 0; i < count; i++) {
        do
            cases[i] = generate(&generator, arena);
        while (!spell_for(oracle, &generator, arena, cases[i].pattern));
        write_hex(file, buffer_text(&generator.python), ' ');
        for (size_t j = 0; j < SUBJECTS; j++)
            write_hex(file, cases[i].subjects[j], j + 1 < SUBJECTS ? ' ' : '\n');
    }
    buffer_free(&generator.ours);
    buffer_free(&generator.python);
}

static void compare_with(const Oracle *oracle) {
    Arena arena = {0};
    char folder[] = "/tmp/jsv-patterns-XXXXXX";
    if (system(arena_printf(&arena, "%s >/dev/null 2>&1", oracle->probe).data) != 0) {
        check_skip(oracle->missing);
    } else if (CHECK(mkdtemp(folder))) {
        size_t count = rounds(CASES), judged = 0;
        Case *cases = ARENA_ARRAY(&arena, Case, count);
        FILE *file = fopen(arena_printf(&arena, "%s/%s", folder, oracle->file_name).data, "w");
        fputs(oracle->program, file);
        fclose(file);
        file = fopen(arena_printf(&arena, "%s/cases", folder).data, "w");
        write_cases(oracle, &arena, cases, count, file);
        fclose(file);
        file = popen(arena_printf(&arena, "cd %s && %s <cases", folder, oracle->command).data, "r");
        for (char line[SUBJECTS + 2]; judged < count && fgets(line, sizeof line, file); judged++) {
            const Case *one = &cases[judged];
            check_pattern(&arena, one->pattern, one, line);
            check_pattern(&arena, arena_printf(&arena, "(?=)%s", one->pattern.data), one, line);
        }
        CHECK(pclose(file) == 0 && judged == count);
        CHECK(system(arena_printf(&arena, "rm -r %s", folder).data) == 0);
    }
    arena_free(&arena);
}

static void patterns_match_as_they_do_in_go(void) {
    compare_with(&GO_ORACLE);
}

static void patterns_match_as_they_do_in_python(void) {
    compare_with(&PYTHON_ORACLE);
}

static void their_javascript_matches_as_they_do(void) {
    compare_with(&NODE_ORACLE);
}

int main(void) {
    RUN(patterns_match_as_they_do_in_go);
    RUN(patterns_match_as_they_do_in_python);
    RUN(their_javascript_matches_as_they_do);
    return check_finish();
}
