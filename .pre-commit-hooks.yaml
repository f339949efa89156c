# jsv has threads of its own and compiles a schema once for all files, hence require_serial.
- id: jsv-validate
  name: jsv validate
  description: Validate files against the schema that `args` names; all of them if it changed.
  entry: src/cli/pre-commit.sh validate
  args: [--schema-is-missing]
  language: script
  files: '(?i)\.(json[c5l]?|ndjson|ya?ml|toml)$'
  # A user's `files` seldom matches the schema, so a commit of that alone would not start the hook.
  always_run: true
  require_serial: true

- id: jsv-check
  name: jsv check
  description: Find each file's schema, then validate it. Files with none are skipped.
  entry: src/cli/pre-commit.sh check
  language: script
  # jsv knows which names are data, and a rule or the catalog may add any other.
  types: [text]
  require_serial: true

- id: jsv-lint
  name: jsv lint
  description: Check schemas themselves. By default, files with "schema" as a word of their path.
  entry: src/cli/pre-commit.sh lint
  language: script
  files: '(?i)^(?!(.*/)?\.jsv-schemas/)(.*[/._-])?schemas?([/._-].*)?\.(json[c5]?|ya?ml|toml)$'
  require_serial: true

- id: jsv-compat
  name: jsv compat
  description: Refuse a change to a schema that makes valid data invalid. Files as for jsv-lint.
  entry: src/cli/pre-commit.sh compat --since HEAD
  language: script
  files: '(?i)^(?!(.*/)?\.jsv-schemas/)(.*[/._-])?schemas?([/._-].*)?\.(json[c5]?|ya?ml|toml)$'
  require_serial: true
