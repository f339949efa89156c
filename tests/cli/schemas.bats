#!/usr/bin/env bats
# Dialects, meta-schemas, and schemas as people write them.
# shellcheck disable=SC2016,SC2034 # "$ref" is a keyword, and verdicts.bash reads OPTIONS

load ../support/setup
load ../support/verdicts

D4='"$schema": "http://json-schema.org/draft-04/schema#"'
D6='"$schema": "http://json-schema.org/draft-06/schema#"'
D7='"$schema": "http://json-schema.org/draft-07/schema#"'
D2019='"$schema": "https://json-schema.org/draft/2019-09/schema"'
D2020='"$schema": "https://json-schema.org/draft/2020-12/schema"'
VOCABULARY=https://json-schema.org/draft/2020-12/vocab

# leads_to_string FRAGMENT MEMBERS: the reference finds the schema that wants a string.
leads_to_string() {
    schema '{"allOf": [{"$ref": "'"$1"'"}], '"$2"'}'
    accepts '"a"'
    rejects 1
}

@test "\$schema is known with http or https, and with or without #" {
    for uri in http{,s}://json-schema.org/draft-04/{,hyper-}schema{,#}; do
        schema '{"$schema": "'"$uri"'", "minimum": 1, "exclusiveMinimum": true}'
        rejects 1
    done
    for uri in http{,s}://json-schema.org/{draft-06,draft-07,draft/2019-09}/schema{,#}; do
        schema '{"$schema": "'"$uri"'", "items": [false]}'
        rejects '[1]'
    done
    for uri in http{,s}://json-schema.org/{draft/2020-12/,}schema{,#}; do
        schema '{"$schema": "'"$uri"'", "prefixItems": [false]}'
        rejects '[1]'
    done
}

@test "a schema with no \$schema is 2020-12, or what --dialect says" {
    schema '{"prefixItems": [false]}'
    rejects '[1]'
    OPTIONS=(--dialect 7)
    accepts '[1]'
}

@test "a dialect that jsv does not have is named" {
    schema '{"$schema": "http://json-schema.org/draft-02/schema#"}'
    faulty schema.json:1:13: draft-02 'drafts 3, 4, 6, 7'
}

@test "each dialect has only its own keywords" {
    schema "{$D4, \"const\": 1, \"type\": \"integer\"}"
    accepts 2
    rejects 1.0
    schema "{$D6, \"type\": \"integer\", \"if\": true, \"then\": false}"
    accepts 1.0
    schema "{$D7, \"unevaluatedProperties\": false, \"dependencies\": {\"a\": [\"b\"]}}"
    accepts '{"b": 1}'
    rejects '{"a": 1}'
    schema "{$D2019, \"contains\": true, \"unevaluatedItems\": false}"
    rejects '[1]'
    schema "{$D2020, \"contains\": true, \"unevaluatedItems\": false}"
    accepts '[1]'
}

@test "keywords beside \$ref count from 2019-09 on" {
    schema '{"$ref": "#/definitions/any", "definitions": {"any": {}}, "type": "string"}' --dialect 7
    accepts 1
    OPTIONS=(--dialect 2019-09)
    rejects 1
}

@test "dialects mix across references, and a schema with none takes its referrer's" {
    write old.json "{$D4, \"items\": [{\"\$ref\": \"bare.json\"}]}"
    write bare.json '{"maximum": 3, "exclusiveMaximum": true}'
    schema '{"$ref": "old.json", "unevaluatedItems": false}'
    accepts '[2]'
    rejects '[3]' '[2, 2]'
}

@test "an embedded resource is read and checked by its own dialect" {
    schema '{"$ref": "urn:old", "$defs": {"a": {'"$D4"', "id": "urn:old", "items": [{"type": "null"}]}}}'
    accepts '[null, 1]'
    rejects '[1]'
    schema '{"$defs": {"a": {'"$D4"', "id": "urn:old", "anyOf": []}}}'
    faulty 'invalid schema'
}

