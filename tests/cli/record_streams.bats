#!/usr/bin/env bats
# Streams of YAML documents and JSON text sequences, and what a pipe or a schema says of the syntax.

load ../support/setup
load ../support/records

# documents COUNT
documents() {
    seq -f $'---\nid: %.0f\nname: |\n  --- no marker' "$1"
}

@test "a YAML document is answered as soon as it ends" {
    converse jsv validate record.json -i yaml
    say 'id: -1' '---'
    hear
    assert_output --regexp '^<stdin>:1:5: '
    say 'id: -2' '...'
    hear
    assert_output --regexp '^<stdin>:3:5: '
    hang_up
    assert_ends_with 1
}

@test "a long YAML stream needs little memory, and keeps its line numbers" {
    { documents 500000 && printf -- '---\rname: x\rid: -1\r'; } >data.yaml
    run -1 within_megabytes 16 jsv validate record.json data.yaml -j 1
    assert_output --regexp '^data.yaml:2000003:5: '
}

@test "--max-size applies to each YAML document, and the next is still checked" {
    { documents 2 && echo '---' && seq -f 'key%.0f: 1' 60000 && printf -- '---\nid: -1\n...\n'; } >data
    run -4 from data jsv validate record.json -i yaml --max-size 1K
    assert_line --regexp '^<stdin>:9:1: .*--max-size'
    assert_line --regexp '^<stdin>:60011:5: .*minimum'
    assert_equal "${#lines[@]}" 2
}

@test "--allow-empty skips empty YAML documents, and no other fault" {
    write data.yaml '---' '# nothing' '---' 'id: 1' '---' 'null' '---' '...'
    run -1 jsv validate record.json data.yaml -o json
    assert_equal "${#lines[@]}" 4
    run -1 jsv validate record.json data.yaml -o json --allow-empty
    assert_verdicts '4:valid 6:type'
}

@test "a template is named once for a file, and its other faults are still shown" {
    write data.yaml '{{- if .A }}' 'id: 1' '---' '{{- if .B }}' 'id: 1' '---' 'id: -1' '---' 'id: [}'
    run -1 jsv validate record.json data.yaml data.yaml
    assert_equal "$(cut -d : -f 2 <<<"$output" | xargs)" '1 7 9 1 7 9'
    write data.ndjson '```json' '{"id": -1}' '```'
    run -1 jsv validate record.json data.ndjson
    assert_equal "$(cut -d : -f 2 <<<"$output" | xargs)" '1 2'
}

@test "YAML on a pipe is one error, and JSON after it is still checked" {
    run -1 piped '# config\nid: 1\ntags:\n  - a\n  - {"b": 1}\n---\nid: 2\n{"id": -1}\n'
    assert_line -n 0 --regexp '^<stdin>:1:1: .*YAML.*--input yaml'
    assert_line -n 1 --regexp '^<stdin>:8:8: .*minimum'
    assert_equal "${#lines[@]}" 2
    documents 30000 >data
    run -1 from data jsv validate record.json
    assert_equal "${#lines[@]}" 1
}

@test "a JSON text sequence is known by its first byte" {
    printf '\x1e{"id": 1}\n\x1e{\n"id": -1\n}\n\x1e\x1e{"id": \n\x1e{"id": 2} 3\n\x1e{"id": 4}\n5\n\x1e6' >data.json
    run -1 jsv validate record.json data.json -o json
    assert_verdicts '1:valid 2:minimum 5:syntax 6:syntax 7:valid 8:syntax 9:syntax'
    expected=${output//data.json/<stdin>}
    run -1 from data.json sabotaged SABOTAGE_SPLIT=3 jsv validate record.json -o json
    assert_output "$expected"
    run -1 piped '{"id": 1}\n' -i json-seq
    assert_output --partial 0x1E
}

@test "a record of a sequence is answered at its line feed, and --pass copies its separator" {
    converse jsv validate record.json --pass valid
    say $'\x1e{"id": 1}'
    hear
    assert_output $'\x1e{"id": 1}'
    hang_up
    assert_ends_with 0
}

@test "a schema allows comments and trailing commas, each only if it says so" {
    write comment.json '{' '// why' '"a": 1}'
    write comma.json '{"a": 1,}'
    write schema.json '{"allowComments": true}'
    run -0 jsv validate schema.json comment.json
    run -0 from comment.json jsv validate schema.json
    run -1 jsv validate schema.json comment.json -i json
    run -1 jsv validate schema.json comma.json
    write schema.json '{"allowTrailingCommas": true, "properties": {"a": false}}'
    run -1 jsv validate schema.json comment.json comma.json -o json
    assert_verdicts '1:syntax 1:properties'
}

@test "NaN on a line of a pipe gets the advice that it does in NDJSON" {
    run -1 piped '{"id": 1}\n{"id": NaN}\n' -i ndjson
    expected=$output
    run -1 piped '{"id": 1}\n{"id": NaN}\n'
    assert_output "$expected"
}
