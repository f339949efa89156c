#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

DRAFT_4='"$schema": "http://json-schema.org/draft-04/schema#"'
DRAFT_7='"$schema": "http://json-schema.org/draft-07/schema#"'
LATEST='"$schema": "https://json-schema.org/draft/2020-12/schema"'

# Bundles with these arguments, and leaves nothing but the bundle, in another folder.
bundle_and_move() {
    mkdir ../moved
    jsv bundle --offline "$@" >../moved/bundle.json
    cd ../moved || return
    rm -r ../work
    run -1 grep -F -e "$BATS_TEST_TMPDIR" -e file: bundle.json
}

accepts() {
    run -0 jsv validate --offline bundle.json <<<"$1"
}

rejects() {
    run -1 jsv validate --offline bundle.json <<<"$1"
}

@test "files are embedded with an id each, and references stay as they are" {
    write api/main.json '{"properties": {"a": {"$ref": "../lib/name.yaml#/$defs/short"}}}'
    write lib/name.yaml '$defs:' '  short: {maxLength: 2}'
    bundle_and_move api/main.json
    accepts '{"a": "ab"}'
    rejects '{"a": "abc"}'
    run jq -r '.properties.a."$ref", ."$defs"[]."$id"' bundle.json
    assert_output $'../lib/name.yaml#/$defs/short\nhttps://bundle.invalid/lib/name.yaml'
}

@test "a schema that stands alone only has its dialect made explicit" {
    write main.json '{"$ref": "#/definitions/a", "definitions": {"a": {"minimum": 1.50}}}'
    bundle_and_move --dialect 7 main.json
    assert_equal "$(tr -d ' \n' <bundle.json)" \
        "{${DRAFT_7// /}"',"$ref":"#/definitions/a","definitions":{"a":{"minimum":1.50}}}'
}

@test "files may refer to each other and to the root, whatever the bundle is called" {
    write main.json '{"type": "array", "items": {"$ref": "bundle.json"}}'
    write bundle.json '{"type": "array", "items": {"$ref": "main.json"}}'
    bundle_and_move main.json
    accepts '[[[[]]]]'
    rejects '[[[1]]]'
}

@test "a reference by absolute path leaves no path behind" {
    write other.json '{"type": "string"}'
    write main.json "{\"\$id\": \"https://example.com/main\", \"\$ref\": \"file://$PWD/other.json\"}"
    bundle_and_move main.json
    rejects 1
}

@test "draft 4 uses id and definitions" {
    write main.json "{$DRAFT_4," '"items": {"$ref": "low.json"}}'
    write low.json '{"maximum": 3, "exclusiveMaximum": true}'
    bundle_and_move main.json
    accepts '[2]'
    rejects '[3]'
    assert_equal "$(jq -r '.definitions[].id' bundle.json)" https://bundle.invalid/low.json
}

@test "what a draft 7 reference hides stays hidden, and can still be referred to" {
    write main.json "{$DRAFT_7," '"$ref": "other.json", "type": "null"}'
    write other.json '{"$id": "other.json", "$ref": "#/properties/a", "maximum": 0, "properties": {"a": {"minimum": 5}}}'
    bundle_and_move main.json
    accepts 5
    rejects 4
    assert_equal "$(jq '[.. | objects | select(has("$id") and has("$ref"))] | length' bundle.json)" 0
}

@test "each dialect of a mixture keeps its meaning" {
    write main.json "{$DRAFT_7," '"items": [{"$ref": "old.json"}, {"$ref": "new.json"}]}'
    write old.json "{$DRAFT_4," '"$ref": "heir.json"}'
    write heir.json '{"minimum": 1, "exclusiveMinimum": true}'
    write new.json "{$LATEST," '"prefixItems": [{"type": "null"}]}'
    bundle_and_move main.json
    accepts '[2, [null]]'
    rejects '[1, [null]]'
    rejects '[2, [0]]'
}

@test "a reference follows a resource whose id is not where it was found" {
    write main.json '{"$ref": "other.json#odd"}'
    write other.json '{"$id": "urn:example:other", "$defs": {"a": {"$anchor": "odd", "enum": [1, 3]}}}'
    bundle_and_move main.json
    accepts 3
    rejects 2
}

@test "two documents with one id stay apart" {
    write main.json '{"prefixItems": [{"$ref": "a.json"}, {"$ref": "b.json"}]}'
    write a.json '{"$id": "https://example.com/same", "const": "a"}'
    write b.json '{"$id": "https://example.com/same", "const": "b"}'
    bundle_and_move main.json
    accepts '["a", "b"]'
    rejects '["a", "a"]'
}

@test "a document may be true or false" {
    write main.json '{"properties": {"yes": {"$ref": "true.json"}, "no": {"$ref": "false.json"}}}'
    write true.json true
    write false.json false
    bundle_and_move main.json
    accepts '{"yes": 1}'
    rejects '{"no": 1}'
}

@test "a fragment of a schema can be bundled" {
    write main.json '{"type": "null", "$defs": {"a b": {"items": {"$ref": "#"}}}}'
    bundle_and_move 'main.json#/$defs/a%20b'
    accepts '[null]'
    rejects '[1]'
}

@test "a definition that has a document's name is not overwritten" {
    write main.json '{"$id": "urn:main", "allOf": [{"$ref": "urn:a"}, {"$ref": "#/$defs/urn:a"}],' \
        '"$defs": {"urn:a": {"maximum": 5}}}'
    write a.json '{"$id": "urn:a", "multipleOf": 2}'
    write unused.json '{"$id": "urn:unused"}'
    bundle_and_move --ref . main.json
    accepts 4
    rejects 3
    rejects 6
    run -1 grep unused bundle.json
}

@test "a custom meta-schema is embedded with what it refers to" {
    write main.json '{"$schema": "meta.json", "minimum": 5, "properties": {"a": false}}'
    write meta.json "{$LATEST," '"$ref": "rules.json", "$vocabulary": {' \
        '"https://json-schema.org/draft/2020-12/vocab/core": true,' \
        '"https://json-schema.org/draft/2020-12/vocab/applicator": true}}'
    write rules.json '{"type": ["object", "boolean"]}'
    bundle_and_move main.json
    accepts 1
    rejects '{"a": 1}'
}

@test "a bundle of a bundle is the same bundle" {
    write main.json "{$DRAFT_7," '"$ref": "other.json"}'
    write other.json '{"type": "string"}'
    bundle_and_move main.json
    run -0 jsv bundle --offline bundle.json
    assert_output "$(cat bundle.json)"
}

@test "a reference that leads nowhere, or a number that JSON lacks, is the schema's fault" {
    write main.json '{"$ref": "missing.json"}'
    run -3 jsv bundle main.json
    assert_output --partial "main.json:1:10: error:"
    write main.yaml 'maximum: .inf'
    run -3 jsv bundle main.yaml
    assert_output --partial Infinity
    refute_output --partial maximum
}

@test "a loop of references in a corner stays a loop in that corner" {
    write main.json '{"properties": {"a": {"$ref": "other.json"}}}'
    write other.json '{"$ref": "main.json#/properties/a"}'
    bundle_and_move main.json
    accepts '{"b": 1}'
    run -3 jsv validate --offline bundle.json <<<'{"a": 1}'
    assert_output --partial loop
}
