# shellcheck shell=bash
# Written by `make completions` from src/cli/options.c and commands.c.

_jsv_words() {
    local word
    for word in $1; do
        if [[ $word == "$current"* ]]; then COMPREPLY+=("$word"); fi
    done
}

_jsv_files() {
    compopt -o default 2>/dev/null
}

_jsv_operand_or_option() {
    local options='--help --version' operands=
    case ${COMP_WORDS[1]} in
    validate)
        options='--skip-unknown --input --profile --encoding --allow-duplicate-keys
            --allow-empty --exclude --shard --dialect --require-dialect --strict-patterns
            --skip-unavailable --ref --map --resolver --vocabulary
            --ignore-unknown-vocabularies --offline --no-cache --cache-ttl --timeout
            --cacert --netrc --header --header-origin --assert-formats --assert-content
            --strict --direction --unique-keys --no-unique-keys --extensions
            --stringy-numbers --loose-booleans --format-regex --format-command --decoder
            --media-type --no-optimize --prune --undeclared --fill-defaults --output
            --warnings --hide-values --annotations --all-branches --max-errors
            --first-error --fail-fast --pass --rejects --expect-invalid --trace
            --trace-limit --trace-sample --comments --quiet --verbose --color --ignore
            --baseline --update-baseline --max-invalid --jobs --max-depth --max-size
            --max-steps --max-fetches --max-fetch-size --help --version'
        ;;
    check)
        options='--config --catalog --no-catalog --skip-unknown --kubernetes-version --input
            --profile --encoding --allow-duplicate-keys --allow-empty --exclude --shard
            --dialect --require-dialect --strict-patterns --skip-unavailable --ref --map
            --resolver --vocabulary --ignore-unknown-vocabularies --offline --no-cache
            --cache-ttl --timeout --cacert --netrc --header --header-origin
            --assert-formats --assert-content --strict --direction --unique-keys
            --no-unique-keys --extensions --stringy-numbers --loose-booleans
            --format-regex --format-command --decoder --media-type --no-optimize --prune
            --undeclared --fill-defaults --output --warnings --hide-values --annotations
            --all-branches --max-errors --first-error --fail-fast --pass --rejects
            --expect-invalid --trace --trace-limit --trace-sample --comments --quiet
            --verbose --color --ignore --baseline --update-baseline --max-invalid --jobs
            --max-depth --max-size --max-steps --max-fetches --max-fetch-size --help
            --version'
        ;;
    vendor)
        options='--config --catalog --no-catalog --kubernetes-version --encoding --exclude
            --dialect --require-dialect --strict-patterns --skip-unavailable --ref --map
            --resolver --vocabulary --ignore-unknown-vocabularies --offline --no-cache
            --cache-ttl --timeout --cacert --netrc --header --header-origin --unique-keys
            --no-unique-keys --extensions --quiet --verbose --color --max-depth
            --max-size --max-fetches --max-fetch-size --help --version'
        ;;
    lint)
        options='--encoding --exclude --dialect --require-dialect --strict-patterns
            --skip-unavailable --ref --map --resolver --vocabulary
            --ignore-unknown-vocabularies --offline --no-cache --cache-ttl --timeout
            --cacert --netrc --header --header-origin --assert-formats --assert-content
            --strict --direction --unique-keys --no-unique-keys --extensions
            --stringy-numbers --loose-booleans --format-regex --format-command --decoder
            --media-type --no-optimize --output --quiet --color --max-depth --max-size
            --max-steps --max-fetches --max-fetch-size --help --version'
        ;;
    compat)
        options='--mode --declared-only --since --encoding --dialect --require-dialect
            --strict-patterns --skip-unavailable --ref --map --resolver --vocabulary
            --ignore-unknown-vocabularies --offline --no-cache --cache-ttl --timeout
            --cacert --netrc --header --header-origin --assert-formats --assert-content
            --strict --direction --unique-keys --no-unique-keys --extensions
            --stringy-numbers --loose-booleans --format-regex --format-command --decoder
            --media-type --no-optimize --output --quiet --verbose --color --max-depth
            --max-size --max-steps --max-fetches --max-fetch-size --help --version'
        ;;
    example)
        options='--count --seed --encoding --dialect --require-dialect --strict-patterns
            --skip-unavailable --ref --map --resolver --vocabulary
            --ignore-unknown-vocabularies --offline --no-cache --cache-ttl --timeout
            --cacert --netrc --header --header-origin --assert-formats --assert-content
            --strict --direction --unique-keys --no-unique-keys --extensions
            --stringy-numbers --loose-booleans --format-regex --format-command --decoder
            --media-type --no-optimize --color --max-depth --max-size --max-steps
            --max-fetches --max-fetch-size --help --version'
        ;;
    test)
        options='--encoding --exclude --dialect --require-dialect --strict-patterns
            --skip-unavailable --ref --map --resolver --vocabulary
            --ignore-unknown-vocabularies --offline --no-cache --cache-ttl --timeout
            --cacert --netrc --header --header-origin --assert-formats --assert-content
            --strict --direction --unique-keys --no-unique-keys --extensions
            --stringy-numbers --loose-booleans --format-regex --format-command --decoder
            --media-type --no-optimize --fail-fast --quiet --verbose --color --max-depth
            --max-size --max-steps --max-fetches --max-fetch-size --help --version'
        ;;
    bundle)
        options='--encoding --dialect --require-dialect --strict-patterns --ref --map
            --resolver --vocabulary --ignore-unknown-vocabularies --offline --no-cache
            --cache-ttl --timeout --cacert --netrc --header --header-origin --unique-keys
            --no-unique-keys --extensions --color --max-depth --max-size --max-fetches
            --max-fetch-size --help --version'
        ;;
    prune)
        options='--input --profile --encoding --allow-duplicate-keys --allow-empty --exclude
            --shard --dialect --require-dialect --strict-patterns --ref --map --resolver
            --vocabulary --ignore-unknown-vocabularies --offline --no-cache --cache-ttl
            --timeout --cacert --netrc --header --header-origin --direction --unique-keys
            --no-unique-keys --extensions --no-optimize --undeclared --fill-defaults
            --fail-fast --quiet --verbose --color --jobs --max-depth --max-size
            --max-steps --max-fetches --max-fetch-size --help --version'
        ;;
    compile)
        options='--target --module --ecma --encoding --dialect --require-dialect
            --strict-patterns --skip-unavailable --ref --map --resolver --vocabulary
            --ignore-unknown-vocabularies --offline --no-cache --cache-ttl --timeout
            --cacert --netrc --header --header-origin --assert-formats --assert-content
            --strict --direction --unique-keys --no-unique-keys --extensions
            --stringy-numbers --loose-booleans --format-regex --format-command --decoder
            --media-type --no-optimize --color --max-depth --max-size --max-fetches
            --max-fetch-size --help --version'
        ;;
    equal)
        options='--input --encoding --allow-duplicate-keys --quiet --color --max-depth
            --max-size --help --version'
        ;;
    cache)
        options='--color --help --version'
        operands='dir list clear'
        ;;
    help)
        options='--color --help --version'
        operands='validate check vendor lint compat example test bundle prune compile equal cache help'
        ;;
    esac
    if ((COMP_CWORD == 1)); then
        operands='validate check vendor lint compat example test bundle prune compile equal cache help'
    fi
    if [[ $current == -* ]]; then
        _jsv_words "$options"
    elif [[ $operands ]]; then
        _jsv_words "$operands"
    else
        _jsv_files
    fi
}

