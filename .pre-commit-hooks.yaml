# jsv has threads of its own and compiles a schema once for all files, hence require_serial.
- id: jsv-validate
  name: jsv validate
  description: Validate files against the schema that `args` names.
  entry: src/cli/pre-commit.sh validate
  args: [--schema-is-missing]
  language: script
  files: '(?i)\.(json[c5l]?|ndjson|ya?ml|toml)$'
  require_serial: true

- id: jsv-check
  name: jsv check
  description: Find each file's schema, then validate it. Files with none are skipped.
  entry: src/cli/pre-commit.sh check --skip-unknown
  language: script
  files: '(?i)\.(json[c5l]?|ndjson|ya?ml|toml)$'
  require_serial: true

- id: jsv-lint
  name: jsv lint
  description: Check schemas themselves. By default, files with "schema" as a word of their path.
  entry: src/cli/pre-commit.sh lint
  language: script
  files: '(?i)(^|[/._-])schemas?([/._-].*)?\.(json[c5]?|ya?ml|toml)$'
  require_serial: true
