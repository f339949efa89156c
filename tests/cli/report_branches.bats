#!/usr/bin/env bats
# Which branch is reported when a tag is wrong or absent, and what a bad member may hold back.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

SHAPES='{"oneOf": [
  {"properties": {"is": {"const": "disc"}, "radius": {"type": "number"}}, "required": ["is", "radius"]},
  {"properties": {"is": {"const": "square"}, "side": {"type": "number"}}, "required": ["is", "side"]}]}'

PETS='"$defs": {"Cat": {"required": ["lives"]}, "Dog": {"properties": {"kind": {}}, "required": ["tricks"]}}'

@test "an unknown tag does not hide a fault in what the likeliest branch knows" {
    faults "$SHAPES" '{"is": 7, "side": "long"}'
    lines_are '1:8: expected "disc" or "square", found the number 7 [oneOf at /is]' \
        '1:19: expected a number, found the string "long" [type at /side]'
}

@test "an unknown tag is the only fault if some tag would make the object pass" {
    says "$SHAPES" '{"is": "oval", "radius": 1, "side": "long"}' 'expected "disc" or "square", found "oval"'
}

@test "the value of a misspelt tag still chooses the branch" {
    says '{"oneOf": [
      {"properties": {"shape": {"const": "disc"}}, "required": ["shape"]},
      {"properties": {"shape": {"const": "square"}, "w": {}, "h": {}}, "required": ["shape", "side"]}]}' \
        '{"shpae": "disc", "w": 1, "h": 1}' 'unknown property "shpae"; did you mean the required "shape"?'
}

@test "a misspelt tag further in is one fault, among alternatives and under a condition" {
    says '{"anyOf": [
      {"properties": {"meta": {"properties": {"via": {"const": "mail"}}}, "to": {}}, "required": ["subject"]},
      {"properties": {"meta": {"properties": {"via": {"const": "pager"}}}}}]}' \
        '{"meta": {"via": "pagre"}, "to": 1}' 'expected "mail" or "pager", found "pagre"; did you mean "pager"?'
    local condition='{"properties": {"meta": {"required": ["route"], "properties": {"route": {"enum": ["mail", "pager"]}}}},
      "if": {"properties": {"meta": {"properties": {"route": {"const": "mail"}}}}},
      "then": {"required": ["subject"]}, "else": {"required": ["number"]}}'
    says "$condition" '{"meta": {"route": "mial"}, "subject": 1}' \
        'expected "mail" or "pager", found "mial"; did you mean "mail"?'
    says "$condition" '{"meta": {"ruote": "pager"}, "number": 1}' \
        'unknown property "ruote"; did you mean the required "route"?'
}

@test "a tag that meets neither the if nor the else makes the rest of the else a guess" {
    says '{"if": {"properties": {"v": {"const": 2}}}, "else": {"properties": {"v": {"const": 1}}, "required": ["old"]}}' \
        '{"v": 9}' 'expected 1, found 9 (because "v" is not 2)'
}

@test "a bad value hides nothing that depends on its presence or its type" {
    local test
    for test in '{"required": ["id"]}' '{"properties": {"id": {"type": "string"}}}'; do
        faults '{"properties": {"id": {"minLength": 3}}, "if": '"$test"', "then": {"required": ["owner"]}}' '{"id": "x"}'
        assert_equal "${#lines[@]}" 2
    done
}

@test "faults inside an object outweigh a branch that wants no object there" {
    faults '{"anyOf": [{"items": {"type": "string"}}, {"items": {"properties": {"a": {"type": "null"}}, "required": ["b"]}}]}' \
        '[{"a": 1}]'
    lines_are '1:2: missing required property "b" [required at /0]' \
        '1:8: expected null, found the number 1 [type at /0/a]'
}

@test "a key that is near the names of two alternatives is one fault" {
    says '{"oneOf": [{"required": ["min-size"]}, {"required": ["max-size"]}]}' '{"mix-size": 1}' \
        'unknown property "mix-size"; did you mean the required "min-size"?'
}

@test "the branch is the same for any --max-errors" {
    local most
    for most in 1 200 0; do
        faults '{"anyOf": [{"items": {"type": "boolean"}}, {"items": {"type": "number"}}]}' \
            "[$(printf 'null,%.0s' {1..250})$(seq -s , 50)]" --max-errors "$most"
        assert_line --index 0 --partial 'expected a number, found null [type at /0]'
    done
    assert_equal "${#lines[@]}" 250
}

