#!/usr/bin/env bats
# The Makefile's promises to users. tests/install has the tests that build from nothing.
# shellcheck disable=SC2016 # the stand-ins expand their own arguments

load ../support/setup

# Runs make on the binary under test, which it must not build again.
make_with_binary() {
    make -s -C "$ROOT" BUILD="$(dirname "$JSV")" --old-file="$JSV" "$@"
}

# stand_in PROGRAM LINE...
stand_in() {
    rm -f "tools/$1"
    write "tools/$1" '#!/bin/sh' "${@:2}"
    chmod +x "tools/$1"
}

# A project of one file, on a machine with no compiler and no package manager.
make_bare_machine() {
    mkdir -p tools project/src/resolver
    cp -R "$ROOT"/{Makefile,.packaging} project
    write project/src/cli/main.c 'int main(void) { return 0; }'
    write project/src/resolver/embed.sh 'echo "int nothing;"'
    for program in make sh env cat tr xargs grep mkdir rm ar; do
        ln -s "$(command -v $program)" tools
    done
}

add_compiler() {
    stand_in cc "PATH='$PATH' exec cc \"\$@\""
    ln -s "$(command -v pkg-config)" tools
}

# Its apt-get keeps a log, and brings the compiler.
make_bare_debian() {
    make_bare_machine
    add_compiler
    mkdir later
    mv tools/{cc,pkg-config} later
    stand_in id "echo $1"
    stand_in dpkg-query 'case $* in *gnutls*) echo installed ;; esac'
    stand_in sudo "echo sudo >>'$PWD/log'" 'exec "$@"'
    stand_in apt-get "echo \"\$*\" >>'$PWD/log'" \
        "[ \$1 = update ] || $(command -v mv) '$PWD'/later/* '$PWD/tools'"
}

bare_make() {
    env -u CC PATH="$PWD/tools" make --no-print-directory -C project "$@"
}

@test "make demo shows a good job and the two faults of a bad one" {
    run -0 make_with_binary demo
    assert_output - <<'END'

$ jsv validate job.schema.json good-job.json
(exit 0)

$ jsv validate job.schema.json job.json
job.json:3:3: error: unknown property "timout"; did you mean "timeout"? [additionalProperties at /timout]
job.json:5:46: error: -1 is less than the minimum 0 [minimum at /steps/0/retries]
(exit 1)
END
}

@test "make install puts every file under DESTDIR and PREFIX, whatever the umask" {
    umask 077
    run -0 make_with_binary install DESTDIR="$PWD/a stage" PREFIX=/opt
    cd "a stage/opt"
    run -0 bash -c 'find . -type f -perm -044 | LC_ALL=C sort | grep -v man/man./jsv-'
    assert_output - <<'END'
./bin/jsv
./share/bash-completion/completions/jsv
./share/fish/vendor_completions.d/jsv.fish
./share/man/man1/jsv.1
./share/zsh/site-functions/_jsv
END
    for page in "$ROOT"/man/*; do
        cmp "$page" "share/man/man${page##*.}/${page##*/}"
    done
    assert_equal "$(find . -type d ! -perm -055)" ''
    run -0 bin/jsv --version
}

@test "make uninstall removes those files and no others" {
    write prefix/bin/other ''
    make_with_binary install PREFIX="$PWD/prefix"
    run -0 make_with_binary uninstall PREFIX="$PWD/prefix"
    assert_equal "$(find prefix -type f)" prefix/bin/other
}

@test "make deps brings the compiler for the goals after it, also with -j" {
    make_bare_debian 0
    run -0 bare_make -j4 deps all
    refute_output --partial 'not found'
    assert [ -x project/build/jsv ]
    run -0 cat log
    assert_line --regexp '^install .* gcc .* pkg-config .* libzstd-dev .* bats '
    refute_output --regexp 'sudo|clang|libcurl'
}

@test "make deps uses sudo for other users than root, and DEPS=all asks for more" {
    make_bare_debian 1000
    run -0 bare_make deps DEPS=all
    run -0 cat log
    assert_line sudo
    assert_line --regexp '^install .* libyaml-dev .* clang-tidy '
}

