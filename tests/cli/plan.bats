#!/usr/bin/env bats
# jsv compile --target plan
# shellcheck disable=SC2016 # keywords start with a dollar sign

load ../support/setup

@test "the plan joins allOf and \$ref into one pass, and drops what a type rules out" {
    write schema.json '{"allOf": [{"$ref": "#/$defs/a"}, {"required": ["n"]}], "type": "object",' \
        '"minLength": 1, "$defs": {"a": {"properties": {"n": {"type": "integer", "minimum": 0}}}}}'
    run -0 jsv compile --target plan schema.json
    assert_output - <<'END'
the instance:
  object:
    property "n", required:
      integer:
        minimum 0
END
}

@test "with --no-optimize the schema is shown as it is written" {
    write schema.json '{"allOf": [{"$ref": "#/$defs/a"}, false], "$defs": {"a": {"maxItems": 2}}}'
    run -0 jsv compile --target plan --no-optimize schema.json
    assert_output - <<'END'
the instance:
  allOf
    0:
      $ref "#/$defs/a":
        maxItems 2
    1: nothing
END
}

@test "a tagged oneOf is a switch" {
    run -0 jsv compile --target plan "$ROOT/tests/examples/job.schema.json"
    assert_line --partial 'switch on property "type"'
    assert_line --partial 'absent: fails'
    refute_output --partial 'one of'
}

@test "a recursive schema points back at its line" {
    write schema.json '{"type": "array", "items": {"$ref": "#"}}'
    run -0 jsv compile --target plan schema.json
    assert_line --index 3 '      array: as at line 2'
}

@test "a long chain of schemas is printed in parts" {
    jq -n '{"$ref": "#/$defs/0", "$defs": ([range(100) |
        {key: tostring, value: {items: {"$ref": "#/$defs/\(. + 1)"}}}] | from_entries |
        ."100" = {type: "null"})}' >schema.json
    run -0 jsv compile --target plan schema.json
    assert_line 'part 1:'
    assert_line --partial 'each item: null'
}

@test "a schema's text cannot add a line or an escape to the plan" {
    write schema.json '{"type": "object", "properties": {"a\n\u001b[2J": false}}'
    run -0 jsv compile --target plan schema.json
    assert_line --index 2 '    property "a\n\u001b[2J": nothing'
}
