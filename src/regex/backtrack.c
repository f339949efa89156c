/* Runs PCRE2. Work is counted by the translator's callouts, which the interpreter and the JIT make
 * alike once PCRE2's shortcuts are off. A try that fails only for want of the JIT, or of stack, is
 * made again at no charge, so the steps do not depend on what this thread has run before. */
#include "regex/backtrack.h"

#include "regex/pcre.h"
#include "regex/translate.h"

#include <stdio.h>

/* Work is counted in characters read. */
enum {
    WORK_PER_STEP = 8,
    WORK_PER_CALLOUT = 16,
    FREE_WORK_PER_BYTE = 64, /* what counts as the one pass over the subject */
    WORK_BEFORE_JIT = 4096,  /* about what compiling to machine code costs */
    FIRST_STACK = 1 << 20,
    MEMORY_LIMIT = 256 << 20,
    SMALL_PATTERN = 400, /* so few terms and ranges cannot overflow PCRE2's 64 KiB of code */
};

struct Backtracker {
    pcre2_code *code;
    int64_t weight;      /* how much more than usual a character or a callout costs */
    int64_t interpreted; /* the work done without the JIT */
    bool tried_jit, has_jit;
    bool may_ignore_case; /* in a back-reference */
};

struct BacktrackShared {
    pcre2_match_data *data;
    pcre2_match_context *context;
    pcre2_jit_stack *stack;
    size_t stack_size;
    /* Of the try in progress. */
    int64_t work, allowed;
    size_t position;
    bool may_ignore_case;
};

static void report_refusal(int code, RegexError *error) {
    if (code == PCRE2_ERROR_HEAP_FAILED)
        out_of_memory();
    PCRE2_UCHAR reason[120];
    pcre2_get_error_message(code, reason, sizeof reason);
    *error = (RegexError){.over_limit = code != PCRE2_ERROR_UNKNOWN_UNICODE_PROPERTY};
    snprintf(error->message, sizeof error->message, "not supported by PCRE2: %s", (char *)reason);
}

pcre2_code *pcre_compile(Text pattern, RegexError *error) {
    const uint32_t options = PCRE2_UTF | PCRE2_NEVER_UCP | PCRE2_NEVER_BACKSLASH_C |
                             PCRE2_MATCH_UNSET_BACKREF | PCRE2_NO_AUTO_POSSESS |
                             PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR;
    pcre2_compile_context *context = pcre_checked(pcre2_compile_context_create(NULL));
    pcre2_set_compile_extra_options(context, PCRE2_EXTRA_ALLOW_SURROGATE_ESCAPES);
    pcre2_set_newline(context, PCRE2_NEWLINE_LF); /* no match would start inside a CRLF newline */
    pcre2_set_parens_nest_limit(context, 4 * PATTERN_DEPTH_LIMIT + 1);
    int failure;
    PCRE2_SIZE offset;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern.data, pattern.length, options, &failure,
                                     &offset, context);
    pcre2_compile_context_free(context);
    if (!code)
        report_refusal(failure, error);
    return code;
}

/* PCRE2 searches a set from end to end, and copies every capture for a callout. */
static int64_t weigh(const Tree *tree, const pcre2_code *code) {
    uint32_t widest = 0, captures = 0;
    for (size_t i = 0; i < tree->sets.list.count; i++) {
        CharSet set = tree->sets.list.items[i];
        uint32_t width = set.range_count + 4 * set.property_count;
        widest = width > widest ? width : widest;
    }
    pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &captures);
    return 1 + (widest + captures) / 16;
}

Backtracker *backtracker_new(Tree *tree, RegexError *error) {
    Buffer pattern = {0};
    pcre2_code *code = translate_pattern(tree, &pattern, error)
                           ? pcre_compile(buffer_text(&pattern), error)
                           : NULL;
    buffer_free(&pattern);
    if (!code)
        return NULL;
    Backtracker *backtracker = NEW(Backtracker);
    *backtracker = (Backtracker){
        .code = code, .weight = weigh(tree, code), .may_ignore_case = tree->foreign_syntax};
    return backtracker;
}

void backtracker_free(Backtracker *backtracker) {
    if (backtracker)
        pcre2_code_free(backtracker->code);
    free(backtracker);
}

/* The terms and ranges, once each repeat has been written out. */
static uint32_t expanded_size(const Tree *tree, const Term *term) {
    uint64_t size =
        1 + (term->kind == TERM_SET ? tree->sets.list.items[term->value].range_count : 0);
    for (const Term *child = term->child; child; child = child->next)
        size += expanded_size(tree, child);
    if (term->kind == TERM_REPEAT)
        size = saturate(size) * ((uint64_t)(term->max == UNBOUNDED ? term->min : term->max) + 1);
    return saturate(size);
}

bool backtracker_accepts(Tree *tree, RegexError *error) {
    if (!tree->has_reference && !tree->has_lookbehind && !tree->has_property && !tree->has_atomic &&
        expanded_size(tree, tree->root) <= SMALL_PATTERN)
        return true;
    Backtracker *backtracker = backtracker_new(tree, error);
    bool accepted = backtracker;
    backtracker_free(backtracker);
    return accepted;
}

