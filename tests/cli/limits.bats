#!/usr/bin/env bats
# The limits on schemas, patterns and evaluation, and large jobs that are below them. The time limit
# on each run only turns a hang into a failure.
# shellcheck disable=SC2016 # "$ref" and its kin are keywords

load ../support/setup

# validate STATUS [OPTION]...
validate() {
    run "-$1" timeout 120 jsv validate --offline "${@:2}" schema.json instance.json
}

# series COUNT TEXT: copies with commas between them, in which & counts from 1.
series() {
    seq "$1" | sed "s|.*|$2|" | paste -sd, -
}

repeat() {
    seq "$1" | sed "s|.*|$2|" | tr -d '\n'
}

# nest COUNT BEFORE MIDDLE AFTER
nest() {
    echo "$(repeat "$1" "$2")$3$(repeat "$1" "$4")"
}

# doubling LEVELS KEYWORD LEAF: the members of a schema that reaches LEAF in 2^LEVELS ways.
doubling() {
    local level next
    echo '"$ref": "#/$defs/0", "$defs": {'
    for ((level = 0; level < $1; level++)); do
        next='{"$ref": "#/$defs/'$((level + 1))'"}'
        echo "\"$level\": {\"$2\": [$next, $next]},"
    done
    echo "\"$1\": $3}"
}

# layered COUNT TYPE: a recursive schema with COUNT choices at each level of nested arrays. With
# "array" for the other branches, the optimizer cannot take the choices away.
layered() {
    nest "$1" '{"unevaluatedItems": false, "anyOf": [' '{"type": "array", "items": {"$ref": "#"}}' \
        ', {"type": "'"$2"'", "minItems": 9}]}'
}

@test "a schema that nests too deep names the limit, which can be raised" {
    nest 3000 '{"not": ' true '}' >schema.json
    write instance.json 1
    validate 4
    assert_output --regexp '^schema.json:1:.*1000.*--max-depth'
    validate 0 --max-depth 3100
}

@test "a fault at the bottom of the deepest schema allowed is reported" {
    nest 998 '{"items": ' '{"type": 5}' '}' >schema.json
    write instance.json 1
    validate 3
    assert_output --partial 'schema.json:1:9990: error: invalid schema'
}

@test "a long chain of references names the limit, which can be raised" {
    seq 5000 | awk '{ printf "\"%d\": {\"$ref\": \"#/$defs/%d\"},", $1, $1 + 1 }' >links
    write schema.json '{"$ref": "#/$defs/1", "$defs": {' "$(<links)" '"5001": {"minimum": 2}}}'
    write instance.json 1
    validate 4
    assert_output --regexp '1000 levels; --max-depth'
    validate 1 --max-depth 6000
}

@test "a pattern that nests too deep is a limit, not a crash" {
    write schema.json "{\"pattern\": \"$(nest 100000 '(' a ')')\"}"
    write instance.json '"a"'
    validate 4
    assert_output --regexp '^schema.json:1:13: .*limit'
}

@test "too many custom meta-schemas are a limit" {
    write schema.json '{"$defs": {' "$(series 200 '"&": {"$id": "urn:&", "$schema": "urn:&"}')" '}}'
    write instance.json 1
    validate 4
    assert_output --partial 'limit of 100 custom meta-schemas'
}

@test "too many pairs of a dynamic reference and a target are a limit" {
    write schema.json "{\"allOf\": [$(series 2100 '{"$dynamicRef": "urn:&#n"}')]," \
        "\"\$defs\": {$(series 2100 '"&": {"$id": "urn:&", "$dynamicAnchor": "n"}')}}"
    write instance.json 1
    validate 4
    assert_output --partial 'limit of 4000000 possible targets'
}

@test "the deepest instance allowed is judged and explained, in every kind of report" {
    layered 6 null >schema.json
    nest 1000 '[' '' ']' >instance.json
    validate 0
    validate 0 --no-optimize
    nest 1000 '[' 1 ']' >instance.json
    for format in text pretty json; do
        validate 1 --output "$format"
    done
}

