#!/usr/bin/env bats
# Standard input and pipes with no --input: NDJSON, pretty-printed values, or both.

load ../support/setup
load ../support/records

@test "a pretty-printed document on standard input is one instance" {
    run -1 piped '{\n  "id":\n-1\n}\n'
    assert_output --regexp '^<stdin>:3:1: error: -1 is less[^<]*$'
}

@test "every value of a run is checked, however it is laid out" {
    run -1 piped '{"id": 1}\n{\n  "id": -2\n}\n{"id": 3} {"id": -4}{\n"id": 5}\n6 true' -o json
    assert_verdicts "1:valid 2:minimum 5:valid 5:minimum 5:valid 7:type 7:type"
}

@test "a broken first line is one fault and the rest goes on" {
    for first in '{"id":' '{"id": 1,' '{"id": "a' '{' '[' '[1,' 'oops' '}' '{"id": 1}}' '200 OK' '\xff'; do
        run -1 piped "$first"'\n{"id": 2}\n{"id": -3}\n' -o json
        assert_verdicts "1:syntax 2:valid 3:minimum"
    done
}

@test "a cut-off line does not swallow the one good line after it" {
    run -1 piped '{"id":\n{"id": 2}' -o json
    assert_verdicts "1:syntax 2:valid"
}

@test "broken lines in a row are a fault each" {
    run -1 piped '{"id": 1},\n{"id": 2},\n{"id":\n{"id":\noops\n7\n' -o json
    assert_verdicts "1:syntax 2:syntax 3:syntax 4:syntax 5:syntax 6:type"
}

@test "NDJSON on a pipe gets the report that it gets with --input ndjson" {
    records lines 5000 7 5 | grep -av -e '^ ' -e '^[0-9]' >data
    outcome jsv validate record.json -i ndjson <data >expected
    outcome from data jsv validate record.json | diff - expected
}

@test "a broken pretty-printed document is one fault" {
    for broken in '{\n  "id": 1\n  "name": "a",\n  "tags": [\n    {},\n    1\n  ]\n}' \
        '{ // note\n  "id": 1,\n  "name": "a"\n}' \
        '{\n"id": 1,\n"name": x,\n"tags": [\n{\n"a": 1\n},\n2\n]\n}' \
        '{\n  "id": 1\n  },\n  "name": "a"\n}' \
        '[\n{"id": 1},\n{"id": 2}\n{"id": 3},\n{"id": 4}\n]' \
        '[{"id": 1},\n{"id": x},\n{"id": 3}]' \
        '{\n  "id": 1,\n}' \
        '{\n  "id": 1,\n  "tags": [],'; do
        run -1 piped "$broken"'\n{\n  "id": -1\n}\n' -o json
        assert_equal "$(jq -r '.errors[0].keyword' <<<"$output" | xargs)" "syntax minimum"
    done
}

@test "a broken document gets the message that it gets as a file" {
    write data.json '{' '  "id": 1' '  "name": "a"' '}'
    run -1 from data.json jsv validate record.json
    assert_output "$(jsv validate record.json data.json | sed 's/^data.json/<stdin>/')"
}

@test "the report does not depend on how reads split the bytes" {
    for case in '600 3 30 7' '600 4 30 200' '15000 5 3 9000' '15000 6 3 200000'; do
        read -r count seed percent split <<<"$case"
        records mixed "$count" "$seed" "$percent" >data
        for options in '-o json' '--pass invalid' '--max-size 200'; do
            read -ra options <<<"$options"
            outcome jsv validate record.json "${options[@]}" <data >expected
            outcome from data sabotaged SABOTAGE_SPLIT="$split" jsv validate record.json "${options[@]}" |
                cmp - expected
        done
    done
}

@test "values with no line ends between them need little memory" {
    run -1 within_megabytes 16 jsv validate record.json \
        < <(yes '{"id":1}' | head -n 3000000 | tr -d '\n' && echo '{"id":-1}')
    assert_output --regexp '^<stdin>:1:24000007: '
}

@test "a pipe with no extension is read like standard input" {
    run -1 jsv validate record.json -o json <(printf '{"id": 1}\n{\n"id": -2}')
    assert_verdicts "1:valid 2:minimum"
}

@test "a pipe that is named with an extension goes by it" {
    mkfifo data.yaml
    write data.yaml 'id: -1' 3>&- &
    run -1 jsv validate record.json data.yaml -o json
    assert_verdicts "1:minimum"
}

@test "a slow pipe gets each answer as its line arrives" {
    for options in '--jobs=1' '--jobs=4' '--input=ndjson'; do
        rm -f questions answers
        converse jsv validate record.json "$options"
        say '1'
        hear
        assert_output --partial '<stdin>:1:1: '
        good_lines 300000 >&"${questions:?}"
        say '{"id": -1}'
        hear
        assert_output --partial '<stdin>:300002:8: '
        say 'oops'
        hear
        assert_output --partial '<stdin>:300003:1: '
        hang_up
        assert_ends_with 1
    done
}

@test "a slow pipe gets the answer for a pretty-printed value, or a large array, at its end" {
    converse jsv validate list.json -o flag
    say '[' '  {"id": -1}' ']'
    hear
    assert_output --partial 'false'
    records array 5000 1 0 >&"${questions:?}"
    hear
    assert_output --partial 'true'
    hang_up
    assert_ends_with 1
}

@test "--fail-fast does not wait for a pipe that stays open" {
    converse jsv validate record.json --fail-fast --jobs 4
    good_lines 300000 >&"${questions:?}"
    say '{"id": -1}'
    assert_ends_with 1
}

@test "earlier files are reported before jsv waits for a pipe" {
    write bad.json '{"id": -1}'
    converse jsv validate record.json bad.json /dev/stdin
    hear
    assert_output --partial 'bad.json:1:8: '
    hang_up
    assert_ends_with 1
}
