#!/usr/bin/env bats
# Commands that users give for formats, decoders, media types and finding schemas.
# shellcheck disable=SC2016

load ../support/setup

setup() {
    enter_empty_folder
    write format.json '{"format": "word"}'
}

@test "a format's command accepts with 0 and rejects with 1" {
    run -0 jsv validate --format-command 'word=grep -qx "[a-z]*"' format.json <<<'"abc"'
    run -1 jsv validate --format-command 'word=grep -qx "[a-z]*"' format.json <<<'"a c"'
    assert_output --partial '[format at'
}

@test "the value reaches the command byte for byte, and never a shell" {
    run -0 jsv validate --format-command 'word=cat >got' format.json <<<'"$(touch ran)\u0000é\n"'
    cmp got <(printf '$(touch ran)\0é\n')
    assert [ ! -e ran ]
}

@test "what a format's command prints stays out of the results" {
    run -0 jsv validate --format-command 'word=echo noise' format.json <<<'"a"'
    assert_output ''
}

@test "a command that breaks gives no verdict, even under not" {
    write not.json '{"not": {"format": "word"}}'
    run -4 jsv validate --format-command 'word=exit 7' not.json <<<'"a"'
    assert_output --partial 'the command for "word" exited with status 7'
    run -4 jsv validate --format-command word=./missing not.json <<<'"a"'
}

@test "--timeout kills the command and what it started" {
    mkfifo alive
    cat alive >/dev/null &
    run -4 jsv validate --format-command 'word=sleep 600 >alive & wait' format.json --timeout 0.5 <<<'"a"'
    assert_output --partial --timeout
    # The reader ends only when nothing holds the pipe open.
    wait $!
}

@test "a decoder's bytes go to the media type's command, and its JSON to contentSchema" {
    write s.json '{"contentEncoding": "upper", "contentMediaType": "text/x-word",' \
        '"contentSchema": {"const": "abc"}}'
    hooks=(--assert-content --decoder 'upper=tr A-Z a-z' --media-type 'text/x-word=echo "\"$(cat)\""')
    run -0 jsv validate "${hooks[@]}" s.json <<<'"ABC"'
    run -1 jsv validate "${hooks[@]}" s.json <<<'"ABD"'
}

@test "a value larger than any pipe goes through a decoder" {
    write s.json '{"contentEncoding": "same", "contentMediaType": "application/json"}'
    printf '"1%03000000d"' 0 >large.json
    run -0 jsv validate --assert-content --decoder same=cat s.json large.json
}

@test "--resolver gets the URI as one last argument" {
    write s.json '{"$ref": "urn:a:$(id);b&c"}'
    write find '#!/bin/sh' 'printf "%s\n" "$@" >asked; echo false'
    chmod +x find
    run -1 jsv validate --resolver './find first' s.json <<<1
    assert_equal "$(cat asked)" $'first\nurn:a:$(id);b&c'
}

@test "a command cannot take the instances from standard input" {
    write s.json '{"$ref": "urn:a"}'
    run -0 jsv validate -o flag --resolver 'cat >/dev/null; echo true; :' s.json <<<$'1\n2'
    assert_equal "${#lines[@]}" 2
}

@test "a rejecting command runs once for a value, and the first line of its reason is in the fault" {
    write s.json '{"items": {"anyOf": [{"format": "word"}, {"type": "null"}]}}'
    check='echo run >>runs; grep -qx "[a-z]*" || { printf "\nhas a space\nsee the rules\n" >&2; exit 1; }'
    run -1 jsv validate --format-command "word=$check" s.json <<<'["abc", "a c"]'
    assert_equal "${#lines[@]}" 1
    assert_output --partial 'has a space'
    refute_output --partial 'see the rules'
    assert_equal "$(cat runs)" $'run\nrun'
}

@test "the reason comes from standard output if standard error is empty, and stays text" {
    run -1 jsv validate --format-command 'word=printf "no\033[31m good\n"; exit 1' format.json <<<'"a"'
    assert_output --partial ' good'
    refute_output --partial $'\e'
}

@test "a decoder's and a media type's reasons are in the fault too" {
    write s.json '{"contentEncoding": "hex", "contentMediaType": "text/x-word"}'
    run -1 jsv validate --assert-content --decoder 'hex=echo odd length >&2; exit 1' \
        --media-type text/x-word=true s.json <<<'"abc"'
    assert_output --regexp '^<stdin>:1:1: .*odd length'
    run -1 jsv validate --assert-content --decoder hex=cat \
        --media-type 'text/x-word=echo no such word >&2; exit 1' s.json <<<'"abc"'
    assert_output --regexp '^<stdin>:1:1: .*no such word'
}

@test "the standard error of a command that accepts or breaks is passed on, however long" {
    run -0 jsv validate --format-command 'word=seq 100000 >&2' format.json <<<'"a"'
    assert_equal "${#lines[@]}" 100000
    run -4 jsv validate --format-command 'word=echo out of order >&2; exit 2' format.json <<<'"a"'
    assert_line 'out of order'
}

@test "each instance is put to the command anew" {
    run -0 jsv validate --jobs 1 --format-command 'word=echo run >>runs' format.json <<<$'"a"\n"a"'
    assert_equal "$(cat runs)" $'run\nrun'
}
