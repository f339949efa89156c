#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

# warns SCHEMA OUTPUT
warns() {
    write s.json "$1"
    run -0 jsv lint s.json
    assert_output "$2"
}

@test "a value that the type excludes" {
    warns '{"type": "string", "enum": ["a", null, 1]}' \
        's.json:1:34: warning: null and 1 more in "enum" can never be valid, since the type is string'
    warns '{"type": "integer", "enum": [1, 2.0]}' ""
}

@test "a keyword that cannot apply to the type" {
    warns '{"type": ["array", "null"], "minLength": 1}' \
        's.json:1:29: warning: "minLength" has no effect, since the type is array or null'
    warns '{"type": "integer", "minimum": 1, "format": "int32"}' ""
}

@test "a required property that is forbidden" {
    warns '{"type": "object", "required": ["nmae"], "properties": {"name": {}}, "additionalProperties": false}' \
        's.json:1:33: warning: the property "nmae" is required but also forbidden, so no object can be valid'
    warns '{"allOf": [{"required": ["a"]}, {"properties": {"a": false}}]}' \
        's.json:1:26: warning: the property "a" is required but also forbidden, so no object can be valid'
    warns '{"required": ["x1"], "patternProperties": {"^x": {}}, "additionalProperties": false}' ""
}

@test "an alternative of oneOf that can never be the only match" {
    warns '{"oneOf": [{"type": "number"}, {"type": "integer"}]}' \
        's.json:1:32: warning: alternative 2 of "oneOf" can never be the only match, since alternative 1 takes all that it does'
    warns '{"type": "object", "oneOf": [{"required": ["a"]}, {"required": ["b"]}]}' ""
}

@test "a subschema that nothing can pass is blamed once, at its cause" {
    warns '{"type": "object", "required": ["a"], "properties": {"a": {"$ref": "#/$defs/odd"}},
"$defs": {"odd": {"allOf": [{"type": "string"}, {"type": "null"}]}}}' \
        's.json:2:18: warning: no value can pass this schema'
    warns '{"type": "object", "required": ["next"], "properties": {"next": {"$ref": "#"}}}' \
        's.json:1:65: warning: no value can pass this schema'
    warns '{"properties": {"a": false, "b": {"not": {}}, "c": {"$ref": "#/properties/b"}}}' ""
}
