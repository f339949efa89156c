# jsv beside other validators: speed, and reports. README.md in this folder has the methods.

PEERS := $(BUILD)/peers

.PHONY: bench bench-compat bench-faults

$(PEERS)/package.json:
	npm install --silent --prefix $(@D) ajv@8 ajv-draft-04@1 ajv-formats@3 \
	    @sourcemeta/jsonschema@16.11.0

$(BUILD)/bench/parse_only: tests/bench/parse_only.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 -o $@ $< -lsimdjson

$(BUILD)/bench/measure: tests/bench/measure.c
	@mkdir -p $(@D)
	$(CC) -D_GNU_SOURCE -O2 -o $@ $<

bench: $(BUILD)/jsv $(PEERS)/package.json $(BUILD)/bench/parse_only bench-compat
	@SETS='$(SETS)' ONLY='$(ONLY)' CHART='$(CHART)' node tests/bench/speed.js $(BUILD)

bench-compat: $(BUILD)/jsv $(BUILD)/bench/measure
	@case ',$(or $(ONLY),compat),' in *,compat,*) PAIRS='$(PAIRS)' node tests/bench/compat.js $(BUILD) ;; esac

bench-faults: $(BUILD)/jsv $(PEERS)/package.json
	@node tests/bench/faults.js $(BUILD)/jsv $(PEERS) $(SETS)
