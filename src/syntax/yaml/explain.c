/* libyaml says which token it wanted. What stands at that place in the source usually shows which
 * slip was made, so a table of its problems, narrowed by a look at the source, picks the words. */
#include "syntax/yaml/explain.h"

#include "base/utf8.h"

typedef struct Failure {
    Text source;
    size_t problem; /* where libyaml gave up */
    size_t context; /* where the thing that it was reading began */
} Failure;

static bool starts_line(Failure failure) {
    size_t line = yaml_line_start(failure.source, failure.problem);
    return yaml_skip_blanks(failure.source, line) == failure.problem;
}

static bool follows_quote(Failure failure) {
    return yaml_is_one_of(yaml_byte(failure.source, failure.problem - 1), "\"'");
}

static bool follows_space(Failure failure) {
    return yaml_byte(failure.source, failure.problem - 1) == ' ';
}

static bool is_at_end(Failure failure) {
    return failure.problem >= failure.source.length;
}

static bool is_first_colon(Failure failure) {
    size_t line = yaml_line_start(failure.source, failure.problem);
    return !memmem(failure.source.data + line, failure.problem - line, ": ", 2);
}

static bool is_far_into_line(Failure failure) {
    return is_first_colon(failure) &&
           failure.problem - yaml_line_start(failure.source, failure.problem) > 1024;
}

typedef enum Pointing { AT_PROBLEM, AT_CONTEXT, AT_BOTH } Pointing;

typedef struct Explanation {
    const char *problem; /* part of libyaml's words, or of those for its context */
    const char *bytes;   /* if not NULL, one of these stands at the problem */
    bool (*applies)(Failure);
    Pointing pointing;
    const char *message;
} Explanation;

static const char DIRECTIVE[] =
    "text that starts with \"%\" needs quotes; a directive must follow \"...\"";

/* The first that fits is used. */
static const Explanation EXPLANATIONS[] = {
    {"block scalar", "\t", follows_space, AT_PROBLEM,
     "a tab cannot indent YAML; use spaces or, if the text starts with a tab, give its indentation, as in \"|2\""},
    {"", "\t", NULL, AT_PROBLEM, "a tab cannot indent YAML; use spaces"},
    {"cannot start any token", "|>", NULL, AT_PROBLEM,
     "text that starts with \"|\" or \">\" needs quotes between brackets"},
    {"cannot start any token", NULL, NULL, AT_PROBLEM,
     "text that starts with this character needs quotes"},
    {"unexpected end of stream", NULL, NULL, AT_CONTEXT, "this quote is never closed"},
    {"unexpected document indicator", NULL, NULL, AT_CONTEXT, "this quote is never closed"},
    {"unknown escape", NULL, NULL, AT_PROBLEM,
     "unknown escape; write \\\\ for a backslash, or use single quotes"},
    {"expected hexdecimal", NULL, NULL, AT_PROBLEM,
     "this escape lacks hexadecimal digits; write \\\\ for a backslash, or use single quotes"},
    {"invalid Unicode", NULL, NULL, AT_PROBLEM, "this escape is not a Unicode character"},
    {"mapping values are not", NULL, is_far_into_line, AT_PROBLEM,
     "a key of more than 1024 characters needs \"? \" before it"},
    {"mapping values are not", NULL, is_first_colon, AT_PROBLEM,
     "a key cannot start here; check this line's indentation, and that the line before has its "
     "\": \""},
    {"mapping values are not", NULL, NULL, AT_PROBLEM,
     "a value that has \": \" in it needs quotes; a nested key needs a line of its own"},
    {"sequence entries are not", NULL, NULL, AT_PROBLEM,
     "a list item needs a line of its own; text that starts with \"- \" needs quotes"},
    {"mapping keys are not", NULL, NULL, AT_PROBLEM, "text that starts with \"? \" needs quotes"},
    {"find expected ':'", NULL, NULL, AT_CONTEXT,
     "expected a key and \": \" on this line; text that goes on from the line before needs more "
     "indentation"},
    {"unexpected ':'", NULL, NULL, AT_PROBLEM,
     "between brackets, put a space after this \":\" or quote the text"},
    {"scanning an alias", NULL, NULL, AT_CONTEXT,
     "text that starts with \"*\" needs quotes, unless it names an anchor"},
    {"scanning an anchor", NULL, NULL, AT_CONTEXT,
     "text that starts with \"&\" needs quotes, unless it names an anchor"},
    {"undefined tag handle", NULL, NULL, AT_PROBLEM,
     "no %TAG directive defines this tag; text that starts with \"!\" needs quotes"},
    {" a tag", NULL, NULL, AT_CONTEXT,
     "this is not a valid tag; text that starts with \"!\" needs quotes"},
    {"scanning a block scalar", NULL, NULL, AT_CONTEXT,
     "a block of text starts on the line after \"|\" or \">\"; other text that starts so needs "
     "quotes"},
    {"incompatible YAML", NULL, NULL, AT_PROBLEM, "only version 1 of YAML is supported"},
    {"duplicate %", NULL, NULL, AT_PROBLEM, "this directive was given already"},
    {"directive", NULL, NULL, AT_CONTEXT, "this is not a valid directive"},
    {"", "%", NULL, AT_PROBLEM, DIRECTIVE},
    {"<document start>", NULL, is_at_end, AT_PROBLEM, DIRECTIVE},
    {"flow sequence", NULL, is_at_end, AT_CONTEXT, "this \"[\" is never closed"},
    {"flow mapping", NULL, is_at_end, AT_CONTEXT, "this \"{\" is never closed"},
    {"flow sequence", NULL, NULL, AT_BOTH, "expected \",\" or \"]\" in the list that began"},
    {"flow mapping", NULL, NULL, AT_BOTH, "expected \",\" or \"}\" in the mapping that began"},
    {"flow node", NULL, is_at_end, AT_PROBLEM, "the document ends before a \"]\" or \"}\""},
    {"", ":", NULL, AT_PROBLEM, "this \":\" has no key before it on its line"},
    {"", "]}", NULL, AT_PROBLEM, "this bracket closes nothing; text that has it needs quotes"},
    {"node content", NULL, NULL, AT_PROBLEM, "expected a value here"},
    {"", NULL, follows_quote, AT_PROBLEM,
     "text follows a closing quote; inside quotes, write \\\" for \" and '' for '"},
    {"block mapping", NULL, starts_line, AT_BOTH,
     "this line does not line up with the keys of the mapping that began"},
    {"block collection", NULL, starts_line, AT_BOTH,
     "this line does not line up with the items of the list that began"},
    {"", NULL, starts_line, AT_PROBLEM,
     "this line is not part of the value before it; check its indentation, or start a new "
     "document with \"---\""},
    {"", NULL, NULL, AT_PROBLEM,
     "unexpected text after a complete value; if it is part of the value, quote all of it"},
};

