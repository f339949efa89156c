#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

# prunes SCHEMA INSTANCE EXPECTED [OPTION]...
prunes() {
    write schema.json "$1"
    run -0 jsv prune "${@:4}" schema.json <<<"$2"
    assert_output "$3"
}

CLOSED='{"properties": {"a": {}}, "additionalProperties": false}'

@test "an undeclared property is dropped only where additionalProperties is false" {
    prunes "$CLOSED" '{"x": 1, "a": 2}' '{"a":2}'
    prunes '{"properties": {"a": {}}}' '{"x": 1, "a": 2}' '{"x":1,"a":2}'
}

@test "an additional property is kept, and pruned by its schema" {
    prunes "{\"additionalProperties\": $CLOSED}" '{"k": {"a": 1, "x": 2}}' '{"k":{"a":1}}' --undeclared
}

@test "a pattern declares a property and prunes its value" {
    prunes "{\"patternProperties\": {\"^p\": $CLOSED}, \"additionalProperties\": false}" \
        '{"p1": {"a": 1, "x": 2}, "q": 3}' '{"p1":{"a":1}}'
}

@test "a property that any joined schema declares is kept" {
    prunes '{"allOf": [{"properties": {"b": {}}}], "$ref": "#/$defs/c", "$defs": {"c": '"$CLOSED"'}}' \
        '{"a": 1, "b": 2, "x": 3}' '{"a":1,"b":2}'
    prunes '{"allOf": [{"properties": {"k": {"properties": {"b": {}}}}}, {"properties": {"k": '"$CLOSED"'}}]}' \
        '{"k": {"a": 1, "b": 2, "x": 3}}' '{"k":{"a":1,"b":2}}'
}

@test "items are pruned but never removed" {
    prunes "{\"prefixItems\": [$CLOSED], \"items\": false}" '[{"x": 1}, {"x": 2}]' '[{},{"x":2}]'
    prunes "{\"items\": [true], \"additionalItems\": $CLOSED}" '[{"x": 1}, {"x": 2}]' '[{"x":1},{}]' --dialect 7
}

@test "choices never cause a removal" {
    prunes "{\"anyOf\": [$CLOSED], \"oneOf\": [$CLOSED], \"not\": $CLOSED, \"if\": $CLOSED, \"else\": $CLOSED}" \
        '{"x": 1}' '{"x":1}'
}

@test "a name that only a choice declares is kept, at its own depth" {
    prunes '{"additionalProperties": false, "properties": {"k": {"additionalProperties": false}},
             "oneOf": [{"properties": {"a": {}, "k": {"properties": {"d": {}}}}}],
             "if": true, "else": {"properties": {"b": {}}},
             "dependentSchemas": {"z": {"properties": {"c": {}}}}}' \
        '{"a": 1, "b": 2, "c": 3, "d": 4, "k": {"a": 5, "d": 6}}' '{"a":1,"b":2,"c":3,"k":{"d":6}}'
}

@test "--undeclared drops a property where additionalProperties is absent" {
    prunes '{"properties": {"a": {"type": "object"}}}' '{"a": {"y": 1}, "x": 2}' '{"a":{}}' --undeclared
    prunes '{"additionalProperties": true}' '{"x": {"y": 1}}' '{"x":{"y":1}}' --undeclared
}

@test "--undeclared keeps what is required, constant or open to anything" {
    prunes '{"required": ["r"], "properties": {"c": {"const": {"y": 1}}, "t": true}}' \
        '{"r": 1, "c": {"y": 1}, "t": {"y": 1}, "x": 2}' '{"r":1,"c":{"y":1},"t":{"y":1}}' --undeclared
}

@test "key order and the spelling of numbers are kept, on a line for each record" {
    prunes '{"properties": {"a": {}, "b": {}}, "additionalProperties": false}' \
        $'{"b": 1.50, "x": 0, "a": 1E+400}\n[-0]' $'{"b":1.50,"a":1E+400}\n[-0]'
}

@test "--fill-defaults adds what is missing, and looks through references and allOf" {
    prunes '{"allOf": [{"properties": {"a": {"default": 1}, "b": {"$ref": "#/$defs/b"}}}],
             "anyOf": [{"properties": {"c": {"default": 3}}}],
             "$defs": {"b": {"default": {}, "properties": {"d": {"allOf": [{"default": 4}]}}}}}' \
        '{"a": null}' '{"a":null,"b":{"d":4}}' --fill-defaults
}

