#!/usr/bin/env bats
# The output formats, and the options that add to them.
# shellcheck disable=SC2016

load ../support/setup
load ../support/faults

stderr=

setup() {
    enter_empty_folder
    write s.json '{"$id": "https://example.com/s", "required": ["a", "b"], "title": "T",' \
        ' "properties": {"a": {"$ref": "#/$defs/n"}},' \
        ' "$defs": {"n": {"$comment": "why", "minimum": 0, "description": "A count."}}}'
    write mixed.ndjson '{"a": 1, "b": 1}' '{"a": -1, "c": 1}' '{"a": ,}'
}

@test "json has a line for each instance, with locations and the keys of an object that misses one" {
    run -1 jsv validate -o json s.json mixed.ndjson
    assert_line --index 0 '{"file":"mixed.ndjson","line":1,"valid":true,"errors":[]}'
    assert_line --index 1 --partial '"missing":["b"],"required":["a","b"],"present":["a","c"]'
    assert_line --index 1 --partial '"instanceLocation":"/a","keywordLocation":"/properties/a/$ref/minimum","absoluteKeywordLocation":"https://example.com/s#/$defs/n/minimum","line":2,"column":7}'
    holds 'all.length === 3 && all[2].errors[0].keyword === "syntax" && all[2].errors[0].column === 7'
}

@test "json is valid by its schema, for an unreadable file and a cut list too" {
    run -4 --separate-stderr jsv validate -o json --annotations --max-errors 1 s.json mixed.ndjson absent.json
    holds 'all[1].truncated && all[3].errors[0].keyword === "unchecked"'
    jsv validate --assert-formats "$ROOT/schemas/output.json" <<<"$output"
}

@test "an instance with no verdict never looks valid, and its trouble is on standard error too" {
    for format in json flag basic detailed verbose; do
        run -4 --separate-stderr jsv validate -o $format s.json mixed.ndjson absent.json
        holds 'all.map(one => one.valid).join() === "true,false,false,false"'
        assert_regex "$stderr" 'absent.json'
    done
}

@test "basic is a list, detailed a tree of forks, and verbose has what passed too" {
    write s.json '{"type": "array", "items": {"minimum": 1, "multipleOf": 2}}'
    run -1 jsv validate -o basic s.json <<<'[-1]'
    holds 'it.errors.map(unit => unit.keywordLocation).sort().join() === "/items/minimum,/items/multipleOf"'
    run -1 jsv validate -o detailed s.json <<<'[-1]'
    holds 'it.errors.length === 1 && it.errors[0].instanceLocation === "/0" && it.errors[0].errors.length === 2'
    run -1 jsv validate -o verbose s.json <<<'[-1]'
    holds 'it.errors[0].keywordLocation === "/type" && it.errors[0].valid'
}

@test "--annotations has those of applicators, and none from a branch that failed" {
    write s.json '{"anyOf": [{"title": "no", "type": "null"}, {"title": "yes"}],
        "patternProperties": {"a": true, "^a": {"prefixItems": [true], "items": true}}}'
    run -0 jsv validate -o basic --annotations s.json <<<'{"a": [1, 2], "b": 1}'
    holds 'JSON.stringify(it.annotations.map(unit => unit.annotation)) === `[["a"],0,true,"yes"]`'
}

@test "pretty shows the line, the value, the description and the schema's place" {
    write data.json '{"b": 1,' $'\t"漢字": 1, "a": -10}'
    run -1 --separate-stderr jsv validate -o pretty s.json data.json
    lines_are 'data.json:2:16: error: -10 is less than the minimum 0' \
        '  2 |     "漢字": 1, "a": -10}' \
        '    |                     ^^^ minimum at /a' \
        '    = about: A count.' \
        '    = schema: s.json:3:37'
    assert_equal "$stderr" '1 file: 1 invalid'
}

