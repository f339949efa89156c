#!/usr/bin/env bats
# URIs that several schemas claim, and those that lead to none.
# shellcheck disable=SC2016,SC2034 # "$ref" is a keyword, and verdicts.bash reads OPTIONS

load ../support/setup
load ../support/verdicts

PAIR='{"prefixItems": [{"$ref": "a.json"}, {"$ref": "b.json"}]}'

# folder NAME TYPE [MEMBERS]: NAME/main.json, which leaves the type to its neighbour.
folder() {
    mkdir "$1"
    write "$1/main.json" "{${3-}"' "$ref": "part.json"}'
    write "$1/part.json" '{"type": "'"$2"'"}'
}

takes_null_then_string() {
    accepts '[null, ""]'
    refute_output
    rejects '[null, null]' '["", ""]'
}

@test "two bundles that embed the same names compose, and so does their bundle" {
    folder a null
    folder b string
    jsv bundle a/main.json >a.json
    jsv bundle b/main.json >b.json
    schema "$PAIR"
    takes_null_then_string
    jsv bundle schema.json >both.json
    mv both.json schema.json
    takes_null_then_string
    schema '{"prefixItems": ['"$(<a.json), $(<b.json)"']}'
    takes_null_then_string
}

@test "bundles as the first release wrote them compose" {
    for pair in a:null b:string; do
        write "${pair%:*}.json" '{"$schema": "https://json-schema.org/draft/2020-12/schema",
            "$id": "https://bundle.invalid/main.json", "$ref": "part.json", "$defs": {
            "https://bundle.invalid/part.json": {"$schema": "https://json-schema.org/draft/2020-12/schema",
                "$id": "https://bundle.invalid/part.json", "type": "'"${pair#*:}"'"}}}'
    done
    schema "$PAIR"
    takes_null_then_string
}

@test "a folder that was copied with its ids keeps its own neighbours" {
    folder a null '"$id": "https://example.com/main.json",'
    folder b string '"$id": "https://example.com/main.json",'
    schema '{"prefixItems": [{"$ref": "a/main.json"}, {"$ref": "b/main.json"}]}'
    takes_null_then_string
    jsv bundle schema.json >both.json
    mv both.json schema.json
    takes_null_then_string
}

@test "a schema embedded in the root does not stand in silently for another file's neighbour" {
    folder a null '"$id": "https://example.com/main.json",'
    schema '{"$ref": "a/main.json", "$defs": {"x": {"$id": "https://example.com/part.json", "type": "string"}}}'
    faulty schema.json:1: a/part.json:1:1
    write a/part.json '{"type": "string"}'
    accepts '""'
}

@test "a file is not hidden by another that has its name for an id" {
    write a.json '{"$id": "b.json", "type": "null"}'
    write b.json '{"type": "string"}'
    schema "$PAIR"
    takes_null_then_string
}

@test "a file that its neighbour refers back to is loaded once" {
    write a.json '{"$id": "https://example.com/a.json", "items": {"$ref": "b.json"}}'
    write b.json '{"items": {"$ref": "a.json"}}'
    schema '{"$ref": "a.json"}'
    run -0 jsv bundle schema.json
    refute_output --partial copy=
}

@test "an id that two different files have is an error if it is used, in either order" {
    write a.json '{"$id": "urn:x", "type": "null"}'
    write b.json '' '{"$id": "urn:x", "type": "string"}'
    schema "$PAIR"
    takes_null_then_string
    for order in 'b.json urn:x' 'urn:x b.json'; do
        schema '{"anyOf": [{"$ref": "a.json"}, {"$ref": "'"${order% *}"'"}, {"$ref": "'"${order#* }"'"}]}'
        faulty '"urn:x"' a.json:1:9 b.json:2:9
    done
    schema '{"$ref": "urn:x"}' --ref a.json --ref b.json
    faulty a.json:1:9 b.json:2:9
    cp a.json b.json
    accepts null
}

@test "--skip-unavailable gives no verdict where a missing schema is needed, and checks the rest" {
    schema '{"properties": {"a": {"type": "null"}, "b": {"$ref": "https://example.invalid/b"},
        "c": {"not": {"$ref": "absent.json"}}}}'
    judge 3 '{}'
    OPTIONS=(--skip-unavailable)
    rejects '{"a": 1, "b": 1}'
    assert_line --regexp 'warning: .*example.invalid/b.*skipped'
    for instance in '{"b": 1}' '{"c": 1}'; do
        run -0 jsv validate --offline --skip-unavailable -o json schema.json - <<<"$instance"
        refute_output --partial '"valid":true'
    done
    run -0 jsv validate --offline --skip-unavailable -o json schema.json - <<<'{"a": null}'
    assert_output --partial '"valid":true'
}

@test "--skip-unavailable guesses no dialect for a missing meta-schema" {
    schema '{"$schema": "https://example.invalid/meta", "type": "null"}'
    for instance in null 1; do
        run -0 jsv validate --offline --skip-unavailable -o json schema.json - <<<"$instance"
        refute_output --partial '"valid":true'
    done
}

@test "--skip-unavailable excuses no schema that is there but at fault" {
    write broken.json '{"type":'
    write sound.json '{}'
    for target in broken.json 'sound.json#/nowhere' '#/nowhere'; do
        schema '{"properties": {"a": {"$ref": "'"$target"'"}}}' --skip-unavailable
        judge 3 '{}'
    done
}
