# Runs each libFuzzer target, or those that FUZZ names, for FUZZ_SECONDS. A corpus grows from run
# to run in build/fuzz/corpus/, and an input that fails is kept in build/fuzz/findings/.

FUZZERS := $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ ?= $(FUZZERS)
FUZZ_SECONDS ?= 300
FUZZ_CC ?= clang

.PHONY: fuzz $(FUZZERS:%=run-fuzzer-%)

fuzz:
	$(if $(filter-out $(FUZZERS),$(FUZZ)),$(error FUZZ takes these names: $(FUZZERS)))
	@$(MAKE) --no-print-directory --keep-going BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' HARDENING=-fPIE \
	    CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' LDFLAGS='$(LDFLAGS) -fsanitize=fuzzer' \
	    $(FUZZ:%=run-fuzzer-%)

$(FUZZERS:%=run-fuzzer-%): run-fuzzer-%: $(BUILD)/tests/fuzz/%
	@mkdir -p $(BUILD)/corpus/$* $(BUILD)/findings
	@echo "  FUZZ $* for $(FUZZ_SECONDS) s"
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -rss_limit_mb=2048 \
	    -artifact_prefix=$(BUILD)/findings/$*- $(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) \
	    $(BUILD)/corpus/$* $(wildcard tests/fuzz/seeds/$*) >$(BUILD)/$*.log 2>&1 || \
	    { tail -n 80 $(BUILD)/$*.log; echo "$*: failed; see $(BUILD)/$*.log"; false; }
	@echo "$*: no finding. $$(tail -n 1 $(BUILD)/$*.log)"
