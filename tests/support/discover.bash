# shellcheck shell=bash
# What the tests of `jsv check` share. No connection is ever opened.

check() {
    jsv check --offline --no-catalog "$@"
}

# catalog 'NAME PATTERN...'...    An entry's schema is ../NAME.json.
catalog() {
    local entries=() words
    for entry; do
        read -ra words <<<"$entry"
        entries+=("{\"name\": \"${words[0]}\", \"url\": \"${words[0]}.json\",
            \"fileMatch\": [$(printf '"%s",' "${words[@]:1}" | sed 's/,$//')]}")
    done
    (IFS=, && write ../catalog.json "{\"schemas\": [${entries[*]}]}")
}

with_catalog() {
    jsv check --offline --catalog ../catalog.json "$@"
}
