#!/usr/bin/env bats
# Finding schemas on disk. Exit 1 shows that the schema which wants a string was found.
# shellcheck disable=SC2016 # "$ref" and "$id" are keywords

load ../support/setup

STRING='{"type": "string"}'
SITE=https://schemas.invalid

setup() {
    enter_empty_folder
    write number.json 1
}

validate() {
    jsv validate --offline "$@" number.json
}

# refer FILE URI [ID]
refer() {
    write "$1" "{${3:+\"\$id\": \"$3\", }\"\$ref\": \"$2\"}"
}

@test "a reference starts from its own file, in whatever syntax" {
    refer a/root.json b/middle.yaml
    write a/b/middle.yaml '$ref: ../../last.toml'
    write last.toml '"$ref" = "end.json.gz"'
    gzip <<<"$STRING" >end.json.gz
    run -1 validate a/root.json
}

@test "a path may hold spaces, #, %, ? and any letter" {
    local folder='C# 100%41 é?'
    refer "$folder/root.json" 'the part é.json'
    refer "$folder/the part é.json" 'n%23%25.json'
    write "$folder/n#%.json" "$STRING"
    run -1 validate "$folder/root.json"
    run -1 env -C "$folder" jsv validate --offline root.json ../number.json
}

@test "an operand has a fragment only if no file has its whole name" {
    write 'a#b.json' '{"$defs": {"x": {"$anchor": "name", "type": "string"}}}'
    write a false
    run -0 validate 'a#b.json'
    run -1 validate 'a#b.json#/$defs/x'
    run -1 validate 'a#b.json#name'
}

@test "an operand may be a file URI, or a path with a colon" {
    write 'v1:a b.json' "$STRING"
    run -1 validate 'v1:a b.json'
    run -1 validate "file://$PWD/v1:a%20b.json"
}

@test "a schema from a pipe takes references from the current folder" {
    write part.json "$STRING"
    run -1 validate <(echo '{"$ref": "part.json"}')
    run -1 validate - <<<'$ref: part.json'
    run -1 validate -- '-#/a' <<<"{\"a\": $STRING}"
}

@test "with no extension, a fault is told in the syntax that the text looks like" {
    run -3 validate - <<<'{"type": "string" "title": ""}'
    assert_output --regexp '^<stdin>:1:1[89]: .*(comma|",")'
    run -3 validate - <<<$'type: object\nrequired: [a\nb: 1'
    assert_output --regexp '^<stdin>:[23]:'
    run -1 validate - <<<'type = "string"'
}

@test "an empty file, a web page or an error message is not a schema" {
    for text in '' '<!DOCTYPE html>' '404: Not Found' '# nothing'; do
        write schema "$text"
        run -3 validate schema
        assert_output --regexp '^schema:1:1: error: '
    done
    write empty.yaml ''
    run -3 validate empty.yaml
    assert_output --partial 'is empty'
}

@test "a schema that is missing or a folder is named" {
    run -3 validate missing.json
    assert_output --regexp 'missing.json: .*No such file'
    run -3 validate "$PWD"
    assert_output --partial 'Is a directory'
    run -3 validate ''
    assert_output --partial 'the path is empty'
}

@test "comments and trailing commas in a .json schema are a warning, and hide no other fault" {
    write schema.json '{"type": "string",}'
    run -1 validate schema.json
    assert_line --regexp '^schema.json:1:1[89]: warning: .*trailing comma'
    write schema.json '// for strings' '{"type": "string" "title": ""}'
    run -3 validate schema.json
    assert_output --regexp '^schema.json:2:'
    write schema.json '// for strings' "$STRING"
    run -1 validate schema.json
    assert_line --regexp '^schema.json:1:1: warning: .*comments'
    run -3 validate --strict schema.json
    assert_output --partial .jsonc
    mv schema.json schema.jsonc
    run -1 validate schema.jsonc
}

@test "a broken reference gives its place and what was tried" {
    write a/root.json '{' '  "$ref": "b/gone.json#/x"' '}'
    run -3 validate a/root.json
    assert_output --regexp '^a/root.json:2:11: error: .*"b/gone.json#/x".* a/b/gone.json: No such'
}

@test "a fault in a referenced file has that file's line and column" {
    refer root.json part.json
    write part.json '{' '  "type" "string"' '}'
    run -3 validate root.json
    assert_line --regexp '^part.json:2:10: error: '
    assert_line --regexp '^root.json:1:10: error: '
}

@test "a reference to a pipe or a device does not make the run wait" {
    mkfifo pipe
    for target in pipe /dev/zero; do
        refer root.json "$target"
        run -3 validate root.json
        assert_output --partial 'not a regular file'
    done
}

@test "a duplicate key in a schema is one warning with both places, and the last wins" {
    write part.json '{"type": "number",' ' "type": "string"}'
    write root.json '{"allOf": [{"$ref": "part.json"}, {"$ref": "./a/../%70art.json"}]}'
    run -1 validate root.json
    assert_equal "$(grep warning <<<"$output")" \
        'part.json:2:2: warning: duplicate key "type" replaces the one at line 1, column 2'
}

