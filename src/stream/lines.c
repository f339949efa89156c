/* NDJSON that is read in order: any line end is a boundary. */
#include "stream/framing.h"

static RecordBoundary find_boundary(Text text, size_t from) {
    size_t end = last_line_start(text_from(text, from));
    return end ? (RecordBoundary){from + end, from + end} : (RecordBoundary){0};
}

/* Checks whole lines, and a last one that has ended or is already too long to keep. */
static size_t check_lines(Block *block, StreamReader *reader, Skipping *skipping) {
    Text text = block_text(block);
    size_t start = 0;
    if (skipping->in_line) {
        start = text_find(text, '\n');
        skipping->in_line = start == text.length;
        start += !skipping->in_line;
    }
    if (!reader || reader->has_ended)
        return block_check_lines(block, start, text.length, true);
    if (!block_line_is_too_long(block, text.length - start))
        return start;
    block_refuse_record(block, start);
    skipping->in_line = true;
    return text.length;
}

const Framer NDJSON_FRAMER = {find_boundary, check_lines, .parses_to_find_end = false};
