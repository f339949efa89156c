#include "syntax/yaml/yaml.h"
#include "outcome.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer padded = {0};
    buffer_add(&padded, (Text){(const char *)data, size});
    Text source = buffer_text(&padded);
    ReadOptions options = options_for(size);
    YamlStream *stream = yaml_stream_new(source, &options);
    Document document = {0};
    ReadError error;
    size_t outcomes = 0;
    for (ReadStatus status; (status = yaml_stream_next(stream, &document, &error)) != READ_END;
         outcomes++)
        check_outcome(status, &document, &error, source);
    require(outcomes > 0);
    yaml_stream_free(stream);
    document_free(&document);
    buffer_free(&padded);
    return 0;
}
