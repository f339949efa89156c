/* Looks around a syntax error for a template's placeholder or a Markdown fence. Valid data often
 * has placeholders inside its strings, so one is blamed only where it would itself break the
 * syntax. */
#include "syntax/cause.h"

typedef struct Placeholder {
    const char *opener, *closer;
    bool holds_name; /* only letters, digits and "_" stand between the two */
    bool is_yaml;    /* a YAML scalar may start with it, as in "home: ${HOME}" */
} Placeholder;

static const Placeholder PLACEHOLDERS[] = {
    {"{{", "}}", false, false}, /* Go, Helm, Jinja, Mustache, Liquid */
    {"{%", "%}", false, false}, /* Jinja, Liquid, Twig */
    {"{#", "#}", false, false}, /* Jinja's comments */
    {"[%", "%]", false, false}, /* Template Toolkit, and Jinja as copier may set it up */
    {"%{", "}", false, false},  /* Terraform's directives */
    {"<%", "%>", false, true},  /* ERB, EJS */
    {"<?php", "?>", false, true}, {"${", "}", false, true}, /* shells, envsubst, Terraform, Maven */
    {"$(", ")", false, true},                               /* make, Azure Pipelines */
    {"#{", "}", false, true},                               /* Octopus, Ruby */
    {"@", "@", true, false},                                /* Autoconf, CMake */
    {"%", "%", true, false},                                /* cmd.exe */
    {"$", "", true, true},                                  /* shells, envsubst */
};

/* A placeholder that was found, as offsets in the record. */
typedef struct Found {
    const Placeholder *kind; /* NULL if there is none */
    size_t start, end;
} Found;

static bool is_one_of(Text text, size_t at, const char *bytes) {
    return at < text.length && text.data[at] && strchr(bytes, text.data[at]);
}

static size_t line_start(Text text, size_t at) {
    while (at > 0 && !is_one_of(text, at - 1, "\r\n"))
        at--;
    return at;
}

static size_t skip_blanks(Text text, size_t at) {
    while (is_one_of(text, at, " \t"))
        at++;
    return at;
}

static size_t skip_space_back(Text text, size_t at, const char *space) {
    while (at > 0 && is_one_of(text, at - 1, space))
        at--;
    return at;
}

/* Where the placeholder that opens before `at` ends, or 0. */
static size_t find_end(Text text, size_t at, const Placeholder *kind) {
    enum { LONGEST = 512 };
    Text closer = text_of(kind->closer);
    if (kind->holds_name) {
        size_t start = at;
        while (at < text.length && (ascii_is_letter(text.data[at]) || text.data[at] == '_' ||
                                    (at > start && ascii_is_digit(text.data[at]))))
            at++;
        /* "$ref" and "$schema" are keys that lack their quotes. */
        bool is_name = at > start && (closer.length || text.data[start] < 'a');
        return is_name && text_starts_with(text_from(text, at), closer) ? at + closer.length : 0;
    }
    size_t end = at;
    for (; end < text.length && end < at + LONGEST && !is_one_of(text, end, "\r\n"); end++)
        if (text_starts_with(text_from(text, end), closer))
            return end + closer.length;
    /* Statements and comments, whose closers have two bytes, may go on over several lines. */
    return closer.length > 1 ? end : 0;
}

static Found placeholder_at(Text text, size_t at) {
    /* "${{ }}" is an expression that GitHub and Azure evaluate after they have read the YAML, and
     * a quote right after "{{" shows a brace that was typed twice. */
    if (!is_one_of(text, at, "{[%<$#@") || text_starts_with(text_from(text, at), TEXT("{{\"")) ||
        text_starts_with(text_from(text, at), TEXT("${{")) || is_one_of(text, at - 1, "$"))
        return (Found){0};
    for (const Placeholder *kind = PLACEHOLDERS; kind < PLACEHOLDERS + COUNT_OF(PLACEHOLDERS);
         kind++) {
        Text opener = text_of(kind->opener);
        size_t end = text_starts_with(text_from(text, at), opener)
                         ? find_end(text, at + opener.length, kind)
                         : 0;
        if (end)
            return (Found){kind, at, end};
    }
    return (Found){0};
}

/* Whether only blanks stand between `at` and the start of the text, or one of `bytes`. */
static bool follows(Text text, size_t at, const char *bytes) {
    size_t before = skip_space_back(text, at, " \t");
    return !before || is_one_of(text, before - 1, bytes);
}

