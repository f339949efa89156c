#!/usr/bin/env bats
# jsv check: a file's own declaration, the catalog, and walks. config.bats has the configuration.
# shellcheck disable=SC2016

load ../support/setup
load ../support/discover

setup() {
    enter_empty_folder
    write ../port.json '{"properties": {"port": {"type": "integer"}}, "additionalProperties": false}'
    write ../never.json false
}

@test "a file's \$schema is relative to the file, and is not an unknown property" {
    write d/a.json '{"$schema": "../../port.json", "port": 1}'
    run -0 check
    assert_output ''
    write d/a.json '{"$schema": "../../port.json", "port": "1"}'
    run -1 check
    assert_output --regexp '^d/a.json:1:40: error: .*/port]$'
}

@test "YAML and TOML may name their schema by a member or a comment" {
    write a.yaml '# yaml-language-server: $schema=../port.json' 'port: x'
    write b.yaml $'---\r' $'  #yaml-language-server:  $schema = ../port.json \r' $'port: x\r'
    write c.yaml '$schema: ../port.json' 'port: x'
    write d.toml '#:schema ../port.json' 'port = "x"'
    write e.toml '"$schema" = "../port.json"' 'port = "x"'
    run -1 check
    assert_equal "$(grep -c '/port]$' <<<"$output") ${#lines[@]}" '5 5'
}

@test "what looks like a declaration inside a value is none" {
    write a.yaml 'text: |' '  # yaml-language-server: $schema=../never.json'
    write b.toml 'text = """' '#:schema ../never.json' '"""'
    write c.json '{"inner": {"$schema": "../never.json"}}'
    run -0 check -v
    assert_output --partial 'skipped 3 files'
}

@test "a declaration is found in UTF-16, under gzip, with a fragment and with an escaped space" {
    write '../my schema.json' '{"$defs": {"a": {"required": ["x"]}}}'
    text='{"$schema": "../my%20schema.json#/$defs/a"}'
    iconv -t UTF-16 <<<"$text" >a.json
    gzip <<<"$text" >b.json.gz
    run -1 check
    assert_equal "$(grep -c required <<<"$output")" 2
}

@test "a schema is validated against the meta-schema that it names" {
    write s.json '{"$schema": "http://json-schema.org/draft-07/schema#", "$ref": "missing.json"}'
    run -0 check
    write s.json '{"$schema": "http://json-schema.org/draft-07/schema#", "minLength": -1}'
    run -1 check
    assert_output --partial /minLength
}

@test "a malformed file is reported even though that hides its \$schema" {
    write a.json '{"port": 1,, "$schema": "../port.json"}'
    run -1 check -o json
    assert_output --partial '"keyword":"syntax"'
}

@test "a broken first YAML document is the one fault, and the others are not blamed" {
    write a.yaml '$schema: ../port.json' 'port: [' --- 'port: 1'
    run -1 --separate-stderr check
    assert_equal "${#lines[@]}" 1
}

@test "--max-size is for each YAML document here too" {
    write a.yaml '$schema: ../port.json'
    for _ in {1..100}; do printf -- '---\nport: 1\n'; done >>a.yaml
    run -0 check --max-size 200
}

@test "a malformed file that mentions no schema is skipped by a walk" {
    write template.yaml '{{ if }}: [ {{'
    run -0 check
}

@test "the usual JSONC names may have comments, and other JSON may not" {
    for name in tsconfig.base.json .vscode/settings.json .devcontainer/devcontainer.json .eslintrc; do
        write "$name" '// note' '{"$schema": "'"$PWD"'/../port.json", "port": 1,}'
    done
    run -0 check -o flag
    assert_equal "${#lines[@]}" 4
    cp tsconfig.base.json other.json
    run -1 check other.json
    assert_output --partial jsonc
}

@test "a file with no schema is exit 3 if it is named, and counted if a walk finds it" {
    write a.json '{}'
    write README.md text
    run -3 check a.json
    assert_output --partial 'a.json: error: not checked: no schema'
    run -0 check --skip-unknown a.json
    run -0 check
    assert_output --partial 'nothing was checked: 1 file was skipped'
    run -0 check -v
    assert_line --partial 'a.json: warning: skipped'
    assert_line --partial 'skipped 1 file'
}

