/* Proposes a string: a natural one if that will do, and otherwise the shortest that the automaton
 * of all the patterns and formats accepts, which is found breadth first. Strings that are ruled out
 * are followed along, as in a trie, until the path leaves them. */
#include "compat/formats.h"
#include "compat/samples.h"

#include "base/utf8.h"

enum { LONGEST_STRING = (1 << 25) - 1 };

/* The characters in the order in which they are preferred. Surrogates come last. */
static const struct {
    uint32_t first, last;
} PREFERENCES[] = {
    {'a', 'z'},   {'1', '9'}, {'0', '0'},       {'A', 'Z'},   {'-', '/'},
    {'_', '_'},   {'!', ','}, {':', '@'},       {'[', '^'},   {'`', '`'},
    {'{', '~'},   {' ', ' '}, {0xE0, 0xD7FF},   {0x7F, 0xDF}, {0xE000, CODE_POINT_MAX},
    {'\n', 0x1F}, {0, '\t'},  {0xD800, 0xDFFF},
};

/* Characters that no pattern tells apart. */
typedef struct Run {
    uint32_t first, last;
} Run;

/* A string, as its last character and the string before that. */
typedef struct Path {
    uint32_t parent, code_point;
    Formula state;
    uint32_t first, end; /* the words that start with it */
    uint32_t bytes;
} Path;

typedef struct StringSearch {
    Solver *solver;
    const Case *wanted;
    Sizes sizes;
    LIST(Text) words; /* that are ruled out, in order */
    CodePoints cuts;
    LIST(Run) runs;
    LIST(Path) paths;
    uint64_t mark; /* of the states that have been reached, for the length in hand */
} StringSearch;

static Formula format_start(StringSearch *search, const Format *format, Leaning leaning) {
    const char *text = format_pattern(format, leaning);
    if (!text)
        return leaning == LEAN_NARROW ? NOTHING : ANYTHING;
    Solver *solver = search->solver;
    return pattern_start(solver, pattern_of_literal(solver, text), leaning, &search->cuts);
}

static Formula start_state(StringSearch *search, Leaning leaning) {
    Solver *solver = search->solver;
    size_t start = parts_begin(solver);
    FOR_LIST (formula, search->wanted->atoms) {
        const Atom *atom = &node_of(solver, *formula)->atom;
        Formula sign = formula_is_negated(*formula);
        Leaning own = sign ? leaning_negated(leaning) : leaning;
        if (atom->op == OP_PATTERN)
            parts_push(solver, pattern_start(solver, atom->pattern, own, &search->cuts) ^ sign);
        else if (atom->op == OP_FORMAT)
            parts_push(solver, format_start(search, atom->format, own) ^ sign);
    }
    return formula_all_flat(solver, start);
}

