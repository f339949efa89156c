#!/usr/bin/env bats
# shellcheck disable=SC2016 # "$ref" and its like are JSON

load ../support/setup

setup() {
    command -v git >/dev/null || skip "git is not installed"
    enter_empty_folder
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
    git init -q .
    write s/order.json '{"properties": {"n": {"$ref": "parts/count.json"}}}'
    write s/parts/count.json '{"maximum": 10}'
}

commit() {
    git add -A
    git -c user.name=test -c user.email=test@example.com commit -qm change
}

@test "references are those of the revision, and the work tree is left alone" {
    commit
    write s/parts/count.json '{"maximum": 9}'
    local before
    before=$(git status --porcelain --ignored)
    run -1 jsv compat --since HEAD s/order.json
    assert_output 's/parts/count.json:1:2: error: the maximum fell from 10 to 9; {"n": 10} is no longer valid [maximum at /n]'
    assert_equal "$(git status --porcelain --ignored)" "$before"
    write s/parts/count.json '{"maximum": 11}'
    cd s/parts
    run -1 jsv compat --since HEAD --mode forward ../order.json
    assert_output --regexp '^HEAD:count.json:1:2: error: the maximum rose from 10 to 11'
}

@test "a reference to a file that is gone today is still read" {
    commit
    rm -r s/parts
    write s/order.json '{"properties": {"n": {"maximum": 10}}}'
    run -0 jsv compat --since HEAD --mode full s/order.json
}

@test "a new schema is compatible, also before the first commit, but must be sound" {
    run -0 jsv compat --since HEAD s/order.json
    commit
    write new.json '{"type": "string"}'
    run -0 jsv compat --since HEAD -o json new.json
    assert_output '{"old":"HEAD:new.json","new":"new.json","verdict":"compatible","changes":[]}'
    write new.json '{"type": "text"}'
    run -3 jsv compat --since HEAD new.json
}

@test "a deleted schema is reported, by its name or by its folder" {
    commit
    rm s/order.json
    for operand in s/order.json s s/; do
        run -1 jsv compat --since HEAD "$operand"
        assert_output 's/order.json:1:1: error: the schema was deleted [deleted at the root]'
    done
    rm -r s
    run -1 jsv compat --since HEAD s
    assert_equal "${#lines[@]}" 2
}

@test "a folder may have more schemas than the limit on open files" {
    for i in {1..30}; do write "s/$i.json" "{\"maximum\": $i}"; done
    commit
    write s/9.json '{"maximum": 8}'
    run -1 bash -c 'ulimit -Sn 30 && jsv compat --since HEAD s'
    assert_output --regexp '^s/9.json:1:2: error: the maximum fell from 9 to 8; [^;]*$'
}

@test "a file that never was is an error" {
    commit
    run jsv compat --since HEAD s/typo.json
    assert_failure
    assert_output --partial 's/typo.json'
}

@test "an ignored file is read as it is today" {
    write .gitignore parts/
    commit
    run -0 jsv compat --since HEAD s/order.json
}

@test "names and revisions stay text" {
    write './-a $(touch x) *.json' '{"maximum": 2}'
    commit
    write './-a $(touch x) *.json' '{"maximum": 1}'
    run -1 jsv compat --since HEAD -- '-a $(touch x) *.json'
    for revision in 'HEAD; touch x' --output=x nothing; do
        run -2 jsv compat --since="$revision" s/order.json
        assert_output --partial "git knows no revision \"$revision\""
    done
    assert [ ! -e x ]
}

@test "outside a repository, or with no git, it says so" {
    PATH=/nonexistent run -4 "$JSV" compat --since HEAD s/order.json
    assert_output --partial 'cannot run git'
    rm -rf .git
    git rev-parse 2>/dev/null && skip "the temporary folder is in a repository"
    run -2 jsv compat --since HEAD s/order.json
    assert_output --partial 'needs a git repository'
}
