/* Values that a person would write: the schema's own, plain words, and the examples of formats. */
#include "compat/samples.h"

#include "compat/formats.h"
#include "compat/translate.h"

static const char *const WORDS[] = {
    "example", "sample", "demo",  "test",   "alpha",  "bravo",  "delta", "echo",
    "amber",   "cedar",  "coral", "harbor", "island", "lemon",  "maple", "meadow",
    "north",   "orbit",  "pearl", "river",  "stone",  "summit", "tiger", "willow",
};

/* The words in the formats' examples that any other may replace. */
static const char *const PLACEHOLDERS[] = {"name", "www", "path", "items", "users", "text"};

static const char *const ODD_STRINGS[] = {
    "",  "0",    "1",        "-1",   "1.5", "true", "false",   "{}",  "[]",    "\"a\"",
    "!", "e30=", "bnVsbA==", "W10=", " ",   "é",    "é@é.com", "a:é", "xn--a", "23:59:60Z",
};

static bool is_finite_json(const Value *root) {
    for (const Value *value = root; value < value_next(root); value++)
        if (value->kind == KIND_FRACTION && !decimal_is_finite(value_decimal(value)))
            return false;
    return true;
}

typedef LIST(const Value *) Samples;

static void add_samples(Solver *solver, const Value *schema, Samples *samples) {
    const Value *examples = value_member(schema, TEXT("examples"));
    const Value *example = value_member(schema, TEXT("example"));
    const Value *fallback = value_member(schema, TEXT("default"));
    if (value_is(examples, KIND_ARRAY))
        FOR_ITEMS (item, examples)
            LIST_PUSH(*samples, item);
    if (example)
        LIST_PUSH(*samples, example);
    if (fallback)
        LIST_PUSH(*samples, fallback);
    const Format *format = annotated_format(schema);
    if (format && !solver->meets_formats) {
        const Value *string = new_string(solver, text_of(format->example));
        LIST_PUSH(*samples, string);
    }
}

static void gather_samples(Solver *solver, Formula goal, Samples *samples) {
    const Node *node = node_of(solver, goal);
    if (formula_is_negated(goal))
        return;
    for (size_t i = 0; node->atom.op == OP_AND && i < node->atom.part_count; i++)
        if (node_of(solver, node->parts[i])->atom.op == OP_SCHEMA)
            gather_samples(solver, node->parts[i], samples);
    if (node->atom.op != OP_SCHEMA)
        return;
    AppliedList list = {0};
    gather_in_place(solver, (Applied){node->atom.subschema, ANYTHING}, KINDS_ALL, &list);
    FOR_LIST (applied, list)
        add_samples(solver, applied->subschema->schema->value, samples);
    free(list.items);
}

const Value *authors_sample(Solver *solver, Formula goal, Kinds kinds) {
    Samples samples = {0};
    gather_samples(solver, goal, &samples);
    const Value *found = NULL;
    size_t first = solver_roll(solver, samples.count);
    for (size_t i = 0; i < samples.count && !found; i++) {
        const Value *sample = samples.items[(first + i) % samples.count];
        if (sample->kind & kinds && is_finite_json(sample) &&
            formula_holds(solver, goal, sample) == TRUTH_YES)
            found = sample;
    }
    free(samples.items);
    return found;
}

static const Value *if_wanted(Solver *solver, const Case *wanted, Text text) {
    const Value *string = new_string(solver, text);
    return case_unmet(solver, wanted, string) ? NULL : string;
}

static const char *random_word(Solver *solver) {
    return WORDS[solver_roll(solver, COUNT_OF(WORDS))];
}

/* The example with other words, and with some digits lowered, which keeps a date or a time valid.
 * Its first three characters stay, for a year of this century. */
static void add_varied(Solver *solver, Buffer *out, Text example) {
    enum { KEPT = 3 };
    for (size_t at = 0; at < example.length;) {
        size_t i = 0;
        while (i < COUNT_OF(PLACEHOLDERS) &&
               !text_starts_with(text_from(example, at), text_of(PLACEHOLDERS[i])))
            i++;
        if (i < COUNT_OF(PLACEHOLDERS)) {
            buffer_add_string(out, random_word(solver));
            at += strlen(PLACEHOLDERS[i]);
            continue;
        }
        char byte = example.data[at++];
        if (at > KEPT && byte > '1' && byte <= '9')
            byte = (char)('1' + solver_roll(solver, (size_t)(byte - '0')));
        buffer_add_byte(out, byte);
    }
}

static const Value *format_sample(Solver *solver, const Case *wanted, const Format *format) {
    Buffer varied = {0};
    const Value *found = NULL;
    if (solver->dice) {
        add_varied(solver, &varied, text_of(format->example));
        found = if_wanted(solver, wanted, buffer_text(&varied));
    }
    buffer_free(&varied);
    return found ? found : if_wanted(solver, wanted, text_of(format->example));
}

const Value *natural_string(Solver *solver, const Case *wanted) {
    enum { WORDS_TRIED = 4 };
    const Value *found = NULL;
    FOR_LIST (formula, wanted->atoms) {
        const Atom *atom = &node_of(solver, *formula)->atom;
        if (!found && atom->op == OP_FORMAT && !formula_is_negated(*formula))
            found = format_sample(solver, wanted, atom->format);
    }
    if (!found && solver->is_naming && !solver->dice)
        found = if_wanted(solver, wanted, TEXT("extra"));
    if (!found && solver->style == STYLE_SMALL)
        return if_wanted(solver, wanted, TEXT("a"));
    for (size_t i = 0; i < WORDS_TRIED && !found; i++)
        found = if_wanted(solver, wanted, text_of(solver->dice ? random_word(solver) : WORDS[i]));
    return found;
}

const Value *odd_string(Solver *solver, const Case *wanted) {
    const Value *found = NULL;
    for (size_t i = 0; i < COUNT_OF(ODD_STRINGS) && !found; i++)
        found = if_wanted(solver, wanted, text_of(ODD_STRINGS[i]));
    return found;
}
