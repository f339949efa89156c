#!/bin/sh
# What the hooks in .pre-commit-hooks.yaml run: the jsv on PATH or else, since pre-commit cannot
# install a C program, one that is built in its clone of this repository at the first use.
set -eu

# Without this default for `args`, the first changed file would be taken for the schema.
if [ "${2-}" = --schema-is-missing ]; then
    echo "jsv: error: name the schema in .pre-commit-config.yaml, as in: args: [schema.json]" >&2
    exit 2
fi

# Other programs have the same name.
case $(jsv --version 2>/dev/null </dev/null || true) in
"jsv "[0-9]*) exec jsv "$@" ;;
esac

root=$(CDPATH='' cd -- "$(dirname -- "$0")/../.." && pwd)
build=build/pre-commit
# It gets this name only once it is whole.
ready=$root/$build/jsv-ready

build_once() {
    if command -v flock >/dev/null; then flock 9; fi
    if [ -x "$ready" ]; then return; fi
    echo "jsv: building in $root, this once" >&2
    if MAKEFLAGS='' make -C "$root" -j "$(getconf _NPROCESSORS_ONLN)" BUILD=$build $build/jsv \
        >"$root/$build/log" 2>&1; then
        mv "$root/$build/jsv" "$ready"
        return
    fi
    tail -n 5 "$root/$build/log" >&2
    echo "jsv: error: the build failed, most likely for want of a compiler or a library." >&2
    echo "Put jsv on PATH, or install what it needs with: make -C '$root' deps" >&2
    exit 4
}

if [ ! -x "$ready" ]; then
    mkdir -p "$root/$build"
    build_once 9>"$root/$build/lock"
fi
exec "$ready" "$@"
