# Times jsv beside other validators and a bare parser. README.md in this folder has the method.

PEERS := $(BUILD)/peers

.PHONY: bench

$(PEERS)/package.json:
	npm install --silent --prefix $(@D) ajv@8 ajv-draft-04@1 ajv-formats@3 \
	    @sourcemeta/jsonschema@16.11.0

$(BUILD)/bench/parse_only: tests/bench/parse_only.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 -o $@ $< -lsimdjson

$(BUILD)/bench/measure: tests/bench/measure.c
	@mkdir -p $(@D)
	$(CC) -O2 -o $@ $<

bench: $(BUILD)/jsv $(PEERS)/package.json $(BUILD)/bench/parse_only $(BUILD)/bench/measure
	@SETS='$(SETS)' ONLY='$(ONLY)' CHART='$(CHART)' node tests/bench/speed.js $(BUILD)
