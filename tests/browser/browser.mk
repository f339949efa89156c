# The example form in headless Chromium, which is found on PATH or in $CHROMIUM.

.PHONY: test-browser

test-browser: $(BUILD)/jsv
	@JSV=$< node tests/browser/form.js
