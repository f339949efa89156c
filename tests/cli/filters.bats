#!/usr/bin/env bats
# Runs that do more than report: --pass, --expect-invalid, the trace file, and pruning a stream.

load ../support/setup
load ../support/records

@test "--pass valid copies the valid lines byte for byte, and reports on standard error" {
    printf ' {"id" : 1.0 } \r\n{"id": -2}\noops\n\n{"id":5}' >data.ndjson
    for input in data.ndjson -; do
        run -1 bash -c "jsv validate record.json --pass valid $input <data.ndjson >passed"
        assert_equal "${#lines[@]}" 2
        printf ' {"id" : 1.0 } \r\n{"id":5}' | cmp - passed
    done
}

@test "--pass valid and --pass invalid share out every line" {
    records lines 20000 | grep -av '^\s*$' >data.ndjson
    for which in valid invalid; do
        jsv validate record.json data.ndjson -q --pass "$which" >"$which.ndjson" || true
    done
    sort valid.ndjson invalid.ndjson | cmp - <(sort data.ndjson)
    run -0 jsv validate record.json valid.ndjson
}

@test "--pass keeps a pretty-printed value whole, broken or not" {
    stream='{\n  "id": 1\n}\n{\n  "id": x,\n  "name": "a"\n}\n'
    run -1 --separate-stderr piped "$stream" --pass valid
    assert_output $'{\n  "id": 1\n}'
    run -1 --separate-stderr piped "$stream" --pass invalid
    assert_output $'{\n  "id": x,\n  "name": "a"\n}'
}

@test "--pass keeps records apart that had no line end between them" {
    printf '{"id": 1}' >one.json
    run -0 piped '{"id": 2}{"id": 3}' one.json - --pass valid
    assert_output $'{"id": 1}\n{"id": 2}\n{"id": 3}'
}

@test "--pass keeps YAML documents apart" {
    write a.yaml 'id: 1' '---' 'id: -2' '---' 'id: 3'
    write b.yaml 'id: 4'
    run -1 --separate-stderr jsv validate record.json a.yaml b.yaml --pass valid
    assert_output $'id: 1\n---\nid: 3\n---\nid: 4'
}

@test "--expect-invalid passes only if every instance is well-formed and invalid" {
    run -0 piped '{"id": -1}\n{}\n' --expect-invalid
    assert_output ''
    run -1 piped '{"id": -1}\n{"id": 2}\n' --expect-invalid
    assert_output --regexp '^<stdin>:2:1: [^<]*$'
    run -1 piped '{"id": -1}\n{"id":\n' --expect-invalid
    run -1 piped '' --expect-invalid
    run -1 piped '{"id": 2}' --expect-invalid --quiet
}

@test "--trace=FILE puts the steps there and nowhere else" {
    run -0 piped '{"id": 1}\n' --trace=steps
    assert_output ''
    run -0 jq -r 'select(.keyword == "minimum").instanceLocation' steps
    assert_output '/id'
}

@test "jsv prune prints a line for each record, and faults on standard error" {
    write data.ndjson '{"x": 0, "id": 1.50}' '{"id":' '{"name": 3, "id": -1, "y": 0}'
    run -1 --separate-stderr jsv prune record.json data.ndjson
    assert_output $'{"id":1.50}\n{"name":3,"id":-1}'
    assert_regex "${stderr:?}" '^data.ndjson:2:'
}

@test "jsv prune refuses Infinity and NaN, and prints the other documents" {
    write data.yaml 'id: 1' 'dropped: .nan' '---' 'id: .inf' '---' 'id: 3'
    run -4 --separate-stderr jsv prune record.json data.yaml
    assert_output $'{"id":1}\n{"id":3}'
    assert_regex "${stderr:?}" '^data.yaml:4:5: .*Infinity'
}

@test "--prune validates what is left, at its place in the input" {
    run -1 piped '{"x": 0, "id": 1}\n{"x": 0, "id": -2}\n' --prune
    assert_output --regexp '^<stdin>:2:16: error: -2 is less[^<]*$'
}
