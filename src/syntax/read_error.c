/* The errors that the readers of all syntaxes share. */
#include "syntax/reader.h"

#include "base/utf8.h"

/* Whether more bytes could make a character of `start`. The second byte alone has a narrower range
 * than the others, and that range always reaches the lowest or the highest continuation byte. */
static bool is_cut_character(Text start) {
    static const uint8_t FILLERS[] = {0x80, 0xBF};
    for (size_t i = 0; i < COUNT_OF(FILLERS) && start.length < UTF8_LONGEST; i++) {
        char bytes[UTF8_LONGEST];
        memset(bytes, FILLERS[i], sizeof bytes);
        memcpy(bytes, start.data, start.length);
        if (utf8_valid_length((Text){bytes, sizeof bytes}) > start.length)
            return true;
    }
    return false;
}

ReadStatus read_bad_utf8(ReadError *error, Text source, size_t offset) {
    uint8_t byte = (uint8_t)source.data[offset];
    bool is_cut = is_cut_character(text_from(source, offset));
    /* A transcoder leaves 0xFF for what it cannot convert, so that byte may not be the file's. */
    const char *advice =
        byte == 0xFF ? ", or stands for bytes that the input's encoding lacks" : "";
    read_fail(error, READ_MALFORMED, offset,
              "byte 0x%02X is not valid UTF-8 here%s; for a legacy code page, name it with "
              "--encoding",
              byte, advice);
    error->truncated = is_cut;
    return READ_MALFORMED;
}

ReadStatus read_too_large(ReadError *error, size_t offset, const ReadOptions *options) {
    return read_fail(error, READ_OVER_LIMIT, offset,
                     "the document is larger than the limit of %zu bytes; --max-size raises it",
                     options->max_size);
}
