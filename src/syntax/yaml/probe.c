/* Whether a repair is right depends on the token that it falls in, which only a scanner that gets
 * past the trouble can say. So the record is scanned once with every candidate made: the scalars
 * may come out wrong, but they begin and end where they should. */
#include "syntax/yaml/input.h"

/* A token, or the space before one, in source offsets. */
typedef struct Span {
    size_t start, end;
    yaml_token_type_t type;
    yaml_scalar_style_t style;
    bool is_space, in_flow;
    size_t text_start, indent; /* of a block scalar's first line of text */
} Span;

static void measure_block_scalar(Text source, Span *span) {
    size_t at = yaml_line_end(source, span->start);
    while (at < span->end && yaml_is_space(source.data[at]))
        at++;
    /* An indentation indicator may set a smaller indent than that line's. */
    bool is_given = ascii_is_digit(yaml_byte(source, span->start + 1)) ||
                    (yaml_is_one_of(yaml_byte(source, span->start + 1), "+-") &&
                     ascii_is_digit(yaml_byte(source, span->start + 2)));
    span->text_start = is_given ? span->end : at;
    span->indent = at - yaml_line_start(source, at);
}

static bool is_in_block_text(Text source, const Span *span, size_t tab) {
    size_t column = tab - yaml_line_start(source, tab);
    return yaml_is_block_style(span->style) && (tab < span->text_start || column >= span->indent);
}

static bool is_right(Text source, const YamlRepair *repair, const Span *span) {
    switch ((YamlScope)repair->scope) {
    case SCOPE_ANYWHERE: return true;
    case SCOPE_ANCHOR:
        return !span->is_space &&
               (span->type == YAML_ANCHOR_TOKEN || span->type == YAML_ALIAS_TOKEN);
    case SCOPE_QUOTES:
        return span->style == YAML_SINGLE_QUOTED_SCALAR_STYLE ||
               span->style == YAML_DOUBLE_QUOTED_SCALAR_STYLE;
    case SCOPE_DOUBLE_QUOTES: return span->style == YAML_DOUBLE_QUOTED_SCALAR_STYLE;
    case SCOPE_EMPTY_LINE: return !is_in_block_text(source, span, repair->offset);
    case SCOPE_KEY_END: return span->in_flow && span->style == YAML_PLAIN_SCALAR_STYLE;
    case SCOPE_SEPARATION: break;
    }
    bool needs_indentation = span->type == YAML_KEY_TOKEN || span->type == YAML_VALUE_TOKEN ||
                             span->type == YAML_BLOCK_ENTRY_TOKEN ||
                             span->type == YAML_BLOCK_MAPPING_START_TOKEN ||
                             span->type == YAML_BLOCK_SEQUENCE_START_TOKEN;
    return span->is_space && (repair->offset + repair->length < span->end || !needs_indentation);
}

/* Judges the repairs from `*next` to the end of `span`. */
static void judge(const YamlInput *input, const Span *span, bool *right, size_t *next) {
    for (; *next < input->repairs.count && input->repairs.items[*next].offset < span->end; ++*next)
        right[*next] = is_right(input->source, &input->repairs.items[*next], span);
}

static void judge_token(YamlInput *input, const yaml_token_t *token, bool in_flow, bool *right,
                        size_t *next) {
    Span span = {.end = yaml_input_offset(input, token->start_mark),
                 .type = token->type,
                 .is_space = true,
                 .in_flow = in_flow};
    judge(input, &span, right, next);
    span.is_space = false;
    span.start = span.end;
    span.end = yaml_input_offset(input, token->end_mark);
    if (token->type == YAML_SCALAR_TOKEN)
        span.style = token->data.scalar.style;
    if (yaml_is_block_style(span.style))
        measure_block_scalar(input->source, &span);
    judge(input, &span, right, next);
}

/* Returns how many repairs it judged before the end or an error. */
static size_t scan(YamlInput *input, const ReadOptions *options, bool *right) {
    yaml_parser_t parser;
    yaml_input_open(input, &parser);
    size_t judged = 0, depth = 0;
    yaml_token_t token;
    while (judged < input->repairs.count && yaml_input_affords(input, depth, options) &&
           yaml_parser_scan(&parser, &token) && token.type != YAML_NO_TOKEN) {
        if (token.type == YAML_FLOW_SEQUENCE_START_TOKEN ||
            token.type == YAML_FLOW_MAPPING_START_TOKEN)
            depth++;
        if (token.type == YAML_FLOW_SEQUENCE_END_TOKEN || token.type == YAML_FLOW_MAPPING_END_TOKEN)
            depth -= depth > 0;
        /* These two take no room, and stand where the next token does. */
        if (token.type != YAML_BLOCK_END_TOKEN && token.type != YAML_STREAM_START_TOKEN)
            judge_token(input, &token, depth > 0, right, &judged);
        yaml_token_delete(&token);
    }
    if (parser.error == YAML_MEMORY_ERROR)
        out_of_memory();
    yaml_parser_delete(&parser);
    return judged;
}

bool yaml_probe_repairs(YamlInput *input, const ReadOptions *options) {
    bool any = false;
    FOR_LIST (repair, input->repairs) {
        any |= !repair->made;
        repair->made = true;
    }
    if (!any)
        return false;
    bool *right = allocate_zeroed(input->repairs.count, sizeof *right);
    size_t judged = scan(input, options, right);
    any = false;
    for (size_t i = 0; i < input->repairs.count; i++) {
        YamlRepair *repair = &input->repairs.items[i];
        /* The scanner reads ahead, so it may fail before it gives the tokens of earlier repairs.
         * They are made, to let that error show, unless a tab could be the error itself. */
        repair->made = i < judged
                           ? right[i]
                           : repair->scope != SCOPE_SEPARATION && repair->scope != SCOPE_KEY_END;
        input->is_unsure |= i >= judged && repair->made && repair->scope != SCOPE_ANYWHERE;
        /* In the probe it was a letter, which cannot split a scalar outside brackets. */
        if (repair->scope == SCOPE_KEY_END)
            memcpy(repair->spelling, ": ", sizeof ": ");
        any |= repair->made && repair->scope != SCOPE_ANYWHERE;
    }
    free(right);
    return any;
}
