/* Finds the runs: one starts wherever a range of the pattern starts or has just ended. */
#include "regex/alphabet.h"

enum { ASCII_END = 0x80, FIRST_LEAD = 0xC0, RECENT_COUNT = 8192 };

/* ASCII cuts are many and repeat, so they are flags and need no sorting. */
typedef struct Cuts {
    bool ascii[ASCII_END];
    LIST(uint32_t) others;
} Cuts;

static void cut_before(Cuts *cuts, uint32_t code_point) {
    if (code_point < ASCII_END)
        cuts->ascii[code_point] = true;
    else
        LIST_PUSH(cuts->others, code_point);
}

static void cut_around(Cuts *cuts, uint32_t first, uint32_t last) {
    cut_before(cuts, first);
    cut_before(cuts, last + 1);
}

static void cut_around_sets(Cuts *cuts, const CharSets *sets) {
    for (size_t i = 0; i < sets->ranges.count; i++)
        cut_around(cuts, sets->ranges.items[i].first, sets->ranges.items[i].last);
}

static void cut_around_characters(Cuts *cuts, const Term *term) {
    for (; term; term = term->next) {
        if (term->kind == TERM_CHARACTER)
            cut_around(cuts, term->value, term->value);
        else
            cut_around_characters(cuts, term->child);
    }
}

static int compare_code_points(const void *a, const void *b) {
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

static bool have_same_properties(const CharSets *sets, const CharSet *a, const CharSet *b) {
    if (a->property_count != b->property_count)
        return false;
    for (size_t i = 0; i < a->property_count; i++) {
        UnicodeProperty x = sets->properties.items[a->first_property + i];
        UnicodeProperty y = sets->properties.items[b->first_property + i];
        if (x.negated != y.negated || strcmp(x.prefix, y.prefix) != 0 ||
            !text_equal(x.name, y.name))
            return false;
    }
    return true;
}

/* The sets that stand for each different list of properties. */
typedef struct TestedSets {
    const CharSet *sets[MOST_PROPERTY_TESTS];
    size_t count;
} TestedSets;

/* Adds the set if its list is new. MOST_PROPERTY_TESTS if there is no room for it. */
static size_t test_number(TestedSets *tested, const CharSets *sets, const CharSet *set) {
    size_t number = 0;
    while (number < tested->count && !have_same_properties(sets, tested->sets[number], set))
        number++;
    if (number == tested->count && number < MOST_PROPERTY_TESTS)
        tested->sets[tested->count++] = set;
    return number;
}

bool alphabet_suits(const Tree *tree) {
    TestedSets tested = {0};
    FOR_LIST (set, tree->sets.list)
        if (set->property_count && test_number(&tested, &tree->sets, set) == MOST_PROPERTY_TESTS)
            return false;
    return true;
}

static uint8_t run_tests(Alphabet *alphabet, uint32_t code_point) {
    uint8_t passed = 0;
    for (size_t i = 0; i < alphabet->test_count; i++)
        passed |= (uint8_t)(property_test_passes(alphabet->tests[i], code_point) << i);
    return passed;
}

static void make_tests(Alphabet *alphabet, const CharSets *sets, Cuts *cuts) {
    TestedSets tested = {0};
    alphabet->test_of_set = allocate_zeroed(sets->list.count, 1);
    for (size_t i = 0; i < sets->list.count; i++)
        if (sets->list.items[i].property_count)
            alphabet->test_of_set[i] = (uint8_t)test_number(&tested, sets, &sets->list.items[i]);
    for (size_t i = 0; i < tested.count; i++)
        alphabet->tests[alphabet->test_count++] =
            property_test_new(sets, tested.sets[i], &(RegexError){0});
    for (uint32_t byte = 0; byte < ASCII_END; byte++) {
        alphabet->ascii_passes[byte] = run_tests(alphabet, byte);
        if (byte && alphabet->ascii_passes[byte] != alphabet->ascii_passes[byte - 1])
            cut_before(cuts, byte);
    }
    cut_before(cuts, ASCII_END);
}

static uint8_t tests_passed(Alphabet *alphabet, uint32_t code_point) {
    if (!alphabet->recent)
        alphabet->recent = allocate_zeroed(RECENT_COUNT, sizeof *alphabet->recent);
    uint32_t *recent = &alphabet->recent[code_point % RECENT_COUNT];
    if (*recent >> 8 != code_point)
        *recent = code_point << 8 | run_tests(alphabet, code_point);
    return (uint8_t)*recent;
}

/* The last column of the character's run. The one `n` before it is for the characters whose tests
 * give the bits `n`. */
static size_t last_column(const Alphabet *alphabet, uint32_t code_point) {
    size_t low = alphabet->byte_columns[ASCII_END - 1], high = alphabet->starts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (alphabet->starts.items[middle] <= code_point)
            low = middle;
        else
            high = middle;
    }
    return low;
}

