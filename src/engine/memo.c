/* A recursive schema can reach one value in a number of ways that doubles with each level, as when
 * several branches of an `anyOf` each declare the same `children`. Keeping each result makes that
 * linear. It costs time and memory, so it starts only when an instance has used up its first steps.
 */
#include "engine/evaluation.h"

/* A result takes memory, which the limit on steps has to bound too. */
enum { STEPS_PER_SEARCH = 4, STEPS_PER_RESULT = 32, STEPS_WORTH_KEEPING = 128 };

bool memo_covers(const Engine *engine, const Value *value) {
    /* The JSON inside a string is read into memory that is used again for the next string. */
    return value->kind & KINDS_CONTAINER && is_within((uintptr_t)value, engine->subject->value);
}

static void add_address(Buffer *bytes, const void *address) {
    buffer_add(bytes, (Text){(const char *)&address, sizeof address});
}

static Text key_bytes(Memo *memo, MemoKey key) {
    memo->key.length = 0;
    add_address(&memo->key, key.node);
    add_address(&memo->key, key.value);
    for (const Scope *scope = key.scope; scope; scope = scope->outer)
        add_address(&memo->key, scope->resource);
    return buffer_text(&memo->key);
}

const MemoResult *memo_find(Engine *engine, MemoKey key) {
    Memo *memo = &engine->memo;
    if (!memo->results.count)
        return NULL;
    engine->steps -= STEPS_PER_SEARCH;
    return map_get(&memo->results, key_bytes(memo, key));
}

void memo_keep(Engine *engine, MemoKey key, MemoResult result) {
    Memo *memo = &engine->memo;
    MemoResult *kept = ARENA_NEW(&memo->arena, MemoResult);
    *kept = result;
    *map_slot(&memo->results, arena_copy(&memo->arena, key_bytes(memo, key))) = kept;
    engine->steps -= STEPS_PER_RESULT;
}

void memo_keep_if_costly(Engine *engine, MemoKey key, MemoResult result, int64_t steps_before) {
    if (steps_used(engine) - steps_before >= STEPS_WORTH_KEEPING)
        memo_keep(engine, key, result);
}

void memo_clear(Memo *memo) {
    memo->is_on = false;
    map_free(&memo->results);
    arena_reset(&memo->arena);
}

void memo_free(Memo *memo) {
    map_free(&memo->results);
    buffer_free(&memo->key);
    arena_free(&memo->arena);
}