static bool may_be_alike(uint8_t a, uint8_t b, bool may_ignore_case) {
    return a == b || (may_ignore_case && ((a | b) >= 0x80 || ascii_lower(a) == ascii_lower(b)));
}

/* How many bytes a back-reference is about to compare. */
static size_t reference_work(const pcre2_callout_block *block, size_t group, bool may_ignore_case) {
    if (group >= block->capture_top || block->offset_vector[2 * group] == PCRE2_UNSET)
        return 0;
    size_t from = block->offset_vector[2 * group], end = block->offset_vector[2 * group + 1];
    size_t at = block->current_position;
    while (from < end && at < block->subject_length &&
           may_be_alike(block->subject[from++], block->subject[at], may_ignore_case))
        at++;
    return 2 * (at - block->current_position);
}

static int count_work(pcre2_callout_block *block, void *context) {
    BacktrackShared *shared = context;
    size_t at = block->current_position, number = block->callout_number;
    size_t moved = at > shared->position ? at - shared->position : 0;
    size_t ahead = number < CALLOUT_REFERENCE
                       ? number * CALLOUT_CHARACTERS
                       : reference_work(block, number - CALLOUT_REFERENCE, shared->may_ignore_case);
    shared->position = at;
    shared->work += (int64_t)(WORK_PER_CALLOUT + moved + ahead);
    return shared->work > shared->allowed ? PCRE2_ERROR_CALLOUT : 0;
}

BacktrackShared *backtrack_shared_new(void) {
    BacktrackShared *shared = NEW(BacktrackShared);
    shared->data = pcre_checked(pcre2_match_data_create(CALLOUT_REFERENCE, NULL));
    shared->context = pcre_checked(pcre2_match_context_create(NULL));
    pcre2_set_callout(shared->context, count_work, shared);
    pcre2_set_match_limit(shared->context, UINT32_MAX);
    pcre2_set_depth_limit(shared->context, UINT32_MAX);
    pcre2_set_heap_limit(shared->context, MEMORY_LIMIT / 1024);
    return shared;
}

void backtrack_shared_free(BacktrackShared *shared) {
    if (!shared)
        return;
    pcre2_match_data_free(shared->data);
    pcre2_match_context_free(shared->context);
    pcre2_jit_stack_free(shared->stack);
    free(shared);
}

static bool grow_stack(BacktrackShared *shared) {
    if (shared->stack_size >= MEMORY_LIMIT)
        return false;
    shared->stack_size = shared->stack_size ? shared->stack_size * 16 : FIRST_STACK;
    pcre2_jit_stack_free(shared->stack);
    shared->stack =
        pcre_checked(pcre2_jit_stack_create(shared->stack_size, shared->stack_size, NULL));
    pcre2_jit_stack_assign(shared->context, NULL, shared->stack);
    return true;
}

/* The subject is not checked: it is known to be UTF-8, and its lone surrogates are to match. */
static int try_match(const Backtracker *backtracker, BacktrackShared *shared, Text subject,
                     int64_t allowed) {
    shared->work = 0;
    shared->position = 0;
    shared->allowed = allowed;
    shared->may_ignore_case = backtracker->may_ignore_case;
    return (backtracker->has_jit ? pcre2_jit_match : pcre2_match)(
        backtracker->code, (PCRE2_SPTR)subject.data, subject.length, 0, PCRE2_NO_UTF_CHECK,
        shared->data, shared->context);
}

static int run(Backtracker *backtracker, BacktrackShared *shared, Text subject, int64_t allowed) {
    int result;
    if (!backtracker->tried_jit) {
        int64_t trial = WORK_BEFORE_JIT - backtracker->interpreted;
        if ((int64_t)subject.length < trial) {
            result = try_match(backtracker, shared, subject, trial < allowed ? trial : allowed);
            backtracker->interpreted += shared->work + WORK_PER_CALLOUT;
            if (result >= PCRE2_ERROR_NOMATCH)
                return result;
        }
        backtracker->tried_jit = true;
        backtracker->has_jit = pcre2_jit_compile(backtracker->code, PCRE2_JIT_COMPLETE) == 0;
    }
    do
        result = try_match(backtracker, shared, subject, allowed);
    while (result == PCRE2_ERROR_JIT_STACKLIMIT && grow_stack(shared));
    return result;
}

Match backtracker_match(Backtracker *backtracker, BacktrackShared *shared, Text subject,
                        int64_t *steps) {
    const int64_t plenty = INT64_MAX / 4 / WORK_PER_STEP;
    int64_t budget = *steps < 0 ? 0 : *steps < plenty ? *steps : plenty;
    int64_t free_work = ((int64_t)subject.length + 8) * FREE_WORK_PER_BYTE;
    int64_t allowed = budget * WORK_PER_STEP + free_work;
    int result = run(backtracker, shared, subject,
                     backtracker->weight > 1 ? allowed / backtracker->weight : allowed);
    int64_t work = shared->work * backtracker->weight;
    if (work > free_work)
        *steps -= (work - free_work + WORK_PER_STEP - 1) / WORK_PER_STEP;
    if (result == PCRE2_ERROR_NOMEMORY)
        out_of_memory();
    return result >= 0 ? MATCH_YES : result == PCRE2_ERROR_NOMATCH ? MATCH_NO : MATCH_GAVE_UP;
}
