#!/usr/bin/env bats
# Which faults a report has: one for each thing to change, and no echoes.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

STEP='{"oneOf": [
  {"properties": {"kind": {"const": "shell"}, "run": {"type": "string"}}, "required": ["kind", "run"]},
  {"$ref": "#/$defs/http"}],
 "$defs": {"http": {"allOf": [{"properties": {"kind": {"enum": ["http", "https"]}}}],
   "properties": {"retries": {"minimum": 0}}, "required": ["kind", "url"]}}}'

@test "a misspelt key and a bad number in a tagged oneOf are two lines" {
    write job.schema.json '{"additionalProperties": false, "properties": {"name": {}, "timeout": {},
        "steps": {"items": {"oneOf": [{"properties": {"kind": {"const": "shell"}}, "required": ["run"]},
        {"properties": {"kind": {"const": "http"}, "retries": {"minimum": 0}}}]}}}}'
    write job.json '{' '  "name": "nightly",' '  "timout": 30,' '  "steps": [' \
        '    {"kind": "http", "url": "/a", "retries": -1}' '  ]' '}'
    run -1 jsv validate job.schema.json job.json
    lines_are 'job.json:3:3: error: unknown property "timout"; did you mean "timeout"? [additionalProperties at /timout]' \
        'job.json:5:46: error: -1 is less than the minimum 0 [minimum at /steps/0/retries]'
}

@test "a tag chooses its branch through \$ref and allOf, however many faults that has" {
    faults "$STEP" '{"kind": "https", "run": "x", "retries": -1}'
    lines_are '1:1: missing required property "url" [required at the root]' \
        '1:42: -1 is less than the minimum 0 [minimum at /retries]'
}

@test "an unknown tag is one fault that lists the tags" {
    faults "$STEP" '{"kind": "shel"}'
    assert_output '1:10: expected "shell", "http" or "https", found "shel"; did you mean "shell"? [oneOf at /kind]'
}

@test "the first item of a tuple can be a tag" {
    says '{"anyOf": [{"prefixItems": [{"const": "a"}, {"type": "null"}]},
        {"prefixItems": [{"const": "b"}, {"minimum": 1}]}]}' '["b", 0]' '0 is less than the minimum 1'
}

@test "without a tag the branch of the value's type is meant" {
    says '{"anyOf": [{"type": "string"}, {"type": "array", "items": {"maximum": 1}}]}' '[2]' \
        '2 is greater than the maximum 1'
}

@test "among objects the branch that knows the most keys is meant" {
    says '{"anyOf": [{"required": ["link"]},
        {"properties": {"host": {}, "port": {"type": "integer"}}}]}' '{"host": 1, "port": "80"}' \
        'expected an integer, found the string "80"'
}

@test "branches that differ only in type or constant merge, however they are nested" {
    says '{"anyOf": [{"const": "auto"}, {"oneOf": [{"type": "null"}, {"type": "integer"}]}]}' '[]' \
        'expected "auto", an integer or null, found the array []'
}

@test "a string that fits neither a list nor a pattern is told of both" {
    says '{"anyOf": [{"enum": ["on", "off"]}, {"pattern": "^\\$"}]}' '"x"' \
        'expected "on", "off" or a string matching /^\$/, found "x"'
}

@test "alternatives that only require members are one list" {
    says '{"anyOf": [{"required": ["file"]}, {"required": ["host", "port"]}]}' '{}' \
        'the object needs one of the properties "file" or ("host" and "port")'
}

@test "a fault that every branch has is told once, as itself" {
    says '{"anyOf": [{"properties": {"n": {"minimum": 1}, "a": false}},
        {"properties": {"n": {"minimum": 1}, "b": false}}]}' '{"n": 0}' '0 is less than the minimum 1'
}

@test "members that exclude each other are named together" {
    says '{"anyOf": [{"properties": {"a": false}}, {"properties": {"b": false}}]}' '{"a": 1, "b": 1}' \
        'properties "a" and "b" are not allowed together'
}

@test "a real tie lists the alternatives in one fault" {
    says '{"anyOf": [{"title": "Wide", "properties": {"w": {"minimum": 9}}},
        {"properties": {"h": {"maximum": 0}}}]}' '{"w": 1, "h": 1}' \
        'the object matches no alternative: as "Wide", 1 is less than the minimum 9 at w; or 1 is greater than the maximum 0 at h'
}

@test "a oneOf with two matches names both" {
    says '{"oneOf": [{"type": "null"}, {"title": "Small", "maximum": 5}, {"multipleOf": 2}]}' 4 \
        '4 matches both oneOf/1 ("Small") and oneOf/2 (a multiple of 2), but must match exactly one'
}

@test "--all-branches shows the faults of every branch" {
    faults "$STEP" '{"kind": "http"}' --all-branches
    lines_are '1:1: the object matches none of 2 alternatives [oneOf at the root]' \
        '1:1: missing required property "run" (in oneOf/0) [required at the root]' \
        '1:1: missing required property "url" (in oneOf/1) [required at the root]' \
        '1:10: expected "shell", found "http" (in oneOf/0) [const at /kind]'
}

