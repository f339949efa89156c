#!/usr/bin/env bats
# Schemas in OpenAPI and Swagger documents.
# shellcheck disable=SC2016,SC2034 # "$ref" is a keyword, and verdicts.bash reads OPTIONS

load ../support/setup
load ../support/verdicts

# api VERSION LINE...: writes api.yaml with these lines as its schemas, and a schema.json for "It".
api() {
    local place=components/schemas head=("openapi: $1" 'components:' ' schemas:') line lines=()
    if [[ ${1//\"/} == 2.0 ]]; then place=definitions head=("swagger: $1" '#' 'definitions:'); fi
    for line in "${@:2}"; do lines+=("  $line"); done
    write api.yaml "${head[@]}" "${lines[@]}"
    FRAGMENT="api.yaml#/$place/It"
    schema '{"$ref": "'"$FRAGMENT"'"}'
}

# bundled: puts the bundle of "It" in the place of schema.json, and takes the document away.
bundled() {
    jsv bundle "$FRAGMENT" >schema.json
    rm ./*.yaml
}

REF='$ref: "#/components/schemas'

@test "3.0 has nullable, boolean exclusive bounds, and nothing beside \$ref" {
    api 3.0.3 'It: {properties: {a: {type: string, nullable: true}, b: {type: string},' \
        " c: {minimum: 1, exclusiveMinimum: true}, d: {$REF/Any\", type: string}}}" 'Any: {}'
    for _ in document bundle; do
        accepts '{"a": null, "c": 2, "d": 1}'
        refute_output
        rejects '{"a": 1}' '{"b": null}' '{"c": 1}'
        if [[ -e api.yaml ]]; then bundled; fi
    done
}

@test "nullable adds to the type beside it, and hides nothing else" {
    api 3.0.0 'It: {type: string, nullable: true, enum: [a]}'
    rejects null
    api 3.0.0 "It: {nullable: true, allOf: [{$REF/Name\"}]}" 'Name: {type: string}'
    rejects null
    api 3.0.0 'It: {type: string, nullable: "yes"}'
    faulty api.yaml:4: 'true or false'
}

@test "Swagger also has x-nullable and the type file, which 3.0 has not" {
    for version in '"2.0"' 2.0; do
        api "$version" 'It: {id: It, properties: {a: {type: string, x-nullable: true}, b: {type: file},' \
            ' c: {$ref: "#/definitions/Count"}}}' 'Count: {type: integer, nullable: true}'
        accepts '{"a": null, "b": "", "c": null}'
        bundled
        accepts '{"a": null, "b": "", "c": null}'
        rejects '{"b": 1}' '{"c": "1"}'
    done
    api 3.0.1 'It: {type: string, x-nullable: true}'
    rejects null
    api 3.0.1 'It: {type: file}'
    faulty api.yaml:4:
}

@test "the files that a document refers to are in its dialect, whatever else they hold" {
    api 3.0.3 'It: {items: [{$ref: name.yaml}, {$ref: "parameter.yaml#/schema"}]}'
    write name.yaml 'type: string' 'nullable: true'
    write parameter.yaml 'required: true' 'schema: {type: integer, nullable: true}'
    accepts '[null, null]'
    bundled
    accepts '[null, null]'
    rejects '[1]' '["", ""]'
}

@test "--dialect openapi-3.0 reads a schema that stands alone" {
    schema '{"type": "string", "nullable": true}'
    rejects null
    OPTIONS=(--dialect openapi-3.0)
    accepts null
}

@test "a number as an exclusive bound is a slip in 3.0, and still a bound" {
    api 3.0.2 'It: {exclusiveMinimum: 0, minimum: -5, exclusiveMaximum: 9, maximum: 5}'
    accepts 1
    assert_output --partial 'warning: "exclusiveMinimum" is true or false in OpenAPI 3.0'
    rejects 0 6
    bundled
    accepts 1 5
    refute_output
    rejects 0 6
}

@test "from 3.1 it is 2020-12, with no fetch for OpenAPI's dialect" {
    for version in 3.1.0 3.2.0; do
        api "$version" "It: {$REF/Any\", type: string, nullable: true}" 'Any: {}'
        echo 'jsonSchemaDialect: https://spec.openapis.org/oas/3.1/dialect/base' >>api.yaml
        accepts '""'
        rejects null
    done
}

@test "jsonSchemaDialect is the default, and a schema's own \$schema outranks it" {
    api 3.1.1 "It: {items: [{$REF/New\"}]}" 'Null: {type: "null"}' \
        "New: {\$schema: 'https://json-schema.org/draft/2020-12/schema', prefixItems: [{$REF/Null\"}]}"
    echo 'jsonSchemaDialect: http://json-schema.org/draft-07/schema#' >>api.yaml
    rejects '[[1]]'
    bundled
    accepts '[[null]]'
    rejects '[[1]]'
}

@test "3.1's ids and anchors are found in every Schema Object" {
    api 3.1.0 'It: {items: {$ref: "urn:tide"}}'
    echo 'paths: {/t: {get: {parameters: [{schema: {$id: "urn:tide", type: integer}}]}}}' >>api.yaml
    rejects '[""]'
    bundled
    accepts '[1]'
    rejects '[""]'
}

@test "a schema that is used meets its meta-schema, and one that is not does no harm" {
    api 3.0.3 'It: {type: string}' 'Other: {minLength: -1}'
    accepts '""'
    api 3.0.3 "It: {$REF/Other\"}" 'Other: {anyOf: []}'
    faulty api.yaml:5: 'invalid schema'
}

@test "a request needs no readOnly property and may not have one; a response likewise" {
    api 3.0.3 "It: {required: [id, key, name], properties: {id: {$REF/Id\"}," \
        ' key: {allOf: [{writeOnly: true}]}, name: {type: string}}}' 'Id: {readOnly: true}'
    accepts '{"id": 1, "key": 1, "name": ""}'
    rejects '{"key": 1, "name": ""}'
    for plan in --jobs=1 --no-optimize; do
        OPTIONS=(--direction request "$plan")
        accepts '{"key": 1, "name": ""}'
        rejects '{"name": ""}' '{"key": 1}' '{"id": 1, "key": 1, "name": ""}'
        assert_output --partial '[readOnly at /id]'
        OPTIONS=(--direction response "$plan")
        accepts '{"id": 1, "name": ""}'
        rejects '{"name": ""}' '{"id": 1, "key": 1, "name": ""}'
    done
}

@test "readOnly excuses a name that a joined schema requires, but only where they are joined" {
    api 3.0.3 "It: {properties: {made: {$REF/Made\"}, plain: {$REF/Base\"}}}" 'Base: {required: [id]}' \
        "Made: {allOf: [{$REF/Base\"}, {properties: {id: {readOnly: true}}}], oneOf: [{required: [id, a]}]}"
    OPTIONS=(--direction request)
    accepts '{"made": {"a": 1}, "plain": {"id": 1}}'
    rejects '{"plain": {}}' '{"made": {}}'
}

@test "a discriminator changes no verdict, even if its mapping leads nowhere" {
    api 3.0.3 'It: {oneOf: [{required: [a]}, {required: [b]}],' \
        ' discriminator: {propertyName: kind, mapping: {x: missing.yaml}}}'
    accepts '{"a": 1}' '{"kind": "x", "b": 1}'
    rejects '{"kind": "x", "a": 1, "b": 1}'
}

@test "OpenAPI's formats are known when formats are asserted" {
    schema '{"prefixItems": [{"format": "int32"}, {"format": "int64"}, {"format": "float"},
        {"format": "double"}, {"format": "byte"}, {"format": "binary"}, {"format": "password"}]}'
    accepts '[2147483648]'
    OPTIONS=(--strict)
    accepts '[-2147483648, 9223372036854775807, 3.4028235e38, -1.7976931348623157e308, "YQ==", "", ""]' \
        '["many", "9223372036854775808", 1e-99, 0, 5]' '[2.0e3]'
    rejects '[2147483648]' '[1.5]' '[0, -9223372036854775809]' '[0, 0, -3.5e38]' '[0, 0, 0, 2e308]' \
        '[0, 0, 0, 0, "YQ"]'
}

@test "prune and generated JavaScript keep the dialect's meaning" {
    api 3.0.3 "It: {additionalProperties: false, properties: {a: {type: string, nullable: true}," \
        " b: {$REF/Any\", additionalProperties: false}}}" 'Any: {}'
    run -0 jsv prune "$FRAGMENT" <<<'{"a": null, "b": {"x": 1}, "c": 1}'
    assert_output '{"a":null,"b":{"x":1}}'
    jsv compile --target js "$FRAGMENT" >validate.js
    echo 'console.log(validate({a: null, b: {x: 1}}).length, validate({a: 1}).length)' >>validate.js
    run -0 node validate.js
    assert_output '0 1'
}

@test "lint checks every Schema Object, wherever it is" {
    write api.yaml 'openapi: 3.0.3' 'paths:' '  x-note: {get: {parameters: [{schema: {tpye: 1}}]}}' '  /a:' \
        '    parameters: [{name: q, required: true, schema: {tpye: string}}]' \
        '    post:' '      requestBody: {content: {text/plain: {schema: {minLenght: 1}}}}' \
        '      responses: {200: {headers: {H: {schema: {nullable: true, allOf: [{type: string}]}}}}}' \
        '      callbacks: {c: {"{$url}": {$ref: other.yaml}}}'
    write other.yaml 'get: {responses: {default: {content: {a/b: {schema: {maximun: 1}}}}}}'
    run -0 jsv lint api.yaml
    assert_equal "$(cut -d: -f1,2 <<<"$output" | xargs)" 'api.yaml:5 api.yaml:7 api.yaml:8 other.yaml:1'
    write other.yaml 'get: {responses: {default: {$ref: "#/nowhere"}}, parameters: [{schema: {type: text}}]}'
    run -3 jsv lint api.yaml
    assert_line --partial 'has nothing at "/nowhere"'
    assert_line --partial 'invalid schema'
}

@test "lint holds each example against its schema, in the direction that it travels" {
    api 3.0.3 'It: {type: object, required: [id, n], properties: {id: {readOnly: true},' \
        ' n: {type: integer, example: many}}, example: {n: 1}}'
    body="{content: {application/json: {schema: {$REF/It\"},"
    printf '%s\n' ' examples: {Bad: {value: {n: 1.5}}}' 'paths:' ' /a:' '  post:' "   requestBody: $body" \
        '     examples: {good: {value: {n: 1}}, bad: {$ref: "#/components/examples/Bad"}}},' \
        "     application/xml: {schema: {$REF/It\"}, example: <it/>}}}" \
        "   responses: {200: $body example: {n: 1}}}}}" >>api.yaml
    run -0 jsv lint api.yaml
    assert_equal "$(cut -d: -f2 <<<"$output" | xargs)" '5 6 13'
    assert_line --index 2 --regexp 'an example fails its own schema: .*"id"'
    write api.yaml 'swagger: "2.0"' 'responses: {R: {schema: {type: array}, examples: {application/json: 1, text/csv: a}}}'
    run -0 jsv lint api.yaml
    assert_output --regexp '^api.yaml:2:69: warning: an example fails[^'$'\n'']*$'
}

@test "an error in one Schema Object does not keep lint from the others" {
    api 3.0.3 'It: {type: text, contains: 1, example: 1}' 'Other: {type: string, example: 1}'
    run -3 jsv lint api.yaml
    assert_line --regexp '^api.yaml:4:.*error: invalid schema'
    assert_line --regexp '^api.yaml:5:.*warning: an example fails'
}

@test "lint says why nullable does nothing" {
    api 3.1.0 'It: {type: string, nullable: true}'
    run -0 jsv lint api.yaml
    assert_output --partial 'add "null" to "type"'
    api 3.0.3 'It: {type: string, nullable: true, enum: [a]}' 'Fine: {type: string, nullable: true}'
    run -0 jsv lint -o sarif api.yaml
    assert_output --partial '"ruleId":"ineffective-nullable"'
    assert_output --partial 'has to list null too'
}
