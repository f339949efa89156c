/* The YAML reader, by the standard and under each profile, and what is built on it. */
#include "syntax/yaml/yaml.h"
#include "outcome.h"
#include "profile/profile.h"

static void check_comments(YamlStream *stream) {
    size_t count;
    const Text *comments = yaml_stream_comments(stream, &count);
    Text record = yaml_stream_record(stream);
    const char *end = record.data;
    for (size_t i = 0; i < count; i++) {
        require(comments[i].data >= end && comments[i].data[0] == '#');
        end = comments[i].data + comments[i].length;
    }
    require(end <= record.data + record.length);
}

/* A profile may leave a key twice in an object, which check_outcome would refuse. */
static void check_profile(Profile profile, YamlStream *stream, Document *document,
                          const ReadOptions *options) {
    ReadError error;
    if (profile_apply(profile, READ_OK, stream, document, options, &error) != READ_OK) {
        require(error.message[0] && error.offset <= document->source.length);
        return;
    }
    const Value *root = document->values;
    require(value_next(root) == root + document->count);
    for (const Value *value = root; value < value_next(root); value++) {
        require(document_offset(document, value) <= document->source.length);
        if (value->kind != KIND_OBJECT)
            continue;
        /* Each object serves as a schema for the values in it. */
        FOR_MEMBERS (key, value) {
            Value room;
            profile_view_value(profile, (ProfileRule){value, key, key + 1}, value, &room);
            profile_view_value(profile, (ProfileRule){value, key, key + 1}, value + 2, &room);
            profile_view_key(profile, (ProfileRule){value, key, key + 1}, value + 1);
        }
    }
}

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
         outcomes++) {
        check_outcome(status, &document, &error, source);
        check_comments(stream);
        check_profile(PROFILE_GITLAB + size / 2 % PROFILE_ANSIBLE, stream, &document, &options);
    }
    require(outcomes > 0 && yaml_last_boundary(source, 0) <= size);
    ReadStatus status = document_read(&document, source, SYNTAX_MARKDOWN, &options, &error);
    check_outcome(status, &document, &error, source);
    status = document_read(&document, source, SYNTAX_JSON, &options, &error);
    check_outcome(status, &document, &error, source);
    yaml_stream_free(stream);
    document_free(&document);
    buffer_free(&padded);
    return 0;
}
