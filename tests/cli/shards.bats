#!/usr/bin/env bats
# --shard K/N and GNU parallel: together the parts check everything exactly once.

load ../support/setup
load ../support/records

# shards COUNT COMMAND...: the output of each in turn.
shards() {
    for shard in $(seq "$1"); do
        "${@:2}" --shard "$shard/$1" || (($? == 1))
    done
}

need_parallel() {
    parallel --version 2>/dev/null | grep -q GNU || skip "GNU parallel is not installed"
    export PARALLEL_HOME=$BATS_TEST_TMPDIR
}

@test "the shards of an NDJSON file add up to its report, with its line numbers" {
    records lines 25000 >data.ndjson
    jsv validate record.json data.ndjson -o json >expected || true
    for count in 1 2 7; do
        shards "$count" jsv validate record.json data.ndjson -o json | cmp - expected
    done
    run -1 jsv validate record.json data.ndjson -o json --shard 2/7
    assert [ "${#lines[@]}" -gt 0 ]
    assert [ "${#lines[@]}" -lt 10000 ]
}

@test "a shard may end at any byte" {
    printf '\xef\xbb\xbf1\n\n22\r\n333\n4' >data.ndjson
    for count in 2 3 5 12 15; do
        run -0 shards "$count" jsv validate record.json data.ndjson -o json
        assert_verdicts "1:type 3:type 4:type 5:type"
    done
}

@test "an empty shard is no fault, but an empty file is" {
    write one.ndjson '{"id": 1}'
    run -0 jsv validate record.json one.ndjson --shard 2/2
    write blank.ndjson '' ''
    : >empty.ndjson
    run -0 shards 3 jsv validate record.json blank.ndjson empty.ndjson -o json
    assert_verdicts "1:syntax 1:syntax"
}

@test "other files are dealt out whole, in their order" {
    for name in a b c d e; do write "files/$name.json" '{"id": 1}'; done
    run -0 jsv validate record.json files -o json --shard 2/3
    assert_equal "$(jq -r .file <<<"$output" | xargs)" "files/b.json files/e.json"
}

@test "compressed and piped NDJSON is covered exactly once" {
    good_lines 3 | gzip >data.ndjson.gz
    run -0 shards 3 jsv validate record.json data.ndjson.gz -o json
    assert_verdicts "1:valid 2:valid 3:valid"
    run -0 shards 3 piped '{"id": 1}\n{"id": 2}\n' -o json
    assert_verdicts "1:valid 2:valid"
}

@test "a shard with no part in a pipe does not kill its writer" {
    run -0 bash -o pipefail -c 'seq 500000 | jsv validate record.json --shard 2/2'
    assert_output ''
}

@test "every shard says that an NDJSON file is missing" {
    run -4 jsv validate record.json missing.ndjson --shard 2/2
    assert_output --partial 'No such file'
}

@test "GNU parallel runs the shards and gives the report of the whole file" {
    need_parallel
    records lines 10000 >data.ndjson
    run -3 parallel -k jsv validate record.json data.ndjson --shard {}/3 ::: 1 2 3
    assert_output "$(jsv validate record.json data.ndjson)"
}

@test "GNU parallel's --pipepart checks every line once" {
    need_parallel
    { good_lines 60000 && echo '{"id": -1}'; } >data.ndjson
    run -1 --separate-stderr parallel -k --pipepart -a data.ndjson --block 200k \
        jsv validate record.json --input ndjson --pass valid
    assert_equal "$(cksum <<<"$output")" "$(good_lines 60000 | cksum)"
    assert_regex "${stderr:?}" '-1 is less'
}
