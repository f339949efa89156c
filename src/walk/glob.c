/* A glob is compiled to steps, and matched by keeping the set of steps that the path so far could
 * have reached. Nothing backtracks and braces are never multiplied out, so no pattern is slow. */
#include "walk/glob.h"

#include "base/utf8.h"

#include <wctype.h>

typedef enum Action {
    STEP_CHARACTER,
    STEP_ANY,  /* any one character but "/" */
    STEP_SET,  /* one of a bracket's */
    STEP_STAR, /* any number of characters but "/" */
    STEP_DEEP, /* any number of any characters */
    STEP_FORK, /* goes on both to the next step and to `target` */
    STEP_JUMP,
    STEP_MATCH,
} Action;

typedef struct Step {
    Action action;
    uint32_t character;
    size_t target; /* in a STEP_SET, where its bracket is in the pattern */
    size_t round;  /* the last in which it was reached */
} Step;

struct Glob {
    Text pattern;
    GlobFlags flags;
    /* Every match holds the first and ends with the second, which rules out most paths at once. */
    Text needle, suffix;
    Step *steps;
    size_t count;
    size_t *live, *reached, reached_count, round;
};

/* Takes one character, or a byte that is none. */
static uint32_t take(const Glob *glob, Text text, size_t *at) {
    uint32_t character = (uint8_t)text.data[*at];
    size_t length = 1;
    if (character >= 0x80 && !(glob->flags & GLOB_AS_GIT) &&
        !(length = utf8_decode(text_from(text, *at), &character)))
        return CODE_POINT_MAX + (uint8_t)text.data[(*at)++];
    *at += length;
    return character;
}

static uint32_t take_escaped(const Glob *glob, size_t *at) {
    *at += glob->pattern.data[*at] == '\\' && *at + 1 < glob->pattern.length;
    return take(glob, glob->pattern, at);
}

/* class = "[:" name ":]" */
static bool take_class(Text pattern, size_t *at, uint32_t character, bool *found) {
    char name[8] = {0};
    Text rest = text_from(pattern, *at + 2);
    size_t length = 0;
    while (length < rest.length && length + 1 < sizeof name && ascii_is_letter(rest.data[length]))
        name[length] = rest.data[length], length++;
    if (!text_starts_with(text_from(pattern, *at), TEXT("[:")) ||
        !text_starts_with(text_from(rest, length), TEXT(":]")))
        return false;
    *found |= character < 0x80 && iswctype((wint_t)character, wctype(name));
    *at += length + 4;
    return true;
}

/* set = "[" ["!" | "^"] (class | character ["-" character])+ "]"
 * Returns where the set at `at` ends, or 0 if it does not. */
static size_t scan_set(const Glob *glob, size_t at, uint32_t character, bool *holds) {
    Text pattern = glob->pattern;
    bool negated = ++at < pattern.length && (pattern.data[at] == '!' || pattern.data[at] == '^');
    bool found = false;
    at += negated;
    for (size_t first = at; at < pattern.length && (at == first || pattern.data[at] != ']');) {
        if (take_class(pattern, &at, character, &found))
            continue;
        uint32_t low = take_escaped(glob, &at), high = low;
        if (at + 1 < pattern.length && pattern.data[at] == '-' && pattern.data[at + 1] != ']') {
            at++;
            high = take_escaped(glob, &at);
        }
        found |= character == low || (character > low && character <= high);
    }
    *holds = found != negated;
    return at < pattern.length ? at + 1 : 0;
}

/* What a byte of the pattern does, where that cannot be told from the byte alone. */
typedef enum Role { ROLE_NONE, ROLE_SET, ROLE_OPEN, ROLE_COMMA, ROLE_CLOSE } Role;