@test "a schema over a limit is no verdict" {
    write deep.json "$(printf '{"not":%.0s' {1..1000}){}$(printf '}%.0s' {1..1000})"
    run -4 validate deep.json
    assert_output --partial -- --max-depth
    truncate --size 600M large.json
    run -4 validate large.json
    assert_output --partial -- --max-size
}

@test "--encoding applies to a schema only if it is not UTF-8" {
    printf '"\xe9"' >letter.json
    printf '{"const": "\xe9"}' >old.json
    printf '{"const": "\xc3\xa9"}' >new.json
    run -0 jsv validate --encoding latin1 old.json letter.json
    run -0 jsv validate --encoding latin1 new.json letter.json
}

@test "the meta-schemas are built in" {
    run -1 validate http://json-schema.org/draft-07/schema#
    run -0 validate 'https://json-schema.org/draft/2020-12/meta/validation#/$defs/nonNegativeInteger'
}

@test "--ref makes a file or a folder's schemas known by their ids" {
    refer root.json urn:example:part
    write lib/deep/part.yaml '$id: urn:example:part' 'type: string'
    ln -s .. lib/deep/loop
    run -3 validate root.json
    assert_output --partial -- --ref
    run -1 validate --ref lib/deep/part.yaml root.json
    run -1 validate --ref lib --ref . root.json
    run -1 validate --ref lib urn:example:part
}

@test "broken files in a --ref folder are warnings in sorted order, but a named one is an error" {
    refer root.json urn:example:part
    write lib/part.json '{"$id": "urn:example:part"}'
    for name in b.json a.json C.json notes.txt node_modules/d.json; do write "lib/$name" '{'; done
    run -0 validate --ref lib root.json
    assert_equal "$(cut -d: -f1,4 <<<"$output")" "$(printf 'lib/%s.json: warning\n' C a b)"
    run -3 validate --ref lib --ref lib/a.json root.json
    run -3 validate --ref lib --ref missing root.json
}

@test "a --ref that does not exist is an error even if no reference needs it" {
    write root.json true
    run -3 validate --ref missing root.json
    assert_output 'missing: error: cannot read --ref: No such file or directory'
}

@test "of several --map prefixes the longest wins" {
    write short/v1/part.json true
    write long/part.json "$STRING"
    run -1 validate --map "$SITE/v1=long" --map "$SITE/=short/" "$SITE/v1/part.json"
    run -1 validate --map "$SITE=short" --map "${SITE^^}:443/v1/=long" "$SITE/v1/part.json"
    run -1 validate --map urn:example:part=long/part.json urn:example:part
}

@test "a mapped document keeps the requested URI as its base" {
    refer one/root.json ../two/part.json
    write elsewhere/part.json "$STRING"
    run -1 validate --map "$SITE/one/=one" --map "$SITE/two/=elsewhere" "$SITE/one/root.json"
}

@test "a mapped file is also tried with .json, and a failure lists both" {
    write lib/part.json "$STRING"
    run -1 validate --map "$SITE/=lib" "$SITE/part"
    run -3 validate --map "$SITE/=lib" "$SITE/gone"
    assert_output --regexp 'lib/gone: No such.*lib/gone.json: No such.*--offline'
}

@test "no URI leads out of a mapped folder" {
    write outside.json true
    mkdir -p lib/a 'lib/a?'
    for path in v/../outside.json v/%2e%2E/outside.json v/..%2foutside.json v../outside.json \
        v%2e./outside.json v/a%2F..%2F..%2Foutside.json "v/$PWD/outside.json" \
        'v/a?/../../outside.json' 'v/a?%2f..%2f..%2foutside.json'; do
        run -3 validate --map "$SITE/v=lib" "$SITE/$path"
    done
    run -3 validate --map "$SITE/v%2=lib" "$SITE/v%2F/../outside.json"
}

@test "a schema with a web id finds its neighbours on disk, and they find theirs" {
    refer src/v1/root.json ../shared/middle.json "$SITE/schemas/v1/root.json"
    refer src/shared/middle.json last
    write src/shared/last.json "{\"\$id\": \"$SITE/schemas/shared/last\", \"type\": \"string\"}"
    run -1 validate src/v1/root.json
    run -1 env -C src/v1 jsv validate --offline root.json ../../number.json
}

@test "a neighbour that declares another id is passed over, and --map outranks any" {
    refer root.json part.json "$SITE/root.json"
    write part.json "{\"\$id\": \"$SITE/another.json\"}"
    run -3 validate root.json
    assert_output --partial "part.json: its \$id is $SITE/another.json"
    write part.json true
    write lib/part.json "$STRING"
    run -1 validate --map "$SITE/=lib" root.json
}

@test "--resolver may answer, decline or break" {
    write resolve '#!/bin/sh' \
        'case $1 in urn:part) echo "type: string" ;; urn:broken) exit 7 ;; *) exit 1 ;; esac'
    chmod +x resolve
    refer root.json middle.json
    refer middle.json urn:part
    run -1 validate --resolver ./resolve root.json
    run -3 validate --resolver ./resolve urn:other
    run -4 validate --resolver ./resolve urn:broken
}

@test "a limit that is lowered for instances leaves their schema alone" {
    write roomy.json '{"not": {"not": {"not": {"not": {}}}}}'
    run -0 jsv validate --max-depth 2 --max-size 10 roomy.json <<<1
}
