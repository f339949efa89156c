#!/usr/bin/env bats
# --ignore and "# jsv: ignore": what they accept, and what they must not hide.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

stderr=

setup() {
    enter_empty_folder
    write s.json '{"properties": {"a": {"type": "integer"}, "b": {"type": "integer"}, "note": true,
        "list": {"items": {"type": "integer"}}, "box": {"required": ["lid"],
        "properties": {"size": {"type": "integer"}}}}, "additionalProperties": false}'
}

@test "--ignore takes a keyword, with or without a pointer, and counts what it accepts" {
    write d.json '{"a": "x", "list": ["y", "z"], "c": 1}'
    run -1 --separate-stderr jsv validate --ignore 'type:/list/*' --ignore additionalProperties s.json d.json
    assert_output --regexp '^d.json:1:7: .*at /a]$'
    assert_equal "$stderr" '1 file: 1 invalid; 3 faults accepted by an ignore'
    run -0 --separate-stderr jsv validate --ignore type --ignore additionalProperties:/c s.json d.json
    assert_output ''
    run -0 jsv validate -q --ignore type --ignore additionalProperties s.json d.json
    run -1 jsv validate -q --ignore 'type:/*' --ignore additionalProperties s.json d.json
}

@test "an empty pointer is the root alone, and a pointer must start with a slash" {
    write s.json '{"required": ["x"], "properties": {"in": {"required": ["y"]}}}'
    run -1 --separate-stderr jsv validate --ignore required: s.json <<<'{"in": {}}'
    assert_output --regexp '^[^x]*"y".*at /in]$'
    run -2 jsv validate --ignore required:in s.json <<<'{}'
    run -2 jsv validate --ignore /in s.json <<<'{}'
}

@test "an ignore cannot accept a syntax error" {
    run -1 jsv validate --ignore syntax s.json <<<'{"a": }'
}

@test "accepted faults use up no room under --max-errors" {
    jq -n '{list: [range(500) | "x"], b: "wrong"}' >d.json
    for limit in --max-errors=1 --first-error --max-errors=200; do
        run -1 --separate-stderr jsv validate --ignore 'type:/list/*' $limit s.json d.json
        assert_output --regexp '^[^/]*at /b]$'
    done
    write s.json '{"items": {"type": "integer", "minimum": 0}}'
    jq -n '[range(50000) | "x"] + [-1]' >d.json
    run -1 --separate-stderr jsv validate --ignore type s.json d.json
    assert_output --regexp '^[^/]*minimum at /50000]$'
}

@test "a fault that was held back as an echo comes out once its cause is accepted" {
    write s.json '{"required": ["kind"], "if": {"properties": {"kind": {"const": "disk"}}},
        "then": {"properties": {"size": {"type": "integer"}}}}'
    run -1 --separate-stderr jsv validate s.json <<<'{"size": "big"}'
    refute_output --partial /size
    run -1 --separate-stderr jsv validate --ignore required s.json <<<'{"size": "big"}'
    assert_output --partial 'type at /size'
}

@test "a record whose faults are all accepted passes, but the standard's verdict stands" {
    write d.ndjson '{"c": 1}' '{"a": "x"}'
    run -1 --separate-stderr jsv validate --ignore additionalProperties --pass valid s.json d.ndjson
    assert_output '{"c": 1}'
    run -1 --separate-stderr jsv validate --ignore additionalProperties -o json s.json d.ndjson
    holds 'it.valid && it.accepted === 1 && !all[1].valid && !("accepted" in all[1])'
    jsv validate "$ROOT/schemas/output.json" <<<"$output"
    for format in flag basic; do
        run -0 --separate-stderr jsv validate --ignore additionalProperties -o $format s.json <<<'{"c": 1}'
        holds '!it.valid && it.accepted === 1'
    done
}

@test "a comment accepts its own line, or the next if it stands alone" {
    write d.yaml 'a: x  # jsv: ignore (the schema is stale)' 'b: y' '# jsv: ignore' 'c: 1' 'd: 1'
    run -1 --separate-stderr jsv validate s.json d.yaml
    assert_equal "$(cut -d: -f2 <<<"$output" | xargs)" '2 5'
    assert_regex "$stderr" '2 faults accepted by a comment'
    sed 's/$/\r/' d.yaml >windows.yaml
    run -1 --separate-stderr jsv validate s.json windows.yaml
    assert_equal "$(cut -d: -f2 <<<"$output" | xargs)" '2 5'
    write d.toml 'a = "x" # jsv: ignore'
    write d.jsonc '{' '// jsv: ignore' '"a": "x",' '"b": "y" // jsv: ignore' '}'
    write d.json5 '{a: "x"} // jsv: ignore'
    run -0 jsv validate s.json d.toml d.jsonc d.json5
}

@test "a comment beside a key accepts its mapping's own fault, and not those inside" {
    write d.yaml 'box: # jsv: ignore' '  size: big'
    run -1 --separate-stderr jsv validate s.json d.yaml
    assert_output --regexp '^d.yaml:2:9: [^/]*type at /box/size]$'
}

@test "a string that looks like the comment accepts nothing" {
    write quoted.yaml 'a: "x # jsv: ignore"'
    write block.yaml 'note: |' '  # jsv: ignore' 'a: x'
    write quoted.jsonc '{"a": "// jsv: ignore"}'
    write other.yaml 'a: x # jsv: ignored'
    for file in quoted.yaml block.yaml quoted.jsonc other.yaml; do
        run -1 jsv validate s.json $file
    done
    write both.yaml 'a: "# jsv: ignore" # jsv: ignore'
    run -0 jsv validate s.json both.yaml
}

@test "a comment works in a later document of a stream" {
    write d.yaml 'a: 1' '---' '# jsv: ignore' 'a: x' '---' 'a: y'
    run -1 --separate-stderr jsv validate s.json d.yaml
    assert_output --regexp '^d.yaml:6:4: [^/]*/a]$'
}

@test "warnings are ignored as faults are" {
    write s.json '{"properties": {"replicas": true, "old": {"deprecated": true}}}'
    write d.yaml 'replcias: 1' 'old: 1 # jsv: ignore'
    run -1 jsv validate --warnings error s.json d.yaml
    run -0 jsv validate --warnings error --ignore typo s.json d.yaml
}
