#!/usr/bin/env bats
# What users stored with a release opens in every later one. The cache and the bundles in
# tests/stored/VERSION were written by that release, and must never be written again.
# shellcheck disable=SC2016

load ../support/setup

setup() {
    enter_empty_folder
    cp -R "$ROOT"/tests/stored/0.1.0/. .
}

@test "a cache of 0.1.0 serves, is listed and is cleared" {
    export JSV_CACHE_DIR=$PWD/cache
    local url=http://127.0.0.1:8941/service.json
    run -0 jsv validate --offline $url <<<'{"port": 80}'
    run -1 jsv validate --offline $url <<<'{"port": 70000}'
    assert_output --partial 'maximum at /port'
    run -0 jsv cache list
    assert_equal "$(cut -f 1 <<<"$output" | xargs)" "http://127.0.0.1:8941/port.yaml $url"
    jsv cache clear
    assert_equal "$(ls cache)" ''
}

@test "a configuration of 0.1.0 keeps its meaning" {
    mv config.json .jsv.json
    write schemas/service.json '{"properties": {"port": {"type": "integer"},
        "on": {"type": "boolean"}, "sku": {"format": "sku"}, "pair": {"items": [{"const": 1}]}}}'
    write services/good.conf '{"port": "80", "on": "true", "sku": "ABC"} // a comment'
    write services/bad.conf '{"sku": "abc", "pair": [2]}'
    write drafts/broken.json '{"$schema": '
    run -1 --separate-stderr jsv check --offline
    assert_equal "${#lines[@]}" 2
    assert_line --index 0 --regexp '^services/bad.conf:1:9: .*format at /sku'
    assert_line --index 1 --regexp '^services/bad.conf:1:25: .*const at /pair/0'
}

@test "bundles of 0.1.0 work alone and together, though each embeds a common.json" {
    run -0 jsv validate --offline order.bundle.json <<<'{"id": 1}'
    run -1 jsv validate --offline user.bundle.json <<<'{"id": 1}'
    write both.json '{"prefixItems": [{"$ref": "order.bundle.json"}, {"$ref": "user.bundle.json"}]}'
    jsv bundle --offline both.json >bundled.json
    for schema in both.json bundled.json; do
        run -0 jsv validate --offline $schema <<<'[{"id": 1}, {"id": "a"}]'
        run -1 jsv validate --offline $schema <<<'[{"id": 1}, {"id": 1}]'
        assert_output --partial 'type at /1/id'
    done
}
