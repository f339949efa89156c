/* A document, and how a reader builds one: by adding its values in source order. */
#pragma once

#include "base/arena.h"
#include "base/list.h"
#include "document/value.h"

/* Offsets and lengths in a Value have 32 bits. */
#define DOCUMENT_LARGEST ((size_t)UINT32_MAX - 4096)

typedef struct ReadOptions {
    size_t max_depth; /* of containers inside one another */
    size_t max_size;  /* of one document in bytes; at most DOCUMENT_LARGEST */
    bool allow_duplicate_keys;
    /* For JSONC, where a schema allows only the other. */
    bool refuse_comments, refuse_trailing_commas;
} ReadOptions;

#define READ_DEFAULTS ((ReadOptions){.max_depth = 1000, .max_size = (size_t)512 << 20})

typedef enum ReadStatus { READ_OK, READ_END, READ_MALFORMED, READ_OVER_LIMIT } ReadStatus;

typedef struct ReadError {
    size_t offset; /* in the source */
    /* A second place, such as where an unclosed string began. If it is set, the message is worded
     * to go on with " at line L, column C". */
    bool has_related;
    size_t related;
    bool truncated; /* the source ended too soon, so more of it might cure this */
    char message[256];
} ReadError;

/* Fills in `error`, with no related place, and returns `status`. */
PRINTF_LIKE(4, 5)
ReadStatus read_fail(ReadError *error, ReadStatus status, size_t offset, const char *format, ...);

/* The error for going past `options->max_depth`. */
ReadStatus read_too_deep(ReadError *error, size_t offset, const ReadOptions *options);

/* A key that `allow_duplicate_keys` let through. */
typedef struct DuplicateKey {
    Text name;
    size_t first, second; /* source offsets */
} DuplicateKey;

/* A zeroed Document is ready to start. Start it again for each record, and its memory is reused. */
typedef struct Document {
    Text source;   /* padded UTF-8, which the caller keeps alive */
    Value *values; /* the root is the first */
    size_t count, capacity;
    LIST(DuplicateKey) duplicates;
    Arena arena; /* text that is not a slice of the source */
} Document;

static inline void document_start(Document *document, Text source) {
    document->source = source;
    document->count = 0;
    document->duplicates.count = 0;
    arena_reset(&document->arena);
}

void document_free(Document *document);

/* Where a value or a key starts in the source. */
size_t document_offset(const Document *document, const Value *value);

/* Each function below takes the source offset at which the value starts, and may move `values`.
 * Text is copied unless the source has the same bytes at that place. */

/* Makes room for `count` more values. */
void document_reserve(Document *document, size_t count);

void document_add_null(Document *document, size_t offset);
void document_add_boolean(Document *document, size_t offset, bool truth);
void document_add_string(Document *document, size_t offset, Text text);
void document_add_key(Document *document, size_t offset, Text text);

/* `text` is spelt as Value describes. Fails if the exponent is out of range. */
ReadStatus document_add_number(Document *document, size_t offset, Text text, ReadError *error);

/* Starts an array or an object, and returns its index for document_close. */
size_t document_open(Document *document, size_t offset, Kind kind);

/* Ends a container. A duplicate key is an error, or else only its last member is kept, which moves
 * the values inside the object. */
ReadStatus document_close(Document *document, size_t index, const ReadOptions *options,
                          ReadError *error);

/* Adds a key, or a value with its contents, that may be part of this document. It shares its text
 * and keeps its offsets, so it must come from a document with the same source that lives as long.
 */
void document_add_shared(Document *document, const Value *value);

/* Adds a value from any other document, with its contents, all placed at `offset`. */
void document_add_foreign(Document *document, size_t offset, const Value *value);

/* For a reader that writes values itself: room for copied text of a value at `offset`. */
char *document_text_room(Document *document, size_t offset, size_t length);

/* Whether two keys of an object are the same. */
bool document_has_duplicate_keys(Document *document, const Value *object);