@test "a wrong type is not also a wrong enum value" {
    says '{"type": "string", "enum": ["a"]}' 1 'expected a string, found the number 1'
}

@test "a fault that two subschemas find is told once" {
    says '{"allOf": [{"required": ["a", "b"]}, {"required": ["b"]}]}' '{}' \
        'missing required properties "a" and "b"'
}

@test "two rules that come to the same words are one line" {
    says '{"allOf": [{"oneOf": [{}, {}]}, {"oneOf": [true, true]}]}' 1 \
        '1 matches both oneOf/0 and oneOf/1, but must match exactly one'
}

@test "a property is not called unevaluated because its sibling is wrong" {
    faults '{"allOf": [{"properties": {"a": {"type": "null"}, "b": {}}}], "unevaluatedProperties": false}' \
        '{"a": 1, "b": 1, "c": 1}'
    lines_are '1:7: expected null, found the number 1 [type at /a]' \
        '1:18: unknown property "c" [unevaluatedProperties at /c]'
}

@test "a property that only a failed, unneeded branch knows is still a fault" {
    says '{"anyOf": [true, {"properties": {"a": {}}, "required": ["z"]}], "unevaluatedProperties": false}' \
        '{"a": 1}' 'property "a" is not allowed here'
}

@test "conditions on a missing member add nothing to its fault" {
    says '{"required": ["kind"], "allOf": [
        {"if": {"properties": {"kind": {"const": 1}}}, "then": {"required": ["one"]}},
        {"if": {"properties": {"kind": {"const": 2}}}, "then": {"required": ["two"]}}]}' '{}' \
        'missing required property "kind"'
}

@test "a misspelt required property is one fault, at the key" {
    faults '{"required": ["name"], "properties": {"name": {}}, "additionalProperties": false}' '{"nmae": 1}'
    assert_output '1:2: unknown property "nmae"; did you mean "name"? [additionalProperties at /nmae]'
    faults '{"required": ["name"]}' '{"nmae": 1}'
    assert_output '1:2: unknown property "nmae"; did you mean the required "name"? [required at /nmae]'
}

@test "a key that the schema knows is not taken for a misspelling" {
    says '{"required": ["name"], "properties": {"names": {}}}' '{"names": 1}' \
        'missing required property "name"'
}

@test "a name that is already present is never suggested" {
    says '{"properties": {"name": {}}, "additionalProperties": false}' '{"name": 1, "nmae": 1}' \
        'unknown property "nmae"'
}

@test "a near miss is found among 100,000 enum values" {
    faults "{\"enum\": [$(seq -s , -f '"city-%g"' 100000)]}" '"ctiy-54321"'
    assert_output --regexp ' or 999[0-9]{2} more, found "ctiy-54321"; did you mean "city-54321"\?'
}

@test "faults come in the order of the file, a key's at its key" {
    faults '{"propertyNames": {"maxLength": 1}, "properties": {"a": {"type": "null"}}, "minProperties": 3}' \
        '{"bb": 1, "a": 2}'
    assert_equal "$(cut -d ' ' -f 1 <<<"$output" | xargs)" '1:1: 1:2: 1:16:'
}

@test "--max-errors cuts the list and says so, and --first-error does so quietly" {
    local stderr
    faults '{"items": {"type": "null"}}' '[1, 2, 3]' --max-errors 2
    assert_equal "${#lines[@]}" 2
    assert_regex "$stderr" 'more faults were left out after the first 2'
    faults '{"items": {"type": "null"}}' '[1, 2, 3]' --max-errors 3
    assert_equal "$stderr" ''
    faults '{"items": {"type": "null"}}' '[1, 2, 3]' --first-error
    assert_equal "${#lines[@]}:$stderr" 1:
}

@test "a large array's own fault comes before those of its items, even in a full list" {
    faults '{"items": {"type": "null"}, "maxItems": 1}' "[$(seq -s , 600000)]" --max-errors 2
    lines_are '1:1: the array has 600000 items, more than the maximum 1 [maxItems at the root]' \
        '1:2: expected null, found the number 1 [type at /0]'
}

@test "faults before, between and after valid members and items are all found" {
    faults '{"properties": {"a": {"type": "string"}, "list": {"prefixItems": [{"const": 0}, {"const": 1},
        {"const": 2}], "items": {"type": "string"}}}, "patternProperties": {"^x": {"type": "null"}},
        "additionalProperties": false, "required": ["z"]}' \
        '{"x1": null, "a": 1, "x2": null, "list": [0, 9, 2, "s", 4, "t", 5], "x3": 3, "other": 1}'
    assert_equal "$(grep -o '\[[a-zA-Z]* at .*\]$' <<<"$output" | xargs)" \
        "[required at the root] [type at /a] [const at /list/1] [type at /list/4] [type at /list/6] [type at /x3] [additionalProperties at /other]"
}

@test "a fault beside each level of a deep fault is found" {
    instance='{"n": "x"}'
    for _ in {1..40}; do
        instance="{\"ok\": 1, \"next\": $instance, \"fine\": 2, \"n\": \"x\"}"
    done
    faults '{"properties": {"next": {"$ref": "#"}}, "additionalProperties": {"type": "integer"}}' "$instance"
    assert_equal "${#lines[@]}" 41
}
