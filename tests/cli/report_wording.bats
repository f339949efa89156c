#!/usr/bin/env bats
# What each kind of fault says: the value found, and what was expected.

load ../support/setup
load ../support/faults

@test "types and constants" {
    says '{"type": ["integer", "null"]}' 1.5 'expected an integer or null, found the number 1.5'
    says '{"const": {"a": 1}}' true 'expected {"a": 1}, found true'
    says '{"enum": ["debug", "info"]}' '"INFO"' 'expected "debug" or "info", found "INFO"; did you mean "info"?'
    says '{"enum": ["1.0", "2.0"]}' 1.0 'expected "1.0" or "2.0", found the number 1.0; did you mean "1.0"?'
    says '{"type": ["null", {"type": "string"}]}' 1 'expected a string or null, found the number 1' --extensions
}

@test "numbers are shown as they are written" {
    says '{"multipleOf": 0.10}' 1e-2 '1e-2 is not a multiple of 0.10'
    says '{"exclusiveMinimum": 0}' 0 '0 is not greater than the exclusive minimum 0'
    says '{"maximum": 1, "exclusiveMaximum": true}' 1 '1 is not less than the exclusive maximum 1' --dialect 4
}

@test "sizes" {
    says '{"minLength": 2}' '"é"' '"é" has 1 character, fewer than the minimum 2'
    says '{"maxItems": 1}' '[1, 2]' 'the array has 2 items, more than the maximum 1'
    says '{"minProperties": 1}' '{}' 'the object has 0 properties, fewer than the minimum 1'
}

@test "patterns, formats and content" {
    says '{"pattern": "^\\d+$"}' '"x"' '"x" does not match the pattern /^\d+$/'
    faults '{"format": "date"}' '"x"' --assert-formats
    assert_output --partial '"x" is not a valid date, such as "'
    says '{"contentEncoding": "base64"}' '"*"' '"*" is not valid "base64"' --assert-content
    faults '{"items": {"contentMediaType": "application/json", "contentSchema": {"items": {"minimum": 1}}}}' \
        '["[1, 0]"]' --assert-content
    assert_output "1:2: 0 is less than the minimum 1 (in the string's content at 1) [minimum at /0]"
}

@test "duplicates name both indexes" {
    says '{"uniqueItems": true}' '[1, 2, 1.0]' 'items 0 and 2 are both 1.0; items must be unique'
    says '{"uniqueKeys": [["a", "b"]]}' '[{"a": 1, "b": 2}, {"b": 2, "a": 1}]' \
        'items 0 and 1 have the same "a" and "b", which must be unique' --unique-keys
}

@test "contains says what it looked for" {
    says '{"contains": {"const": "x"}}' '[]' 'expected at least 1 item that is "x", found 0'
    faults '{"contains": {"required": ["a"], "properties": {"a": {"const": 1}}}, "maxContains": 1}' \
        '[{"a": 1}, {"a": 1}]'
    assert_output '1:1: expected at most 1 item where "a" is 1, found 2 [maxContains at the root]'
}

@test "false is worded by what led to it" {
    says false 1 'no value is allowed here, found 1'
    says '{"not": {"anyOf": [{}, {"required": ["a"]}]}}' '{"a": 1}' 'no value is allowed here, found {"a": 1}'
    says '{"properties": {"old": false}}' '{"old": 1}' 'property "old" is not allowed here'
    says '{"prefixItems": [true], "items": false}' '[1, 2]' 'extra item 2; the array may have at most 1 item'
    says '{"unevaluatedItems": false}' '[1]' 'extra item 1'
    says '{"patternProperties": {"^x": {}}, "additionalProperties": false}' '{"a": 1}' \
        'unknown property "a"; names must match /^x/'
}

@test "not says what is ruled out" {
    says '{"not": {"required": ["a"]}}' '{"a": 1}' 'property "a" is not allowed here'
    says '{"not": {"required": ["a", "b"]}}' '{"a": 1, "b": 1}' 'properties "a" and "b" are not allowed together'
    says '{"not": {"enum": ["root", "admin"]}}' '"root"' '"root" is not allowed here'
    says '{"not": {"type": "string"}}' '"x"' '"x" must not be a string'
    says '{"not": {"pattern": " "}}' '"a b"' '"a b" must not match the pattern / /'
    says '{"not": {"properties": {"a": {"const": 1}}}}' '{"a": 1}' 'the object is not allowed when "a" is 1'
}

@test "a fault under a condition says which one brought it in" {
    local test='"if": {"properties": {"kind": {"enum": ["disk", "tape"]}}}'
    says "{$test, \"then\": {\"required\": [\"size\"]}}" '{"kind": "tape"}' \
        'missing required property "size" (because "kind" is "tape")'
    says "{$test, \"then\": {\"required\": [\"size\"]}}" '{}' \
        'missing required property "size" (because "kind" is absent)'
    says "{$test, \"else\": {\"required\": [\"url\"]}}" '{"kind": "web"}' \
        'missing required property "url" (because "kind" is not "disk" or "tape")'
    says '{"dependentSchemas": {"a": {"maxProperties": 0}}}' '{"a": 1}' \
        'the object has 1 property, more than the maximum 0 (because "a" is present)'
    says '{"dependentRequired": {"user": ["key"]}}' '{"user": 1}' 'missing property "key", which "user" requires'
}

