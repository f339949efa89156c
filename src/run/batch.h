/* What checking some files, or some lines of one file, has to show and to count, kept until all
 * that comes before it has been shown. */
#pragma once

#include "report/report.h"

typedef enum PieceKind {
    PIECE_RENDERED,    /* one instance, for the report */
    PIECE_RESULTS,     /* the same, for some in a row that have nothing to show but results */
    PIECE_PROBLEMS,    /* has no bytes */
    PIECE_NOTE,        /* a line for standard error */
    PIECE_RECORD,      /* for standard output, on a line of its own */
    PIECE_YAML_RECORD, /* the same, as a document of its own */
    PIECE_RECORD_REST, /* more of the record before it */
} PieceKind;

typedef struct Piece {
    PieceKind kind;
    size_t length;
    const Problems *problems;
} Piece;

/* A zeroed Batch is empty. */
typedef struct Batch {
    Rendered content; /* the bytes of all the pieces, one after another */
    LIST(Piece) pieces;
    Summary summary;
    size_t bytes_read;
    bool stops_run; /* nothing after this batch counts */
} Batch;

/* Makes a piece of what was added to the content from `start` on. */
void batch_close_piece(Batch *batch, PieceKind kind, size_t start);

void batch_add(Batch *batch, PieceKind kind, Text text);

/* `problems` lives until the batch has been shown. */
void batch_add_problems(Batch *batch, const Problems *problems);

void batch_append(Batch *batch, const Batch *next);

/* Empties the batch and keeps its memory. One that stops the run still does. */
void batch_clear(Batch *batch);

void batch_free(Batch *batch);

void summary_add(Summary *total, const Summary *part);
