/* A deterministic automaton, built lazily: a state is the list of places that the program could be
 * at, and a move between states is worked out the first time that a subject needs it. From then on
 * a character costs one look-up. When the states fill their memory, all are forgotten. */
#include "regex/automaton.h"

#include "base/map.h"
#include "base/utf8.h"
#include "regex/alphabet.h"
#include "regex/program.h"

/* Work is counted in instructions visited. */
enum {
    STATE_MEMORY = 8 << 20,
    FREE_MOVE = 192,        /* a move that takes no more work is part of the one pass */
    FREE_WORK = 1 << 15,    /* the most that one match gets for nothing */
    FREE_PROGRAM = 1 << 16, /* a larger program may not stay in memory, so each use is paid for */
    WORK_PER_STEP = 2,
    CHARGED_MOVES = 1024,
    CHARGED_WORK = 1 << 17, /* little enough that its states fit in STATE_MEMORY */
};

/* What the assertions need to know about the character before. */
typedef enum Behind { BEHIND_OTHER, BEHIND_WORD, BEHIND_LINE_FEED, BEHIND_START } Behind;

typedef struct State State;

typedef struct Move {
    State *target;
    size_t work;
} Move;

struct State {
    bool settled, accepts; /* in a settled state the rest of the subject does not matter */
    uint32_t size;
    const uint32_t *key; /* a Behind, and then the places in the program */
    uint64_t hash;       /* of the key, and the same in every run */
    Move *costly;        /* for each column, the moves that are not free, or NULL */
    State *next[];       /* for each column, the free moves found so far */
};

struct Automaton {
    PatternProgram program;
    State *start;
    Alphabet alphabet;
    Automaton *other;
    AutomatonShared *shared;
    CharSets sets;
    bool anchored, has_boundary, has_line_anchor;
    uint32_t *visits, visit; /* for each instruction, the last move that reached it */
    State *verdicts[2];
    Map states;
    Arena arena;
    size_t state_memory, fixed_memory;
};

/* The work that one match may still do, and how much its `charged_moves` stand for. */
typedef struct Budget {
    int64_t *steps;
    size_t free_work, charged_work;
} Budget;

static void *take_memory(Automaton *automaton, size_t bytes) {
    automaton->state_memory += bytes;
    automaton->shared->memory += bytes;
    return arena_zeroed(&automaton->arena, 1, bytes);
}

static State *intern_state(Automaton *automaton, const uint32_t *key, size_t size) {
    Text bytes = {(const char *)key, size * sizeof *key};
    State *state = map_get(&automaton->states, bytes);
    if (state)
        return state;
    state =
        take_memory(automaton, sizeof *state + automaton->alphabet.starts.count * sizeof(State *));
    state->key = memcpy(take_memory(automaton, bytes.length), key, bytes.length);
    state->size = (uint32_t)size;
    state->next[COLUMN_SKIP] = state;
    for (size_t i = 0; i < size; i++)
        state->hash = ((state->hash ^ state->hash >> 29) + key[i] + 1) * 0x9E3779B97F4A7C15;
    *map_slot(&automaton->states, (Text){(const char *)state->key, bytes.length}) = state;
    return state;
}

static void forget_states(Automaton *automaton) {
    map_free(&automaton->states);
    arena_reset(&automaton->arena);
    automaton->shared->memory -= automaton->state_memory;
    automaton->state_memory = 0;
    for (size_t accepts = 0; accepts < 2; accepts++) {
        State *verdict = automaton->verdicts[accepts] = take_memory(automaton, sizeof(State));
        verdict->settled = true;
        verdict->accepts = accepts;
    }
    automaton->start = intern_state(automaton, (const uint32_t[]){BEHIND_START, 0}, 2);
}

void automaton_add(Automaton **chain, AutomatonShared *shared, Tree *tree, size_t length) {
    Automaton *automaton = NEW(Automaton);
    automaton->program = program_build(tree, length);
    alphabet_build(&automaton->alphabet, tree);
    automaton->anchored = term_is_anchored(tree->root);
    automaton->has_boundary = tree->has_boundary;
    automaton->has_line_anchor = tree->has_line_anchor;
    automaton->sets = tree->sets;
    tree->sets = (CharSets){0};

    size_t size = automaton->program.code.count;
    automaton->visits = allocate_zeroed(size + 1, sizeof(uint32_t));
    automaton->fixed_memory = size * (sizeof(PatternInstruction) + sizeof(uint32_t)) +
                              automaton->sets.ranges.count * sizeof(CharRange);
    automaton->shared = shared;
    shared->memory += automaton->fixed_memory;
    forget_states(automaton);
    automaton->other = *chain;
    *chain = automaton;
}

