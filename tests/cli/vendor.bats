#!/usr/bin/env bats
# jsv vendor, and jsv check with what it stored. Exit 1 shows that the schema which wants an "id" was
# used.
# shellcheck disable=SC2016,SC2119,SC2120 # "$ref" is a keyword; `run` passes arguments

load ../support/setup
load ../support/server

WANTS_ID='{"required": ["id"]}'

setup() {
    enter_empty_folder
    reset_server
    mkdir .git
    publish job.json '{"$ref": "parts/id.yaml"}'
    publish parts/id.yaml 'required: [id]'
    declare_schema job.json "$MAIN/job.json"
}

declare_schema() {
    write "$1" "{\"\$schema\": \"$2\"}"
}

vendor() {
    jsv vendor --no-catalog "$@"
}

check() {
    jsv check --no-catalog --no-cache "$@"
}

@test "after it, jsv check asks no server, from any folder" {
    run -0 vendor
    assert_output "added $MAIN/job.json"$'\n'"added $MAIN/parts/id.yaml"$'\n''2 documents in .jsv-schemas/'
    cmp .jsv-schemas/*id.yaml "$SERVER/www/parts/id.yaml"
    assert_equal "$(jq -r '.version, (.schemas[] | "\(.sha256)  \(.file)")' .jsv-schemas/lock.json)" \
        "$(echo 1 && cd .jsv-schemas && sha256sum 127*)"
    run -1 check
    mkdir below && cd below
    run -1 check ../job.json
    assert_requests 2
}

@test "running it again updates, drops and says so, whatever the cache holds" {
    vendor
    run -0 vendor
    assert_output --partial 'nothing changed'
    publish job.json '{"type": "object"}'
    write .jsv-schemas/README.md mine
    run -0 vendor
    assert_line "updated $MAIN/job.json"
    assert_line "dropped $MAIN/parts/id.yaml"
    assert_equal "$(find .jsv-schemas -name '*id.yaml' -o -name README.md)" .jsv-schemas/README.md
    run -0 check --offline
}

@test "a run on some paths, or one that fails, drops nothing" {
    publish other.json "$WANTS_ID"
    declare_schema some/other.json "$MAIN/other.json"
    vendor
    run -0 vendor some
    assert_output --partial 'kept 2'
    publish job.json '{"type":'
    run -3 vendor
    run -1 check --offline job.json
}

@test "a server that is down leaves the copies as they are" {
    vendor
    cp -r .jsv-schemas before
    plan job.json 'status 503 3600'
    run -0 vendor
    assert_output --partial 'keeping the copy'
    run -0 vendor --offline
    diff -r before .jsv-schemas
}

@test "a changed or missing file is exit 3 until it is restored" {
    vendor
    for damage in 'sed -i s/id/ID/' rm; do
        $damage .jsv-schemas/*id.yaml
        run -3 check
        assert_output --regexp '\.jsv-schemas/[^ ]*id.yaml: .*jsv vendor'
        run -0 vendor
        assert_line "restored $MAIN/parts/id.yaml"
    done
    run -1 check
}

@test "a damaged lock is exit 3 and is written anew; one of a later version is left alone" {
    vendor
    sed -i '3i <<<<<<< ours' .jsv-schemas/lock.json
    run -3 check
    assert_output --regexp '^.jsv-schemas/lock.json:3:'
    run -0 vendor
    run -1 check --offline
    sed -i 's/"version": 1/"version": 2/' .jsv-schemas/lock.json
    run -3 check
    run -3 vendor
    grep -q '"version": 2' .jsv-schemas/lock.json
}

@test "what does not exist is remembered, and is not asked for again" {
    declare_schema gone.json "$MAIN/gone.json"
    run -3 vendor
    assert_line "absent $MAIN/gone.json"
    run -0 vendor --skip-unavailable
    : >"$SERVER/requests"
    run -3 check gone.json
    run -1 check --skip-unavailable
    assert_requests 0
}

@test "a redirect's base, a catalog and what --map gives are all kept" {
    plan job.json "redirect $OTHER/moved/job.json"
    publish moved/job.json '{"$ref": "id.json"}'
    publish moved/id.json "$WANTS_ID"
    write mirror/catalog '{"schemas": [{"url": "https://schemas.invalid/t", "fileMatch": ["task.json"]}]}'
    write mirror/t 'required: [id]'
    write task.json '{}'
    local catalog=(--catalog https://schemas.invalid/catalog)
    run -0 jsv vendor "${catalog[@]}" --map https://schemas.invalid/=mirror/ job.json task.json
    rm -r mirror
    run -1 jsv check "${catalog[@]}" --offline --no-cache
    assert_equal "$(grep -c '"id"' <<<"$output")" 2
}

@test "no credential reaches the folder or the output" {
    plan job.json "redirect $MAIN/signed.json?grant=hush"
    publish signed.json "$WANTS_ID"
    declare_schema job.json "http://me:hush@${MAIN#http://}/job.json?key=hush&token=hush"
    run -0 vendor -H 'Authorization: hush' --header-origin "$MAIN"
    refute_output --partial hush
    run -1 grep -r hush .jsv-schemas
    assert_equal "$(find .jsv-schemas -name '*hush*')" ''
    run -1 check --offline
}

@test "odd and similar URLs each get a plain name of their own in the folder" {
    local count=0 long
    long=$(printf 'a%.0s' {1..400})
    for path in a/b a_b A/b ..%2F..%2Fup %2e%2e/.git/config "$long" "${long}b"; do
        write "data/$count.json" "{\"\$schema\": \"https://schemas.invalid/$path\", \"is\": $count}"
        count=$((count + 1))
    done
    run -0 vendor data --offline --resolver "printf '{\"required\": [\"is\"], \"title\": \"%s\"}'"
    assert_equal "$(find .jsv-schemas -type f -name 'schemas.invalid_*' | wc -l)" "$count"
    assert_equal "$(find . -type f ! -path './.jsv-schemas/*' ! -path './data/*')" ./job.json
    run -0 check --offline data
}

@test "neither the lock nor a link can lead out of the folder" {
    vendor
    write mine.json mine
    ln -sf ../mine.json .jsv-schemas/*job.json
    run -0 vendor job.json
    sed -i 's|"file": ".*id.yaml"|"file": "../mine.json"|' .jsv-schemas/lock.json
    run -3 check job.json
    run -0 vendor job.json
    assert_equal "$(cat mine.json)" mine
    rm -r .jsv-schemas && mkdir elsewhere && ln -s elsewhere .jsv-schemas
    run -4 vendor job.json
    assert_equal "$(ls -A elsewhere)" ''
}

@test "with nothing to copy it makes no folder" {
    write job.json '{}'
    run -0 vendor
    assert [ ! -e .jsv-schemas ]
}
