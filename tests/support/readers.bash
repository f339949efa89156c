# shellcheck shell=bash
# Assertions on how a file is read.

# assert_reads_as FILE JSON [OPTION]...
assert_reads_as() {
    write expected.schema.json "{\"const\": $2}"
    run -0 jsv validate "${@:3}" expected.schema.json "$1"
}

# assert_malformed FILE LINE:COLUMN WORDS [OPTION]...: that is the file's only fault.
assert_malformed() {
    write anything.json '{}'
    run -1 jsv validate "${@:4}" anything.json "$1"
    assert_output --regexp "^$1:$2: error: [^"$'\n'"]*\[syntax[^]]*\]\$"
    assert_output --partial "$3"
}

# assert_faults_at SCHEMA FILE LINE:COLUMN...
assert_faults_at() {
    run -1 jsv validate "$1" "$2"
    # shellcheck disable=SC2154 # set by run
    assert_equal "$(cut -d: -f2,3 <<<"$output" | xargs)" "${*:3}"
}
