/* Builds a WordTable, and finds the few words that take more than one look. */
#include "plan/words.h"

WordTable word_table_new(Arena *arena, const NameTable *names) {
    char *room = arena_zeroed(arena, names->count + 2, sizeof(Word));
    Word *words = (Word *)(void *)(room + -(uintptr_t)room % _Alignof(Word));
    words++->length = UINT32_MAX;
    for (size_t i = 0; i < names->count; i++) {
        const Value *name = &names->names[i];
        words[i].length = name->length <= BYTES_AT_ONCE ? name->length : UINT32_MAX;
        if (name->length <= BYTES_AT_ONCE) {
            memcpy(words[i].text, name->text, name->length);
            words[i].ignored = (uint32_t)(UINT64_MAX << name->length);
        }
    }
    return (WordTable){words, *names};
}

NEVER_INLINE const Word *word_table_search(const WordTable *table, const Value *string) {
    size_t number =
        name_table_search(&table->names, string, key_hash(string->text, string->length));
    return number == NOT_FOUND ? NULL : &table->words[number];
}
