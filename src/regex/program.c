/* A tree to a program. A counted repeat is written out in full, but for one trick: a subject cannot
 * reach an upper count that is as large as its own length, so such a count is dropped. That makes
 * ".{1,2000000}" as small and as quick as ".+" on every subject that is shorter. */
#include "regex/program.h"

#include "regex/alphabet.h"

/* Smaller counts are always kept, so that most patterns need just one program. */
enum { LARGE_COUNT = 16, NO_LINK = 0 };

typedef struct Builder {
    PatternProgram program;
    size_t length;
} Builder;

/* The upper count that matters. Narrows the program's span to the lengths that agree on it. */
static uint32_t upper_count(Builder *builder, const Term *repeat) {
    PatternProgram *program = &builder->program;
    if (repeat->max < LARGE_COUNT || repeat->max == UNBOUNDED || repeat->max == repeat->min)
        return repeat->max;
    if (repeat->max >= builder->length) {
        if (program->longest > repeat->max)
            program->longest = repeat->max;
        return UNBOUNDED;
    }
    if (program->shortest <= repeat->max)
        program->shortest = (size_t)repeat->max + 1;
    return repeat->max;
}

/* How often the body is written out. With no upper count, the last copy loops. */
static uint32_t copy_count(const Term *repeat, uint32_t max) {
    return max != UNBOUNDED ? max : repeat->min ? repeat->min : 1;
}

/* A bound on both the instructions and the work of writing them. */
static uint32_t measure(Builder *builder, const Term *term) {
    uint64_t size = term->kind == TERM_BRANCH ? 2 : 1;
    for (const Term *child = term->child; child; child = child->next)
        size += measure(builder, child);
    if (term->kind != TERM_REPEAT)
        return saturate(size);
    uint32_t max = upper_count(builder, term);
    return saturate((uint64_t)saturate(size) * copy_count(term, max) + 1);
}

static uint32_t here(const Builder *builder) {
    return (uint32_t)builder->program.code.count;
}

static void add(Builder *builder, PatternOp op, uint32_t value) {
    LIST_PUSH(builder->program.code, (PatternInstruction){op, value});
}

/* Adds an instruction whose target is not yet known to a chain that runs through such targets. */
static uint32_t add_link(Builder *builder, PatternOp op, uint32_t chain) {
    add(builder, op, chain);
    return here(builder);
}

static void land_here(Builder *builder, uint32_t chain) {
    while (chain != NO_LINK) {
        PatternInstruction *instruction = &builder->program.code.items[chain - 1];
        chain = instruction->value;
        instruction->value = here(builder);
    }
}

static void add_term(Builder *builder, const Term *term);

static void add_group(Builder *builder, const Term *group) {
    uint32_t exits = NO_LINK;
    const Term *branch = group->child;
    for (; branch->next; branch = branch->next) {
        uint32_t otherwise = add_link(builder, PATTERN_FORK, NO_LINK);
        add_term(builder, branch);
        exits = add_link(builder, PATTERN_JUMP, exits);
        land_here(builder, otherwise);
    }
    add_term(builder, branch);
    land_here(builder, exits);
}

static void add_repeat(Builder *builder, const Term *repeat) {
    uint32_t max = upper_count(builder, repeat), exits = NO_LINK, last_copy = 0;
    for (uint32_t i = 0; i < copy_count(repeat, max); i++) {
        if (i >= repeat->min)
            exits = add_link(builder, PATTERN_FORK, exits);
        last_copy = here(builder);
        add_term(builder, repeat->child);
    }
    if (max == UNBOUNDED)
        add(builder, PATTERN_FORK, last_copy);
    land_here(builder, exits);
}

static void add_term(Builder *builder, const Term *term) {
    switch (term->kind) {
    case TERM_CHARACTER: add(builder, PATTERN_CHARACTER, term->value); break;
    case TERM_SET: add(builder, PATTERN_SET, term->value); break;
    case TERM_START: add(builder, PATTERN_START, 0); break;
    case TERM_END: add(builder, PATTERN_END, 0); break;
    case TERM_LINE_START: add(builder, PATTERN_LINE_START, 0); break;
    case TERM_LINE_END: add(builder, PATTERN_LINE_END, 0); break;
    case TERM_BOUNDARY: add(builder, PATTERN_BOUNDARY, term->negated); break;
    case TERM_REPEAT: add_repeat(builder, term); break;
    case TERM_GROUP: add_group(builder, term); break;
    default:
        for (const Term *child = term->child; child; child = child->next)
            add_term(builder, child);
    }
}

static bool is_regular(const Tree *tree) {
    return !tree->has_reference && !tree->has_lookahead && !tree->has_lookbehind &&
           !tree->has_atomic;
}

bool program_suits(const Tree *tree) {
    return is_regular(tree) && alphabet_suits(tree) &&
           measure(&(Builder){0}, tree->root) <= PROGRAM_SIZE_LIMIT;
}

bool program_surely_suits(const Tree *tree) {
    /* No byte adds more than 3 to the measure of one copy. */
    uint64_t size = (uint64_t)saturate(3 * (tree->source.length + 1)) * tree->count_product;
    return is_regular(tree) && !tree->has_property && tree->depth <= PATTERN_DEPTH_LIMIT &&
           size <= PROGRAM_SIZE_LIMIT;
}

PatternProgram program_build(const Tree *tree, size_t length) {
    Builder builder = {.program.longest = SIZE_MAX, .length = length};
    if (measure(&builder, tree->root) <= PROGRAM_SIZE_LIMIT) {
        add_term(&builder, tree->root);
        add(&builder, PATTERN_ACCEPT, 0);
    }
    return builder.program;
}
