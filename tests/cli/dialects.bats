#!/usr/bin/env bats
# Draft 3 and v1, schemas that name no dialect, and slips.
# shellcheck disable=SC2016,SC2034 # "$ref" is a keyword, and verdicts.bash reads OPTIONS

load ../support/setup
load ../support/verdicts

D3='"$schema": "http://json-schema.org/draft-03/schema#"'
D4='"$schema": "http://json-schema.org/draft-04/schema#"'
V1='"$schema": "https://json-schema.org/v1"'

# warns TEXT INSTANCE: the instance is valid with a warning, which is an error under --strict.
warns() {
    accepts "$2"
    assert_output --regexp "warning: .*$1"
    OPTIONS=(--strict)
    judge 3 "$2"
    OPTIONS=()
}

@test "draft 3 has its own keywords, and not those of later drafts" {
    schema "{$D3,"' "extends": {"divisibleBy": 2}, "disallow": ["string", {"type": "array", "minItems": 1}],
        "dependencies": {"a": "b", "c": {"extends": [{"disallow": "any"}]}}, "not": {}}'
    for plan in --jobs=1 --no-optimize; do
        OPTIONS=("$plan")
        accepts 2 '[]' '{"a": 1, "b": 1}'
        rejects 3 '""' '[1]' '{"c": 1}' '{"a": 1}'
        assert_output --partial '"b"'
    done
}

@test "draft 3's required counts in a property, beside its \$ref, and behind it" {
    write id.json '{"required": true}'
    schema "{$D3,"' "properties": {"a": {"required": true}, "b": {"$ref": "#/definitions/x", "required": true},
        "c": {"$ref": "id.json"}, "d": {"$ref": "id.json", "required": false}}, "definitions": {"x": {}}}'
    for _ in files bundle; do
        accepts '{"a": 1, "b": 1, "c": 1}'
        rejects '{}'
        assert_output --regexp '"a".*"b".*"c"'
        refute_output --partial '"d"'
        jsv bundle schema.json >bundle.json
        mv bundle.json schema.json
    done
}

@test "draft 3 has its own formats" {
    schema "{$D3,"' "items": [{"format": "color"}, {"format": "time"}, {"format": "ip-address"}]}' --strict
    accepts '["Navy", "23:00:00", "10.0.0.1"]' '["#a1b"]' '["rgb(0, 10,255)"]' '["rgb(1.5%,0%,0%)"]'
    rejects '["#a1"]' '["rgb(0,0)"]' '["rgb(1%,0,0)"]' '["red", "23:00:00Z"]' '["red", "24:00:00"]'
}

@test "a type that draft 3 does not know allows anything, with a warning" {
    schema "{$D3,"' "type": "money", "minimum": 1}'
    warns '"money" is not a standard type' '""'
    rejects 0
}

@test "v1 asserts formats, and its \$dynamicRef needs no anchor of its own" {
    write list.json "{$V1,"' "items": {"$dynamicRef": "#item"}}'
    write dates.json "{$V1,"' "$ref": "list.json", "$defs": {"a": {"$dynamicAnchor": "item", "format": "date"}}}'
    schema "{$V1,"' "properties": {"dates": {"$ref": "dates.json"}, "bare": {"$ref": "list.json"}}}'
    accepts '{"dates": ["2020-02-29"], "bare": []}'
    rejects '{"dates": ["soon"]}'
    judge 3 '{"bare": [1]}'
    assert_output --partial 'has the $dynamicAnchor "item"'
}

@test "a schema that names no dialect is read in the newest that it is valid in" {
    for head in '' '"$schema": "http://json-schema.org/schema#",'; do
        schema "{$head"' "items": [{"type": "null"}], "unevaluatedItems": false}'
        warns 'read as draft 2019-09' '[null]'
        rejects '[1]' '[null, 1]'
        schema "{$head"' "items": [{"minimum": 1, "exclusiveMinimum": true}]}'
        warns 'read as draft 4' '[2]'
        rejects '[1]'
        schema "{$head"' "properties": {"a": {"required": true}}}'
        warns 'read as draft 3' '{"a": 1}'
        rejects '{}'
    done
}

@test "--dialect and \$schema are taken at their word" {
    schema '{"items": [{}]}' --dialect 2020-12
    faulty 'invalid schema'
    schema '{"$schema": "https://json-schema.org/draft/2020-12/schema", "items": [{}]}'
    faulty 'invalid schema'
}

