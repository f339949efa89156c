#!/usr/bin/env bats
# Patterns in the syntax of other languages. Their meaning has tests in tests/unit/regex/.

load ../support/setup

# against PATTERN VALUE [OPTION]...
against() {
    write schema.json "{\"pattern\": \"$1\"}"
    jsv validate "${@:3}" schema.json - <<<"\"$2\""
}

@test "they are read without a word, and still refuse what does not match" {
    run -0 against '(?i)\\A[[:alpha:]]++\\z' Tide
    assert_output ''
    run -1 against '(?i)\\A[[:alpha:]]++\\z' Tide7
}

@test "--strict-patterns reads them as ECMA-262 alone" {
    run -3 against '(?i)a' A --strict-patterns
    run -1 against '^a\\z' a --strict-patterns
    run -0 against '^a\\z' az --strict-patterns
    assert_output ''
}

@test "syntax that jsv does not know gets a warning" {
    run -0 against '^\\h$' h
    assert_output --regexp '^schema.json:1:13: warning: .*\\h is taken as plain text'
}

@test "a flag or a property does not make a pattern backtrack" {
    run -1 against '(?i)^(\\p{L}+[[:space:]]?)+\\Z' "$(printf 'é%.0s' {1..5000})!" --max-steps 5000
}

@test "the format regex stays ECMA-262" {
    write schema.json '{"format": "regex"}'
    run -1 jsv validate --assert-formats schema.json - <<<'"(?i)a"'
}

@test "jsv lint says which patterns are not portable, and why" {
    write schema.json '{"pattern": "\\Aa", "propertyNames": {"pattern": "^a\\_"},' \
        '"patternProperties": {"(?i)x": {"type": "null"}}}'
    run -0 jsv lint schema.json
    assert_line --regexp '^schema.json:1:13: warning: .*not portable: it has \\A'
    assert_line --regexp '^schema.json:2:23: warning: .*inline flags'
    refute_output --partial '^a'
}
