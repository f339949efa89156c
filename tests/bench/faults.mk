# How often each validator reports a planted fault as one fault in the right place.

FAULT_PEERS := $(BUILD)/fault-peers

.PHONY: bench-faults

$(FAULT_PEERS)/package.json:
	npm install --silent --prefix $(@D) ajv@8 ajv-draft-04@1 @sourcemeta/jsonschema@16.11.0

bench-faults: $(BUILD)/jsv $(FAULT_PEERS)/package.json
	@node tests/bench/faults.js $(BUILD)/jsv $(FAULT_PEERS) $(SETS)
