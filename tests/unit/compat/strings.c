/* The automata of patterns against the matcher, and the patterns of formats against their checks.
 * Every proof about strings rests on these. */
#include "base/utf8.h"
#include "compat/formats.h"
#include "support/check.h"
#include "support/rounds.h"

static Random seeded;

static Solver *new_solver(void) {
    Solver *solver = solver_new(&(EngineOptions){.max_depth = 64});
    solver_grant(solver, INT64_MAX / 2);
    return solver;
}

static bool accepts(Solver *solver, Pattern *pattern, Leaning leaning, Text text) {
    CodePoints cuts = {0};
    Formula state = pattern_start(solver, pattern, leaning, &cuts);
    free(cuts.items);
    uint32_t code_point;
    for (size_t length; (length = utf8_decode(text, &code_point)); text = text_from(text, length))
        state = state_after(solver, state, code_point);
    return state_after(solver, state, END_OF_TEXT) == ANYTHING;
}

/* Returns whether an automaton can follow all of it. */
static bool add_pattern(Buffer *out, int room) {
    static const char *const ATOMS[] = {"a",   "a",   "b",   ".",   "[ab]", "[^a]",
                                        "\\w", "\\W", "\\n", "\\-", "[^]"};
    static const char *const ANCHORS[] = {"^", "$", "\\b", "\\B", "|"};
    static const char *const REPEATS[] = {"", "", "", "*", "+", "?", "{2}", "{0,2}", "{2,}", "*?"};
    static const char *const OPENINGS[] = {"(", "(", "(?:", "(?=", "(?!", "(?<=", "(?<!"};
    bool is_exact = true;
    for (size_t left = 1 + random_below(&seeded, 3); left; left--) {
        size_t roll = random_below(&seeded, 100);
        const char *opening = RANDOM_PICK(&seeded, OPENINGS);
        if (roll < 20) {
            buffer_add_string(out, RANDOM_PICK(&seeded, ANCHORS));
            continue;
        }
        if (roll < 25) {
            buffer_add_string(out, "(a|b)\\1");
            is_exact = false;
        } else if (roll < 55 && room) {
            buffer_add_string(out, opening);
            is_exact &= add_pattern(out, room - 1) && !strchr(opening, '<');
            buffer_add_byte(out, ')');
        } else {
            buffer_add_string(out, RANDOM_PICK(&seeded, ATOMS));
        }
        if (!strpbrk(opening, "=!"))
            buffer_add_string(out, RANDOM_PICK(&seeded, REPEATS));
    }
    return is_exact;
}

static void check_pattern(Solver *solver, Pattern *pattern, bool is_exact, Text source) {
    static const char *const LETTERS[] = {"a", "a", "b", "-", "\n", "\xF0\x9F\x98\x80"};
    Buffer text = {0};
    for (size_t i = 0; i < 40; i++) {
        text.length = 0;
        for (size_t left = random_below(&seeded, 6); left; left--)
            buffer_add_string(&text, RANDOM_PICK(&seeded, LETTERS));
        Text subject = buffer_text(&text);
        bool matches = pattern_holds(solver, pattern, subject) == TRUTH_YES;
        bool narrow = accepts(solver, pattern, LEAN_NARROW, subject);
        bool wide = accepts(solver, pattern, LEAN_WIDE, subject);
        if (!CHECK(narrow <= matches && matches <= wide && (!is_exact || narrow == wide)))
            printf("# /%.*s/ on '%.*s'\n", TEXT_ARGS(source), TEXT_ARGS(subject));
    }
    buffer_free(&text);
}

static void a_pattern_lies_between_its_narrow_and_its_wide_automaton(void) {
    Buffer source = {0};
    size_t compiled = 0;
    for (size_t round = rounds(600); round; round--) {
        source.length = 0;
        bool is_exact = add_pattern(&source, 2);
        Solver *solver = new_solver();
        Matcher *matcher = matcher_new();
        RegexError error;
        const Regex *regex =
            regex_new(&solver->arena, buffer_text(&source), 0, (PatternSyntax)(round % 2), &error);
        compiled += regex != NULL;
        if (regex)
            check_pattern(solver, pattern_of_regex(solver, regex, matcher), is_exact,
                          buffer_text(&source));
        matcher_free(matcher);
        solver_free(solver);
    }
    CHECK(compiled > rounds(400));
    buffer_free(&source);
}