_jsv() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash splits --name=value into three words.
    if [[ $current == = ]]; then
        current='' previous+='='
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}=
    fi
    COMPREPLY=()
    case $previous in
    --config | --config=) _jsv_files ;;
    --catalog | --catalog=) _jsv_files ;;
    --kubernetes-version | --kubernetes-version=) ;;
    --mode | --mode=) _jsv_words 'backward forward full' ;;
    --since | --since=) ;;
    --count | --count=) ;;
    --seed | --seed=) ;;
    --target | --target=) _jsv_words 'js plan' ;;
    --ecma | --ecma=) _jsv_words 'auto' ;;
    -i | --input | --input=) _jsv_words 'json ndjson jsonc json5 json-seq yaml toml markdown' ;;
    --profile | --profile=) _jsv_words 'gitlab azure cloudformation kubernetes ansible none' ;;
    --encoding | --encoding=) ;;
    --exclude | --exclude=) ;;
    --shard | --shard=) ;;
    --dialect | --dialect=) _jsv_words '3 4 6 7 2019-09 2020-12 v1 openapi-3.0' ;;
    --require-dialect | --require-dialect=) _jsv_words '3 4 6 7 2019-09 2020-12 v1 openapi-3.0' ;;
    -r | --ref | --ref=) _jsv_files ;;
    --map | --map=) ;;
    --resolver | --resolver=) ;;
    --vocabulary | --vocabulary=) ;;
    --cache-ttl | --cache-ttl=) ;;
    --timeout | --timeout=) ;;
    --cacert | --cacert=) _jsv_files ;;
    -H | --header | --header=) ;;
    --header-origin | --header-origin=) ;;
    --direction | --direction=) _jsv_words 'request response' ;;
    --format-regex | --format-regex=) ;;
    --format-command | --format-command=) ;;
    --decoder | --decoder=) ;;
    --media-type | --media-type=) ;;
    -o | --output | --output=) _jsv_words 'text pretty summary json flag basic detailed verbose github gitlab sarif junit' ;;
    --warnings | --warnings=) _jsv_words 'off on error' ;;
    --max-errors | --max-errors=) ;;
    --pass | --pass=) _jsv_words 'valid invalid' ;;
    --rejects | --rejects=) _jsv_files ;;
    --trace=) _jsv_files ;;
    --trace-limit | --trace-limit=) ;;
    --trace-sample | --trace-sample=) ;;
    --color | --color=) _jsv_words 'always never auto' ;;
    --ignore | --ignore=) ;;
    --baseline | --baseline=) _jsv_files ;;
    --max-invalid | --max-invalid=) ;;
    -j | --jobs | --jobs=) ;;
    --max-depth | --max-depth=) ;;
    --max-size | --max-size=) ;;
    --max-steps | --max-steps=) ;;
    --max-fetches | --max-fetches=) ;;
    --max-fetch-size | --max-fetch-size=) ;;
    *) _jsv_operand_or_option ;;
    esac
}

complete -F _jsv jsv
