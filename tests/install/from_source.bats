#!/usr/bin/env bats
# Installing the last commit as users do. The builds skip the optimizer, to be quick.

load ../support/setup

setup() {
    enter_empty_folder
    unset MAKEFLAGS BUILD
    cp "$ROOT"/tests/examples/*job*.json .
}

build() {
    make -s -j "$(getconf _NPROCESSORS_ONLN)" CFLAGS='-O0 -Werror' "$@"
}

# assert_works JSV
assert_works() {
    run -0 "$1" validate job.schema.json good-job.json
    assert_output ''
    run -1 "$1" validate job.schema.json - <job.json
    assert_line --index 0 --partial '<stdin>:3:3: error: unknown property "timout"'
    run -0 "$1" validate --offline https://json-schema.org/draft/2020-12/schema job.schema.json
    run -0 "$1" compile --target js job.schema.json
    assert_output --partial validate
}

# A copy of the machine's package list lets dpkg check the dependencies for real.
make_scratch_root() {
    mkdir -p root/var/lib/dpkg/{info,updates}
    cp /var/lib/dpkg/status root/var/lib/dpkg
}

scratch_dpkg() {
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/root" --log="$PWD/dpkg.log" --force-not-root \
        --no-triggers --path-include='*' "$@"
}

@test "installed from a clone, jsv works when the clone is gone" {
    git clone -q "file://$ROOT" checkout
    build -C checkout install PREFIX="$PWD/my tools" CC="$(command -v clang || echo cc)"
    rm -rf checkout
    assert_works "my tools/bin/jsv"
}

@test "the source archive builds a package that installs, works and goes away again" {
    command -v dpkg-shlibdeps >/dev/null || skip "dpkg-dev is not installed"
    git clone -q "file://$ROOT" checkout
    make -s -C checkout dist
    tar -xf checkout/build/jsv-*.tar.gz
    rm -rf checkout
    assert_equal "$(find . -name .git)" ''

    write gitconfig '[user]' 'name = test' 'email = test@example.com'
    GIT_CONFIG_GLOBAL=$PWD/gitconfig build -C jsv-*/ deb
    mv jsv-*/build/jsv_*.deb jsv.deb
    rm -rf jsv-*/
    run -0 dpkg-deb --field jsv.deb Maintainer
    assert_output 'test <test@example.com>'
    run -0 dpkg-deb --field jsv.deb Depends
    for library in libc6 libcjson libcurl libidn2 libpcre2 libunistring libzstd zlib; do
        assert_output --partial "$library"
    done

    make_scratch_root
    run -0 scratch_dpkg --install jsv.deb
    assert_works root/usr/bin/jsv
    gzip --test root/usr/share/man/{man1/jsv.1,man5/jsv-config.5}.gz
    assert [ -f root/usr/share/zsh/vendor-completions/_jsv ]
    run -0 scratch_dpkg --purge jsv
    assert [ ! -e root/usr/bin/jsv ]
}