static bool is_word_character(uint32_t code_point) {
    return ascii_is_letter((int)code_point) || ascii_is_digit((int)code_point) || code_point == '_';
}

/* Only the kinds that the pattern asks about are told apart, which keeps its states few. */
static Behind kind_of(const Automaton *automaton, size_t column) {
    uint32_t code_point = automaton->alphabet.starts.items[column];
    if (automaton->has_line_anchor && code_point == '\n')
        return BEHIND_LINE_FEED;
    return automaton->has_boundary && is_word_character(code_point) ? BEHIND_WORD : BEHIND_OTHER;
}

/* Runs one instruction against the column's characters, with `here` saying what kind they are.
 * Returns whether to go on to the next instruction without reading one. */
static bool run_instruction(Automaton *automaton, uint32_t place, size_t column, Behind behind,
                            Behind here) {
    AutomatonShared *shared = automaton->shared;
    PatternInstruction instruction = automaton->program.code.items[place];
    uint32_t code_point = automaton->alphabet.starts.items[column];
    switch (instruction.op) {
    case PATTERN_START: return behind == BEHIND_START;
    case PATTERN_END: return column == COLUMN_END;
    case PATTERN_LINE_START: return behind == BEHIND_START || behind == BEHIND_LINE_FEED;
    case PATTERN_LINE_END: return column == COLUMN_END || here == BEHIND_LINE_FEED;
    case PATTERN_BOUNDARY:
        return ((behind == BEHIND_WORD) != (here == BEHIND_WORD)) != instruction.value;
    case PATTERN_FORK:
    case PATTERN_JUMP:
        LIST_PUSH(shared->stack, instruction.value);
        return instruction.op == PATTERN_FORK;
    default:
        if (instruction.op == PATTERN_SET ? alphabet_is_in_set(&automaton->alphabet, column,
                                                               &automaton->sets, instruction.value)
                                          : instruction.value == code_point)
            LIST_PUSH(shared->threads, place + 1);
        return false;
    }
}

/* Leaves in the shared `threads` the key of the state after `column`. Returns whether a match
 * ends before that column. */
static bool run_threads(Automaton *automaton, const State *state, size_t column, size_t *work) {
    AutomatonShared *shared = automaton->shared;
    Behind here = kind_of(automaton, column);
    shared->stack.count = shared->threads.count = 0;
    LIST_PUSH(shared->threads, here);
    if (!automaton->anchored)
        LIST_PUSH(shared->stack, 0);
    for (size_t i = state->size - 1; i > 0; i--)
        LIST_PUSH(shared->stack, state->key[i]);
    if (++automaton->visit == 0) {
        memset(automaton->visits, 0, automaton->program.code.count * sizeof(uint32_t));
        automaton->visit = 1;
    }
    while (shared->stack.count) {
        uint32_t place = shared->stack.items[--shared->stack.count];
        for (; automaton->visits[place] != automaton->visit; place++) {
            automaton->visits[place] = automaton->visit;
            ++*work;
            if (automaton->program.code.items[place].op == PATTERN_ACCEPT)
                return true;
            if (!run_instruction(automaton, place, column, (Behind)state->key[0], here))
                break;
        }
    }
    return false;
}

/* Works a move out and keeps it. `state` may be gone afterwards. */
static Move find_move(Automaton *automaton, State *state, size_t column) {
    const AutomatonShared *shared = automaton->shared;
    size_t columns = automaton->alphabet.starts.count;
    Move move = {.work = columns / 2};
    bool accepts = run_threads(automaton, state, column, &move.work);
    bool full = automaton->state_memory > STATE_MEMORY;
    if (full)
        forget_states(automaton);
    if (accepts || column == COLUMN_END || (automaton->anchored && shared->threads.count == 1))
        move.target = automaton->verdicts[accepts];
    else
        move.target = intern_state(automaton, shared->threads.items, shared->threads.count);
    if (full)
        return move;
    if (move.work <= FREE_MOVE) {
        state->next[column] = move.target;
        return move;
    }
    if (!state->costly)
        state->costly = take_memory(automaton, columns * sizeof move);
    return state->costly[column] = move;
}

/* Takes the steps for a costly move even if the move was known already, so that the steps do not
 * depend on earlier subjects. The move is noted in `charged_moves`, so that this match does not pay
 * for it again soon. Returns whether the steps sufficed. */
