#!/usr/bin/env bats
# jsv test.
# shellcheck disable=SC2016,SC2154

load ../support/setup

setup() {
    enter_empty_folder
    write schema.json '{"type": "integer"}'
    write tests/good.json '[{"description": "g", "schema": {"$ref": "../schema.json"}, "tests": [' \
        '{"description": "one", "data": 1, "valid": true},' \
        '{"description": "text", "data": "a", "valid": false}]}]'
    write tests/wrong.yaml '- description: numbers' '  schema: {minimum: 2}' '  tests:' \
        '    - {description: low, data: 1, valid: true}' \
        '    - {description: high, data: 3, valid: false}'
}

@test "passing tests print only their totals" {
    run -0 --separate-stderr jsv test tests/good.json
    assert_output ''
    assert_equal "$stderr" '2 passed, 0 failed'
}

@test "each failed test is one line, at its place, with the reason" {
    run -1 --separate-stderr jsv test tests
    assert_equal "${#lines[@]}" 2
    assert_line --regexp '^tests/wrong.yaml:4:7: error: numbers: low: expected valid, but 1 is less'
    assert_line 'tests/wrong.yaml:5:7: error: numbers: high: expected invalid, but it is valid'
    assert_equal "$stderr" '2 passed, 2 failed'
}

@test "-v lists what passed, -q prints nothing, and --fail-fast stops" {
    run -0 jsv test -v tests/good.json
    assert_line 'tests/good.json:2:1: passed: g: one'
    run -1 jsv test -q tests
    assert_output ''
    run -1 jsv test --fail-fast tests/wrong.yaml tests/good.json
    assert_line '0 passed, 1 failed'
}

@test "tests may come on standard input, and take the options of evaluation" {
    tests='[{"schema": {"format": "date"}, "tests": [{"data": "x", "valid": false}]}]'
    run -1 jsv test - <<<"$tests"
    run -0 jsv test --assert-formats - <<<"$tests"
}

@test "a bad schema is exit 3 at its place in the file, and other groups still run" {
    write t.json '[{"schema": {"type": 1}, "tests": [{"data": 1, "valid": false}]},' \
        '{"schema": true, "tests": [{"data": 1, "valid": true}]}]'
    run -3 jsv test t.json
    assert_line --partial 't.json:1:22: error:'
    assert_line '1 passed, 0 failed, 1 not run'
}

@test "groups that use the same \$id do not see each other" {
    write t.json '[{"schema": {"$id": "urn:a", "const": 1}, "tests": [{"data": 1, "valid": true}]},' \
        '{"schema": {"$id": "urn:a", "const": 2}, "tests": [{"data": 2, "valid": true}]}]'
    run -0 jsv test t.json
}

@test "a file of the wrong shape is named, with the place and the cause" {
    write t.json '[{"schema": true, "tests": [{"data": 1, "valid": "yes"}]}]'
    run -1 jsv test t.json tests/good.json
    assert_line --partial 't.json:1:50: error: not a test file:'
    assert_line '2 passed, 0 failed'
}

@test "a file that is malformed, has no test or is missing never passes" {
    for content in '[{' '[]' '' '[{"schema": true, "tests": []}]' \
        '[{"schema": true, "tests": [{"data": 1, "valid": false, "valid": true}]}]'; do
        run -1 jsv test - <<<"$content"
    done
    run -4 jsv test missing.json
}
