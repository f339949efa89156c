#!/usr/bin/env bats
# The official JSON Schema Test Suite, from the clone that $JSV_SUITE names.

load ../support/setup

# passes DIALECT ARGUMENT...
passes() {
    for plan in '' --no-optimize; do
        run -0 jsv test --dialect "$1" --offline --map "http://localhost:1234/=$suite/remotes/" \
            ${plan:+"$plan"} "${@:2}"
        assert_line --regexp '^[1-9][0-9]* passed, 0 failed$'
    done
}

find_suite() {
    [[ ${JSV_SUITE-} ]] || skip "JSV_SUITE does not name a clone of the JSON Schema Test Suite"
    suite=$(cd "$ROOT" && cd "$JSV_SUITE" && pwd)
}

conforms() {
    find_suite
    cd "$suite/tests/draft$1" || return
    passes "$1" . --exclude optional/format --exclude optional/content.json
    passes "$1" optional/format --assert-formats
    if [[ -e optional/content.json ]]; then passes "$1" optional/content.json --assert-content; fi
}

@test "draft 3 passes the suite, with its optional and format cases" {
    conforms 3
}

@test "draft 4 passes the suite, with its optional and format cases" {
    conforms 4
}

@test "draft 6 passes the suite, with its optional and format cases" {
    conforms 6
}

@test "draft 7 passes the suite, with its optional and format cases" {
    conforms 7
}

@test "2019-09 passes the suite, with its optional and format cases" {
    conforms 2019-09
}

@test "2020-12 passes the suite, with its optional and format cases" {
    conforms 2020-12
}

@test "v1 passes the suite but for its proposals, and asserts formats" {
    find_suite
    cd "$suite/tests/v1" || return
    passes v1 . --exclude proposals --exclude format-annotation.json
}
