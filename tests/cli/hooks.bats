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
