/* libyaml's marks count characters of the repaired text. They nearly always come in order, so one
 * cursor that moves through the text and the repairs turns them all into source offsets. */
#include "syntax/yaml/input.h"

#include "base/utf8.h"

static Text spelling_of(const YamlInput *input, const YamlRepair *repair,
                        char stand_in[UTF8_LONGEST]) {
    if (!repair->hidden)
        return text_of(repair->spelling);
    return (Text){stand_in, utf8_encode(input->plane << 16 | repair->hidden, stand_in)};
}

static Text repaired_text(YamlInput *input) {
    size_t at = input->record.start;
    input->repaired.length = 0;
    input->has_stand_ins = false;
    FOR_LIST (repair, input->repairs) {
        if (!repair->made)
            continue;
        char stand_in[UTF8_LONGEST];
        buffer_add(&input->repaired, text_slice(input->source, at, repair->offset));
        buffer_add(&input->repaired, spelling_of(input, repair, stand_in));
        input->has_stand_ins |= repair->hidden != 0;
        at = repair->offset + repair->length;
    }
    Text rest = text_slice(input->source, at, input->record.end);
    if (at == input->record.start)
        return rest;
    buffer_add(&input->repaired, rest);
    return buffer_text(&input->repaired);
}

void yaml_input_open(YamlInput *input, yaml_parser_t *parser) {
    input->text = repaired_text(input);
    input->is_ascii = utf8_count(input->text) == input->text.length;
    input->cursor = (YamlCursor){0};
    if (!yaml_parser_initialize(parser))
        out_of_memory();
    yaml_parser_set_encoding(parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(parser, (const unsigned char *)input->text.data,
                                 input->text.length);
}

/* The bytes that a repair takes out of the source and puts in its place. */
static void measure(const YamlRepair *repair, size_t *removed, size_t *added) {
    *removed = repair->made ? repair->length : 0;
    *added = !repair->made ? 0 : repair->hidden ? UTF8_LONGEST : strlen(repair->spelling);
}

size_t yaml_input_byte_offset(YamlInput *input, size_t bytes) {
    YamlCursor *cursor = &input->cursor;
    size_t target = input->record.start + bytes, removed, added;
    for (; cursor->repairs > 0; cursor->repairs--) {
        const YamlRepair *repair = &input->repairs.items[cursor->repairs - 1];
        measure(repair, &removed, &added);
        if (repair->offset + removed + cursor->added <= target + cursor->removed)
            break;
        cursor->removed -= removed;
        cursor->added -= added;
    }
    for (; cursor->repairs < input->repairs.count; cursor->repairs++) {
        const YamlRepair *repair = &input->repairs.items[cursor->repairs];
        measure(repair, &removed, &added);
        if (repair->offset + added + cursor->added > target + cursor->removed)
            break;
        cursor->removed += removed;
        cursor->added += added;
    }
    size_t offset = target + cursor->removed - cursor->added;
    return offset < input->record.end ? offset : input->record.end;
}

size_t yaml_input_offset(YamlInput *input, yaml_mark_t mark) {
    if (input->is_ascii)
        return yaml_input_byte_offset(input, mark.index);
    YamlCursor *cursor = &input->cursor;
    Text text = input->text;
    for (; cursor->characters < mark.index && cursor->bytes < text.length; cursor->characters++)
        while (utf8_is_continuation(yaml_byte(text, ++cursor->bytes)))
            continue;
    for (; cursor->characters > mark.index; cursor->characters--)
        while (utf8_is_continuation(text.data[--cursor->bytes]))
            continue;
    return yaml_input_byte_offset(input, cursor->bytes);
}

bool yaml_input_affords(YamlInput *input, size_t depth, const ReadOptions *options) {
    if (depth <= YAML_SHALLOW_DEPTH)
        return true;
    input->deep_work += depth;
    return input->deep_work <= options->max_size / 4 ||
           input->deep_work <= READ_DEFAULTS.max_size / 4;
}

Text yaml_input_restore(YamlInput *input, Text scalar) {
    if (!input->has_stand_ins)
        return scalar;
    input->restored.length = 0;
    uint32_t code_point;
    for (size_t length; (length = utf8_decode(scalar, &code_point));
         scalar = text_from(scalar, length))
        buffer_add_code_point(&input->restored,
                              code_point >> 16 == input->plane ? code_point & 0xFFFF : code_point);
    return buffer_text(&input->restored);
}

void yaml_input_free(YamlInput *input) {
    free(input->repairs.items);
    buffer_free(&input->repaired);
    buffer_free(&input->restored);
}
