#!/usr/bin/env bats
# For streams with many bad records: -o summary, --rejects, --max-invalid and --hide-values.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

stderr=

setup() {
    enter_empty_folder
    write s.json '{"required": ["id"], "properties": {"id": {"minimum": 0},
        "tags": {"items": {"type": "string"}}, "key": {"writeOnly": true, "minLength": 30}}}'
    write mixed.ndjson '{"id": 1}' '{"id":  -1}' '{"id": 2}' '{"id": "é\t' '{"id": 3}'
}

@test "summary has a line for each kind of fault, commonest first, the same on any threads" {
    jq -cn 'range(60000) | if . % 3 == 0 then {id: ., tags: ["a", ., .]} elif . % 1000 == 1 then {id: -.} else {id: .} end' >d.ndjson
    run -1 --separate-stderr jsv validate -j 1 -o summary s.json d.ndjson
    assert_equal "${#lines[@]}" 2
    assert_line --index 0 --regexp '^40000  /tags/\*  .*string.* \[type]  d.ndjson:1, 4, 7, \.\.\.$'
    assert_line --index 1 --regexp '^   40  /id      .*minimum 0 \[minimum]  d.ndjson:2, 1002, 3002, \.\.\.$'
    assert_equal "$stderr" '60000 instances in 1 file: 39960 valid, 20040 invalid'
    assert_equal "$(jsv validate -j 4 -o summary s.json <d.ndjson 2>/dev/null)" "${output//d.ndjson/<stdin>}"
}

@test "summary counts every fault of an instance, and syntax errors, and is silent if all is valid" {
    jq -cn '{id: 1, tags: [range(1000)]}' >long.json
    run -1 --separate-stderr jsv validate -o summary s.json long.json mixed.ndjson
    assert_line --index 0 --regexp '^1000  /tags/\* .* long.json:1$'
    assert_line --regexp '^   1  \(root\) .*\[syntax]  mixed.ndjson:4$'
    run -0 jsv validate -o summary s.json <<<'{"id": 1}'
    assert_output ''
}

@test "summary stays short when keys are data, and still counts every fault" {
    write s.json '{"additionalProperties": {"type": "string"}, "required": ["id"]}'
    { jq -cn 'range(5000) | {id: "", "user\(.)": 1}' && yes '{}' | head -n 9; } >d.ndjson
    run -1 --separate-stderr jsv validate -o summary s.json d.ndjson
    assert [ "${#lines[@]}" -lt 300 ]
    assert_line --index 1 --regexp '^ +9 .*required'
    assert_equal "$(awk '{ sum += $1 } END { print sum }' <<<"$output")" 5009
}

@test "on a terminal, many faults end with the commonest kinds, and few do not" {
    jq -cn 'range(30) | {id: (-1 - .)}' >d.ndjson
    run -1 on_terminal 'jsv validate s.json d.ndjson'
    assert_line --index -3 'The commonest of 30 faults:'
    assert_line --index -2 --regexp '^30  /id '
    run -1 on_terminal 'jsv validate s.json mixed.ndjson'
    refute_output --partial commonest
}

@test "one pass over a pipe splits good records from bad ones, with their reasons" {
    write bad.ndjson 'from an earlier run, and longer than what will be written' "$(seq 1000)"
    run -1 --separate-stderr bash -c 'cat mixed.ndjson | jsv validate -q -i ndjson --pass valid --rejects bad.ndjson s.json'
    lines_are '{"id": 1}' '{"id": 2}' '{"id": 3}'
    run -0 jq -r '"\(.line) \(.errors[0].keyword) \(.record)"' bad.ndjson
    lines_are '2 minimum {"id":  -1}' '4 syntax {"id": "é\t'
    jsv validate "$ROOT/schemas/output.json" bad.ndjson
}

