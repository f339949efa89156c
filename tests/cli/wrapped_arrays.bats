#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON
# Large arrays inside other values: what is streamed, in how much memory, and what -v says of the rest.

load ../support/setup
load ../support/records

# features COUNT: that many items, each with its comma and on a line of its own.
features() {
    seq -f '{"id": %.0f, "name": "],[\"\\"},' "$1"
}

@test "an array under a oneOf whose tag comes after it needs little memory" {
    write schema.json '{"oneOf": [
        {"properties": {"type": {"const": "One"}, "features": {"items": {"type": "string"}}}},
        {"properties": {"type": {"const": "Many"}, "features": {"$ref": "list.json"}}}]}'
    { echo '{"features": [' && features 600000 && echo '{"id": -1}], "type": "Many"}'; } >data.json
    run -1 within_megabytes 16 jsv validate schema.json data.json -j 1
    assert_output --regexp '^data.json:600002:8: [^
]*/features/600000/id.$'
    gzip -1 data.json
    run -1 within_megabytes 16 from data.json.gz jsv validate schema.json -j 1
    assert_output --regexp '^<stdin>:600002:8: '
}

@test "each of several arrays is streamed, also inside the items of another" {
    write schema.json '{"items": {"additionalProperties": {"$ref": "list.json"}}}'
    { echo '[{"a": [' && features 2000 && echo '{}], "b": [' && features 2000 && echo '1]}, {"c": [' &&
        features 2000 && echo '{"id": 0.5}]}]'; } >data.json
    run -1 jsv validate schema.json data.json --max-size 9K -o json
    assert_equal "$(jq -r '.errors[] | "\(.line) \(.instanceLocation)"' <<<"$output" | xargs)" \
        '2002 /0/a/2000 4003 /0/b/2000 6004 /1/c/2000/id'
}

@test "contains, uniqueItems and uniqueKeys count the items that were dropped" {
    { echo '{"data": [' && features 5000 && printf '%s\n' '{"name": "],[\"\\", "id": 2.5e3}]}'; } >data.json
    for case in '"uniqueItems": true|items 2499 and 5000' '"uniqueKeys": [["x"], ["id"]]|items 2499 and 5000' \
        '"contains": {"required": ["id"]}, "maxContains": 9|found 5001' '"maxItems": 9|has 5001'; do
        write schema.json "{\"properties\": {\"data\": {${case%|*}}}}"
        run -1 jsv validate schema.json data.json --max-size 9K --unique-keys
        assert_output --partial "${case#*|}"
    done
    write schema.json '{"properties": {"data": {"contains": {"properties": {"id": {"const": 3000}}}}}}'
    run -0 jsv validate schema.json data.json --max-size 9K
}

@test "a duplicate key around a streamed array is found" {
    { echo '{"data": [' && features 5000 && echo '{}], "data": 1}'; } >data.json
    write schema.json '{"properties": {"data": {"type": "integer", "items": false}}}'
    run -1 jsv validate schema.json data.json --max-size 9K
    assert_output --regexp '^data.json:5002:6: .*duplicate key.*line 1, column 2'
    run -0 jsv validate schema.json data.json --max-size 9K --allow-duplicate-keys
}

@test "-v names the keyword or the option that needs the whole array" {
    { echo '{"data": [' && features 40000 && echo '{}]}'; } >data.json
    write schema.json '{"properties": {"data":' '{"unevaluatedItems": true}}}'
    run -0 jsv validate schema.json data.json -v
    assert_line --regexp 'array at /data is held.*"unevaluatedItems" at schema.json:2:2'
    write schema.json '{"properties": {"data": {"items": true}}}'
    run -0 jsv validate schema.json data.json -v --pass invalid
    assert_line --regexp 'is held.*--pass'
    run -0 jsv validate schema.json data.json -v
    refute_output --partial held
}

@test "-v says when a document is held because it chooses its own schema" {
    { echo '{"data": [' && features 40000 && echo '{}], "$schema": "a.json", "kind": "a"}'; } >data.json
    write a.json '{"required": ["data"]}'
    run -0 jsv validate '{/kind}.json' data.json -v
    assert_line 'data.json: the large array at /data is held in memory, because a {/pointer} into it names its schema'
    run -0 jsv check data.json -v
    assert_line --partial 'at /data is held in memory, because no rule names its schema'
    write .jsv.json '{"rules": [{"files": ["data.json"], "schema": "a.json"}]}'
    run -0 jsv check data.json -v
    refute_output --partial held
}

@test "an item with no verdict leaves the document with none" {
    write schema.json '{"items": {"if": {"type": "null"}, "then": {"$ref": "missing.json"},
        "properties": {"id": {"minimum": 0}}}}'
    { echo '[' && features 2000 && echo 'null,' && features 2000; } >start
    { cat start && echo '{}]'; } >data.json
    run -0 jsv validate schema.json data.json --max-size 9K --skip-unavailable -o json
    refute_output --partial '"valid":true'
    assert_output --partial unchecked
    { cat start && echo '{"id": -1}]'; } >data.json
    run -1 jsv validate schema.json data.json --max-size 9K --skip-unavailable
    assert_output --partial /4001/id
}

@test "a syntax error in a streamed array is answered while the pipe is still open" {
    converse jsv validate list.json --max-size 9K --fail-fast
    say '[' "$(features 1000)" 'oops,'
    hear
    assert_output --regexp '^<stdin>:1002:1: '
    assert_ends_with 1
}

@test "jsv prune needs little memory, and prints nothing of a malformed document" {
    write schema.json '{"properties": {"data": {"items": {"properties": {"id": {}}}}}}'
    { echo '{"x": 1, "data": [' && features 500000 && echo '{}]}'; } >data.json
    within_megabytes 16 jsv prune schema.json data.json --undeclared -j 1 >pruned
    { printf '{"data":[' && seq -f '{"id":%.0f},' 500000 | tr -d '\n' && echo '{}]}'; } | cmp - pruned
    echo x >>data.json
    run -1 --separate-stderr jsv prune schema.json data.json --undeclared
    assert_output ''
}

@test "items that are large, and have large arrays of their own, need little memory" {
    write schema.json '{"items": {"properties": {"ring": {"items": {"type": "object"}}}}}'
    { echo '{"ring": [' && features 12000 && echo '{}]},'; } >item
    { echo '[' && for _ in {1..60}; do cat item; done && echo '{"ring": [1]}]'; } >data.json
    run -1 within_megabytes 16 jsv validate schema.json data.json -j 1
    assert_output --partial /60/ring/0
}
