#!/usr/bin/env bats
# What `make release` made, in the folder $RELEASE: each package is installed outside the checkout
# with no network, and the static jsv is run alone in an empty root.

load ../support/setup
load ../support/server

setup() {
    enter_empty_folder
    reset_server
    cp "$ROOT"/tests/examples/*job*.json .
    OWN=$(uname -m)
}

# Runs a command with no network at all, where the system lets a user ask for that.
offline() {
    if unshare -rn true 2>/dev/null; then unshare -rn "$@"; else "$@"; fi
}

# assert_works COMMAND...
assert_works() {
    run -0 "$@" validate job.schema.json good-job.json
    run -1 "$@" validate job.schema.json < <(gzip <job.json)
    assert_line --index 0 --partial '<stdin>:3:3: error: unknown property "timout"'
    run -3 "$@" validate 'no such.json' job.json
    assert_output --partial 'no such.json'
}

# The command dies of the signal itself, and leaves no jsv behind to read on.
assert_passes_signals() {
    mkfifo pipe
    "$1" validate -i ndjson job.schema.json <pipe >answers 3>&- &
    local process=$! code=0 feed
    exec {feed}>pipe
    echo '{}' >&$feed
    for _ in {1..100}; do [[ -s answers ]] || sleep 0.1; done
    assert [ -s answers ]
    kill -TERM $process
    wait $process || code=$?
    assert_equal $code 143
    refute bash -c "echo '{}' >&$feed"
}

unpack() {
    tar -xzf "$RELEASE"/jsv-*-linux-"$1".tar.gz
    mv jsv-*-linux-"$1" "$1"
}

@test "SHA256SUMS covers every other file" {
    cd "$RELEASE"
    run -0 sha256sum --check --strict SHA256SUMS
    assert_equal "${#lines[@]}" "$(find . -type f ! -name SHA256SUMS | wc -l)"
}

@test "each archive has the manual, the completions, the notices and a jsv that works" {
    for processor in x86_64 aarch64; do
        unpack $processor
        assert [ -f $processor/share/man/man1/jsv.1 ]
        assert [ -f $processor/share/bash-completion/completions/jsv ]
        grep -q '^openssl [0-9]' $processor/THIRD-PARTY-NOTICES.txt
        local runner=()
        [[ $processor == "$OWN" ]] || runner=("qemu-$processor")
        assert_works offline "${runner[@]}" $processor/bin/jsv
    done
}

@test "alone in an empty root, jsv reads every syntax and archive, and fetches" {
    unshare -r true 2>/dev/null || skip "this system has no user namespaces"
    unpack "$OWN"
    mkdir root
    cp "$OWN/bin/jsv" root
    alone() { unshare -r env -i "$(PATH=$PATH:/usr/sbin:/sbin command -v chroot)" root /jsv "$@"; }
    write root/s.json '{"properties": {"a": {"format": "idn-hostname", "pattern": "^\\p{L}(?=\\.)"}}}'
    write root/d.json '{"a": "é.example"}'
    write root/d.json5 "{a: 'é.example'}"
    write root/d.yaml 'a: é.example'
    write root/d.toml 'a = "é.example"'
    gzip -k root/d.yaml
    zstd -q root/d.toml
    iconv -t UTF-16 root/d.json >root/wide.json
    run -0 alone validate -v --assert-formats s.json 'd.*' wide.json
    assert_line '7 files: 7 valid'
    run -0 alone validate --encoding cp1252 s.json < <(iconv -t cp1252 root/d.json)

    publish string.json '{"type": "string"}'
    run -1 alone validate "$MAIN/string.json" d.json
    run -3 alone validate "$SECURE/string.json" d.json
    assert_output --partial -- --cacert
    install -D "$CA" root/etc/pki/tls/certs/ca-bundle.crt
    run -1 alone validate "$SECURE/string.json" d.json
}

@test "the npm package has no install script, and passes on input, signals and the exit code" {
    offline npm install --offline --silent --prefix project --cache npm-cache "$RELEASE"/jsv-*.tgz
    assert_equal "$(jq .scripts project/node_modules/jsv/package.json)" null
    assert_works project/node_modules/.bin/jsv
    assert_passes_signals project/node_modules/.bin/jsv
    for processor in x86_64 aarch64; do
        unpack $processor
        cmp $processor/bin/jsv project/node_modules/jsv/bin/jsv-$processor
    done
}

@test "each wheel installs a jsv that works" {
    python3 -m venv venv
    offline venv/bin/pip install --quiet --no-index --find-links "$RELEASE" jsv
    assert_works venv/bin/jsv
    assert_passes_signals venv/bin/jsv
    for processor in x86_64 aarch64; do
        offline venv/bin/pip install --quiet --no-index --find-links "$RELEASE" --only-binary :all: \
            --platform musllinux_1_1_$processor --target $processor jsv
        assert_works qemu-$processor $processor/bin/jsv
    done
}

@test "each Debian package installs with no other package, and works" {
    for pair in amd64:x86_64 arm64:aarch64; do
        local target=$PWD/${pair%:*}
        mkdir -p "$target"/var/lib/dpkg/{info,updates}
        : >"$target/var/lib/dpkg/status"
        PATH=$PATH:/usr/sbin:/sbin offline dpkg --root="$target" --log="$target.log" --force-not-root \
            --force-architecture --path-include='*' --install "$RELEASE"/jsv_*_"${pair%:*}".deb
        assert [ -f "$target/usr/share/doc/jsv/copyright" ]
        assert_works "qemu-${pair#*:}" "$target/usr/bin/jsv"
    done
}
