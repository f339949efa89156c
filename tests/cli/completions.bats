#!/usr/bin/env bats
# The completions, in the real shells.
# shellcheck disable=SC2016

load ../support/setup

setup() {
    enter_empty_folder
    export HOME=$BATS_TEST_TMPDIR
    touch schema.json
}

# Each of these prints what its shell offers at the end of a command line.
offered_by_bash() {
    bash -c 'source "$0"; read -ra COMP_WORDS <<<"${1//=/ = }_"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        COMP_WORDS[-1]=${COMP_WORDS[-1]%_}
        compopt() { compgen -f -- "${COMP_WORDS[-1]}"; }
        _jsv; printf "%s\n" "${COMPREPLY[@]}"' "$ROOT/completions/jsv.bash" "$1"
}

offered_by_fish() {
    fish --no-config -c 'source $argv[1]; complete -C $argv[2]' "$ROOT/completions/jsv.fish" "$1"
}

# zsh completes only on a terminal, so this types the line and a tab, and has the result echoed.
offered_by_zsh() {
    zsh -f -c 'zmodload zsh/zpty; zpty shell zsh -f -i
        zpty -w shell "fpath=(${(q)1} \$fpath); autoload compinit; compinit -u -D; bindkey -e; echo REA\"\"DY"
        zpty -r shell seen "*READY*"
        zpty -w shell "$2"$'\''\t\C-aecho GO""T \C-e EN""D'\''
        zpty -r shell seen "*GOT*END*"
        print -r -- "${${seen##*GOT}%END*}"' zsh "$ROOT/completions" "$1"
}

completes() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
    while IFS='|' read -r line word; do
        run -0 "offered_by_$1" "$line" </dev/null
        assert_output --partial "$word"
    done <<'CASES'
jsv val|validate
jsv validate --assert-f|--assert-formats
jsv validate -o sar|sarif
jsv check --dialect=2019|2019-09
jsv check --config sch|schema.json
jsv validate -q sch|schema.json
jsv cache cl|clear
jsv help eq|equal
CASES
    run -0 "offered_by_$1" 'jsv equal --dial'
    refute_output --partial --dialect
}

@test "bash completes commands, options, choices and files" {
    completes bash
}

@test "zsh completes commands, options, choices and files" {
    completes zsh
}

@test "fish completes commands, options, choices and files" {
    completes fish
}

@test "the completions are those that the option table gives" {
    generate=$(dirname "$JSV")/tests/completions/generate
    [[ -x $generate ]] || skip "the generator is built by make test"
    diff <("$generate" bash) "$ROOT/completions/jsv.bash"
    diff <("$generate" zsh) "$ROOT/completions/_jsv"
    diff <("$generate" fish) "$ROOT/completions/jsv.fish"
}
