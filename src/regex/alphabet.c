/* Finds the runs: one starts wherever a range of the pattern starts or has just ended. */
#include "regex/alphabet.h"

enum { ASCII_END = 0x80, FIRST_LEAD = 0xC0 };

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

size_t alphabet_column(const Alphabet *alphabet, uint32_t code_point) {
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

/* Few patterns tell other scripts apart, so a character's first byte mostly settles its column. */
static void assign_high_bytes(Alphabet *alphabet) {
    memset(alphabet->byte_columns + ASCII_END, COLUMN_SKIP, FIRST_LEAD - ASCII_END);
    for (uint32_t lead = FIRST_LEAD; lead <= UINT8_MAX; lead++) {
        uint32_t followers = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        uint32_t first = (lead & 0x3FU >> followers) << 6 * followers;
        uint32_t end = first + (1U << 6 * followers);
        size_t column = alphabet_column(alphabet, first < ASCII_END ? ASCII_END : first);
        bool whole =
            column + 1 == alphabet->starts.count || alphabet->starts.items[column + 1] >= end;
        alphabet->byte_columns[lead] =
            whole && column <= UINT8_MAX ? (uint8_t)column : COLUMN_DECODE;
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

    *alphabet = (Alphabet){0};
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
            LIST_PUSH(alphabet->starts, *cut);
    free(cuts.others.items);
    assign_high_bytes(alphabet);
}
