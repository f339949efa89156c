# shellcheck shell=bash
# What every bats file loads: the assertions, jsv on PATH, and an empty folder to work in.

bats_require_minimum_version 1.5.0

# This is done for each test, and a library's own loader starts a process for each of its files.
load_assertions() {
    local part parts=("${BATS_LIB_PATH%%:*}/$1"/src/*.bash)
    if [[ -e ${parts[0]} ]]; then
        # shellcheck disable=SC1090 # wherever the library is installed
        for part in "${parts[@]}"; do source "$part"; done
    else
        bats_load_library "$1"
    fi
}
load_assertions bats-support
load_assertions bats-assert

export ROOT=${BATS_TEST_DIRNAME%/*/*}
export JSV=${JSV:-$ROOT/build/jsv}
PATH=${JSV%/*}:$PATH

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
    [[ $1 != */* || -d ${1%/*} ]] || mkdir -p "${1%/*}"
    printf '%s\n' "${@:2}" >"$1"
}

# on_terminal COMMAND: runs it on a terminal of 100 columns with no colour, and prints what it shows.
on_terminal() {
    script --version >/dev/null 2>&1 || skip "util-linux's script is not installed"
    NO_COLOR=1 TERM=xterm script -qec "stty cols 100 -onlcr; $1" /dev/null </dev/null
}

# For a test that changes which libraries jsv loads.
needs_shared_libraries() {
    ldd "$JSV" >/dev/null 2>&1 || skip "this jsv loads no shared library"
}