static bool fits(const Explanation *explanation, const yaml_parser_t *parser, Failure failure) {
    return ((parser->problem && strstr(parser->problem, explanation->problem)) ||
            (parser->context && strstr(parser->context, explanation->problem))) &&
           (!explanation->bytes ||
            yaml_is_one_of(yaml_byte(failure.source, failure.problem), explanation->bytes)) &&
           (!explanation->applies || explanation->applies(failure));
}

static ReadStatus refuse_character(Text source, size_t offset, ReadError *error) {
    uint32_t code_point = 0;
    utf8_decode(text_from(source, offset), &code_point);
    return read_fail(error, READ_MALFORMED, offset,
                     "the control character U+%04X must be written as an escape in double quotes",
                     (unsigned)code_point);
}

/* A quote that is left open is closed by the one that was meant to open a later string, and
 * libyaml fails on that string's text. Says so, if that is what stands before the problem. */
static bool blame_open_quote(Failure failure, size_t start, ReadError *error) {
    Text source = failure.source;
    size_t closing = failure.problem - 1;
    while (yaml_is_blank(yaml_byte(source, closing)))
        closing--;
    char quote = yaml_byte(source, closing);
    if (!yaml_is_one_of(quote, "\"'") || closing < start)
        return false;
    const char *found = memrchr(source.data + start, quote, closing - start);
    size_t opening = found ? (size_t)(found - source.data) : closing;
    if (opening >= yaml_line_start(source, closing) ||
        !yaml_is_separator(yaml_byte(source, opening - 1)))
        return false;
    read_fail(error, READ_MALFORMED, opening,
              "this quote is not closed on its line, so its text runs on to the quote");
    error->has_related = true;
    error->related = closing;
    return true;
}

/* A colon before a no-break space ends no key, and libyaml notices that on the next line. */
static bool blame_no_break_space(Failure failure, const char *problem, ReadError *error) {
    if (!problem || !(strstr(problem, "expected ':'") || strstr(problem, "mapping values")))
        return false;
    Text source = failure.source;
    size_t end = yaml_line_start(source, failure.problem);
    while (end > 0 && yaml_is_separator(source.data[end - 1]))
        end--;
    Text line = text_slice(source, yaml_line_start(source, end), end);
    size_t colon = text_find(line, ':');
    if (!text_starts_with(text_from(line, colon), TEXT(":\xC2\xA0")))
        return false;
    read_fail(error, READ_MALFORMED, end - line.length + colon + 1,
              "no-break space after a key; replace it with an ordinary space");
    return true;
}

ReadStatus yaml_explain(YamlInput *input, const yaml_parser_t *parser, ReadError *error) {
    if (parser->error == YAML_MEMORY_ERROR)
        out_of_memory();
    if (parser->error == YAML_READER_ERROR)
        return refuse_character(input->source,
                                yaml_input_byte_offset(input, parser->problem_offset), error);
    Failure failure = {.source = text_slice(input->source, 0, input->record.end)};
    failure.problem = yaml_input_offset(input, parser->problem_mark);
    failure.context = yaml_input_offset(input, parser->context_mark);
    if (!is_at_end(failure) && blame_open_quote(failure, input->record.start, error))
        return READ_MALFORMED;
    if (blame_no_break_space(failure, parser->problem, error))
        return READ_MALFORMED;
    const Explanation *found = EXPLANATIONS;
    while (found < EXPLANATIONS + COUNT_OF(EXPLANATIONS) - 1 && !fits(found, parser, failure))
        found++;
    read_fail(error, READ_MALFORMED,
              found->pointing == AT_CONTEXT ? failure.context : failure.problem, "%s",
              found->message);
    error->has_related = found->pointing == AT_BOTH;
    error->related = failure.context;
    return READ_MALFORMED;
}

/* A template's braces count where they open a key or a value, and not in a quote or a comment. */
void yaml_blame_template(Text source, ReadError *error) {
    size_t line = yaml_line_start(source, error->offset);
    for (size_t at = line; at <= error->offset && !yaml_is_one_of(yaml_byte(source, at), "\"'#");
         at++) {
        if (yaml_byte(source, at) == '{' && yaml_is_one_of(yaml_byte(source, at + 1), "{%")) {
            size_t before = at;
            while (before > line && yaml_is_blank(source.data[before - 1]))
                before--;
            if (before == line || yaml_is_one_of(source.data[before - 1], ":-[,"))
                read_fail(error, READ_MALFORMED, at,
                          "this looks like a template, not YAML; render it first, or put quotes "
                          "around a value that starts with \"{%c\"",
                          source.data[at + 1]);
            return;
        }
    }
}