@test "pretty gives the required set and the keys present" {
    run -1 jsv validate -o pretty s.json mixed.ndjson
    assert_line '    = required: "a", "b"'
    assert_line '    = present: "a", "c"'
    assert_line '3 instances in 1 file: 1 valid, 1 invalid, 1 malformed'
}

@test "pretty underlines the whole value in every syntax" {
    underlines() {
        write "$1" "$2"
        run -1 jsv validate -o pretty s.json "$1"
        assert_line --regexp "^ +\\| +\\^{$3} type"
    }
    write s.json '{"properties": {"a": {"type": "null"}}}'
    underlines a.json '{"a": [1, "]\"", {}], "b": 1}' 14
    underlines a.json5 "{a: 0xFF/* c */}" 4
    underlines a.yaml 'a: two words # c' 9
    underlines a.yaml "{a: 'it''s', b: 1}" 7
    underlines a.toml 'a = """x"y""" # c' 9
    underlines a.toml "a = 'c:\\' # c" 5
}

@test "pretty shows only a window on a very long line" {
    write s.json '{"items": {"type": "integer"}}'
    write data.json "[$(seq -s , 200000),\"x\",$(seq -s , 200000)]"
    run -1 jsv validate -o pretty s.json data.json
    assert_line --index 1 --regexp '^  1 \| \.\.\.[0-9,]{20,80}"x"[0-9,]{20,80}\.\.\.$'
}

@test "colour comes only when it is asked for" {
    run -1 jsv validate -o pretty --color always s.json mixed.ndjson
    assert_output --partial $'\e[1;31merror:'
    run -1 jsv validate -o pretty s.json mixed.ndjson
    refute_output --partial $'\e'
}

@test "github has a command for each fault and for trouble, with its own escapes" {
    write 'a,b:c.json' '{"a": 1, "b%": 1}'
    run -4 --separate-stderr jsv validate -o github s.json 'a,b:c.json' absent.json
    assert_line --index 0 --regexp '^::error file=a%2Cb%3Ac.json,line=1,col=1,title=jsv::a,b:c.json:1:1: missing'
    assert_line --index 1 --regexp '^::error file=absent.json,title=jsv::'
}

@test "sarif is complete when the schema or a file is at fault" {
    run -3 --separate-stderr jsv validate -o sarif absent.json mixed.ndjson
    holds 'it.runs[0].results.length === 0 && it.runs[0].invocations[0].toolExecutionNotifications.length'
    cp mixed.ndjson 'a b#.ndjson'
    run -4 --separate-stderr jsv validate -o sarif s.json absent.json 'a b#.ndjson'
    holds 'it.runs[0].results.length === 3 && it.runs[0].invocations[0].executionSuccessful === false'
    assert_output --partial '"uri":"a%20b%23.ndjson"'
}

@test "junit counts every instance, and is complete when the schema or a file is at fault" {
    run -4 --separate-stderr jsv validate -o junit s.json mixed.ndjson absent.json
    assert_line '<testsuites name="jsv" tests="4" failures="2" errors="1">'
    assert_line '<testcase classname="mixed.ndjson" name="mixed.ndjson:1"/>'
    run -3 --separate-stderr jsv validate -o junit absent.json mixed.ndjson
    assert_line '<testsuite name="jsv" tests="1" failures="0" errors="1">'
    assert_line '</testsuites>'
}

@test "reports are complete when a --ref does not exist" {
    run -3 --separate-stderr jsv validate -o sarif --ref absent s.json mixed.ndjson
    holds 'it.runs[0].invocations[0].toolExecutionNotifications.length === 1'
    run -3 --separate-stderr jsv validate -o junit --ref absent s.json mixed.ndjson
    assert_line '<testsuites name="jsv" tests="1" failures="0" errors="1">'
    run -3 --separate-stderr jsv validate -o github --ref absent s.json mixed.ndjson
    assert_output --regexp '^::error file=absent,'
}

