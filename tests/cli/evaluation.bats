#!/usr/bin/env bats
# The options that change what is valid. hooks.bats has more on hooks.
# shellcheck disable=SC2016 # "$schema" and its kin are keywords

load ../support/setup
load ../support/verdicts

@test "formats are annotations in every dialect until --assert-formats" {
    for dialect in 4 6 7 2019-09 2020-12; do
        schema '{"format": "ipv4"}' --dialect "$dialect"
        accepts '"1.2.3"'
        OPTIONS+=(--assert-formats)
        accepts '"1.2.3.4"' 5
        rejects '"1.2.3"'
    done
}

@test "--strict asserts formats and content, and refuses what it cannot check" {
    schema '{"format": "date"}' --strict
    rejects '"2023-02-29"'
    schema '{"contentEncoding": "base64"}' --strict
    rejects '"!"'
    schema '{"format": "shoe-size"}' --assert-formats
    accepts '"any"'
    OPTIONS=(--strict)
    faulty schema.json:1:12: 'unknown format "shoe-size"'
    schema '{"contentMediaType": "image/png"}' --strict
    faulty image/png --media-type
}

@test "uniqueKeys wants each list of keys unique, by JSON Schema's equality" {
    schema '{"uniqueKeys": [["id"], ["category", "code"]]}' --unique-keys
    accepts '[{"id": 1, "category": "a", "code": 1}, {"id": "1", "category": "a", "code": 2}]' '{}' '[]'
    rejects '[{"id": {"a": 1, "b": 2}}, {"id": {"b": 2.0, "a": 1}}]'
    rejects '[{"id": 1, "category": "a", "code": 1}, {"id": 2, "code": 1, "category": "a"}]'
}

@test "uniqueKeys skips an item that lacks a key, and names both items of a clash" {
    schema '{"uniqueKeys": [["a", "b"]]}' --unique-keys
    accepts '[{"a": 1}, {"a": 1}, 5, 5, ["a", "b"]]'
    rejects '[0, {"a": 1, "b": 2}, {"a": 1}, {"a": 1, "b": 2}]'
    assert_output --regexp 'error: .*(1.*3|3.*1)'
}

@test "uniqueKeys is off by default, and its own options outrank --extensions" {
    local twins='[{"id": 1}, {"id": 1}]'
    schema '{"uniqueKeys": [["id"]]}'
    accepts "$twins"
    OPTIONS=(--extensions)
    rejects "$twins"
    OPTIONS=(--no-unique-keys --extensions)
    accepts "$twins"
}

@test "a malformed uniqueKeys is refused once it counts" {
    for operand in true '["id"]' '[[]]' '[[1]]'; do
        schema '{"uniqueKeys": '"$operand"'}'
        accepts 1
        OPTIONS=(--unique-keys)
        faulty '"uniqueKeys" needs'
    done
}

@test "--extensions allows schemas in a type list, and is suggested without it" {
    schema '{"type": ["integer", {"type": "number", "minimum": 0}]}'
    faulty schema.json:1:22: --extensions
    OPTIONS=(--extensions)
    accepts -1 0.5
    rejects -0.5 null
    schema '{"type": ["object", {"properties": {"a": true}}], "unevaluatedProperties": false}' --extensions
    accepts '{"a": 1}'
    rejects '{"b": 1}'
}

@test "a type list with a schema in it is still checked" {
    schema '{"type": [{"title": 5}]}' --extensions --strict
    faulty schema.json:1:21: '"title" should be a string'
    schema '{"type": ["strin", {}]}' --extensions
    faulty schema.json:1:11:
}

@test "--stringy-numbers applies to type, const, enum and uniqueItems" {
    schema '{"type": "integer"}' --stringy-numbers
    accepts '"12"' '"-1e2"' 12
    rejects '"1.5"' '" 12"' '"0x12"' '"+"' '"."' '""'
    schema '{"const": 12}' --stringy-numbers
    accepts '"12.0"'
    schema '{"enum": ["1", [2], "x"]}' --stringy-numbers
    accepts 1 '["2"]' '"x"'
    rejects '"2"'
    schema '{"uniqueItems": true}' --stringy-numbers
    rejects '[1, "1.0"]' "[$(seq -s, 20), \"20\"]"
    OPTIONS=()
    accepts '[1, "1"]'
}

