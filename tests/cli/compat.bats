#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

# compares STATUS OLD NEW [OPTION]...
compares() {
    write old.json "$2"
    write new.json "$3"
    run "-$1" jsv compat "${@:4}" old.json new.json
}

# same ONE OTHER [OPTION]...
same() {
    compares 0 "$1" "$2" --mode full "${@:3}"
    assert_output ""
}

# says OLD NEW MESSAGE [OPTION]...: there is one break.
says() {
    compares 1 "$1" "$2" "${@:4}"
    assert_equal "${output#*: error: }" "$3"
}

@test "a break is one line at its keyword, with what changed and an example" {
    compares 1 '{"properties": {"retries": {"type": "integer", "maximum": 10}}}' \
        '{"properties": {
  "retries": {"type": "integer", "maximum": 9}}}'
    assert_output 'new.json:2:34: error: the maximum fell from 10 to 9; {"retries": 10} is no longer valid [maximum at /retries]'
    run -1 jsv compat -o json old.json new.json
    assert_output '{"old":"old.json","new":"new.json","verdict":"breaking","changes":[{"direction":"backward","keyword":"maximum","message":"the maximum fell from 10 to 9","example":{"retries":10},"instanceLocation":"/retries","file":"new.json","line":2,"column":34}]}'
    run -0 jsv compat -o json new.json old.json
    assert_output '{"old":"new.json","new":"old.json","verdict":"compatible","changes":[]}'
}

@test "a forward break is in the old schema, and is still told from old to new" {
    compares 1 '{"enum": [1, 2]}' '{"enum": [2, 3]}' --mode forward
    assert_output 'old.json:1:2: error: the value 3 was added to the enum; 3 was not valid before [enum at the root]'
    run -1 jsv compat --mode full old.json new.json
    assert_line --index 0 --partial 'the value 1 was removed from the enum; 1 is no longer valid'
    assert_line --index 1 --partial 'the value 3 was added'
}

@test "each kind of change has its words" {
    says '{"type": ["string", "null"]}' '{"type": "string"}' \
        'the type narrowed from string or null to string; null is no longer valid [type at the root]'
    says '{"type": "object"}' '{"required": ["id"]}' \
        'the property "id" is now required; {} is no longer valid [required at the root]'
    says '{"properties": {"a": {"const": 1}}, "additionalProperties": false}' '{"additionalProperties": false}' \
        'the property "a" was removed, and others are not allowed; {"a": 1} is no longer valid [additionalProperties at /a]'
    says '{"anyOf": [{"type": "null"}, {"type": "array"}]}' '{"anyOf": [{"type": "null"}]}' \
        'the alternative {"type": "array"} was removed from "anyOf"; [] is no longer valid [anyOf at the root]'
    says '{"oneOf": [{"type": "integer"}]}' '{"oneOf": [{"type": "integer"}, {"type": "number"}]}' \
        'alternatives 1 and 2 of "oneOf" now both match, where only one may; 0 is no longer valid [oneOf at the root]'
    says '{"type": "object"}' '{"if": {"required": ["a"]}, "then": {"maxProperties": 0}}' \
        'when the "if" on line 1 holds, a maximum property count of 0 was added; {"a": "a"} is no longer valid [maxProperties at the root]'
    says '{"items": {"maxLength": 300}}' '{"items": {"maxLength": 255}}' \
        'the maximum length fell from 300 to 255; ["aaaaaaaaaaaa..." (256 characters)] is no longer valid [maxLength at /0]'
}

@test "independent breaks are listed, and a shared or recursive definition once" {
    local node='"properties": {"l": {"$ref": "#"}, "r": {"$ref": "#"}, "n": {"type": "integer", "minimum": 0}'
    compares 1 "{$node, \"k\": {\"enum\": [1, 2]}}}" "{${node/0/1}, \"k\": {\"const\": 1}}, \"required\": [\"l\", \"r\"]}"
    assert_equal "${#lines[@]}" 4
    assert_line --index 0 --partial '{"n": 0} is no longer valid [minimum at /n]'
    assert_line --index 1 --partial '{"k": 2} is no longer valid [const at /k]'
    assert_line --index 3 --partial 'the property "r" is now required'
}

@test "a change inside an alternative is placed there" {
    local cat='{"properties": {"kind": {"const": "cat"}, "lives": {"maximum": 9}}, "required": ["kind"]}'
    local dog='{"properties": {"kind": {"const": "dog"}}, "required": ["kind"]}'
    says "{\"type\": \"object\", \"oneOf\": [$cat, $dog]}" "{\"oneOf\": [$dog, ${cat/9/7}]}" \
        'the maximum fell from 9 to 7; {"kind": "cat", "lives": 8} is no longer valid [maximum at /lives]'
}

@test "refactoring, reordering and another dialect are compatible" {
    same '{"$schema": "http://json-schema.org/draft-04/schema#", "items": [{"minimum": 0, "exclusiveMinimum": true}],
           "additionalItems": {"$ref": "#"}, "dependencies": {"a": ["b"]}}' \
        '{"$ref": "#/$defs/t", "$defs": {"t": {"prefixItems": [{"exclusiveMinimum": 0}], "items": {"$ref": "#/$defs/t"},
          "if": {"required": ["a"]}, "then": {"required": ["b"]}}}}'
    same '{"allOf": [{"properties": {"a": true}}], "unevaluatedProperties": false}' '{"propertyNames": {"const": "a"}}'
    same '{"type": "array", "items": {"type": "boolean"}, "uniqueItems": true}' \
        '{"enum": [[], [true], [false], [true, false], [false, true]]}'
}