/* As in the shell, braces count only if they are closed and have a comma. */
static void find_roles(const Glob *glob, uint8_t *roles, size_t *waiting) {
    Text pattern = glob->pattern;
    size_t count = 0, depth = 0;
    bool sets_close = true, unused;
    for (size_t at = 0; at < pattern.length; at++) {
        char byte = pattern.data[at];
        size_t end = byte == '[' && sets_close ? scan_set(glob, at, 0, &unused) : 0;
        sets_close &= byte != '[' || end;
        if (end) {
            roles[at] = ROLE_SET;
            at = end - 1;
        } else if (byte == '\\') {
            at++;
        } else if ((byte == '{' && !(glob->flags & GLOB_AS_GIT)) || (byte == ',' && depth)) {
            depth += byte == '{';
            waiting[count++] = at;
        } else if (byte == '}' && depth) {
            for (; pattern.data[waiting[count - 1]] == ','; count--) {
                roles[waiting[count - 1]] = ROLE_COMMA;
                roles[at] = ROLE_CLOSE;
            }
            roles[waiting[--count]] = roles[at] ? ROLE_OPEN : ROLE_NONE;
            depth--;
        }
    }
}

typedef struct Compiler {
    Glob *glob;
    const uint8_t *roles;
    /* For each open brace: SIZE_MAX, then the fork before each of its alternatives so far. */
    size_t *forks, fork_count;
} Compiler;

static size_t emit(Glob *glob, Action action, uint32_t character, size_t target) {
    glob->steps[glob->count] = (Step){action, character, target, 0};
    return glob->count++;
}

static void emit_any_folders(Glob *glob) {
    emit(glob, STEP_FORK, 0, glob->count + 3);
    emit(glob, STEP_DEEP, 0, 0);
    emit(glob, STEP_CHARACTER, '/', 0);
}

/* Two or more stars cross folders only if they are a whole part of the path. */
static size_t compile_stars(Compiler *compiler, size_t start) {
    Text pattern = compiler->glob->pattern;
    const uint8_t *roles = compiler->roles;
    size_t end = start;
    while (end < pattern.length && pattern.data[end] == '*')
        end++;
    bool is_deep =
        end - start > 1 && (!start || pattern.data[start - 1] == '/' ||
                            roles[start - 1] == ROLE_OPEN || roles[start - 1] == ROLE_COMMA);
    if (is_deep && end < pattern.length && pattern.data[end] == '/') {
        emit_any_folders(compiler->glob);
        return end + 1;
    }
    is_deep &= end == pattern.length || roles[end] == ROLE_COMMA || roles[end] == ROLE_CLOSE;
    emit(compiler->glob, is_deep ? STEP_DEEP : STEP_STAR, 0, 0);
    return end;
}

/* "{a,b}" becomes: fork to 1, a, jump to 2; 1: fork to the next step, b; 2: */
static void compile_brace(Compiler *compiler, Role role) {
    Glob *glob = compiler->glob;
    size_t *forks = compiler->forks;
    if (role == ROLE_CLOSE) {
        for (; forks[compiler->fork_count - 2] != SIZE_MAX; compiler->fork_count--)
            glob->steps[forks[compiler->fork_count - 1] - 1].target = glob->count;
        compiler->fork_count -= 2;
        return;
    }
    if (role == ROLE_OPEN) {
        forks[compiler->fork_count++] = SIZE_MAX;
    } else {
        emit(glob, STEP_JUMP, 0, 0);
        glob->steps[forks[compiler->fork_count - 1]].target = glob->count;
    }
    forks[compiler->fork_count++] = emit(glob, STEP_FORK, 0, glob->count + 1);
}

/* Returns where the piece that starts at `at` ends. */
static size_t compile_piece(Compiler *compiler, size_t at) {
    Glob *glob = compiler->glob;
    Role role = compiler->roles[at];
    bool unused;
    if (role == ROLE_SET) {
        emit(glob, STEP_SET, 0, at);
        return scan_set(glob, at, 0, &unused);
    }
    if (glob->pattern.data[at] == '*')
        return compile_stars(compiler, at);
    if (role)
        compile_brace(compiler, role);
    else if (glob->pattern.data[at] == '?')
        emit(glob, STEP_ANY, 0, 0);
    else
        return emit(glob, STEP_CHARACTER, take_escaped(glob, &at), 0), at;
    return at + 1;
}

size_t glob_literal_length(Text pattern) {
    size_t length = 0;
    while (length < pattern.length && !strchr("*?[{\\", pattern.data[length]))
        length++;
    return length;
}

static void compile_pieces(Compiler *compiler) {
    Glob *glob = compiler->glob;
    for (size_t at = 0, run = 0; at < glob->pattern.length;) {
        bool is_literal =
            !compiler->fork_count && glob_literal_length(text_slice(glob->pattern, at, at + 1));
        at = compile_piece(compiler, at);
        run = is_literal ? run : at;
        glob->suffix = text_slice(glob->pattern, run, at);
        if (glob->suffix.length > glob->needle.length)
            glob->needle = glob->suffix;
    }
}