@test "--stringy-numbers applies to multipleOf and the bounds, and leaves other strings alone" {
    for row in 'multipleOf 10 7' 'minimum 5 4.9' 'maximum 5 5.1' 'exclusiveMinimum 6 5' 'exclusiveMaximum 4 5'; do
        read -r keyword good bad <<<"$row"
        schema "{\"$keyword\": 5}" --stringy-numbers
        accepts "\"$good\"" '"five"'
        rejects "\"$bad\""
    done
    schema '{"type": "string", "maxLength": 2}' --stringy-numbers
    accepts '"12"'
    rejects '"123"' 12
}

@test "--loose-booleans takes six spellings for booleans" {
    schema '{"type": "boolean"}' --loose-booleans
    accepts '"true"' '"false"' 0 1 '"0"' '"1"' true
    rejects '"yes"' '"True"' 2 null
    schema '{"const": true}' --loose-booleans
    accepts '"true"' 1
    rejects '"0"'
    OPTIONS=()
    rejects 1
}

@test "a leniency is for instances, not for the schema" {
    schema '{"minimum": "1"}' --stringy-numbers
    faulty 'invalid schema'
}

@test "--require-dialect refuses another \$schema, and another dialect's keyword" {
    schema '{"$schema": "http://json-schema.org/draft-07/schema#"}' --require-dialect 7
    accepts 1
    OPTIONS=(--require-dialect 2020-12)
    faulty schema.json:1:13: --require-dialect
    schema '{"properties": {"prefixItems": {"prefixItems": []}}}' --require-dialect 7
    faulty schema.json:1:33: '"prefixItems" is not a keyword of draft 7'
    schema '{"items": [false], "x-mine": 1}' --require-dialect 7
    rejects '[1]'
}

@test "an unknown required vocabulary is refused unless an option accepts it" {
    write meta.json '{"$vocabulary": {"urn:mine": true,
        "https://json-schema.org/draft/2019-09/vocab/core": true,
        "https://json-schema.org/draft/2019-09/vocab/validation": true}}'
    schema '{"$schema": "meta.json", "type": "null"}' --vocabulary urn:other
    faulty '"urn:mine"' --vocabulary
    for option in --vocabulary=urn:mine --ignore-unknown-vocabularies; do
        OPTIONS=("$option")
        accepts null
        rejects 1
    done
}

@test "--assert-content knows five encodings, in any letter case" {
    for row in 'base64 +/8= -_8=' 'Base64URL -_8= +/8=' 'BASE32 MZXW6=== MZXW1===' 'base16 0aFF 0aF' \
        'Quoted-Printable a=3Db a=3'; do
        read -r name good bad <<<"$row"
        schema "{\"contentEncoding\": \"$name\"}"
        accepts "\"$bad\""
        OPTIONS=(--assert-content)
        accepts "\"$good\"" 5
        rejects "\"$bad\""
        assert_output --partial '[contentEncoding'
    done
}

@test "JSON content is decoded, read, and held to contentSchema" {
    for type in application/json 'Application/LD+JSON; charset=utf-8'; do
        schema '{"contentMediaType": "'"$type"'", "contentEncoding": "base16", "contentSchema": {"maximum": 5}}' \
            --assert-content
        accepts '"35"'
        rejects '"36"'
        assert_output --partial 'maximum 5'
        rejects '"7B"'
        assert_output --partial '[contentMediaType'
    done
}

@test "content may hold content" {
    schema '{"contentMediaType": "application/json", "contentSchema": {"$ref": "#"}, "items": {"$ref": "#"}, "maximum": 5}' \
        --assert-content
    accepts '["[\"1\", \"2\"]", "3"]'
    rejects '["[\"1\", \"6\"]", "7"]'
    assert_output --regexp '6 is .*7 is '
}

@test "text content has to be in its charset" {
    schema '{"contentEncoding": "base16", "contentMediaType": "text/plain"}' --assert-content
    accepts '"C3A9"'
    rejects '"E9"'
    schema '{"contentEncoding": "base16", "contentMediaType": "TEXT/html; charset=US-ASCII"}' --assert-content
    accepts '"41"'
    rejects '"C3A9"'
}

@test "content that cannot be checked gets one warning, and the rest is still checked" {
    schema '{"contentEncoding": "rot13", "items": {"contentEncoding": "rot13"}}' --assert-content
    accepts '"?"'
    assert_output --regexp '^schema.json:1:21: warning: .*"rot13"; --decoder can define it$'
    refute_line --index 1 --partial rot13
    schema '{"contentEncoding": "base64", "contentMediaType": "image/png"}' --assert-content
    rejects '"?"'
}