@test "a bad key is called a property name" {
    says '{"propertyNames": {"pattern": "^[a-z]+$"}}' '{"A": 1}' \
        'invalid property name: "A" does not match the pattern /^[a-z]+$/'
}

@test "long values, lists and keys are shortened" {
    local long
    long=$(printf 'x%.0s' {1..3000})
    faults "{\"additionalProperties\": {\"enum\": [$(seq -s , 3000)]}}" "{\"$long\": \"$long\"}"
    assert_output --partial ' or 2988 more, found the string "xxx'
    assert [ "${#output}" -lt 400 ]
}

@test "a string that only looks like the expected one says what it hides" {
    says '{"const": "a b"}' '"a\u00a0b"' "$(printf 'expected "a b", found "a\xc2\xa0b", which has a no-break space (U+00A0)')"
}

@test "the schema's own message is shown beside jsv's words, on one line and as text" {
    says '{"minimum": 1, "errorMessage": "count from\n  one \u001b[2J"}' 0 \
        '0 is less than the minimum 1 (the schema says: count from one \u001b[2J)'
    local schema='{"type": "string", "pattern": "^v", "patternErrorMessage": "start with v"}'
    says "$schema" '"1"' '"1" does not match the pattern /^v/ (the schema says: start with v)'
    says "$schema" 1 'expected a string, found the number 1'
}

@test "an object of messages has one for a keyword, a required name, a member and the rest" {
    local schema='{"required": ["a"], "maxProperties": 2, "properties": {"b": {"type": "null"}}, "type": "object",
      "errorMessage": {"maxProperties": "M", "required": {"a": "R"}, "properties": {"b": "P"}, "_": "other"}}'
    faults "$schema" '{"b": 1, "c": 1, "d": 1}'
    assert_equal "$(grep -o 'says: .' <<<"$output" | xargs)" 'says: M says: R says: P'
    says "$schema" 1 'expected an object, found the number 1 (the schema says: other)'
}

@test "a message for any fault does not reach far inside its value" {
    says '{"errorMessage": "no", "items": {"items": {"type": "null"}}}' '[[1]]' 'expected null, found the number 1'
}

@test "a property that additionalProperties cannot see is said to be declared" {
    local words='unknown property "a"; the schema declares it, but "additionalProperties" cannot see across "allOf"'
    says '{"allOf": [{"properties": {"a": {}}}], "additionalProperties": false}' '{"a": 1}' "$words"
    says '{"allOf": [{"additionalProperties": false}, {"properties": {"a": {}}}]}' '{"a": 1}' "$words"
    says '{"allOf": [{"properties": {"b": {}}}], "additionalProperties": false}' '{"a": 1}' 'unknown property "a"'
}

@test "several patterns share their words" {
    says '{"anyOf": [{"pattern": "a"}, {"pattern": "b"}, {"pattern": "a"}, {"pattern": "c"}]}' '"x"' \
        'expected a string matching /a/, /b/ or /c/, found "x"'
}

@test "OpenAPI's nullable and directions are explained" {
    says '{"type": "string", "nullable": true}' null \
        'expected a string, found null; "nullable" counts only in OpenAPI 3.0, beside the "type"'
    says '{"type": "string", "nullable": true, "enum": ["a"]}' null \
        'expected "a", found null; "nullable" does not add null to the values listed' --dialect openapi-3.0
    says '{"properties": {"id": {"readOnly": true}}}' '{"id": 1}' \
        'property "id" is read-only, so a request may not have it' --direction request
    says '{"properties": {"pin": {"writeOnly": true}}}' '{"pin": 1}' \
        'property "pin" is write-only, so a response may not have it' --direction response
}

@test "draft 3's keywords have the words of their successors" {
    says '{"disallow": ["string", "null"]}' null 'null must not be a string or null' --dialect 3
    says '{"extends": {"divisibleBy": 2}}' 3 '3 is not a multiple of 2' --dialect 3
    says '{"properties": {"a": {"required": true}}}' '{}' 'missing required property "a"' --dialect 3
}

@test "the first line of a hook's reason is shown, unless the value is hidden" {
    # shellcheck disable=SC2016 # for the hook's own shell
    local hook='even=echo "$(cat) is odd" >&2; echo more >&2; exit 1'
    says '{"format": "even"}' '"abc"' '"abc" is not a valid even: abc is odd' --format-command "$hook"
    says '{"format": "even"}' '"abc"' 'the string is not a valid even' --format-command "$hook" --hide-values
}