@test "a missing file, or a folder with nothing to check, is exit 4" {
    run -4 check --skip-unknown missing.json
    run -4 check
}

@test "a document on standard input may name its schema, and empty input is no pass" {
    run -1 check - <<<'{"$schema": "../port.json", "port": "x"}'
    assert_output --partial /port
    run -3 check - <<<'{}'
    run -1 check -i yaml - </dev/null
    run -0 check -i yaml --allow-empty - </dev/null
}

@test "a schema that cannot be used is reported once, and other files are still checked" {
    write a.json '{"$schema": "missing.json"}'
    write d/b.json '{"$schema": "../missing.json"}'
    write z.json '{"$schema": "../never.json"}'
    run -3 check
    assert_line --partial 'a.json:1:13: error: not checked, like 1 more file (d/b.json): missing.json'
    assert_line --partial z.json:1:1
}

@test "each schema is compiled once, however it is spelt" {
    write ../s.json '{"minLength": -1}'
    write a.json '{"$schema": "../s.json"}'
    write b.json '{"$schema": "../s.json#"}'
    write d/c.json '{"$schema": "file://'"$PWD"'/../s.json"}'
    run -3 check
    assert_equal "$(grep -c minLength <<<"$output")" 1
}

@test "-v says which schema each file got, and why" {
    catalog 'port c.json'
    write .jsv.json '{"rules": [{"files": ["a.json"], "schema": "../port.json"}]}'
    write a.json '{}'
    write b.json '{"$schema": "../port.json"}'
    write c.json '{}'
    run -0 with_catalog -v
    assert_line --regexp 'a.json.*port.json, from the rule at .jsv.json:1'
    assert_line --regexp 'b.json.*port.json, from its \$schema member'
    assert_line --regexp "c.json.*port.json, from the catalog's \"port\""
}

@test "a rule outranks the file's own \$schema, which outranks the catalog" {
    catalog 'never *.json'
    write a.json '{"$schema": "../port.json"}'
    run -0 with_catalog
    write .jsv.json '{"rules": [{"files": ["a.json"], "schema": "../never.json"}]}'
    run -1 with_catalog
}

@test "the catalog matches names, folders and negations" {
    catalog 'never app.json **/conf/*.yml deep/x.json *.rc.json !keep.rc.json **/forms/!(a|b).yml'
    for name in d/app.json d/conf/a.yml d/deep/x.json z.rc.json forms/c.yml; do
        write "$name" '{}'
        run -1 with_catalog "$name"
    done
    for name in myapp.json conf/e/a.yml x.json keep.rc.json forms/b.yml; do
        write "$name" '{}'
        run -3 with_catalog "$name"
    done
}

@test "the catalog sees a path from its repository's root, wherever jsv is run" {
    catalog 'never **/conf/*.yml **/work/**/*.json'
    write repository/conf/a.yml '{}'
    write repository/conf/b.json '{}'
    mkdir repository/.git
    cd repository/conf
    run -1 jsv check --offline --catalog ../../../catalog.json
    assert_output --partial a.yml
    refute_output --partial b.json
}

@test "an ambiguous match is named, not guessed" {
    catalog 'never a.json' 'port a.json' 'port *.json'
    write a.json '{}'
    run -3 with_catalog a.json
    assert_output --partial 'never (never.json), port (port.json);'
    run -0 with_catalog
    assert_output --partial 'warning: skipped: the catalog is ambiguous'
}

@test "the pattern that names more of the path wins, and in a tie the root's type decides" {
    write ../list.json '{"type": "array", "maxItems": 0}'
    write ../map.json '{"type": "object"}'
    catalog 'map scan.yml' 'port **/ci/jobs/*.yml' 'list **/steps/*.yml' 'never *.yml'
    write ci/jobs/scan.yml 'port: x'
    write steps/scan.yml '[1]'
    write scan.yml '{}'
    run -1 with_catalog
    assert_line --regexp '^ci/jobs/scan.yml:1:7: .*/port]$'
    assert_line --regexp '^steps/scan.yml:1:1: .*maxItems'
    refute_line --regexp '^scan.yml'
}

