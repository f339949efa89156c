# The tests that start threads, under ThreadSanitizer.

.PHONY: test-threads

test-threads:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/tsan HARDENING=-fPIE \
	    CFLAGS='-O1 -g1 -fsanitize=thread' $(BUILD)/tsan/jsv
	@JSV=$(abspath $(BUILD))/tsan/jsv TSAN_OPTIONS='halt_on_error=1 exitcode=99' \
	    bats tests/cli/threads.bats tests/cli/shards.bats tests/cli/streamed_or_held.bats
