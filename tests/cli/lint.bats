#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

# lints SCHEMA [OPTION]...
lints() {
    write s.json "$1"
    run -0 jsv lint "${@:2}" s.json
}

@test "a misspelt keyword is a warning, and exit 3 with --strict" {
    lints '{"items": {"maxLenght": 3}}'
    assert_output 's.json:1:12: warning: unknown keyword "maxLenght"; did you mean "maxLength"?'
    run -3 jsv lint --strict s.json
    assert_output --partial 's.json:1:12: error: unknown keyword "maxLenght"'
}

@test "vendors' keywords, property names and constants are not misspellings" {
    lints '{"x-type": "a", "markdownDescription": "b", "note": "c", "nullable": true, "example": 1,
            "description": "d", "description_fr": "e", "Format": {"type": "string"},
            "properties": {"tpye": {"const": {"requierd": []}}}}' --strict
    assert_output ""
}

@test "a keyword of another dialect is a warning that names its counterpart" {
    lints '{"prefixItems": [true]}' --dialect 7
    assert_output 's.json:1:2: warning: "prefixItems" is a keyword only since draft 2020-12, so in draft 7 it is ignored; use "items" with an array'
    lints '{"id": "a", "dependencies": {}}'
    assert_line --index 0 --partial '"id" is a keyword only up to draft 4'
    assert_line --index 1 --partial 'other validators may ignore it'
}

@test "annotations and definitions of another dialect are let be" {
    lints '{"$defs": {}, "$comment": "a", "deprecated": true, "examples": []}' --dialect 4
    assert_output ""
}

@test "an assertion beside a reference is a warning up to draft 7, unless the target says the same" {
    local schema='{"$ref": "#/definitions/a", "maxLength": 3, "type": "string", "title": "t",
                   "definitions": {"a": {"type": "string"}}}'
    lints "$schema" --dialect 7
    assert_output 's.json:1:29: warning: "maxLength" is ignored beside "$ref" in draft 7; put the "$ref" in an "allOf"'
    lints "$schema"
    assert_output ""
}

@test "bounds that nothing can meet are a warning" {
    lints '{"minimum": 5, "maximum": 3}'
    assert_output 's.json:1:2: warning: no number can meet both "minimum": 5 and "maximum": 3'
    for schema in '{"exclusiveMinimum": 1, "maximum": 1.0}' '{"minLength": 2, "maxLength": 1}' \
        '{"minItems": 2, "maxItems": 1}' '{"minProperties": 2, "maxProperties": 1}' \
        '{"required": ["a", "b"], "maxProperties": 1}' '{"contains": {}, "maxContains": 0}' \
        '{"prefixItems": [{}], "items": false, "minItems": 2}' \
        '{"type": "integer", "exclusiveMinimum": 1, "exclusiveMaximum": 2}' \
        '{"allOf": [{"$ref": "#/$defs/a"}], "maximum": 1, "$defs": {"a": {"minimum": 2}}}'; do
        lints "$schema"
        assert_output --regexp '^s.json:1:[0-9]+: warning: no [a-z]+ can meet both '
        assert_equal "${#lines[@]}" 1
    done
}

@test "bounds that one value can meet, or that are alternatives, are not" {
    lints '{"type": ["integer", "string", "array"], "minimum": 0.5, "maximum": 1, "minLength": 1, "maxLength": 1,
            "anyOf": [{"minItems": 5}, {"maxItems": 1}]}'
    assert_output ""
}

@test "a default or an example that fails its own schema is a warning at the bad value" {
    lints '{"default": {"a": -1}, "examples": [{}, 1], "type": "object", "properties": {"a": {"minimum": 0}}}'
    assert_line --index 0 --partial 's.json:1:19: warning: the default fails its own schema: -1 is less'
    assert_line --index 1 --partial 's.json:1:41: warning: an example fails its own schema:'
    assert_equal "${#lines[@]}" 2
}

@test "every schema that is reached is linted, used or not, in the order of its file" {
    write other.yaml 'type: object' 'requried: [a]'
    lints $'{"$defs": {"unused": {"$ref": "other.yaml", "tpye": "null"}},\n"titel": "a"}'
    assert_line --index 0 --partial 's.json:1:45: '
    assert_line --index 1 --partial 's.json:2:1: '
    assert_line --index 2 --partial 'other.yaml:2:1: '
}

@test "a bad reference, loop, pattern or keyword is exit 3 even where nothing uses it" {
    for unused in '{"$ref": "#/nowhere"}' '{"$ref": "#/$defs/a"}' '{"pattern": "("}' '{"minLength": -1}'; do
        write s.json "{\"\$defs\": {\"a\": $unused}}"
        run -3 jsv lint s.json
        assert_output --regexp '^s.json:1:[0-9]+: error: '
    done
}
