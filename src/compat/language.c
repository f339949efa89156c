/* An alternating automaton that is built from a pattern's tree as its moves are asked for.
 *
 * An OP_CONTINUATION is what remains to be matched: a term and those after it, the number of
 * rounds that it has made if it is a repeat, and then another continuation. ANYTHING ends the
 * chain, since a match may be followed by any text. An OP_THREAD is a continuation that waits for
 * the next character. Alternatives join threads with "or", and a lookahead joins with "and" the
 * threads of its own body. */
#include "compat/language.h"

#include "base/utf8.h"
#include "compat/pattern.h"

/* What came before a thread. */
typedef enum Before { BEFORE_NOTHING, BEFORE_WORD, BEFORE_NEWLINE, BEFORE_OTHER } Before;

/* With no term, a continuation skips any number of characters before `next`. */
static Formula continuation(Solver *solver, const Term *term, size_t rounds, Formula next) {
    return formula_atom(solver,
                        (Atom){OP_CONTINUATION, .value = next, .count = rounds, .address = term});
}

static Formula sequence(Solver *solver, const Term *first, Formula next) {
    return first ? continuation(solver, first, 0, next) : next;
}

Formula pattern_start(Solver *solver, Pattern *pattern, Leaning leaning, CodePoints *cuts) {
    if (!pattern->is_parsed)
        pattern_parse(solver, pattern);
    if (!pattern->is_usable)
        return leaning == LEAN_NARROW ? NOTHING : ANYTHING;
    FOR_LIST (cut, pattern->cuts)
        LIST_PUSH(*cuts, *cut);
    Formula start = sequence(solver, pattern->tree.root, ANYTHING);
    if (!term_is_anchored(pattern->tree.root))
        start = continuation(solver, NULL, 0, start);
    return formula_atom(solver, (Atom){OP_THREAD, .value = start, .index = BEFORE_NOTHING,
                                       .count = pattern->is_exact ? LEAN_NARROW : leaning,
                                       .pattern = pattern});
}

/* Working out one thread's move. */
typedef struct Move {
    Solver *solver;
    Atom thread;
    uint32_t next; /* the character */
    uint64_t mark;
    LIST(Formula) pending, lookaheads; /* continuations */
} Move;

static Before class_of(uint32_t code_point) {
    int c = code_point < 0x80 ? (int)code_point : 0;
    if (ascii_is_letter(c) || ascii_is_digit(c) || c == '_')
        return BEFORE_WORD;
    return c == '\n' ? BEFORE_NEWLINE : BEFORE_OTHER;
}

static void visit(Move *move, Formula rest) {
    Node *node = node_of(move->solver, rest);
    if (node->visits[0] != move->mark)
        LIST_PUSH(move->pending, rest);
    node->visits[0] = move->mark;
}

/* Takes the character, and waits for the next with `rest`. */
static void consume(Move *move, Formula rest) {
    if (move->next == END_OF_TEXT)
        return;
    Atom thread = move->thread;
    thread.value = rest;
    thread.index = thread.pattern->looks_back ? class_of(move->next) : BEFORE_OTHER;
    parts_push(move->solver, rest == ANYTHING ? ANYTHING : formula_atom(move->solver, thread));
}

static void visit_branches(Move *move, const Term *group, Formula after) {
    for (const Term *branch = group->child; branch; branch = branch->next)
        visit(move, sequence(move->solver, branch->child, after));
}

static bool anchor_holds(const Move *move, const Term *term) {
    Before before = (Before)move->thread.index;
    switch (term->kind) {
    case TERM_START: return before == BEFORE_NOTHING;
    case TERM_END: return move->next == END_OF_TEXT;
    case TERM_LINE_START: return before == BEFORE_NOTHING || before == BEFORE_NEWLINE;
    case TERM_LINE_END: return move->next == END_OF_TEXT || move->next == '\n';
    default:
        return ((before == BEFORE_WORD) != (class_of(move->next) == BEFORE_WORD)) != term->negated;
    }
}

/* The wide reading of a term that an automaton cannot follow. The narrow one matches nothing. */
static void approximate(Move *move, const Term *term, Formula after) {
    const Pattern *pattern = move->thread.pattern;
    bool has_group = term->kind == TERM_REFERENCE && !term->any_case &&
                     term->value <= pattern->tree.group_count && pattern->groups[term->value];
    if (term->kind == TERM_LOOKBEHIND || (has_group && move->thread.count == LEAN_WIDE))
        visit(move, after);
    if (has_group)
        visit_branches(move, pattern->groups[term->value], after);
    else if (term->kind == TERM_ATOMIC)
        visit_branches(move, term, after);
    else if (term->kind != TERM_LOOKBEHIND)
        visit(move, continuation(move->solver, NULL, 0, after));
}

static void run_repeat(Move *move, const Atom *rest, Formula after) {
    const Term *repeat = rest->address;
    bool is_endless = repeat->max == UNBOUNDED;
    if (rest->count >= repeat->min)
        visit(move, after);
    if (!is_endless && rest->count >= repeat->max)
        return;
    size_t rounds = rest->count + (!is_endless || rest->count < repeat->min);
    Formula again = continuation(move->solver, repeat, rounds, rest->value);
    visit(move, sequence(move->solver, repeat->child, again));
}

