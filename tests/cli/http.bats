#!/usr/bin/env bats
# Fetching schemas. Exit 1 shows that the right schema came: it wants a string, and gets a number.
# shellcheck disable=SC2016 # "$ref" and "$id" are keywords

load ../support/setup
load ../support/server

setup() {
    enter_empty_folder
    reset_server
    publish string.json '{"type": "string"}'
    write number.json 1
}

@test "a schema and its references are fetched, each once" {
    publish 'a b/root.json' '{"allOf": [{"$ref": "../string.json"}, {"$ref": "/string.json#"}]}'
    run -1 jsv validate --no-cache "$MAIN/a b/root.json" number.json
    assert_requests 2 'user-agent: jsv/'
}

@test "a URL may have a fragment, which the server never sees" {
    publish all.json '{"$defs": {"name": {"type": "string"}}}'
    run -1 jsv validate "$MAIN/all.json#/\$defs/name" number.json
    assert_requests 1 '^main /all.json |'
}

@test "after a redirect, references start from where the schema was found" {
    plan old.json 'redirect older.json 301'
    plan older.json "redirect $OTHER/new/root.json#top 307"
    publish new/root.json '{"$ref": "part.json"}'
    publish new/part.json '{"type": "string"}'
    run -1 jsv validate "$MAIN/old.json" number.json
    assert_requests 1 '^other /new/part.json'
}

@test "endless redirects reach a limit" {
    plan loop.json 'redirect loop.json'
    run -4 jsv validate "$MAIN/loop.json" number.json
    assert_output --regexp 'limit of 20 redirects.*--max-fetches'
    assert_requests 21
}

@test "a missing schema is named with the reference to it" {
    write root.json '{' "  \"\$ref\": \"$MAIN/gone.json\"" '}'
    run -3 jsv validate root.json number.json
    assert_output --regexp "^root.json:2:11: error: .*$MAIN/gone.json.*HTTP 404"
    assert_requests 1
}

@test "only a successful answer is taken for a schema" {
    for code in 204 206 302 304 400; do
        plan string.json "status $code"
        run -3 jsv validate "$MAIN/string.json" number.json
        assert_output --partial "HTTP $code"
    done
}

@test "a busy server and a dropped connection are tried again" {
    plan string.json drop 'status 429 0' serve
    run -1 jsv validate "$MAIN/string.json" number.json
    assert_requests 3
}

@test "retries are bounded, and a failed URL is not fetched again in the same run" {
    plan string.json 'status 503'
    write root.json "{\"\$ref\": \"$MAIN/string.json\"}"
    cp root.json second.json
    write a.json '{"$schema": "root.json"}'
    write b.json '{"$schema": "second.json"}'
    run -3 jsv check --no-catalog a.json b.json
    assert_line --regexp '^second.json:.*HTTP 503'
    assert_requests 3
}

@test "a server that asks for a long pause is not waited for" {
    plan string.json 'status 429 3600'
    run -3 jsv validate "$MAIN/string.json" number.json
    assert_output --regexp '3600 seconds.*--timeout'
    assert_requests 1
}

@test "a 403 with Retry-After is a rate limit, and a date counts by the server's clock" {
    plan string.json limited serve
    run -3 jsv validate --timeout 1 "$MAIN/string.json" number.json
    assert_output --partial 'a pause of 1 second'
    plan string.json limited serve
    run -1 jsv validate "$MAIN/string.json" number.json
    assert_requests 3
}

# declare_schemas COUNT STEP: so many files, each with a schema of its own that refers to another.
declare_schemas() {
    for ((i = 0; i < $1; i++)); do
        write "data/$i.json" "{\"\$schema\": \"$MAIN/$i.json\"}"
        publish "$i.json" "{\"\$ref\": \"part$i.json\"}"
        publish "part$i.json" '{"required": ["id"]}'
        plan "$i.json" "$2"
        plan "part$i.json" "$2"
    done
}

@test "jsv check fetches schemas side by side, and then what they refer to" {
    declare_schemas 4 'together 4'
    run -1 jsv check --no-catalog data
    assert_equal "$(grep -c 'required' <<<"$output")" 4
    assert_requests 8
}

@test "a server that never answers is given up once, for the whole run" {
    declare_schemas 30 stall
    write data/other.json "{\"\$schema\": \"$OTHER/string.json\"}"
    run -1 jsv check --no-catalog data/other.json
    run -4 jsv check --no-catalog --timeout 0.5 data
    assert_output --partial "$MAIN was given up"
    assert_line --regexp '^data/other.json:1:1: error'
    assert [ "$(grep -c ^main "$SERVER/requests")" -le 12 ]
}

