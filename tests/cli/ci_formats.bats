#!/usr/bin/env bats
# What GitHub, GitLab and SARIF's other readers need of a report, and warnings in every format.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

setup() {
    enter_empty_folder
    unset GITHUB_WORKSPACE CI_PROJECT_DIR
    mkdir .git
    write s.json '{"properties": {"replicas": true, "codes": {"items": {"pattern": "^[0-9]{2}$"}}}}'
    write conf/d.yaml 'codes: ["é1x", "é1x"]'
}

@test "paths lead from the repository's root, wherever jsv runs" {
    cd conf
    for file in d.yaml ./d.yaml ../conf/d.yaml "$PWD/d.yaml"; do
        run -1 jsv validate -o github ../s.json "$file"
        assert_line --index 0 --regexp '^::error file=conf/d.yaml,line=1,col=9,title=jsv::conf/d.yaml:1:9: '
    done
    run -1 jsv validate -o gitlab ../s.json d.yaml
    holds 'it[0].location.path === "conf/d.yaml"'
    run -1 jsv validate -o sarif ../s.json d.yaml
    holds 'it.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri === "conf/d.yaml"'
    rmdir ../.git
    GITHUB_WORKSPACE=${PWD%/*} run -1 jsv validate -o github ../s.json d.yaml
    assert_line --index 0 --partial file=conf/d.yaml,
}

@test "sarif has rules, end positions and doubled braces" {
    run -1 jsv validate -o sarif s.json conf/d.yaml
    holds 'it.runs[0].tool.driver.rules.map(rule => rule.id + !!rule.help.text).join() === "patterntrue"'
    assert_output --partial '"region":{"startLine":1,"startColumn":9,"endLine":1,"endColumn":14}'
    assert_output --partial '[0-9]{{2}}$'
}

@test "fingerprints differ within a report, and stay when lines move" {
    fingerprints() {
        jsv validate -o sarif s.json conf/d.yaml | jq -r '.runs[0].results[].partialFingerprints[]'
        jsv validate -o gitlab s.json conf/d.yaml | jq -r '.[].fingerprint'
    }
    before=$(fingerprints)
    assert_equal "$(sort <<<"$before" | uniq -c | awk '{ print $1 }' | xargs)" '2 2'
    write conf/d.yaml '# moved' 'codes:' '  - "12"' '  - é1x' '  - é1x'
    assert_equal "$(fingerprints)" "$before"
}

@test "a SARIF report that GitHub would refuse for its size says so" {
    yes '{"codes": ["x"]}' | head -n 25000 >d.ndjson
    run -1 bash -c 'jsv validate -o sarif s.json d.ndjson >/dev/null'
    assert_output ''
    run -1 bash -c 'jsv validate -o sarif s.json d.ndjson conf/d.yaml >/dev/null'
    assert_output --partial '25002 results'
}

@test "lint's findings are results in sarif and gitlab" {
    write s.json '{"tpye": "string"}'
    run -0 --separate-stderr jsv lint -o sarif s.json
    holds 'it.runs[0].results[0].level === "warning" && !it.runs[0].invocations[0].toolExecutionNotifications.length'
    run -0 --separate-stderr jsv lint -o gitlab s.json
    holds 'it.length === 1 && it[0].location.lines.begin === 1'
}

@test "gitlab is a whole array with the members that GitLab requires, however the run ends" {
    run -0 jsv validate -o gitlab s.json <<<'{}'
    assert_output '[]'
    run -4 --separate-stderr jsv validate -o gitlab s.json conf/d.yaml absent.json
    holds 'it.map(one => [one.check_name, one.severity, one.location.lines.begin]).join() ===
        "pattern,major,1,pattern,major,1,unchecked,critical,1" && it.every(one => one.description && one.fingerprint)'
}

@test "a warning reaches every format, and fails the run only under --warnings error" {
    write d.yaml 'replcias: 3'
    for format in text pretty summary json flag basic detailed verbose github gitlab sarif junit; do
        run -0 --separate-stderr jsv validate --warnings on --strict -o $format s.json d.yaml
        assert_output --partial replicas
        run -1 jsv validate --warnings error -o $format s.json d.yaml
    done
    run -1 jsv validate -q --warnings error s.json d.yaml
    run -0 jsv validate --warnings on -o json s.json d.yaml
    holds 'it.valid && !it.errors.length && it.warnings[0].suggestion === "replicas"'
    jsv validate "$ROOT/schemas/output.json" <<<"$output"
}

@test "warnings are on in jsv check and on a terminal, and otherwise off" {
    write d.yaml '# yaml-language-server: $schema=s.json' 'replcias: 3'
    run -0 jsv validate s.json d.yaml
    assert_output ''
    run -0 jsv check --offline --no-catalog d.yaml
    assert_output --partial 'd.yaml:2:1: warning:'
    run -0 on_terminal 'jsv validate s.json d.yaml'
    assert_line '1 file: 1 valid; 1 warning'
}
