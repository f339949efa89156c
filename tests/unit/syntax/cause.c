/* Templates and Markdown fences as the causes of syntax errors. */
#include "syntax/cause.h"
#include "support/check.h"
#include "support/documents.h"

static Sample sample;

/* Checks the cause of the error in `text`, and that it is placed at the first `blamed`. */
static void check_cause(Syntax syntax, const char *text, Cause cause, const char *blamed) {
    Text source = sample_source(&sample, text_of(text));
    ReadError *error = &sample.error;
    bool is_right =
        document_read(&sample.document, source, syntax, &READ_DEFAULTS, error) == READ_MALFORMED &&
        read_error_name_cause(error, source, source, syntax) == cause &&
        (!blamed || error->offset == text_search(source, text_of(blamed))) &&
        (cause == CAUSE_TEMPLATE) == (strstr(error->message, "template") != NULL);
    if (!CHECK(is_right))
        printf("# at %zu: %s\n", error->offset, error->message);
}

static void a_template_is_named_in_JSON(void) {
    check_cause(SYNTAX_JSON, "{\"a\": \"{{ b }}\", \"c\": {{ d }}}", CAUSE_TEMPLATE, "{{ d");
    check_cause(SYNTAX_JSON, "{\n{% if a %}\n}", CAUSE_TEMPLATE, "{%");
    check_cause(SYNTAX_JSON, "[1, <%= port %>]", CAUSE_TEMPLATE, "<%");
    check_cause(SYNTAX_JSON, "{\"port\": ${PORT}}", CAUSE_TEMPLATE, "${");
    check_cause(SYNTAX_JSON, "{\"port\": 80${N}}", CAUSE_TEMPLATE, "${");
    check_cause(SYNTAX_JSON, "{\"port\": $PORT}", CAUSE_TEMPLATE, "$");
    check_cause(SYNTAX_JSONC, "[@VERSION@]", CAUSE_TEMPLATE, "@");
    check_cause(SYNTAX_JSON, "[\"{{ get \"a\" }}\"]", CAUSE_TEMPLATE, "a\"");
}

static void a_template_is_named_in_YAML(void) {
    check_cause(SYNTAX_YAML, "a: 1\n{{- if .b }}\nc: 2", CAUSE_TEMPLATE, "{{");
    check_cause(SYNTAX_YAML, "a: 1\n{# note #}\nc: 2", CAUSE_TEMPLATE, "{#");
    check_cause(SYNTAX_YAML, "<% if b %>\nc: 2", CAUSE_TEMPLATE, "<%");
    check_cause(SYNTAX_YAML, "a: 1\n<% end %>\nc: 2", CAUSE_TEMPLATE, "<%");
    check_cause(SYNTAX_YAML, "a: <%= b ? 1 : 2 %>", CAUSE_TEMPLATE, "<%");
    check_cause(SYNTAX_YAML, "a: [${B}]", CAUSE_TEMPLATE, "${");
    check_cause(SYNTAX_YAML, "a:\n  b: c\n  ${MORE}\n  d: e", CAUSE_TEMPLATE, "${");
}

static void a_template_is_named_in_TOML(void) {
    check_cause(SYNTAX_TOML, "a = {{ b }}", CAUSE_TEMPLATE, "{{");
    check_cause(SYNTAX_TOML, "{% if a %}\nb = 1", CAUSE_TEMPLATE, "{%");
    check_cause(SYNTAX_TOML, "a = [\n  {# each #}\n  1,\n]", CAUSE_TEMPLATE, "{#");
    check_cause(SYNTAX_TOML, "a = ${B}", CAUSE_TEMPLATE, "${");
}

static void a_placeholder_that_does_no_harm_is_not_blamed(void) {
    check_cause(SYNTAX_JSON, "[\"${A}\" \"{{ b }}\"]", CAUSE_NONE, NULL);
    check_cause(SYNTAX_JSON, "{$ref: 1}", CAUSE_NONE, NULL);
    check_cause(SYNTAX_JSON, "{{\"a\": 1}}", CAUSE_NONE, NULL);
    check_cause(SYNTAX_YAML, "run: echo ${{ a }}: b", CAUSE_NONE, NULL);
    check_cause(SYNTAX_YAML, "on: [${{ a }}]", CAUSE_NONE, NULL);
    check_cause(SYNTAX_YAML, "home: ${HOME}: b", CAUSE_NONE, NULL);
    check_cause(SYNTAX_YAML, "a: \"{{ b | f('\\d') }}\"", CAUSE_NONE, NULL);
    check_cause(SYNTAX_YAML, "a: |\n   {{ b }}\n c: 1", CAUSE_NONE, NULL);
    check_cause(SYNTAX_TOML, "a = # {{ b }}", CAUSE_NONE, NULL);
}

static void a_fence_is_named_in_every_syntax(void) {
    check_cause(SYNTAX_JSON, "```json\n{}\n```\n", CAUSE_FENCE, "```");
    check_cause(SYNTAX_JSON, "Here it is:\n\n```\n{}\n```\n", CAUSE_FENCE, "```");
    check_cause(SYNTAX_JSON, "{}\n```", CAUSE_FENCE, "```");
    check_cause(SYNTAX_YAML, "~~~yaml\na: 1\n~~~", CAUSE_FENCE, "~~~");
    check_cause(SYNTAX_TOML, "```toml\na = 1\n```", CAUSE_FENCE, "```");
    check_cause(SYNTAX_TOML, "a = '''\n```\n'''\nb", CAUSE_NONE, NULL);
    check_cause(SYNTAX_YAML, "a: |\n  ```\nb", CAUSE_NONE, NULL);
}

int main(void) {
    RUN(a_template_is_named_in_JSON);
    RUN(a_template_is_named_in_YAML);
    RUN(a_template_is_named_in_TOML);
    RUN(a_placeholder_that_does_no_harm_is_not_blamed);
    RUN(a_fence_is_named_in_every_syntax);
    sample_free(&sample);
    return check_finish();
}
