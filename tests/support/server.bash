# shellcheck shell=bash
# Loading this runs one server.js for the whole bats file; each test starts with reset_server.
# $MAIN and $OTHER are HTTP origins, $SECURE is one with HTTPS whose authority is the file $CA,
# and $PROXY is a proxy.

make_certificates() {
    local new=(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2)
    "${new[@]}" -subj /CN=authority -keyout "$SERVER/ca-key.pem" -out "$CA" 2>/dev/null
    "${new[@]}" -subj /CN=server -keyout "$SERVER/key.pem" -out "$SERVER/cert.pem" \
        -CA "$CA" -CAkey "$SERVER/ca-key.pem" -addext subjectAltName=IP:127.0.0.1 \
        -addext basicConstraints=CA:false 2>/dev/null
}

setup_file() {
    export SERVER=$BATS_FILE_TMPDIR/server CA=$BATS_FILE_TMPDIR/ca.pem MAIN OTHER SECURE PROXY
    mkdir "$SERVER"
    if command -v openssl >/dev/null; then make_certificates; fi
    mkfifo "$SERVER/urls"
    node "$ROOT/tests/support/server.js" "$SERVER" >"$SERVER/urls" 2>"$SERVER/errors" 3>&- &
    export SERVER_PID=$!
    read -r MAIN OTHER SECURE PROXY <"$SERVER/urls"
}

teardown_file() {
    kill "$SERVER_PID"
}

reset_server() {
    rm -rf "$SERVER/www"
    mkdir "$SERVER/www"
    : >"$SERVER/requests"
}

needs_https() {
    [[ -f $CA ]] || skip "openssl is not installed"
}

# publish NAME LINE...
publish() {
    write "$SERVER/www/$1" "${@:2}"
}

# plan NAME STEP...: how the server answers each request for NAME; see server.js.
plan() {
    publish "$1.plan" "${@:2}"
}

# assert_requests COUNT [PATTERN]: so many requests so far have a log line that matches.
assert_requests() {
    assert_equal "$(grep -c -e "${2:-.}" "$SERVER/requests")" "$1"
}

# Hides libcurl from the commands that follow, behind files of its names that cannot be loaded.
hide_libcurl() {
    write hidden/libcurl.so.4 ''
    write hidden/libcurl-gnutls.so.4 ''
    export LD_LIBRARY_PATH=$PWD/hidden
}
