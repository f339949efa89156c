#!/usr/bin/env bats
# The words for a value that may not be shown, and which values are always secret.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

# hides SCHEMA INSTANCE [OPTION]...
# No format shows the word "tulip", which is somewhere in the instance.
hides() {
    local format
    for format in text pretty json verbose; do
        faults "$@" -o "$format"
        refute_output --partial tulip
    done
}

@test "--hide-values words each fault without its value, size or a near miss" {
    says '{"type": "null"}' '[1]' 'expected null, found an array' --hide-values
    says '{"enum": ["tulips", "roses"]}' '"tulip"' 'expected "tulips" or "roses", found another string' --hide-values
    says '{"maximum": 1}' 2 'the number is greater than the maximum 1' --hide-values
    says '{"minLength": 9}' '"tulip"' 'the string has fewer than 9 characters' --hide-values
    says '{"pattern": "^x"}' '"tulip"' 'the string does not match the pattern /^x/' --hide-values
    says '{"uniqueItems": true}' '[5, 5]' 'items 0 and 1 are equal; items must be unique' --hide-values
    says '{"items": false}' '[5]' 'extra item; the array may have at most 0 items' --hide-values
}

@test "--hide-values leaves a value out of the condition that it met" {
    hides '{"if": {"properties": {"a": {"type": "string"}}}, "then": {"required": ["b"]}}' '{"a": "tulip"}' --hide-values
}

@test "--hide-values hides the keys that are data, and shows the names of fields" {
    faults '{"properties": {"by": {"additionalProperties": {"properties": {"age": {"type": "null"}}}}}, "additionalProperties": false}' \
        '{"by": {"tulip": {"age": 1}}, "a@example.com": 1, "colour": 1}' --hide-values
    lines_are '1:26: expected null, found a number [type at /by/*/age]' \
        '1:31: unknown property [additionalProperties at /*]' \
        '1:51: unknown property "colour" [additionalProperties at /colour]'
    hides '{"propertyNames": {"maxLength": 1}}' '{"tulip": 1}' --hide-values
}

@test "a value under writeOnly or format password is hidden, and its neighbours are not" {
    faults '{"properties": {"a": {"writeOnly": true, "type": "null"}, "b": {"format": "password", "type": "null"}, "c": {"type": "null"}}}' \
        '{"a": "tulip", "b": "tulip", "c": "rose"}'
    lines_are '1:7: expected null, found a string [type at /a]' '1:21: expected null, found a string [type at /b]' \
        '1:35: expected null, found the string "rose" [type at /c]'
}

@test "what is inside a secret, and a value that holds one, are hidden" {
    hides '{"writeOnly": true, "properties": {"a": {"items": {"type": "null"}}}}' '{"a": ["tulip"]}'
    hides '{"type": "null", "properties": {"a": {"writeOnly": true}}}' '{"a": "tulip"}'
    hides '{"uniqueItems": true, "items": {"patternProperties": {"key$": {"writeOnly": true}}}}' \
        '[{"apikey": "tulip"}, {"apikey": "tulip"}]'
}

@test "a secret in any schema that may apply counts" {
    hides '{"properties": {"a": {"type": "null"}}, "anyOf": [true, {"required": ["z"], "properties": {"a": {"$ref": "#/$defs/s"}}}],
        "$defs": {"s": {"format": "password"}}}' '{"a": "tulip"}'
}

@test "a secret under a misspelt key or in the wrong container is still hidden" {
    local login='{"type": "object", "properties": {"password": {"writeOnly": true}}, "additionalProperties": false}'
    hides "$login" '{"pasword": "tulip"}'
    hides "$login" '[{"password": "tulip"}]'
    hides '{"type": "array", "items": '"$login"'}' '{"password": "tulip"}'
}

@test "a secret in a string's content is hidden" {
    hides '{"contentMediaType": "application/json", "contentSchema": {"properties": {"a": {"writeOnly": true, "type": "null"}}}}' \
        '"{\"a\": \"tulip\"}"' --assert-content
}