@test "evaluation that nests too deep names the limit, which can be raised" {
    layered 12 array >schema.json
    nest 1000 '[' '' ']' >instance.json
    for option in --jobs=1 --no-optimize; do
        validate 4 "$option"
        assert_output --regexp 'evaluation nests deeper .*--max-depth'
        validate 0 "$option" --max-depth 2000
    done
}

@test "worker threads have the stack for the deepest evaluation, whatever ulimit says" {
    ulimit -s 256
    layered 6 null >schema.json
    nest 1000 '[' 1 ']' >instance.json
    layered 12 array >deeper.json
    { for _ in 1 2 3; do cat instance.json && yes '[[], [[]]]' | head -n 100000; done; } >lines.ndjson
    run -1 timeout 120 jsv validate --jobs 4 schema.json lines.ndjson
    assert_equal "${#lines[@]}" 3
    run -4 timeout 120 jsv validate --jobs 4 deeper.json instance.json instance.json instance.json
    assert_equal "${#lines[@]}" 3
}

@test "a raised --max-depth brings the stack that it needs" {
    write schema.json '{"type": "array", "items": {"$ref": "#"}, "uniqueItems": true}'
    nest 20000 '[' 1 ']' >instance.json
    validate 4
    validate 1 --max-depth 20000 --jobs 1
    run -1 timeout 120 jsv validate --max-depth 20000 --jobs 2 schema.json instance.json instance.json
}

@test "a lowered --max-depth limits instances, and ordinary schemas still load" {
    write schema.json '{"properties": {"a": {"items": {"allOf": [{"items": {"enum": [[1], 2]}}]}}}}'
    write instance.json '{"a": []}'
    validate 0 --max-depth 2
    write instance.json '{"a": [[]]}'
    validate 4 --max-depth 2
    assert_output --regexp '^instance.json:1:8: .*--max-depth'
}

@test "JSON that nests too deep inside a string is a limit too" {
    write schema.json '{"not": {"contentMediaType": "application/json"}}'
    write instance.json "\"$(nest 2000 '[' '' ']')\""
    validate 4 --assert-content
    assert_output --partial --max-depth
}

@test "exponential evaluation runs out of steps" {
    write schema.json "{$(doubling 60 anyOf '{"minimum": 5}')}"
    write instance.json 1
    validate 4
    assert_output --regexp 'limit of [0-9]+ steps; --max-steps'
}

@test "running out of steps is neither a match nor a mismatch" {
    write costly.json "{$(doubling 60 anyOf '{"minimum": 5}')}"
    write instance.json 1
    for use in '"not": @' '"if": @, "then": false' '"if": @, "else": false' '"oneOf": [@, {"minimum": 0}]' \
        '"anyOf": [@, {"minimum": 0}]'; do
        write schema.json "{${use/@/'{"$ref": "costly.json"}'}}"
        validate 4 --max-steps 10000
        validate 4 --max-steps 10000 --no-optimize
        validate 4 --max-steps 10000 --expect-invalid
    done
}

@test "one record's lack of steps does not touch the next" {
    write schema.json "{\"maximum\": 8, $(doubling 60 anyOf '{"minimum": 5}')}"
    run -4 jsv validate --max-steps 10000 --input ndjson schema.json <<<$'1\n6\n9'
    assert_line --regexp '^<stdin>:1:1: .*--max-steps'
    assert_line --regexp '^<stdin>:3:1: .*maximum'
    assert_equal "${#lines[@]}" 2
}

# Work that is not counted could be repeated by an exponential schema, for hours within the limit.
@test "comparing long strings inside a container counts as steps" {
    local long
    long=$(repeat 1000 "$(repeat 1000 a)")
    write instance.json "[\"${long}a\", \"${long}b\"]"
    for member in '"uniqueItems": true' "\"const\": $(<instance.json)"; do
        write schema.json "{$member}"
        validate 4 --max-steps 1000
    done
}

