---
# The public face of the shop.
name: gateway
version: "2.14.0"
description: Takes every request, and passes it on
enabled: true
replicas: 3
tags:
  - edge
  - tls
ports:
  - number: 80
    protocol: http
  - number: 443
    protocol: https
    certificate: keys/gateway.pem
labels:
  team: payments
  example.com/owner: 'finance'
---
name: builder
tier: standard
include:
- src
- lib/main.c
- '*.h'
exclude: []
env:
  DATABASE_URL: postgres://db.example.com/jobs
  THREADS: 8
  TRACE: false
options:
  root: .
  timeout: 2.5 # seconds
  aliases:
    "@app/*":
    - src/app/*

steps:
- kind: shell
  title: "Compile\tand test"
  run: |
    make -j4
    make test
- kind: copy
  from: [out/app, out/app.map]
  to: /srv/app
---
name: notes
public: false
description: A long text that goes on for more than one line, as it does in the files
  that programs write.
extra:
  editor: {theme: dark, size: 12}
  language: en
  author: null
  links:
  - text: Home
    url: https://example.com/
