#!/usr/bin/env bats
# jsv check: a schema for each document of a YAML file.
# shellcheck disable=SC2016

load ../support/setup
load ../support/discover

setup() {
    enter_empty_folder
    write ../cat.json '{"required": ["purrs"]}'
    write ../dog.json '{"required": ["barks"]}'
    CAT='# yaml-language-server: $schema=../cat.json'
    DOG='# yaml-language-server: $schema=../dog.json'
}

@test "each document has its own modeline, after, on or above its marker" {
    write after.yaml --- "$CAT" 'purrs: 1' --- "$DOG" 'purrs: 1'
    write on.yaml "--- $CAT" 'purrs: 1' "--- $DOG" 'purrs: 1'
    write above.yaml "$CAT" --- 'purrs: 1' "$DOG" --- 'purrs: 1' "$CAT" --- 'purrs: 1'
    run -1 check
    assert_equal "$(cut -d: -f1,2 <<<"$output" | xargs)" 'above.yaml:6 after.yaml:6 on.yaml:4'
    assert_equal "$(grep -c barks <<<"$output")" 3
}

@test "a later document keeps the first modeline, unless it is of another kind" {
    write a.yaml "$CAT" 'purrs: 1' --- "$DOG" 'barks: 1' --- 'barks: 1' --- '# nothing'
    run -1 --separate-stderr check
    assert_output --regexp '^a.yaml:7:1: .*purrs[^:]*$'
    write a.yaml "$CAT" 'kind: Cat' 'purrs: 1' --- 'kind: Dog'
    run -0 check
    assert_line 'a.yaml:5:1: warning: skipped: no schema was found'
    run -3 check a.yaml
}

@test "the short forms of a modeline count, and none outranks everything but a rule" {
    write a.yaml '# $schema: ../cat.json' 'x: 1'
    write b.yaml 'x:' '  # yaml-language-server: $schema: ../cat.json' '  y: 1'
    run -1 check
    assert_equal "${#lines[@]}" 2
    catalog 'cat *.yaml'
    write c.yaml '# yaml-language-server: $schema=none' '$schema: ../dog.json'
    run -0 with_catalog c.yaml
}

@test "a relative file URI starts from the file's folder" {
    write d/a.toml '#:schema file://../../cat.json' 'barks = 1'
    run -1 check
    assert_output --partial purrs
}

@test "a URI that only an editor can read is skipped aloud, unless it is mapped" {
    write a.json '{"$schema": "vscode://schemas/cat"}'
    run -0 check a.json
    assert_line --partial 'a.json:1:13: warning: skipped: only an editor'
    run -1 check --map vscode://schemas/=../ a.json
}

@test "front matter may declare a schema, but a walk leaves Markdown to rules and globs" {
    write post.md --- "$CAT" 'barks: 1' --- text
    write a.json '{"$schema": "../cat.json", "purrs": 1}'
    run -0 check
    run -0 check --skip-unknown post.md
    run -1 check post.md
    run -1 check '*.md'
}

@test "the output does not depend on the number of threads" {
    write ../bad.json '{"minLength": -1}'
    for i in {1..40}; do
        write "$i.yaml" "$CAT" "text: $(printf '%020000d' 0)x" --- '$schema: ../bad.json' --- \
            "\$schema: gone$((i % 3)).json"
    done
    run -3 check -v -j1
    one=$output
    run -3 check -v -j4
    assert_output "$one"
}
