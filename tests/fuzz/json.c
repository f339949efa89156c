/* The fast JSON reader against the careful one, with every set of vectors and in every framing.
 * The input's length chooses the limits, and the input itself fills the padding. */
#include "base/utf8.h"
#include "support/readers.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* Kept from input to input, as a run keeps them from file to file. */
    static Readers readers;
    ReadOptions options = {.max_depth = size % 7 ? 64 : 3,
                           .max_size = size % 5 ? DOCUMENT_LARGEST : 40,
                           .allow_duplicate_keys = size % 3 == 0};
    Text input = {(const char *)data, size};
    char *copy = copy_with_padding(input, size ? input : TEXT("\""));
    Text source = {copy, size};
    for (Framing framing = FRAMING_ONE; framing <= FRAMING_ITEMS; framing++)
        assert(!readers_disagreement(&readers, source, 0, framing, &options));
    assert(utf8_valid_length(source) == utf8_valid_length_portable(source));
    free(copy);
    return 0;
}