@test "--format-regex adds or overrides a format, which is then asserted" {
    schema '{"items": {"format": "sku"}, "format": "date"}' --format-regex 'sku=^[A-Z]{3}$' --format-regex date=^soon
    accepts '["ABC"]' '"soon"'
    rejects '["abc"]' '"2020-01-01"'
}

@test "commands can check a format, decode, and read a media type" {
    schema '{"format": "shout"}' --format-command 'shout=grep -q !'
    accepts '"a!"'
    rejects '"a"'
    schema '{"contentEncoding": "Letters", "contentMediaType": "x/y", "contentSchema": {"const": 12}}' \
        --assert-content --decoder 'letters=tr ab 12' --media-type 'X/Y=true'
    accepts '"ab"'
    rejects '"ba"'
    judge 4 '"c"'
    assert_output --partial 'gave no JSON'
}

@test "--no-optimize changes no report" {
    schema '{"oneOf": [{"properties": {"kind": {"const": "a"}, "n": {"minimum": 1}}},
        {"properties": {"kind": {"const": "b"}}}], "unevaluatedProperties": false}'
    rejects '{"kind": "a", "n": 0, "x": 1}'
    local optimized=$output
    OPTIONS=(--no-optimize)
    rejects '{"kind": "a", "n": 0, "x": 1}'
    assert_output "$optimized"
}

@test "several bounds together are exact at and around each edge" {
    schema '{"minimum": -2, "maximum": 3}'
    accepts -2 -2.0 -1.999 0 -0 2.999 3 3e0
    rejects -2.001
    rejects 3.001
    rejects 123456789
    schema '{"exclusiveMinimum": -2, "exclusiveMaximum": 3}'
    accepts -1.999 2.999
    rejects -2
    rejects 3
    schema '{"minimum": 0.25, "maximum": 1.75, "allOf": [{"minimum": 0}, {"exclusiveMaximum": 1.5}]}'
    accepts 0.25 1 1.499
    rejects 0.249
    rejects 1.5
    schema '{"minimum": -1e30, "maximum": 1e30}'
    accepts -9999999 9999999.5 1e30
    rejects 1.1e30
}

@test "--stringy-numbers takes signs, leading zeros and bare points, at their value" {
    schema '{"type": "integer", "minimum": 1, "maximum": 7}' --stringy-numbers
    accepts '"007"' '"+1"' '"5."' '".5e1"'
    rejects '"008"' '"-01"' '".5"' '"+-1"' '"1e"' '"1_0"' '"+Infinity"'
    schema '{"enum": [0.5, -1]}' --stringy-numbers
    accepts '".5"' '"+00.50"' '"-01"'
    rejects '"+1"' '"-.5"'
    schema '{"uniqueItems": true}' --stringy-numbers
    rejects '[1, "+1"]' '["-01", -1]'
}

@test "a oneOf of constants fails a value that two of them have" {
    schema '{"oneOf": [{"const": "a"}, {"enum": ["b", "a"]}, {"const": 1}, {"const": 1.0}, {"const": 2}]}'
    accepts '"b"' 2
    rejects '"a"' 1 '"c"'
}

@test "uniqueItems finds a repeat among many strings, also if they begin and end alike" {
    schema '{"uniqueItems": true}'
    for around in '' 'the same text'; do
        items=$(seq -f "\"$around%03g$around\"" -s, 300)
        accepts "[$items]"
        rejects "[$items, \"${around}150$around\"]"
    done
}

@test "an unavailable schema decides nothing under not, oneOf, if or contains, and hides no fault" {
    gone='{"$ref": "https://gone.invalid/s.json"}'
    for keyword in "\"not\": $gone" "\"oneOf\": [true, $gone]" "\"if\": $gone, \"then\": false" \
        "\"contains\": $gone, \"minContains\": 0, \"maxContains\": 0"; do
        schema "{$keyword, \"maxItems\": 1}" --skip-unavailable --output json
        judge 0 '[1]'
        refute_output --partial '"valid":true'
        rejects '[1, 2]'
    done
    schema "{\"anyOf\": [$gone, {\"type\": \"array\"}]}" --skip-unavailable --output flag
    judge 0 '[1]'
    assert_output --partial '"valid":true'
}