@test "discriminator names the branch, by a schema's name or through mapping" {
    local choice='"oneOf": [{"$ref": "#/$defs/Cat"}, {"$ref": "#/$defs/Dog"}]'
    says "{$PETS, $choice"', "discriminator": {"propertyName": "kind"}}' '{"kind": "Cat"}' \
        'missing required property "lives"'
    says "{$PETS, $choice"', "discriminator": {"propertyName": "kind", "mapping": {"Dog": "#/$defs/Cat"}}}' \
        '{"kind": "Dog"}' 'missing required property "lives"'
    says "{$PETS, $choice}" '{"kind": "Cat"}' 'missing required property "tricks"'
}

@test "discriminator in the branches' parent names the branch" {
    says '{"oneOf": [{"$ref": "#/$defs/Car"}, {"$ref": "#/$defs/Boat"}], "$defs": {
      "Vehicle": {"discriminator": {"propertyName": "is"}},
      "Car": {"allOf": [{"$ref": "#/$defs/Vehicle"}], "required": ["wheels"]},
      "Boat": {"allOf": [{"$ref": "#/$defs/Vehicle"}], "required": ["keel"]}}}' '{"is": "Boat"}' \
        'missing required property "keel"'
}

@test "discriminator changes no verdict" {
    local schema="{$PETS"', "oneOf": [{"$ref": "#/$defs/Cat"}, {"$ref": "#/$defs/Dog"}], "discriminator": {"propertyName": "kind"}}'
    faults "$schema" '{"kind": "Cat", "lives": 9, "tricks": 0}'
    assert_output --partial '; "discriminator" does not rule a branch out'
    write data.json '{"kind": "Cat", "tricks": 0}'
    run -0 jsv validate schema.json data.json
}

@test "a tie that mending another fault would settle is held back" {
    says '{"required": ["mode"], "anyOf": [{"required": ["mode"]}, {"required": ["cron"]}]}' '{}' \
        'missing required property "mode"'
}

@test "a tie is placed at the one value that all branches refuse" {
    faults '{"anyOf": [{"properties": {"to": {"required": ["host"]}}}, {"properties": {"to": {"required": ["path"]}}}]}' \
        '{"to": {}}'
    assert_output '1:8: the object needs one of the properties "host" or "path" [anyOf at /to]'
}

@test "members of which only one may be there are one fault" {
    says '{"oneOf": [{"required": ["get"]}, {"required": ["put"]}]}' '{"get": 1, "put": 1}' \
        'the object has both "get" and "put", but may have only one of them'
    says '{"dependentSchemas": {"a": {"properties": {"b": false}}, "b": {"properties": {"a": false}}}}' \
        '{"a": 1, "b": 1}' 'property "b" is not allowed here (because "a" is present)'
}

@test "a member that only another branch declares is not taken for an echo" {
    faults "${SHAPES%\}}"', "unevaluatedProperties": false}' '{"is": "disc", "radius": "x", "side": 1}'
    lines_are '1:26: expected a number, found the string "x" [type at /radius]' \
        '1:31: property "side" is not allowed here [unevaluatedProperties at /side]'
}

@test "faults deep in a tree that two schemas describe are each told once" {
    local tree='{"n": "x"}' level
    for level in {1..40}; do tree='{"n": "'$level'", "next": '$tree'}'; done
    faults '{"allOf": [{"properties": {"next": {"$ref": "#"}}}], "properties": {"next": {"$ref": "#"}, "n": {"type": "null"}}}' "$tree"
    assert_equal "${#lines[@]}" 41
}

@test "accepting a fault brings out those that it held back" {
    faults '{"type": "string", "enum": ["a"]}' 1 --ignore type
    assert_output '1:1: expected "a", found the number 1 [enum at the root]'
    faults '{"required": ["name"], "properties": {"name": {}}, "additionalProperties": false}' '{"nmae": 1}' \
        --ignore additionalProperties
    assert_output --partial '[required at /nmae]'
    faults '{"properties": {"k": {"enum": [1, 2]}}, "if": {"properties": {"k": {"const": 1}}}, "else": {"required": ["z"]}}' \
        '{"k": 3}' --ignore enum
    assert_output --partial 'missing required property "z"'
}

@test "a near miss of a listed value outweighs a branch that takes any value and misses a member" {
    says '{"oneOf": [{"properties": {"type": {"enum": ["json", "yaml", "toml"]}}},
        {"properties": {"type": {"type": "string"}}, "required": ["parser"]}]}' '{"type": "yalm"}' \
        'expected "json", "yaml" or "toml", found "yalm"; did you mean "yaml"?'
}
