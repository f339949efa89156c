#!/usr/bin/env bats
# The baseline: today's faults pass, and only they do.
# shellcheck disable=SC2016

load ../support/setup

stderr=

setup() {
    enter_empty_folder
    mkdir .git
    write .jsv.json '{"rules": [{"files": ["conf/*.yaml"], "schema": "s.json"}]}'
    write s.json '{"required": ["name", "owner"], "properties": {"name": true, "owner": true,
        "ports": {"items": {"type": "integer"}}, "token": {"writeOnly": true, "minLength": 20}},
        "additionalProperties": false}'
    write conf/a.yaml 'name: a' 'ports: [1, two]' 'extra: 1'
    write conf/b.yaml 'name: b' 'owner: me' 'ports: [x]'
}

check() {
    jsv check --offline --no-catalog "$@"
}

@test "the baseline is sorted, has a line for each fault, and holds no line number" {
    run -0 check --update-baseline
    assert_line --partial '.jsv-baseline.json records 4 faults (4 added, 0 removed)'
    run -0 jq -c '[.jsvBaseline, (.files | to_entries[] | .key, (.value[] | .at + " " + .keyword))]' .jsv-baseline.json
    assert_output '[1,"conf/a.yaml"," required","/extra additionalProperties","/ports/* type","conf/b.yaml","/ports/* type"]'
    assert_equal "$(grep -c '"id"' .jsv-baseline.json)" 4
    cp .jsv-baseline.json first
    run -0 check --update-baseline -j 4
    cmp first .jsv-baseline.json
    assert_equal "$(find . -name '*.tmp')" ''
}

@test "a baseline of format 1 is read as it was written" {
    write .jsv-baseline.json '{"jsvBaseline": 1, "files": {"conf/b.yaml": [' \
        '{"at": "/ports/*", "keyword": "type", "message": "any words", "id": "ba2df4903a2c"}]}}'
    run -0 check conf/b.yaml
}

@test "old faults pass after lines and items move, from any folder, and are counted" {
    check --update-baseline
    write conf/a.yaml '# a comment' 'extra: 2' 'ports:' '  - 7' '  - 1' '  - two' 'name: a'
    run -0 --separate-stderr check
    assert_output ''
    assert_regex "$stderr" '4 faults accepted by the baseline'
    cd conf
    run -0 check a.yaml ./a.yaml "$PWD/b.yaml"
    refute_output --partial warning
}

@test "a new fault fails, even one like an old one" {
    check --update-baseline
    for edit in 's/two/two, three/' 's/two/three/' 's/two/two, two/' '/^name/d' '$a more: 1'; do
        write conf/a.yaml 'name: a' 'ports: [1, two]' 'extra: 1'
        sed -i "$edit" conf/a.yaml
        run -1 --separate-stderr check
        assert_equal "${#lines[@]}" 1
    done
    write conf/a.yaml 'name: a' 'owner: me' 'ports: [x]'
    run -1 check conf/a.yaml
}

@test "an entry that no longer matches is named, but only if its file was checked or is gone" {
    check --update-baseline
    sed -i /extra/d conf/a.yaml
    run -0 check conf/b.yaml
    refute_output --partial 'no longer'
    run -0 check
    assert_line --regexp '^.jsv-baseline.json:6:7: warning: .*additionalProperties at /extra in conf/a.yaml no longer matches'
    rm conf/b.yaml
    run -0 check conf/a.yaml
    assert_line --partial 'in conf/b.yaml no longer matches'
}

@test "updating for some files keeps the entries of the others, and of files that went unchecked" {
    check --update-baseline
    write conf/a.yaml 'name: a' 'owner: me'
    run -0 check --update-baseline conf/a.yaml
    assert_equal "$(jq -c '.files | keys' .jsv-baseline.json)" '["conf/b.yaml"]'
    rm s.json
    run -3 check --update-baseline
    assert_equal "$(jq -c '.files | keys' .jsv-baseline.json)" '["conf/b.yaml"]'
}

@test "a malformed file can be accepted, is never called valid, and fails again once it is edited" {
    write conf/c.yaml 'name: [c' 'owner: me'
    check --update-baseline
    sed -i '1i # a comment' conf/c.yaml
    run -0 --separate-stderr check -o json conf/c.yaml
    assert_output --partial '"valid":false,"errors":[{"keyword":"unchecked"'
    assert_regex "$stderr" 'conf/c.yaml: warning: skipped'
    echo 'extra: 1' >>conf/c.yaml
    run -1 check conf/c.yaml
}

@test "a secret value leaves no trace in the baseline" {
    write conf/c.yaml 'name: c' 'owner: me' 'token: hunter2'
    check --update-baseline
    cp .jsv-baseline.json first
    refute grep hunter2 first
    sed -i s/hunter2/letmein/ conf/c.yaml
    check --update-baseline
    cmp first .jsv-baseline.json
}

@test "validate takes a baseline by name, and uses up its counts in input order on any threads" {
    write s.json '{"properties": {"n": {"type": "integer"}}}'
    yes '{"n": "x", "padding": "................................................"}' | head -n 40000 >d.ndjson
    run -2 jsv validate --update-baseline s.json d.ndjson
    run -2 jsv validate --baseline known.json s.json d.ndjson
    jsv validate --baseline known.json --update-baseline s.json d.ndjson
    echo '{"n": "x"}' >>d.ndjson
    run -1 --separate-stderr jsv validate -j 4 --baseline known.json s.json d.ndjson
    assert_output --regexp '^d.ndjson:40001:7: [^/]*/n]$'
}

@test "a file that is no baseline is refused and never overwritten" {
    for text in '{"name": "data"}' '<<<<<<< HEAD' '{"jsvBaseline": 2, "files": {}}' \
        '{"jsvBaseline": 1, "files": {"a": [{"at": 1}]}}'; do
        write .jsv-baseline.json "$text"
        run -2 check --update-baseline
        assert_output --regexp '^.jsv-baseline.json:1:[0-9]+: error: bad baseline'
        assert_equal "$(<.jsv-baseline.json)" "$text"
    done
    run -2 check --baseline missing/known.json --update-baseline
}

@test "warnings are recorded too, and kept by a run that does not look for them" {
    write s.json '{"properties": {"replicas": true}}'
    write conf/a.yaml 'replcias: 1'
    run -1 check --warnings error
    check --update-baseline
    check --update-baseline --warnings off
    run -0 check --warnings error
}
