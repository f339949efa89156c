#!/usr/bin/env bats
# jsv check: schemas that a file's content or its neighbour suggests, and where no guess applies.
# shellcheck disable=SC2016

load ../support/setup
load ../support/discover

setup() {
    enter_empty_folder
    write ../port.json '{"type": "object", "properties": {"port": {"type": "integer"}}}'
    write ../api.json '{"required": ["info"]}'
    write ../old.json '{"required": ["host"]}'
    catalog 'port app.yaml *.conf.yaml' 'api openapi.json' 'old swagger.json'
}

@test "OpenAPI and Swagger documents are known under any name, even each other's" {
    write a.yaml 'openapi: 3.1.0' 'paths: {}'
    write openapi.json '{"swagger": "2.0", "info": {}}'
    write generator.json '{"openapi": "3.1.0", "output": "docs"}'
    run -1 with_catalog
    assert_line --regexp '^a.yaml:1:1: error: .*"info"'
    assert_line --regexp '^openapi.json:1:1: error: .*"host"'
    refute_output --partial generator.json
}

@test "a missing schema is only a warning if nothing but content suggested it" {
    rm ../api.json
    write a.yaml 'openapi: 3.1.0' 'paths: {}'
    run -0 with_catalog
    assert_line --partial 'a.yaml: warning: skipped'
    run -3 with_catalog a.yaml
    write openapi.json '{"openapi": "3.1.0", "paths": {}}'
    run -3 with_catalog
}

@test "values.yaml gets the schema beside it" {
    write chart/values.yaml 'port: x'
    run -0 check
    cp ../port.json chart/values.schema.json
    run -1 check
    assert_line --regexp '^chart/values.yaml:1:7: error:'
}

@test "a fault from a guess says which schema it was, and how to overrule it" {
    write app.yaml 'port: x'
    run -1 with_catalog
    assert_line --regexp 'port.json.*catalog.*\.jsv\.json'
}

@test "templates are skipped by their place, and named in one line" {
    write chart/Chart.yaml 'name: a'
    write copied/copier.yml '_subdirectory: project'
    write mixed/copier.yaml '{}'
    for folder in chart/templates/deep '{{cookiecutter.name}}/conf' copied/project; do
        write "$folder/app.yaml" 'port: x'
    done
    write mixed/app.yaml 'port: {{ port }}'
    write role/templates/app.yaml 'port: "{{ port }}"'
    run -0 with_catalog
    assert_line --regexp '^chart/templates/deep/app.yaml: warning: skipped, like 4 more .*template'
}

@test "what only resembles a template is still at fault" {
    write copied/copier.yml '_subdirectory: project'
    write templates/app.yaml 'port: ${{ inputs.port }}'
    write copied/projects/app.yaml 'port: x'
    write app.yaml 'port: [${{ inputs.port }}'
    write role/app.yaml 'port: {{ port }}'
    run -1 with_catalog -o flag
    assert_equal "$(grep -c false <<<"$output")" 4
}

@test "fixtures are skipped, unless they are named, declare a schema or have a rule" {
    write testdata/a/app.yaml 'port: ['
    write src/__tests__/app.yaml 'port: x'
    write src/test/resources/app.yaml 'port: x'
    run -0 with_catalog
    assert_line --regexp 'like 2 more files.*fixtures'
    run -0 with_catalog --skip-unknown src/__tests__/app.yaml
    run -1 with_catalog src/__tests__/app.yaml
    write fixtures/b.yaml '$schema: ../../port.json' 'port: x'
    run -1 with_catalog fixtures
    write .jsv.json '{"rules": [{"files": ["testdata/**"], "schema": "../port.json"}]}'
    run -1 with_catalog testdata
}

@test "a folder above the repository makes nothing a fixture" {
    write fixtures/project/app.yaml 'port: x'
    mkdir fixtures/project/.git
    run -1 with_catalog
}

@test "an empty YAML file is skipped aloud, and an empty document among others in silence" {
    write app.yaml '# nothing yet'
    write b.conf.yaml 'port: 1' --- '# nothing' --- 'port: 2'
    run -0 with_catalog
    assert_line 'app.yaml: warning: skipped: it is empty'
    run -1 with_catalog app.yaml
    write ../port.json '{"type": ["object", "null"]}'
    run -0 with_catalog -o json
    assert_line --regexp '"file":"app.yaml".*"valid":true'
}

@test "a root of the wrong type cancels a wildcard match, but not an exact name" {
    write a.conf.yaml '[1]'
    run -0 with_catalog
    assert_line --regexp '^a.conf.yaml: warning: skipped: .*"port"'
    run -1 with_catalog a.conf.yaml
    write app.yaml '[1]'
    run -1 with_catalog
}
