#!/usr/bin/env bats
# The command line itself: options, help, and the manual's coverage of them.
# shellcheck disable=SC2016

load ../support/setup

setup() {
    enter_empty_folder
    write s.json '{"type": "integer"}'
    write good.json 1
    write bad.json '"a"'
}

# refuses TEXT ARGUMENT...
refuses() {
    run -2 --separate-stderr jsv "${@:2}" </dev/null
    assert_output ''
    output=${stderr-}
    assert_output --partial "$1"
}

commands() {
    jsv --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'
}

options() {
    for command in $(commands); do jsv help "$command"; done |
        sed -En 's/^  (-., |    )--([a-z-]+).*/\2/p' | sort -u
}

@test "--version prints the name and the version" {
    run -0 jsv --version
    assert_output --regexp '^jsv [0-9]+\.[0-9]+\.[0-9]+$'
}

@test "--help lists the commands, with examples" {
    run -0 jsv --help
    assert_line --regexp '^  validate +validate against one schema'
    assert_line '  jsv validate schema.json data.json'
    assert_equal "$(jsv help)" "$output"
}

@test "each command has help of its own, with examples, in 80 columns" {
    for command in $(commands); do
        run -0 jsv "$command" --help
        assert_line --index 0 --partial "Usage: jsv $command"
        assert_line --regexp "^  .*jsv $command"
        refute_line --regexp '^.{81}'
        assert_equal "$(jsv help "$command")" "$(jsv "$command" --help)"
    done
}

@test "a command's help shows only its own options" {
    run -0 jsv equal --help
    assert_output --partial --input
    refute_output --partial --dialect
}

@test "no command, or a missing or extra operand, is wrong usage" {
    refuses 'Usage: jsv COMMAND'
    refuses 'Usage: jsv validate' validate
    refuses 'extra operand "c"' equal a b c
}

@test "a misspelt command or option gets a suggestion" {
    refuses 'did you mean "validate"?' valdiate s.json
    refuses 'did you mean "validate"?' s.json good.json
    refuses 'did you mean "check"?' help chekc
    refuses 'did you mean "--assert-formats"?' validate --assert-format s.json
    refuses 'did you mean "--output"?' validate --ouptut=json s.json
    refuses 'did you mean "--offline"?' validate -offline s.json
    refuses 'did you mean "clear"?' cache clean
    refuses 'unknown option "-Z"' validate -Z s.json
}

@test "options may stand anywhere, in any of the GNU spellings" {
    for words in '-o flag' -oflag '--output flag' --output=flag '-j1 -o json -o flag'; do
        read -ra given <<<"$words"
        run -1 jsv validate s.json bad.json "${given[@]}"
        assert_output '{"valid":false}'
        run -1 jsv "${given[@]}" validate s.json bad.json
        assert_output '{"valid":false}'
    done
    run -1 jsv validate -qj 1 s.json bad.json
    assert_output ''
}

@test "-- ends the options" {
    echo '"a"' >./--quiet
    run -1 jsv validate s.json -- --quiet
    assert_output --partial '--quiet:1:1: error:'
}

@test "values are checked strictly" {
    for option in --jobs={0,-1,+1,1x,,' 1',99999999999999999999} --max-size={0,K,1T,1.5M,5G} \
        --timeout={-1,1s,nan,1e3,.,1.2.3} --shard={0/2,3/2,1,1/,a/b} --dialect=5 --input=xml \
        --output=xml --color=maybe --pass=all --encoding=nonesuch --map={a,=b,a=} --trace= \
        --format-regex=a --format-command='a= ' --max-depth=0 --quiet=yes; do
        refuses "${option%%=*} takes" validate s.json good.json "$option"
    done
    refuses 'from 0 to 100' validate s.json good.json --trace --trace-sample 101
    refuses '--dialect needs a value' validate s.json good.json --dialect
}

@test "sizes take K, M and G" {
    printf '"%01500d"' 0 >long.json
    run -4 jsv validate --max-size 1K s.json long.json
    for size in 2k 1M 4G; do run -1 jsv validate --max-size $size s.json long.json; done
}

@test "an option that makes no sense for the command is wrong usage" {
    refuses '--catalog does not apply' validate --catalog c.json s.json
    refuses '--output does not apply' prune -o json s.json
    refuses '--dialect does not apply' equal --dialect 7 a b
    refuses '--undeclared needs --prune' validate --undeclared s.json
    refuses '--trace-limit needs --trace' validate --trace-limit 1 s.json
    refuses 'needs --target' compile s.json
    refuses 'need --target js' compile --target plan --module s.json
    refuses 'only the outputs' lint -o flag s.json
}

