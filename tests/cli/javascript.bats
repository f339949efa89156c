#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

# generate SCHEMA [OPTION]...
generate() {
    write schema.json "$1"
    jsv compile --target js "${@:2}" schema.json >validate.js
}

# Prints "valid", or the errors' paths and keywords, for each JSON argument.
check() {
    node -e 'require("./validate.js");
        for (const json of process.argv.slice(1))
            console.log(validate(JSON.parse(json)).map(e => `${e.path} ${e.keyword}`).join() || "valid")' \
        -- "$@" | paste -sd ';'
}

@test "an error has a path, a keyword, a message and a schema pointer" {
    generate '{"properties": {"a/b": {"items": {"minimum": 3}}}}'
    run node -p 'require("./validate.js"); JSON.stringify([validate({"a/b": [1]}), validate({})])'
    assert_output '[[{"path":"#/a~1b/0","keyword":"minimum","message":"must be at least 3","schema_pointer":"#/properties/a~1b/items/minimum"}],[]]'
}

@test "--module exports validate, and defines no global" {
    generate '{"type": "string"}' --module
    mv validate.js validate.mjs
    run node --input-type=module -e 'import other, {validate} from "./validate.mjs";
        console.log(validate(1).length, other === validate, typeof globalThis.validate)'
    assert_output "1 true undefined"
}

@test "--module is refused for a year that has no modules" {
    write schema.json '{}'
    run -2 jsv compile --target js --module --ecma 2009 schema.json
    assert_output --regexp "--ecma .*2015"
}

@test "functions are named after their schemas, and only the helpers in use are there" {
    generate '{"$ref": "#/$defs/post-address", "$defs": {"post-address": {"properties": {"zip": {"maxLength": 5}}}}}'
    run cat validate.js
    assert_output --partial "function checkPostAddressZip(value)"
    assert_output --partial "function lengthOf("
    refute_output --regexp 'isMultiple|canonical|eval|Function\(|=>| (let|const) '
}

@test "errors inside if, not and contains never surface" {
    generate '{"if": {"minItems": 2}, "else": {"maxItems": 0}, "not": {"type": "null"}, "contains": {"const": 1}}'
    assert_equal "$(check '[0, 1]' '[1]')" "valid;# maxItems"
}

@test "lengths count code points, and multipleOf is exact in decimal" {
    generate '{"maxLength": 2, "multipleOf": 0.01}'
    assert_equal "$(check '"😀😀"' '"abc"' 0.07 19.99 0.075 1e300)" \
        "valid;# maxLength;valid;valid;# multipleOf;valid"
}

@test "__proto__, constructor and toString are ordinary keys" {
    generate '{"required": ["constructor"], "properties": {"__proto__": {"type": "null"}, "constructor": true},
               "additionalProperties": false}'
    assert_equal "$(check '{}' '{"constructor": 1, "__proto__": 1, "toString": 1}')" \
        "# required;#/__proto__ type,#/toString additionalProperties"
    generate '{"enum": [{"__proto__": {"a": 1}}, "x"]}'
    assert_equal "$(check '{"__proto__": {"a": 1}}' '{}' '"toString"')" "valid;# enum;# enum"
}

@test "schema text cannot end a string, a comment or a script element" {
    local text='"</script><!-- */ \" \u0027 \\ \n \u2028 \u0000 ${x} %s é"'
    generate "{\"title\": $text, \"required\": [$text], \"properties\": {$text: {\"const\": $text}}}"
    run -1 grep -iE '</|<!|<script' validate.js
    LC_ALL=C run -1 grep '[^ -~]' validate.js
    assert_equal "$(check "{$text: $text}" '{}')" "valid;# required"
}

@test "other files are compiled in, and named without this machine's folders" {
    write lib/name.yaml 'type: string'
    write ../outside.json '{"minLength": 2}'
    generate '{"allOf": [{"$ref": "lib/name.yaml"}, {"$ref": "../outside.json"}]}'
    run node -p 'require("./validate.js"); [1, "a"].map(value => validate(value)[0].schema_pointer).join()'
    assert_output "lib/name.yaml#/type,outside.json#/minLength"
    run -1 grep -F -e "$BATS_TEST_TMPDIR" -e file: validate.js
}

@test "uniqueKeys names both items, and is checked only when asked" {
    generate '{"uniqueKeys": [["id"], ["a", "b"]]}' --unique-keys
    run node -p 'require("./validate.js"); validate([{a: 1, b: 2}, {a: 1}, {a: 1}, {b: 2, a: 1}])[0].message'
    assert_output "items 0 and 3 have the same a and b"
    generate '{"uniqueKeys": [["id"]]}'
    assert_equal "$(check '[{"id": 1}, {"id": 1}]')" valid
}

@test "numbers in strings, loose booleans and inline types are accepted when asked" {
    generate '{"type": ["integer", "boolean", {"const": null}], "maximum": 5}' \
        --stringy-numbers --loose-booleans --extensions
    assert_equal "$(check '"3"' '"7"' '"true"' null '"0x1"' '" 1"')" "valid;# maximum;valid;valid;# type;# type"
}