@test "a dynamic reference means the outermost anchor that evaluation came through" {
    write tree.json '{"$dynamicAnchor": "node", "properties": {"child": {"$dynamicRef": "#node"}}}'
    write strict.json '{"$dynamicAnchor": "node", "$ref": "tree.json", "unevaluatedProperties": false}'
    write tree-2019.json "{$D2019,"' "$recursiveAnchor": true, "properties": {"child": {"$recursiveRef": "#"}}}'
    write strict-2019.json "{$D2019,"' "$recursiveAnchor": true, "$ref": "tree-2019.json", "maxProperties": 1}'
    for end in .json -2019.json; do
        schema '{"properties": {"loose": {"$ref": "tree'$end'"}, "strict": {"$ref": "strict'$end'"}}}'
        accepts '{"loose": {"child": {"x": 1, "y": 2}}, "strict": {"child": {}}}'
        rejects '{"strict": {"child": {"x": 1, "y": 2}}}'
    done
}

@test "a dynamic reference keeps its own target when the scope has no such anchor" {
    schema '{"properties": {"a": {"$dynamicRef": "urn:a#n"}, "b": {"$dynamicRef": "urn:b#n"}}, "$defs": {
        "a": {"$id": "urn:a", "$dynamicAnchor": "n", "type": "string"},
        "b": {"$id": "urn:b", "$dynamicAnchor": "n", "type": "null"}}}'
    accepts '{"a": "", "b": null}'
    rejects '{"a": null}' '{"b": ""}'
}

@test "an anchor that only a dynamic reference leads to may lead to more" {
    schema '{"$ref": "urn:outer", "$defs": {
        "outer": {"$id": "urn:outer", "$ref": "urn:list", "$defs": {
            "a": {"$dynamicAnchor": "item", "$ref": "urn:late"}}},
        "list": {"$id": "urn:list", "items": {"$dynamicRef": "#item"}, "$defs": {
            "a": {"$dynamicAnchor": "item"}, "b": {"$dynamicAnchor": "leaf", "type": "null"}}},
        "late": {"$id": "urn:late", "$dynamicRef": "#leaf", "$defs": {"a": {"$dynamicAnchor": "leaf"}}}}}'
    accepts '[null]'
    rejects '[1]'
}

@test "a custom meta-schema checks the schema, and gives it its dialect" {
    write meta.json "{$D7,"' "required": ["title"]}'
    schema '{"$schema": "meta.json", "title": "t", "items": [false]}'
    rejects '[1]'
    schema '{"$schema": "meta.json"}'
    faulty schema.json:1:1: '"title"'
}

@test "only the keywords of a meta-schema's vocabularies count" {
    write meta.json '{"$vocabulary": {"'$VOCABULARY'/core": true, "'$VOCABULARY'/applicator": true, "urn:x": false}}'
    schema '{"$schema": "meta.json", "type": "string", "properties": {"a": false}}'
    accepts 1
    rejects '{"a": 1}'
}

@test "a meta-schema can ask for formats to be asserted" {
    write meta.json '{"$vocabulary": {"'$VOCABULARY'/core": true, "'$VOCABULARY'/format-assertion": true}}'
    schema '{"$schema": "meta.json", "format": "date"}'
    rejects '"soon"'
    schema '{"$schema": "meta.json", "format": "shoe-size"}'
    faulty 'unknown format "shoe-size"'
}

@test "a meta-schema may describe itself, be embedded, or have a custom one of its own" {
    schema '{"$schema": "urn:self", "$id": "urn:self", "required": ["$id"]}'
    rejects '{}'
    schema '{"$schema": "urn:m", "type": "null", "$defs": {"m": {'"$D2020"', "$id": "urn:m", "required": ["type"]}}}'
    accepts null
    write first.json '{"$schema": "second.json"}'
    write second.json "{$D4}"
    schema '{"$schema": "first.json", "type": "integer"}'
    rejects 1.0
}

@test "a faulty or missing meta-schema is said once, however many schemas use it" {
    write other.json '{"$schema": "meta.json"}'
    schema '{"$schema": "meta.json", "$ref": "other.json"}'
    faulty schema.json:1:13: meta.json
    write meta.json '{"minLength": -1}'
    faulty meta.json:1:15:
    schema '{"$schema": "urn:m", "$defs": {"m": {'"$D2020"', "$id": "urn:m", "$ref": "#/nowhere"}}}'
    faulty nowhere
}

