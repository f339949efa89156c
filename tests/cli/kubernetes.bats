#!/usr/bin/env bats
# jsv check: Kubernetes manifests, with folders that stand in for the public sources.
# shellcheck disable=SC2016

load ../support/setup
load ../support/discover

BUILT_IN=../web/raw.githubusercontent.com/yannh/kubernetes-json-schema/master
CUSTOM=../web/raw.githubusercontent.com/datreeio/CRDs-catalog/main
SIZED='{"required": ["spec"], "properties": {"spec": {"properties": {"size": {"type": "integer"}}}}}'

setup() {
    enter_empty_folder
    write ../web/www.schemastore.org/api/json/catalog.json '{"schemas": [
        {"fileMatch": ["**/tasks/*.yaml"], "url": "https://example.com/list.json"},
        {"fileMatch": ["build.yaml"], "url": "https://example.com/build.json"}]}'
    write ../web/example.com/list.json '{"type": "array"}'
    write ../web/example.com/build.json '{"required": ["apiVersion", "steps"]}'
    for name in service-v1 deployment-apps-v1 ingress-networking-v1; do
        write "$BUILT_IN/master-standalone-strict/$name.json" "$SIZED"
    done
    write "$CUSTOM/zoo.example.com/cage_v1.json" "$SIZED"
    write "$CUSTOM/gateway.networking.k8s.io/gateway_v1.json" "$SIZED"
}

on_web() {
    jsv check --offline --map https://=../web/ "$@"
}

# resource API_VERSION KIND [SPEC]
resource() {
    printf -- '---\napiVersion: %s\nkind: %s\nspec: {%s}\n' "$1" "$2" "${3-size: big}"
}

# definition TYPE_OF_SIZE
definition() {
    resource apiextensions.k8s.io/v1 CustomResourceDefinition "group: zoo.example.com,
  names: {kind: Cage}, versions: [{name: v1, schema: {openAPIV3Schema: {type: object,
  properties: {spec: {type: object, properties: {size: {type: $1}}}}}}}]"
}

faults() {
    grep -c ': error: ' <<<"$output"
}

@test "each document gets the schema of its apiVersion and kind" {
    for type in 'v1 Service' 'apps/v1 Deployment' 'networking.k8s.io/v1 Ingress' \
        'zoo.example.com/v1 Cage' 'gateway.networking.k8s.io/v1 Gateway'; do
        resource "${type% *}" "${type#* }"
    done >all.yaml
    run -1 on_web
    assert_equal "$(faults)" 5
}

@test "a kind with no published schema is named, and fails only a named file with nothing else" {
    resource apps/v1 Deploymnet >a.yaml
    resource networking.example.com/v1 Ingress >b.yaml
    run -0 on_web
    assert_line --regexp '^a.yaml:2:1: warning: .*b.yaml.*Deploymnet \(apps/v1\), Ingress'
    run -3 on_web a.yaml
    resource v1 Service 'size: 1' >>a.yaml
    run -0 on_web a.yaml
    assert_line --partial Deploymnet
}

@test "the public sources need the default catalog or a version" {
    write "$BUILT_IN/v1.30.2-standalone-strict/service-v1.json" '{"required": ["older"]}'
    resource v1 Service >a.yaml
    run -0 on_web --no-catalog
    run -1 on_web --no-catalog --kubernetes-version 1.30.2
    assert_output --partial older
    write .jsv.json '{"kubernetes-version": "1.30.2"}'
    run -1 on_web
    assert_output --partial older
    run -2 on_web --kubernetes-version 1.30
}

@test "the nearest definition among the files serves first, and refuses unknown members" {
    mkdir a b testdata
    definition string >a/z.yaml
    definition boolean >b/z.yaml
    definition array >testdata/z.yaml
    resource zoo.example.com/v1 Cage >a/cage.yaml
    resource zoo.example.com/v1 Cage 'size: true' >b/cage.yaml
    run -0 on_web
    resource zoo.example.com/v1 Cage 'sise: true' >b/cage.yaml
    run -1 check
    assert_line --regexp '^b/cage.yaml:4:8: error: .*sise'
}

@test "under --skip-unknown, a definition that is not among the operands serves too" {
    mkdir .git
    definition string >definition.yaml
    resource zoo.example.com/v1 Cage >cage.yaml
    run -0 on_web --skip-unknown cage.yaml
}

@test "rendered charts may come on a pipe, with comments, definitions and lists" {
    {
        printf -- '---\n# Source: off.yaml\n'
        definition string
        resource zoo.example.com/v1 Cage
        printf -- '---\napiVersion: v1\nkind: List\nitems:\n'
        printf -- '- {apiVersion: v1, kind: Service, spec: {size: %s}}\n' 1 big
    } >../rendered
    run -1 on_web -i yaml - < <(cat ../rendered)
    assert_equal "$(faults)" 1
    assert_line --regexp '^<stdin>:18:'
}

@test "patches and encrypted files are not whole resources" {
    write base/kustomization.yaml 'patches: [{path: more/a.yaml}]' 'patchesStrategicMerge: [b.yaml]'
    for name in more/a b size-patch dispatch; do
        write "base/$name.yaml" 'apiVersion: v1' 'kind: Service'
    done
    write secret.yaml 'apiVersion: v1' 'kind: Service' 'sops: {}'
    run -1 on_web
    assert_equal "$(faults)" 1
    assert_line --regexp '^base/dispatch.yaml:1:1: error:'
    assert_line --regexp 'like 2 more files.*patch'
    run -0 on_web base/more/a.yaml
}

@test "a malformed manifest is a fault, unless it is a template" {
    resource v1 Service 'size: [' >a.yaml
    run -1 on_web
    write a.yaml 'apiVersion: v1' 'kind: Service' '{{ toYaml .Values }}' 'spec: {}'
    run -0 on_web
    assert_line --partial template
}

@test "the catalog outranks the kind only with a schema that knows of apiVersion" {
    mkdir tasks
    resource zoo.example.com/v1 Cage | tee build.yaml >tasks/a.yaml
    run -1 on_web
    assert_line --regexp '^build.yaml.*"steps"'
    assert_line --regexp '^tasks/a.yaml.*/spec/size'
}

@test "a kind cannot lead to another URL" {
    write "$CUSTOM/x_v1.json" false
    resource zoo.example.com/v1 ../x >a.yaml
    resource ../v1 X >>a.yaml
    run -0 on_web
}
