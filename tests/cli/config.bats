#!/usr/bin/env bats
# The configuration of jsv check.
# shellcheck disable=SC2016

load ../support/setup
load ../support/discover

setup() {
    enter_empty_folder
    write schemas/date.json '{"type": "string", "format": "date"}'
    write conf/d/a.yaml soon
}

# configure [MEMBERS]
configure() {
    write .jsv.json "{${1-}${1:+,}" '"rules": [{"files": ["conf/**/*.yaml"], "schema": "schemas/date.json"}]}'
}

@test "a rule's paths are relative to the configuration, wherever jsv is run" {
    configure
    write conf/d/b.yaml 1
    run -1 check
    assert_output --regexp '^conf/d/b.yaml:1:1: error:'
    cd conf/d
    run -1 check b.yaml
    cd /
    run -1 check "$BATS_TEST_TMPDIR/work/conf/../conf/d/b.yaml"
}

@test "the first rule that matches wins, and may name any file and its syntax" {
    write .jsv.yaml rules: '- {files: [.toolrc], schema: schemas/date.json, input: yaml}' \
        '- {files: ["*"], schema: missing.json}'
    write .toolrc '[a]'
    run -1 check
    assert_output --regexp '^.toolrc:1:1: error: .*string'
}

@test "only the nearest configuration counts" {
    write .jsv.json '{"no such": "option"}'
    write conf/.jsv.yaml 'rules: [{files: ["d/*"], schema: ../schemas/date.json}]' 'strict: true'
    run -1 check conf/d/a.yaml
}

@test "--config names one for all files, also through a link" {
    configure '"assert-formats": true'
    mv .jsv.json other.json
    write conf/.jsv.json '{}'
    ln -s work ../link
    run -1 check --config other.json
    run -1 check --config ../link/other.json conf
    run -2 check --config missing.json
}

@test "exclude applies to walks and with --skip-unknown, but not to a file that is asked for" {
    configure '"assert-formats": true, "exclude": ["conf/d"]'
    write conf/d/.jsv.json '{"never": "read"}'
    run -0 check
    rm conf/d/.jsv.json
    run -0 check --skip-unknown conf/d/a.yaml
    run -1 check conf/d/a.yaml
}

@test "options of evaluation apply only to the files under their configuration" {
    configure '"format-regex": {"date": "^later$"}, "dialect": 7'
    write other/.jsv.json '{"rules": [{"files": ["*.yaml"], "schema": "../schemas/date.json"}]}'
    write other/a.yaml soon
    run -1 check
    assert_output --partial conf/d/a.yaml
    refute_output --partial other/
}

@test "the command line outranks the configuration" {
    write schemas/date.json '{"uniqueKeys": [["a"]], "exclusiveMinimum": 0}'
    write conf/d/a.yaml '[{a: 1}, {a: 1}]'
    configure '"unique-keys": true, "dialect": "4"'
    run -3 check
    run -1 check --dialect 7
    run -0 check --dialect 7 --no-unique-keys
    configure '"extensions": true, "unique-keys": false, "strict": false'
    run -0 check
    run -1 check --unique-keys
}

@test "a rule may accept faults, and name a profile" {
    write schemas/job.json '{"required": ["name"], "properties": {"on": {"type": "boolean"}}}'
    write .jsv.yaml rules: \
        '- {files: [a.yml], schema: schemas/job.json, ignore: [required], profile: ansible}' \
        '- {files: [b.yml], schema: schemas/job.json}'
    write a.yml 'on: yes'
    cp a.yml b.yml
    run -0 check a.yml
    run -1 check --profile none a.yml
    run -1 check b.yml
    assert_equal "${#lines[@]}" 2
}

@test "direction and skip-unavailable may be configured" {
    write schemas/date.json '{"properties": {"id": {"readOnly": true}}}'
    write conf/d/a.yaml 'id: 1'
    write b.json '{"$schema": "missing.json"}'
    configure '"skip-unavailable": true'
    run -0 check
    configure '"skip-unavailable": true, "direction": "request"'
    run -1 check
}

@test "map is relative to the configuration" {
    write .jsv.json '{"map": {"https://example.com/": "schemas/"}, "no-catalog": true}'
    write conf/b.json '{"$schema": "https://example.com/date.json"}'
    cd conf
    run -1 jsv check --offline
    assert_output --partial 'b.json:1:1'
}

@test "a fault in the configuration is exit 2, at its place" {
    configure '"exlude": []'
    run -2 check
    assert_output --regexp '^.jsv.json:1:2: error: bad configuration: .*did you mean "exclude"'
    for members in '"rules": []' '"dialect": 5' ',' '"dialect": 4, "require-dialect": 7'; do
        configure "$members"
        run -2 check
        assert_output --partial .jsv.json
    done
}

@test "a configuration is checked even if there is no other file" {
    rm -r conf schemas
    configure '"strict": 1'
    run -2 check
}

@test "two configurations in one folder are an error" {
    configure
    write .jsv.yaml '{}'
    run -2 check
    assert_output --partial 'keep one'
}

@test "a configuration cannot name a command" {
    for member in '"resolver": "touch ran"' '"format-command": {"date": "touch ran"}'; do
        configure "$member"
        run -2 check
    done
    assert [ ! -e ran ]
}

@test "a configuration that is named is checked as one" {
    write .jsv.json '{"rules": [{"files": ["*"], "schema": "schemas/date.json"}]}'
    run -0 check .jsv.json
}

@test "every option in the configuration's schema is one of jsv check, and is in its manual" {
    names=$(sed -En 's/^    "([a-z-]+)": .*/\1/p; /"\$defs": /q' "$ROOT/schemas/config.json")
    assert [ "$(wc -w <<<"$names")" -gt 10 ]
    for name in $names; do
        grep -q "Cm $name\b" "$ROOT/man/jsv-config.5" || fail "$name is not in the manual"
        [[ $name == rules ]] || jsv check --help | grep -q -- "--$name\b" || fail "no --$name"
    done
}
