#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

# gives SCHEMA EXAMPLE
gives() {
    write s.json "$1"
    run -0 jsv example s.json
    assert_output "$2"
}

@test "the first example is small, prefers valid samples, and meets formats" {
    gives '{"required": ["name", "port", "at"], "properties": {
        "name": {"type": "string", "examples": [7, "Ada"], "default": "nobody"}, "port": {"default": 80},
        "at": {"type": "string", "format": "date"}, "note": {"default": "optional"}}}' \
        '{"name":"Ada","port":80,"at":"2024-05-17"}'
    gives '{"type": "string", "pattern": "^[A-Z]{2}-\\d{3}$"}' '"AA-111"'
    gives '{"type": "string", "format": "date", "maxLength": 0}' '""'
}

@test "an example that would be empty shows a little of the schema" {
    gives '{"properties": {"$schema": {}, "a": {"type": "boolean"}, "b": {"default": 5}}}' '{"a":true,"b":5}'
    gives '{"type": "array", "items": {"enum": ["x"]}}' '["x"]'
}

@test "examples are valid, different and repeatable, and another seed gives others" {
    write s.json '{"type": "object", "required": ["id"], "properties": {"id": {"type": "string", "format": "uuid"},
        "size": {"type": "integer", "multipleOf": 5}, "children": {"type": "array", "items": {"$ref": "#"}}}}'
    jsv example --count 50 s.json >all.ndjson
    run -0 jsv validate --assert-formats s.json all.ndjson
    assert_equal "$(sort -u all.ndjson | grep -c .)" 50
    jsv example --count 50 s.json | cmp - all.ndjson
    assert_not_equal "$(jsv example --seed 1 s.json)" "$(jsv example --seed 2 s.json)"
}

@test "a schema with few values gives them all, and says so" {
    write s.json '{"type": "array", "items": {"type": "boolean"}, "uniqueItems": true}'
    run -0 --separate-stderr jsv example --count 9 s.json
    assert_equal "$(LC_ALL=C sort <<<"$output" | tr '\n' ' ')" '[] [false,true] [false] [true,false] [true] '
    # shellcheck disable=SC2154 # set by `run`
    assert_equal "$stderr" 's.json: warning: this schema has only 5 valid values'
}

@test "no valid value is exit 1, and not knowing is exit 4" {
    write s.json '{"type": "object", "required": ["next"], "properties": {"next": {"$ref": "#"}}}'
    run -1 --separate-stderr jsv example s.json
    assert_output ""
    write s.json '{"type": "string", "pattern": "^(a+)\\1$", "not": {"pattern": "^(aa)+$"}}'
    run -4 jsv example s.json
    assert_output --partial 's.json:1:20: error: cannot tell whether there is a valid value'
}
