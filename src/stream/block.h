/* A stretch of a stream, in a worker's bytes. It does not know its own line number: that costs a
 * count of its lines and a wait for the counts of earlier blocks, and is paid only for a report. */
#pragma once

#include "stream/line_count.h"
#include "stream/stream_reader.h"

typedef struct Block {
    Checker checker; /* first, so that a pointer to it is one to the block */
    size_t end;      /* of the records that are this block's; known once it is closed */
    bool is_closed;  /* later blocks may be under way */
    bool starts_input;
    bool has_told_lines;
    /* The last place worked out, which only moves forward. Its line counts from 0 in the block. */
    size_t offset;
    Position position;
    size_t cursor_line; /* in block_check_lines: the line on which the JSON cursor started */
    size_t first_line;  /* 0 until it is needed */
    /* If the stream's first block is not the start of the file: the line ends before it. */
    size_t (*count_earlier)(void *context);
    void *context;
} Block;

/* A block that starts a line at `offset`. */
Block block_new(Worker *worker, FileCheck *file, OutputSlot *slot, size_t offset);

static inline Text block_text(const Block *block) {
    return buffer_text(&block->checker.worker->bytes);
}

/* Says that the block's records end at `end`, which starts a line or ends the input. */
void block_close(Block *block, size_t end);

/* Ends the block's output slot. */
void block_finish(Block *block);

/* A locator for the record that starts at `offset`. */
Locator block_locator(Block *block, size_t offset);

/* Forgets the bytes before `offset`, which becomes 0. */
void block_drop(Block *block, size_t offset);

/* Checks a value on each line from `start` up to `end`. A broken line is reported or, unless
 * `reports_broken`, ends it. Returns where it ended. */
size_t block_check_lines(Block *block, size_t start, size_t end, bool reports_broken);

/* Whether a line with this many bytes so far is surely over --max-size. */
bool block_line_is_too_long(const Block *block, size_t length);

/* Reports the record that starts at `offset` as over --max-size. */
void block_refuse_record(Block *block, size_t offset);
