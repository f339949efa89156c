/* Choosing a syntax, and reading one document in it. */
#include "support/check.h"
#include "support/documents.h"

static Sample sample;

static Text outcome(const char *text, Syntax syntax) {
    sample.status = document_read(&sample.document, sample_source(&sample, text_of(text)), syntax,
                                  &READ_DEFAULTS, &sample.error);
    return sample_outcome(&sample);
}

static void a_syntax_is_found_by_its_name(void) {
    CHECK(syntax_named(TEXT("json5")) == SYNTAX_JSON5);
    CHECK(syntax_named(TEXT("xml")) == SYNTAX_UNKNOWN);
}

static void an_extension_counts_in_any_case_and_under_compression(void) {
    CHECK(syntax_of_path(TEXT("a.b/c.YML")) == SYNTAX_YAML);
    CHECK(syntax_of_path(TEXT("log.jsonl.GZ")) == SYNTAX_NDJSON);
    CHECK(syntax_of_path(TEXT("a.toml.zst")) == SYNTAX_TOML);
    CHECK(syntax_of_path(TEXT("a.json/b")) == SYNTAX_UNKNOWN);
    CHECK(syntax_of_path(TEXT("json")) == SYNTAX_UNKNOWN);
    CHECK(syntax_of_path(TEXT("json.gz")) == SYNTAX_UNKNOWN);
}

static void a_well_known_name_outranks_its_extension(void) {
    CHECK(syntax_of_path(TEXT("web/tsconfig.base.json")) == SYNTAX_JSONC);
    CHECK(syntax_of_path(TEXT(".vscode/tasks.json")) == SYNTAX_JSONC);
    CHECK(syntax_of_path(TEXT("/a/.clang-format")) == SYNTAX_YAML);
    CHECK(syntax_of_path(TEXT(".vscode/deep/tasks.json")) == SYNTAX_JSON);
    CHECK(syntax_of_path(TEXT("my.vscode/tasks.json")) == SYNTAX_JSON);
    CHECK(syntax_of_path(TEXT("not-deno.json")) == SYNTAX_JSON);
    CHECK(syntax_of_path(TEXT("tsconfig/a.json")) == SYNTAX_JSON);
}

static void markdown_is_known_but_not_walked(void) {
    CHECK(syntax_of_path(TEXT("post.md")) == SYNTAX_MARKDOWN);
    CHECK(!syntax_is_walked(TEXT("post.md")));
    CHECK(syntax_is_walked(TEXT("coast.topojson")));
    CHECK(syntax_named(TEXT("topojson")) == SYNTAX_UNKNOWN);
}

static void only_the_front_matter_of_markdown_is_read(void) {
    CHECK_TEXT(outcome("---\r\na: 1\r\n--- \r\nb: [\xFF\n---\n", SYNTAX_MARKDOWN), "{\"a\":1}");
    CHECK_TEXT(outcome("---\na: 1\n...\ntext", SYNTAX_MARKDOWN), "{\"a\":1}");
    CHECK_TEXT(outcome("+++\na = 1\n+++", SYNTAX_MARKDOWN), "{\"a\":1}");
    CHECK_TEXT(outcome("---\n---\ntext", SYNTAX_MARKDOWN), "{}");
    CHECK_TEXT(outcome("# Title\n---\na: 1\n---\n", SYNTAX_MARKDOWN), "{}");
    CHECK(text_starts_with(outcome("+++\n\na = \n+++", SYNTAX_MARKDOWN), TEXT("3:5: ")));
    CHECK(text_starts_with(outcome("---\na: 1\n", SYNTAX_MARKDOWN),
                           TEXT("1:1: this front matter is never closed")));
}

static void every_syntax_gives_the_same_document(void) {
    CHECK_TEXT(outcome("{\"a\": [1]}", SYNTAX_UNKNOWN), "{\"a\":[1]}");
    CHECK_TEXT(outcome("{\"a\": [1,]}", SYNTAX_JSONC), "{\"a\":[1]}");
    CHECK_TEXT(outcome("{a: [+1]}", SYNTAX_JSON5), "{\"a\":[1]}");
    CHECK_TEXT(outcome("a:\n- 1\n", SYNTAX_YAML), "{\"a\":[1]}");
    CHECK_TEXT(outcome("a = [1]\n", SYNTAX_TOML), "{\"a\":[1]}");
}

static void a_schema_in_YAML_is_one_document(void) {
    CHECK_TEXT(outcome("# nothing\n", SYNTAX_YAML), "null");
    CHECK_TEXT(outcome("a: 1\n---\n", SYNTAX_YAML), "{\"a\":1}");
    CHECK(text_starts_with(outcome("a: 1\n---\nb: 2\n", SYNTAX_YAML), TEXT("2:1: a second YAML")));
}

static void the_size_limit_holds_in_every_syntax(void) {
    ReadOptions options = {.max_depth = 10, .max_size = 4};
    Text source = sample_source(&sample, TEXT("a = 1"));
    for (Syntax syntax = SYNTAX_JSON; syntax <= SYNTAX_MARKDOWN; syntax++)
        CHECK(document_read(&sample.document, source, syntax, &options, &sample.error) ==
              READ_OVER_LIMIT);
}

int main(void) {
    RUN(a_syntax_is_found_by_its_name);
    RUN(an_extension_counts_in_any_case_and_under_compression);
    RUN(a_well_known_name_outranks_its_extension);
    RUN(markdown_is_known_but_not_walked);
    RUN(only_the_front_matter_of_markdown_is_read);
    RUN(every_syntax_gives_the_same_document);
    RUN(a_schema_in_YAML_is_one_document);
    RUN(the_size_limit_holds_in_every_syntax);
    sample_free(&sample);
    return check_finish();
}