static void run(Move *move, const Node *rest) {
    const Term *term = rest->atom.address;
    if (!term) {
        visit(move, rest->atom.value);
        consume(move, rest->formula);
        return;
    }
    Formula after = sequence(move->solver, term->next, rest->atom.value);
    switch (term->kind) {
    case TERM_CHARACTER:
    case TERM_SET:
        if (term->kind == TERM_SET
                ? charset_contains(&move->thread.pattern->tree.sets, term->value, move->next)
                : term->value == move->next)
            consume(move, after);
        break;
    case TERM_START:
    case TERM_END:
    case TERM_LINE_START:
    case TERM_LINE_END:
    case TERM_BOUNDARY:
        if (anchor_holds(move, term))
            visit(move, after);
        break;
    case TERM_REPEAT: run_repeat(move, &rest->atom, after); break;
    case TERM_BRANCH: visit(move, sequence(move->solver, term->child, after)); break;
    case TERM_GROUP: visit_branches(move, term, after); break;
    case TERM_LOOKAHEAD: LIST_PUSH(move->lookaheads, rest->formula); break;
    default:
        if (move->thread.count != LEAN_NARROW)
            approximate(move, term, after);
    }
}

static Formula state_any(Solver *solver, size_t start) {
    for (size_t i = start; i < solver->parts.count; i++)
        solver->parts.items[i] = formula_not(solver->parts.items[i]);
    return formula_not(formula_all_flat(solver, start));
}

static Formula move_thread(Solver *solver, Atom thread, uint32_t next);

static Formula move_lookahead(const Move *move, Node *rest) {
    Solver *solver = move->solver;
    /* Coming round to it again with no character taken, as "((?=a))*" can, adds nothing. */
    if (rest->expanding)
        return NOTHING;
    if (!solver_enter(solver)) {
        solver->steps = -1;
        return NOTHING;
    }
    const Term *term = rest->atom.address;
    Atom body = move->thread, after = move->thread;
    if (term->negated && !body.pattern->is_exact)
        body.count = leaning_negated((Leaning)body.count);
    after.value = sequence(solver, term->next, rest->atom.value);
    rest->expanding = KIND_STRING;
    size_t start = parts_begin(solver);
    for (const Term *branch = term->child; branch; branch = branch->next) {
        body.value = sequence(solver, branch->child, ANYTHING);
        parts_push(solver, move_thread(solver, body, move->next));
    }
    Formula looks = state_any(solver, start) ^ term->negated;
    Formula state = formula_and(solver, looks, move_thread(solver, after, move->next));
    rest->expanding = 0;
    solver_leave(solver);
    return state;
}

static Formula move_thread(Solver *solver, Atom thread, uint32_t next) {
    Move move = {solver, thread, next, .mark = solver_new_mark(solver)};
    size_t start = parts_begin(solver);
    visit(&move, thread.value);
    while (move.pending.count && solver_spend(solver, 2)) {
        Formula rest = move.pending.items[--move.pending.count];
        if (rest == ANYTHING)
            parts_push(solver, ANYTHING);
        else
            run(&move, node_of(solver, rest));
    }
    FOR_LIST (rest, move.lookaheads)
        parts_push(solver, move_lookahead(&move, node_of(solver, *rest)));
    free(move.pending.items);
    free(move.lookaheads.items);
    return state_any(solver, start);
}

static Formula move_node(Solver *solver, const Node *node, uint32_t next) {
    if (node->atom.op == OP_THREAD) {
        if (!node->atom.pattern->is_legacy || next < FIRST_ASTRAL || next == END_OF_TEXT)
            return move_thread(solver, node->atom, next);
        Formula halfway = move_thread(solver, node->atom, high_surrogate(next));
        return state_after(solver, halfway, low_surrogate(next));
    }
    size_t start = parts_begin(solver);
    Formula part = ANYTHING;
    for (size_t i = 0; i < node->atom.part_count && part != NOTHING; i++)
        parts_push(solver, part = state_after(solver, node->parts[i], next));
    return formula_all_flat(solver, start);
}

typedef struct KnownMove {
    uint32_t key[2];
    Formula state;
} KnownMove;

Formula state_after(Solver *solver, Formula state, uint32_t code_point) {
    enum { ENTRY_BYTES = 80 };
    if (state == ANYTHING || state == NOTHING || !solver_spend(solver, 1))
        return state;
    KnownMove wanted = {.key = {state / 2, code_point}};
    KnownMove *known = map_get(&solver->moves, (Text){(char *)wanted.key, sizeof wanted.key});
    if (!known) {
        if (!solver_enter(solver)) {
            solver->steps = -1;
            return state;
        }
        wanted.state = move_node(solver, node_of(solver, state), code_point);
        solver_leave(solver);
        if (solver->steps < 0)
            return state;
        known = solver_allocate(solver, 1, sizeof *known);
        solver_charge(solver, ENTRY_BYTES);
        *known = wanted;
        *map_slot(&solver->moves, (Text){(char *)known->key, sizeof known->key}) = known;
    }
    return known->state ^ formula_is_negated(state);
}
