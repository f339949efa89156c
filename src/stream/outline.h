/* Finds the large arrays of one JSON value as its text arrives, and has them streamed. */
#pragma once

#include "stream/block.h"
#include "stream/chunks.h"
#include "stream/skim.h"

/* An open bracket around an array that has been considered for streaming, or that array's own. */
typedef struct Level {
    size_t resume;      /* where the items start that have not been streamed */
    bool needs_comma;   /* `resume` is at the end of an item instead */
    size_t wanted;      /* bytes of whole items from there on that are worth streaming */
    size_t insisted_at; /* the `resume` of the last attempt to get under --max-size */
    bool has_streamed;  /* it, or an array inside it */
    bool is_done;       /* it has been streamed to its end, or cannot be streamed */
    StreamedArray *array;
} Level;

typedef struct Outline {
    Block *block;
    StreamReader *reader; /* NULL if all the input is in the block */
    size_t start;         /* of the value in the block's bytes */
    Skim skim;
    Offsets open;
    LIST(Level) levels; /* for the outermost open brackets */
    size_t next_look;   /* the offset at which to look for a large array again */
    size_t streamed;    /* bytes of the text that are kept items and gaps */
    bool has_chosen;    /* the schema */
    Abridged abridged;  /* has no landmarks until streaming begins */
    Spool *spool;
    Arena arena;
} Outline;

Outline outline_new(Block *block, StreamReader *reader, size_t start);
void outline_free(Outline *outline);

static inline bool outline_has_streamed(const Outline *outline) {
    return outline->abridged.landmarks.count > 0;
}

typedef enum OutlineEnd {
    OUTLINE_NEEDS_MORE, /* append it to the block's bytes, and call again */
    OUTLINE_CLOSED,     /* the value's last bracket is just before `skim.at` */
    OUTLINE_BROKEN,     /* the text has an error, which a parser will find */
    OUTLINE_TOO_LARGE,  /* what cannot be streamed is over --max-size */
    OUTLINE_DECLINED,   /* the chooser's answer is not a program */
} OutlineEnd;

/* Goes on through the block's bytes. It reads more only while an array is being streamed. */
OutlineEnd outline_advance(Outline *outline);

/* After OUTLINE_TOO_LARGE: the start of the item that is, or else of the value. */
size_t outline_large_part(const Outline *outline);
