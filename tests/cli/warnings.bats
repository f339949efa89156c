#!/usr/bin/env bats
# What --warnings finds in an instance: likely typos, and the use of what is deprecated.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

# warnings STATUS SCHEMA INSTANCE [OPTION]...
# Leaves the lines of the report in $output, without their file's name.
warnings() {
    write schema.json "$2"
    write data.json "$3"
    run "-$1" --separate-stderr jsv validate --warnings on "${@:4}" schema.json data.json
    output=${output//data.json:/}
}

# is_quiet SCHEMA INSTANCE
is_quiet() {
    warnings 0 "$@"
    assert_output ''
}

NAMES='{"properties": {"replicas": {}, "host": {}, "ipv4": {}, "minLength": {}, "TabSize": {}, "comment": {}}}'

@test "a near miss of an absent name is a warning with a suggestion" {
    warnings 0 '{"properties": {"spec": {"items": {"$ref": "#/$defs/a"}}}, "$defs": {"a": {"allOf": ['"$NAMES"']}}}' \
        '{"spec": [{}, {"replcias": 3}]}'
    assert_output '1:16: warning: unknown property "replcias"; did you mean "replicas"? [typo at /spec/1/replcias]'
    warnings 0 "$NAMES" '{"Replicas": 1, "hots": 1, "min_length": 1}' -o json
    holds 'it.valid && it.warnings.map(w => w.suggestion).join() === "replicas,host,minLength"'
}

@test "another word, a key set aside and a name that is present are no typos" {
    is_quiet "$NAMES" '{"post": 1, "ipv6": 1, "maxLength": 1, "tabSize": 1, "_comment": 1, "x-replicas": 1}'
    is_quiet "$NAMES" '{"replicas": 1, "replica": 1}'
}

@test "maps of free names are quiet" {
    is_quiet '{"properties": {"default": {}}, "additionalProperties": {"type": "integer"}}' '{"defaults": 1}'
    is_quiet '{"properties": {"default": {}}, "patternProperties": {"s$": {}}}' '{"defaults": 1}'
}

@test "a key that any applying schema declares is no typo" {
    is_quiet '{"allOf": [{"properties": {"port": {}}}, {"properties": {"ports": {}}}]}' '{"ports": 1}'
    is_quiet '{"properties": {"port": {}}, "if": {"required": ["ports", "z"]}, "then": false}' '{"ports": 1}'
}

@test "a name is suggested only from the branch that applies" {
    local schema='{"oneOf": [{"properties": {"k": {"const": 1}, "port": {}}}, {"properties": {"k": {"const": 2}, "ports": {}, "weight": {}}}]}'
    is_quiet "$schema" '{"k": 1, "wieght": 1}'
    is_quiet "$schema" '{"k": 2, "ports": 1}'
    warnings 0 "$schema" '{"k": 1, "ports": 1}'
    assert_output --partial 'did you mean "port"?'
}

@test "a typo that is a fault is not also a warning" {
    warnings 1 '{"properties": {"name": {}}, "required": ["name"]}' '{"nmae": 1}'
    assert_output '1:2: error: unknown property "nmae"; did you mean the required "name"? [required at /nmae]'
    warnings 1 '{"properties": {"name": {}}, "additionalProperties": false}' '{"nmae": 1}' --all-branches
    assert_equal "${#lines[@]}" 1
}

@test "an invalid instance has its warnings among its faults" {
    warnings 1 '{"properties": {"name": {}, "a": {"type": "null"}, "z": {"type": "null"}}}' '{"a": 1, "nmae": 1, "z": 1}'
    assert_equal "$(cut -d ' ' -f 2 <<<"$output" | xargs)" 'error: warning: error:'
}

@test "a deprecated property is a warning at its key, with the schema's message" {
    warnings 0 '{"properties": {"a": {"$ref": "#/$defs/old"}, "b": {"deprecationMessage": "use c"}, "c": {"deprecated": false}},
        "$defs": {"old": {"deprecated": true}}}' '{"a": 1, "b": 1, "c": 1}'
    lines_are '1:2: warning: property "a" is deprecated [deprecated at /a]' \
        '1:10: warning: property "b" is deprecated: use c [deprecated at /b]'
}

@test "a deprecated alternative is a warning at the value, only where it passes" {
    warnings 0 '{"additionalProperties": {"oneOf": [{"const": "new"}, {"const": "old", "deprecated": true}]}}' \
        '{"a": "new", "b": "old"}'
    assert_output '1:19: warning: "old" is deprecated [deprecated at /b]'
}

@test "nothing comes from a branch that failed, a condition that does not hold, or a not" {
    local old='{"properties": {"a": {"deprecated": true}}, "required": ["z"]}'
    is_quiet '{"anyOf": [true, '"$old"']}' '{"a": 1}'
    is_quiet '{"if": '"$old"', "then": '"$old"'}' '{"a": 1}'
    is_quiet '{"not": '"$old"'}' '{"a": 1}'
    is_quiet '{"contains": '"$old"', "minContains": 0}' '[{"a": 1}]'
    warnings 1 '{"anyOf": [{"type": "null"}, '"$old"']}' '{"a": 1}'
    refute_output --partial warning
}

@test "warnings follow recursive and dynamic references" {
    warnings 0 '{"$id": "https://example.com/a", "$dynamicAnchor": "node", "$ref": "b", "properties": {"old": {"deprecated": true}},
        "$defs": {"b": {"$id": "b", "$dynamicAnchor": "node", "properties": {"next": {"$dynamicRef": "#node"}}}}}' \
        '{"next": {"next": {"old": 1}}}'
    assert_output --partial '[deprecated at /next/next/old]'
}

@test "an item of a streamed array is warned of at its index" {
    warnings 0 '{"items": '"$NAMES"'}' "[$(seq -s , 400000), {\"hots\": 1}]"
    assert_output --partial '[typo at /400000/hots]'
}
