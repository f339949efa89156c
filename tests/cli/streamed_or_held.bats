#!/usr/bin/env bats
# Random documents and schemas, streamed and held. `make test-threads` runs this file too.

load ../support/setup

@test "streamed and held documents give the same bytes" {
    node "$ROOT/tests/support/streaming.js" "$JSV" 14 150000
}

@test "they do so too where the arrays are large enough for threads" {
    JSV_SEED=$((${JSV_SEED:-1} + 1)) node "$ROOT/tests/support/streaming.js" "$JSV" 3 1500000
}