static const char *const NAMES[] = {
    "date",     "time",          "date-time",
    "duration", "email",         "idn-email",
    "hostname", "idn-hostname",  "ipv4",
    "ipv6",     "uri",           "uri-reference",
    "iri",      "iri-reference", "uri-template",
    "uuid",     "json-pointer",  "relative-json-pointer",
    "regex",    "byte",
};

static const char *const STARTS[] = {
    "",
    "2000-02-29",
    "1900-02-28",
    "2016-12-31T23:59:60Z",
    "23:59:60.5+00:00",
    "P1Y2M3DT4H5M6S",
    "P2W",
    "\"a b\"@[IPv6:::1]",
    "a.b@[1.2.3.4]",
    "xn--bcher-kva.example",
    "a-b.c.",
    "::1.2.3.4",
    "1:2:3:4:5:6:7:8",
    "1:2:3:4::6:7:8",
    "a://u:p@[::1]:80/%41?b#c",
    "//a/b",
    "{+a,b*}/{c:3}",
    "0+1#",
    "/a~0/~1",
    "(a)[b]\\d",
    "QQ==",
};

static void mutate(Buffer *text, const char *start) {
    static const char CHARACTERS[] = "0123469012aAfFgtTzZWYMDHS--::..//@~#?%[]{}()*+_=\\\"'<|^` \n";
    text->length = 0;
    size_t length = strlen(start), percent = 100 / (length + 1) + 1;
    for (size_t i = 0; i <= length; i++) {
        bool is_changed = random_percent(&seeded, percent);
        if (is_changed && random_percent(&seeded, 5))
            buffer_add_string(text, "\xC3\xA9");
        else if (is_changed && random_percent(&seeded, 80))
            buffer_add_byte(text, CHARACTERS[random_below(&seeded, sizeof CHARACTERS - 1)]);
        if (i < length && (!is_changed || random_percent(&seeded, 40)))
            buffer_add_byte(text, start[i]);
    }
}

static void check_format(Solver *solver, const Format *format, Text text) {
    Pattern *narrow = pattern_of_literal(solver, format_pattern(format, LEAN_NARROW));
    Pattern *wide = pattern_of_literal(solver, format_pattern(format, LEAN_WIDE));
    bool passes = format->check(text);
    bool is_right = passes ? CHECK(accepts(solver, wide, LEAN_NARROW, text))
                           : CHECK(!accepts(solver, narrow, LEAN_WIDE, text));
    for (size_t i = 0; passes && i < COUNT_OF(NAMES); i++) {
        const Format *other = format_named_in(text_of(NAMES[i]), FORMATS_DRAFT_4);
        is_right &= CHECK(!format_implies(format, other) || other->check(text));
    }
    if (!is_right)
        printf("# %s: '%.*s'\n", format->name, TEXT_ARGS(text));
}

static void a_format_lies_between_its_two_patterns(void) {
    Solver *solver = new_solver();
    Buffer text = {0};
    for (size_t round = rounds(6000); round; round--) {
        const Format *source = format_named(text_of(RANDOM_PICK(&seeded, NAMES)));
        mutate(&text, round % 2 ? source->example : RANDOM_PICK(&seeded, STARTS));
        for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
            FormatEdition edition = round % 3 ? FORMATS_2020_12 : FORMATS_DRAFT_4;
            check_format(solver, format_named_in(text_of(NAMES[i]), edition), buffer_text(&text));
        }
    }
    buffer_free(&text);
    solver_free(solver);
}

int main(void) {
    seeded = random_seeded(7);
    RUN(a_pattern_lies_between_its_narrow_and_its_wide_automaton);
    RUN(a_format_lies_between_its_two_patterns);
    return check_finish();
}