@test "a cut-off body is never used, even if what came is well-formed" {
    plan string.json cut
    run -3 jsv validate "$MAIN/string.json" number.json
    assert [ ! -e "$JSV_CACHE_DIR" ]
}

@test "a server that stalls or drips runs into --timeout" {
    for action in stall drip; do
        plan string.json "$action"
        run -4 jsv validate --timeout 0.3 "$MAIN/string.json" number.json
        assert_output --partial -- --timeout
    done
}

@test "--max-fetch-size counts what arrives, after decompression" {
    publish big.json "$(printf '%9999s' '') true"
    gzip -k "$SERVER/www/big.json"
    plan big.json gzip
    plan endless.json flood
    for name in big.json big.json.gz endless.json; do
        run -4 jsv validate --max-fetch-size 5000 "$MAIN/$name" number.json
        assert_output --partial -- --max-fetch-size
    done
    run -0 jsv validate "$MAIN/big.json" number.json
    run -0 jsv validate "$MAIN/big.json.gz" number.json
}

@test "an endless chain of schemas runs into --max-fetches" {
    plan next.json chain
    run -4 jsv validate --max-fetches 5 "$MAIN/next.json" number.json
    assert_output --partial -- --max-fetches
    assert_requests 5
}

@test "the syntax comes from the media type, the extension or the text" {
    publish typed "{type: 'string'}"
    plan typed 'serve application/json5;charset=utf-8'
    publish named.yaml '{type: string}'
    plan named.yaml 'serve application/json'
    publish bare 'type: string'
    for name in typed named.yaml bare; do
        run -1 jsv validate "$MAIN/$name" number.json
    done
}

@test "an error page that comes with 200 is not a schema" {
    publish page '<!DOCTYPE html>' '<title>Sign in: now</title>'
    run -3 jsv validate "$MAIN/page" number.json
    assert_output --regexp "^$MAIN/page:1:1: .*HTML"
    publish page 'Error: try again later'
    run -3 jsv validate "$MAIN/page" number.json
}

@test "--offline opens no connection" {
    run -3 jsv validate --offline "$MAIN/string.json" number.json
    assert_output --partial -- --offline
    assert_requests 0
}

@test "HTTPS needs an authority, from --cacert or from curl's variables" {
    needs_https
    local fetch=(jsv validate --no-cache "$SECURE/string.json" number.json)
    run -3 "${fetch[@]}"
    assert_output --partial -- --cacert
    run -1 "${fetch[@]}" --cacert "$CA"
    run -1 env CURL_CA_BUNDLE="$CA" "${fetch[@]}"
    run -1 env SSL_CERT_FILE="$CA" "${fetch[@]}"
    mkdir authorities && cp "$CA" authorities && openssl rehash authorities
    run -1 env SSL_CERT_DIR=authorities "${fetch[@]}"
    run -2 "${fetch[@]}" --cacert missing.pem
    assert_output --partial missing.pem
}

@test "a redirect leads neither from https to http nor to a file" {
    needs_https
    plan down.json "redirect $MAIN/string.json"
    run -3 jsv validate --cacert "$CA" "$SECURE/down.json" number.json
    assert_requests 0 '^main'
    plan file.json "redirect file://$SERVER/www/string.json"
    run -3 jsv validate "$MAIN/file.json" number.json
    assert_output --partial 'only to http or https'
}

@test "curl's proxy variables apply" {
    needs_https
    run -1 env http_proxy="$PROXY" jsv validate --no-cache "$MAIN/string.json" number.json
    assert_requests 1 "^proxy $MAIN/string.json"
    run -1 env http_proxy="$PROXY" no_proxy=127.0.0.1 jsv validate "$MAIN/string.json" number.json
    assert_requests 1 '^main'
    run -1 env https_proxy="$PROXY" jsv validate --cacert "$CA" -H 'Key: hush' \
        "$SECURE/string.json" number.json
    assert_requests 1 '^tunnel'
    assert_requests 0 '^tunnel.*hush'
    assert_requests 1 '^secure.*hush'
}

@test "a header reaches only the origin of the schema, through redirects and references" {
    plan root.json "redirect $OTHER/away.json"
    plan away.json "redirect $MAIN/back.json"
    publish back.json "{\"\$ref\": \"$OTHER/string.json\"}"
    run -1 jsv validate -H 'Private-Token: hush' "$MAIN/root.json" number.json
    assert_requests 2 '^main.*private-token: hush'
    assert_requests 2 '^other'
    assert_requests 0 '^other.*hush'
}

@test "a local schema's references get headers only through --header-origin" {
    write root.json "{\"\$ref\": \"$MAIN/string.json\"}"
    write headers $'# for the registry\r' $'One: hush\r' '' 'Accept: text/plain'
    run -1 jsv validate --no-cache -H @headers root.json number.json
    assert_requests 0 hush
    run -1 jsv validate -H @headers --header-origin "$MAIN/any/path" root.json number.json
    assert_requests 1 'one: hush | accept: text/plain$'
}

