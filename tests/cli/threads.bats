#!/usr/bin/env bats
# Output is byte for byte the same for any --jobs. `make test-threads` runs this file too.

load ../support/setup
load ../support/records

setup_file() {
    records lines 30000 >"$BATS_FILE_TMPDIR/lines.ndjson"
}

# assert_same_for_any_jobs CODE COMMAND...
assert_same_for_any_jobs() {
    outcome "${@:2}" --jobs 1 >expected
    assert_equal "$(tail -n 1 expected)" "exit $1"
    for jobs in 2 7; do
        outcome "${@:2}" --jobs "$jobs" | cmp - expected
    done
}

@test "a file of NDJSON gets the same output for any --jobs" {
    for options in '-o text' '-o json' '-o sarif' '--pass valid' '--prune -v'; do
        read -ra options <<<"$options"
        assert_same_for_any_jobs 1 jsv validate record.json "$BATS_FILE_TMPDIR/lines.ndjson" "${options[@]}"
    done
    assert_same_for_any_jobs 4 jsv validate record.json "$BATS_FILE_TMPDIR/lines.ndjson" --max-size 200
    assert_same_for_any_jobs 1 jsv prune record.json "$BATS_FILE_TMPDIR/lines.ndjson"
}

@test "a pipe gets the same output for any --jobs" {
    records mixed 30000 >data
    assert_same_for_any_jobs 1 from data jsv validate record.json -o json
    assert_same_for_any_jobs 1 from "$BATS_FILE_TMPDIR/lines.ndjson" jsv validate record.json -i ndjson
}

@test "faults and notes keep their order when both go to one pipe" {
    seq 60000 | sed 's/.*00$/{"id": -1, "name": 1}/; s/^.*[05]$/{"id": -1}/; s/^[0-9]*$/{"id": 1}/' |
        sed "s/\$/$(printf '%20s' '')/" >data.ndjson
    assert_same_for_any_jobs 1 jsv validate record.json data.ndjson --max-errors 1
    assert_equal "$(grep -c ': note: ' expected)" 600
    grep ^data.ndjson expected | cut -d: -f2 | sort -nc
}

@test "an archive gets the same output for any --jobs, also when it is cut off" {
    gzip -1 <"$BATS_FILE_TMPDIR/lines.ndjson" | head -c -2000 >lines.ndjson.gz
    assert_same_for_any_jobs 1 jsv validate record.json lines.ndjson.gz
}

@test "--fail-fast stops at the same instance for any --jobs" {
    { good_lines 250000 && cat "$BATS_FILE_TMPDIR/lines.ndjson"; } >late.ndjson
    assert_same_for_any_jobs 1 jsv validate record.json late.ndjson missing.json --fail-fast --pass valid
    assert_same_for_any_jobs 1 from late.ndjson jsv validate record.json --fail-fast -o pretty
    assert_equal "$(grep -c error expected)" 1
}

@test "many files, with a few large ones, get the same output for any --jobs" {
    mkdir files
    records lines 1500 2 5 | split -l 1 -a 4 --additional-suffix=.json - files/
    for name in aaab.ndjson aaac.ndjson abaa.ndjson; do
        cp "$BATS_FILE_TMPDIR/lines.ndjson" "files/$name"
    done
    write files/aazz.yaml 'id: 1' '---' 'id: -2'
    assert_same_for_any_jobs 4 jsv validate record.json files missing.json files/aaaa.json
    assert_same_for_any_jobs 1 jsv validate record.json files/*.json -v --fail-fast
    assert_same_for_any_jobs 1 jsv validate record.json files -o junit --fail-fast
}

@test "the trace is the same for any --jobs" {
    head -c 1500000 "$BATS_FILE_TMPDIR/lines.ndjson" >data.ndjson
    assert_same_for_any_jobs 1 jsv validate record.json data.ndjson --trace --trace-sample 10 \
        --trace-limit 5000
}

@test "worker threads have stack enough for the deepest input" {
    write nested.json "{\"items\": {\"\$ref\": \"#\"}, \"type\": \"array\"}"
    deep=$(printf '%.0s[' {1..1000})$(printf '%.0s]' {1..1000})
    yes "$deep" | head -n 1500 >data.ndjson
    ulimit -s 256
    run -0 jsv validate nested.json data.ndjson --jobs 3
}

@test "YAML documents and JSON text sequences get the same output for any --jobs" {
    head -c 2500000 "$BATS_FILE_TMPDIR/lines.ndjson" >lines
    sed 's/^/--- /' lines >data.yaml
    assert_same_for_any_jobs 1 jsv validate record.json data.yaml -o pretty
    assert_same_for_any_jobs 1 from data.yaml jsv validate record.json -i yaml --pass valid
    sed $'s/^/\x1e/' lines >data
    assert_same_for_any_jobs 1 from data jsv validate record.json -o json
}

@test "a schema for each record gives the same output for any --jobs" {
    write a.json '{"required": ["x"]}'
    write broken.json '{"type": 1}'
    yes $'{"type": "a", "x": 1}\n{"type": "a", "x": 2}' | head -n 120000 |
        sed '50000~7001s/"x"/"y"/; 60000~9001s/"a"/"broken"/; 70000~9001s/"a"/"none"/' >events.ndjson
    assert_same_for_any_jobs 3 jsv validate '{/type}.json' events.ndjson
}
