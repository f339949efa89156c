#!/usr/bin/env bats
# YAML as instances and as schemas.
# shellcheck disable=SC2016 # "$ref" is a keyword

load ../support/setup
load ../support/readers

setup() {
    enter_empty_folder
    write port.json '{"type": "object", "properties": {"port": {"type": "integer"}}}'
}

@test "a YAML job has the JSON job's faults, at its own lines and columns" {
    write job.yml 'name: nightly' 'timout: 600' 'steps:' '  - type: run' '    cmd: tox' \
        '    retries: -1'
    run -1 jsv validate "$ROOT/tests/examples/job.schema.json" job.yml
    assert_output - <<'END'
job.yml:2:1: error: unknown property "timout"; did you mean "timeout"? [additionalProperties at /timout]
job.yml:6:14: error: -1 is less than the minimum 0 [minimum at /steps/0/retries]
END
}

@test "on, no, dates and times are strings" {
    write a.yaml '[on, no, 2024-03-01, 18:45, 1_000, true, ~, 0750, 0o17, 0x1F, 1e3, "1"]'
    assert_reads_as a.yaml \
        '["on", "no", "2024-03-01", "18:45", "1_000", true, null, 750, 15, 31, 1000, "1"]'
}

@test "a scalar key is a string, as it was written" {
    write a.yaml 'on: a' '3.10: b' '404: c' '~: d'
    assert_reads_as a.yaml '{"on": "a", "3.10": "b", "404": "c", "~": "d"}'
}

@test "a long number is not rounded" {
    write a.yaml 9007199254740993
    write schema.json '{"maximum": 9007199254740992}'
    assert_faults_at schema.json a.yaml 1:1
}

@test "every document is an instance, and a broken one does not stop the next" {
    write a.yaml 'port: a' --- 'port: 1' --- 'port: [1' --- 'port: b'
    assert_faults_at port.json a.yaml 1:7 5:7 7:7
}

@test "a final --- adds no document" {
    write a.yaml --- 'port: 1' --- 'port: 2' --- '# the end'
    run -0 jsv validate -o flag port.json a.yaml
    assert_output $'{"valid":true}\n{"valid":true}'
}

@test "a file with no content is null" {
    : >empty.yaml
    write comment.yaml '# nothing yet'
    assert_reads_as empty.yaml null
    assert_reads_as comment.yaml null
    run -1 jsv validate port.json empty.yaml
}

@test "anchors and << work: own keys win, then earlier mappings" {
    write a.yaml '- &a {x: 1, y: 1}' '- &b {y: 2, z: 2}' '- {<<: [*a, *b], x: 3}' '- *b'
    assert_reads_as a.yaml \
        '[{"x": 1, "y": 1}, {"y": 2, "z": 2}, {"x": 3, "y": 1, "z": 2}, {"y": 2, "z": 2}]'
}

@test "a fault of an aliased value is placed at the alias" {
    write a.yaml 'name: &name web' 'port: *name'
    assert_faults_at port.json a.yaml 2:7
}

@test "an unknown tag is its plain value, and a known one is honoured" {
    write a.yaml '[!Ref 5, !Sub "a", !Join [b], !!str 5, !!int "6"]'
    assert_reads_as a.yaml '[5, "a", ["b"], "5", 6]'
}

@test "what YAML 1.1 reads otherwise is read as 1.2 says" {
    write a.yaml '- [?x, ::1]' '- "\ud83d\ude00"' $'- a\xe2\x80\xa8b' '- &a.b 1' '- *a.b'
    assert_reads_as a.yaml '[["?x", "::1"], "😀", "a\u2028b", 1, 1]'
}

@test "a duplicate key is malformed, unless the last may win" {
    write a.yaml 'port: a' 'port: 1'
    assert_malformed a.yaml 2:1 'line 1'
    assert_reads_as a.yaml '{"port": 1}' --allow-duplicate-keys
}

@test "a common slip is named at its place" {
    write tab.yaml 'a:' $'\tb: 1'
    assert_malformed tab.yaml 2:1 'a tab cannot indent'
    write quote.yaml 'a: "b' 'c: d'
    assert_malformed quote.yaml 1:4 'never closed'
    write template.yaml 'a: {{ b }}'
    assert_malformed template.yaml 1:4 template
    write alias.yaml 'a: *b'
    assert_malformed alias.yaml 1:4 anchor
}

@test "a no-break space after a key is named, not the line that follows it" {
    write first.yaml $'a:\xc2\xa01' 'b: 2'
    assert_malformed first.yaml 1:3 'no-break space'
    write later.yaml 'a: 1' $'b:\xc2\xa02' '' 'c: 3'
    assert_malformed later.yaml 2:3 'no-break space'
    write last.yaml 'a: 1' $'b:\xc2\xa02'
    assert_malformed last.yaml 2:3 'no-break space'
}

@test "standard input is YAML when --input says so" {
    run -1 jsv validate --input yaml port.json <<<'port: a'
    assert_output --partial '<stdin>:1:7: error:'
}

@test "a schema and its references may be YAML, and their faults have places" {
    write schema.yaml 'items: {$ref: "parts.yml#/port"}'
    write parts.yml 'port:' '  maximum: 9'
    write a.json '[9, 10]'
    assert_faults_at schema.yaml a.json 1:5
    write bad.yaml 'type: object' 'required: name'
    run -3 jsv validate bad.yaml a.json
    assert_output --partial 'bad.yaml:2:11:'
}
