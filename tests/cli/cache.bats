#!/usr/bin/env bats
# The cache of fetched schemas. Exit 1 shows that the schema which wants a string was used.

load ../support/setup
load ../support/server

setup() {
    enter_empty_folder
    reset_server
    publish schema.json '{"type": "string"}'
    write number.json 1
}

validate() {
    jsv validate "$@" "$MAIN/schema.json" number.json
}

fill_cache() {
    run -1 validate
    entries=("$JSV_CACHE_DIR"/*)
    assert_equal "${#entries[@]}" 1
}

@test "a second run needs neither the network nor libcurl" {
    fill_cache
    hide_libcurl
    run -1 validate
    refute_output --partial warning
    run -1 validate --offline --cache-ttl 0
    assert_requests 1
}

@test "only its owner can read the cache" {
    umask 0
    fill_cache
    assert_equal "$(stat -c %a "$JSV_CACHE_DIR" "${entries[0]}")" $'700\n600'
}

@test "the whole URL is the key" {
    for url in "$MAIN/schema.json?v=1" "$MAIN/schema.json?v=2" "$OTHER/schema.json?v=1"; do
        run -1 jsv validate "$url" number.json
    done
    assert_requests 3
}

# as TENANT [OPTION]...: exit 0 shows that the tenant got its own schema.
as() {
    jsv validate -H "X-Tenant: $1" "${@:2}" "$MAIN/schema.json" - <<<"\"$1\""
}

@test "each set of headers has its own copy, whether or not the server says Vary" {
    for vary in X-Tenant ''; do
        rm -rf "$JSV_CACHE_DIR"
        plan schema.json "echo x-tenant $vary"
        for options in --quiet --offline; do
            run -0 as red "$options"
            run -0 as blue "$options"
        done
        run -3 as green --offline
    done
    assert_requests 4
    run -0 jsv validate "$MAIN/schema.json" - <<<null
    run -0 jsv cache clear
    assert_equal "$(ls -A "$JSV_CACHE_DIR")" ''
}

@test "offline and without credentials, a copy fetched with them serves unless it varies by them" {
    run -1 validate -H 'Authorization: hush'
    run -1 validate --offline
    assert_output --partial 'fetched with credentials'
    run -1 grep -r hush "$JSV_CACHE_DIR"
    jsv cache clear
    plan schema.json 'header Vary Accept, authorization'
    run -1 validate -H 'Authorization: hush'
    run -3 validate --offline
}

@test "a reply that says no-store is not kept, and removes the older copy" {
    for header in 'Cache-Control private, No-Store' 'Vary *'; do
        plan schema.json serve "header $header"
        fill_cache
        run -1 validate --cache-ttl 0
        run -3 validate --offline
    done
}

@test "an entry of the first release still serves" {
    local url=https://schemas.invalid/old.json name
    name=$(printf %s "$url" | sha256sum | cut -d' ' -f1)
    write "$JSV_CACHE_DIR/$name.jsv" 'jsv cache 1 4d23d45f' \
        "{\"fetched\":1700000000,\"url\":\"$url\",\"finalUrl\":\"$url\",\"contentType\":\"\",\"etag\":\"\",\"lastModified\":\"\"}" \
        '{"type": "string"}'
    run -1 jsv validate --offline "$url" number.json
    run -1 jsv validate --offline -H 'Authorization: hush' "$url" number.json
}

@test "--no-cache neither reads nor writes" {
    fill_cache
    publish schema.json true
    run -0 validate --no-cache
    run -1 validate
}

@test "an old entry is revalidated by its ETag, and replaced if the schema has changed" {
    fill_cache
    run -1 validate --cache-ttl 0
    refute_output --partial warning
    assert_requests 1 if-none-match
    publish schema.json true
    run -0 validate --cache-ttl 0
    run -0 validate --offline
}

@test "without an ETag it is revalidated by its date" {
    plan schema.json dated
    fill_cache
    publish schema.json true
    run -1 validate --cache-ttl 0
    assert_requests 1 if-modified-since
}

@test "an entry remembers where a redirect led, and its ETag goes only there" {
    plan schema.json "redirect $OTHER/new/root.json"
    publish new/root.json "{\"\$ref\": \"part.json\"}"
    publish new/part.json '{"type": "string"}'
    run -1 validate
    run -1 validate --offline
    run -1 validate --cache-ttl 0
    assert_requests 0 '^main.*if-none-match'
    assert_requests 2 '^other.*if-none-match'
}

@test "if the server is down, the stale copy serves with a warning" {
    fill_cache
    for action in 'status 503 3600' drop stall; do
        plan schema.json "$action"
        run -1 validate --cache-ttl 0 --timeout 0.3
        assert_line --regexp "$MAIN/schema.json: warning: using the stale copy"
    done
}

@test "a bad response never replaces a good entry" {
    fill_cache
    cp "${entries[0]}" before
    for body in '<html>' '{"type":' '' null '"try later"'; do
        publish schema.json "$body"
        run -1 validate --cache-ttl 0
        assert_output --partial stale
    done
    cmp before "${entries[0]}"
}

@test "a schema that the server has withdrawn is an error, though its entry stays" {
    fill_cache
    plan schema.json 'status 404'
    run -3 validate --cache-ttl 0
    run -1 validate --offline
}

@test "an entry that is damaged, or of another version, is fetched again" {
    fill_cache
    for damage in 's/string/number/' '1s/cache 1/cache 2/' '3d' 'd'; do
        sed -i "$damage" "${entries[0]}"
        run -1 validate
    done
    run -1 validate
    assert_requests 5
}

@test "a cache that cannot be written is no error" {
    mkdir -m 500 read-only
    # The second is beyond even root.
    for folder in read-only number.json/cache; do
        JSV_CACHE_DIR=$folder run -1 validate
        refute_output --partial warning
    done
}

@test "parallel runs share one cache" {
    publish schema.json "$(printf '%200000s' '') true"
    local runs=()
    for _ in {1..8}; do
        validate --cache-ttl 0 3>&- &
        runs+=($!)
    done
    for id in "${runs[@]}"; do wait "$id"; done
    run -0 validate --offline
    assert_equal "$(find "$JSV_CACHE_DIR" -type f | wc -l)" 1
}

# The limit on file size stops the write after 1 KiB, with a signal or else with an error.
validate_with_small_files() (
    ulimit -c 0 -f 1
    exec env "$1=XFSZ" jsv validate --cache-ttl 0 "$MAIN/schema.json" number.json
)

@test "a run that is killed or runs out of room while writing leaves the old entry whole" {
    fill_cache
    publish schema.json "$(printf '%9999s' '') true"
    run validate_with_small_files --default-signal
    assert_requests 2
    run -1 validate --offline
    run -0 validate_with_small_files --ignore-signal
    run -1 validate --offline
    run -0 jsv cache clear
    assert_equal "$(ls -A "$JSV_CACHE_DIR")" ''
}

@test "the cache is in JSV_CACHE_DIR, else under XDG_CACHE_HOME, else under HOME" {
    run -0 jsv cache dir
    assert_output "$JSV_CACHE_DIR"
    run -0 env -u JSV_CACHE_DIR XDG_CACHE_HOME="$PWD/xdg" jsv cache dir
    assert_output "$PWD/xdg/jsv"
    JSV_CACHE_DIR='' XDG_CACHE_HOME=relative HOME=$PWD/home run -1 validate
    assert [ -d home/.cache/jsv ]
}

@test "jsv cache lists entries, and clears nothing but its own" {
    run -0 jsv cache clear
    fill_cache
    write "$JSV_CACHE_DIR/notes.jsv" mine
    run -0 jsv cache list
    assert_output --partial "$MAIN/schema.json"
    run -0 jsv cache clear
    assert_equal "$(ls -A "$JSV_CACHE_DIR")" notes.jsv
}