@test "make deps leaves apt alone when nothing is missing" {
    make_bare_debian 1000
    stand_in dpkg-query 'echo installed'
    run -0 bare_make deps
    assert [ ! -e log ]
}

@test "on other systems make deps lists what is needed" {
    make_bare_machine
    run -0 bare_make deps
    assert_line --partial 'nothing was installed'
    assert_line --partial PCRE2
    stand_in dnf 'exit 1'
    run -0 bare_make deps
    assert_line --regexp '^  dnf install gcc .* pcre2-devel '
    stand_in apk 'exit 1'
    run -0 bare_make deps
    assert_line --regexp '^  apk add gcc musl-dev .* pcre2-dev '
    stand_in brew 'exit 1'
    run -0 bare_make deps
    assert_line --regexp '^  brew install pkgconf pcre2 '
}

@test "a build without its tools or libraries names them, and make deps" {
    make_bare_machine
    run -2 bare_make
    assert_line 'jsv cannot be built without: a C compiler (cc), pkg-config.'
    add_compiler
    stand_in pkg-config 'case $* in *cjson* | *zstd*) exit 1 ;; esac'
    run -2 bare_make
    assert_line 'jsv cannot be built without: libcjson, libzstd.'
    assert_line --partial 'make deps'
}

@test "CC, CPPFLAGS, CFLAGS and LDFLAGS are honoured, and a change of one builds anew" {
    make_bare_machine
    add_compiler
    stand_in my-cc "echo \"\$*\" >>'$PWD/log'" 'exec cc "$@"'
    local settings=()
    for setting in CC=cc CC=my-cc CFLAGS=-O1 CPPFLAGS=-D_FORTIFY_SOURCE=1 LDFLAGS=-Wl,-O1; do
        settings+=("$setting")
        run -0 bare_make "${settings[@]}"
        assert_line '  CC src/cli/main.c'
        refute_output --partial warning
        run -0 bare_make --question "${settings[@]}"
    done
    run -0 cat log
    assert_line --regexp '-fstack-protector-strong .*-D_FORTIFY_SOURCE=1 -O1 .* src/cli/main.c'
    assert_line --regexp '^-O1 .*-z,relro.* -Wl,-O1 -o build/jsv '
}

# Adds to the bare project a file that gets a profile, and a training that is one call of it.
add_trained_file() {
    write project/src/engine/hot.c 'int hot(int count);' 'int hot(int count) { return count > 1; }'
    write project/src/cli/main.c 'int hot(int count);' \
        'int main(int count, char **words) { (void)words; return hot(count); }'
    write project/.packaging/training/train '"$1"'
    cc -Werror -fprofile-partial-training -dumpbase-ext .c -S -o /dev/null -x c /dev/null ||
        skip "the compiler is not gcc 11 or later"
    ln -s "$(command -v touch)" tools
}

@test "the default build compiles by the counts of a training run, and other CFLAGS do not" {
    make_bare_machine
    add_compiler
    add_trained_file
    stand_in my-cc 'case $* in *hot.c) exec cc "$@" -Werror=missing-profile ;; esac' 'exec cc "$@"'
    run -0 bare_make CC=my-cc
    assert_line '  TRAIN build/training/jsv'
    assert [ -s project/build/src/engine/hot.gcda ]
    run -0 bare_make --question CC=my-cc
    run -0 bare_make CC=my-cc CFLAGS='-O2 -g'
    assert_line '  CC src/engine/hot.c'
    refute_output --regexp 'TRAIN|training'
}

@test "training gets the verdicts that it expects, and stops at one that it does not" {
    run -0 sh "$ROOT/.packaging/training/train" "$JSV" scratch
    assert_output ''
    assert [ ! -e scratch ]
    run -1 sh "$ROOT/.packaging/training/train" true scratch
    assert_output --regexp "^Training failed: 'jsv validate .*mixed.ndjson' gave 0, and not 1.$"
}

@test "training is left out, with a word, if the compiler's output does not run" {
    run -0 sh "$ROOT/.packaging/training/train" false scratch
    assert_output --partial 'built without a profile'
}
