# shellcheck shell=bash
# What every bats file loads: the assertions, jsv on PATH, and an empty folder to work in.

bats_require_minimum_version 1.5.0
bats_load_library bats-support
bats_load_library bats-assert

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export ROOT JSV=${JSV:-$ROOT/build/jsv}
PATH=$(dirname "$JSV"):$PATH

# A file that needs more calls this from its own setup().
enter_empty_folder() {
    unset http_proxy https_proxy HTTPS_PROXY all_proxy ALL_PROXY no_proxy NO_PROXY NO_COLOR
    unset CURL_CA_BUNDLE SSL_CERT_FILE SSL_CERT_DIR
    export JSV_CACHE_DIR=$BATS_TEST_TMPDIR/cache
    mkdir "$BATS_TEST_TMPDIR/work"
    cd "$BATS_TEST_TMPDIR/work" || return
}

setup() {
    enter_empty_folder
}

# write FILE LINE...
write() {
    mkdir -p "$(dirname "$1")"
    printf '%s\n' "${@:2}" >"$1"
}
