#!/usr/bin/env bats
# NDJSON, YAML streams and archives: every record is checked, or the run does not pass.

load ../support/setup
load ../support/records

@test "a broken NDJSON line is reported and the rest is still checked" {
    write data.ndjson '{"id": 1}' '{"id":' '{"id": -3}' '{"id": 4}'
    run -1 jsv validate record.json data.ndjson -o json
    assert_verdicts "1:valid 2:syntax 3:minimum 4:valid"
}

@test "CRLF, blank lines and a last line without its newline are fine" {
    printf '\r\n{"id": 1}\r\n  \r\n\n{"id": -2}' >data.jsonl
    run -1 jsv validate record.json data.jsonl
    assert_output --regexp '^data.jsonl:5:8: error: -2 is less'
}

@test "in an NDJSON file, two values on a line are a fault" {
    write data.ndjson '{"id": 1} {"id": 2}'
    run -1 jsv validate record.json data.ndjson -o json
    assert_verdicts "1:syntax"
}

@test "pretty-printed JSON in an NDJSON file is named as the cause" {
    write data.ndjson '{' '  "id": 1' '}'
    run -1 jsv validate record.json data.ndjson
    assert_line --index 0 --regexp '^data.ndjson:1:2: .*pretty-printed JSON, use --input json'
    run -0 jsv validate record.json data.ndjson --input json
}

@test "a fault far into a large file has its true line" {
    { good_lines 200000 && echo '  {"id": -1}' && good_lines 5; } >data.ndjson
    run -1 jsv validate record.json data.ndjson
    assert_output --regexp '^data.ndjson:200001:10: '
    run -1 from data.ndjson jsv validate record.json
    assert_output --regexp '^<stdin>:200001:10: '
}

@test "a byte order mark changes nothing in a large file" {
    { printf '\xef\xbb\xbf{"id": -1}\n' && good_lines 30000; } >data.ndjson
    run -1 jsv validate record.json data.ndjson -o pretty
    assert_output --partial 'data.ndjson:1:8'
    assert_line --partial '30000 valid, 1 invalid'
}

@test "a file, an archive and a pipe of the same lines get the same report" {
    records lines 20000 >data
    outcome jsv validate record.json -i ndjson data >expected
    gzip <data >packed && mv packed data
    outcome jsv validate record.json -i ndjson data | cmp - expected
    zcat <data | outcome jsv validate record.json -i ndjson | sed 's/^<stdin>/data/' | cmp - expected
}

@test "an empty stream fails unless --allow-empty is given" {
    write blank.ndjson '' ' '
    yes '' | head -n 300000 >many.ndjson
    : >empty.json
    for input in blank.ndjson many.ndjson empty.json -; do
        run -1 jsv validate record.json "$input" </dev/null
        assert_output --partial '--allow-empty'
        run -0 jsv validate record.json "$input" --allow-empty </dev/null
        assert_output ''
    done
}

@test "a .json file, or one with an unknown extension, is one document" {
    for name in data.json data.txt; do
        write "$name" '{"id": 1}' '{"id": 2}'
        run -1 jsv validate record.json "$name"
        assert_output --partial '--input ndjson'
    done
}

@test "a line over --max-size has no verdict, and the rest goes on" {
    { good_lines 1 && printf '"%0900000d"\n' 0 && echo '{"id": -3}' && printf '"%0600d"' 0; } >data.ndjson
    run -4 --separate-stderr jsv validate record.json data.ndjson --max-size 500 -o json
    assert_verdicts "1:valid 2:unchecked 3:minimum 4:unchecked"
    assert_output --partial '--max-size'
    for syntax in --input=ndjson --jobs=2; do
        run -4 --separate-stderr from data.ndjson jsv validate record.json "$syntax" --max-size 500 -o json
        assert_verdicts "1:valid 2:unchecked 3:minimum 4:unchecked"
    done
}

@test "a line over --max-size is skipped without being held" {
    long_line() { printf '"' && head -c 100000000 /dev/zero | tr '\0' x && printf '"\n{"id": -1}\n'; }
    for syntax in --input=ndjson --quiet; do
        run -4 within_megabytes 32 jsv validate record.json "$syntax" -j 1 --max-size 1000000 < <(long_line)
        assert_output --partial '<stdin>:1:1: error: the document is larger'
    done
}

@test "a value hidden behind a long run of spaces does not pass" {
    printf '%900000s{"id": -1}\n' '' >data.ndjson
    run -4 jsv validate record.json data.ndjson --max-size 500
    run -4 from data.ndjson jsv validate record.json -i ndjson --max-size 500
    run -1 from data.ndjson jsv validate record.json --max-size 500
    assert_output --partial ':1:900008: error'
}

@test "a long stream needs little memory" {
    run -0 within_megabytes 16 jsv validate record.json -j 1 < <(yes '{"id": 1}' | head -n 3000000)
    assert_output ''
}

@test "a document over --max-size has no verdict, also after decompression" {
    printf '{"id": 1, "name": "%0400000d"}' 0 >data.json
    gzip -k data.json
    for input in data.json data.json.gz; do
        run -4 jsv validate record.json "$input" --max-size 300000
        assert_output --partial '--max-size'
    done
}

@test "every YAML document is an instance" {
    write data.yaml 'id: 1' '---' 'id: -2' '---' 'id: [' '---' 'id: 4' '---'
    run -1 jsv validate record.json data.yaml -o json
    assert_verdicts "1:valid 3:minimum 4:syntax 7:valid"
}

@test "--max-size is for each YAML document" {
    seq -f $'---\nid: %.0f' 20000 >data.yaml
    run -0 jsv validate record.json data.yaml --max-size 500
}

@test "an archive that is cut off never passes" {
    good_lines 50000 >data.ndjson
    records array 5000 1 0 >data.json
    seq -f $'---\nid: %.0f' 100 >data.yaml
    for pair in record.json:data.ndjson list.json:data.json record.json:data.yaml; do
        gzip <"${pair#*:}" >"${pair#*:}.gz"
        run -0 jsv validate "${pair%:*}" "${pair#*:}.gz"
        truncate -s -4 "${pair#*:}.gz"
        run -1 jsv validate "${pair%:*}" "${pair#*:}.gz"
        assert_output --partial 'gzip'
        run -1 from "${pair#*:}.gz" jsv validate "${pair%:*}"
    done
}

@test "one bad file does not stop the others, and the highest code wins" {
    write bad.json '{"id": -1}'
    run -4 jsv validate record.json missing.json bad.json
    assert_line --index 0 --regexp '^missing.json: .*No such file'
    assert_line --index 1 --regexp '^bad.json:1:8: '
}

@test "--fail-fast stops at the first bad instance" {
    write data.ndjson '{"id": 1}' '{"id": -2}' '{"id": -3}'
    run -1 jsv validate record.json data.ndjson missing.json --fail-fast -o json
    assert_verdicts "1:valid 2:minimum"
}

@test "a long run shows its progress on a terminal, and then erases it" {
    command -v script >/dev/null || skip "script is not installed"
    slowly='(echo "{\"id\": 1}"; sleep 1.5; echo "{\"id\": 2}") | jsv validate record.json'
    TERM=xterm run -0 script -qec "$slowly" /dev/null </dev/null
    assert_output --regexp $'2 checked.*\r\e\\[K.*2 valid'
}

@test "records that end with a lone CR are refused with the reason" {
    write any.json '{}'
    printf '1\r2\r' >old.ndjson
    run -1 jsv validate any.json old.ndjson
    assert_output --partial 'lone carriage return'
}
