/* A top-level array, judged item by item as it is read, with the report that it would get whole. */
#pragma once

#include "stream/block.h"

/* Whether the schema and the options allow that. */
bool array_can_stream(const Checker *checker);

typedef struct ArrayEnd {
    bool is_broken;
    size_t offset;      /* in the block's bytes as they now are: of the error, or after the "]" */
    bool on_first_line; /* the error is on the line of the "[" */
} ArrayEnd;

/* Judges and reports the array whose "[" is at `start` of the block, dropping what has been judged
 * and reading more from `feed`, which is NULL if there is no more. If it `is_alone`, nothing may
 * follow it. */
ArrayEnd array_check(Block *block, StreamReader *reader, size_t start, bool is_alone);
