%YAML 1.3
%TAG !y! tag:yaml.org,2002:
---
- [!y!int "1", 0x1F, -.5e3, .inf, ~, true, é]
- ? k
  : >-
    text
...
--- 'b'
