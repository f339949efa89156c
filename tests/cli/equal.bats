#!/usr/bin/env bats
# jsv equal.

load ../support/setup

@test "syntax, key order and the spelling of numbers do not count" {
    write a.json '{"a": [1.0, "x"], "b": {"c": 100}}'
    write b.yaml 'b: {c: 1e2}' 'a: [1, x]'
    write c.toml 'a = [1, "x"]' 'b.c = 100'
    run -0 jsv equal a.json b.yaml
    assert_output ''
    run -0 jsv equal c.toml - <a.json
}

@test "the first difference is named, with its place in each file" {
    write a.json '{"a/b": [1, 2], "c": 3}'
    write b.yaml 'c: 4' 'a/b: [1, "2"]'
    run -1 jsv equal a.json b.yaml
    assert_output 'different at /a~1b/1: 2 in a.json:1:13, but "2" in b.yaml:2:10'
    run -1 jsv equal -q a.json b.yaml
    assert_output ''
}

@test "a member that only one side has is a difference" {
    run -1 jsv equal <(echo '{}') <(echo '{"a": null}')
    assert_output --partial 'different at /a: nothing in'
}

@test "numbers are compared exactly" {
    run -1 jsv equal <(echo 9007199254740993) <(echo 9007199254740992)
}

@test "streams are compared document by document" {
    write a.ndjson 1 '{"a": 2}'
    write b.yaml 1 --- 'a: 2'
    run -0 jsv equal a.ndjson b.yaml
    run -1 jsv equal a.ndjson - <<<'1 {"a": 3}'
    assert_output --partial 'a.ndjson:2:7'
    run -1 jsv equal a.ndjson - <<<1
    assert_output --partial 'different numbers of documents'
}

@test "files that are malformed, empty or missing are never equal" {
    write bad.json '{"a": 1,}'
    run -1 jsv equal bad.json bad.json
    assert_output --partial 'bad.json:1:'
    touch empty.ndjson
    run -1 jsv equal empty.ndjson empty.ndjson
    run -4 jsv equal missing.json missing.json
}

@test "a JSON text sequence is compared record by record" {
    printf '\x1e{"a":\n1}\n\x1e2\n' >a.seq
    write b.yaml 'a: 1' --- 2
    run -0 jsv equal a.seq b.yaml
    write b.yaml 'a: 1' --- 3
    run -1 jsv equal a.seq b.yaml
    assert_output --partial '2 in a.seq:3:2'
}
