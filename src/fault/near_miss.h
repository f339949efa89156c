/* "Did you mean": the known name that is a slip of the fingers away from a word. */
#pragma once

#include "fault/fault.h"

/* A longer word is near no other. */
enum { LONGEST_NEAR_MISS = 64 };

/* What searches within one instance share. A zeroed Speller with an arena is ready. */
typedef struct Speller {
    Arena *arena;
    size_t comparisons; /* so far; past a fixed number nothing more is suggested */
    Map key_tables;     /* a large object to the NameTable of its keys */
} Speller;

/* Forgets the instance, and must be called when the arena is reset. */
void speller_reset(Speller *speller);

/* The key of `object` that is the string `name`, or NULL. Quick on an object of any size. */
const Value *speller_find_key(Speller *speller, const Value *object, const Value *name);

/* Whether a character only joins the parts of a name, and so does not count in a comparison. */
static inline bool is_word_joint(char c) {
    return c == '-' || c == '_' || c == ' ';
}

/* How many slips turn one word into the other, if they are few enough for words of that length.
 * Case and joints are free. SIZE_MAX for words that are the same, or not alike. */
size_t near_miss_distance(Text word, Text name);

/* A search through any number of names. Set `word`, and leave the rest zero. */
typedef struct NearMiss {
    Text word;
    const Value *taken; /* an object whose keys are never suggested, or NULL */
    const Value *best;
    size_t distance; /* of `best` */
} NearMiss;

void near_miss_try(Speller *speller, NearMiss *search, const Value *name);

/* The time does not grow with the table beyond a few thousand names. */
void near_miss_try_table(Speller *speller, NearMiss *search, const NameTable *names);

/* Looks for what the author meant, once: sets the `name` of an unknown property or of a wrong
 * constant, and turns a missing member into a misspelt one. */
void fault_examine(Speller *speller, Fault *fault);
