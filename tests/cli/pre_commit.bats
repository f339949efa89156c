#!/usr/bin/env bats
# The hooks for pre-commit, as the last commit of this repository has them.
# shellcheck disable=SC2016

load ../support/setup

setup() {
    enter_empty_folder
    export HOME=$BATS_TEST_TMPDIR PRE_COMMIT_HOME=$BATS_TEST_TMPDIR/pre-commit
    unset "${!GIT_@}"
}

# use_hooks HOOK...
use_hooks() {
    command -v pre-commit >/dev/null || skip "pre-commit is not installed"
    [[ -e $ROOT/.git ]] || skip "this is not a git checkout"
    git config --global safe.directory '*'
    git config --global user.name test
    git config --global user.email test@example.com
    git init -q
    write .pre-commit-config.yaml repos: "- repo: file://$ROOT" \
        "  rev: $(git -C "$ROOT" rev-parse HEAD)" '  hooks:' "${@/#/  - }"
    pre-commit install
}

commit() {
    git add -A && git commit -m change
}

# A copy of the script in a clone of its own, where "building" is RECIPE, and no jsv on PATH.
clone_with_recipe() {
    mkdir -p clone/src/cli tools
    cp "$ROOT/src/cli/pre-commit.sh" clone/src/cli
    write clone/Makefile "\$(BUILD)/jsv: ; $1"
    write tools/jsv '#!/bin/sh' 'echo another program'
    chmod +x tools/jsv
    PATH=$PWD/tools:$PATH
}

@test "the hooks block a bad commit and pass a good one" {
    use_hooks '{id: jsv-validate, args: [schema.json], files: ^data/}' \
        '{id: jsv-check, args: [--no-catalog]}' '{id: jsv-lint}'
    write schema.json '{"required": ["name"], "$defs": {"unused": {"$ref": "#/nowhere"}}}'
    write data/a.yaml 'nmae: a'
    write b.json '{"$schema": "schema.json"}'
    run -1 commit
    assert_line --regexp '^jsv validate\.+Failed'
    assert_line --regexp '^jsv check\.+Failed'
    assert_line --regexp '^jsv lint\.+Failed'
    assert_line --partial 'data/a.yaml:1:1: error:'

    write schema.json '{"required": ["name"]}'
    write data/a.yaml 'name: a'
    write b.json '{"$schema": "schema.json", "name": "b"}'
    run -0 commit
    assert_equal "$(grep -c Passed <<<"$output")" 3
}

@test "the hooks take the data files, whatever their names, and no others" {
    use_hooks '{id: jsv-validate, args: [rules/job.json], files: ^(jobs/|-)}' \
        '{id: jsv-check, args: [--no-catalog]}'
    write rules/job.json '{"required": ["name"]}'
    write jobs/README.md '# Jobs'
    write ./-x.json '{"name": "x"}'
    write .clang-format '# $schema: rules/job.json' 'name: x'
    run -0 commit
    write .clang-format '# $schema: rules/job.json' 'nmae: x'
    write ./-x.json '{}'
    run -1 commit
    assert_line --partial '.clang-format:2:1: error:'
    assert_line --partial -- '-x.json:1:1: error:'
}

@test "a commit that changes only a schema checks the files that use it" {
    use_hooks '{id: jsv-validate, args: [rules/job.json], files: ^jobs/}' \
        '{id: jsv-check, args: [--no-catalog], exclude: ^old/}' '{id: jsv-compat, files: ^rules/}'
    write rules/job.json '{"required": ["name"]}'
    write jobs/a.yaml 'name: a'
    write b.json '{"$schema": "rules/job.json", "name": "b"}'
    write old/c.json '{"$schema": "../rules/job.json"}'
    git add -A && git commit -qnm start
    write rules/job.json '{"required": ["name", "owner"]}'
    run -1 commit
    assert_line --partial 'jobs/a.yaml:1:1: error:'
    assert_line --partial 'b.json:1:1: error:'
    refute_output --partial old/c.json
    assert_line --regexp '^jsv compat\.+Failed'
}

@test "jsv-validate with no schema named does not take a data file for one" {
    use_hooks '{id: jsv-validate}'
    write a.json '{}'
    run -1 commit
    assert_output --partial 'name the schema'
}

@test "with no jsv on PATH the clone is built, once for hooks that start together" {
    clone_with_recipe "echo >>builds; sleep 0.2; cp '$JSV' \$@"
    clone/src/cli/pre-commit.sh --version >first &
    run -0 clone/src/cli/pre-commit.sh --version
    wait $!
    assert_line "$(cat first)"
    assert_equal "$(wc -l <clone/builds)" 1
}

@test "a build that fails says what to install" {
    clone_with_recipe 'echo "yaml.h: No such file"; false'
    run -4 clone/src/cli/pre-commit.sh --version
    assert_output --partial 'yaml.h: No such file'
    assert_output --partial deps
}
