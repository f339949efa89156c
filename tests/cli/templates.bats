#!/usr/bin/env bats
# A schema's location that each instance completes: events/{/type}.json.
# shellcheck disable=SC2016

load ../support/setup
load ../support/discover

setup() {
    enter_empty_folder
    write events/click.json '{"required": ["x"]}'
    write events/key.json '{"required": ["code"]}'
    write outside.json true
}

@test "each record gets the schema that its value names" {
    write log.ndjson '{"type": "click", "x": 1}' '{"type": "key", "x": 1}' '{"type": "key", "code": 1}'
    run -1 jsv validate 'events/{/type}.json' log.ndjson
    assert_output --regexp '^log.ndjson:2:1: error: .*"code"[^:]*$'
}

@test "a value that names no schema is one fault, and can lead nowhere else" {
    for type in '"scroll"' '"../outside"' '".."' '""' '"click.json#"' '"click\u0000"' null '[]'; do
        echo "{\"type\": $type, \"x\": 1}"
    done >log.ndjson
    echo '{}' >>log.ndjson
    run -1 jsv validate 'events/{/type}.json' log.ndjson
    assert_equal "$(cut -d: -f2 <<<"$output" | xargs)" '1 2 3 4 5 6 7 8 9'
    assert_line --regexp '^log.ndjson:1:10: error: "scroll" names no schema'
    run -1 jsv validate --hide-values 'events/{/type}.json' log.ndjson
    refute_output --partial scroll
}

@test "there may be several placeholders, also in a fragment or a URL" {
    write v/2/all.json '{"$defs": {"a/b": {"required": ["y"]}}}'
    write a.json '{"meta": {"v": 2}, "t": "a/b"}'
    for start in v/ https://example.com/; do
        run -1 jsv validate --offline --map https://example.com/=v "$start"'{/meta/v}/all.json#/$defs/{/t}' a.json
        assert_output --partial '"y"'
    done
    run -1 jsv validate 'v/2/all.json#/$defs/{/t}' <<<'{"t": "c"}'
    assert_output --partial 'names no schema'
    run -2 jsv validate --offline 'https://{/t}.example.com/a.json' a.json
}

@test "a name that exists is no template" {
    write 'events/{/type}.json' false
    run -1 jsv validate 'events/{/type}.json' <<<'{"type": "click", "x": 1}'
}

@test "a schema that is at fault is exit 3 once, as is a folder that does not exist" {
    write events/key.json '{"minLength": -1}'
    write log.ndjson '{"type": "key"}' '{"type": "key"}' '{"type": "click"}'
    run -3 jsv validate 'events/{/type}.json' log.ndjson
    assert_equal "$(grep -c minLength <<<"$output")" 1
    assert_line --regexp '^log.ndjson:3:'
    run -3 jsv validate 'evnets/{/type}.json' log.ndjson
}

@test "a rule's template starts from the configuration's folder" {
    write .jsv.yaml 'rules: [{files: [logs/*], schema: "events/{/type}.json"}]'
    write logs/a.yaml 'type: click' 'x: 1' --- 'type: key'
    cd logs
    run -1 check
    assert_output --regexp '^a.yaml:4:1: error: .*"code"'
}

@test "the output does not depend on the number of threads" {
    write events/bad.json '{"type": 1}'
    awk 'BEGIN { split("click key bad none", types)
        for (i = 1; i <= 60000; i++)
            printf "{\"type\": \"%s\", \"x\": %d}\n", types[i % 997 ? 1 : i % 4 + 1], i }' >log.ndjson
    run -3 jsv validate -j1 'events/{/type}.json' log.ndjson
    one=$output
    run -3 jsv validate -j4 'events/{/type}.json' log.ndjson
    assert_output "$one"
}