@test "numbers are exact" {
    same '{"type": "integer", "multipleOf": 0.75, "exclusiveMinimum": 0, "maximum": 8.9}' '{"enum": [3, 6.0]}'
    says '{"type": "integer", "maximum": 9007199254740993}' '{"maximum": 9007199254740992}' \
        'the maximum fell from 9007199254740993 to 9007199254740992; 9007199254740993 is no longer valid [maximum at the root]'
    compares 1 '{"type": "integer"}' '{"$schema": "http://json-schema.org/draft-04/schema#", "type": "integer"}'
    assert_output --partial '0.0 is no longer valid'
}

@test "patterns are compared as languages, with lengths and formats" {
    same '{"pattern": "^[0-9]{2,4}$"}' '{"pattern": "^(?!.*\\D)\\d+$", "minLength": 2, "maxLength": 4}'
    compares 0 '{"pattern": "^\\p{Lu}$"}' '{"pattern": "\\p{L}"}'
    says '{"pattern": "^(ab)+$"}' '{"not": {"const": "ababab"}}' \
        '"not": {"const": "ababab"} was added; "ababab" is no longer valid [not at the root]'
    same '{"format": "date"}' '{"format": "uuid"}'
    compares 1 '{"format": "date"}' '{"format": "uuid"}' --assert-formats
    compares 0 '{"format": "date"}' '{"maxLength": 10, "format": "uri-reference"}' --assert-formats
    compares 0 '{"format": "int32"}' '{"format": "int64"}' --assert-formats
}

@test "a back-reference is unknown only where the schemas differ" {
    local twice='"required": ["x"], "properties": {"x": {"type": "string", "pattern": "^(\\w+) \\1$"}'
    compares 0 "{$twice}, \"maxProperties\": 2}" "{$twice}, \"maxProperties\": 3}"
    compares 1 "{$twice}}" "{$twice}, \"maxProperties\": 0}"
    assert_output --partial '{"x": "a a"} is no longer valid'
    compares 4 '{"pattern": "^(a+)\\1$"}' '{"pattern": "^(aa)+$"}'
    assert_output --regexp '^new.json:1:2: error: cannot tell .* back-reference.*\(see old.json:1:2\)'
    run -4 jsv compat -o json old.json new.json
    assert_output --partial '"verdict":"unknown","changes":[],"unknowns":[{"direction":"backward","keyword":"pattern",'
}

@test "what cannot be had is set aside only where it is the same" {
    local options=(--offline --skip-unavailable) meta='"$schema": "https://example.invalid/meta"'
    compares 0 '{"$ref": "gone.json#/a", "minimum": 2}' '{"$ref": "gone.json#/a", "minimum": 1}' "${options[@]}"
    compares 4 '{"$ref": "gone.json#/a"}' '{"$ref": "gone.json#/b"}' "${options[@]}"
    compares 4 "{$meta, \"type\": \"string\"}" "{$meta, \"type\": \"null\"}" "${options[@]}"
}

@test "an OpenAPI document is compared by fragment, and refused whole" {
    local api='{"openapi": "3.0.3", "components": {"schemas": {"A": {"type": "string", "nullable": true}}}}'
    compares 3 "$api" "${api/true/false}"
    run -1 jsv compat old.json#/components/schemas/A new.json#/components/schemas/A
    assert_output --partial 'null is no longer valid'
}

@test "--max-steps makes a hard pair unknown" {
    compares 4 '{"pattern": "^(a|b)*a(a|b){25}$"}' '{"pattern": "^[ab]*a[ab]{25}$"}' --max-steps 200000
    assert_output --partial '--max-steps raises it'
}

@test "--declared-only lets a new optional property pass, at any depth, and nothing else" {
    local old='{"items": {"properties": {"a": {"type": "string"}}}}'
    says "$old" '{"items": {"properties": {"b": {"type": "integer", "minimum": 1}}}}' \
        'the property "b" is new, and any value was allowed there before; [{"b": "a"}] is no longer valid [type at /0/b]'
    run -0 jsv compat --declared-only old.json new.json
    compares 1 "$old" '{"items": {"required": ["b"]}}' --declared-only
    compares 1 "$old" '{"items": {"additionalProperties": false}}' --declared-only
    compares 1 '{"additionalProperties": {"type": "string"}}' '{"properties": {"b": {"type": "integer"}}}' --declared-only
}

@test "every output format has the break" {
    compares 1 '{"maximum": 2}' '{"maximum": 1}' -o github
    assert_output --regexp '^::error file=new.json,line=1,col=2.*the maximum fell'
    for format in sarif gitlab junit pretty; do
        run -1 jsv compat -o "$format" old.json new.json
        assert_output --partial 'the maximum fell from 2 to 1'
    done
    assert_line 'new.json: breaking, against old.json: 1 break'
    run -1 jsv compat -q old.json new.json
    assert_output ""
    run -2 jsv compat -o basic old.json new.json
}

@test "a schema at fault is exit 3, and one operand is exit 2" {
    compares 3 '{"type": "text"}' '{}' -o json
    assert_output --partial 'old.json:1:'
    run -2 jsv compat old.json
}
