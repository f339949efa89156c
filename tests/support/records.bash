# shellcheck shell=bash
# For the tests of streams: a schema for records, seeded records, and ways to feed and fail jsv.

RECORD_SCHEMA='{"type": "object", "required": ["id"], "additionalProperties": false, "properties":
    {"id": {"type": "integer", "minimum": 0}, "name": {"type": "string"}, "tags": {}}}'

setup() {
    enter_empty_folder
    write record.json "$RECORD_SCHEMA"
    write list.json "{\"type\": \"array\", \"items\": $RECORD_SCHEMA}"
}

# records LAYOUT COUNT [SEED [BAD_PERCENT]]
records() {
    node "$ROOT/tests/support/records.js" "$@"
}

# good_lines COUNT
good_lines() {
    seq -f '{"id": %.0f}' "$1"
}

# piped FORMAT [ARGUMENT]...: validates what printf makes of FORMAT, on standard input.
piped() {
    # shellcheck disable=SC2059
    printf -- "$1" | jsv validate record.json "${@:2}"
}

# from FILE COMMAND...: runs the command with the file on a pipe.
from() {
    "${@:2}" < <(cat "$1")
}

# outcome COMMAND...: all that the command prints, and then its exit code.
outcome() {
    local code=0
    "$@" 2>&1 || code=$?
    echo "exit $code"
}

# assert_verdicts TEXT: the output of `-o json` as LINE:VERDICT, with "syntax" for malformed.
assert_verdicts() {
    # shellcheck disable=SC2154
    assert_equal "$(jq -r '"\(.line):" + if .valid then "valid" else .errors[0].keyword end' \
        <<<"$output" | xargs)" "$1"
}

is_sanitized() {
    grep -qE '__[at]san_init' "$JSV"
}

# sabotaged VARIABLE=VALUE... COMMAND...: see saboteur.c.
sabotaged() {
    local library=$BATS_FILE_TMPDIR/saboteur.so allocator=-DWITH_ALLOCATOR
    if [[ ! -e $library ]]; then
        is_sanitized && allocator=-UWITH_ALLOCATOR
        cc -shared -fPIC "$allocator" -o "$library" "$ROOT/tests/support/saboteur.c" -ldl
    fi
    env LD_PRELOAD="$library" ASAN_OPTIONS="${ASAN_OPTIONS-}:verify_asan_link_order=0" "$@"
}

# within_megabytes SIZE COMMAND...: runs it with no more memory than that. A build with large frames
# would map a stack of its own, which counts though it is not used, so the main one is made roomy.
within_megabytes() (
    ulimit -s 65536 2>/dev/null || :
    is_sanitized || ulimit -d $(($1 * 1024))
    "${@:2}"
)

# converse COMMAND...: starts it, for `say` to write to and `hear` to read a line from.
converse() {
    mkfifo questions answers
    "$@" <questions >answers 2>&1 3>&- &
    partner=$!
    exec {questions}>questions {answers}<answers
}

say() {
    printf '%s\n' "$@" >&"$questions"
}

hear() {
    IFS= read -r -t 30 output <&"$answers"
}

hang_up() {
    exec {questions}>&-
}

# assert_ends_with CODE: waits for the command.
assert_ends_with() {
    timeout 30 cat <&"$answers" >/dev/null || kill "$partner"
    local code=0
    wait "$partner" || code=$?
    assert_equal "exit $code" "exit $1"
}