@test "every branch that is tried counts as a step" {
    write schema.json "{\"allOf\": [$(series 20000 true)], \"\$dynamicRef\": \"urn:1#n\", \"\$ref\": \"urn:2\"," \
        "\"\$defs\": {$(series 2 '"&": {"$id": "urn:&", "$dynamicAnchor": "n"}')}}"
    write instance.json 1
    validate 0
    validate 4 --max-steps 1000
}

@test "an exponential explanation runs out of steps" {
    write schema.json "{$(doubling 60 anyOf '{"type": "string"}')}"
    write instance.json 1
    validate 4 --max-steps 2000000
    assert_output --partial --max-steps
    write instance.json '"a"'
    validate 0 --max-steps 2000000
    validate 4 --max-steps 2000000 --output verbose
}

@test "a fault deep in a recursive union is one line" {
    write schema.json "{\"anyOf\": [$(series 4 '{"type": "object", "properties": {"t": {"const": &}, "c": {"$ref": "#"}}}')]}"
    nest 200 '{"t": 2, "c": ' 1 '}' >instance.json
    validate 1
    assert_output --regexp '^instance.json:1:2801: error: expected an object'
    assert_equal "${#lines[@]}" 1
}

@test "a pattern that backtracks gives no verdict, even under not" {
    local pattern='"^(a+)+\\1$"' text
    text=\"$(repeat 100 a)b\"
    write instance.json "[$text, {$text: 1}]"
    for use in '"items": {"pattern": @}' '"items": {"not": {"type": "string", "pattern": @}}' \
        '"items": {"patternProperties": {@: false}}'; do
        write schema.json "{${use/@/"$pattern"}}"
        validate 4 --max-steps 1000000
        assert_output --regexp 'the pattern .*--max-steps'
    done
}

@test "a million unique items are ordinary" {
    write schema.json '{"uniqueItems": true}'
    echo "[$(seq -s, 0 999999)]" >instance.json
    validate 0
    echo "[$(seq -s, 0 999999), 7.0]" >instance.json
    validate 1
    assert_output --regexp '7.*1000000|1000000.*7'
}

@test "uniqueKeys takes linear time" {
    write schema.json '{"uniqueKeys": [["a", "b"]]}'
    echo "[$(series 200000 '{"a": 1, "b": &}')]" >instance.json
    validate 0 --unique-keys
}

@test "a million keys are ordinary" {
    write schema.json '{"additionalProperties": {"type": "integer"}, "minProperties": 1000000}'
    echo "{$(series 1000000 '"&": 0')}" >instance.json
    validate 0
}

@test "keys whose hashes collide are ordinary" {
    write schema.json "{\"properties\": {$(series 50000 '"same head & same tail": true')}, \"additionalProperties\": false}"
    echo "{$(series 50000 '"same head & same tail": 0')}" >instance.json
    validate 0
}

@test "an enum of 100,000 values is ordinary" {
    write schema.json "{\"items\": {\"enum\": [$(series 50000 '"v&", &')]}}"
    echo "[$(series 50000 '&.0, "v&"'), \"v0\"]" >instance.json
    validate 1
    assert_output --regexp '^[^'$'\n'']{1,400}at /100000\]$'
}

@test "a huge exponent is ordinary" {
    write instance.json 1e999999999
    write schema.json '{"multipleOf": 2.5e-999999999, "type": "integer"}'
    validate 0
    write schema.json '{"multipleOf": 7}'
    validate 1
}

@test "100,000 faults on one line are ordinary" {
    write schema.json '{"items": {"type": "string"}}'
    echo "[$(series 100000 0)]" >instance.json
    run -1 bash -c 'timeout 120 jsv validate --max-errors 0 schema.json instance.json >faults'
    assert_equal "$(wc -l <faults)" 100000
    run tail -n 1 faults
    assert_output --partial 'instance.json:1:200000: '
}