@test "--rejects - takes standard output, and the report goes to standard error" {
    run -1 --separate-stderr jsv validate --rejects - s.json mixed.ndjson
    holds 'all.length === 2 && all.every(one => one.record)'
    assert_regex "$stderr" 'mixed.ndjson:2:9: error'
    run -2 jsv validate --rejects - --pass valid s.json mixed.ndjson
}

@test "--rejects never overwrites an input, by any name" {
    mkdir data
    cp mixed.ndjson data/kept.ndjson
    ln -s data/kept.ndjson link
    write outer.json '{"$ref": "s.json"}'
    cp s.json s.kept
    run -2 jsv validate --rejects link s.json data/kept.ndjson
    run -2 jsv validate --rejects link s.json data
    run -2 jsv validate --rejects link s.json 'data/*'
    run -2 jsv validate --rejects link s.json <data/kept.ndjson
    run -2 jsv validate --rejects s.json 's.json#' data
    run -2 jsv validate --rejects s.json outer.json data
    cmp mixed.ndjson data/kept.ndjson
    cmp s.json s.kept
    run -2 jsv validate --rejects data/new.ndjson s.json data
    assert [ ! -e data/new.ndjson ]
}

@test "a failed write of rejects is exit 4, whatever --max-invalid allows" {
    run -4 jsv validate --rejects missing/bad.ndjson s.json mixed.ndjson
    run -4 jsv validate --rejects /dev/full --max-invalid 100% s.json mixed.ndjson
}

@test "--max-invalid counts invalid and malformed instances, and says so" {
    for limit in 2 40% 100%; do
        run -0 jsv validate --max-invalid $limit s.json mixed.ndjson
        assert_line --partial "2 of 5 instances (40%) invalid or malformed: within --max-invalid $limit"
    done
    for limit in 0 1 39.9%; do
        run -1 jsv validate --max-invalid $limit s.json mixed.ndjson
    done
    for limit in % -1 101% 1.5 x; do
        run -2 jsv validate --max-invalid $limit s.json mixed.ndjson
    done
}

@test "--max-invalid never covers input that was not checked" {
    jq -cn 'range(20000) | {id: .}' | gzip | head -c 9000 >cut.ndjson.gz
    run -1 jsv validate --max-invalid 100% s.json cut.ndjson.gz
    run -1 jsv validate --max-invalid 5 s.json </dev/null
    run -4 jsv validate --max-invalid 5 s.json mixed.ndjson absent.json
    run -2 jsv validate --max-invalid 5 --fail-fast s.json mixed.ndjson
}

@test "--hide-values keeps values and source text out of every format" {
    write d.ndjson '{"id": -4711, "tags": [4711], "near": "Vera"}' '{"id": Vera}' '{"id": 04711}' \
        '{"id": "Vera" "Vera"}' '{"Vera": 1, "Vera": 2}'
    for format in text pretty summary json basic detailed verbose github gitlab sarif junit; do
        run -1 jsv validate --hide-values --trace -o $format s.json d.ndjson
        refute_output --regexp '4711|Vera'
        assert_output --partial /id
    done
}

@test "a secret is masked in the excerpt of a neighbour's fault, and beside a syntax error" {
    write d.json '{"key": "hunter2", "id": -1}'
    run -1 jsv validate -o pretty s.json d.json
    assert_line '  1 | {"key": ***, "id": -1}'
    assert_line '    |                    ^^ minimum at /id'
    assert_line '    |         ^^^ minLength at /key'
    write flow.yaml "{key: 'hunter2" "  hunter2', id: -1}"
    write nested.json '{"id": -1, "key": {"hunter2": ["hunter2"]}}'
    write d.toml 'id = -1' 'key = "hunter2" # was hunter2'
    write broken.json '{"key": "hunter2", id}'
    write bare.json '{"key": hunter2}'
    run -1 jsv validate -o pretty s.json d.json flow.yaml nested.json d.toml broken.json bare.json
    refute_output --partial hunter2
}