@test "a fault against the meta-schema has its place, and is said once" {
    for dialect in 4 6 7 2019-09 2020-12; do
        schema $'{"properties": {\n  "é": {"minLength": -1}}}' --dialect "$dialect"
        faulty 'schema.json:2:22: error: invalid schema: '
        schema '{"type": "strin"}' --dialect "$dialect"
        faulty schema.json:1:10: '"string"'
        schema '{"properties": {"a": 5}}' --dialect "$dialect"
        faulty schema.json:1:22:
    done
}

@test "a fault in a referenced or unused schema is found too" {
    write other.yaml 'type: object' 'required: name'
    schema '{"$ref": "other.yaml"}'
    faulty other.yaml:2:11:
    schema '{"$defs": {"unused": {"maximum": "9"}}}'
    faulty schema.json:1:34:
}

@test "a senseless keyword is refused where no meta-schema looks" {
    for member in '"type": "text"' '"type": 1' '"minimum": "1"' '"multipleOf": 0' '"minItems": 1.5' \
        '"required": [1]' '"required": "a"' '"allOf": [1]' '"not": []' '"properties": []' '"pattern": 1' \
        '"uniqueItems": 1' '"dependentRequired": {"a": 1}' '"contains": {}, "minContains": -1'; do
        schema '{"$ref": "#/x-shared", "x-shared": {'"$member"'}}'
        faulty schema.json:1: needs
    done
}

@test "a document that is no schema is refused" {
    schema '[1]'
    faulty 'a schema is an object or a boolean'
    schema '{"$ref": "#/title", "title": "t"}'
    faulty 'is not a schema'
}

@test "unknown keywords are ignored, with whatever is in them" {
    schema '{"x-note": {"type": 5, "$ref": "missing.json"}, "enum": [{"$ref": "missing.json"}]}'
    accepts '{"$ref": "missing.json"}'
}

@test "a \$ref may point anywhere in a document" {
    leads_to_string '#/x-types/1/name' '"x-types": [0, {"name": {"type": "string"}}]'
    leads_to_string '#/$defs/a~1b~0%25%20' '"$defs": {"a/b~% ": {"type": "string"}}'
    leads_to_string '#/$defs/' '"$defs": {"": {"type": "string"}}'
    schema "{$D7,"' "$ref": "#/definitions/a", "definitions": {"a": {"type": "string"}}}'
    rejects 1
}

@test "a pointer to an item that is not there is refused" {
    for index in 1 00 - -1 a 99999999999999999999 0/0/0; do
        schema '{"$ref": "#/x/'$index'", "x": [[true]]}'
        faulty 'has nothing at'
    done
}

@test "a sloppy fragment that can mean only one thing is accepted" {
    leads_to_string '#definitions/a' '"definitions": {"a": {"type": "string"}}'
    leads_to_string '#/definitions/a/' '"definitions": {"a": {"type": "string"}}'
    leads_to_string '#/$defs/text/plain' '"$defs": {"text/plain": {"type": "string"}}'
    leads_to_string '#/$defs/List<a b>' '"$defs": {"List<a b>": {"type": "string"}}'
    leads_to_string '#/$defs/a%20b' '"$defs": {"a%20b": {"type": "string"}}'
    leads_to_string '#/$defs/a~b' '"$defs": {"a~b": {"type": "string"}}'
}

@test "a pointer that lacks its last name is not taken for the definitions" {
    schema '{"$ref": "#/definitions/", "definitions": {"a": {"type": "string"}}}'
    faulty 'has nothing at "/definitions/"'
}

@test "a sloppy anchor that can mean only one thing is accepted" {
    leads_to_string '#a' '"$defs": {"x": {"$anchor": "#a", "type": "string"}}'
    leads_to_string '#1:a' '"$defs": {"x": {"$anchor": "1:a", "type": "string"}}'
    leads_to_string '#a' '"$defs": {"x": {"$id": "#a", "type": "string"}}'
    leads_to_string '#a' "$D7,"' "definitions": {"x": {"id": "#a", "type": "string"}}'
    leads_to_string '#a' "$D7,"' "x-types": [{"$anchor": "a", "type": "string"}]'
}

