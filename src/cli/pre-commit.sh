#!/bin/sh
# What the hooks in .pre-commit-hooks.yaml run: the jsv on PATH or else, since pre-commit cannot
# install a C program, one that is built in its clone of this repository at the first use.
set -eu

# Without this default for `args`, the first changed file would be taken for the schema.
if [ "${2-}" = --schema-is-missing ]; then
    echo "jsv: error: name the schema in .pre-commit-config.yaml, as in: args: [schema.json]" >&2
    exit 2
fi

command=$1
shift

# pre-commit puts no "--" before the files, so one that is named like an option gets "./".
for word; do
    shift
    case $word in -*) if [ -e "./$word" ]; then word=./$word; fi ;; esac
    set -- "$@" "$word"
done

changed_files() {
    git -c core.quotePath=false diff --name-only \
        "${PRE_COMMIT_FROM_REF:---cached}${PRE_COMMIT_FROM_REF:+...${PRE_COMMIT_TO_REF-}}" --
}

# Whether the verdict on other files may depend on this one: it is jsv's own, is named or written
# like a schema, or some file names it as one.
is_schema() {
    case /$1 in */.jsv* | *[Ss]chema*.json* | *[Ss]chema*.y*ml | *[Ss]chema*.toml) return 0 ;; esac
    case $1 in *.json* | *.y*ml | *.toml) ;; *) return 1 ;; esac
    grep -qsE 'json-schema\.org/|openAPIV3Schema' "./$1" ||
        grep -qsF -e "$1" .pre-commit-config.yaml ||
        git grep -qIF -e "${1##*/}" --and \( -e schema -e "\$ref" \)
}

a_schema_changed() {
    changed_files | {
        while IFS= read -r file; do
            if is_schema "$file"; then exit 0; fi
        done
        exit 1
    }
}

# A changed schema can break files that did not change. Only pre-commit knows which files this hook
# covers, so it is asked to run the hook again on all of them.
if [ "$command" = validate ] || [ "$command" = check ]; then
    if [ -z "${JSV_HOOK_RERUN-}" ] && [ -n "${PRE_COMMIT-}" ] && a_schema_changed; then
        if command -v pre-commit >/dev/null && [ -e .pre-commit-config.yaml ]; then
            echo "jsv: a schema has changed, so all the files are checked" >&2
            JSV_HOOK_RERUN=1 exec pre-commit run "jsv-$command" --all-files \
                ${PRE_COMMIT_REMOTE_NAME:+--hook-stage=push}
        fi
        echo "jsv: warning: a schema has changed; check the other files with --all-files" >&2
    fi
    set -- --skip-unknown "$@"
fi
set -- "$command" "$@"

# Other programs have the same name, and an older jsv lacks what these hooks need.
case $(jsv help validate 2>/dev/null </dev/null || true) in
"Usage: jsv validate"*--skip-unknown*) exec jsv "$@" ;;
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
