#!/usr/bin/env bats
# The README's examples, run on the files of tests/examples.

load ../support/setup

setup() {
    enter_empty_folder
    cp "$ROOT"/tests/examples/*.{json,ndjson,yaml} .
}

# Prints the lines of the README's code blocks in this language.
blocks() {
    awk -v start="\`\`\`$1" '/^```/ { inside = $0 == start; next } inside' "$ROOT/README.md"
}

@test "each console example prints what the README shows" {
    local line shown=
    while IFS= read -r line; do
        [[ $line != '$ '* ]] || shown+=$line$'\n'$(bash -c "${line#$ }" 2>&1 </dev/null || :)$'\n'
    done < <(blocks console)
    assert_equal "${shown%$'\n'}" "$(blocks console)"
}

@test "each jsv command in a shell example succeeds, with files in place of the web" {
    local kubernetes=web/raw.githubusercontent.com/yannh/kubernetes-json-schema/master
    write ../web/www.schemastore.org/api/json/catalog.json '{"version": 1, "schemas": [{"name": "Job",
        "url": "https://example.com/job.json", "fileMatch": ["good-job.json"]}]}'
    write ../web/example.com/job.json "$(<job.schema.json)"
    write ../$kubernetes/v1.31.0-standalone-strict/service-v1.json '{"required": ["kind"]}'
    git init -q
    git add .
    git -c user.name=test -c user.email=test@example.com commit -qm examples
    jsv() { command jsv "$@" --offline --map "https://=$BATS_TEST_TMPDIR/web/"; }
    helm() { printf '%s\n' 'apiVersion: v1' 'kind: Service'; }
    local line count=0
    while IFS= read -r line; do
        run -0 eval "$line" </dev/null
        count=$((count + 1))
    done < <(blocks sh | grep -E '^jsv |\| jsv ')
    assert [ $count -ge 8 ]
    assert [ -d .jsv-schemas ]
}

@test "the README names the version that jsv has, and links only to files that exist" {
    local version
    version=$(jsv --version)
    assert_equal "$(grep -oE 'jsv[-_][0-9]+\.[0-9]+\.[0-9]+' "$ROOT/README.md" | cut -c 5- | sort -u)" "${version#jsv }"
    while read -r link; do
        assert [ -e "$ROOT/$link" ]
    done < <(grep -oE '\]\([^)#]+' "$ROOT/README.md" | cut -c 3-)
}