@test "a long junit run is written as several suites that add up" {
    write s.json true
    seq 200000 | jsv validate -o junit s.json >out.xml
    run awk -F '"' '/^<testsuite / { suites++; tests += $4 } END { print (suites > 1), tests }' out.xml
    assert_output '1 200000'
}

@test "keys, values, descriptions and file names stay text in every format" {
    local nasty='\u001b[2J\n::error::x ##[error]y <b>]]>\u202e\u0000' name=$' ::x\n::y\e[0m##[z]<.json'
    write s.json "{\"additionalProperties\": {\"type\": \"null\", \"description\": \"$nasty\", \"\$comment\": \"$nasty\"}}"
    write "$name" "{\"$nasty\": \"$nasty"$'\u009b\u202e"}'
    for format in text pretty json basic verbose github sarif junit; do
        run -4 jsv validate -v -o $format --comments --trace s.json "$name" "absent$name"
        refute_output --regexp $'[\e\r]|\xc2\x9b|\xe2\x80\xae|##\\['
        refute_line --regexp '^ *::(x|y|error::)'
        [ $format != junit ] || refute_line --regexp '^<(testcase|failure|error).*(<b>|<\.json|]]>)'
    done
}

@test "-v lists what passed, and -q prints nothing" {
    run -1 --separate-stderr jsv validate -v s.json mixed.ndjson
    assert_line --index 0 'mixed.ndjson:1: valid'
    assert_equal "$stderr" '3 instances in 1 file: 1 valid, 1 invalid, 1 malformed'
    run -1 jsv validate -q -o sarif s.json mixed.ndjson
    assert_output ''
}

@test "with --expect-invalid a valid instance is the fault, and json still tells the truth" {
    run -1 jsv validate --expect-invalid s.json mixed.ndjson
    assert_line --index 0 'mixed.ndjson:1:1: error: valid, but expected to be invalid [expect-invalid]'
    assert_line --index 1 --regexp '^mixed.ndjson:3:7: .*\[syntax\]$'
    run -1 jsv validate --expect-invalid -o json s.json mixed.ndjson
    holds 'all[0].valid && all[1].errors.length === 2'
}

@test "--comments prints each comment once, with its place" {
    run -1 --separate-stderr jsv validate --comments s.json mixed.ndjson
    assert_equal "$stderr" 's.json:3:18: comment: why [#/$defs/n/$comment]'
}

@test "--trace has a line for each step, up to its limit" {
    run -1 jsv validate -q --trace s.json mixed.ndjson
    holds 'all.length === 8 && all.some(step => step.keyword === "minimum" && step.outcome === "fail" &&
        step.instanceLocation === "/a" && step.keywordLocation === "/properties/a/$ref/minimum" &&
        step.note === "-1 is less than the minimum 0")'
    run -1 jsv validate -q --trace --trace-limit 5 s.json mixed.ndjson
    assert_equal "${#lines[@]}" 5
}

@test "a sampled trace is the same in every run and for any --jobs" {
    write s.json '{"minimum": 0}'
    seq -f '%040g.0' 30000 | sed 's/^0/1/' >many.ndjson
    jsv validate --trace=one --trace-sample 10 -j 1 s.json many.ndjson
    jsv validate --trace=four --trace-sample 10 -j 4 s.json many.ndjson
    cmp one four
    assert [ "$(wc -l <one)" -gt 2700 ]
    assert [ "$(wc -l <one)" -lt 3300 ]
}

@test "the standard's formats have every error unless --max-errors is given" {
    write many.json '{"items": {"type": "null"}}'
    run -1 jsv validate -o basic many.json <<<"[$(seq -s , 300)]"
    assert_equal "$(jq '.errors | length' <<<"$output")" 300
    run -1 --separate-stderr jsv validate -o basic --max-errors 5 many.json <<<"[$(seq -s , 300)]"
    assert_equal "$(jq -c '[(.errors | length), .truncated]' <<<"$output")" '[5,true]'
}
