#!/usr/bin/env bats
# TOML as instances and as schemas.

load ../support/setup
load ../support/readers

@test "a TOML job has the JSON job's faults, at its own lines and columns" {
    write job.toml 'name = "nightly"' 'timout = 600' '[[steps]]' 'type = "run"' 'cmd = "tox"' \
        'retries = -1'
    run -1 jsv validate "$ROOT/tests/examples/job.schema.json" job.toml
    assert_output - <<'END'
job.toml:2:1: error: unknown property "timout"; did you mean "timeout"? [additionalProperties at /timout]
job.toml:6:11: error: -1 is less than the minimum 0 [minimum at /steps/0/retries]
END
}

@test "headers, dotted keys and inline tables make one tree" {
    write a.toml 'a.b = 1' '"c.d" = {e = [2]}' '[[f]]' '[g.h]' '[[f]]' '[f.i]' 'j = true'
    assert_reads_as a.toml \
        '{"a": {"b": 1}, "c.d": {"e": [2]}, "f": [{}, {"i": {"j": true}}], "g": {"h": {}}}'
}

@test "faults come in the order of the file, also when tables are scattered" {
    write a.toml '[a.x]' 'n = 1' '[b.x]' 'n = 2' '[a.y]' 'n = 3'
    write schema.json '{"additionalProperties": {"additionalProperties":' \
        '{"properties": {"n": {"type": "string"}}}}}'
    assert_faults_at schema.json a.toml 2:5 4:5 6:5
}

@test "a table's fault is placed at its header" {
    write a.toml 'a = 1' '' '[server]'
    write schema.json '{"properties": {"server": {"required": ["port"]}}}'
    assert_faults_at schema.json a.toml 3:2
}

@test "dates are RFC 3339 strings" {
    write a.toml 'a = [2024-03-01 10:00:00z, 2024-03-01T10:00+01:00, 2024-03-01, 10:00:00.5]'
    assert_reads_as a.toml \
        '{"a": ["2024-03-01T10:00:00Z", "2024-03-01T10:00:00+01:00", "2024-03-01", "10:00:00.5"]}'
}

@test "a date-time meets its format only with an offset" {
    write a.toml 'a = 2024-03-01 10:00:00Z' 'b = 2024-03-01 10:00:00'
    write schema.json '{"additionalProperties": {"format": "date-time"}}'
    run -1 jsv validate --assert-formats schema.json a.toml
    assert_output --regexp '^a.toml:2:5: error: .*\[format at /b\]$'
}

@test "numbers are exact in every spelling" {
    write a.toml 'a = [1_000, 0xff, 0o17, 0b11, +1.5e2, 9007199254740993]'
    assert_reads_as a.toml '{"a": [1000, 255, 15, 3, 150, 9007199254740993]}'
}

@test "what TOML 1.1 adds needs no switch" {
    write a.toml 'a = {' '  b = "\e\x41", # a comment' '  c = 10:00,' '}'
    assert_reads_as a.toml '{"a": {"b": "\u001bA", "c": "10:00:00"}}'
}

@test "a multi-line string is the same with CRLF" {
    printf 'a = """\r\nb\r\nc"""\r\n' >a.toml
    assert_reads_as a.toml '{"a": "b\nc"}'
}

@test "an empty file is an empty table" {
    : >a.toml
    assert_reads_as a.toml '{}'
}

@test "a key or table defined twice is malformed, with both places named" {
    write key.toml 'a = 1' 'a = 2'
    assert_malformed key.toml 2:1 'line 1'
    assert_reads_as key.toml '{"a": 2}' --allow-duplicate-keys
    write table.toml '[a]' '[b]' '[a]'
    assert_malformed table.toml 3:2 'line 1'
}

@test "a common slip is named at its place" {
    write bare.toml 'a = hello'
    assert_malformed bare.toml 1:5 quotes
    write space.toml $'a =\xc2\xa01'
    assert_malformed space.toml 1:4 'no-break space'
    write return.toml $'a = 1\rb = 2'
    assert_malformed return.toml 1:6 'carriage return'
}

@test "a schema may be TOML, and so may standard input" {
    write schema.toml '[properties.port]' 'maximum = 9'
    run -1 jsv validate --input toml schema.toml <<<'port = 10'
    assert_output --partial '<stdin>:1:8: error: 10 is greater'
}