@test "a walk takes a name that the catalog gives exactly, if the file looks like data" {
    catalog 'port Deps.lock .toolrc .shellrc *.diff'
    write Deps.lock '# generated' 'port: x'
    write .toolrc '// note' '{"port": "x"}'
    write .shellrc 'export PORT=x'
    write a.diff 'port: x'
    run -1 with_catalog
    assert_equal "$(grep -c '/port]$' <<<"$output")" 2
    refute_output --regexp 'shellrc|a.diff'
    run -1 with_catalog --skip-unknown Deps.lock .shellrc a.diff
    refute_output --regexp 'shellrc|a.diff'
}

@test "--skip-unavailable excuses a schema that is missing, but not one that is at fault" {
    write a.json '{"$schema": "missing.json"}'
    write b.json '{"$schema": "../port.json"}'
    run -0 check --skip-unavailable
    assert_output --regexp '^a.json:1:13: warning: skipped: missing.json'
    run -0 jsv check --offline --skip-unavailable
    write missing.json '{"minLength": -1}'
    run -3 check --skip-unavailable
}

@test "in jsv validate it names each instance of such a schema, and still reads them" {
    write a.json '{}'
    run -0 jsv validate --skip-unavailable missing.json a.json
    assert_line --partial 'a.json: warning: skipped'
    run -0 --separate-stderr jsv validate --skip-unavailable --pass valid missing.json a.json
    assert_output ''
    write a.json '{'
    run -1 jsv validate --skip-unavailable missing.json a.json
}

@test "a linked worktree has the info/exclude of its repository" {
    write ../main/.git/info/exclude local.json
    write ../main/.git/worktrees/w/commondir ../..
    write .git 'gitdir: ../main/.git/worktrees/w'
    write local.json '{"$schema": "../never.json"}'
    write a.json '{"$schema": "../port.json"}'
    run -0 check
}

@test "jsv's own folder and baseline are not walked, even by a rule" {
    write .jsv.json '{"rules": [{"files": ["**/*.json"], "schema": "../port.json"}]}'
    write sub/.jsv-schemas/a.json '{"x": 1}'
    write sub/.jsv-baseline.json '{"x": 1}'
    run -0 check
    run -0 check --skip-unknown sub/.jsv-schemas/a.json
}

@test "the catalog is read only when a file needs it" {
    write a.json '{"$schema": "../port.json"}'
    write README.md text
    run -0 with_catalog
}

@test "a catalog that cannot be had is never a pass" {
    write a.json '{}'
    run -3 jsv check --offline
    assert_output --partial https://www.schemastore.org/api/json/catalog.json
    assert_output --partial --no-catalog
    write ../catalog.json '{"type": "object"}'
    run -3 with_catalog --skip-unknown a.json
    assert_output --partial 'not a catalog'
}

@test "a walk honours .gitignore, but a named file is checked all the same" {
    write .gitignore out/
    write out/a.json '{"$schema": "../../never.json"}'
    write b.json '{"$schema": "../port.json"}'
    run -0 check
    run -1 check out/a.json
    run -1 check out
}

@test "a repository inside another has only its own ignore rules" {
    write .gitignore '*.json'
    write inner/a.json '{"$schema": "../../never.json"}'
    mkdir .git inner/.git
    run -1 check
}

@test "SchemaStore's catalog finds the schemas of real files" {
    [[ ${JSV_CORPORA-} ]] || skip "JSV_CORPORA does not name a folder with catalog.json"
    corpora=$(cd "$ROOT" && cd "$JSV_CORPORA" && pwd)
    real=(jsv check --offline --map "https://www.schemastore.org/api/json/=$corpora"
        --map "https://www.schemastore.org/=$corpora/schemastore/schemas"
        --map "https://json.schemastore.org/=$corpora/schemastore/schemas")
    write chart/Chart.yaml 'apiVersion: v2' 'name: a' 'version: 1.0.0'
    write unheard-of.json '{}'
    run -0 "${real[@]}" -v
    assert_line --regexp 'Chart.yaml.*chart.json'
    write chart/Chart.yaml 'apiVersion: v2' 'name: [a]' 'version: 1.0.0'
    run -1 "${real[@]}"
    assert_output --partial 'chart/Chart.yaml:2:7'
    write manifest.json '{}'
    run -3 "${real[@]}" manifest.json
    assert_output --partial ambiguous
}
