# shellcheck shell=bash
# For tests of what a report says.

# faults SCHEMA INSTANCE [OPTION]...
# Runs jsv on an invalid instance, and leaves its lines in $output without their file's name.
faults() {
    write schema.json "$1"
    write data.json "$2"
    run -1 --separate-stderr jsv validate "${@:3}" schema.json data.json
    output=${output//data.json:/}
    output=${output// error:/}
}

# says SCHEMA INSTANCE MESSAGE [OPTION]...
# The instance has exactly one fault, with this message.
says() {
    faults "$1" "$2" "${@:4}"
    output=${output#* }
    assert_equal "${output% \[*}" "$3"
}

# lines_are LINE...
lines_are() {
    assert_output "$(printf '%s\n' "$@")"
}

# holds EXPRESSION
# Evaluates JavaScript in which `all` is the JSON values on the lines of $output, and `it` the first.
holds() {
    node -e 'const text = fs.readFileSync(0, "utf8").trim();
        let all;
        try { all = [JSON.parse(text)]; } catch { all = text.split("\n").map(x => JSON.parse(x)); }
        const it = all[0];
        if (!eval(process.argv[1])) { console.log(text.slice(0, 2000)); process.exit(1); }' \
        "$1" <<<"$output"
}
