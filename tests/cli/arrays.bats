#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON
# A large array is checked item by item, wherever it is, with the report that it would get whole.

load ../support/setup
load ../support/records

# --pass needs the whole document, and moves the report to standard error.
whole() {
    jsv validate "$@" --pass invalid >/dev/null
}

# assert_as_whole SCHEMA [OPTION]...: for data.json, which the lower limit has to stream.
assert_as_whole() {
    outcome whole "$@" data.json >expected
    set -- "$@" --max-size 700K
    outcome jsv validate "$@" data.json | diff - expected
    outcome from data.json sabotaged SABOTAGE_SPLIT=30000 jsv validate "$@" -i json |
        sed 's/<stdin>/data.json/g' | diff - expected
}

@test "the faults of items have their true lines and columns" {
    for layout in array array-flat array-pretty; do
        records "$layout" 8000 >data.json
        assert_as_whole list.json --max-errors 0
        assert_as_whole list.json -o json
        assert_as_whole list.json -o pretty --max-errors 50
        assert_as_whole list.json --first-error
        assert_equal "$(tail -n 1 expected)" "exit 1"
    done
}

@test "lines that end with a lone CR are counted" {
    records array-pretty 5000 | tr '\n' '\r' >data.json
    assert_as_whole list.json
}

@test "a valid array passes, once" {
    records array 8000 1 0 >data.json
    run -0 jsv validate list.json data.json -o json
    assert_verdicts "1:valid"
    run -0 from data.json jsv validate list.json -o json
    assert_verdicts "1:valid"
}

@test "rules about the array itself still hold" {
    records array 5000 1 0.1 >data.json
    for rules in '"minItems": 5001' '"maxItems": 4999' '"uniqueItems": true' '"type": "object"' \
        '"contains": {"const": 0.5}' '"prefixItems": [{"type": "string"}]'; do
        write schema.json "{$rules, \"items\": {\"\$ref\": \"record.json\"}}"
        assert_as_whole schema.json
        assert_equal "$(tail -n 1 expected)" "exit 1"
    done
}

@test "a syntax error anywhere is worded as it is for a whole document" {
    records array-flat 3000 | head -c -1 >start
    for end in '' ',' ',]' ',,1]' ' 1]' '}' ',{"a":1' ',{"a":1]' ',"a' ',"a"b]' ',1x]' ',1.' \
        ',{"a":1,"a":2}]' ']]' '] x' ']\n\n[]' ',\xff]' ',// no\n1]'; do
        { cat start && printf '%b' "$end"; } >data.json
        assert_as_whole list.json
        assert_equal "$(wc -l <expected) $(tail -n 1 expected)" "2 exit 1"
    done
}

@test "the depth limit counts the outer array" {
    records array 3000 1 0 >data.json
    run -0 jsv validate list.json data.json --max-depth 4
    run -4 jsv validate list.json data.json --max-depth 3
    assert_output --partial 'limit of 3 levels'
    assert_as_whole list.json --max-depth 3
}

@test "--max-size applies to each item" {
    write data.json "[$(good_lines 100 | paste -sd ,)]"
    run -0 jsv validate list.json data.json --max-size 300
    run -0 from data.json jsv validate list.json --max-size 300
    write data.json "[{\"id\": 1}, \"$(printf '%300s' '')\"]"
    run -4 jsv validate list.json data.json --max-size 300
    assert_output --regexp '^data.json:1:13: .*--max-size'
}

@test "a long array on one line needs little memory" {
    { printf '[' && yes '{"id":1},' | head -n 4000000 | tr -d '\n' && printf '{"id":-1}]'; } >data.json
    run -1 within_megabytes 16 jsv validate list.json data.json -j 1
    assert_output --regexp '^data.json:1:36000008: .*/4000000/id'
    run -1 within_megabytes 16 from data.json jsv validate list.json -j 1
    assert_output --regexp '^<stdin>:1:36000008: '
}

@test "on a pipe, the values around a large array are checked too" {
    { echo '[]' && records array-pretty 9000 1 0 | sed '90000s/^/x/' && records array-flat 9000 1 0 &&
        echo ' [{"id": -1}]'; } >data
    run -1 from data jsv validate list.json -o json
    last=$(wc -l <data)
    assert_verdicts "1:valid 2:syntax $last:valid $last:minimum"
}