@test "options that contradict each other are wrong usage" {
    refuses contradicts validate -q -v s.json
    refuses contradicts validate --unique-keys --no-unique-keys s.json
    refuses contradicts validate --dialect 4 --require-dialect 7 s.json
    refuses contradicts check --catalog c.json --no-catalog
}

@test "--annotations warns if the format cannot show them" {
    run -0 jsv validate --annotations s.json good.json
    assert_output --partial 'warning: --annotations shows only with'
}

@test "standard input can be the schema or an instance, but only once" {
    run -1 jsv validate - bad.json <s.json
    run -0 jsv validate '-#/$defs/a' bad.json <<<'{"$defs": {"a": true}, "not": {}}'
    refuses 'only once' validate s.json - -
    refuses 'only once' validate -
    refuses 'only once' equal - -
}

@test "with no instance and a terminal for input, usage is printed" {
    command -v script >/dev/null || skip "script is not installed"
    run -2 script -qec 'jsv validate s.json' /dev/null </dev/null
    assert_output --partial 'Usage: jsv validate'
}

@test "a terminal gets colour, unless NO_COLOR or --color says otherwise" {
    command -v script >/dev/null || skip "script is not installed"
    export TERM=xterm
    run -1 script -qec 'jsv validate s.json bad.json' /dev/null </dev/null
    assert_output --partial $'\e['
    for start in 'NO_COLOR=1 jsv' 'jsv --color never'; do
        run -1 script -qec "$start validate s.json bad.json" /dev/null </dev/null
        refute_output --partial $'\e['
    done
    NO_COLOR=1 run -1 jsv validate --color always s.json bad.json
    assert_output --partial $'\e['
}

@test "a word on the command line cannot put an escape in a message" {
    run -2 jsv validate $'--\e[2J'
    refute_output --partial $'\e'
}

@test "output that cannot be written is exit 4 for every command" {
    write t.json '[{"schema": false, "tests": [{"data": 1, "valid": true}]}]'
    for words in --help --version 'cache dir' 'equal good.json bad.json' 'test t.json' \
        'validate s.json bad.json' 'prune s.json good.json' 'bundle s.json' \
        'compile --target js s.json' 'compile --target plan s.json' 'lint -o sarif s.json'; do
        run -4 sh -c "jsv $words >/dev/full"
        run -4 sh -c "jsv $words >&-"
    done
}

@test "a schema that cannot be loaded still gives a whole report" {
    run -3 --separate-stderr jsv validate -o junit missing.json good.json
    assert_output --partial '</testsuites>'
}

@test "a fault in an unused definition is only a warning for bundle" {
    write s.json '{"type": "integer", "$defs": {"a": {"$ref": "#/nowhere"}}}'
    run -0 jsv bundle s.json
    assert_output --partial 's.json:1:45: warning:'
    run -3 jsv bundle 's.json#/$defs/a'
}

@test "the manual has an entry for every command and option, and for no other option" {
    for command in $(commands); do
        grep -q "^\.It Cm $command\b" "$ROOT/man/jsv.1" || fail "jsv.1 does not list $command"
    done
    run sed -En 's/^\.It (Fl . , )?Fl -([a-z-]+).*/\2/p' "$ROOT"/man/*.[1-9]
    assert_equal "$(sort -u <<<"$output")" "$(options)"
}

@test "each page that the manual refers to exists, and jsv.1 lists them all" {
    run sed -En 's/^\.(It )?Xr (jsv[a-z-]*) ([1-9]).*/\2.\3/p' "$ROOT"/man/*.[1-9]
    assert_equal "$(sort -u <<<"$output")" "$(cd "$ROOT/man" && printf '%s\n' * | sort)"
    for page in "$ROOT"/man/jsv-*; do
        page=${page##*/}
        grep -q "Xr ${page%.*} ${page##*.}" "$ROOT/man/jsv.1" || fail "jsv.1 does not list $page"
    done
}

@test "-h fits a screen of 24 lines and 80 columns, and --help keeps to that width" {
    for command in '' $(commands); do
        assert [ "$(jsv ${command:+"$command"} -h | wc -l)" -le 24 ]
        assert_equal "$({ jsv ${command:+"$command"} -h && jsv ${command:+"$command"} --help; } | awk 'length > 80')" ''
    done
}

@test "the manual pages are well formed" {
    command -v mandoc >/dev/null || skip "mandoc is not installed"
    run -0 mandoc -Tlint -Wwarning "$ROOT"/man/*.[1-9]
    assert_output ''
}
