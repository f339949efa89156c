#!/usr/bin/env bats
# Profiles: what each one accepts, and that it still finds the faults beside it.
# shellcheck disable=SC2016 # "${{" and "$ref" are not the shell's

load ../support/setup
load ../support/readers

setup() {
    enter_empty_folder
}

# assert_places PROFILE LINE:COLUMN...: these are the faults of a.yaml by schema.yaml.
assert_places() {
    run -1 jsv validate --profile "$1" schema.yaml a.yaml
    assert_equal "$(grep ': error:' <<<"$output" | cut -d: -f2,3 | xargs)" "${*:2}"
}

@test "a file's name chooses its profile, and --profile none turns it off" {
    write schema.yaml 'properties: {depth: {type: string}}'
    write azure-pipelines.yml 'depth: 1'
    run -0 jsv validate schema.yaml azure-pipelines.yml
    run -1 jsv validate --profile none schema.yaml azure-pipelines.yml
    run -0 jsv validate -v schema.yaml azure-pipelines.yml
    assert_output --partial 'profile azure'
}

@test "gitlab: a referenced value is checked where it is used" {
    write schema.yaml 'properties: {job: {properties: {retry: {type: integer},' \
        '  script: {items: {type: string}}}}}'
    write a.yaml '.base: {retry: often, script: [make, {a: 1}]}' 'job:' \
        '  retry: !reference [.base, retry]' '  script: [[cd], !reference [.base, script]]'
    assert_places gitlab 1:38 3:10
}

@test "gitlab: a reference to another file, or an input, excuses nothing beside it" {
    write schema.yaml 'required: [script]' 'additionalProperties: false' 'properties:' \
        '  script: {oneOf: [{type: string}, {type: array}]}' '  retry: {type: integer}' \
        '  rules: {items: {type: object, required: [if]}}'
    write a.yaml 'script: !reference [.far, script]' 'retry: $[[ inputs.retry ]]' \
        'rules: [!reference [.far, rules], {}]' 'rulez: !reference [.far, rules]'
    assert_places gitlab 3:35 4:1
}

@test "azure: a scalar is a string, and also the number or boolean that it spells" {
    write schema.yaml 'additionalProperties: false' 'properties:' \
        '  text: {items: {type: string, pattern: "^[0-9]+$"}}' \
        '  count: {items: {type: integer, maximum: 5}}' '  flag: {items: {type: boolean}}'
    write a.yaml 'text: [5, true]' 'count: [5, "5", 6, 1.5]' 'flag: [True, "false", 1]'
    assert_places azure 1:11 2:17 2:20 3:23
}

@test "azure: every branch of a condition is checked, at its own line" {
    write schema.yaml 'required: [pool, steps]' 'additionalProperties: false' 'properties:' \
        '  pool: {enum: [big, small]}' '  steps: {items: {required: [bash]}}'
    write a.yaml '${{ if a }}:' '  pool: huge' '${{ else }}:' '  pool: small' 'steps:' \
        '- ${{ each b in c }}:' '  - bash: make' '  - bsah: make' '- ${{ parameters.more }}'
    assert_places azure 2:9 8:5
    write a.yaml '${{ if a }}: {pool: big}' '${{ else }}: {pool: small}'
    assert_places azure 1:1
}

@test "azure: an expression stands for a value, and a macro for a scalar" {
    write schema.yaml 'additionalProperties: false' 'properties:' '  flag: {type: boolean}' \
        '  name: {pattern: "^[a-z]+$"}' '  jobs: {type: array}' '  steps: {type: array}'
    write a.yaml 'flag: $(ship)' 'name: a${{ b }}' 'jobs: ${{ parameters.jobs }}' \
        'steps: $(steps)' '${{ insert }}: ${{ parameters.rest }}' 'step: ${{ c }}'
    assert_places azure 4:8 6:1
}

@test "azure: ignoreCase and aliases count only where the schema has them" {
    write schema.yaml 'additionalProperties: false' 'properties:' \
        '  task: {pattern: "^Npm@1$", ignoreCase: value}' '  exact: {enum: [ci]}' \
        '  command: {enum: [ci, install], ignoreCase: all}' \
        '  folder: {type: string, aliases: [cwd], ignoreCase: key}'
    write a.yaml 'task: npm@1' 'Command: CI' 'CWD: [web]' 'exact: CI' 'Task: Npm@1'
    assert_places azure 3:6 4:8 5:1
}

@test "azure: a path filter may be any string, but a branch filter may not" {
    write schema.yaml 'additionalProperties:' '  additionalProperties: false' \
        '  properties: {exclude: {items: {type: string, pattern: "^[a-z]+$"}}}'
    write a.yaml 'paths: {exclude: [doc/, [a]], exclud: []}' 'branches: {exclude: [doc/]}'
    assert_places azure 1:25 1:31 2:22
}

@test "cloudformation: a function stands for what it gives, if it is well formed" {
    write schema.yaml 'properties: {names: {items: {type: string}}, ports: {type: array}}'
    write a.yaml 'names:' '- !Ref Name' '- !Join ["-", [a, !GetAtt B.Arn]]' '- !Join a' \
        '- !Split [",", a]' '- Fn::Sub: a' 'ports: !Sub "${A}"'
    assert_places cloudformation 4:3 5:3 7:8
}

@test "cloudformation: a schema that describes a function checks its arguments" {
    write schema.yaml 'items: {properties: {"Fn::Join": {minItems: 2}}}'
    write a.yaml '- !Join [a, [b]]' '- !Join [a]'
    assert_places cloudformation 2:3
}

@test "kubernetes: int-or-string takes an integer or a string, and no more" {
    write schema.yaml 'items: {type: string, format: int-or-string}'
    write a.yaml '[80, http, 1.5, yes]'
    assert_places kubernetes 1:12 1:17
}

@test "kubernetes: a null is as good as absent, unless the field is required or unknown" {
    write schema.yaml 'required: [name, note]' 'additionalProperties: false' 'properties:' \
        '  name: {type: string}' '  note: {type: string, nullable: true}' \
        '  labels: {type: object}' '  ports: {items: {type: integer}}'
    write a.yaml 'name: null' 'note: null' 'labels:' 'lables:' 'ports: [null]'
    assert_places kubernetes 1:7 4:1 5:9
}

@test "ansible: yes is a boolean, and a secret is a string that cannot be read" {
    write schema.yaml 'properties:' '  become: {type: boolean}' '  name: {type: string}' \
        '  key: {pattern: "^[a-f]+$"}' '  port: {type: array}'
    write a.yaml 'become: yes' 'name: no' 'key: !vault |' '  $ANSIBLE_VAULT;1.1' 'port: !vault x'
    assert_places ansible 2:7 5:7
}