static bool charge(AutomatonShared *shared, Budget *budget, uint64_t move_hash, size_t work) {
    if (work <= budget->free_work) {
        budget->free_work -= work;
        return true;
    }
    if (!shared->charged_moves)
        shared->charged_moves = allocate_zeroed(CHARGED_MOVES, sizeof *shared->charged_moves);
    if (budget->charged_work > CHARGED_WORK) {
        shared->epoch += 0xD1342543DE82EF95; /* which empties `charged_moves` */
        budget->charged_work = 0;
    }
    uint64_t *charged = &shared->charged_moves[(move_hash >> 32) % CHARGED_MOVES];
    if (*charged == (move_hash ^ shared->epoch))
        return true;
    *charged = move_hash ^ shared->epoch;
    budget->charged_work += work;
    *budget->steps -= (int64_t)(work / WORK_PER_STEP);
    return *budget->steps >= 0;
}

/* The state after `column`, or NULL if the steps run out. */
static State *make_move(Automaton *automaton, State *state, size_t column, Budget *budget) {
    if (state->next[column])
        return state->next[column];
    uint64_t hash = (state->hash + column) * 0xBF58476D1CE4E5B9;
    Move move = state->costly && state->costly[column].target ? state->costly[column]
                                                              : find_move(automaton, state, column);
    bool paid = move.work <= FREE_MOVE || charge(automaton->shared, budget, hash, move.work);
    return paid ? move.target : NULL;
}

/* Makes the moves that are known and free, for as long as there are any. */
static ALWAYS_INLINE State *make_free_moves(const Automaton *automaton, State *state,
                                            const uint8_t **cursor, const uint8_t *end) {
    const uint8_t *columns = automaton->alphabet.byte_columns, *at = *cursor;
    while (at < end) {
        State *next = state->next[columns[*at]];
        if (!next)
            break;
        at++;
        /* While the state stays the same, no look-up has to wait for the one before it. */
        if (next == state)
            while (at < end && state->next[columns[*at]] == state)
                at++;
        state = next;
        if (state->settled)
            break;
    }
    *cursor = at;
    return state;
}

/* Reads as much as settles the next column. A malformed character is read as U+FFFD. */
static size_t take_column(Alphabet *alphabet, const uint8_t **at, const uint8_t *end) {
    if (*at == end)
        return COLUMN_END;
    if (alphabet->byte_columns[**at] != COLUMN_DECODE)
        return alphabet->byte_columns[*(*at)++];
    uint32_t code_point;
    size_t length = utf8_decode((Text){(const char *)*at, (size_t)(end - *at)}, &code_point);
    *at += length ? length : 1;
    return alphabet_column(alphabet, length ? code_point : 0xFFFD);
}

static NEVER_INLINE Match finish_match(Automaton *automaton, State *state, const uint8_t *at,
                                       const uint8_t *end, int64_t *steps) {
    size_t work = automaton->program.code.count * 4;
    Budget budget = {steps, work < FREE_WORK ? work : FREE_WORK, .charged_work = SIZE_MAX};
    while (!state->settled) {
        state = make_move(automaton, state, take_column(&automaton->alphabet, &at, end), &budget);
        if (!state)
            return MATCH_GAVE_UP;
        if (!state->settled)
            state = make_free_moves(automaton, state, &at, end);
    }
    return state->accepts ? MATCH_YES : MATCH_NO;
}

static ALWAYS_INLINE Match run(Automaton *automaton, Text subject, int64_t *steps) {
    size_t size = automaton->program.code.count;
    if (UNLIKELY(size == 0 || size > FREE_PROGRAM)) {
        *steps -= (int64_t)(size / 16);
        if (size == 0 || *steps < 0)
            return MATCH_GAVE_UP;
    }
    const uint8_t *at = (const uint8_t *)subject.data, *end = at + subject.length;
    State *state = make_free_moves(automaton, automaton->start, &at, end);
    const State *last = state->settled ? state : at == end ? state->next[COLUMN_END] : NULL;
    if (UNLIKELY(!last))
        return finish_match(automaton, state, at, end, steps);
    return last->accepts ? MATCH_YES : MATCH_NO;
}

bool automaton_match(Automaton *chain, Text subject, int64_t *steps, Match *match) {
    for (; chain; chain = chain->other) {
        if (subject.length >= chain->program.shortest && subject.length <= chain->program.longest) {
            *match = run(chain, subject, steps);
            return true;
        }
    }
    return false;
}

void automaton_free(Automaton *chain) {
    for (Automaton *other; chain; chain = other) {
        other = chain->other;
        chain->shared->memory -= chain->fixed_memory + chain->state_memory;
        free(chain->program.code.items);
        alphabet_free(&chain->alphabet);
        free(chain->visits);
        charsets_free(&chain->sets);
        map_free(&chain->states);
        arena_free(&chain->arena);
        free(chain);
    }
}

void automaton_shared_free(AutomatonShared *shared) {
    free(shared->stack.items);
    free(shared->threads.items);
    free(shared->charged_moves);
}