@test "asking for formats or content prints a warning" {
    write schema.json '{"format": "email"}'
    run -0 --separate-stderr jsv compile --target js --assert-formats --assert-content schema.json
    # shellcheck disable=SC2154 # set by run
    assert_regex "$stderr" "warning: .*does not check formats.*warning: .*does not check content"
}

@test "property escapes and legacy patterns both work" {
    generate '{"allOf": [{"pattern": "^\\p{Lu}"}, {"pattern": "\\-[\\w-.]$"}]}' --ecma 2018
    assert_equal "$(check '"É-."' '"é-."' '"É."')" "valid;# pattern;# pattern"
}

@test "a pattern that the engine cannot compile is skipped there" {
    generate '{"patternProperties": {"^\\p{L}": false}, "additionalProperties": false, "propertyNames": {"pattern": "\\p{N}"}}'
    run node -p 'RegExp = class extends RegExp { constructor() { throw new SyntaxError(); } };
        require("./validate.js"); validate({a: 1}).length'
    assert_output 0
}

@test "a pattern that is newer than --ecma gets a warning at its place" {
    write schema.json '{"pattern": "\\p{L}"}'
    run -0 jsv compile --target js --ecma 2017 schema.json
    assert_line --partial "schema.json:1:13: warning: this pattern needs ECMAScript 2018"
}

@test "large arrays and schemas that are reached in very many ways are quick" {
    generate "$(node -p 'const $defs = {60: {uniqueItems: true}};
        for (let i = 0; i < 60; i++)
            $defs[i] = {allOf: [{$ref: `#/$defs/${i + 1}`}, {$ref: `#/$defs/${i + 1}`}]};
        JSON.stringify({$ref: "#/$defs/0", $defs})')"
    run node -p 'require("./validate.js");
        validate(Array.from({length: 200001}, (_, i) => ({id: i % 200000}))).map(e => e.message).join()'
    assert_output "items 0 and 200000 are equal"
}

@test "a value that is too deep for the stack is an error, and the next call is not harmed" {
    generate '{"type": "array", "items": {"$ref": "#"}}'
    run node -p 'require("./validate.js");
        const nest = depth => JSON.parse("[".repeat(depth) + "]".repeat(depth));
        [validate(nest(100000))[0].keyword, validate(nest(1000)).length].join()'
    assert_output "limit,0"
}

@test "a loop of references throws only when a value gets to it" {
    generate '{"properties": {"a": {"$ref": "#/properties/a"}}}'
    assert_equal "$(check '{"b": 1}')" valid
    run -1 node -e 'require("./validate.js"); validate({a: 1})'
    assert_output --partial 'Error: the $ref loop at #/properties/a/$ref consumes no input'
}

@test "patterns from other languages keep their meaning" {
    generate '{"properties": {"a": {"pattern": "(?i)\\A[[:alpha:]]{,2}é\\Z"}, "b": {"pattern": "^a*+a|\\p{Greek}"}},
        "patternProperties": {"(?i)^x-": {"type": "null"}}}'
    run check '{"a": "aBÉ\n", "b": "ω"}' '{"a": "abcé"}' '{"b": "aa"}' '{"X-a": 1}'
    assert_output "valid;#/a pattern;#/b pattern;#/X-a type"
}

@test "a pattern that JavaScript cannot match as jsv does is named" {
    write schema.json '{"pattern": "(?i)(a)\\1"}'
    run -0 jsv compile --target js schema.json
    assert_line --regexp '^schema.json:1:13: warning: .*cannot check this pattern.*ignores case'
}

@test "--stringy-numbers takes leading zeros, a plus sign and a bare point" {
    generate '{"type": "number", "maximum": 7}' --stringy-numbers
    run check '"007"' '"+1"' '".5"' '"008"' '"."' '"0x1"'
    assert_output "valid;valid;valid;# maximum;# type;# type"
}

@test "OpenAPI 3.0, --direction and draft 3 keep their meaning" {
    generate '{"required": ["id", "n"], "properties": {"id": {"readOnly": true},
        "n": {"type": "number", "nullable": true, "minimum": 0, "exclusiveMinimum": true}}}' \
        --dialect openapi-3.0 --direction request
    run check '{"n": null}' '{"n": 0}' '{"n": 1, "id": 1}' '{}'
    assert_output "valid;#/n minimum;#/id readOnly;# required"
    generate '{"properties": {"a": {"required": true, "divisibleBy": 2, "disallow": "string"}},
        "extends": {"dependencies": {"b": "c"}}}' --dialect 3
    run check '{"a": 2}' '{}' '{"a": 3}' '{"a": ""}' '{"a": 2, "b": 1}'
    assert_output "valid;# required;#/a divisibleBy;#/a disallow;# dependencies"
}

@test "a value that needs an unavailable schema is never valid" {
    generate '{"properties": {"a": {"$ref": "gone.json"}, "b": {"type": "null"},
        "c": {"not": {"$ref": "gone.json"}}}}' --skip-unavailable
    run check '{"b": null}' '{"a": 1, "b": 1}' '{"b": 1, "c": 1}'
    assert_output "valid;#/a unchecked,#/b type;#/b type,#/c unchecked"
}