static int compare_code_points(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static int compare_words(const void *left, const void *right) {
    return text_compare(*(const Text *)left, *(const Text *)right);
}

static void list_runs(StringSearch *search) {
    LIST_PUSH(search->cuts, CODE_POINT_MAX + 1);
    qsort(search->cuts.items, search->cuts.count, sizeof(uint32_t), compare_code_points);
    solver_spend(search->solver, 20 + 2 * search->cuts.count);
    for (size_t i = 0; i < COUNT_OF(PREFERENCES); i++) {
        uint32_t first = PREFERENCES[i].first, end = PREFERENCES[i].last + 1;
        for (const uint32_t *cut = search->cuts.items; first < end; cut++) {
            if (*cut <= first)
                continue;
            uint32_t stop = *cut < end ? *cut : end;
            LIST_PUSH(search->runs, (Run){first, stop - 1});
            first = stop;
        }
    }
}

static void list_words(StringSearch *search) {
    Solver *solver = search->solver;
    FOR_LIST (formula, search->wanted->atoms) {
        const Node *node = node_of(solver, *formula);
        for (size_t i = 0; node->atom.op == OP_AMONG && i < node->atom.part_count; i++) {
            const Value *word = solver->constants.items[node->parts[i]]->value;
            if (word->kind == KIND_STRING)
                LIST_PUSH(search->words, value_text(word));
        }
    }
    if (search->words.count)
        qsort(search->words.items, search->words.count, sizeof(Text), compare_words);
    solver_spend(solver, 4 * search->words.count);
}

/* The first of a path's words whose next character is at least `code_point`. */
static uint32_t word_from(const StringSearch *search, const Path *path, uint32_t code_point) {
    uint32_t low = path->first, high = path->end;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2, next;
        Text rest = text_from(search->words.items[middle], path->bytes);
        if (!utf8_decode(rest, &next) || next < code_point)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_ruled_out(const StringSearch *search, const Path *path) {
    return path->first < path->end && search->words.items[path->first].length == path->bytes;
}

/* Adds a path for each character of the run that some word goes on with, and one for the rest. */
static void extend(StringSearch *search, uint32_t parent, Run run) {
    Solver *solver = search->solver;
    Path from = search->paths.items[parent];
    Formula state = state_after(solver, from.state, run.first);
    uint64_t *visit = &node_of(solver, state)->visits[formula_is_negated(state)];
    bool wants_other = *visit != search->mark;
    if (state == NOTHING || (!wants_other && from.first == from.end))
        return;
    uint32_t size = run.last - run.first + 1;
    uint32_t offset = size <= 'z' - 'a' + 1 ? (uint32_t)solver_roll(solver, size) : 0;
    for (uint32_t i = 0; i < size && wants_other; i++) {
        uint32_t next = run.first + (offset + i) % size;
        if (word_from(search, &from, next) != word_from(search, &from, next + 1))
            continue;
        LIST_PUSH(search->paths, (Path){parent, next, .state = state});
        *visit = search->mark;
        wants_other = false;
    }
    uint32_t end = word_from(search, &from, run.last + 1);
    for (uint32_t first = word_from(search, &from, run.first); first < end;) {
        uint32_t next = 0;
        size_t bytes = utf8_decode(text_from(search->words.items[first], from.bytes), &next);
        uint32_t after = word_from(search, &from, next + 1);
        LIST_PUSH(search->paths,
                  (Path){parent, next, state, first, after, from.bytes + (uint32_t)bytes});
        first = after > first ? after : first + 1;
    }
}

/* The path's string, which has `length` characters, and then `padding` letters. */
static Answer spell(const StringSearch *search, size_t index, size_t length, size_t padding) {
    if (padding > LONGEST_STRING)
        return answer_too_large();
    uint32_t *code_points = allocate_zeroed(length + 1, sizeof *code_points);
    for (size_t i = length; i--; index = search->paths.items[index].parent)
        code_points[i] = search->paths.items[index].code_point;
    Buffer text = {0};
    for (size_t i = 0; i < length; i++)
        buffer_add_code_point(&text, code_points[i]);
    memset(buffer_reserve(&text, padding), 'a', padding);
    text.length += padding;
    Answer answer = {.value = new_string(search->solver, buffer_text(&text))};
    buffer_free(&text);
    free(code_points);
    return answer;
}

static Answer accept(const StringSearch *search, size_t index, size_t length) {
    const Path *path = &search->paths.items[index];
    size_t least = search->sizes.least;
    if (path->state == ANYTHING && path->first == path->end)
        return spell(search, index, length, least > length ? least - length : 0);
    if (length < least || is_ruled_out(search, path) ||
        state_after(search->solver, path->state, END_OF_TEXT) != ANYTHING)
        return NO_VALUE;
    return spell(search, index, length, 0);
}

/* Up to the least length a state counts once for each length, and from there on only once. */
static Answer shortest_string(StringSearch *search, Formula start) {
    enum { MOST_PATHS = 1 << 21 };
    Solver *solver = search->solver;
    search->paths.count = 0;
    if (start != NOTHING)
        LIST_PUSH(search->paths, (Path){.state = start, .end = (uint32_t)search->words.count});
    search->mark = solver_new_mark(solver);
    for (size_t length = 0, first = 0; first < search->paths.count; length++) {
        size_t end = search->paths.count;
        for (size_t i = first; i < end; i++) {
            Answer answer = accept(search, i, length);
            if (!answer_is_none(answer))
                return answer;
        }
        if (length < search->sizes.least)
            search->mark = solver_new_mark(solver);
        for (; first < end && length < search->sizes.most; first++) {
            FOR_LIST (run, search->runs)
                extend(search, (uint32_t)first, *run);
            if (!solver_spend(solver, 1 + search->runs.count / 4))
                return solver_gave_up(solver);
            if (search->paths.count > MOST_PATHS)
                return answer_too_large();
        }
        first = end;
    }
    return solver->steps < 0 ? solver_gave_up(solver) : NO_VALUE;
}

/* A string of the narrow reading is surely right. Only the wide one can show that there is none. */
static Answer search_automaton(StringSearch *search) {
    Formula narrow = start_state(search, LEAN_NARROW), wide = start_state(search, LEAN_WIDE);
    list_runs(search);
    list_words(search);
    Sizes sizes = search->sizes;
    size_t extra = search->solver->style == STYLE_REAL ? 1 + solver_extras(search->solver, 7) : 0;
    Answer answer = NO_VALUE;
    if (extra > sizes.least && extra <= sizes.most) {
        search->sizes.least = extra;
        answer = shortest_string(search, narrow);
        search->sizes = sizes;
    }
    if (!answer.value && narrow != wide)
        answer = shortest_string(search, narrow);
    return answer.value ? answer : shortest_string(search, wide);
}

/* For when the shortest string of the wide reading fails: the shortest likely one, of each of a few
 * lengths. These repeat a character, which suits a back-reference. NULL if they all fail too. */
static const Value *try_likely(StringSearch *search) {
    enum { LENGTHS_TRIED = 8 };
    Formula likely = start_state(search, LEAN_LIKELY);
    for (size_t i = 0; i < LENGTHS_TRIED && search->sizes.least <= search->sizes.most; i++) {
        const Value *string = shortest_string(search, likely).value;
        if (!string || !case_unmet(search->solver, search->wanted, string))
            return string;
        search->sizes.least = utf8_count(value_text(string)) + 1;
    }
    return NULL;
}

static bool formats_clash(const Solver *solver, const Case *wanted) {
    FOR_LIST (held, wanted->atoms) {
        const Atom *narrow = &node_of(solver, *held)->atom;
        if (narrow->op != OP_FORMAT || formula_is_negated(*held))
            continue;
        FOR_LIST (refused, wanted->atoms) {
            const Atom *wide = &node_of(solver, *refused)->atom;
            if (wide->op == OP_FORMAT && formula_is_negated(*refused) &&
                format_implies(narrow->format, wide->format))
                return true;
        }
    }
    return false;
}

Answer propose_string(Solver *solver, const Case *wanted) {
    StringSearch search = {solver, wanted, .sizes = case_sizes(solver, wanted)};
    if (search.sizes.least > search.sizes.most || formats_clash(solver, wanted))
        return NO_VALUE;
    Answer answer = {.value = wanted->is_retry ? NULL : natural_string(solver, wanted)};
    if (!answer.value)
        answer = search_automaton(&search);
    if (answer.value && !wanted->is_retry && case_unmet(solver, wanted, answer.value)) {
        const Value *other = try_likely(&search);
        other = other ? other : odd_string(solver, wanted);
        answer.value = other ? other : answer.value;
    }
    free(search.words.items);
    free(search.cuts.items);
    free(search.runs.items);
    free(search.paths.items);
    return answer;
}
