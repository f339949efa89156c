# shellcheck shell=bash
# Verdicts in a line each: `schema` writes schema.json, and the others hold instances against it.

# schema JSON [OPTION]...
schema() {
    write schema.json "$1"
    OPTIONS=("${@:2}")
}

# judge STATUS INSTANCE
judge() {
    echo "instance: ${2:0:200}"
    run "-$1" timeout 120 jsv validate --offline "${OPTIONS[@]}" schema.json - <<<"$2"
}

accepts() {
    local instance
    for instance; do judge 0 "$instance"; done
}

rejects() {
    local instance
    for instance; do
        judge 1 "$instance"
        refute_output --partial '[syntax'
    done
}

# faulty TEXT...: the schema is at fault, and there is one line, which has each TEXT in it.
faulty() {
    local text
    judge 3 null
    for text; do assert_output --partial "$text"; done
    # shellcheck disable=SC2154 # set by run
    assert_equal "${#lines[@]}" 1
}
