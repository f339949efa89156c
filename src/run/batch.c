#include "run/batch.h"

static void add_piece(Batch *batch, PieceKind kind, size_t length, const Problems *problems) {
    LIST_PUSH(batch->pieces, (Piece){kind, length, problems});
}

/* Results in a row are one piece, and so are whole lines, so that the sink has few to go through.
 */
void batch_close_piece(Batch *batch, PieceKind kind, size_t start) {
    const Buffer *bytes = &batch->content.bytes;
    size_t length = bytes->length - start;
    if (!length)
        return;
    Piece *last = batch->pieces.count ? &batch->pieces.items[batch->pieces.count - 1] : NULL;
    if (last && last->kind == kind &&
        (kind == PIECE_RESULTS || (kind == PIECE_RECORD && bytes->data[start - 1] == '\n')))
        last->length += length;
    else
        add_piece(batch, kind, length, NULL);
}

void batch_add(Batch *batch, PieceKind kind, Text text) {
    size_t start = batch->content.bytes.length;
    buffer_add(&batch->content.bytes, text);
    batch_close_piece(batch, kind, start);
}

void batch_add_problems(Batch *batch, const Problems *problems) {
    add_piece(batch, PIECE_PROBLEMS, 0, problems);
    batch->summary.status = status_worst(batch->summary.status, problems->worst);
}

void batch_append(Batch *batch, const Batch *next) {
    buffer_add(&batch->content.bytes, buffer_text(&next->content.bytes));
    for (size_t i = 0; i < next->pieces.count; i++)
        LIST_PUSH(batch->pieces, next->pieces.items[i]);
    summary_add(&batch->summary, &next->summary);
    batch->bytes_read += next->bytes_read;
    batch->stops_run |= next->stops_run;
}

void batch_clear(Batch *batch) {
    batch->content.bytes.length = batch->pieces.count = batch->bytes_read = 0;
    batch->summary = (Summary){0};
}

void batch_free(Batch *batch) {
    buffer_free(&batch->content.bytes);
    free(batch->pieces.items);
}

void summary_add(Summary *total, const Summary *part) {
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        total->instances[i] += part->instances[i];
    total->files += part->files;
    total->unread += part->unread;
    total->skipped_files += part->skipped_files;
    total->status = status_worst(total->status, part->status);
}
