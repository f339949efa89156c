#!/usr/bin/env bats
# Bytes as people save them: encodings, line ends, compression, file names, and JSON with comments.

load ../support/setup
load ../support/readers

# One sample in each syntax, with a fault that follows characters of two, three and four bytes.
setup() {
    enter_empty_folder
    write schema.json '{"properties": {"a": {"items": {"const": "é李😀"}}}}'
    mkdir clean
    write clean/a.json '{' '"a": ["é李😀", "ü"]}'
    write clean/a.ndjson '{}' '{"a": ["é李😀", "ü"]}'
    write clean/a.jsonc '// é' '{"a": ["é李😀", "ü",]}'
    write clean/a.json5 '// é' "{a: ['é李😀', 'ü']}"
    write clean/a.yaml '# é' 'a: [é李😀, ü]'
    write clean/a.toml '# é' 'a = ["é李😀", "ü"]'
}

# assert_same_result SUFFIX FILTER...: for the samples, passed through FILTER and renamed.
assert_same_result() {
    local sample
    for sample in clean/*; do "${@:2}" <"$sample" >"${sample#clean/}$1"; done
    run -1 jsv validate schema.json clean/*
    local expected=${output//clean\//}
    run -1 jsv validate schema.json a.*"$1"
    assert_equal "${output//$1:2:/:2:}" "$expected"
}

# with_mark ENCODING
with_mark() {
    { printf '\xef\xbb\xbf' && cat; } | iconv -f UTF-8 -t "$1"
}

# in_two_members COMPRESSOR: split inside a line.
in_two_members() {
    cat >whole
    head -c 12 whole | "$1" -c
    tail -c +13 whole | "$1" -c
}

@test "columns count characters, in every syntax" {
    assert_faults_at schema.json 'clean/*' 2:14 2:13 2:15 2:15 2:13 2:10
}

@test "a byte order mark changes nothing, in UTF-8, UTF-16 and UTF-32" {
    for encoding in UTF-8 UTF-{16,32}{LE,BE}; do assert_same_result '' with_mark "$encoding"; done
}

@test "UTF-16 and UTF-32 are recognised without a mark" {
    for encoding in UTF-{16,32}{LE,BE}; do assert_same_result '' iconv -f UTF-8 -t "$encoding"; done
}

@test "CRLF changes nothing" {
    assert_same_result '' sed $'s/$/\r/'
}

@test "a schema and standard input may be UTF-16" {
    with_mark UTF-16BE <schema.json >wide.json
    run -1 jsv validate wide.json < <(with_mark UTF-16LE <clean/a.ndjson)
    assert_output '<stdin>:2:15: error: expected "é李😀", found "ü" [const at /a/1]'
}

@test "--encoding applies to a schema only if that is not UTF-8" {
    printf '"caf\xE9"' >data.json
    printf '{"const": "caf\xE9"}' >latin.json
    write unicode.json '{"const": "café"}'
    run -0 jsv validate --encoding latin1 latin.json data.json
    run -0 jsv validate --encoding latin1 unicode.json data.json
}

@test "an extension counts in any letter case" {
    cp clean/a.yaml A.YML
    cp clean/a.toml A.Toml
    gzip <clean/a.ndjson >A.JSONL.GZ
    assert_faults_at schema.json 'A.*' 2:15 2:13 2:10
}

@test "a path may hold any letters, in any locale" {
    mkdir 'Büro 李'
    cp schema.json 'Büro 李/схема.json'
    cp clean/a.yaml 'Büro 李/é.yaml'
    for locale in C POSIX C.UTF-8 de_DE.ISO-8859-1 tr_TR.UTF-8; do
        run -1 env LC_ALL=$locale jsv validate 'Büro 李/схема.json' 'Büro 李/é.yaml'
        assert_output 'Büro 李/é.yaml:2:10: error: expected "é李😀", found "ü" [const at /a/1]'
    done
}

@test "a byte that is not UTF-8 is named at its place, and --encoding reads it" {
    write b.json '{' $'"a":"caf\xe9"}'
    write b.ndjson '' $'{"a":\t"caf\xe9"}'
    write b.yaml '#' $'a:   caf\xe9'
    write b.toml '#' $'a = "caf\xe9"'
    for place in b.json:2:9 b.ndjson:2:11 b.yaml:2:9 b.toml:2:9; do
        assert_malformed "${place%%:*}" "${place#*:}" --encoding
        assert_reads_as "${place%%:*}" '{"a": "caf\u00e9"}' --encoding latin-1
    done
}

@test "--encoding reads a code page whose second byte is a backslash" {
    write b.json $'"\x95\x5c"'
    assert_reads_as b.json '"\u8868"' --encoding Shift_JIS
}

@test "a byte order mark outranks --encoding" {
    with_mark UTF-8 <<<'"é"' >b.json
    assert_reads_as b.json '"\u00e9"' --encoding cp1251
}

@test "an unknown encoding is wrong usage" {
    run -2 jsv validate --encoding klingon schema.json clean/a.json
    assert_output --partial klingon
}

@test "gzip changes nothing, also in several members" {
    assert_same_result .gz gzip
    assert_same_result .gz in_two_members gzip
}

@test "zstd changes nothing, also in several frames" {
    assert_same_result .zst zstd
    assert_same_result .zst in_two_members zstd
}

@test "an archive that is cut off is never a pass" {
    write anything.json '{}'
    for sample in clean/*; do
        for lost in 1 4 12; do
            gzip <"$sample" | head -c -$lost >"cut.${sample##*.}.gz"
            zstd <"$sample" | head -c -$lost >"cut.${sample##*.}.zst"
            for archive in "cut.${sample##*.}".{gz,zst}; do
                run ! jsv validate anything.json "$archive"
                assert_output --regexp "$archive.*cut off"
            done
        done
    done
}

@test "a comment in strict JSON suggests --input jsonc" {
    write b.json '[1, // one' '2 /* two */,]'
    assert_malformed b.json 1:5 '--input jsonc'
    assert_reads_as b.json '[1, 2]' --input jsonc
}

@test "JSONC allows no more than comments and trailing commas" {
    write b.jsonc '{a: 1}'
    assert_malformed b.jsonc 1:2 'unquoted key'
}

@test "JSON5 has bare keys, single quotes and loose numbers" {
    write b.json5 "{a: [+1, .5, 5., 0xFF], 'b': 'c\\" "d',}"
    assert_reads_as b.json5 '{"a": [1, 0.5, 5, 255], "b": "cd"}'
}

@test "Infinity is a number beyond every bound, and NaN meets no bound" {
    write bound.json '{"additionalProperties": {"type": "number", "maximum": 1e999}}'
    write b.json5 '{a: -Infinity,' 'b: Infinity,' 'c: NaN}'
    write b.yaml 'a: -.inf' 'b: .inf' 'c: .nan'
    write b.toml 'a= -inf' 'b= inf' 'c= nan'
    for file in b.*; do assert_faults_at bound.json "$file" 2:4 3:4; done
}