@test "a repeated group on 100,000 characters is ordinary" {
    write schema.json '{"pattern": "^(a|b)*$"}'
    write instance.json "\"$(repeat 50000 ab)\""
    validate 0
    write instance.json "\"$(repeat 50000 ab)c\""
    validate 1
}

@test "tens of thousands of references are ordinary, of whatever kind" {
    echo "{$(series 20000 '"&": [[]]'), \"20001\": 1}" >instance.json
    for pair in '"#/$defs/&"|"title": ""' '"#$defs/&"|"title": ""' '"#a&"|"$anchor": "a&"' '"#a&"|"id": "#a&"' \
        '"urn:&"|"$id": "urn:&", "$dynamicAnchor": "n", "items": {"$dynamicRef": "#n"}'; do
        write schema.json "{\"properties\": {$(series 20001 "\"&\": {\"\$ref\": ${pair%|*}}")}," \
            "\"\$defs\": {$(series 20001 "\"&\": {\"type\": \"array\", ${pair#*|}}")}}"
        validate 1
        assert_output --regexp 'expected an array.*at /20001\]$'
    done
}

@test "tens of thousands of branches are ordinary" {
    write instance.json '{"t": 19999, "n": -1}'
    write schema.json "{\"oneOf\": [$(series 20000 '{"properties": {"t": {"const": &}, "n": {"minimum": 0}}}')]}"
    validate 1
    assert_output --regexp '^instance.json:1:19: .*minimum at /n\]$'
    write schema.json "{\"allOf\": [$(series 20000 '{"properties": {"&": false}}')]}"
    validate 0
}

@test "a hundred patterns in one object are ordinary" {
    write schema.json "{\"patternProperties\": {$(series 100 '"^&$": {"const": &}')}, \"additionalProperties\": false}"
    write instance.json '{"1": 1, "100": 100}'
    validate 0
    write instance.json '{"100": 1, "101": 1}'
    validate 1
    assert_equal "${#lines[@]}" 2
}

@test "a recursive anyOf whose branches all declare the children takes few steps" {
    branch='{"required": ["k&"], "properties": {"kids": {"items": {"$ref": "#"}}}}'
    write schema.json "{\"anyOf\": [$(series 5 "$branch")]}"
    nest 100 '{"kids": [' '{"k5": 1}' '], "k5": 1}' >instance.json
    validate 0 --max-steps 20000
    validate 0 --max-steps 20000 --no-optimize
    nest 100 '{"kids": [' '{"k6": 1}' '], "k5": 1}' >instance.json
    validate 1 --max-steps 1000000
    assert_equal "${#lines[@]}" 1
}

@test "a fault deep under a base and a subtype that both declare children is one line" {
    kids='"kids": {"items": {"$ref": "#"}}'
    nest 100 '{"kind": "a", "kids": [' '{"kind": "a", "size": "s"}' ']}' >instance.json
    for keyword in allOf oneOf; do
        write schema.json "{\"$keyword\": [{\"properties\": {$kids, \"kind\": {\"const\": \"a\"}}}]," \
            "\"properties\": {$kids, \"size\": {\"type\": \"integer\"}}}"
        for option in --jobs=1 --no-optimize --output=json; do
            validate 1 "$option"
            assert_equal "${#lines[@]}" 1
            assert_output --partial 'expected an integer'
        done
    done
}

@test "a choice of titled constants takes the steps of an enum" {
    echo "[$(series 2000 '"v&"'), $(series 2000 '&')]" >instance.json
    for keyword in oneOf anyOf; do
        write schema.json "{\"items\": {\"$keyword\": [{\"pattern\": \"^x\", \"type\": \"string\"}," \
            "$(series 2000 '{"const": "v&", "title": "t"}, {"const": &}')]}}"
        validate 0 --max-steps 50000
    done
}
