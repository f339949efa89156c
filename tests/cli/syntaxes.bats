#!/usr/bin/env bats
# Choosing a file's syntax, front matter, and input that is not plain data.
# shellcheck disable=SC2016 # backquotes and "${" are data here

load ../support/setup
load ../support/readers

setup() {
    enter_empty_folder
    write post.json '{"required": ["title"], "properties": {"title": {"type": "string"}}}'
}

@test "validate knows files by their names" {
    write tsconfig.json '// strict' '{"a": 1,}'
    assert_reads_as tsconfig.json '{"a": 1}'
    write .clang-tidy 'Checks: all'
    assert_reads_as .clang-tidy '{"Checks": "all"}'
}

@test "front matter in YAML or TOML has the lines of its file" {
    write a.md --- 'draft: true' 'title: 5' --- 'title: not data'
    assert_faults_at post.json a.md 3:8
    write b.markdown +++ '' 'title = 5' +++ '[not data'
    assert_faults_at post.json b.markdown 3:9
}

@test "Markdown with no front matter has no members" {
    write a.md '# Title'
    run -1 jsv validate post.json a.md
    assert_output --partial '"title"'
    run -0 jsv validate -i markdown post.json <<<$'---\ntitle: a\n---'
}

@test "a walk takes GeoJSON, and Markdown only by a glob" {
    mkdir site
    write site/a.md 'No front matter'
    write site/b.geojson '{"title": "b"}'
    run -0 jsv validate post.json site
    run -1 jsv validate post.json 'site/*.md'
}

@test "a template is named once for a file, in any syntax" {
    write a.yaml 'a: {{ b }}' --- '{% if c %}'
    assert_malformed a.yaml 1:4 template
    write a.ndjson '{"a": ${B}}' '{"a": ${C}}'
    assert_malformed a.ndjson 1:7 template
    write a.toml 'a = <%= b %>'
    assert_malformed a.toml 1:5 template
}

@test "a Markdown fence is named once" {
    write a.json '```json' '{}' '```'
    assert_malformed a.json 1:1 fence
    write a.ndjson '```' '{}' '```'
    assert_malformed a.ndjson 1:1 fence
}

@test "a line of NDJSON is not sent to a syntax that has no lines" {
    write a.ndjson '{"a": NaN}' '[0x10]' '[1] // b'
    run -1 jsv validate post.json a.ndjson
    assert_output --partial 'NaN is not a JSON value; write null'
    refute_output --partial 'input'
    run -1 jsv validate -i json5 post.json a.ndjson
    refute_output --partial 'input ndjson'
}