size_t alphabet_column(Alphabet *alphabet, uint32_t code_point) {
    size_t column = last_column(alphabet, code_point);
    return alphabet->test_count ? column - tests_passed(alphabet, code_point) : column;
}

bool alphabet_is_in_set(const Alphabet *alphabet, size_t column, const CharSets *sets,
                        uint32_t index) {
    const CharSet *set = &sets->list.items[index];
    uint32_t first = alphabet->starts.items[column];
    if (set->property_count) {
        size_t passed =
            first < ASCII_END ? alphabet->ascii_passes[first] : alphabet->starts.count - 1 - column;
        if (passed >> alphabet->test_of_set[index] & 1)
            return !set->negated;
    }
    return charset_contains(sets, index, first);
}

/* Few patterns tell other scripts apart, so a character's first byte mostly settles its column. */
static void assign_high_bytes(Alphabet *alphabet) {
    memset(alphabet->byte_columns + ASCII_END, COLUMN_SKIP, FIRST_LEAD - ASCII_END);
    for (uint32_t lead = FIRST_LEAD; lead <= UINT8_MAX; lead++) {
        uint32_t followers = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        uint32_t first = (lead & 0x3FU >> followers) << 6 * followers;
        uint32_t end = first + (1U << 6 * followers);
        size_t column = last_column(alphabet, first < ASCII_END ? ASCII_END : first);
        bool whole =
            column + 1 == alphabet->starts.count || alphabet->starts.items[column + 1] >= end;
        alphabet->byte_columns[lead] =
            whole && column <= UINT8_MAX && !alphabet->test_count ? (uint8_t)column : COLUMN_DECODE;
    }
}

void alphabet_build(Alphabet *alphabet, const Tree *tree) {
    Cuts cuts = {.ascii[0] = true};
    cut_around_sets(&cuts, &tree->sets);
    cut_around_characters(&cuts, tree->root);
    if (tree->has_boundary) {
        CharSets word = {0};
        charset_add_class(&word, 'w');
        cut_around_sets(&cuts, &word);
        charsets_free(&word);
    }
    if (tree->has_line_anchor)
        cut_around(&cuts, '\n', '\n');
    *alphabet = (Alphabet){0};
    if (tree->has_property)
        make_tests(alphabet, &tree->sets, &cuts);

    while (alphabet->starts.count < COLUMN_FIRST_RUN)
        LIST_PUSH(alphabet->starts, 0);
    for (uint32_t byte = 0; byte < ASCII_END; byte++) {
        if (cuts.ascii[byte])
            LIST_PUSH(alphabet->starts, byte);
        alphabet->byte_columns[byte] = (uint8_t)(alphabet->starts.count - 1);
    }
    if (cuts.others.count)
        qsort(cuts.others.items, cuts.others.count, sizeof(uint32_t), compare_code_points);
    FOR_LIST (cut, cuts.others)
        if (cut == cuts.others.items || cut[0] != cut[-1])
            for (size_t i = 0; i < (size_t)1 << alphabet->test_count; i++)
                LIST_PUSH(alphabet->starts, *cut);
    free(cuts.others.items);
    assign_high_bytes(alphabet);
}

void alphabet_free(Alphabet *alphabet) {
    for (size_t i = 0; i < alphabet->test_count; i++)
        property_test_free(alphabet->tests[i]);
    free(alphabet->starts.items);
    free(alphabet->test_of_set);
    free(alphabet->recent);
}
