#!/usr/bin/env bats
# Folders, globs and --exclude.

load ../support/setup

setup() {
    enter_empty_folder
    write ../any.json true
}

plant() {
    for file; do
        mkdir -p -- "$(dirname -- "$file")"
        if [[ ${file,,} == *.toml ]]; then echo 'a = 1'; else echo 1; fi >"$file"
    done
}

# checks 'FILE...' OPERAND...
checks() {
    run -0 jsv validate -o json ../any.json "${@:2}"
    assert_equal "$(cut -d'"' -f4 <<<"$output" | paste -sd' ')" "$1"
}

@test "a folder is its data files, in the order of their paths" {
    plant d/{b.json,a/z.yml,a.json,B.TOML,.hidden/c.jsonl,README.md}
    checks 'd/.hidden/c.jsonl d/B.TOML d/a.json d/a/z.yml d/b.json' d
    checks 'd/a/z.yml' d/a/
}

@test "a walk skips .git and node_modules, unless they are asked for" {
    plant a.json .git/b.json d/node_modules/c.json
    checks a.json .
    checks a.json '**/*.json'
    checks d/node_modules/c.json d/node_modules
    checks d/node_modules/c.json '**/node_modules/*'
}

@test "a folder may be named like a file" {
    plant out.json/part-0.json
    checks out.json/part-0.json out.json
}

@test "links are followed, and loops end" {
    plant d/a.json d/e/b.json other/c.json top.json
    ln -s .. d/up
    ln -s . d/e/self
    ln -s ../other d/link
    ln -s ../d other/back
    checks 'd/a.json d/e/b.json d/link/c.json' d
    checks 'd/a.json d/e/b.json d/link/c.json' 'd/**/*.json'
}

@test "links that fan out do not multiply the walk" {
    for level in {1..30}; do
        mkdir "$level"
        ln -s "../$((level + 1))" "$level/a"
        ln -s "../$((level + 1))" "$level/b"
    done
    plant 31/x.json
    run -0 jsv validate -o flag ../any.json 1
    assert_equal "${#lines[@]}" 1
}

@test "a broken link is reported, and a pipe in a folder is not waited for" {
    plant d/a.json
    mkfifo d/pipe.json
    checks d/a.json d
    ln -s nowhere d/broken.json
    run -4 jsv validate ../any.json d
    assert_output --partial d/broken.json
}

@test "a folder that cannot be read is exit 4, and the rest is still checked" {
    # Root may read any folder, but not by a path that is too long.
    plant d/z.json
    (cd d && for _ in {1..17}; do mkdir "$(printf '%0250d' 0)" && cd 0* || exit; done)
    run -4 jsv validate -v ../any.json d
    assert_output --partial 'cannot read this folder'
    assert_line --partial 'd/z.json:1: valid'
}

@test "a quoted glob takes stars, braces and brackets" {
    plant a.json d/b.json d/e/c.yaml d/e/f.txt
    checks 'a.json' '*.json'
    checks 'a.json d/b.json d/e/c.yaml' '**/*.{json,yaml}'
    checks 'd/e/f.txt' 'd/?/[d-g].*'
    checks 'a.json d/b.json' '{a,d/b}.json'
    checks 'd/b.json d/e/c.yaml d/e/f.txt' 'd/**'
    checks "$PWD/d/b.json" "$PWD/d/*.json"
}

@test "a folder that a glob matches is walked" {
    plant d1/a.json d2/e/b.json d2/notes.txt d3.json
    checks 'd1/a.json d2/e/b.json d3.json' 'd*'
    checks 'd1/a.json d2/e/b.json' 'd*/'
}

@test "a name that exists is a name, not a glob" {
    plant '[a].json' a.json
    checks '[a].json' '[a].json'
}

@test "a glob or a folder that yields nothing is exit 4, and the rest is still checked" {
    plant a.json empty/README.md
    for operand in '*.yaml' 'missing/*.json' empty; do
        run -4 jsv validate -v ../any.json "$operand" a.json
        assert_line --partial "$operand: error:"
        assert_line 'a.json:1: valid'
    done
}

@test "a brace that leaves the folder is refused rather than half matched" {
    plant a.json
    run -4 jsv validate ../any.json '{a,../any}.json'
    assert_output --partial 'must come before the first wildcard'
}

@test "--exclude takes a name at any depth, or a path" {
    plant d/{a.json,b.min.json,out/c.json,e/out/f.json}
    checks 'd/a.json' d --exclude out --exclude '*.min.json'
    checks 'd/a.json d/b.min.json d/e/out/f.json' d --exclude d/out
    checks 'd/a.json d/b.min.json d/e/out/f.json' d --exclude 'out/**'
    checks './d/a.json ./d/b.min.json' './d/**/*.json' --exclude '**/out/**'
}

@test "--exclude leaves a named file alone" {
    plant a.json
    checks a.json a.json --exclude '*.json'
}

@test "many operands may mix files, folders and globs" {
    plant d/a.json e/b.json
    for number in {1..200}; do echo 1 >"$number.json"; done
    run -0 jsv validate -o flag ../any.json ./*.json d 'e/*.json'
    assert_equal "${#lines[@]}" 202
}