@test "an example, or a schema of another resource, has no anchor to offer" {
    schema '{"$ref": "#a", "examples": [{"id": "#a"}], "$defs": {"x": {"$id": "urn:x", "$anchor": "a"}}}'
    faulty schema.json:1:10: 'no anchor "a"'
}

@test "a name that two different schemas claim is refused, but only if it is used" {
    for pair in '$anchor a #a' 'id #a #a' '$id urn:a urn:a'; do
        read -r keyword name uri <<<"$pair"
        twins='"$defs": {"x": {"'$keyword'": "'$name'", "type": "string"},'$'\n''"y": {"'$keyword'": "'$name'"'
        schema '{"$ref": "'"$uri"'", '"$twins"'}}}'
        faulty 'two schemas' 'lines 1 and 2'
        schema "{$twins}}}"
        accepts 1
        leads_to_string "$uri" "$twins"', "type": "string"}}'
    done
}

@test "a warning about content does not hide a \$ref that fails" {
    schema '{"contentEncoding": "urn:x", "$ref": "urn:x"}' --assert-content
    judge 3 1
    assert_output --partial 'cannot resolve'
}

@test "a recursive schema works" {
    schema '{"type": "array", "items": {"$ref": "#"}}'
    accepts '[[], [[]]]'
    rejects '[[], [[1]]]'
}

@test "a loop that consumes no input is shown" {
    schema '{"$ref": "#"}'
    faulty schema.json:1:10: '# -> #'
    schema '{"$ref": "#/$defs/a", "$defs": {"a": {"anyOf": [true, {"$ref": "#/$defs/b"}]}, "b": {"$ref": "#/$defs/a"}}}'
    faulty '#/$defs/a -> #/$defs/a/anyOf/1 -> #/$defs/b -> #/$defs/a'
    write other.json '{"not": {"$ref": "schema.json"}}'
    schema '{"$ref": "other.json"}'
    faulty 'schema.json# -> # -> #/not -> schema.json#'
}

@test "a loop in a corner is the schema's fault once a value gets there, even under not" {
    for option in --jobs=1 --no-optimize; do
        schema '{"not": {"required": ["a"], "properties": {"a": {"$ref": "#/not/properties/a"}}}}' "$option"
        accepts '{"b": 1}'
        judge 3 '{"a": 1}'
        assert_output --partial '#/not/properties/a -> #/not/properties/a'
    done
}

@test "a loop through a dynamic reference is the schema's fault too" {
    schema '{"$ref": "urn:a", "$defs": {
        "a": {"$id": "urn:a", "$dynamicAnchor": "n", "$ref": "urn:b"},
        "b": {"$id": "urn:b", "$dynamicAnchor": "n", "$dynamicRef": "#n"}}}'
    faulty 'never end' 'urn:b#/$dynamicRef -> urn:a#'
}

@test "a loop in a meta-schema is the schema's fault, not a limit" {
    write meta.json '{"properties": {"type": {"$ref": "#/properties/type"}}}'
    schema '{"$schema": "meta.json", "type": "null"}'
    faulty 'never end'
}

@test "a bad pattern is named, with its place" {
    schema '{"pattern": "a(b"}'
    faulty schema.json:1:13: '"a(b"'
    schema '{"patternProperties": {"[z-a]": true}, "additionalProperties": false}'
    faulty schema.json:1:24: '"[z-a]"'
}

@test "a pattern in the legacy grammar is accepted" {
    schema '{"pattern": "^[\\w-.]+\\_{$"}'
    accepts '"a-._{"'
    rejects '"a_"'
}

@test "a schema's faults come in the order of its file" {
    write schema.json '{"type": 1,' '"pattern": "(",' '"minimum": "3"}'
    run -3 jsv validate schema.json <<<1
    assert_equal "$(cut -d: -f2 <<<"$output" | xargs)" '1 2 3'
}