@test "a URL in a checked file gets no headers" {
    write data.json "{\"\$schema\": \"$MAIN/string.json\"}"
    run -1 jsv check --no-catalog -H 'Key: hush' data.json
    assert_requests 0 hush
}

@test "a wrong header is a usage error that does not quote it" {
    for header in 'hush' $'Key: hush\r\nMore: 1' 'Bearer hush: 1' @missing; do
        run -2 jsv validate -H "$header" "$MAIN/string.json" number.json
        refute_output --partial hush
    done
    assert_requests 0
}

@test "netrc is read only on request" {
    plan string.json 'login me:hush'
    write .netrc 'machine 127.0.0.1 login me password hush'
    run -3 env -u NETRC HOME="$PWD" jsv validate "$MAIN/string.json" number.json
    assert_output --regexp 'HTTP 401.*--netrc'
    run -1 env -u NETRC HOME="$PWD" jsv validate --netrc "$MAIN/string.json" number.json
}

@test "netrc gives the password of the user that a URL names" {
    plan string.json 'login me:hush'
    write netrc 'machine 127.0.0.1 login you password other' 'machine 127.0.0.1 login me password hush'
    NETRC=netrc run -3 jsv validate --netrc "http://me:wrong@${MAIN#http://}/string.json" number.json
    NETRC=netrc run -3 jsv validate "http://me@${MAIN#http://}/string.json" number.json
    NETRC=netrc run -1 jsv validate --netrc "http://me@${MAIN#http://}/string.json" number.json
}

@test "a password in a URL serves its origin, and shows in no message and no cache entry" {
    publish root.json '{"$ref": "part.json"}'
    publish part.json "{\"type\": \"object\", \"\$ref\": \"$OTHER/string.json\"}"
    plan root.json 'login me:hush@1'
    plan part.json 'login me:hush@1'
    local origin=http://me:hush%401@${MAIN#http://}
    run -1 jsv validate -o json "$origin/root.json?token=hush" number.json
    refute_output --partial hush
    assert_requests 0 '^other.*authorization'
    write local.json "{\"\$ref\": \"$origin/part.json\"}"
    run -1 jsv validate -o json local.json number.json
    refute_output --partial hush
    for target in "gone.json?token=hush" "root.json#/gone"; do
        run -3 jsv validate "$origin/$target" number.json
        refute_output --partial hush
    done
    run -1 grep -r hush "$JSV_CACHE_DIR"
}

@test "a proxy's password shows in no message" {
    run -3 env http_proxy=http://me:hush@127.0.0.1:port jsv validate "$MAIN/string.json" number.json
    refute_output --partial hush
}

@test "a schema from the network reads no local file unless the user offers it" {
    write private/local.json '{"type": "string"}'
    publish direct.json "{\"\$ref\": \"file://$PWD/private/local.json\"}"
    publish based.json "{\"\$id\": \"file://$PWD/private/\", \"\$ref\": \"local.json\"}"
    for name in direct.json based.json; do
        run -3 jsv validate "$MAIN/$name" number.json
        assert_output --partial 'local file'
    done
    run -1 jsv validate --ref private "$MAIN/direct.json" number.json
    run -1 jsv validate --map "file://$PWD/private/=private" "$MAIN/direct.json" number.json
}

@test "a schema from the network cannot use a local file that another schema has loaded" {
    write local.json '{"type": "string"}'
    publish direct.json "{\"\$ref\": \"file://$PWD/local.json\"}"
    write root.json "{\"allOf\": [{\"\$ref\": \"local.json\"}, {\"\$ref\": \"$MAIN/direct.json\"}]}"
    run -3 jsv validate root.json number.json
}

@test "a schema from the network has no neighbour" {
    publish root.json "{\"\$id\": \"$MAIN/root.json\", \"\$ref\": \"number.json\"}"
    run -3 jsv validate "$MAIN/root.json" number.json
    assert_output --partial 'HTTP 404'
}

@test "--map to a URL keeps the requested URI as the base" {
    publish mirror/root.json '{"$ref": "/part.json"}'
    publish mirror/part.json '{"type": "string"}'
    run -1 jsv validate --map "$OTHER/=$MAIN/mirror" "$OTHER/root.json" number.json
    assert_requests 2 '^main /mirror/'
    assert_requests 0 '^other'
}

@test "without libcurl a fetch says what is missing, and local schemas still work" {
    needs_shared_libraries
    hide_libcurl
    run -4 jsv validate "$MAIN/string.json" number.json
    assert_output --partial libcurl
    run -1 jsv validate "$SERVER/www/string.json" number.json
}
