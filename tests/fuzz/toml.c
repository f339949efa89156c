#include "syntax/toml/toml.h"
#include "outcome.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer padded = {0};
    buffer_add(&padded, (Text){(const char *)data, size});
    Text source = buffer_text(&padded);
    ReadOptions options = options_for(size);
    Document document = {0};
    ReadError error;
    check_outcome(toml_read(&document, source, &options, &error), &document, &error, source);
    document_free(&document);
    buffer_free(&padded);
    return 0;
}
