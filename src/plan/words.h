/* A NameTable laid out for the plan's inner loops. The names of a schema lie scattered over its
 * source, so here each is copied into one cache line, together with what it leads to. */
#pragma once

#include "document/table.h"

typedef struct Plan Plan;

/* A plan with its `passes` at hand, so that most values are settled without touching the plan. */
typedef struct Link {
    Plan *plan;
    Kinds passes;
    uint8_t passing_flags; /* VALUE_ONLY_STRINGS, if every such array passes */
    bool is_required;      /* of a property */
} Link;

static ALWAYS_INLINE bool link_settles(const Link *link, const Value *value) {
    /* A link has its kinds and its flags in the same order as a value, so one test does for both.
     */
    uint16_t passing, found;
    memcpy(&passing, (const char *)link + offsetof(Link, passes), sizeof passing);
    memcpy(&found, value, sizeof found);
    return passing & found;
}

typedef struct Word {
    _Alignas(64) char text[BYTES_AT_ONCE];
    uint32_t length;  /* UINT32_MAX if the name is too long for `text` */
    uint32_t ignored; /* a bit for each byte of `text` after the name */
    Link link;
} Word;

typedef struct WordTable {
    /* By the number of a name. A free slot leads to words[-1], which matches no string. */
    Word *words;
    NameTable names;
} WordTable;

/* The links start out zeroed. */
WordTable word_table_new(Arena *arena, const NameTable *names);

static ALWAYS_INLINE bool word_is(const Word *word, const Value *string) {
    if (UNLIKELY(word->length != string->length))
        return false;
#ifdef __SSE2__
    const __m128i *known = (const __m128i *)word->text, *text = (const __m128i *)string->text;
    uint32_t low = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128(text), known[0]));
    uint32_t high =
        (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128(text + 1), known[1]));
    return (low | high << 16 | word->ignored) == UINT32_MAX;
#else
    return memcmp(word->text, string->text, string->length) == 0;
#endif
}

/* For a string that is not the first word for its hash. That is rare, so it hashes the string again
 * and spares its callers' loops a register. */
const Word *word_table_search(const WordTable *table, const Value *string);

/* NULL if it is not there. `hash` is the string's key_hash. */
static ALWAYS_INLINE const Word *word_table_find(const WordTable *table, const Value *string,
                                                 size_t hash) {
    size_t slot = table->names.slots[hash & table->names.mask];
    const Word *word = table->words - 1 + slot;
    if (UNLIKELY(!word_is(word, string)))
        return word == table->words - 1 ? NULL : word_table_search(table, string);
    /* The compiler cannot know this, and would test it again in the caller. */
    if (!word)
        __builtin_unreachable();
    return word;
}