@test "an older dialect is never chosen because it would overlook a fault" {
    for member in '"type": "strng"' '"minContains": -1' '"prefixItems": 5' '"$defs": {"a": {"type": 5}}' \
        '"required": true, "type": "strng"' '"minimum": 0, "exclusiveMinimum": true, "contains": 5' \
        '"required": ["a"], "properties": {"a": {"required": true}}'; do
        schema "{$member}"
        judge 3 null
    done
}

@test "an inferred dialect drops none of the later keywords, and so cannot always be bundled" {
    schema '{"minimum": 0, "exclusiveMinimum": true, "not": {"const": 5}}'
    accepts 1
    rejects 5
    run -3 jsv bundle schema.json
    assert_output --partial 'mixes dialects'
    schema '{"properties": {"a": {"required": true, "oneOf": [{"type": "null"}]}}}'
    rejects '{"a": 1}'
}

@test "a meta-schema that names itself takes the dialect that it builds on" {
    write base.json '{"$schema": "base.json", "allOf": [{"$ref": "#/definitions/d"}],
        "definitions": {"d": {"$ref": "http://json-schema.org/draft-04/schema#"}}}'
    write meta.json '{"$schema": "meta.json", "title": "m", "allOf": [{"required": ["title"]}, {"$ref": "base.json"}]}'
    schema '{"$schema": "meta.json", "title": "t", "maximum": 1, "exclusiveMaximum": true}'
    accepts 0
    refute_output
    rejects 1
    schema '{"$schema": "meta.json", "maximum": 1}'
    faulty '"title"'
}

@test "a slip with one meaning is a warning, and the schema still does its work" {
    for member in '"required": []' '"enum": [1, "a", 1.0]' '"required": ["a", "a"]' '"allOf": []' \
        '"dependencies": {"a": []}' '"minLength": 1.0' '"exclusiveMaximum": false' '"description": null'; do
        schema "{$D4, \"type\": \"integer\", $member}"
        warns '' 1
        assert_equal "${#lines[@]}" 1
        rejects '"a"'
    done
    schema '{"type": ["null", "null"], "examples": {}, "deprecated": "soon"}'
    warns 'more than once' null
}

@test "a slip hides no other fault" {
    for member in '"required": [], "minimum": "1"' '"required": ["a", "a", 1]' '"enum": []' '"minLength": -1.0' \
        '"exclusiveMaximum": true' '"description": {"type": "string"}' '"type": ["text", "text"]'; do
        schema "{$D4, $member}"
        judge 3 null
        assert_output --partial 'error: '
    done
}

@test "the meta-schema itself stays strict" {
    run -1 jsv validate --offline http://json-schema.org/draft-04/schema <<<'{"required": []}'
}

@test "many slips are counted, and lint lists them all" {
    schema "{$D4, \"enum\": [$(printf '1,%.0s' {1..9})2]}"
    accepts 1
    assert_line --index 5 --partial '3 more'
    run -0 jsv lint schema.json
    assert_equal "${#lines[@]}" 8
}

@test "a schema that constrains nothing gets a warning, with its likely cause" {
    schema '{"name": "Ada", "title": "Countess"}'
    warns 'constrains nothing.*"name" is not a keyword.*operands are swapped' 1
    schema '{"customer": 7, "format": "short", "items": [{"sku": "a"}]}'
    warns '"customer" is not a keyword' 1
    schema '{"$defs": {"a/b": {"type": "null"}, "c": true}}'
    warns 'fragment: #/\$defs/a~1b, #/\$defs/c' 1
    schema '{"openapi": "3.1.0", "components": {"schemas": {"Pet": {"type": "null"}}}}'
    warns 'whole OpenAPI document.*#/components/schemas/Pet' 1
    schema '{"$ref": "#/$defs", "$defs": {"a": {"type": "null"}}}'
    warns '#/\$defs/a' 1
    schema "{$D4,"' "const": 2}'
    warns '"const" is not a keyword of draft 4' 1
}

@test "a schema that is meant to allow everything stays quiet" {
    for text in '{}' true "{$D4}" '{"$ref": "#/$defs/any", "$defs": {"any": {}}}' '{"format": "date"}'; do
        schema "$text" --strict
        accepts 1
        refute_output
    done
}
