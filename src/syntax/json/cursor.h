/* The fast reader of strict JSON: the values of one text, one after another. It gives the same
 * documents and errors as json.h, to which it turns for whatever it does not accept. */
#pragma once

#include "base/cpu.h"
#include "document/document.h"

typedef enum Framing {
    FRAMING_ONE,    /* exactly one value */
    FRAMING_LINES,  /* a value on each line that is not blank; an error spoils only its line */
    FRAMING_VALUES, /* values in a row, laid out in any way; an error ends the text */
    FRAMING_ITEMS,  /* the same with a comma after each, up to a "]": the inside of an array */
} Framing;

/* For one thread. Start it again for each text, and its memory is reused. */
typedef struct JsonCursor JsonCursor;

JsonCursor *json_cursor_new(void);
void json_cursor_free(JsonCursor *cursor);

/* One that always uses these vector instructions, which the processor has. */
JsonCursor *json_cursor_new_with(Vectors vectors);

/* `source` is padded, and no longer than DOCUMENT_LARGEST. It becomes the source of every
 * document, so all offsets count from its start. Reading begins at `offset`. */
void json_cursor_start(JsonCursor *cursor, Text source, size_t offset, Framing framing,
                       const ReadOptions *options);

/* Reads the next value into `document`, and sets `*record` to the bytes that it takes up: for
 * FRAMING_LINES the whole line with its line end, after an error too. READ_END after the last.
 *
 * A source may be the first part of a longer input. Then a value is sure only if `*record` ends
 * before the source does, since "12" may be the start of "123", and an error only if it is not
 * `truncated`.
 *
 * FRAMING_ITEMS takes a value and the comma after it, if there is one. It gives READ_END wherever
 * no item may start: after a value with no comma, at a "]", and at the end of the source. What
 * stands there is for the caller to judge. */
ReadStatus json_cursor_next(JsonCursor *cursor, Document *document, Text *record, ReadError *error);

/* The same, but quicker, for a cursor that is known to have FRAMING_LINES. */
ReadStatus json_cursor_next_line(JsonCursor *cursor, Document *document, Text *record,
                                 ReadError *error);

/* The offset up to which the source has been taken. */
size_t json_cursor_offset(const JsonCursor *cursor);

/* For FRAMING_LINES: how many LFs lie between the starting offset and the last record or, after
 * READ_END, the end of the source. */
size_t json_cursor_lines(const JsonCursor *cursor);

/* For FRAMING_ITEMS: whether the last value had a comma after it. */
bool json_cursor_after_comma(const JsonCursor *cursor);
