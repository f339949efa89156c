#!/usr/bin/env bats
# When the system fails jsv, it ends with a clear message or a signal, and never with exit 0.

load ../support/setup
load ../support/records

# Valid input for each way of reading, as SCHEMA:INSTANCE.
INPUTS=(record.json:lines.ndjson record.json:lines.ndjson.gz list.json:array.json
    record.json:object.json record.json:stream.yaml)

write_inputs() {
    good_lines 250000 >lines.ndjson
    gzip -1 <lines.ndjson >lines.ndjson.gz
    records array 5000 1 0 >array.json
    printf '{"id": 1}%400000s' '' >object.json
    seq -f $'---\nid: %.0f' 40000 >stream.yaml
}

@test "a full disk is exit 4 with a message" {
    [[ -c /dev/full ]] || skip "there is no /dev/full"
    write data.json '{"id": 1}'
    for command in 'validate -o json' 'validate -o sarif' 'validate --pass valid' prune; do
        run -4 bash -c "jsv $command record.json data.json >/dev/full"
        assert_output --regexp '^jsv: error: cannot write to standard output: No space[^:]*$'
    done
    run -4 jsv validate record.json data.json --trace=/dev/full
    assert_output --partial 'cannot write to /dev/full'
    run -4 bash -c 'jsv validate record.json data.json --trace 2>/dev/full'
}

@test "a failed write stops an endless stream" {
    [[ -c /dev/full ]] || skip "there is no /dev/full"
    run -4 bash -c 'yes 1 2>/dev/null | timeout 30 jsv validate record.json >/dev/full'
    assert_output --partial 'cannot write'
}

@test "a trace file that cannot be made is exit 4" {
    run -4 piped '{"id": 1}' --trace=missing/steps
    assert_output --partial 'cannot write to missing/steps: No such file'
}

@test "a closed pipe ends the run with SIGPIPE, or with exit 4 if that is ignored" {
    good_lines 100000 >data.ndjson
    to_head() {
        env "$1" jsv validate record.json data.ndjson --pass valid | head -n 1 >/dev/null
        return "${PIPESTATUS[0]}"
    }
    run -141 to_head --default-signal=PIPE
    run -4 to_head --ignore-signal=PIPE
    assert_output --partial 'Broken pipe'
}

@test "closed standard input or output is exit 4" {
    run -4 bash -c 'jsv validate record.json <&-'
    assert_output --partial '<stdin>'
    write data.json '{"id": 1}'
    run -4 bash -c 'jsv validate record.json data.json -o json --trace=steps >&-'
    assert_output --partial 'standard output'
}

@test "a read error is exit 4, wherever it comes" {
    needs_shared_libraries
    write_inputs
    for pair in "${INPUTS[@]}"; do
        for offset in 0 300000; do
            run -4 sabotaged SABOTAGE_FILE="${pair#*:}" SABOTAGE_READ=error SABOTAGE_OFFSET=$offset \
                jsv validate "${pair%:*}" "${pair#*:}" --jobs 3
            assert_output --regexp "^${pair#*:}[:0-9]* error: cannot read: Input/output error$"
        done
    done
}

@test "a read error names the first line that was not checked" {
    needs_shared_libraries
    yes '{"id": 1}' | head -n 400000 >data.ndjson
    run -4 sabotaged SABOTAGE_FILE=data.ndjson SABOTAGE_READ=error SABOTAGE_OFFSET=3000005 \
        jsv validate record.json data.ndjson --jobs 3
    assert_output --regexp '^data.ndjson:300001:1: '
}

@test "a file that shrinks while it is read is exit 4" {
    needs_shared_libraries
    write_inputs
    yes '{"id": 1}' | head -n 400000 >lines.ndjson
    for pair in "${INPUTS[@]}"; do
        run -4 sabotaged SABOTAGE_FILE="${pair#*:}" SABOTAGE_READ=shrink SABOTAGE_OFFSET=300000 \
            jsv validate "${pair%:*}" "${pair#*:}" --jobs 3
        assert_output --partial 'shrank'
    done
}

@test "whichever allocation fails, invalid input does not pass" {
    needs_shared_libraries
    is_sanitized && skip "the sanitizer has the allocator"
    grep -q __gcov_exit "$JSV" && skip "gcov's own code does not survive a failed allocation"
    write data.ndjson '{"id": 1}' '{"id": -2}'
    failures=0
    for ((number = 1, calm = 0; calm < 20; number += 1 + number / 40)); do
        run sabotaged SABOTAGE_MEMORY=$number jsv validate record.json data.ndjson -o json
        assert_regex "$status" '^[14]$'
        if ((status == 4)); then
            assert_output --regexp 'memory|stack'
            failures=$((failures + 1)) calm=0
        else
            calm=$((calm + 1))
        fi
    done
    assert [ "$failures" -gt 10 ]
}

@test "if no thread can be started, one does the work" {
    needs_shared_libraries
    { good_lines 250000 && echo '{"id": -1}'; } >data.ndjson
    ulimit -s 65536 || skip "the main thread cannot have stack enough"
    run -1 sabotaged SABOTAGE_THREADS=1 jsv validate record.json data.ndjson --jobs 4
    assert_output --regexp '^data.ndjson:250001:8: '
}

@test "SIGINT ends the run with the usual status" {
    converse env --default-signal=INT jsv validate record.json -o flag
    say '{"id": 1}'
    hear
    kill -INT "${partner:?}"
    assert_ends_with 130
}