Glob *glob_compile(Arena *arena, Text pattern, GlobFlags flags) {
    Glob *glob = ARENA_NEW(arena, Glob);
    *glob = (Glob){.pattern = pattern, .flags = flags};
    /* A comma takes two steps and so does no other byte; the flags and the end take seven. */
    size_t room = pattern.length + 7;
    for (size_t at = 0; at < pattern.length; at++)
        room += pattern.data[at] == ',';
    glob->steps = arena_take(arena, room, sizeof(Step));
    glob->live = arena_take(arena, room, sizeof(size_t));
    glob->reached = arena_take(arena, room, sizeof(size_t));
    uint8_t *roles = ARENA_ARRAY(arena, uint8_t, pattern.length);
    find_roles(glob, roles, glob->live);
    if (flags & GLOB_ANY_DEPTH)
        emit_any_folders(glob);
    compile_pieces(&(Compiler){glob, roles, glob->live, 0});
    if (flags & GLOB_CONTENTS) {
        emit(glob, STEP_FORK, 0, glob->count + 3);
        emit(glob, STEP_CHARACTER, '/', 0);
        emit(glob, STEP_DEEP, 0, 0);
        glob->suffix = TEXT("");
    }
    emit(glob, STEP_MATCH, 0, 0);
    return glob;
}

Glob *glob_compile_exclusion(Arena *arena, Text pattern) {
    while (text_ends_with(pattern, TEXT("/")))
        pattern.length--;
    GlobFlags flags = text_find(pattern, '/') < pattern.length ? GLOB_PLAIN : GLOB_ANY_DEPTH;
    while (text_starts_with(pattern, TEXT("./")))
        pattern = text_from(pattern, 2);
    if (text_ends_with(pattern, TEXT("/**")))
        pattern.length -= 3;
    return glob_compile(arena, pattern, flags | GLOB_CONTENTS);
}

static void reach(Glob *glob, size_t index) {
    if (glob->steps[index].round == glob->round)
        return;
    glob->steps[index].round = glob->round;
    glob->reached[glob->reached_count++] = index;
}

/* Adds the steps that can be reached without a character, and makes them all the live ones. */
static size_t settle(Glob *glob) {
    for (size_t i = 0; i < glob->reached_count; i++) {
        size_t index = glob->reached[i];
        Action action = glob->steps[index].action;
        if (action == STEP_STAR || action == STEP_DEEP || action == STEP_FORK)
            reach(glob, index + 1);
        if (action == STEP_FORK || action == STEP_JUMP)
            reach(glob, glob->steps[index].target);
    }
    size_t *spare = glob->live, count = glob->reached_count;
    glob->live = glob->reached;
    glob->reached = spare;
    glob->reached_count = 0;
    return count;
}

static void advance(Glob *glob, size_t index, uint32_t character) {
    const Step *step = &glob->steps[index];
    bool in_set = false;
    if (step->action == STEP_SET)
        scan_set(glob, step->target, character, &in_set);
    if (step->action == STEP_DEEP || (step->action == STEP_STAR && character != '/'))
        reach(glob, index);
    else if (step->action == STEP_CHARACTER
                 ? character == step->character
                 : character != '/' && (step->action == STEP_ANY || in_set))
        reach(glob, index + 1);
}

bool glob_may_match_after(Glob *glob, Text start) {
    glob->round++;
    reach(glob, 0);
    size_t count = settle(glob);
    for (size_t at = 0; at < start.length && count; count = settle(glob)) {
        uint32_t character = take(glob, start, &at);
        glob->round++;
        for (size_t i = 0; i < count; i++)
            advance(glob, glob->live[i], character);
    }
    return count > 0;
}

bool glob_matches(Glob *glob, Text path) {
    Text needle = glob->needle;
    if (!text_ends_with(path, glob->suffix) ||
        (needle.length && !memmem(path.data, path.length, needle.data, needle.length)))
        return false;
    return glob_may_match_after(glob, path) && glob->steps[glob->count - 1].round == glob->round;
}