/* `quote` opened the string that the placeholder is in, or is NUL. */
static bool breaks_syntax(Text text, Found found, size_t error, char quote, Syntax syntax) {
    bool holds_error = error >= found.start && error < found.end;
    if (quote) /* as in "{{ include "name" . }}" */
        return holds_error && text.data[error - 1] == quote;
    if (syntax != SYNTAX_YAML)
        return true;
    if (!found.kind->is_yaml) /* it does harm where a key or a value starts */
        return holds_error || follows(text, found.start, "\r\n:-[,");
    /* In "${A:- b: c}" the fault is that the value lacks quotes, but code can have any colon. */
    bool starts_line = follows(text, found.start, "\r\n");
    return holds_error &&
           (error <= found.start + 1 || starts_line || text.data[found.start] == '<');
}

/* The first placeholder that explains an error at `error`, on that line and up to that word. */
static Found find_on_line(Text text, size_t error, Syntax syntax, bool *is_quoted) {
    size_t last = error;
    while (syntax != SYNTAX_YAML && last < text.length && !is_one_of(text, last, " \t\r\n\"',:{") &&
           last < error + 64)
        last++;
    char quote = 0;
    for (size_t at = line_start(text, error); at <= last && at < text.length; at++) {
        char byte = text.data[at];
        Found found = placeholder_at(text, at);
        *is_quoted = quote;
        if (found.kind && breaks_syntax(text, found, error, quote, syntax))
            return found;
        if (quote == '"' && byte == '\\')
            at++;
        else if (quote ? byte == quote : byte == '"' || byte == '\'')
            quote = (char)(quote ? 0 : byte);
        else if (!quote && byte == '#')
            break;
    }
    return (Found){0};
}

/* A line that is only a placeholder can pass for text or a comment, and spoil the next line. One
 * that is indented further than the error may be part of a block of text. */
static Found find_on_line_before(Text text, size_t error) {
    size_t line = line_start(text, error), end = skip_space_back(text, line, " \t\r\n");
    size_t before = line_start(text, end), start = skip_blanks(text, before);
    Found found = end ? placeholder_at(text, start) : (Found){0};
    bool fits = found.end == end && start - before <= skip_blanks(text, line) - line;
    return fits && text.data[start] != '#' ? found : (Found){0};
}

static bool blame_template(ReadError *error, Text record, size_t base, Syntax syntax) {
    bool is_quoted;
    size_t offset = error->offset - base;
    Found found = find_on_line(record, offset, syntax, &is_quoted);
    if (!found.kind) {
        is_quoted = false;
        found = find_on_line_before(record, offset);
    }
    if (!found.kind && error->has_related && error->related >= base) {
        found = placeholder_at(record, error->related - base);
        found.kind = is_one_of(record, found.start, "{[") ? found.kind : NULL;
    }
    if (!found.kind)
        return false;
    static const char START[] = "this looks like a template, not";
    if (is_quoted)
        read_fail(error, READ_MALFORMED, error->offset,
                  "%s %s; render it first, or escape the quotes that are inside other quotes",
                  START, syntax_title(syntax));
    else
        read_fail(error, READ_MALFORMED, base + found.start,
                  "%s %s; render it first, or put quotes around a value that starts with \"%s\"",
                  START, syntax_title(syntax), found.kind->opener);
    return true;
}

/* Only TOML can have a fence at the start of a line, inside a string. */
static bool blame_fence(ReadError *error, Text record, size_t base, Syntax syntax) {
    size_t line = line_start(record, error->offset - base);
    bool is_first_line = !skip_space_back(record, line, " \t\r\n");
    for (size_t at = 0; at < record.length; at += text_find(text_from(record, at), '\n') + 1) {
        Text rest = text_from(record, at == line ? skip_blanks(record, at) : at);
        bool is_fence = text_starts_with(rest, TEXT("```")) || text_starts_with(rest, TEXT("~~~"));
        if (is_fence && (syntax != SYNTAX_TOML || at == line || is_first_line)) {
            read_fail(error, READ_MALFORMED, base + (size_t)(rest.data - record.data),
                      "this is a Markdown code fence, not %s; keep only what is between the fences",
                      syntax_title(syntax));
            return true;
        }
    }
    return false;
}

Cause read_error_name_cause(ReadError *error, Text source, Text record, Syntax syntax) {
    if (!record.length)
        return CAUSE_NONE;
    size_t base = (size_t)(record.data - source.data);
    if (error->offset < base || error->offset > base + record.length || syntax == SYNTAX_MARKDOWN)
        return CAUSE_NONE;
    if (blame_fence(error, record, base, syntax))
        return CAUSE_FENCE;
    return blame_template(error, record, base, syntax) ? CAUSE_TEMPLATE : CAUSE_NONE;
}

bool has_template_placeholder(Text source) {
    for (size_t at = 0; at < source.length; at++)
        if (is_one_of(source, at, "{<") && placeholder_at(source, at).kind)
            return true;
    return false;
}