@test "a default that would contain itself for ever ends" {
    local schema='{"properties": {"n": {"default": 0}, "next": {"$ref": "#", "default": {}}}}'
    prunes "$schema" '{}' '{"n":0,"next":{"n":0}}' --fill-defaults
    prunes "$schema" '{"n":0,"next":{"n":0}}' '{"n":0,"next":{"n":0}}' --fill-defaults
}

# chain BODY: sixty definitions, in each of which NEXT refers to the next.
chain() {
    local number next
    printf '{"$ref": "#/$defs/0", "$defs": {'
    for number in {0..59}; do
        next='{"$ref": "#/$defs/'$((number + 1))'"}'
        printf '"%d": %s,' "$number" "${1//NEXT/$next}"
    done
    printf '"60": %s}}' "$CLOSED"
}

@test "a schema that is reached in very many ways is applied once" {
    prunes "$(chain '{"allOf": [NEXT, NEXT]}')" '{"a": 1, "x": 2}' '{"a":1}'
}

@test "defaults that multiply without measure are a limit" {
    chain '{"default": {}, "properties": {"l": NEXT, "r": NEXT}}' >schema.json
    run -4 jsv prune --fill-defaults schema.json <<<'{}'
    assert_output --partial "more than a million values"
}

@test "--prune validates what is left, reports at the original place, and changes no file" {
    write schema.json '{"properties": {"a": {"type": "string"}}, "additionalProperties": false}'
    write data.json '{"x": 1,' ' "a": 2}'
    cp data.json before.json
    run -1 jsv validate --prune schema.json data.json
    assert_output --regexp '^data.json:2:7: error: [^[]*\[type at /a\]$'
    cmp data.json before.json
}

@test "a pattern that backtracks while pruning stops at --max-steps" {
    write slow.json '{"patternProperties": {"^(a+)+\\1b$": {}}, "additionalProperties": false}'
    run -4 jsv prune --max-steps 1000 slow.json <<<'{"aaaaaaaaaaaaaaaaaac b": 1}'
    assert_output --partial 'max-steps raises it'
    run -0 jsv prune slow.json <<<'{"aaaaaaaaaaaaaaaaaac b": 1}'
    assert_output '{}'
}

@test "--undeclared keeps every property that another keyword names" {
    for rule in '"dependentRequired": {"a": ["b"]}' '"dependentRequired": {"b": ["a"]}' \
        '"dependentSchemas": {"b": {}}' '"dependentSchemas": {"a": {"required": ["b"]}}'; do
        prunes "{\"properties\": {\"a\": {}}, $rule}" '{"a": 1, "b": 2, "x": 3}' '{"a":1,"b":2}' --undeclared
    done
    prunes '{"dependencies": {"a": ["b"]}}' '{"a": 1, "b": 2, "x": 3}' '{"a":1,"b":2}' --undeclared --dialect 7
    prunes '{"dependencies": {"a": "b"}}' '{"a": 1, "b": 2, "x": 3}' '{"a":1,"b":2}' --undeclared --dialect 3
    prunes '{"uniqueKeys": [["b"]], "items": {"properties": {"a": {"type": "object"}}}}' \
        '[{"a": {"b": 1}, "b": 2, "x": 3}]' '[{"a":{},"b":2}]' --undeclared --unique-keys
}

@test "additionalProperties false drops a property even if dependentRequired names it" {
    prunes '{"properties": {"a": {}}, "additionalProperties": false, "dependentRequired": {"a": ["b"]}}' \
        '{"a": 1, "b": 2}' '{"a":1}'
}

@test "an OpenAPI schema is pruned as its dialect reads it" {
    write api.yaml 'openapi: 3.0.3' 'components:' '  schemas:' '    Name: {type: string, default: own}' \
        '    Pet:' '      discriminator: {propertyName: kind}' '      properties:' \
        '        id: {readOnly: true, default: 7}' \
        '        name: {$ref: "#/components/schemas/Name", default: ignored}' \
        '        home: {nullable: true, type: object, properties: {town: {}}}'
    pet=(jsv prune 'api.yaml#/components/schemas/Pet' --undeclared --fill-defaults)
    run -0 "${pet[@]}" <<<'{"kind": "cat", "home": null, "x": 1}'
    assert_output '{"kind":"cat","home":null,"id":7,"name":"own"}'
    run -0 "${pet[@]}" --direction request <<<'{"home": {"town": 1, "x": 2}}'
    assert_output '{"home":{"town":1},"name":"own"}'
}
